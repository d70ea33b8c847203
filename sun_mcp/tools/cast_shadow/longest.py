"""The longest shadow over some dates and hours, which says how far away a thing must stand."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from sun_mcp.common.requests import ClockText, DateText, Hours
from sun_mcp.common.season import DatesAndHours
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.shade.shadow import longest_shadow_s, reach_m, shadow_on_ground
from sun_mcp.core.shade.timelines import sun_up
from sun_mcp.core.units import DAY_S, compass_point
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import optional
from sun_mcp.inputs.when import Dates, resolve_dates
from sun_mcp.notes import advised
from sun_mcp.render import phrases
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import single


class LongestShadow(NamedTuple):
    """The longest shadow of a season, or with a facing the one that reaches farthest that way."""

    time: datetime
    length_m: float
    reach_m: float | None
    height_on_wall_m: float | None = None


class ShadowSeason(DatesAndHours):
    """The dates and hours in which the longest shadow is sought."""

    def longest(
        self, height_m: float, facing_deg: float | None, notes: list[str]
    ) -> LongestShadow | None:
        """Find the longest shadow.

        There is none if the Sun is down for any of the time, since a shadow at sunset has no end.
        """
        dates, sun = self.dates, precise_sun(self.dates)
        start_s, end_s = self.spans_s(sun)
        is_up = sun_up(sun, start_s[0] - 1.0, end_s[-1] + 1.0)
        # A span is lit throughout if it starts in a lit period and ends before that period does.
        is_whole = is_up.holds(start_s) & (
            is_up.end_s.searchsorted(start_s) == is_up.end_s.searchsorted(end_s)
        )
        if not is_whole.all():
            day = dates.site.zone.local(start_s[~is_whole][0]).date()
            notes.append(
                advised(
                    f"There is no longest shadow, since on {day} the Sun rises, sets or is down "
                    "in that time.",
                    "Give from_time and to_time nearer to noon, such as 10:00 and 15:00, or "
                    "fewer dates.",
                )
            )
            return None
        utc_s = longest_shadow_s(sun, (start_s, end_s), facing_deg)
        shadow = shadow_on_ground(*sun.angles_deg(np.array([utc_s]), apparent=True), height_m)
        out_m = None if facing_deg is None else single(reach_m(shadow, facing_deg))
        return LongestShadow(dates.site.zone.local(utc_s), single(shadow.length_m), out_m)

    def sentence(
        self, longest: LongestShadow | None, height_m: float, facing_deg: float | None, ruler: Ruler
    ) -> str:
        """Say how long the longest shadow is and when it falls, or why there is none."""
        opening, height = f"{self.dates.site.opening}, {self},", ruler.length(height_m)
        if longest is None:
            return f"{opening} shadows have no limit, since the Sun is not up all that time."
        when = f"at {phrases.clock(longest.time)}"
        if facing_deg is None or longest.reach_m is None:
            length = ruler.length(longest.length_m, ",.2f")
            return f"{opening} the longest shadow of an object {height} tall is {length}, {when}."
        side = f"its {compass_point(facing_deg)} side"
        if not longest.reach_m:
            return f"{opening} a long fence {height} high casts no shadow on {side}."
        reach = ruler.length(longest.reach_m, ",.2f")
        return f"{opening} a long fence {height} high shades at most {reach} on {side}, {when}."


class LongestRequest(Hours):
    """The dates and hours over which the longest shadow is sought."""

    end_date: DateText = optional("To find the longest shadow from date until this one.")
    from_time: ClockText = optional("And between these times. Default solar noon alone.")

    def season(self, first: Dates, call: Call) -> ShadowSeason | None:
        """Read the dates and hours. It is None if there is no end date and there are no hours."""
        hours = self.hours(call.notes)
        if not hours and self.from_time and self.to_time and self.from_time != self.to_time:
            hours = DayHours(0, int(DAY_S))  # The whole day was asked for, and not noon.
        if not (self.end_date or hours):
            return None
        texts, names = (first.first.isoformat(), self.end_date), ("date", "end_date")
        dates = resolve_dates(first.site, *texts, now_s=call.now_s, notes=call.notes, names=names)
        return ShadowSeason(dates, hours)
