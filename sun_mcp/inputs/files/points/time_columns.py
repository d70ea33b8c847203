"""Which of a table's columns hold the time, and how their cells make one timestamp."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.files.delimited import Block, number_in
from sun_mcp.inputs.files.points import headings
from sun_mcp.inputs.files.points.stated import offset_in_cell
from sun_mcp.inputs.spelling import is_missing, tidy
from sun_mcp.inputs.times.column import TimeReader, content_of
from sun_mcp.refusal import Refusal

Holding = Literal["moment", "date", "clock", "serial", "fraction", "hour"]
"""What a column's cells are. The last three are numbers, which only a heading can vouch for."""

_MIDNIGHT = re.compile(r"[T ]0?0:00(?::00(?:\.0+)?)?$")
_RANGE = re.compile(
    r"(?P<date>.*? |)(\d\d?):(\d\d)(?::00)? ?(?:-|to) ?(?:[\d./-]{8,10} )?(\d\d?):(\d\d)(?::00)?"
)
_HAS_ITS_ZONE = re.compile(
    r"(?i):\d\d(?:[.,]\d+)? ?(?:[ap]m ?)?(?:[-+]\d|(?![ap]\.?m|uhr)[a-z])|^ *[\d.]{9,}$"
)
# From 1990 to 2050. Outside that, such a number is likelier to be something else.
_SERIALS, _SERIAL_ZERO = (32_874, 54_789), datetime.fromisoformat("1899-12-30")
_LONGEST_RANGE_MIN = 180
_ROWS_OF_UNNAMED, _MOST_UNNAMED = 20, 300


class TimeColumns(NamedTuple):
    """The columns that make up the time, each with what it holds or the part that it is."""

    parts: dict[str, int]
    """A `Holding`, or year, month, day, minute or second."""
    offset: int | None = None
    offset_heading: str = ""
    are_ranges: bool = False

    @property
    def columns(self) -> list[int]:
        return list(self.parts.values())

    @property
    def forms(self) -> list[str]:
        """Say what reading these columns assumes."""
        forms = ["Excel's date serials, from 1900"] if "serial" in self.parts else []
        forms += ["the middle of each range"] if self.are_ranges else []
        return forms + (
            ["on the hour"] if {"hour"} == {"hour", "minute"} & self.parts.keys() else []
        )

    def cells(self, block: Block) -> list[str]:
        """Give each row's timestamp as one text, which is empty where a part is missing."""
        pieces = {part: block.column(index) for part, index in self.parts.items()}
        cells = pieces["moment"] if pieces.keys() == {"moment"} else _joined(pieces)
        if self.are_ranges:
            cells = list(map(_middle, cells))
        if self.offset is not None:
            offsets = (
                offset_in_cell(cell, self.offset_heading) for cell in block.column(self.offset)
            )
            cells = [
                f"{cell} {offset}"
                if offset and not (is_missing(cell) or _HAS_ITS_ZONE.search(cell))
                else cell
                for cell, offset in zip(cells, offsets, strict=True)
            ]
        return cells


def find_times(header: list[str], sample: Block, chosen: list[int]) -> TimeColumns | None:
    """Find the columns of the time, from their names and their cells. `chosen` are the user's."""
    ranks = headings.ranks_of(header, "time")
    unnamed = Block(sample.argument, (), sample.rows[:_ROWS_OF_UNNAMED])
    ranks |= dict.fromkeys(chosen, -1)
    holds = {
        index: holding
        for index in sorted({*range(min(len(header), _MOST_UNNAMED)), *ranks})
        if (
            holding := _holding(
                header[index], (sample if index in ranks else unnamed).column(index), index in ranks
            )
        )
    }
    if not (parts := _parts(header, sample, holds, ranks, chosen)):
        return None
    times = TimeColumns(parts)
    times = times._replace(are_ranges=_are_ranges(times.cells(sample)))
    offsets = headings.ranks_of(header, "offset")
    for index in sorted(offsets.keys() - parts.values(), key=offsets.__getitem__):
        # "Offset" alone may be a sensor's.
        if header[index].strip().lower() != "offset" or ":" in "".join(sample.column(index)):
            return times._replace(offset=index, offset_heading=header[index])
    return times


