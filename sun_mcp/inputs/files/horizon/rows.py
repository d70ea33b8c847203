"""A horizon's rows from loose text: any common separator, decimal commas, titles and comments."""

import re
from typing import NamedTuple

from sun_mcp.inputs.files.delimited import NUMBER, cells_of, number_in, separators_in
from sun_mcp.inputs.spelling import is_missing, tidy
from sun_mcp.refusal import Refusal, quoted

_STARTS_AS_NUMBER = re.compile(r"[\s\"',;|]*[-+]?[.,]?\d")
_HASH = r"\#(?![A-Z/0]+[!?]|N/A)"  # Not one of Excel's errors, such as #DIV/0! and #N/A.
_COMMENT = re.compile(
    rf"""(?: ^[\s"']* (?:[%*!]|{_HASH})  # A whole line.
           | \s{_HASH} | //              # The rest of one.
         ) .*""",
    re.VERBOSE,
)
_NO_CONTENT = re.compile(r"[\s,;|\"'=:_\x1a-]*|sep=.")  # Blank, a ruled line, or Excel's hint.
# In "0:5,90:25" the comma parts two pairs, and in "0:5,5; 90:25" it is a decimal one.
_COLON_PAIR = re.compile(
    r"(?<![\d.])(-?\d{1,3}(?:[.,]\d{1,9})?) ?[:=] ?(-?\d{1,2}(?:[.,]\d{1,9})?)(?![\d.]| ?[:=])"
)
_NO_NUMBER = re.compile(r"(?i)#\S+|-?inf(?:inity)?|(?:about|approx\.?|ca\.?|~|<|>) ?\d[\d.,]*")
_ONLY_UNITS = re.compile(r"(?:[\W_]|(?:deg(?:ree)?s?|g?rad|radians?|units?|m|ft)\b)*", re.I)


class NumberRow(NamedTuple):
    """The numbers of one line. A cell that is not a number is None."""

    line: int
    """Lines count from 1. A point of a JSON list has 0, and `text` then names it."""
    text: str
    numbers: list[float | None]

    def refusal(self, cause: str) -> Refusal:
        where = f"line {self.line}, {quoted(self.text.strip())}," if self.line else self.text
        return Refusal(f"horizon {where} {cause}")


class NumberTable(NamedTuple):
    """A horizon's rows of numbers, and the text around them."""

    rows: list[NumberRow]
    heading: list[str]
    """The cells of the last line of text above the rows, each with its unit from the line below."""
    prose: str
    """Every line of text, comments included."""
    skipped_lines: list[int]


def read_number_table(text: str) -> NumberTable:
    """Find the rows of numbers in loose text, and their heading.

    Text above and below the rows is passed over. Anything between them is a row.
    """
    lines, prose = _without_comments(text)
    if pairs := _pairs_with_colons(lines):
        return NumberTable(pairs, [], prose, sorted(lines.keys() - {row.line for row in pairs}))
    numeric = [number for number, line in lines.items() if _is_data(line)]
    if not numeric:
        return NumberTable([], [], prose, list(lines))
    first, last = numeric[0], numeric[-1]
    titles = [n for n, line in lines.items() if n < first and not _ONLY_UNITS.fullmatch(line)]
    separator = _separator([lines[n] for n in numeric])
    cells = {number: _cells(line, separator) for number, line in lines.items()}

    width = max(len(cells[n]) for n in lines if first <= n <= last)
    body = {
        number: line
        for number, line in lines.items()
        if first <= number <= last or _is_damaged_row(line, cells[number], width, number > last)
    }
    # A spreadsheet's table may start some columns in.
    margin = min(_empty_cells_first(cells[number]) for number in body)
    rows = [NumberRow(n, line, list(map(number_in, cells[n][margin:]))) for n, line in body.items()]

    skipped = [number for number in lines if number not in body]
    names = [cells[n][margin:] for n in titles if n not in body]
    units = [cells[n][margin:] for n in skipped if titles and titles[-1] < n < first]
    return NumberTable(rows, _heading(names, units), prose, skipped)


