"""Many timestamps at once: a file's column, a frame's, a list of points or an array of text.

What a text means is decided by the grammar in `timestamps`. Reading a million cells one by one
would be slow, so `by_shape` takes those that are plainly sound.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Literal

import numpy as np

from sun_mcp.core.clock_readings import instants_of
from sun_mcp.core.localtime import UTC_ZONE, Zone
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, EPOCH_DATE, Bools, Floats, Ints
from sun_mcp.inputs.spelling import is_missing, plain
from sun_mcp.inputs.times import timestamps
from sun_mcp.inputs.times.by_shape import PLAIN_SUFFIX, filled, groups
from sun_mcp.inputs.times.clock import parse_time
from sun_mcp.inputs.times.dates import DateOrder, TwoWays, parse_whole_date
from sun_mcp.inputs.times.naive import NaiveClock, mean_time_offsets_s, standard_offsets_s
from sun_mcp.inputs.times.zones import zone_at
from sun_mcp.refusal import Refusal, Unreadable, Unrecognised, reading

Content = Literal["moment", "date", "clock"]
ORDER_WAY_OUT = (
    "The column's dates read two ways. Ask the user, then give date_order: day_first, "
    "month_first or year_first."
)
STAMP_FORMS = "Write it as 2026-06-21T14:30:00+02:00."
FEWEST_FOR_SHORTCUT = 16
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
        for group in groups(cells):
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
        clock_s = (day - EPOCH_DATE).days * DAY_S + clock.seconds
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
    return "clock" if re.fullmatch(timestamps.CLOCK_DIGITS + PLAIN_SUFFIX, written) else None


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
        and not {"hour", "unix"} & filled(found).keys()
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