def _parts(
    header: list[str],
    sample: Block,
    holds: dict[int, Holding],
    ranks: dict[int, int],
    chosen: list[int],
) -> dict[str, int] | None:
    """Choose the columns: the user's, then plainly named ones, then a split date, and then any."""

    def one(kinds: Sequence[Holding], among: Callable[[int], bool]) -> dict[str, int]:
        fitting = {n: ranks.get(n, 9) for n, kind in holds.items() if kind in kinds and among(n)}
        is_plain = min(fitting.values(), default=0) < headings.PLAIN_TIME_RANKS
        columns = headings.surest(fitting) if is_plain else sorted(fitting, key=fitting.__getitem__)
        return {holds[index]: index for index in _the_one(header, sample, columns)}

    def with_clock(day: dict[str, int]) -> dict[str, int] | None:
        """Add the time of day to a date. Spreadsheets write a column of dates with 00:00."""
        ((holding, index),) = day.items()
        cells = [cell for cell in sample.column(index) if any(map(str.isdigit, cell))]
        is_whole = not all(
            map(_MIDNIGHT.search if holding == "moment" else _is_whole_number, cells)
        )
        if holding != "date" and is_whole:
            return day
        clock = one(("clock", "fraction"), lambda n: n in ranks or holding == "date") or _hours(
            header
        )
        return day | clock if clock else None if holding != "moment" else day

    dated: tuple[Holding, ...] = ("moment", "date", "serial")
    if chosen:
        day = one(dated, lambda n: n in chosen)
        day = day or (one(dated, lambda _: True) if holds.get(chosen[0]) == "clock" else {})
        return with_clock(day) if day else _split(header, one(("clock",), lambda n: n in ranks))

    def is_plain(index: int) -> bool:
        return ranks.get(index, 9) < headings.PLAIN_TIME_RANKS

    for kinds in (("moment",), ("date", "serial")):
        if (day := one(kinds, is_plain)) and (parts := with_clock(day)):
            return parts
    if parts := _split(header, one(("clock",), is_plain)):
        return parts
    day = one(("moment",), lambda _: True) or one(dated, lambda _: True)
    return with_clock(day) if day else None


def _holding(heading: str, cells: list[str], is_named: bool) -> Holding | None:
    """Tell what a column holds. With no telling name, digits alone could be an ID or a reading."""
    filled = [tidy(cell[:100]) for cell in cells if not is_missing(cell)]
    numbers = [number for cell in filled if (number := number_in(cell)) is not None]
    if (
        is_named
        and numbers
        and not re.search(r"\b(?:m?s|sec\w*|elapsed)\b", headings.words_in(heading, True))
    ):
        if all(_SERIALS[0] <= number < _SERIALS[1] for number in numbers):
            return "serial"
        if all(0 <= number < 1 for number in numbers) and any(numbers):
            return "fraction"
    texts = filled if is_named else [cell for cell in filled if number_in(cell) is None]
    seen = Counter(filter(None, (content_of(without_range_end(cell)) for cell in texts)))
    if not is_named and 2 * seen.total() < len(filled):
        return None
    return "moment" if seen["moment"] else next((kind for kind, _ in seen.most_common(1)), None)


def _the_one(header: list[str], sample: Block, columns: list[int]) -> list[int]:
    """Of columns that tell the same time, take the one in UTC. Refuse those that differ."""
    if len(columns) < 2:
        return columns
    words = {index: headings.words_in(header[index], True) for index in columns}
    names = {re.sub(r"\b(?:utc|gmt|local|loc)\b| ", "", name) for name in words.values()}
    in_utc = [index for index in columns if re.search(r"\b(?:utc|gmt)\b", words[index])]
    if len(in_utc) == 1 and (len(names) == 1 or "time utc" in words.values()):
        return in_utc
    cells = [sample.column(index) for index in columns]
    if all(column == cells[0] for column in cells):
        return columns[:1]
    with suppress(Refusal):
        reader = TimeReader(lambda _row, _clock_s: UTC_ZONE, allows_gaps=True)
        instants_s = np.array([reader.read(column, None, str) for column in cells])
        if not (np.ptp(instants_s, axis=0) > 1.0).any():
            return (in_utc or columns)[:1]
    raise headings.several(header, columns, "time")


