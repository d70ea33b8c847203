"""Array types, units of time and length, and arithmetic on angles."""

import math
from datetime import date

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Angles = tuple[Floats, Floats]
"""Some directions, as apparent elevations and true azimuths in degrees."""

MINUTE_S = 60.0
HOUR_S = 3_600.0
DAY_S = 86_400.0
FOOT_M = 0.3048
AU_KM = 149_597_870.7  # IAU 2012.
SECONDS_PER_DEGREE = DAY_S / 360.0
# Multiplying by these is several times faster than np.radians and np.degrees.
RAD_PER_DEG = np.pi / 180.0
DEG_PER_RAD = 180.0 / np.pi
EPOCH_DATE = date(1970, 1, 1)
J2000_JD = 2_451_545.0
J2000_S = 946_728_000.0

COMPASS_POINTS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
    "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip


def lone_or_many(values: Floats) -> Floats:
    """Unwrap an array of one value, since numpy is several times as fast on a lone number."""
    return values[0] if values.shape == (1,) else values


def as_array(values: Floats) -> Floats:
    """Wrap a lone number as an array of one, which undoes `lone_or_many`."""
    return np.array(values, ndmin=1, copy=None)


def wrap_180(angle_deg: Floats) -> Floats:
    """Return the same angle between -180 and 180."""
    return angle_deg - 360.0 * np.rint(angle_deg / 360.0)


def compass_point(azimuth_deg: float) -> str:
    """Name the nearest of the 16 points of the compass."""
    return COMPASS_POINTS[int(azimuth_deg / 22.5 + 0.5) % 16]


def unit_vector(elevation_deg: Floats | float, azimuth_deg: Floats | float) -> Floats:
    """Turn angles into a unit vector, with east, north and up along the last axis."""
    elevation, azimuth = np.radians(elevation_deg), np.radians(azimuth_deg)
    level, vector = np.cos(elevation), np.empty((*np.broadcast(elevation, azimuth).shape, 3))
    vector[..., 0], vector[..., 1] = level * np.sin(azimuth), level * np.cos(azimuth)
    vector[..., 2] = np.sin(elevation)
    return vector


def azimuth_towards_deg(east: float, north: float) -> float:
    """Return the azimuth of a level step, which is the angle clockwise from north."""
    return math.degrees(math.atan2(east, north)) % 360.0


def separation_deg(first: Floats, second: Floats) -> Floats:
    """Return the angle between unit vectors.

    It uses the chord, as the arccosine loses small angles.
    """
    chord = np.linalg.norm(first - second, axis=-1)
    angle: Floats = np.degrees(2.0 * np.arcsin(np.minimum(chord / 2.0, 1.0)))
    return angle
