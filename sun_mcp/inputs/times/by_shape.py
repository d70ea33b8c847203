"""The shortcut through a long column of timestamps, and the order that its dates show.

Cells are grouped by their shape, which is the text with every digit as 0. The grammar's own pattern
says where each field of a shape lies, and numpy reads that field from all its cells. The shortcut
takes only the cells that are plainly sound. It never refuses, and leaves the rest to the grammar.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from sun_mcp import limits
from sun_mcp.core.units import DAY_S, EPOCH_DATE, Bools, Floats, Ints
from sun_mcp.inputs.spelling import tidy
from sun_mcp.inputs.times import timestamps
from sun_mcp.inputs.times.dates import WEEKDAYS, DateOrder

ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
# What may follow the digits of the clock, for the shortcut to take it.
PLAIN_SUFFIX = (
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<utc>z|utc|gmt)?"
    r" ?(?:(?P<sign>[-+])(?P<off_hour>\d\d?)(?::?(?P<off_minute>\d\d))?)? *"
)
_ZEROS = str.maketrans("123456789", "0" * 9)


def order_shown_by(
    blocks: Iterable[Sequence[str]], stated: DateOrder | None = None
) -> DateOrder | None:
    """Find the one order that all of a column's dates allow, or else the one that it `stated`.

    A number over 12 is no month, and one over 31 no day. The first dates that leave one order
    settle it, and any that disagree are refused when they are read.
    """
    allowed = np.ones(len(ORDERS), dtype=bool)
    for group in (group for cells in blocks for group in groups(cells)):
        if "first" not in group.fields:
            continue
        fits = group.fits()
        so_far = allowed & np.logical_and.accumulate(fits[fits.any(axis=1)])
        allowed = np.vstack([allowed, so_far[so_far.any(axis=1)]])[-1]
        if allowed.sum() == 1:
            return ORDERS[int(allowed.argmax())]
    return stated


def filled(found: re.Match[str]) -> dict[str, slice]:
    """Return where in the text each of its fields lies."""
    return {name: slice(*found.span(name)) for name, text in found.groupdict().items() if text}


class _Group(NamedTuple):
    """The cells of one shape, as a row of character codes each."""

    rows: Ints
    codes: NDArray[np.uint8]
    shape: str
    fields: dict[str, slice]

    def text(self, name: str) -> str:
        return self.shape[self.fields[name]] if name in self.fields else ""

    def number(self, name: str) -> Ints:
        """Read a field of digits from every cell. It is 0 where the shape has no such field."""
        value = np.zeros(len(self.rows), dtype=np.int64)
        for digits in self.codes[:, self.fields.get(name, slice(0))].T:
            value *= 10
            value += digits - ord("0")
        return value

    @property
    def orders(self) -> tuple[DateOrder, ...]:
        """The orders that a date of three numbers can have, by the lengths of those at its ends."""
        could_lead = len(self.text("year")) == len(self.text("first")) == 2
        return ORDERS if could_lead else ORDERS[:2]

    def fits(self) -> Bools:
        """Say which of `ORDERS` each cell's numbers allow, with a column for each."""
        first, other, last = map(self.number, ("first", "other", "year"))
        days_and_months = (first, other), (other, first), (last, other)
        return np.column_stack(
            [
                (day >= 1) & (day <= 31) & (month >= 1) & (month <= 12) & (order in self.orders)
                for order, (day, month) in zip(ORDERS, days_and_months, strict=True)
            ]
        )

    def forms(self, order: Callable[[], DateOrder | None]) -> set[str]:
        """Say what reading this shape assumes."""
        forms = {"Unix time"} if "unix" in self.fields else set()
        if "hour" in self.fields and len(self.text("year")) == 2:
            end = "first" if order() == "year_first" else "last"
            forms.add(f"the year {end}, from 1970 to 2069")
        if "hour" in self.fields and "first" in self.fields and order() not in (None, "year_first"):
            forms.add("day first" if order() == "day_first" else "month first")
        return forms

    def read(self, order: Callable[[], DateOrder | None]) -> tuple[Floats, bool, Bools] | None:
        """Give the seconds, whether they are naive, and which cells are plainly sound."""
        if unix := self.text("unix"):
            is_digit = [mark == "0" for mark in unix]
            digits = self.codes[:, self.fields["unix"]][:, is_digit] - ord("0")
            first_place = min(len(re.split("[.,]", unix)[0]), 10) - 1
            seconds = digits @ 10.0 ** (first_place - np.arange(digits.shape[1]))
            return seconds, False, np.ones(len(seconds), dtype=bool)
        if "plain" not in self.fields:
            return None
        if "first" in self.fields and order() not in self.orders:
            return None
        (days, is_real_date), (clock_s, is_real_time) = self._days(order), self._clock_s()
        is_naive = not self.fields.keys() & {"utc", "sign"}
        return days * DAY_S + clock_s, is_naive, is_real_date & is_real_time

    def _days(self, order: Callable[[], DateOrder | None]) -> tuple[Ints, Bools]:
        year, month, day = map(self.number, ("year", "month", "day"))
        if name := self.text("name"):
            month += timestamps.MONTH_ABBREVIATIONS.index(name) + 1
        if "first" in self.fields:
            day, month = self.number("first"), self.number("other")
            day, month = (month, day) if order() == "month_first" else (day, month)
        if len(self.text("year")) == 2 and order() == "year_first":
            day, year = year, day
        year = timestamps.with_century(year) if len(self.text("year")) == 2 else year
        months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
        bounds = months, months + np.timedelta64(1, "M")
        start, end = (at.astype("datetime64[D]").view(np.int64) for at in bounds)
        is_real = (month >= 1) & (month <= 12) & (day >= 1) & (day <= end - start)
        is_real &= (year >= limits.FIRST_YEAR) & (year <= limits.LAST_YEAR)
        if (weekday := WEEKDAYS.get(self.text("weekday"))) is not None:
            is_real &= (start + day - 1 + EPOCH_DATE.weekday()) % 7 == weekday
        return start + day - 1, is_real

    def _clock_s(self) -> tuple[Floats, Bools]:
        hour, minute, second = map(self.number, ("hour", "minute", "second"))
        off_hour, off_minute = self.number("off_hour"), self.number("off_minute")
        is_real = (hour < 24) & (minute < 60) & (second < 60) & (off_hour < 16) & (off_minute < 60)
        if half := self.text("half"):
            is_real &= hour <= 12
            hour = hour % 12 + (12 if half == "p" else 0)
        fraction_s = self.number("fraction") / 10.0 ** len(self.text("fraction"))
        clock_s: Floats = hour * 3600 + minute * 60 + second + fraction_s
        offset_s = (off_hour * 3600 + off_minute * 60) * (-1 if self.text("sign") == "-" else 1)
        return clock_s - offset_s, is_real


