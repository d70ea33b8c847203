"""The arguments that ask how deep an overhang must be, and its sizing."""

from datetime import date
from typing import NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp.common.panels import equator_deg
from sun_mcp.common.requests import ClockText, DateText, Hours
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.shade.window import Window
from sun_mcp.core.units import MINUTE_S, Floats
from sun_mcp.framework.call import Call
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates, resolve_dates
from sun_mcp.refusal import Refusal

_NOON_SUFFICES_DEG = 45.0
PRACTICAL_M = 3.0
_MOST_DAYS = 366


class ShadeSeason(NamedTuple):
    """When the glass is to be in shade. With no hours, at solar noon."""

    dates: Dates
    hours: DayHours | None

    def __str__(self) -> str:
        return f"{self.hours or 'at solar noon'} {self.dates}"

    def overhang_m(self, window: Window, notes: list[str]) -> float | None:
        """Rounded up to the millimetre. Later years only repeat the first."""
        dates, sun = self.dates, precise_sun(self.dates)
        utc_s = sun.transits_s(dates.mean_noons_s[:_MOST_DAYS], 0.0)
        if self.hours:
            days = map(date.fromisoformat, dates.labels[:_MOST_DAYS])
            ends_s = [self.hours.on(dates.site.zone, day) for day in days]
            utc_s = np.concatenate([_each_minute_s(*ends) for ends in ends_s])
        needed_m = window.overhang_needed_m(*sun.angles_deg(utc_s, apparent=True))
        if needed_m is None or needed_m > PRACTICAL_M:
            why = "rises or sets in front of the glass" if needed_m is None else "is low"
            notes.append(
                f"The Sun {why} at those times, so an overhang cannot do the job. Use fewer hours "
                "or dates, or a blind, shutter or screen."
            )
        return None if needed_m is None else float(np.ceil(needed_m * 1000.0) / 1000.0)


class OverhangRequest(Hours):
    """They size an overhang, and leave the day's rows alone."""

    shade_start_date: DateText = Field(
        None, description="To size an overhang: keep the glass shaded from this date."
    )
    shade_end_date: DateText = None
    from_time: ClockText = Field(
        None,
        description="And between these clock times. Default noon alone; needed for east or west.",
    )

    def season(self, site: Site, window: Window, call: Call) -> ShadeSeason | None:
        hours = self.hours(call.notes)
        if not self.shade_start_date:
            if self.shade_end_date:
                raise Refusal("shade_end_date needs shade_start_date.")
            if hours:
                call.notes.append("from_time and to_time were ignored: they need shade_start_date.")
            return None
        aside_deg = window.wall.aside_deg(np.array(equator_deg(site)))
        if aside_deg > _NOON_SUFFICES_DEG and not (hours and self.from_time and self.to_time):
            raise Refusal(
                f"This window looks {aside_deg:.0f}° away from the equator, so noon says little of "
                "its overhang. Give from_time and to_time, such as 13:00 and 17:00."
            )
        dates = resolve_dates(
            site,
            self.shade_start_date,
            self.shade_end_date,
            now_s=call.now_s,
            notes=call.notes,
            start_name="shade_start_date",
            end_name="shade_end_date",
        )
        return ShadeSeason(dates, hours)


def _each_minute_s(start_s: float, end_s: float) -> Floats:
    return np.append(np.arange(start_s, end_s, MINUTE_S), end_s)
