"""Which of many solar days is the longest, and which has the earliest sunrise."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.model import SolarDays
from sun_mcp.core.units import DAY_S, Floats


class Extremes(NamedTuple):
    """Each is a day's index, or None where no day has that event."""

    longest_day: int
    shortest_day: int
    earliest_sunrise: int | None
    latest_sunrise: int | None
    earliest_sunset: int | None
    latest_sunset: int | None


def extremes_of(days: SolarDays, zone: Zone, mean_noons_s: Floats) -> Extremes:
    """Early and late go by the clock. Among polar days, the longest has the highest Sun."""
    by_length = np.lexsort((days.noon_elevation_deg.round(4), days.length_h))
    ends: list[int | None] = []
    for events_s in (days.sunrise_s, days.sunset_s):
        clock_s = by_the_clock_s(events_s, zone, mean_noons_s)
        happens = not np.isnan(clock_s).all()
        ends += [int(pick(clock_s)) if happens else None for pick in (np.nanargmin, np.nanargmax)]
    return Extremes(int(by_length[-1]), int(by_length[0]), *ends)


def by_the_clock_s(events_s: Floats, zone: Zone, mean_noons_s: Floats) -> Floats:
    """Each day's event in seconds from 00:00 on its date: past 24 hours after midnight."""
    dates_s = (mean_noons_s + zone.offsets_s(mean_noons_s)) // DAY_S * DAY_S
    offsets_s = zone.offsets_s(np.where(np.isnan(events_s), mean_noons_s, events_s))
    return np.rint(events_s) + offsets_s - dates_s
