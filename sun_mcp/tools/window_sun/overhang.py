"""The arguments that ask how deep an overhang must be, and its sizing."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sun_mcp.common.panels import equator_deg
from sun_mcp.common.requests import ClockText, DateText, Hours, dates_in
from sun_mcp.common.season import DatesAndHours
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.timelines import sun_up, timeline
from sun_mcp.core.shade.window import Window
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, MINUTE_S, Floats
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import optional
from sun_mcp.inputs.site import Site
from sun_mcp.notes import for_caller, joined
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.drawings import Ray
from sun_mcp.render.ruler import Ruler

_NOON_SUFFICES_DEG = 45.0
_PRACTICAL_M = 3.0
_MOST_DAYS = 366


class ShadeSeason(DatesAndHours):
    """The dates and hours in which the glass is to be shaded."""

    def overhang(self, window: Window, around: Vantage, winter: Ray, call: Call) -> "Overhang":
        """Size the overhang that shades the glass in every minute of the season.

        Its depth is rounded up to the millimetre. Only the first year is looked at, since later
        ones repeat it.
        """
        sun = precise_sun(self.dates)
        utc_s = np.concatenate(list(map(_each_minute_s, *self.spans_s(sun, _MOST_DAYS))))
        needed_m = window.overhang_needed_m(*sun.angles_deg(utc_s, apparent=True))
        if needed_m is None or needed_m > _PRACTICAL_M:
            why = "rises or sets in front of the glass" if needed_m is None else "is low"
            way_out = for_caller(
                "Use fewer hours or dates, or a blind, shutter or screen.",
                "A blind, shutter or screen can.",
            )
            fact = f"The Sun {why} at those times, so an overhang cannot do the job."
            call.notes.append(joined(fact, way_out))
        if needed_m is None:
            return Overhang(self, None, window.gap_m)
        depth_m = float(np.ceil(needed_m * 1000.0) / 1000.0)
        deeper = window._replace(overhang_m=max(depth_m, window.overhang_m))
        still_lit_h = self._most_lit_h(sun, replace(around, wall=deeper.wall))
        sized = Overhang(self, depth_m, window.gap_m, still_lit_h)
        if not depth_m or winter.profile_deg is None:
            return sized
        built = window._replace(overhang_m=depth_m)
        shaded = 1.0 - built.lit_height_m(np.array(winter.profile_deg)).item() / window.height_m
        raised = built.clear_of(winter.profile_deg)
        helps = raised and raised.gap_m > window.gap_m + 0.01 and raised.overhang_m <= _PRACTICAL_M
        return sized._replace(in_winter=(winter, shaded), raised=raised if helps else None)

    def _most_lit_h(self, sun: PreciseSun, around: Vantage) -> float:
        """Find the most hours for which any of the glass is lit on one of the dates."""
        midnights_s = sun.midnights_s(self.dates.mean_noons_s[:_MOST_DAYS])
        lit = timeline(around, sun, sun_up(sun, midnights_s[0], midnights_s[-1])).lit()
        return round(float(lit.seconds_between(midnights_s).max()) / HOUR_S, 4)


class Overhang(NamedTuple):
    """The overhang that shades a window in a season. Its depth is None if none can."""

    season: ShadeSeason
    depth_m: float | None
    gap_m: float
    still_lit_h: float | None = None
    """The most sun on any of those dates once it is built, which is outside their hours."""
    in_winter: tuple[Ray, float] | None = None
    """The midwinter Sun, and the share of the glass that it then loses."""
    raised: Window | None = None
    """The window with a higher and deeper overhang, if that would spare the winter Sun."""

    def sentence(self, ruler: Ruler) -> str:
        """Say how deep the overhang must be, and what it does in winter and at other hours."""
        if self.depth_m is None:
            return f"No overhang can keep all the glass shaded {self.season}."
        still = ""
        if self.still_lit_h:
            hours = phrases.duration(self.still_lit_h)
            still = (
                f" At other times on those dates, some glass is still lit for up to {hours} a day."
            )
        if not self.depth_m:
            return f"The glass is shaded {self.season} with no overhang.{still}"
        told = (
            f"An overhang {ruler.length(self.depth_m)} deep, {ruler.length(self.gap_m)} above the "
            f"glass, keeps all of it shaded {self.season}."
        )
        if self.in_winter:
            ray, shaded = self.in_winter
            told += f" At midwinter at {ray.clock} it shades {shaded:.0%}."
        if raised := self.raised:
            deep, above = (
                ruler.length(size_m, ".2f") for size_m in (raised.overhang_m, raised.gap_m)
            )
            told += (
                f" One {deep} deep and {above} above the glass would shade the same dates, and "
                "none of that winter Sun."
            )
        return told + still


class OverhangRequest(Hours):
    """The dates and hours for which an overhang is sized."""

    shade_start_date: DateText = optional(
        "To size an overhang: keep the glass shaded from this date."
    )
    shade_end_date: DateText = optional("Until this date.")
    from_time: ClockText = optional(
        "And between these times: default noon alone, needed for east or west. With no shade "
        "dates, they limit the rows."
    )

    def season(self, site: Site, window: Window, call: Call) -> ShadeSeason | None:
        """Read the dates and hours to shade, which are None if no overhang is to be sized."""
        if not self.shade_start_date:
            if self.shade_end_date:
                raise Refusal("shade_end_date needs shade_start_date.")
            return None
        hours = self.hours(call.notes)
        aside_deg = window.wall.aside_deg(np.array(equator_deg(site)))
        if aside_deg > _NOON_SUFFICES_DEG and not (hours and self.from_time and self.to_time):
            raise Refusal(
                f"This window looks {aside_deg:.0f}° away from the equator, so noon says little of "
                "its overhang. Give from_time and to_time, such as 13:00 and 17:00."
            )
        return ShadeSeason(dates_in(self, "shade_start_date", "shade_end_date", site, call), hours)


def _each_minute_s(start_s: float, end_s: float) -> Floats:
    return np.append(np.arange(start_s, end_s, MINUTE_S), end_s)
