"""How far apart rows of panels must stand, so that none shades the next."""

from typing import NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.shade import shadow
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.seasons import Season, seasons_s
from sun_mcp.framework.results import Part
from sun_mcp.inputs.site import Site
from sun_mcp.render.ruler import Ruler

_LOW_SUN_DEG = 5.0


class RowSpacing(Part):
    pitch_m: float = Field(description="From one row's front edge to the next.")
    gap_m: float = Field(description="The clear ground between rows.")


class SpacedRows(NamedTuple):
    """The spacing that keeps rows unshaded in some hours, and those hours in words.

    `layout` is None if the Sun is not up for all of them.
    """

    layout: shadow.RowLayout | None
    when: str

    def sentence(self, ruler: Ruler) -> str:
        """Say how far apart the rows must stand."""
        if self.layout is None:
            return f"No spacing keeps rows unshaded {self.when}: the Sun is not up all that time."
        told = (
            f"Rows on level ground need a gap of {ruler.length(self.layout.gap_m, '.2f')} (a pitch "
            f"of {ruler.length(self.layout.pitch_m, '.2f')}) to stay unshaded {self.when}."
        )
        if self.layout.lowest_sun_deg < _LOW_SUN_DEG:
            told += " The Sun is so low then that closer rows, with some shade, are usual."
        return told


def rows_for(
    site: Site, year: int, panel: Plane, length_m: float, hours: DayHours | None
) -> SpacedRows:
    """Space rows for the winter solstice: by the clock if hours are given, or else by the Sun."""
    if hours is None:
        suns_deg = shadow.winter_nine_to_three(site.latitude)
        when = "from 09:00 to 15:00 solar time on the winter solstice"
    else:
        season: Season = "december_solstice" if site.latitude >= 0 else "june_solstice"
        day = site.zone.local(seasons_s(year)[season]).date()
        clock = " by the clock" if hours.is_by_the_clock else ""
        when = f"{hours}{clock} on the winter solstice, {day}"
        if not (span_s := np.concatenate(hours.spans_s(site, day, day))).size:
            return SpacedRows(None, when)
        sun = PreciseSun(site.latitude, site.longitude, *span_s)
        suns_deg = sun.angles_deg(np.linspace(span_s[0], span_s[1], 181), apparent=True)
    return SpacedRows(shadow.row_spacing(suns_deg, *panel, length_m), when)
