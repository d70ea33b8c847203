"""Shadows on level ground."""

import math
from typing import NamedTuple

import numpy as np

from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.triangle import SOLSTICE_DECLINATION_DEG, solve_triangle
from sun_mcp.core.units import Angles, Floats

_SAMPLES = 97


class Shadow(NamedTuple):
    """The length and direction of a shadow on level ground. Both are NaN with the Sun down."""

    length_m: Floats
    direction_deg: Floats


class RowLayout(NamedTuple):
    """The spacing of rows of panels: from front edge to front edge, and the ground between."""

    pitch_m: float
    gap_m: float
    lowest_sun_deg: float


def shadow_on_ground(
    apparent_elevation_deg: Floats, azimuth_deg: Floats, height_m: float
) -> Shadow:
    """Return the shadow of an upright object, cast by the Sun's centre."""
    up = apparent_elevation_deg > 0.0
    length_m = height_m / np.tan(np.radians(np.where(up, apparent_elevation_deg, np.nan)))
    return Shadow(length_m, np.where(up, (azimuth_deg + 180.0) % 360.0, np.nan))


def reach_m(shadow: Shadow, facing_deg: float) -> Floats:
    """Return how far a long wall's shadow lies out from one face, square to it. It is 0 if lit."""
    out_m: Floats = shadow.length_m * np.cos(np.radians(shadow.direction_deg - facing_deg))
    return np.maximum(out_m, 0.0)


def height_on_wall_m(height_m: float, reach_m: Floats, distance_m: float) -> Floats:
    """Return how far a shadow of this reach climbs a parallel wall at some distance."""
    return height_m * (1.0 - distance_m / np.maximum(reach_m, distance_m))


def elevation_for_shadow_deg(ratio: float) -> float:
    """Return the apparent elevation at which a shadow is `ratio` times its object's height."""
    return math.degrees(math.atan2(1.0, ratio))


def winter_nine_to_three(latitude_deg: float) -> Angles:
    """Return the Sun's angles from 09:00 to 15:00 solar time on the winter solstice."""
    hour_angle_deg = np.linspace(-45.0, 45.0, 181)
    winter_deg = -SOLSTICE_DECLINATION_DEG if latitude_deg >= 0 else SOLSTICE_DECLINATION_DEG
    sun = solve_triangle(latitude_deg, np.full(hour_angle_deg.shape, winter_deg), hour_angle_deg)
    return sun.elevation_deg, sun.azimuth_deg


def row_spacing(
    suns_deg: Angles, tilt_deg: float, facing_deg: float, length_m: float
) -> RowLayout | None:
    """Space long rows of panels so that none shades the next under any of these Suns.

    The result is None if one of the Suns is down, since no spacing would then be enough.
    """
    elevation_deg, azimuth_deg = suns_deg
    if elevation_deg.min() <= 0.0:
        return None
    tilt = math.radians(tilt_deg)
    shadow = shadow_on_ground(elevation_deg, azimuth_deg, length_m * math.sin(tilt))
    gap_m = float(reach_m(shadow, facing_deg + 180.0).max())
    return RowLayout(length_m * math.cos(tilt) + gap_m, gap_m, float(elevation_deg.min()))


def longest_shadow_s(
    sun: PreciseSun, spans_s: tuple[Floats, Floats], facing_deg: float | None
) -> float:
    """Find when a shadow is longest in some spans of time, all of which have the Sun up.

    With a facing, it is when it reaches farthest that way. Each span is sampled evenly, ends
    included, and then the best sample's neighbourhood is sampled again.
    """
    start_s, end_s = spans_s
    for _ in range(2):
        utc_s = np.linspace(start_s, end_s, _SAMPLES, axis=1)
        shadow = shadow_on_ground(*sun.angles_deg(utc_s.ravel(), apparent=True), 1.0)
        size_m = shadow.length_m if facing_deg is None else reach_m(shadow, facing_deg)
        if not size_m.any():  # It never falls that way, so the longest has to stand for them all.
            size_m = shadow.length_m
        span, at = divmod(int(np.nanargmax(size_m)), _SAMPLES)
        start_s, end_s = utc_s[span, [max(at - 1, 0)]], utc_s[span, [min(at + 1, _SAMPLES - 1)]]
    return float(utc_s[span, at])
