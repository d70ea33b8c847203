"""`sun_position` and `sun_times`: the Sun for arrays of times and places, as scripts hold them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sun_mcp.core.sky.atmosphere import STANDARD_AIR, Air
from sun_mcp.core.sky.position import SunPosition
from sun_mcp.core.sky.precise import days_at_places
from sun_mcp.core.units import DAY_S, SECONDS_PER_DEGREE, Floats, wrap_180
from sun_mcp.inputs.array_values import (
    Days,
    Times,
    dates_and_instants_s,
    instants_s,
    latitudes_deg,
    longitudes_deg,
)
from sun_mcp.refusal import Refusal

Datetimes = NDArray[np.datetime64]


def sun_position(
    times: Times,
    latitude: ArrayLike,
    longitude: ArrayLike,
    *,
    pressure_hpa: float = STANDARD_AIR.pressure_hpa,
    temperature_c: float = STANDARD_AIR.temperature_c,
) -> SunPosition:
    """Compute the Sun's position. Times and places broadcast as in numpy.

    `times` are `datetime64` (read as UTC), aware datetimes or text with an offset or zone, from
    1600 to 2600, in any order. `latitude` is degrees north and `longitude` degrees east, up to 360.
    What is NaT, NaN, infinite or masked gives NaN. The pressure and temperature affect only
    `apparent_elevation_deg`. Bad values raise `Refusal`, which is a `ValueError`.
    """
    if not (0.0 <= pressure_hpa <= 1200.0 and -100.0 <= temperature_c <= 100.0):
        raise Refusal("pressure_hpa must be 0 to 1200, and temperature_c -100 to 100.")
    place = latitudes_deg(latitude), longitudes_deg(longitude)
    return SunPosition(instants_s(times, place), *place, Air(pressure_hpa, temperature_c))


@dataclass(frozen=True)
class SunTimes:
    """What `sun_times` returns. Times are UTC, and NaT is an event that does not happen."""

    sunrise: Datetimes
    solar_noon: Datetimes
    sunset: Datetimes
    day_length_h: Floats
    """24 in polar day, and 0 in polar night."""


def sun_times(dates: Days, latitude: ArrayLike, longitude: ArrayLike) -> SunTimes:
    """Compute sunrise, solar noon and sunset. Dates and places broadcast as in numpy.

    A date stands for the solar day around its local mean noon, and an instant for the solar day
    that holds it. Instants that are all at midnight, in UTC or in their own zone, count as dates.
    Sunrise and sunset put the Sun's centre at −50′, on a flat horizon. What is NaN, NaT or masked
    gives NaT and NaN.
    """
    midnight_s, utc_s, latitude_deg, longitude_deg = np.broadcast_arrays(
        *dates_and_instants_s(dates),
        latitudes_deg(latitude),
        wrap_180(longitudes_deg(longitude)),
    )
    mean_noon_s = midnight_s + DAY_S / 2 - longitude_deg * SECONDS_PER_DEGREE
    if not np.isnan(utc_s).all():
        sun = SunPosition(utc_s, latitude_deg, longitude_deg, STANDARD_AIR)
        noon_s = utc_s - sun.hour_angle_deg * SECONDS_PER_DEGREE
        mean_noon_s = mean_noon_s + DAY_S * np.nan_to_num(np.rint((noon_s - mean_noon_s) / DAY_S))
    known = ~np.isnan(mean_noon_s + latitude_deg)
    found = np.full((4, *known.shape), np.nan)
    found[:, known] = days_at_places(mean_noon_s[known], latitude_deg[known], longitude_deg[known])
    sunrise, noon, sunset = map(_as_instants, found[:3])
    return SunTimes(sunrise, noon, sunset, found[3][()])


def _as_instants(utc_s: Floats) -> Datetimes:
    missing = np.isnan(utc_s)
    instants = np.rint(np.where(missing, 0.0, utc_s) * 1000.0).astype("datetime64[ms]")
    marked: Datetimes = np.where(missing, np.datetime64("NaT", "ms"), instants)
    return marked[()]
