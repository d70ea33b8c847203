"""The horizon that the ground itself makes, found from heights along rays around a place."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.earth import Plan, seen_elevation_deg
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.units import Floats, unit_vector, wrap_180

EYE_M = 2.0
NEAREST_M, FARTHEST_M = 100.0, 50_000.0
AZIMUTHS_DEG = np.arange(0.0, 360.0, 0.25)
# The place itself, then steps of 10 m, then steps of 0.4%.
DISTANCES_M = np.r_[0.0, np.arange(NEAREST_M, 2_500.0, 10.0), np.geomspace(2_500, FARTHEST_M, 750)]
# Polders are no lower, so ground below this is a sea's bed, unless it is in one of the basins.
_LOWEST_POLDER_M = -7.0
# The Earth's dry basins: south, north, west, east, and the lowest ground or water in each.
_BASINS = (
    (30.3, 33.1, 35.1, 35.75, -440.0),  # The Jordan's rift
    (43.0, 43.7, 51.5, 52.1, -132.0),  # Karagiye
    (36.3, 50.0, 44.5, 54.5, -28.0),  # The Caspian
    (35.8, 36.8, -117.3, -116.6, -86.0),  # Death Valley
    (32.0, 33.9, -116.4, -115.2, -72.0),  # The Salton Trough
    (28.6, 30.6, 24.4, 31.1, -133.0),  # Qattara, Siwa and Faiyum
    (42.3, 43.1, 88.3, 90.0, -154.0),  # Turpan
    (13.0, 14.6, 40.0, 40.7, -125.0),  # Danakil
    (11.58, 11.8, 42.3, 42.48, -155.0),  # Assal
    (18.3, 18.6, -71.9, -71.3, -46.0),  # Enriquillo
    (33.7, 34.6, 5.8, 8.1, -40.0),  # The chotts
    (-49.8, -49.3, -68.7, -68.0, -105.0),  # San Julián
    (-29.6, -27.5, 136.5, 138.2, -16.0),  # Lake Eyre
)
# A summit in a void is taken to rise from its edges at 30°, as steep as a mountain's side.
_STEEPEST_SLOPE, _WORTH_TELLING_DEG, _SHORE_M = 0.58, 1.0, 5.0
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
    is_on_water: bool
    """Whether the data gave a sea's bed here, so that `ground_m` is the water above it."""
    void: tuple[float, float] | None
    """The azimuth and the distance of the gap in the data that could hide most."""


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


def terrain_from(heights_m: Floats, latitude: float, longitude: float) -> Terrain:
    """Find the horizon from heights by azimuth and distance.

    Voids are skipped, and no part of it is below level.
    """
    # Some elevation data has the bed of the sea, where the eye would be under water.
    floors_m = (low for s, n, w, e, low in _BASINS if s <= latitude <= n and w <= longitude <= e)
    floor_m = next(floors_m, 0.0)
    is_on_water = bool(heights_m[0, 0] < floor_m + _LOWEST_POLDER_M)
    ground_m = floor_m if is_on_water else float(heights_m[0, 0])
    seen_deg = seen_elevation_deg(heights_m[:, 1:] - ground_m - EYE_M, DISTANCES_M[1:])
    highest_deg = np.fmax.reduce(seen_deg, axis=1, initial=0.0)
    reach_m = np.where(np.isnan(heights_m), 0.0, DISTANCES_M).max(axis=1)
    void = _worst_void(heights_m, ground_m + EYE_M, highest_deg)
    return Terrain(Profile(AZIMUTHS_DEG, highest_deg), ground_m, reach_m, is_on_water, void)


def _worst_void(heights_m: Floats, eye_m: float, skyline_deg: Floats) -> tuple[float, float] | None:
    """Find the void, with data on both sides, in which a summit could rise most above the skyline.

    One with a shore on both sides is the sea.
    """
    is_void = np.isnan(heights_m)
    ray, near = np.nonzero(~is_void[:, :-1] & is_void[:, 1:])
    known = np.flatnonzero(~is_void)
    following = known.take(known.searchsorted(ray * DISTANCES_M.size + near) + 1, mode="wrap")
    next_ray, far = np.divmod(following, DISTANCES_M.size)
    rims_m = heights_m[ray, near], heights_m[next_ray, far]
    is_inland = (next_ray == ray) & (far > near) & (np.maximum(*rims_m) > _SHORE_M)
    middle_m, half_m = (
        (DISTANCES_M[far] + DISTANCES_M[near]) / 2.0,
        (DISTANCES_M[far] - DISTANCES_M[near]) / 2.0,
    )
    summit_m = np.add(*rims_m) / 2.0 + _STEEPEST_SLOPE * half_m
    hidden_deg = is_inland * (seen_elevation_deg(summit_m - eye_m, middle_m) - skyline_deg[ray])
    if hidden_deg.max(initial=0.0) < _WORTH_TELLING_DEG:
        return None
    return float(AZIMUTHS_DEG[ray[hidden_deg.argmax()]]), float(middle_m[hidden_deg.argmax()])
