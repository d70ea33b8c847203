"""Some dates and hours that a question is about, such as those in which shade is wanted."""

from dataclasses import dataclass

from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import Floats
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
