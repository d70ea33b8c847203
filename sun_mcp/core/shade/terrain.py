"""The horizon that the ground itself makes."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.earth import Plan, seen_elevation_deg
from sun_mcp.core.shade.obstruction import Profile
from sun_mcp.core.units import Floats, unit_vector, wrap_180

EYE_M = 2.0
NEAREST_M, FARTHEST_M = 100.0, 50_000.0
AZIMUTHS_DEG = np.arange(0.0, 360.0, 0.25)
# The place itself, then steps of 10 m, then steps of 0.4%.
DISTANCES_M = np.r_[0.0, np.arange(NEAREST_M, 2_500.0, 10.0), np.geomspace(2_500, FARTHEST_M, 750)]
_KNOTS_M = np.linspace(0.0, FARTHEST_M, 51)


class Rays(NamedTuple):
    """Lines out from a place, by their points at each kilometre. Longitudes may pass 180°."""

    latitude: Floats
    longitude: Floats

    @classmethod
    def around(cls, latitude: float, longitude: float) -> "Rays":
        points_m = unit_vector(0.0, AZIMUTHS_DEG)[:, None, :2] * _KNOTS_M[:, None]
        latitudes, longitudes = Plan(latitude, longitude).to_degrees(points_m)
        return cls(latitudes, longitude + wrap_180(longitudes - longitude))


class Terrain(NamedTuple):
    """The horizon around a place, and the height of the ground there.

    `reach_m` is how far the data runs in each direction.
    """

    profile: Profile
    ground_m: float
    reach_m: Floats


def at_steps(at_knots: Floats, steps: slice) -> Floats:
    """Interpolate a map's coordinate from the rays' knots to some of `DISTANCES_M`.

    Any map is straight enough over a kilometre.
    """
    place = DISTANCES_M[steps] / _KNOTS_M[1]
    before = np.minimum(place.astype(np.int64), _KNOTS_M.size - 2)
    values: Floats = at_knots[:, before] + np.diff(at_knots)[:, before] * (place - before)
    return values


def steps_between(from_m: float, to_m: float) -> slice:
    """Return the slice of `DISTANCES_M` between two distances, without the far end."""
    return slice(*DISTANCES_M.searchsorted([from_m, to_m]).tolist())


def bilinear(heights_m: Floats, row: Floats, column: Floats) -> Floats:
    """Interpolate heights between pixels, whose centres are at whole numbers.

    The result is NaN beside a void, and outside the outer pixels.
    """
    rows, columns = heights_m.shape
    is_inside = np.abs(row - (rows - 1) / 2) <= rows / 2
    is_inside &= np.abs(column - (columns - 1) / 2) <= columns / 2
    y, x = row[is_inside].clip(0, rows - 1), column[is_inside].clip(0, columns - 1)
    up, left = y.astype(np.int64), x.astype(np.int64)
    down, right = np.minimum(up + 1, rows - 1), np.minimum(left + 1, columns - 1)
    upper, lower = (
        heights_m[at, left] + (heights_m[at, right] - heights_m[at, left]) * (x - left)
        for at in (up, down)
    )
    found = np.full(row.shape, np.nan)
    found[is_inside] = upper + (lower - upper) * (y - up)
    return found


def terrain_from(heights_m: Floats) -> Terrain:
    """Find the horizon from heights by azimuth and distance.

    Voids are skipped, and no part of it is below level.
    """
    ground_m = float(heights_m[0, 0])
    seen_deg = seen_elevation_deg(heights_m[:, 1:] - ground_m - EYE_M, DISTANCES_M[1:])
    highest_deg = np.fmax.reduce(seen_deg, axis=1, initial=0.0)
    reach_m = np.where(np.isnan(heights_m), 0.0, DISTANCES_M).max(axis=1)
    return Terrain(Profile(AZIMUTHS_DEG, highest_deg), ground_m, reach_m)
