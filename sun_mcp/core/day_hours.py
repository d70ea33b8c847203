"""The same part of each day, by the local clock."""

from datetime import date, time, timedelta
from typing import NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.periods import Periods
from sun_mcp.core.units import DAY_S


class DayHours(NamedTuple):
    """The same hours of each day, in seconds from 00:00.

    Across midnight, the end is the smaller.
    """

    from_s: int
    to_s: int

    def __str__(self) -> str:
        start, end = (f"{at_s // 3600:02}:{at_s // 60 % 60:02}" for at_s in self)
        return f"between {start} and {end}"

    def on(self, zone: Zone, day: date) -> tuple[float, float]:
        """Return the start and the end of the hours that begin on this date."""
        end_s = self.to_s + (0 if self.to_s > self.from_s else int(DAY_S))
        return _instant_s(zone, day, self.from_s), _instant_s(zone, day, end_s)

    def periods(self, zone: Zone, first: date, last: date) -> Periods:
        """Return the hours of these dates, and of two more each side, which solar days reach."""
        days = (first + timedelta(days=n) for n in range(-2, (last - first).days + 3))
        start_s, end_s = np.array([self.on(zone, day) for day in days]).T
        return Periods(start_s[end_s > start_s], end_s[end_s > start_s])


def _instant_s(zone: Zone, day: date, clock_s: int) -> float:
    """Find when the clock shows a time.

    A reading that the clocks skip is the moment at which they jump.
    """
    days, clock_s = divmod(clock_s, int(DAY_S))
    clock = time(clock_s // 3600, clock_s // 60 % 60, clock_s % 60)
    reading = zone.reading(day + timedelta(days=days), clock)
    first_s, second_s = reading.timestamp(), reading.replace(fold=1).timestamp()
    return (zone.changes_s(second_s, first_s) or [first_s])[0] if first_s > second_s else first_s
