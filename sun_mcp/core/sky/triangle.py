"""The textbook's spherical triangle: from latitude, declination and hour angle to the sky."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.sky.model import Daylight, Step
from sun_mcp.core.sky.topocentric import Direction
from sun_mcp.core.units import Floats

SOLSTICE_DECLINATION_DEG = 23.44


class Triangle(NamedTuple):
    """The Sun on the sky, and how it was found."""

    elevation_deg: Floats
    azimuth_deg: Floats
    steps: list[Step]


class HalfDay(NamedTuple):
    """The hour angle of sunset on the geometric horizon: 180 on a polar day, 0 in polar night."""

    hour_angle_deg: Floats
    length_h: Floats
    daylight: list[Daylight]
    steps: list[Step]


def solve_triangle(
    latitude_deg: float, declination_deg: Floats, hour_angle_deg: Floats
) -> Triangle:
    """Find the geometric elevation, and the azimuth clockwise from north."""
    phi = np.radians(latitude_deg)
    delta, hour = np.radians(declination_deg), np.radians(hour_angle_deg)
    up = np.sin(phi) * np.sin(delta) + np.cos(phi) * np.cos(delta) * np.cos(hour)
    east = -np.cos(delta) * np.sin(hour)
    north = np.sin(delta) * np.cos(phi) - np.cos(delta) * np.sin(phi) * np.cos(hour)
    direction = Direction(east, north, up)
    elevation_deg, azimuth_deg = direction.elevation_deg(), direction.azimuth_deg()
    steps = [
        Step("Sine of elevation", "sin φ sin δ + cos φ cos δ cos H", up, ""),
        Step("Elevation h", "asin(sine of elevation)", elevation_deg, "deg"),
        Step("Zenith angle", "90 − h", 90.0 - elevation_deg, "deg"),
        Step("East component", "−cos δ sin H", east, ""),
        Step("North component", "sin δ cos φ − cos δ sin φ cos H", north, ""),
        Step("Azimuth", "atan2(east, north), from 0 to 360", azimuth_deg, "deg"),
    ]
    return Triangle(elevation_deg, azimuth_deg, steps)


def solve_half_day(latitude_deg: float, declination_deg: Floats) -> HalfDay:
    """Find how long the Sun's centre stays above the geometric horizon."""
    cosine = -np.tan(np.radians(latitude_deg)) * np.tan(np.radians(declination_deg))
    hour_angle_deg = np.degrees(np.arccos(np.clip(cosine, -1.0, 1.0)))
    length_h = 2.0 * hour_angle_deg / 15.0
    daylight: list[Daylight] = [
        "polar_day" if value < -1.0 else "polar_night" if value > 1.0 else "regular"
        for value in cosine.tolist()
    ]
    steps = [
        Step("Cosine of H0", "−tan φ tan δ", cosine, ""),
        Step("Sunrise hour angle H0", "acos(that); 180 below −1, 0 above 1", hour_angle_deg, "deg"),
        Step("Day length", "2 H0 / 15", length_h, "h"),
    ]
    return HalfDay(hour_angle_deg, length_h, daylight, steps)


def latitude_from_noon_deg(elevation_deg: float, declination_deg: float, is_south: bool) -> float:
    """Find the latitude from the noon Sun's elevation and side. It may lie beyond a pole."""
    return declination_deg + (90.0 - elevation_deg) * (1.0 if is_south else -1.0)
