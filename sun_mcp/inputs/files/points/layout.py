"""Where a table's header is, and which of its columns hold the time and the place."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from sun_mcp.inputs.files.delimited import csv_rows, separators_in
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.column import Content, content_of
from sun_mcp.refusal import Refusal, quoted

_LINES_SEARCHED, _ROWS_SAMPLED = 60, 200
MIDNIGHT = re.compile(r"[T ]0?0:00(?::00(?:\.0+)?)?$")
# For each part, the patterns of its column's name from the surest down.
_NAMES = {
    "time": (
        r"date time original",
        r"(?:date(?: and)? ?time|time ?stamp|time|date)(?: utc| gmt| local| s| ms)?",
        r"(?:.* )?(?:(?:date ?)?time(?:stamp)?|date|epoch|unix(?:time)?|utc|ts|dt|when)(?: .*)?",
        r"(?:.* )?(?:datum|(?:uhr)?zeit(?:stempel|punkt)?|fecha|hora|heure|tijd|data|ora)(?: .*)?",
    ),
    "latitude": (
        r"(?:gps ?|decimal ?)?(?:lat(?:itude?)?|breite(?:ngrad)?)(?: deg(?:rees)?)?",
        r"(?:.* )?lat(?:itude)?(?! ref)(?: .*)?",
    ),
    "longitude": (
        r"(?:gps ?|decimal ?)?(?:lon|lng|long(?:itude?)?|lange(?:ngrad)?)(?: deg(?:rees)?)?",
        r"(?:.* )?(?:lon|lng|longitude)(?! ref)(?: .*)?",
    ),
    "north_south": (r"(?:gps ?)?lat(?:itude)? ?(?:ref|dir|hemisphere)|n ?s",),
    "east_west": (r"(?:gps ?)?lon(?:gitude)? ?(?:ref|dir|hemisphere)|e ?w",),
    "offset": (r"offset time original", r"utc offset|offset time|tz offset"),
    "label": (r"label", r"name", r"(?:source ?)?file(?: ?name)?"),
}


class Layout(NamedTuple):
    """Where a table's header is, and the index of each column that is used."""

    header: list[str]
    times: list[int]
    """One, or a date and a time of day."""
    others: dict[str, int]
    """By the keys of `_NAMES`."""
    separator: str = ","
    lines_above: int = 0
    """Above the first row, so with the header's."""

    @property
    def says_utc(self) -> bool:
        return bool(
            re.search(r"\b(?:utc|gmt)\b(?! ?[-+] ?\d)", _words(self.header[self.times[-1]], True))
        )


def find_layout(start: str) -> Layout:
    """Find the layout from a file's first lines.

    The header is the row that names most of the columns wanted, and has times below it.
    """
    lines, tries = list(io.StringIO(start, newline="")), []
    for at, line in enumerate(lines[:_LINES_SEARCHED]):
        for separator in {",", *separators_in([line])}:  # One column alone has none.
            reader = csv_rows(iter(lines[at:]), separator)
            with suppress(csv.Error):
                header = next(reader)
                known = sum(bool(_named(header, part)) for part in ("latitude", "longitude"))
                if _named(header, "time") and (known == 2 or separator != " "):
                    rank = -known, separator == " ", -len(header), at
                    tries.append((rank, header, separator, at + reader.line_num))
    unsure = []
    for _, header, separator, above in sorted(tries):
        sample = list[list[str]]()
        with suppress(csv.Error):
            sample.extend(islice(csv_rows(iter(lines[above:]), separator), _ROWS_SAMPLED))
        times, is_sure = _time_columns(header, sample)
        layout = Layout(header, times, _other_columns(header), separator, above)
        if is_sure:
            return layout
        unsure.append(layout)
    if unsure:
        return unsure[0]  # Reading it will name the line at fault.
    raise Refusal(
        f"points_file has no header with a column of times. It starts {quoted(start.strip())}. "
        "Give CSV with columns named time, latitude and longitude, or GPX."
    )


def _words(name: str, with_brackets: bool = False) -> str:
    """Reduce a column's name to its words: `GPSLatitude (°)` gives `gps latitude`."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=GPS)", " ", name[:100])
    name = name if with_brackets else re.sub(r"\(.*?\)|\[.*?\]", " ", name) or name
    return " ".join(re.findall(r"[a-z]+|[-+]?\d+", plain(name)))


def _named(header: list[str], part: str) -> list[list[int]]:
    """Find the columns whose names fit a part, in groups from the surest down."""
    names, groups = list(map(_words, header)), list[list[int]]()
    for pattern in _NAMES[part]:
        taken = {index for group in groups for index in group}
        fitting = [n for n, name in enumerate(names) if re.fullmatch(pattern, name)]
        groups.append([index for index in fitting if index not in taken])
    return [group for group in groups if group]


def _only(group: list[int], header: list[str], part: str) -> int:
    if len(group) > 1:
        names = " and ".join(quoted(header[index]) for index in group[:4])
        raise Refusal(f"points_file has {names}. Leave just the one to use named {part}.")
    return group[0]


def _other_columns(header: list[str]) -> dict[str, int]:
    found = {part: _named(header, part) for part in _NAMES if part != "time"}
    return {
        part: groups[0][0] if part == "label" else _only(groups[0], header, part)
        for part, groups in found.items()
        if groups
    }


def _time_columns(header: list[str], sample: list[list[str]]) -> tuple[list[int], bool]:
    """Find the columns that hold the time, and say whether their cells bear their names out."""
    groups = _named(header, "time")
    contents = {index: _content(sample, index) for group in groups for index in group}

    def holding(content: Content) -> list[int]:
        fitting = ([n for n in group if contents[n] == content] for group in groups)
        surest = next(filter(None, fitting), [])
        in_utc = [n for n in surest if re.search(r"\butc\b", _words(header[n], True))]
        return [_only(in_utc or surest, header, "time")] if surest else []

    if whole := holding("moment"):
        if not holding("clock") or not _is_all_midnight(sample, whole[0]):
            return whole, True
        return whole + holding("clock"), True
    if pair := holding("date") + holding("clock"):
        return pair, len(pair) == 2
    return groups[0][:1], False


def _content(sample: list[list[str]], index: int) -> Content | None:
    seen = Counter(filter(None, (content_of(row[index]) for row in sample if index < len(row))))
    return "moment" if seen["moment"] else next((kind for kind, _ in seen.most_common(1)), None)


def _is_all_midnight(sample: list[list[str]], index: int) -> bool:
    """Say whether every time is 00:00, as when a spreadsheet writes a column of dates."""
    cells = [row[index] for row in sample if index < len(row) and content_of(row[index])]
    return all(MIDNIGHT.search(cell) for cell in cells)
