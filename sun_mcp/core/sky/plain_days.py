"""Sunrise and sunset away from the poles, where each day has one of each and needs no search."""

import math

import numpy as np

from sun_mcp.core.sky.ephemeris import Aim, HourlyTable
from sun_mcp.core.sky.model import SolarDays
from sun_mcp.core.sky.topocentric import Observer
from sun_mcp.core.units import DAY_S, HOUR_S, Floats, as_array, lone_or_many

# The Sun then passes at least 4° beyond the level of sunrise, both ways, on every day.
_PLAIN_UP_TO_DEG = 62.0
_SECONDS_PER_RAD = DAY_S / math.tau
# Each round shrinks the error at least 300 times, and the first guess is within three minutes.
_ROUNDS = 2


def is_plain(latitude_deg: float, sunrise_deg: float) -> bool:
    """Whether `solar_days` holds there."""
    return abs(latitude_deg) + abs(sunrise_deg) < _PLAIN_UP_TO_DEG


def solar_days(
    table: HourlyTable, observer: Observer, mean_noons_s: Floats, sunrise_deg: float
) -> SolarDays:
    """Each event is moved to its hour angle, which is then worked out again for the new time."""

    def moved_s(utc_s: Floats, aim: Aim, to_rad: Floats | float) -> Floats:
        ahead_rad = to_rad - aim.greenwich_hour_angle_rad - observer.longitude_rad
        return utc_s + ((ahead_rad + math.pi) % math.tau - math.pi) * _SECONDS_PER_RAD

    noon_s = lone_or_many(mean_noons_s)
    for _ in range(_ROUNDS):
        noon_s = moved_s(noon_s, aim := table.aim(noon_s), 0.0)
    half_day_s = observer.setting_hour_angle_rad(aim, sunrise_deg) * _SECONDS_PER_RAD

    def event_s(sign: float) -> Floats:
        utc_s: Floats = noon_s + sign * half_day_s
        for _ in range(_ROUNDS):
            aim = table.aim(utc_s)
            utc_s = moved_s(utc_s, aim, sign * observer.setting_hour_angle_rad(aim, sunrise_deg))
        return utc_s

    rise_s, set_s = event_s(-1.0), event_s(1.0)
    rise, noon, set_ = (observer.look(table.aim(utc_s)) for utc_s in (rise_s, noon_s, set_s))
    return SolarDays(
        daylight=["regular"] * mean_noons_s.size,
        sunrise_s=as_array(rise_s),
        noon_s=as_array(noon_s),
        sunset_s=as_array(set_s),
        length_h=as_array((set_s - rise_s) / HOUR_S),
        noon_elevation_deg=as_array(noon.elevation_deg()),
        sunrise_azimuth_deg=as_array(rise.azimuth_deg()),
        sunset_azimuth_deg=as_array(set_.azimuth_deg()),
        extra_events_s=np.empty(0),
    )
