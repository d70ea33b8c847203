"""From the cells that hold a row's time to one timestamp, which the grammar of times then reads."""

import math
import re
from collections import Counter
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import DAY_S, Bools
from sun_mcp.inputs.files.delimited import Block, number_in
from sun_mcp.inputs.files.points.stated import offset_in_cell
from sun_mcp.inputs.spelling import is_missing, tidy
from sun_mcp.inputs.times.clock import parse_clock
from sun_mcp.inputs.times.timestamps import with_century
from sun_mcp.refusal import Refusal

MIDNIGHT = re.compile(r"[T ]0?0:00(?::00(?:\.0+)?)?$")
DATE_AND_HOUR = re.compile(r"((?:19|20)\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01]))([01]\d|2[0-4])")
SIX_DIGITS = re.compile(r"(\d\d)(\d\d)(\d\d)")
_RANGE = re.compile(
    r"(?P<date>.*? |)(\d\d?):(\d\d)(?::00)? ?(?:-|to) ?(?:[\d./-]{8,10} )?(\d\d?):(\d\d)(?::00)?"
)
_HAS_ITS_ZONE = re.compile(
    r"(?i):\d\d(?:[.,]\d+)? ?(?:[ap]m ?)?(?:[-+]\d|(?![ap]\.?m|uhr)[a-z])|^ *[\d.]{9,}$"
)
# From 1990 to 2050. Outside that, such a number is likelier to be something else.
_FIRST_SERIAL, _LAST_SERIAL = 32_874, 54_789
_SERIAL_ZERO = datetime.fromisoformat("1899-12-30")
_LONGEST_RANGE_MIN = 180
_FORMS = {
    "serial": "Excel's date serials",
    "date and hour": "as YYYYMMDDHH",
    "hour ending": "the middle of each hour",
}


class TimeColumns(NamedTuple):
    """The columns that make up the time."""

    parts: dict[str, int]
    """The column of each part.

    A whole time is a `moment`, a `serial` or a `date and hour`. A date is a `date`, `six digits`,
    or a `year` with a `month` and a `day` or with a `day of year`. A time of day is a `clock`, a
    `fraction`, an `hour ending`, or an `hour` with any `minute` and `second`. `half` is its am or
    pm.
    """
    offset: int | None = None
    offset_heading: str = ""
    are_ranges: bool = False
    serial_zero: datetime = _SERIAL_ZERO
    """The day that serials count from. A workbook may have its own."""
    start: int | None = None
    """The column of each interval's start, where the time is its end and has no date."""

    @property
    def columns(self) -> list[int]:
        return list(self.parts.values())

    @property
    def forms(self) -> list[str]:
        """Say what reading these columns assumes."""
        forms = [form for part, form in _FORMS.items() if part in self.parts]
        if "hour" in self.parts and "minute" not in self.parts:
            forms.append("on the hour")
        if self.are_ranges:
            forms.append("the middle of each range")
        return forms

    def cells(self, block: Block) -> list[str]:
        """Give each row's timestamp as one text, which is empty where a part is missing."""
        columns = list(map(block.column, self.columns))
        if self.parts.keys() == {"moment"}:
            cells = columns[0]
        else:
            cells = [self._joined(row) for row in zip(*columns, strict=True)]
        if self.are_ranges:
            cells = list(map(_middle, cells))
        if self.offset is not None:
            cells = list(map(self._with_offset, cells, block.column(self.offset)))
        return cells

    def ends_a_day_later(self, block: Block) -> Bools | None:
        """Say which intervals run past midnight, where their ends have no date of their own."""
        if self.start is None:
            return None
        start_s, end_s = (
            np.array(list(map(_clock_s, block.column(at))))
            for at in (self.start, self.parts["clock"])
        )
        return end_s < start_s

    def _joined(self, row: tuple[str, ...]) -> str:
        """Write one row's parts as a timestamp. An odd part is left for the grammar to refuse."""
        if any(map(is_missing, row)):
            return ""
        parts = dict(zip(self.parts, map(str.strip, row), strict=True))
        day, clock = _day(parts, self.serial_zero), _clock(parts)
        stamp = f"{MIDNIGHT.sub('', day)} {clock}" if clock else day
        return f"{stamp} {parts['half']}" if "half" in parts else stamp

    def _with_offset(self, stamp: str, cell: str) -> str:
        offset = offset_in_cell(cell, self.offset_heading)
        if not offset or is_missing(stamp) or _HAS_ITS_ZONE.search(stamp):
            return stamp
        return f"{stamp} {offset}"


