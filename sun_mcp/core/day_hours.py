"""The same part of each day, by the local clock or by the Sun."""

from datetime import date, time, timedelta
from typing import NamedTuple, Protocol

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, Floats


class ClockedPlace(Protocol):
    """A point on the Earth, with the zone of its clock."""

    @property
    def latitude(self) -> float: ...
    @property
    def longitude(self) -> float: ...
    @property
    def zone(self) -> Zone: ...


class DayHours(NamedTuple):
    """The same hours of each day. Each end is in seconds from 00:00, or is an event of the Sun."""

    start: int | Named
    end: int | Named

    def __str__(self) -> str:
        start, end = (
            at if isinstance(at, Named) else f"{at // 3600:02}:{at // 60 % 60:02}" for at in self
        )
        return f"at {start}" if self.is_one_moment else f"between {start} and {end}"

    @property
    def is_one_moment(self) -> bool:
        return self.start == self.end

    @property
    def is_by_the_clock(self) -> bool:
        return not any(isinstance(at, Named) for at in self)

    @property
    def crosses_midnight(self) -> bool:
        """Whether the end is on the next date.

        With an event, that is only from an afternoon to a morning: "sunset to 20:00" is no time at
        all on a day whose sunset is at 21:00.
        """
        start, end = self
        if isinstance(start, int) and isinstance(end, int):
            return end < start
        return not _is_in_the_morning(start) and _is_in_the_morning(end)

    def spans_s(self, place: ClockedPlace, first: date, last: date) -> tuple[Floats, Floats]:
        """Return the starts and ends of the hours that begin on these dates and are not empty."""
        later = timedelta(days=self.crosses_midnight)
        start_s = _instants_s(self.start, place, first, last)
        end_s = _instants_s(self.end, place, first + later, last + later)
        come = end_s >= start_s if self.is_one_moment else end_s > start_s
        return start_s[come], end_s[come]

    def periods(self, place: ClockedPlace, first: date, last: date) -> Periods:
        """Return the hours of these dates, and of two more each side, which solar days reach."""
        start_s, end_s = self.spans_s(place, first - timedelta(days=2), last + timedelta(days=2))
        # Around the midnight sun, one day's hours can run into the next one's.
        return Periods(start_s, np.minimum(end_s, np.append(start_s[1:], np.inf)))


def _is_in_the_morning(at: int | Named) -> bool:
    return at.is_in_the_morning if isinstance(at, Named) else at < DAY_S / 2.0


def _instants_s(at: int | Named, place: ClockedPlace, first: date, last: date) -> Floats:
    days = [first + timedelta(days=n) for n in range((last - first).days + 1)]
    if not isinstance(at, Named):
        return np.array([_instant_s(place.zone, day, at) for day in days])
    noons_s = place.zone.mean_noons_s(place.longitude, first, last)
    sun = PreciseSun(place.latitude, place.longitude, noons_s[0], noons_s[-1])
    # By date, since a zone that crossed the date line has a date with no day, or with two.
    by_date = dict(zip(place.zone.dates(noons_s), at.or_end_of_day_s(sun, noons_s), strict=True))
    return np.array([by_date.get(day, np.nan) for day in days])


def _instant_s(zone: Zone, day: date, clock_s: int) -> float:
    """Find when the clock shows a time.

    A reading that the clocks skip is the moment at which they jump.
    """
    days, clock_s = divmod(clock_s, int(DAY_S))
    clock = time(clock_s // 3600, clock_s // 60 % 60, clock_s % 60)
    reading = zone.reading(day + timedelta(days=days), clock)
    first_s, second_s = reading.timestamp(), reading.replace(fold=1).timestamp()
    return (zone.changes_s(second_s, first_s) or [first_s])[0] if first_s > second_s else first_s
