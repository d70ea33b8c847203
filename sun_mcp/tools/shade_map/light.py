"""The light that a shade map is drawn in: some days' Suns, or one moment's."""

from typing import NamedTuple

import numpy as np

from sun_mcp.common.sky import LocalSky, precise_sun
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.shade.suns import Suns, direction_on_plan, each_minute
from sun_mcp.core.units import HOUR_S, MINUTE_S, Bools, Floats
from sun_mcp.framework.results import Period
from sun_mcp.inputs.when import Dates, Moment


class MapLight(NamedTuple):
    """For a moment there is one Sun, or none if it is hidden, and it counts 1."""

    basis: LocalSky
    suns: Suns
    open_sky_h: float | None = None
    minutes_s: Floats | None = None
    """When each Sun's minute starts. With `lit`, set for a single day."""
    lit: Periods | None = None

    def periods(self, is_seen: Bools) -> list[Period] | None:
        """When a spot that sees these of the Suns is lit."""
        if self.minutes_s is None or self.lit is None:
            return None
        seen = Periods(self.minutes_s[is_seen], self.minutes_s[is_seen] + MINUTE_S) & self.lit
        starts, ends = map(self.basis.site.zone.stamps, (seen.start_s, seen.end_s))
        return [Period(start=start, end=end) for start, end in zip(starts, ends, strict=True)]


def light_over(
    dates: Dates, hours: DayHours | None, hills: Obstruction, lowest_deg: float, bearing_deg: float
) -> MapLight:
    """The Sun counts as it does for one spot behind the same hills."""
    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    span_s = midnights_s[0], midnights_s[-1]
    lit = open_sky = Obstruction().sunlit_periods(sun, *span_s)
    if hours:
        lit = open_sky = open_sky & hours.periods(dates.site.zone, dates.first, dates.last)
    if lowest_deg:
        lit &= sun.crossings(lowest_deg, *span_s, apparent=True).positive()
    if not hills.is_flat:
        lit &= hills.sunlit_periods(sun, *span_s)
    minutes_s, suns = each_minute(sun, lit, midnights_s, bearing_deg)
    open_sky_h = round(float(open_sky.seconds_between(midnights_s).mean()) / HOUR_S, 4)
    basis = LocalSky(dates, sun, obstruction=hills)
    return MapLight(basis, suns, open_sky_h, minutes_s, lit if dates.count == 1 else None)


def light_at(moment: Moment, hills: Obstruction, lowest_deg: float, bearing_deg: float) -> MapLight:
    """For one moment's shadows."""
    sun = precise_sun(moment.day)
    utc_s = moment.utc_s(sun)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    is_up = (hills.clearance_deg(elevation_deg, azimuth_deg) > 0.0) & (elevation_deg >= lowest_deg)
    directions = direction_on_plan(elevation_deg[is_up], azimuth_deg[is_up], bearing_deg)
    basis = LocalSky(moment.day, sun, utc_s.item(), hills)
    return MapLight(basis, Suns(directions, np.ones(len(directions))))
