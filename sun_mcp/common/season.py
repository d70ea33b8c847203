"""Some dates and hours that a question is about, such as those in which shade is wanted."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, Floats
from sun_mcp.inputs.when import Dates
from sun_mcp.refusal import Refusal


@dataclass(frozen=True)
class DatesAndHours:
    """The same hours on each of some dates. With no hours, it is each day's solar noon."""

    dates: Dates
    hours: DayHours | None

    def __str__(self) -> str:
        return f"{self.hours or 'at solar noon'} {self.dates}"

    def spans_s(self, sun: PreciseSun, most_days: int | None = None) -> tuple[Floats, Floats]:
        """Return the starts and ends of its hours, or refuse hours that never come."""
        dates = self.dates
        if self.hours:
            start_s, end_s = self.hours.spans_s(dates.site, dates.first, dates.each[:most_days][-1])
        else:
            start_s = end_s = sun.transits_s(dates.mean_noons_s[:most_days], 0.0)
        if not start_s.size:
            raise Refusal(f"There is no time {self}. Check from_time and to_time.")
        return start_s, end_s

    def steps_s(
        self, sun: PreciseSun, step_s: float, check: Callable[[int], None] | None = None
    ) -> Floats:
        """Return even steps through each day's hours, with both their ends.

        Steps count from the start, or from 00:00 where that is an event and so no round time.
        `check` is told how many there will be, and may refuse.
        """
        start_s, end_s = np.rint(self.spans_s(sun))
        first_s = start_s
        if self.hours and isinstance(self.hours.start, Named):
            clock_s = (start_s + self.dates.site.zone.offsets_s(start_s)) % DAY_S
            first_s = start_s + -clock_s % step_s
        if check:
            check(int((np.ceil((end_s - first_s) / step_s) + 1 + (first_s > start_s)).sum()))
        inside_s = [np.arange(*ends_s, step_s) for ends_s in zip(first_s, end_s, strict=True)]
        return np.unique(np.concatenate([start_s, *inside_s, end_s]))
