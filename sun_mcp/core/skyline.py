"""What stands between a point and the sky: terrain, buildings, its own wall and an eave."""

import hashlib
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sun_mcp.core.crossings import find_crossings
from sun_mcp.core.periods import Periods
from sun_mcp.core.precise import PreciseSun
from sun_mcp.core.units import MINUTE_S, Floats, wrap_180

# Clearance beyond this is not told apart, so an obstacle costs nothing while the Sun is far off.
_NEAR_DEG = 2.0


class Profile(NamedTuple):
    """Terrain: elevations at rising azimuths in [0, 360], joined by straight lines all round."""

    azimuth_deg: Floats
    elevation_deg: Floats

    def at(self, azimuth_deg: Floats) -> Floats:
        around = np.r_[self.azimuth_deg[-1] - 360.0, self.azimuth_deg, self.azimuth_deg[0] + 360.0]
        heights = np.r_[self.elevation_deg[-1], self.elevation_deg, self.elevation_deg[0]]
        return np.interp(azimuth_deg, around, heights)


class Obstacle(NamedTuple):
    """An upright rectangle, square-on to the point. `offset_m` moves its middle to the right."""

    azimuth_deg: float
    distance_m: float
    height_m: float
    width_m: float
    offset_m: float = 0.0

    def beside_deg(self, azimuth_deg: Floats) -> Floats:
        """How far outside its nearer side an azimuth lies: negative between the sides."""
        left, right = (
            math.degrees(math.atan2(self.offset_m + side * self.width_m / 2.0, self.distance_m))
            for side in (-1.0, 1.0)
        )
        middle = self.azimuth_deg + (left + right) / 2.0
        return np.abs(wrap_180(azimuth_deg - middle)) - (right - left) / 2.0

    def top_deg(self, azimuth_deg: Floats) -> Floats:
        """The elevation of the level edge along its top."""
        ahead = np.cos(np.radians(azimuth_deg - self.azimuth_deg))
        return np.degrees(np.arctan2(self.height_m * ahead, self.distance_m))


class Wall(NamedTuple):
    """The wall that the point is on, with a long eave above it if that has any depth."""

    facing_deg: float
    eave_depth_m: float = 0.0
    eave_height_m: float = 0.0

    def clearance_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        in_front = 90.0 - np.abs(wrap_180(azimuth_deg - self.facing_deg))
        if not self.eave_depth_m:
            return in_front
        ahead_m = self.eave_height_m * np.sin(np.radians(in_front))
        eave_deg = np.degrees(np.arctan2(ahead_m, self.eave_depth_m))
        return np.minimum(in_front, eave_deg - elevation_deg)


@dataclass(frozen=True)
class Skyline:
    """Everything that can hide the Sun from a point. With nothing in it, the flat horizon."""

    profile: Profile | None = None
    obstacles: tuple[Obstacle, ...] = ()
    wall: Wall | None = None

    @property
    def is_open(self) -> bool:
        return self.profile is None and not self.obstacles and self.wall is None

    def fingerprint(self) -> str:
        """The same for the same surroundings, in any process."""
        profile = [values.round(3).tolist() for values in self.profile or ()]
        shapes = [
            [float(size) for size in part] for part in (*sorted(self.obstacles), self.wall or ())
        ]
        return hashlib.sha256(repr((profile, shapes)).encode()).hexdigest()

    def outline_deg(self, azimuth_deg: Floats) -> Floats:
        """The elevation of the terrain and obstacles, for drawing."""
        outline = np.zeros(azimuth_deg.shape)
        if self.profile:
            outline = np.maximum(outline, self.profile.at(azimuth_deg))
        for obstacle in self.obstacles:
            between = obstacle.beside_deg(azimuth_deg) <= 0.0
            outline = np.maximum(outline, np.where(between, obstacle.top_deg(azimuth_deg), 0.0))
        return outline

    def clearance_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Positive where an apparent direction is open sky, and continuous through every edge.

        It dips towards zero beside even the thinnest mast, which is how the finder sees a shade
        shorter than its step.
        """
        clearance = elevation_deg.copy()
        up = np.flatnonzero(elevation_deg > -_NEAR_DEG)
        elevation, azimuth = elevation_deg[up], azimuth_deg[up]
        nearest = np.minimum(elevation, _NEAR_DEG)
        if self.profile:
            nearest = np.minimum(nearest, elevation - self.profile.at(azimuth))
        if self.wall:
            nearest = np.minimum(nearest, self.wall.clearance_deg(elevation, azimuth))
        for obstacle in self.obstacles:
            beside = obstacle.beside_deg(azimuth)
            near = np.flatnonzero(beside < _NEAR_DEG)
            above = elevation[near] - obstacle.top_deg(azimuth[near])
            nearest[near] = np.minimum(nearest[near], np.maximum(beside[near], above))
        clearance[up] = nearest
        return np.maximum(clearance, -_NEAR_DEG)


def sunlit_periods(sun: PreciseSun, skyline: Skyline, start_s: float, end_s: float) -> Periods:
    """When the Sun's centre is seen from the point."""
    if skyline.is_open:
        return sun.crossings(0.0, start_s, end_s, apparent=True).positive()

    def clearance_deg(utc_s: Floats) -> Floats:
        return skyline.clearance_deg(*sun.angles_deg(utc_s, apparent=True))

    return find_crossings(clearance_deg, start_s, end_s, MINUTE_S).positive()