def is_serial(number: float | None) -> bool:
    """Say whether a number could be one of Excel's dates, which count days."""
    return number is not None and _FIRST_SERIAL <= number < _LAST_SERIAL


def without_range_end(cell: str) -> str:
    """Cut the end off what may be a range, since either way the start tells what it is."""
    found = _RANGE.fullmatch(cell)
    return f"{found[1]}{found[2]}:{found[3]}" if found else cell


def are_ranges(stamps: list[str]) -> bool:
    """Say whether times such as 08:00-09:00 are ranges. With an offset, the gap would vary."""
    found = [_RANGE.fullmatch(tidy(stamp)) for stamp in stamps if any(map(str.isdigit, stamp))]
    if not (ranges := list(filter(None, found))):
        return False
    ((usual_min, count),) = Counter(map(_length_min, ranges)).most_common(1)
    # A reading at 05:00-07:00 every day has no gap to vary, so only an hour counts then.
    has_one_start = len({each.group(2, 3) for each in ranges}) == 1
    longest_min = 60 if has_one_start else _LONGEST_RANGE_MIN
    return 0 < usual_min <= longest_min and count > 0.8 * len(found)


def _day(parts: dict[str, str], serial_zero: datetime) -> str:
    """Write a row's date from its parts. It may hold the time of day too."""
    if serial := parts.get("serial"):
        days = number_in(serial)
        return _after(serial_zero, days).isoformat(" ") if days and is_serial(days) else serial
    if packed := parts.get("date and hour"):
        found = DATE_AND_HOUR.fullmatch(packed)
        return f"{found[1]} {found[2]}:00" if found else f"{packed} (as YYYYMMDDHH)"
    if digits := parts.get("six digits"):
        return SIX_DIGITS.sub(r"\1/\2/\3", digits) if len(digits) == 6 else digits
    if not (year := parts.get("year")):
        return parts.get("moment") or parts["date"]
    if re.fullmatch("[0-9]{2}", year):
        year = str(with_century(int(year)))
    if ordinal := parts.get("day of year"):
        if re.fullmatch("[12][0-9]{3} [0-9]{1,3}", f"{year} {ordinal}"):
            day = date(int(year), 1, 1) + timedelta(days=int(ordinal) - 1)
            if day.year == int(year):
                return day.isoformat()
        return f"day {ordinal} of {year}"
    if parts["month"].isdigit():
        return f"{year}-{parts['month']:0>2}-{parts['day']:0>2}"
    return f"{parts['day']} {parts['month']} {year}"


def _clock(parts: dict[str, str]) -> str | None:
    """Write a row's time of day, if it has columns of its own."""
    if fraction := parts.get("fraction"):
        if (days := number_in(fraction)) is None or not 0 <= days <= 1:
            return fraction
        minutes, seconds = divmod(round(days * DAY_S), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if ending := parts.get("hour ending"):
        found = re.fullmatch("([0-9]{1,2})(?::00){0,2}", ending)
        return f"{int(found[1]) - 1:02}:30" if found else f"hour ending {ending}"
    if (hour := parts.get("hour")) and re.fullmatch(r"\d\d?", hour):
        return f"{hour:0>2}:{parts.get('minute', '0'):0>2}:{parts.get('second', '0'):0>2}"
    clock = hour or parts.get("clock")
    # Among 1300 and 930, 15 is 00:15.
    return clock.zfill(4) if clock and clock.isdigit() else clock


@lru_cache(maxsize=4_096)
def _clock_s(cell: str) -> float:
    """Read a time of day as seconds, or give NaN. A bad cell is refused where it is used."""
    with suppress(Refusal):
        return parse_clock(cell.zfill(4) if cell.isdigit() else cell, []).seconds
    return math.nan


def _after(zero: datetime, days: float) -> datetime:
    return zero + timedelta(seconds=round(days * DAY_S))


def _length_min(found: re.Match[str]) -> int:
    start_h, start_min, end_h, end_min = map(int, found.groups()[1:])
    return ((end_h - start_h) * 60 + end_min - start_min) % 1440


def _middle(stamp: str) -> str:
    """Replace a range such as 08:00-09:00 by its middle."""
    if not (found := _RANGE.fullmatch(tidy(stamp))):
        return stamp
    start_s = int(found[2]) * 3600 + int(found[3]) * 60
    hours, seconds = divmod(start_s + _length_min(found) * 30, 3600)
    return f"{found['date']}{hours:02}:{seconds // 60:02}:{seconds % 60:02}"
