"""Consecutive solar days: the quick way to their sunrises, and their extremes."""

import math
from typing import NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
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
