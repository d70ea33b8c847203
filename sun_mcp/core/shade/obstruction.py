"""What stands between a point and the sky: terrain, buildings, its own wall and an eave."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sun_mcp.core.crossings import find_crossings
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import MINUTE_S, RAD_PER_DEG, Floats, Ints, wrap_180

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


class Screen(NamedTuple):
    """An upright rectangle, square-on to the point. `offset_m` moves its middle to the right."""

    azimuth_deg: float
    distance_m: float
    height_m: float
    width_m: float
    offset_m: float = 0.0

    def sides_deg(self) -> Floats:
        """The azimuths of its left and right edges."""
        across_m = self.offset_m + self.width_m * np.array([-0.5, 0.5])
        sides: Floats = self.azimuth_deg + np.degrees(np.arctan2(across_m, self.distance_m))
        return sides

    def top_deg(self) -> float:
        """The elevation of its top, where that is nearest."""
        aside_m = max(abs(self.offset_m) - self.width_m / 2.0, 0.0)
        return float(np.degrees(np.arctan2(self.height_m, np.hypot(self.distance_m, aside_m))))


class _Blocks:
    """Obstacles as arrays, with the few that matter at each degree of azimuth listed ahead."""

    def __init__(self, obstacles: tuple[Screen, ...]) -> None:
        self._facing_deg, distance_m, height_m, width_m, offset_m = np.array(obstacles).T
        left, right = (
            np.degrees(np.arctan2(offset_m + side * width_m, distance_m)) for side in (-0.5, 0.5)
        )
        self._middle_deg, self._half_deg = self._facing_deg + (left + right) / 2, (right - left) / 2
        self._slope = height_m / distance_m
        beside_deg = self._beside_deg(np.arange(361.0) + 0.5, np.arange(len(obstacles))[:, None])
        most_near = max(int((beside_deg < _NEAR_DEG + 0.5).sum(axis=0).max()), 1)
        self._nearest = beside_deg.argsort(axis=0)[:most_near]

    def edges_deg(self, azimuth_deg: Floats) -> Iterator[tuple[Floats, Floats]]:
        """For each obstacle nearby: how far outside its sides an azimuth is, and its top there."""
        degree = azimuth_deg.astype(np.int64)
        for by_degree in self._nearest:
            which = by_degree[degree]
            ahead = np.cos((azimuth_deg - self._facing_deg[which]) * RAD_PER_DEG)
            top_deg = np.arctan(self._slope[which] * ahead) / RAD_PER_DEG
            yield self._beside_deg(azimuth_deg, which), top_deg

    def _beside_deg(self, azimuth_deg: Floats, which: Ints) -> Floats:
        beside: Floats = (
            np.abs(wrap_180(azimuth_deg - self._middle_deg[which])) - self._half_deg[which]
        )
        return beside


class Wall(NamedTuple):
    """The wall that the point is on, with a long eave above it if that has any depth."""

    facing_deg: float
    eave_depth_m: float = 0.0
    eave_height_m: float = 0.0

    def is_before(self, obstacle: Screen) -> bool:
        """Whether all of the obstacle is behind the wall."""
        return bool((np.abs(wrap_180(obstacle.sides_deg() - self.facing_deg)) > 89.999).all())

    def clearance_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        in_front = 90.0 - np.abs(wrap_180(azimuth_deg - self.facing_deg))
        if not self.eave_depth_m:
            return in_front
        ahead_m = self.eave_height_m * np.sin(np.radians(in_front))
        eave_deg = np.degrees(np.arctan2(ahead_m, self.eave_depth_m))
        return np.minimum(in_front, eave_deg - elevation_deg)


@dataclass(frozen=True)
class Obstruction:
    """Everything that can hide the Sun from a point. With nothing in it, the flat horizon."""

    profile: Profile | None = None
    obstacles: tuple[Screen, ...] = ()
    wall: Wall | None = None
    profile_source: str = "the horizon profile"

    @property
    def is_open(self) -> bool:
        return self.is_flat and self.wall is None

    @property
    def is_flat(self) -> bool:
        return self.profile is None and not self.obstacles

    @cached_property
    def _blocks(self) -> _Blocks:
        return _Blocks(self.obstacles)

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
        for beside, top in self._blocks.edges_deg(azimuth_deg) if self.obstacles else ():
            outline = np.maximum(outline, np.where(beside <= 0.0, top, 0.0))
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
        for beside, top in self._blocks.edges_deg(azimuth) if self.obstacles else ():
            nearest = np.minimum(nearest, np.maximum(beside, elevation - top))
        clearance[up] = nearest
        return np.maximum(clearance, -_NEAR_DEG)


def sunlit_periods(
    sun: PreciseSun, obstruction: Obstruction, start_s: float, end_s: float
) -> Periods:
    """When the Sun's centre is seen from the point."""
    if obstruction.is_open:
        return sun.crossings(0.0, start_s, end_s, apparent=True).positive()

    def clearance_deg(utc_s: Floats) -> Floats:
        return obstruction.clearance_deg(*sun.angles_deg(utc_s, apparent=True))

    return find_crossings(clearance_deg, start_s, end_s, MINUTE_S).positive()
