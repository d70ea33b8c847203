"""The light that a shade map is drawn in: some days' Suns, or one moment's."""

import math
from typing import NamedTuple

import numpy as np

from sun_mcp.common.sky import LocalSky, precise_sun
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.sky_view import open_share
from sun_mcp.core.shade.suns import Suns, suns_of
from sun_mcp.core.shade.timelines import sun_up, timeline
from sun_mcp.core.sky.precise import PreciseSun, hours_by_day
from sun_mcp.inputs.moments import Moment
from sun_mcp.inputs.when import Dates

_MOST_DAYS = 366
_STUDY_CLOCKS_S = 9 * 3_600, 12 * 3_600, 15 * 3_600


class MapLight(NamedTuple):
    """The Suns that a map is lit by. For a moment there is one, or none if it is hidden."""

    dates: Dates
    sun: PreciseSun
    suns: Suns
    """Their hours add up to the mean hours a day, or for a moment to 1."""
    lit: Periods | None = None
    """The periods that they were taken from."""
    open_sky_h: float | None = None
    moment_s: float | None = None
    sun_deg: tuple[float, float] | None = None
    """The geometric elevation and the azimuth of one moment's Sun."""

    @property
    def sky(self) -> LocalSky:
        return LocalSky(self.dates, self.sun, self.moment_s)


def light_over(dates: Dates, hours: DayHours | None, lowest_deg: float, scene: Scene) -> MapLight:
    """Find the Suns of some days. They count as they do for one spot behind the same hills."""
    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    lit = open_sky = sun_up(sun, midnights_s[0], midnights_s[-1])
    if hours:
        lit = open_sky = open_sky & hours.periods(dates.site, dates.first, dates.last)
    if lowest_deg:
        lit &= sun.crossings(lowest_deg, midnights_s[0], midnights_s[-1], apparent=True).positive()
    lit = timeline(Vantage(scene.among([])), sun, lit).lit()
    lit_h, open_h = (float(hours_by_day(each, midnights_s).mean()) for each in (lit, open_sky))
    # Past a year the Sun repeats itself, so every Nth day stands for the rest.
    if (every_nth := math.ceil(dates.count / _MOST_DAYS)) > 1:
        sampled = lit & Periods(midnights_s[:-1:every_nth], midnights_s[1::every_nth])
        lit = sampled if sampled.start_s.size else lit
    return MapLight(dates, sun, suns_of(scene, sun, lit, lit_h), lit, round(open_h, 4))


def light_at(moment: Moment, lowest_deg: float, scene: Scene) -> MapLight:
    """Find the Sun of one moment."""
    sun = precise_sun(moment.day)
    utc_s = moment.utc_s(sun)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    past_hills = open_share(Vantage(scene.among([])), (elevation_deg, azimuth_deg)) > 0.0
    is_up, is_bare = past_hills & (elevation_deg >= lowest_deg), scene.is_bare(utc_s)
    suns = Suns(elevation_deg[is_up], azimuth_deg[is_up], np.ones(1)[is_up], is_bare[is_up])
    sun_deg = sun.elevation_deg(utc_s).item(), azimuth_deg.item()
    return MapLight(moment.day, sun, suns, moment_s=utc_s.item(), sun_deg=sun_deg)


def highest_and_lowest(dates: Dates) -> list[Dates]:
    """Find the days of a range with the highest and the lowest Sun at noon."""
    noons_deg = precise_sun(dates).days(dates.mean_noons_s).noon_elevation_deg
    days = (dates.each[at] for at in (noons_deg.argmax(), noons_deg.argmin()))
    return [Dates(dates.site, day, day) for day in days]


def study_lights(day: Dates, scene: Scene) -> list[MapLight]:
    """Find the Suns whose shadows a day's PDF draws, whichever hours the map itself is for."""
    spans_s = (DayHours(at, at).spans_s(day.site, day.first, day.first) for at in _STUDY_CLOCKS_S)
    return [light_at(Moment(day, start_s.item()), 0.0, scene) for start_s, _ in spans_s]
