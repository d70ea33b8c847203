"""Every hour of the year, and the clock by which they are told."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from sun_mcp.core.energy.hourly import kwh_by_hour, lateness_s, mean_days_kwh_by_hour
from sun_mcp.core.energy.system import System
from sun_mcp.core.localtime import Zone
from sun_mcp.core.units import HOUR_S, Floats, Ints
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.times.zones import fixed_zone
from sun_mcp.render.table import Table, TimeColumn, numbers
from sun_mcp.tools.panel_yield.weather import SourcedWeather


@dataclass(frozen=True)
class HourlyYear:
    """The start and the energy of each hour, from midnight on 1 January."""

    starts_s: Floats
    kwh: Floats
    zone: Zone
    year: int
    lateness_s: float
    """How much later each hour's middle is than the weather that it was given."""

    @cached_property
    def table(self) -> Table:
        return Table.of("By hour", time=TimeColumn(self.zone, self.starts_s), kwh=numbers(self.kwh))


def hourly_year(system: System, steps: Ints, sourced: SourcedWeather, now_s: float) -> HourlyYear:
    """Put the output of the weather's lit `steps` into the hours of the place's clock."""
    weather, zone = sourced.weather, _clock_of(sourced.home, now_s)
    # A typical year has no number of its own, so it keeps the one that its Suns were found for.
    year = zone.local(float(weather.utc_s.mean())).year
    starts_s = zone.instant_s(date(year, 1, 1)) + HOUR_S * np.arange(round(weather.hours.sum()))
    kw = np.zeros(weather.utc_s.size)
    kw[steps] = system.ac_kw
    if sourced.records:
        kwh = kwh_by_hour(weather, kw, starts_s)
    else:
        month = np.array([day.month - 1 for day in zone.dates(starts_s)])
        kwh = mean_days_kwh_by_hour(weather, kw, starts_s, month)
    return HourlyYear(starts_s, kwh, zone, year, lateness_s(weather, starts_s[0]))


def _clock_of(site: Site, now_s: float) -> Zone:
    """Return the zone that was asked for, or else the place's standard time all year.

    Standard time is the custom of weather files and of PVWatts, and gives every day 24 hours.
    A typical year is a year to come, so its clock follows the latest rules, whatever its number.
    """
    zone = site.zone.by_latest_rules()
    return zone if site.zone_text else fixed_zone(zone.standard_offset_s(zone.local(now_s).date()))
