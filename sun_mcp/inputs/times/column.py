"""A column of dates and times in text, read all at once.

Cells are grouped by their shape, which is the text with every digit as 0. A pattern then says where
each field of a shape lies, and numpy reads that field from all its cells.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sun_mcp import limits
from sun_mcp.core.units import DAY_S, Bools, Floats
from sun_mcp.inputs.spelling import is_missing, tidy

DateOrder = Literal["day_first", "month_first"]
Content = Literal["moment", "date", "clock"]

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_CLOCK = (
    r"(?P<hour>00?)[:.h]?(?P<minute>00)(?:[:.]?(?P<second>00)(?:[.,](?P<fraction>0{1,9}))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<utc>z|utc|gmt)?"
    r" ?(?:(?P<sign>[-+])(?P<off_hour>00?):?(?P<off_minute>00)?)?"
)
_DATES = (
    r"(?P<year>0000)[-/.:](?P<month>00?)[-/.:](?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<first>00?)\. ?(?P<other>00?)\. ?(?P<year>0000|00)",
    r"(?P<first>00?)(?:/|-(?=00?-0000))(?P<other>00?)[-/](?P<year>0000|00)",
    rf"(?P<day>00?)[-/ ]{_NAME}[-/ ](?P<year>0000|00)",
    rf"{_NAME} (?P<day>00?),? (?P<year>0000)",
)
_PATTERNS = (
    r"(?P<unix>0{9,10}(?:[.,]0+)?|0{13}(?:\.0+)?|0{16}|0{19})",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)(?P<hour>00)(?P<minute>00)(?P<second>00)?",
    *(rf"(?:[a-z]{{3,9}},? )??{date}(?:(?:t|_|,? +){_CLOCK})?" for date in _DATES),
)
_ZEROS = str.maketrans("123456789", "0" * 9)
_LONGEST = 64


class Unreadable(Exception):
    """A cell, by its place in the column."""

    def __init__(self, row: int, cause: str) -> None:
        self.row, self.cause = row, cause


class Times(NamedTuple):
    """Seconds since 1970: in UTC, or by the clock where naive. NaN where a cell has no time."""

    seconds: Floats
    is_naive: Bools
    forms: set[str]
    """What was assumed in reading them."""


class _Group(NamedTuple):
    """The cells of one shape, as character codes."""

    rows: NDArray[Any]
    codes: NDArray[np.uint8]
    found: re.Match[str]

    def has(self, field: str) -> bool:
        return bool(self.found.groupdict().get(field))

    def number(self, field: str) -> Any:
        """0 where the shape has no such field."""
        value = np.zeros(len(self.rows), dtype=np.int64)
        for at in range(*self.found.span(field)) if self.has(field) else ():
            value = value * 10 + (self.codes[:, at] - ord("0"))
        return value


def content_of(cell: str) -> Content | None:
    """What one cell holds, if it is anything to do with time."""
    shape = tidy(cell).translate(_ZEROS).lower()
    if found := _match(shape):
        return "moment" if found.groupdict().get("hour") or "unix" in found.groupdict() else "date"
    return "clock" if len(shape) < _LONGEST and re.fullmatch(_CLOCK, shape) else None


def order_shown_by(cells: Sequence[str]) -> DateOrder | None:
    """A number over 12 is a day."""
    for group in _groups(cells):
        if (group.number("first") > 12).any():
            return "day_first"
        if (group.number("other") > 12).any():
            return "month_first"
    return None


def read_times(cells: Sequence[str], order: Callable[[], DateOrder]) -> Times:
    """`order` is asked only if a date needs it. Raises `Unreadable`."""
    times = Times(np.full(len(cells), np.nan), np.zeros(len(cells), dtype=bool), set())
    for group in _groups(cells):
        if group.has("unix"):
            times.seconds[group.rows] = _unix_s(group)
            times.forms.add("Unix time")
        elif group.has("hour"):
            times.seconds[group.rows] = _days(group, order, times.forms) * DAY_S + _clock_s(group)
            times.is_naive[group.rows] = not (group.has("utc") or group.has("sign"))
    return times


def _match(shape: str) -> re.Match[str] | None:
    matches = (re.fullmatch(rf"[ ']*{pattern} *", shape) for pattern in _PATTERNS)
    return next(filter(None, matches), None) if len(shape) < _LONGEST else None


def _groups(cells: Sequence[str]) -> Iterator[_Group]:
    text = "\n".join(cells) + "\n"
    if not text.isascii() or "\t" in text or text.count("\n") != len(cells):
        cells = [tidy(cell).encode("ascii", "replace").decode() for cell in cells]
        text = "\n".join(cells) + "\n"
    shapes = text.translate(_ZEROS)
    first = shapes[: shapes.index("\n")]
    rows_by_shape: dict[str, Any] = defaultdict(list)
    if shapes == f"{first}\n" * len(cells):
        rows_by_shape[first] = np.arange(len(cells))
    else:
        for row, shape in enumerate(shapes.split("\n")[: len(cells)]):
            rows_by_shape[shape].append(row)
    for shape, rows in rows_by_shape.items():
        if found := _match(shape.lower()):
            own = text if len(rows) == len(cells) else "\n".join([cells[n] for n in rows]) + "\n"
            codes = np.frombuffer(own.encode(), np.uint8).reshape(len(rows), -1)
            yield _Group(np.asarray(rows), codes, found)
        elif not is_missing(shape):
            raise Unreadable(rows[0], "is not a date and time, such as 2026-06-21 14:30")


def _unix_s(group: _Group) -> Floats:
    whole, _, fraction = group.found["unix"].replace(",", ".").partition(".")
    start, places = group.found.start("unix"), min(len(whole), 10)
    digits = np.r_[0 : len(whole), len(whole) + 1 : len(whole) + 1 + len(fraction)]
    seconds: Floats = (group.codes[:, start + digits] - ord("0")) @ 10.0 ** (
        places - 1 - np.arange(digits.size)
    )
    return seconds


def _days(group: _Group, order: Callable[[], DateOrder], forms: set[str]) -> Floats:
    """Since 1970. NaN for the zeros that a camera writes when its clock is not set."""
    year, month, day = map(group.number, ("year", "month", "day"))
    if group.has("name"):
        month = month + _MONTHS.index(group.found["name"]) + 1
    if group.has("first"):
        first, other = group.number("first"), group.number("other")
        day, month = (first, other) if order() == "day_first" else (other, first)
        forms.add(order().replace("_", " "))
    is_unset = year + month + day == 0
    if len(group.found["year"]) == 2:
        year = year + np.where(year < 70, 2000, 1900)
        forms.add("the year last, from 1970 to 2069")
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    bounds = months, months + np.timedelta64(1, "M")
    start, end = (at.astype("datetime64[D]").view(np.int64) for at in bounds)
    is_real = (month >= 1) & (month <= 12) & (day >= 1) & (day <= end - start)
    _check(group, is_unset | is_real, f"is no real date{f' ({min(forms)})' if forms else ''}")
    is_within = is_unset | ((year >= limits.FIRST_YEAR) & (year <= limits.LAST_YEAR))
    _check(group, is_within, f"is outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return np.where(is_unset, np.nan, start + day - 1.0)


def _clock_s(group: _Group) -> Floats:
    """Less its offset. A leap second is taken as the second before it."""
    hour, minute, second = map(group.number, ("hour", "minute", "second"))
    if group.has("half"):
        _check(group, hour <= 12, "has am or pm after an hour past 12")
        hour = hour % 12 + 12 * (group.found["half"] == "p")
    seconds = hour * 3600.0 + minute * 60 + np.minimum(second, 59)
    offset_s = group.number("off_hour") * 3600 + group.number("off_minute") * 60
    is_real = (minute < 60) & (second <= 60) & (seconds <= DAY_S) & (offset_s <= 16 * 3600)
    _check(group, is_real, "is no real time of day")
    if group.has("fraction"):
        seconds += group.number("fraction") / 10.0 ** len(group.found["fraction"])
    clock_s: Floats = seconds + offset_s * (1 if group.found.groupdict().get("sign") == "-" else -1)
    return clock_s


def _check(group: _Group, is_sound: Bools, cause: str) -> None:
    if not is_sound.all():
        raise Unreadable(int(group.rows[is_sound.argmin()]), cause)
