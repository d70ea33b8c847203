"""The light that a shade map is drawn in: some days' Suns, or one moment's."""

from typing import NamedTuple

import numpy as np

from sun_mcp.common.plans import PlanLayout
from sun_mcp.common.sky import LocalSky, precise_sun
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.leaves import LeafFall
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.shade.suns import Suns, direction_on_plan, each_minute
from sun_mcp.core.sky.precise import hours_by_day
from sun_mcp.core.units import MINUTE_S, Bools, Floats
from sun_mcp.inputs.moments import Moment
from sun_mcp.inputs.when import Dates
from sun_mcp.render.table import Interval, intervals


class MapLight(NamedTuple):
    """The Suns that a map is lit by. For a moment there is one, or none if it is hidden."""

    sky: LocalSky
    suns: Suns
    open_sky_h: float | None = None
    minutes_s: Floats | None = None
    """When the minute that each Sun stands for starts. It is None for one moment."""
    lit: Periods | None = None
    """When the Sun counts on ground with no shapes. It is set only for a single day."""
    sun_deg: tuple[float, float] | None = None
    """The geometric elevation and the azimuth of one moment's Sun."""

    def periods(self, is_seen: Bools) -> list[Interval] | None:
        """Return when a spot that sees these of the Suns is lit, if the map is of a single day."""
        if self.minutes_s is None or self.lit is None:
            return None
        seen = Periods(self.minutes_s[is_seen], self.minutes_s[is_seen] + MINUTE_S) & self.lit
        return intervals(self.sky.site.zone, seen)


def light_over(
    dates: Dates, hours: DayHours | None, hills: Obstruction, lowest_deg: float, layout: PlanLayout
) -> MapLight:
    """Find the Suns of some days. They count as they do for one spot behind the same hills."""
    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    span_s = midnights_s[0], midnights_s[-1]
    lit = open_sky = Obstruction().sunlit_periods(sun, *span_s)
    if hours:
        lit = open_sky = open_sky & hours.periods(dates.site, dates.first, dates.last)
    if lowest_deg:
        lit &= sun.crossings(lowest_deg, *span_s, apparent=True).positive()
    if not hills.is_flat:
        lit &= hills.sunlit_periods(sun, *span_s)
    minutes_s, suns = each_minute(
        sun, lit, midnights_s, layout.plan.bearing_deg, _leaf_fall(layout)
    )
    lit_h, open_h = (hours_by_day(periods, midnights_s).mean() for periods in (lit, open_sky))
    # Scale the hours to the total that sun_exposure gives, in which a polar day has exactly 24.
    suns = suns._replace(hours=suns.hours * (lit_h / (suns.hours.sum() or 1.0)))
    open_sky_h = round(float(open_h), 4)
    sky = LocalSky(dates, sun, obstruction=hills)
    return MapLight(sky, suns, open_sky_h, minutes_s, lit if dates.count == 1 else None)


def light_at(moment: Moment, hills: Obstruction, lowest_deg: float, layout: PlanLayout) -> MapLight:
    """Find the Sun of one moment."""
    sun = precise_sun(moment.day)
    utc_s = moment.utc_s(sun)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    is_up = hills.is_clear(elevation_deg, azimuth_deg) & (elevation_deg >= lowest_deg)
    directions = direction_on_plan(
        elevation_deg[is_up], azimuth_deg[is_up], layout.plan.bearing_deg
    )
    leaf_fall = _leaf_fall(layout)
    is_bare = np.full(len(directions), bool(leaf_fall and leaf_fall.is_bare(utc_s).item()))
    sky = LocalSky(moment.day, sun, utc_s.item(), hills)
    sun_deg = sun.elevation_deg(utc_s).item(), azimuth_deg.item()
    return MapLight(
        sky,
        Suns(directions, np.ones(len(directions)), is_bare),
        sun_deg=sun_deg,
    )


def _leaf_fall(layout: PlanLayout) -> LeafFall | None:
    """Return the season of bare trees, or None if no tree is deciduous.

    Without one, the Suns of all months can be merged, which makes the map quicker.
    """
    return layout.leaf_fall if any(shape.is_deciduous for shape in layout.shapes) else None


def highest_and_lowest(dates: Dates) -> list[Dates]:
    """Find the days of a range with the highest and the lowest Sun at noon."""
    noons_deg = precise_sun(dates).days(dates.mean_noons_s).noon_elevation_deg
    days = (dates.each[at] for at in (noons_deg.argmax(), noons_deg.argmin()))
    return [Dates(dates.site, day, day) for day in days]
