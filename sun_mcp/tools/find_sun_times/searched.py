"""Which stretches of time a search looks in: its dates, their parts and its hours."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from sun_mcp.common import sentences
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.parts_of_days import AskedPart, part_of
from sun_mcp.inputs.when import Dates
from sun_mcp.refusal import Refusal


class SearchedTime(NamedTuple):
    """The start and the end of a search, and the hours of each day that count between them."""

    dates: Dates
    span_s: tuple[float, float]
    hours: DayHours | None

    @classmethod
    def of(cls, dates: Dates, hours: DayHours | None, given: tuple[bool, bool]) -> "SearchedTime":
        """Join dates and hours. Hours that cross midnight belong to the date of their start.

        `given` says which ends of the hours were written, since midnight is also their default.
        """
        if dates.lone_night and (hours or sum(given) == 1):
            night = _night_within(dates, dates.lone_night, hours or DayHours(0, int(DAY_S)), given)
            dates, hours = dates.with_parts(night, night), None
        elif hours and dates.count == 1:  # They say more exactly what "this evening" does.
            dates = dates.with_parts(None, None)
        start_s, end_s = dates.asked_s
        if hours and hours.crosses_midnight:
            starts_s, ends_s = hours.spans_s(dates.site, dates.first, dates.last)
            if starts_s.size:
                start_s = start_s if dates.first_part else starts_s[0]
                end_s = end_s if dates.last_part else ends_s[-1]
        return cls(dates, (start_s, end_s), hours)

    @property
    def periods(self) -> Periods:
        """All the time that is searched."""
        if not self.hours:
            return Periods(*np.array(self.span_s)[:, None])
        site, first, last = self.dates.site, self.dates.first, self.dates.last
        return self.hours.periods(site, first, last).within(*self.span_s)

    @property
    def lone_date(self) -> date | None:
        """The date, if the search stays within one. A time can then be told without it."""
        return self.dates.lone_date if self.span_s[1] <= self.dates.span_s[1] else None

    @property
    def in_words(self) -> str:
        """The time as a headline says it, after the place."""
        if not self.hours:
            return sentences.asked_time(self.dates)
        later = " the next morning" if self.hours.crosses_midnight else ""
        return f"{sentences.asked_time(self.dates)}, {self.hours}{later}"

    def year_after(self) -> "SearchedTime":
        """Return the same hours in the year that follows the search."""
        site, last = self.dates.site, self.dates.last
        later = Dates(site, last, last + timedelta(days=366))
        return SearchedTime(later, (self.span_s[1], later.span_s[1]), self.hours)


def _night_within(
    dates: Dates, night: AskedPart, hours: DayHours, given: tuple[bool, bool]
) -> AskedPart:
    """Move a night's ends to the hours that were given. An end that was left out stays."""
    site, day = dates.site, night.night_of or dates.first
    noon_s = (site.own_zone or site.zone).mean_noons_s(site.longitude, day, day)[0]
    inside = hours.periods(site, day, day).within(noon_s, noon_s + DAY_S)
    start_s = inside.start_s.max(initial=noon_s) if given[0] else night.start_s
    end_s = inside.end_s.min(initial=noon_s + DAY_S) if given[1] else night.end_s
    if night.is_from_now:
        if end_s <= night.start_s and day < dates.first:  # Before dawn, those hours are over.
            return _night_within(dates, part_of(dates.first, "night", site), hours, given)
        start_s = max(start_s, night.start_s)
    if start_s >= end_s or not inside.start_s.size:
        raise Refusal(
            f"The hours {hours} are not in the night that runs {sentences.asked_time(dates)}. Give "
            "start_date as a date, or other hours."
        )
    return night._replace(start_s=start_s, end_s=end_s)
