"""A horizon's rows from loose text: any common separator, decimal commas, titles and comments."""

import re
from typing import NamedTuple

from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal, quoted

_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,2})?")
_STARTS_AS_NUMBER = re.compile(r"[\s\"',;|]*[-+]?[.,]?\d")
_COMMENT = re.compile(r"(?:^[\s\"']*(?:[%*!]|#(?![A-Z/0]+[!?]|N/A))|\s#(?![A-Z/0]+[!?]|N/A)|//).*")
_RULE = re.compile(r"[\s,;|\"'=:_\x1a-]*|sep=.")
_UNITS = re.compile(r"(?:[\W_]|(?:deg(?:ree)?s?|g?rad|radians?|units?|m|ft)\b)*", re.IGNORECASE)
_CELLS = {
    ";": r";",
    "\t": r"\t+",
    "|": r"\|",
    ",": r""",(?=(?:[^"]*"[^"]*")*[^"]*$)""",
    " ": r",? +",
}
_LONGEST_QUOTED_LINE = 400


class Row(NamedTuple):
    """One line's cells. None is a cell that is not a number."""

    line: int
    """From 1; or 0 for a point of a JSON list, which `text` then names."""
    text: str
    numbers: list[float | None]

    def refusal(self, cause: str) -> Refusal:
        where = f"line {self.line}, {quoted(self.text.strip())}," if self.line else self.text
        return Refusal(f"horizon {where} {cause}")


class NumberTable(NamedTuple):
    """The rows, and the text around them."""

    rows: list[Row]
    heading: list[str]
    """The cells of the last line of text above the rows, each with its unit from the line below."""
    prose: str
    """Every line of text, comments included."""
    skipped_lines: list[int]


def read_number_table(text: str) -> NumberTable:
    """Text above and below the rows is passed over. Anything between them is a row."""
    lines: dict[int, str] = {}
    prose = []
    for number, raw in enumerate(re.split(r"\r?\r?\n|\r", text), start=1):
        line = "\t".join(map(tidy, raw.split("\t"))).replace("°", "")
        content = _COMMENT.sub("", line)
        if content != line or not _STARTS_AS_NUMBER.match(line):
            prose.append(line)
        if not _RULE.fullmatch(content):
            lines[number] = content

    numeric = [number for number, line in lines.items() if _is_data(line)]
    if not numeric:
        return NumberTable([], [], "\n".join(prose), list(lines))
    body = {n: line for n, line in lines.items() if numeric[0] <= n <= numeric[-1]}
    above = [n for n, line in lines.items() if n < numeric[0] and not _UNITS.fullmatch(line)]
    separator = _separator([lines[number] for number in numeric], lines[above[-1]] if above else "")
    width = max(len(_cells(line, separator)) for line in body.values())
    for number, line in lines.items():
        if number not in body and _is_damaged_row(line, separator, width, number > numeric[-1]):
            body[number] = line

    margin = min(_empty_cells_first(line, separator) for line in body.values())
    rows = [
        Row(number, line, [number_in(cell) for cell in _cells(line, separator)[margin:]])
        for number, line in sorted(body.items())
    ]
    titles = [lines[number] for number in above if number not in body]
    heading = _cells(titles[-1], separator)[margin:] if titles else []
    units = [n for n in lines if above and above[-1] < n < numeric[0] and n not in body]
    if units and len(cells := _cells(lines[units[0]], separator)[margin:]) == len(heading):
        heading = [f"{name} {unit}" for name, unit in zip(heading, cells, strict=True)]
    return NumberTable(rows, heading, "\n".join(prose), [n for n in lines if n not in body])


def _is_data(line: str) -> bool:
    """Whether a line begins with two numbers, or is one number alone."""
    cells = [cell for cell in re.split(r"[\s;|\"',]+", line, maxsplit=4) if cell][:2]
    return bool(cells) and all(_NUMBER.fullmatch(cell) for cell in cells)


def _is_damaged_row(line: str, separator: str | None, width: int, below: bool) -> bool:
    """Whether a first or last line is a row with a slip in it, rather than a title or a legend."""
    cells = _cells(line, separator)
    if len(cells) != width:
        return False
    if width == 1:
        return " " not in line.strip() and (below or bool(_STARTS_AS_NUMBER.match(line)))
    return any(number_in(cell) is not None for cell in cells) and not cells[0].endswith(":")


def _separator(lines: list[str], heading: str) -> str | None:
    """None for a single column."""
    stripped = [line.strip().rstrip(",;|") for line in lines]

    def mostly(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in stripped) > len(stripped)

    for separator in (";", "\t", "|"):
        if mostly(re.escape(separator)):
            return separator
    if mostly(r"[\d\"] +[-+.\"\d]") or mostly(r"\d,\d+, +[-+\d]"):
        return " "
    with_comma = [line for line in stripped if "," in re.sub(r'"[^"]*"', "", line)]
    if not with_comma:
        return None
    if not all(re.fullmatch(r"[-+]?\d+,\d+", line) for line in with_comma):
        return ","
    # "14,7" is one height with a decimal comma, or an azimuth and a height. Azimuths pass 90.
    passes_90 = any(abs(int(line.partition(",")[0])) > 90 for line in with_comma)
    return "," if passes_90 or "," in heading.strip(", ") else None


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None:
        cells = [line.strip().rstrip(",;|")]
    elif separator == "," and ('"' not in line or len(line) > _LONGEST_QUOTED_LINE):
        cells = line.split(",")
    else:
        cells = re.split(_CELLS[separator], line.strip(" "))
    cells = [cell.strip(" \t\"'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _empty_cells_first(line: str, separator: str | None) -> int:
    return next((index for index, cell in enumerate(_cells(line, separator)) if cell), 0)


def number_in(cell: str) -> float | None:
    """With a decimal point or a decimal comma."""
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