def groups(cells: Sequence[str]) -> Iterator[_Group]:
    """Group the cells whose shape is one of the grammar's stamps."""
    text = "\n".join(cells) + "\n"
    if not text.isascii() or "\t" in text or text.count("\n") != len(cells):
        cells = [tidy(cell).encode("ascii", "replace").decode() for cell in cells]
        text = "\n".join(cells) + "\n"
    shapes = text.translate(_ZEROS).lower()
    first = shapes[: shapes.index("\n")]
    rows_by_shape: dict[str, Any] = defaultdict(list)
    if shapes == f"{first}\n" * len(cells):
        rows_by_shape[first] = np.arange(len(cells))
    else:
        for row, shape in enumerate(shapes.split("\n")[: len(cells)]):
            rows_by_shape[shape].append(row)
    for shape, rows in rows_by_shape.items():
        if len(rows) and (found := timestamps.match_stamp(shape)):
            own = text if len(rows) == len(cells) else "\n".join([cells[n] for n in rows]) + "\n"
            codes = np.frombuffer(own.encode(), np.uint8).reshape(len(rows), -1)
            yield _Group(np.asarray(rows), codes, shape, filled(found) | _suffix_fields(found))


def _suffix_fields(found: re.Match[str]) -> dict[str, slice]:
    """Find the fields after the clock's digits, and mark `plain` if the shortcut can read them."""
    stamp = found.groupdict()
    span = found.span("suffix") if stamp.get("suffix") else (0, 0)
    suffix = re.compile(PLAIN_SUFFIX).fullmatch(found.string, *span)
    if not suffix or not stamp.get("hour") or len(stamp.get("fraction") or "") > 12:
        return {}
    has_seconds = stamp["second"] or stamp.get("joint") in ("t", "_")
    is_packed = suffix["off_minute"] and ":" not in suffix[0]
    may_be_range = suffix["sign"] == "-" and not (has_seconds or is_packed or suffix["utc"])
    return {} if may_be_range else filled(suffix) | {"plain": slice(0)}