def _without_comments(text: str) -> tuple[dict[int, str], str]:
    """Return the lines that hold anything, by number, and all the text that is not a plain row."""
    lines, prose = {}, []
    for number, raw in enumerate(re.split(r"\r?\r?\n|\r", text), start=1):
        line = "\t".join(map(tidy, raw.split("\t"))).replace("°", "")
        content = _COMMENT.sub("", line)
        if content != line or not _STARTS_AS_NUMBER.match(line):
            prose.append(line)
        if not _NO_CONTENT.fullmatch(content):
            lines[number] = content
    return lines, "\n".join(prose)


def _pairs_with_colons(lines: dict[int, str]) -> list[NumberRow]:
    """Read points that are written as `0:5, 90:25`, unless other lines are rows of numbers."""
    numeric = {n: line for n, line in lines.items() if _STARTS_AS_NUMBER.match(line.lstrip("{["))}
    rests = {n: _COLON_PAIR.sub("", line).strip(" \t,;|/\"'{}[]") for n, line in numeric.items()}
    if 2 * sum(not rest for rest in rests.values()) <= len(rests):
        return []
    for number in (number for number, rest in rests.items() if rest):
        raise NumberRow(number, lines[number], []).refusal("is not pairs such as 90:25.")
    return [
        NumberRow(number, pair[0], list(map(number_in, pair.groups())))
        for number, line in numeric.items()
        for pair in _COLON_PAIR.finditer(line)
    ]


def _heading(names: list[list[str]], units: list[list[str]]) -> list[str]:
    """Join the last line of names with the first line of units, if that is as wide."""
    heading = names[-1] if names else []
    if units and len(units[0]) == len(heading):
        return [f"{name} {unit}" for name, unit in zip(heading, units[0], strict=True)]
    return heading


def _is_data(line: str) -> bool:
    """Say whether a line begins with two numbers, or is one number alone."""
    cells = [cell for cell in re.split(r"[\s;|\"',]+", line, maxsplit=4) if cell][:2]
    return bool(cells) and all(NUMBER.fullmatch(cell) for cell in cells)


def _is_damaged_row(line: str, cells: list[str], width: int, below: bool) -> bool:
    """Say whether a first or last line is a row with a slip in it, and not a title or a legend."""
    if len(cells) != width:
        return False
    if width == 1 and (is_missing(cells[0]) or _NO_NUMBER.fullmatch(cells[0])):
        return True  # As a title it would be dropped, and every height would move round the sky.
    if width == 1:
        return " " not in line.strip() and (below or bool(_STARTS_AS_NUMBER.match(line)))
    return any(number_in(cell) is not None for cell in cells) and not cells[0].endswith(":")


def _separator(lines: list[str]) -> str | None:
    """Find what separates the columns. It is None for a single column."""
    stripped = [line.strip().rstrip(",;|") for line in lines]

    def mostly(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in stripped) > len(stripped)

    if (surest := separators_in(stripped)[:1]) and surest[0] not in ", ":
        return surest[0]
    number_space_number, decimal_comma_list = r"[\d\"] +[-+.\"\d]", r"\d,\d+, +[-+\d]"
    if mostly(number_space_number) or mostly(decimal_comma_list):
        return " "
    # So "14,7" is an azimuth and a height. One column's decimal commas must be in quotes.
    return "," if any("," in re.sub(r'"[^"]*"', "", line) for line in stripped) else None


def _cells(line: str, separator: str | None) -> list[str]:
    """Split a line into cells without their quotes, and drop the empty ones at its end."""
    if separator is None:
        cells = [line.strip().rstrip(",;|")]
    elif separator == ",":
        cells = cells_of(line, separator)
    else:  # Tabs may be repeated to line columns up, and a spreadsheet may quote a whole line.
        cells = cells_of(line := re.sub("\t+", "\t", line), separator)
        if len(list(filter(None, cells))) < 2:
            cells = cells_of(line.replace('"', ""), separator)
    cells = [cell.strip(" \t\"'").removesuffix(",") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _empty_cells_first(cells: list[str]) -> int:
    return next((index for index, cell in enumerate(cells) if cell), 0)
