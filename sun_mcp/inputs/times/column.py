"""Many timestamps at once: a file's column, a frame's, a list of points or an array of text.

What a text means is decided by the grammar in `timestamps`. Reading a million cells one by one
would be slow, so there is a shortcut. Cells are grouped by their shape, which is the text with
every digit as 0. The grammar's own pattern says where each field of a shape lies, and numpy reads
that field from all its cells. The shortcut takes only the cells that are plainly sound. It never
refuses: every other cell goes through the grammar.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from sun_mcp import limits
from sun_mcp.core.clock_readings import instants_of
from sun_mcp.core.localtime import UTC_ZONE, Zone
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, Bools, Floats, Ints
from sun_mcp.inputs.spelling import is_missing, plain, tidy
from sun_mcp.inputs.times import timestamps
from sun_mcp.inputs.times.clock import parse_time
from sun_mcp.inputs.times.dates import WEEKDAYS, DateOrder, TwoWays, parse_whole_date
from sun_mcp.inputs.times.naive import NaiveClock, mean_time_offsets_s, standard_offsets_s
from sun_mcp.inputs.times.zones import zone_at
from sun_mcp.refusal import Refusal, Unreadable, Unrecognised, reading

Content = Literal["moment", "date", "clock"]
ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
ORDER_WAY_OUT = (
    "The column's dates read two ways. Ask the user, then give date_order: day_first, "
    "month_first or year_first."
)
STAMP_FORMS = "Write it as 2026-06-21T14:30:00+02:00."
FEWEST_FOR_SHORTCUT = 16
# What may follow the digits of the clock, for the shortcut to take it.
_PLAIN_SUFFIX = (
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<utc>z|utc|gmt)?"
    r" ?(?:(?P<sign>[-+])(?P<off_hour>\d\d?)(?::?(?P<off_minute>\d\d))?)? *"
)
_ZEROS = str.maketrans("123456789", "0" * 9)
_EPOCH = date(1970, 1, 1)
_MOST_NOTES, _MOST_REMEMBERED = 3, 200_000
_READINGS_BEFORE = 64  # Those before a repeated hour show which way the column runs.


def _needs_an_offset(_row: int, _clock_s: float) -> NaiveClock:
    raise Unreadable("has no UTC offset, so it is naive", "Add one, or Z for UTC.")


@dataclass
class TimeReader:
    """Reads a column of times, whole or in consecutive blocks, as seconds since 1970."""

    naive_clock: Callable[[int, float], NaiveClock] = _needs_an_offset
    """The clock of times with no offset. It is asked once, with the first such row and reading."""
    date_order: Callable[[], DateOrder | None] | None = None
    """The order of a file's or a frame's dates. Other times are each read by themselves."""
    order_way_out: str | None = None
    """What to do about a date that reads two ways, if not to rewrite it."""
    allows_gaps: bool = False
    """Whether a cell with no time of day gives NaN, rather than a refusal."""
    given_zone: Zone = UTC_ZONE
    """The zone that the caller named, in which a cell's abbreviation may be in use."""

    clock: NaiveClock | None = None
    zones: dict[str, Zone] = field(default_factory=dict)
    """The zones that times with no offset were read in, by their names."""
    forms: set[str] = field(default_factory=set)
    """What was assumed about the column as a whole."""
    notes: list[str] = field(default_factory=list)
    repeated_rows: int = 0
    doubtful_rows: int = 0
    """Of the rows in an hour that the clocks repeat, those whose order does not tell which."""
    _last_readings_s: dict[str, Floats] = field(default_factory=dict)

    def read(
        self,
        cells: Sequence[str],
        places: Floats | None,
        where: Callable[[int], str],
        is_a_day_later: Bools | None = None,
    ) -> Floats:
        """Read text. `places` has each row's latitude and longitude, and `where` names a row.

        `is_a_day_later` marks the rows whose time of day belongs to the date after their own.
        """
        seconds, is_naive = np.full(len(cells), np.nan), np.zeros(len(cells), dtype=bool)
        is_done = np.zeros(len(cells), dtype=bool)
        for group in _groups(cells):
            self.forms |= group.forms(self._order)
            if len(group.rows) >= FEWEST_FOR_SHORTCUT and (found := group.read(self._order)):
                seconds[group.rows], is_naive[group.rows], is_done[group.rows] = found
        for count, row in enumerate(np.flatnonzero(~is_done).tolist()):
            if count % 1_000 == 999:
                checkpoint()
            with _naming(where, row, cells[row]):
                place = None if places is None else places[row]
                seconds[row], is_naive[row] = self._read_one(cells[row], row, place)
        if is_a_day_later is not None:
            seconds += DAY_S * is_a_day_later
        return self.from_clock(seconds, np.flatnonzero(is_naive), places, where, cells)

    def from_clock(
        self,
        seconds: Floats,
        rows: Ints,
        places: Floats | None,
        where: Callable[[int], str],
        cells: Sequence[str] | None = None,
    ) -> Floats:
        """Turn these rows, in place, from readings of a local clock into instants."""

        def naming(row: int) -> AbstractContextManager[None]:
            return _naming(where, row, cells[row] if cells else _text(seconds[row]))

        if not rows.size:
            return seconds
        with naming(rows[0]):
            clock = self._clock(rows[0], seconds[rows[0]])
        points = np.empty((rows.size, 2)) if clock.zone or places is None else places[rows]
        if clock.keeps == "mean":
            seconds[rows] -= mean_time_offsets_s(points[:, 1])
            return seconds
        for zone, among in clock.by_zone(points, seconds[rows]):
            self.zones.setdefault(zone.name, zone)
            own = rows[among]
            if clock.keeps == "standard":
                seconds[own] -= standard_offsets_s(zone, seconds[own])
            elif zone != UTC_ZONE:
                seconds[own] = self._instants_s(seconds[own], zone, own, naming)
        return seconds

    def _instants_s(
        self,
        clock_s: Floats,
        zone: Zone,
        rows: Ints,
        naming: Callable[[int], AbstractContextManager[None]],
    ) -> Floats:
        """Turn the next readings of a zone's clock into instants, and refuse any that it skips."""
        # With the readings before these, in case the repeated hour spans two blocks.
        readings_s = np.r_[self._last_readings_s.get(zone.name, []), clock_s]
        found, own = instants_of(readings_s, zone), slice(-rows.size, None)
        if (is_skipped := np.isnan(found.utc_s[own])).any():
            shown = UTC_ZONE.local(clock_s[is_skipped.argmax()] // 1.0)
            with naming(rows[is_skipped.argmax()]):
                raise Unreadable(
                    timestamps.skipped(zone, zone.reading(shown.date(), shown.time())),
                    'If the log ignores summer time, give timezone as an offset, such as "+01:00".',
                )
        self.repeated_rows += int(found.is_repeated[own].sum())
        self.doubtful_rows += int(found.is_in_doubt[own].sum())
        last_plain = np.flatnonzero(~found.is_repeated).max(initial=0)
        recent_s = readings_s[max(last_plain - _READINGS_BEFORE, 0) :]
        self._last_readings_s[zone.name] = recent_s[-_MOST_REMEMBERED:]
        return found.utc_s[own]

    def _clock(self, row: int, clock_s: float) -> NaiveClock:
        self.clock = self.clock or self.naive_clock(row, clock_s)
        return self.clock

    def _order(self) -> DateOrder | None:
        return self.date_order() if self.date_order else None

    def _read_one(self, cell: str, row: int, place: Floats | None) -> tuple[float, bool]:
        """Read a cell by the grammar. The second value says that it is naive."""
        if self.allows_gaps and _is_gap(cell):
            return np.nan, False
        notes: list[str] = []
        try:
            day_text, time_text = timestamps.split_timestamp(cell, [], self.date_order)
            day = parse_whole_date(day_text, self._order) if day_text else None
        except TwoWays as fault:
            raise Unreadable(fault.cause, self.order_way_out or fault.way_out) from None
        if day is None:
            raise Unrecognised("is not a date with a time of day")
        clock = parse_time(time_text, [], is_dated=True)
        if isinstance(clock, Named):
            return _event_s(clock, day, place), False
        clock_s = (day - _EPOCH).days * DAY_S + clock.seconds
        if not clock.zone and not clock.is_leap_second:
            return clock_s, True
        zone = self.given_zone if clock.zone else self._clock(row, clock_s).zone
        needs_place = not zone or clock.range_odds or re.search("[a-y]", clock.zone or "")
        own = _zone_at(*place.tolist()) if needs_place and place is not None else None
        utc_s = timestamps.instant_s(day, clock, zone or own or UTC_ZONE, own, notes)
        self.notes = list(dict.fromkeys(self.notes + notes))[:_MOST_NOTES]
        return utc_s, False


def _any_order() -> DateOrder:
    return "day_first"


def content_of(cell: str) -> Content | None:
    """Tell what one cell holds, if it is anything to do with time and nothing more."""
    day_text, time_text = timestamps.split_timestamp(written := plain(cell[:100]), [], _any_order)
    if day_text:
        is_one_time = re.fullmatch(r"[\d:.h時时点시]+\D*(?:[-+][\d:]+)?\D*", time_text)
        return "moment" if is_one_time and re.search(r"\d{4}", day_text) else None
    if timestamps.match_stamp(written):
        return "date"
    return "clock" if re.fullmatch(timestamps.CLOCK_DIGITS + _PLAIN_SUFFIX, written) else None


def order_shown_by(
    blocks: Iterable[Sequence[str]], stated: DateOrder | None = None
) -> DateOrder | None:
    """Find the one order that all of a column's dates allow, or else the one that it `stated`.

    A number over 12 is no month, and one over 31 no day. The first dates that leave one order
    settle it, and any that disagree are refused when they are read.
    """
    allowed = np.ones(len(ORDERS), dtype=bool)
    for group in (group for cells in blocks for group in _groups(cells)):
        if "first" not in group.fields:
            continue
        fits = group.fits()
        so_far = allowed & np.logical_and.accumulate(fits[fits.any(axis=1)])
        allowed = np.vstack([allowed, so_far[so_far.any(axis=1)]])[-1]
        if allowed.sum() == 1:
            return ORDERS[int(allowed.argmax())]
    return stated


@contextmanager
def _naming(where: Callable[[int], str], row: int, text: str) -> Iterator[None]:
    try:
        with reading("time", text, STAMP_FORMS):
            yield
    except Refusal as refusal:
        raise Refusal(f"{where(row)}: {refusal}") from None


def _text(clock_s: float) -> str:
    return str(np.datetime64(int(clock_s), "s"))


def _is_gap(cell: str) -> bool:
    """Say whether a cell is empty, a date alone, or the zeros of a camera's unset clock."""
    if is_missing(cell) or re.match(r"[ ']*(?:0+[-/.:]){2}0+\b|0{8}\b", cell):
        return True
    return bool(
        (found := timestamps.match_stamp(plain(cell)))
        and not {"hour", "unix"} & _filled(found).keys()
    )


def _event_s(named: Named, day: date, place: Floats | None) -> float:
    """Time a sunrise or a solar time at a row's own place, on that place's date."""
    if named.event == "now" or named.is_next:
        raise Unrecognised("is not a date with a time of day")
    if place is None:
        raise Unreadable("depends on the place, so it needs just one")
    latitude, longitude = place.tolist()
    if (zone := _zone_at(latitude, longitude)) is None:
        return math.nan
    longitude = math.remainder(longitude, 360.0)
    noon_s = zone.mean_noons_s(longitude, day, day)[:1]
    utc_s = named.on_days(PreciseSun(latitude, longitude, noon_s[0], noon_s[0]), noon_s)[0].item()
    if math.isnan(utc_s):
        raise Unreadable("does not happen at that place on that date")
    return float(utc_s)


@lru_cache(maxsize=1_024)
def _zone_at(latitude: float, longitude: float) -> Zone | None:
    is_known = not math.isnan(latitude + longitude)
    return zone_at(latitude, math.remainder(longitude, 360.0), []) if is_known else None


def _filled(found: re.Match[str]) -> dict[str, slice]:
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
            is_real &= (start + day - 1 + _EPOCH.weekday()) % 7 == weekday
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


def _groups(cells: Sequence[str]) -> Iterator[_Group]:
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
            yield _Group(np.asarray(rows), codes, shape, _filled(found) | _suffix_fields(found))


def _suffix_fields(found: re.Match[str]) -> dict[str, slice]:
    """Find the fields after the clock's digits, and mark `plain` if the shortcut can read them."""
    stamp = found.groupdict()
    span = found.span("suffix") if stamp.get("suffix") else (0, 0)
    suffix = re.compile(_PLAIN_SUFFIX).fullmatch(found.string, *span)
    if not suffix or not stamp.get("hour") or len(stamp.get("fraction") or "") > 12:
        return {}
    has_seconds = stamp["second"] or stamp.get("joint") in ("t", "_")
    is_packed = suffix["off_minute"] and ":" not in suffix[0]
    may_be_range = suffix["sign"] == "-" and not (has_seconds or is_packed or suffix["utc"])
    return {} if may_be_range else _filled(suffix) | {"plain": slice(0)}