def _split(header: list[str], clock: dict[str, int]) -> dict[str, int] | None:
    """Find a date that is split over columns, with its time of day."""
    day = {
        part: index
        for part in ("year", "month", "day")
        for index in headings.surest(headings.ranks_of(header, part))[:1]
    }
    clock = clock or _hours(header)
    return day | clock if len(day) == 3 and clock else None


def _hours(header: list[str]) -> dict[str, int]:
    """Find the columns of the hour, the minute and the second, each after the one before."""
    found, after = {}, -1
    for part in ("hour", "minute", "second"):
        fitting = [
            index
            for index in headings.ranks_of(header, part)
            if part == "hour" or index == after + 1
        ]
        if not fitting:
            break
        found[part] = after = fitting[0]
    return found


def _joined(pieces: dict[str, list[str]]) -> list[str]:
    rows = zip(*pieces.values(), strict=True)
    return [
        ""
        if any(map(is_missing, row))
        else _stamp(dict(zip(pieces, map(str.strip, row), strict=True)))
        for row in rows
    ]


def _stamp(parts: dict[str, str]) -> str:
    """Write one row's parts as a timestamp. An odd part is left for the grammar to refuse."""
    if "serial" in parts:
        serial = number_in(parts["serial"])
        is_serial = serial is not None and _SERIALS[0] <= serial < _SERIALS[1]
        day = _after_zero(serial).isoformat(" ") if serial and is_serial else parts["serial"]
    elif "year" in parts:
        year = (
            f"20{parts['year']}"
            if len(parts["year"]) == 2 and parts["year"] < "70"
            else parts["year"]
        )
        day = (
            f"{year:0>2}-{parts['month']:0>2}-{parts['day']:0>2}"
            if parts["month"].isdigit()
            else f"{parts['day']} {parts['month']} {year}"
        )
    else:
        day = parts.get("moment") or parts["date"]
    if "fraction" in parts:
        fraction = number_in(parts["fraction"])
        clock = (
            f"{_after_zero(fraction):%H:%M:%S}"
            if fraction is not None and 0 <= fraction < 1
            else parts["fraction"]
        )
    elif "hour" in parts:
        clock = _clock(parts["hour"], parts.get("minute", "0"), parts.get("second", "0"))
    elif "clock" in parts:
        clock = parts["clock"]
    else:
        return day
    return f"{_MIDNIGHT.sub('', day)} {clock}"


@lru_cache(maxsize=4_096)
def _clock(hour: str, minute: str, second: str) -> str:
    if not re.fullmatch(r"\d\d?", hour):
        return hour  # 13:00 or 1300.
    return f"{hour:0>2}:{minute:0>2}:{second:0>2}"


def _after_zero(days: float) -> datetime:
    return _SERIAL_ZERO + timedelta(seconds=round(days * DAY_S))


def _is_whole_number(cell: str) -> bool:
    return (number_in(cell.strip()) or 0.0).is_integer()


def without_range_end(cell: str) -> str:
    """Cut the end off what may be a range, since either way the start tells what it is."""
    found = _RANGE.fullmatch(cell)
    return f"{found[1]}{found[2]}:{found[3]}" if found else cell


def _length_min(found: re.Match[str]) -> int:
    start_h, start_min, end_h, end_min = map(int, found.groups()[1:])
    return ((end_h - start_h) * 60 + end_min - start_min) % 1440


def _are_ranges(cells: list[str]) -> bool:
    """Say whether times such as 08:00-09:00 are ranges. With an offset, the gap would vary."""
    found = [_RANGE.fullmatch(tidy(cell)) for cell in cells if any(map(str.isdigit, cell))]
    lengths_min = [_length_min(each) if each else 0 for each in found]
    usual_min, count = next(iter(Counter(lengths_min).most_common(1)), (0, 0))
    starts = {each.group(2, 3) for each in found if each}
    longest_min = _LONGEST_RANGE_MIN if len(starts) > 1 else 60
    return 0 < usual_min <= longest_min and count > 0.8 * len(found)


def _middle(cell: str) -> str:
    if not (found := _RANGE.fullmatch(tidy(cell))):
        return cell
    hours, seconds = divmod(
        int(found[2]) * 3600 + int(found[3]) * 60 + _length_min(found) * 30, 3600
    )
    return f"{found['date']}{hours:02}:{seconds // 60:02}:{seconds % 60:02}"
