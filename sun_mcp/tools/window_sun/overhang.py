"""The arguments that ask how deep an overhang must be, and its sizing."""

from typing import NamedTuple

import numpy as np

from sun_mcp.common.panels import equator_deg
from sun_mcp.common.requests import ClockText, DateText, Hours, dates_in
from sun_mcp.common.season import DatesAndHours
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.shade.window import Window
from sun_mcp.core.units import MINUTE_S, Floats
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import optional
from sun_mcp.inputs.site import Site
from sun_mcp.refusal import Refusal
from sun_mcp.render.drawings import Ray
from sun_mcp.render.ruler import Ruler

_NOON_SUFFICES_DEG = 45.0
_PRACTICAL_M = 3.0
_MOST_DAYS = 366


class ShadeSeason(DatesAndHours):
    """The dates and hours in which the glass is to be shaded."""

    def overhang(self, window: Window, winter: Ray, notes: list[str]) -> "Overhang":
        """Size an overhang, rounded up to the millimetre. Later years only repeat the first."""
        sun = precise_sun(self.dates)
        utc_s = np.concatenate(list(map(_each_minute_s, *self.spans_s(sun, _MOST_DAYS))))
        needed_m = window.overhang_needed_m(*sun.angles_deg(utc_s, apparent=True))
        if needed_m is None or needed_m > _PRACTICAL_M:
            why = "rises or sets in front of the glass" if needed_m is None else "is low"
            notes.append(
                f"The Sun {why} at those times, so an overhang cannot do the job. Use fewer hours "
                "or dates, or a blind, shutter or screen."
            )
        depth_m = None if needed_m is None else float(np.ceil(needed_m * 1000.0) / 1000.0)
        if not depth_m or winter.profile_deg is None:
            return Overhang(self, depth_m, window.gap_m)
        built = window._replace(overhang_m=depth_m)
        shaded = 1.0 - built.lit_height_m(np.array(winter.profile_deg)).item() / window.height_m
        raised = built.clear_of(winter.profile_deg)
        helps = raised and raised.gap_m > window.gap_m + 0.01 and raised.overhang_m <= _PRACTICAL_M
        return Overhang(self, depth_m, window.gap_m, (winter, shaded), raised if helps else None)


class Overhang(NamedTuple):
    """The overhang that shades a window in a season. Its depth is None if none can."""

    season: ShadeSeason
    depth_m: float | None
    gap_m: float
    in_winter: tuple[Ray, float] | None = None
    """The midwinter Sun, and the share of the glass that it then loses."""
    raised: Window | None = None
    """A higher and deeper one that would spare the winter Sun."""

    def sentence(self, ruler: Ruler) -> str:
        if self.depth_m is None:
            return f"No overhang can keep all the glass shaded {self.season}."
        if not self.depth_m:
            return f"The glass is shaded {self.season} with no overhang."
        told = (
            f"An overhang {ruler.length(self.depth_m)} deep, {ruler.length(self.gap_m)} above the "
            f"glass, keeps all of it shaded {self.season}."
        )
        if self.in_winter:
            told += f" At midwinter at {self.in_winter[0].clock} it shades {self.in_winter[1]:.0%}."
        if raised := self.raised:
            deep, above = (
                ruler.length(size_m, ".2f") for size_m in (raised.overhang_m, raised.gap_m)
            )
            told += (
                f" One {deep} deep and {above} above the glass would shade the same dates, and "
                "none of that winter Sun."
            )
        return told


class OverhangRequest(Hours):
    """The dates and hours for which an overhang is sized. They leave the day's rows alone."""

    shade_start_date: DateText = optional(
        "To size an overhang: keep the glass shaded from this date."
    )
    shade_end_date: DateText = optional("Until this date.")
    from_time: ClockText = optional(
        "And between these times. Default noon alone; needed for east or west."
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
        return ShadeSeason(dates_in(self, "shade_start_date", "shade_end_date", site, call), hours)


def _each_minute_s(start_s: float, end_s: float) -> Floats:
    return np.append(np.arange(start_s, end_s, MINUTE_S), end_s)
