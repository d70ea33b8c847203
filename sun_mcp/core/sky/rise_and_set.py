"""Sunrise and sunset for arrays of dates and places."""

import math

import numpy as np

from sun_mcp.core.sky.atmosphere import STANDARD_AIR, SUNRISE_DEG
from sun_mcp.core.sky.position import SunPosition
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, HOUR_S, RAD_PER_DEG, SECONDS_PER_DEGREE, Floats, wrap_180

_SUNRISE_SINE = math.sin(math.radians(SUNRISE_DEG))
_ROUNDS = 5
_SETTLED_S = 0.02
# How far the Sun's highest or lowest point can lie beyond its height at noon or midnight, times
# the cosine of the latitude, with a wide margin.
_GRAZING_DEG = 0.004


def days_at_places(mean_noon_s: Floats, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
    """Rows of sunrise, noon, sunset and hours of daylight."""

    def sun(utc_s: Floats) -> SunPosition:
        return SunPosition(utc_s, latitude_deg, longitude_deg, STANDARD_AIR)

    def height(utc_s: Floats) -> Floats:
        return np.sin(sun(utc_s).elevation_deg * RAD_PER_DEG) - _SUNRISE_SINE

    half_turns = np.array([[-1.0], [0.0], [1.0]])
    transits_s = mean_noon_s + half_turns * DAY_S / 2
    for _ in range(2):
        past_deg = wrap_180(sun(transits_s).hour_angle_deg - 180.0 * half_turns)
        transits_s = transits_s - past_deg * SECONDS_PER_DEGREE
    heights = height(transits_s)
    noon_s, half_day_s = transits_s[1], transits_s[::2] - transits_s[1]

    # The Sun's height is almost a straight line in the cosine of its hour angle.
    crosses = (heights[1] > 0.0) & (heights[::2] < 0.0)
    slope = np.where(crosses, (heights[1] - heights[::2]) / 2.0, np.inf)
    cosine = np.clip(1.0 - heights[1] / slope, -1.0, 1.0)
    events_s = noon_s + half_day_s * np.arccos(cosine) / np.pi
    for _ in range(_ROUNDS):
        cosine = np.clip(cosine - height(events_s) / slope, -1.0, 1.0)
        earlier_s, events_s = events_s, noon_s + half_day_s * np.arccos(cosine) / np.pi
        unsettled = (np.abs(events_s - earlier_s) > _SETTLED_S).any(axis=0)
        if not unsettled.any():
            break

    ends_s = np.where(crosses, events_s, transits_s[::2])
    length_h = np.where(crosses.any(axis=0), np.minimum((ends_s[1] - ends_s[0]) / HOUR_S, 24), 24)
    rise_s, set_s = np.where(crosses, events_s, np.nan)
    days = np.array([rise_s, noon_s, set_s, np.where(heights[1] > 0.0, length_h, 0.0)])

    margin = np.abs(heights).min(axis=0, initial=1.0) * np.cos(latitude_deg * RAD_PER_DEG)
    near_a_pole = (np.abs(latitude_deg) > 89.0) & (np.abs(heights).min(axis=0, initial=1.0) < 0.02)
    for row in np.flatnonzero(unsettled | near_a_pole | (margin < _GRAZING_DEG * RAD_PER_DEG)):
        days[:, row] = _by_search(mean_noon_s[row], latitude_deg[row], longitude_deg[row])
    return days


def _by_search(mean_noon_s: float, latitude_deg: float, longitude_deg: float) -> Floats:
    day = PreciseSun(latitude_deg, longitude_deg, mean_noon_s, mean_noon_s).day(mean_noon_s)
    return np.concatenate([day.sunrise_s, day.noon_s, day.sunset_s, day.length_h])
