"""What hides the sky from a point: terrain, obstacles, shapes, and its own wall and eave."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sun_mcp.core.crossings import find_crossings
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.leaves import THROUGH_BARE_TWIGS
from sun_mcp.core.shade.outlook import Outlook
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import MINUTE_S, RAD_PER_DEG, Bools, Floats, Ints, unit_vector, wrap_180

# Clearance beyond this is not told apart, so an obstacle costs nothing while the Sun is far off.
_NEAR_DEG = 2.0

SKY_AZIMUTHS_DEG = np.arange(0.5, 360.0)
"""The middle of each degree, at which the sky is sampled."""
# Each degree of azimuth is cut into this many patches below the outline, and above it.
_PATCHES_BELOW, _PATCHES_ABOVE = 8, 180
# Hidden patches above the outline are summed in blocks of so many each way, to be quick to weigh.
_BLOCK = 4
OVERCAST_ON_GROUND = 7.0 * math.pi / 3.0
"""The light on level ground under a CIE overcast sky, whose luminance is 1 + 2 sin(elevation)."""


class Screen(NamedTuple):
    """An upright rectangle, square-on to the point. `offset_m` moves its middle to the right."""

    azimuth_deg: float
    distance_m: float
    height_m: float
    width_m: float
    offset_m: float = 0.0

    def sides_deg(self) -> Floats:
        """Return the azimuths of its left and right edges."""
        across_m = self.offset_m + self.width_m * np.array([-0.5, 0.5])
        sides: Floats = self.azimuth_deg + np.degrees(np.arctan2(across_m, self.distance_m))
        return sides

    def seen_from(self, way_m: Floats) -> "Screen":
        """Return the screen as it is seen from a point so many metres east, north and up.

        It keeps at least half its distance, so that the point never passes through it.
        """
        ahead_m, right_m = unit_vector(0.0, self.azimuth_deg + np.array([0.0, 90.0])) @ way_m
        return self._replace(
            distance_m=max(self.distance_m - ahead_m, self.distance_m / 2.0),
            height_m=max(self.height_m - way_m[2], 0.0),
            offset_m=self.offset_m - right_m,
        )

    def top_deg(self) -> float:
        """Return the elevation of its top, where that is nearest."""
        aside_m = max(abs(self.offset_m) - self.width_m / 2.0, 0.0)
        return float(np.degrees(np.arctan2(self.height_m, np.hypot(self.distance_m, aside_m))))


class _IndexedScreens:
    """Some screens as arrays, with an index of the few that are near each degree of azimuth."""

    def __init__(self, obstacles: tuple[Screen, ...]) -> None:
        self._facing_deg, distance_m, height_m, *_ = np.array(obstacles).T
        left, right = np.array([obstacle.sides_deg() for obstacle in obstacles]).T
        self._middle_deg, self._half_deg = (left + right) / 2, (right - left) / 2
        self._slope = height_m / distance_m
        beside_deg = self._beside_deg(np.arange(361.0) + 0.5, np.arange(len(obstacles))[:, None])
        most_near = max(int((beside_deg < _NEAR_DEG + 0.5).sum(axis=0).max()), 1)
        self._nearest = beside_deg.argsort(axis=0)[:most_near]

    def edges_deg(self, azimuth_deg: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Yield, for each obstacle nearby, how far outside its sides an azimuth is, and its top."""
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
    widest_deg: float = 90.0
    """How far to either side the point can see. A window's reveal makes it less than 90."""
    tilt_deg: float = 90.0
    """The surface's tilt from level. A roof window or a slope has less than 90."""

    @property
    def is_upright(self) -> bool:
        return self.tilt_deg == 90.0

    @property
    def normal(self) -> Floats:
        """The unit vector that points straight out of the wall."""
        return unit_vector(90.0 - self.tilt_deg, self.facing_deg)

    @property
    def steepest_deg(self) -> float:
        """The elevation of the eave's edge, straight ahead."""
        return 90.0 - math.degrees(math.atan2(self.eave_depth_m, self.eave_height_m))

    def hides(self, obstacle: Screen) -> bool:
        """Say whether all of the obstacle is behind the wall."""
        return self.is_upright and bool((self.aside_deg(obstacle.sides_deg()) > 89.999).all())

    def aside_deg(self, azimuth_deg: Floats) -> Floats:
        """Return how far each azimuth is from straight ahead, to either side."""
        return np.abs(wrap_180(azimuth_deg - self.facing_deg))

    def clearance_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Return how far each direction is in front of the wall and below the eave."""
        aside_deg = self.aside_deg(azimuth_deg)
        in_front_deg = self.widest_deg - aside_deg
        if not self.is_upright:
            cosine = unit_vector(elevation_deg, azimuth_deg) @ self.normal
            in_front_deg = np.degrees(np.arcsin(cosine.clip(-1.0, 1.0)))
        if not self.eave_depth_m:
            return in_front_deg
        ahead_m = self.eave_height_m * np.cos(np.radians(aside_deg))
        eave_deg = np.degrees(np.arctan2(ahead_m, self.eave_depth_m))
        return np.minimum(in_front_deg, eave_deg - elevation_deg)


@dataclass(frozen=True)
class Obstruction:
    """Everything that hides the sky from one point. With nothing in it, it is the flat horizon.

    It says whether a direction is clear, when the point is lit, and what share of the sky a surface
    sees. Elevations are apparent. Deciduous trees are in leaf, except where a time is given or they
    are told to pass a share of the light, `through_twigs`.
    """

    profile: Profile | None = None
    obstacles: tuple[Screen, ...] = ()
    wall: Wall | None = None
    outlook: Outlook | None = None
    profile_source: str = "the horizon profile"

    @property
    def is_open(self) -> bool:
        """Whether nothing at all stands above the horizon."""
        return self.is_flat and self.wall is None

    @property
    def is_flat(self) -> bool:
        """Whether nothing but the point's own wall stands above the horizon."""
        return self.profile is None and not self.obstacles and self.outlook is None

    @cached_property
    def before(self) -> "Obstruction | None":
        """The same surroundings without the proposed shapes. It is None if there are none."""
        if not (self.outlook and self.outlook.has_proposal):
            return None
        built = self.outlook.only(is_proposed=False)
        return replace(self, outlook=built if built.shapes else None)

    def is_bare(self, utc_s: Floats) -> Bools:
        """Say for each instant whether there are trees that are then bare."""
        return self.outlook.is_bare(utc_s) if self.outlook else np.zeros(utc_s.size, dtype=bool)

    def through_twigs(self, utc_s: Floats) -> Floats:
        """Return the share of the light that deciduous trees pass to a panel at each instant."""
        return np.where(self.is_bare(utc_s), THROUGH_BARE_TWIGS, 0.0)

    def is_clear(self, elevation_deg: Floats, azimuth_deg: Floats) -> Bools:
        """Say for each direction whether it is open sky."""
        return self.open_share(elevation_deg, azimuth_deg) > 0.0

    def open_share(
        self, elevation_deg: Floats, azimuth_deg: Floats, through_twigs: Floats | float = 0.0
    ) -> Floats:
        """Return the share of the light from each direction that arrives."""
        is_open = self.clearance_deg(elevation_deg, azimuth_deg) > 0.0
        share = is_open.astype(float)
        if self.outlook:
            through = np.broadcast_to(through_twigs, share.shape)[is_open]
            angles_deg = elevation_deg[is_open], azimuth_deg[is_open]
            share[is_open] = self.outlook.open_share(*angles_deg, through)
        return share

    def sunlit_periods(self, sun: PreciseSun, start_s: float, end_s: float) -> Periods:
        """Find when the Sun's centre is seen from the point. A bare tree does not hide it."""

        def clearance_deg(utc_s: Floats) -> Floats:
            return self.clearance_deg(*sun.angles_deg(utc_s, apparent=True))

        if self.profile or self.obstacles or self.wall:
            lit = find_crossings(clearance_deg, start_s, end_s, MINUTE_S).positive()
        else:
            lit = sun.crossings(0.0, start_s, end_s, apparent=True).positive()
        return self.outlook.sunlit_within(sun, lit) if self.outlook else lit

    def sky_share(self, normals: Floats, through_twigs: float = 0.0) -> Floats:
        """Return the light of an even sky on each surface, as a share of that on open ground.

        `normals` are unit vectors, one a row. This is the sky view factor: that of an open sky,
        less each hidden patch's solid angle times the cosine of its angle to the normal.
        """
        if through_twigs not in self._hidden:
            self._hidden[through_twigs] = self._hidden_patches(through_twigs)
        hidden = np.maximum(normals @ self._hidden[through_twigs].T, 0.0).sum(axis=1) / np.pi
        share: Floats = np.maximum((1.0 + normals[:, 2]) / 2.0 - hidden, 0.0)
        return share

    def ground_share(self, normals: Floats, through_twigs: float = 0.0) -> Floats:
        """Return the light on the ground that each surface sees, as a share of that in the open.

        The ground is taken to be under the point's own skyline, which leaves it the mean, all
        round, of cos²(elevation). Shapes take no greater share of the ground's light than of the
        surface's sky, since its own roof or wall does not darken the ground in front of it.
        """
        skyline = np.mean(np.cos(self.outline_deg(SKY_AZIMUTHS_DEG) * RAD_PER_DEG) ** 2)
        if not self.outlook:
            return np.full(len(normals), skyline)
        with_level = np.vstack([normals, (0.0, 0.0, 1.0)])
        without_shapes = np.maximum(self._without_shapes.sky_share(with_level), 1e-9)
        left = self.sky_share(with_level, through_twigs) / without_shapes
        share: Floats = skyline * np.maximum(left[:-1], left[-1])
        return share

    def overcast_share(self, normal: Floats) -> float:
        """Return the light of an overcast sky on a surface, as a share of that on open ground.

        For an upright wall this is the vertical sky component. The sky is the CIE's standard one,
        three times as bright overhead as at the horizon, and reflected light is left out.
        """
        outline_deg = self.outline_deg(SKY_AZIMUTHS_DEG)
        elevation_deg, azimuth_deg, solid_angle = _patches(outline_deg, 90.0, _PATCHES_ABOVE)
        towards = unit_vector(elevation_deg, azimuth_deg)
        light = (1.0 + 2.0 * towards[:, 2]) * np.maximum(towards @ normal, 0.0) * solid_angle
        return float(light @ self.open_share(elevation_deg, azimuth_deg) / OVERCAST_ON_GROUND)

    def open_below(self, top_deg: float, through_twigs: float = 0.0) -> Floats:
        """Return the open share of the sky below an elevation, at each of `SKY_AZIMUTHS_DEG`."""
        outline_deg = np.minimum(self.outline_deg(SKY_AZIMUTHS_DEG), top_deg)
        elevation_deg, azimuth_deg, _ = _patches(outline_deg, top_deg, _PATCHES_BELOW)
        passed = self.open_share(elevation_deg, azimuth_deg, through_twigs).reshape(
            _PATCHES_BELOW, -1
        )
        share: Floats = (1.0 - outline_deg / top_deg) * passed.mean(axis=0)
        return share

    def outline_deg(self, azimuth_deg: Floats) -> Floats:
        """Return the elevation up to which the terrain and the obstacles hide everything."""
        outline = np.zeros(azimuth_deg.shape)
        if self.profile:
            outline = np.maximum(outline, self.profile.at(azimuth_deg))
        for beside, top in self._screens.edges_deg(azimuth_deg) if self.obstacles else ():
            outline = np.maximum(outline, np.where(beside <= 0.0, top, 0.0))
        return outline

    def clearance_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Return how far each direction is from the nearest edge: positive in open sky.

        It dips towards zero beside even the thinnest obstacle, which is how the finder sees a shade
        shorter than its step. Shapes are no part of it.
        """
        clearance = elevation_deg.copy()
        up = np.flatnonzero(elevation_deg > -_NEAR_DEG)
        elevation, azimuth = elevation_deg[up], azimuth_deg[up]
        nearest = np.minimum(elevation, _NEAR_DEG)
        if self.profile:
            nearest = np.minimum(nearest, elevation - self.profile.at(azimuth))
        if self.wall:
            nearest = np.minimum(nearest, self.wall.clearance_deg(elevation, azimuth))
        for beside, top in self._screens.edges_deg(azimuth) if self.obstacles else ():
            nearest = np.minimum(nearest, np.maximum(beside, elevation - top))
        clearance[up] = nearest
        return np.maximum(clearance, -_NEAR_DEG)

    def sun_clearance_deg(
        self, elevation_deg: Floats, azimuth_deg: Floats, utc_s: Floats
    ) -> Floats:
        """Return `clearance_deg` for the Sun at some instants, made negative behind a shape.

        Shapes say only yes or no, so there it has the right sign, but is no distance to their edge.
        """
        clearance = self.clearance_deg(elevation_deg, azimuth_deg)
        if self.outlook:
            passed = self.open_share(elevation_deg, azimuth_deg, self.is_bare(utc_s).astype(float))
            clearance[(passed == 0.0) & (clearance > 0.0)] *= -1.0
        return clearance

    @cached_property
    def _screens(self) -> _IndexedScreens:
        return _IndexedScreens(self.obstacles)

    @cached_property
    def _without_shapes(self) -> "Obstruction":
        return replace(self, outlook=None)

    @cached_property
    def _hidden(self) -> dict[float, Floats]:
        """The hidden patches of sky that have been worked out, by `through_twigs`."""
        return {}

    def _hidden_patches(self, through_twigs: float) -> Floats:
        """Return a vector towards each hidden patch of sky, whose length is its solid angle."""
        outline_deg = self.outline_deg(SKY_AZIMUTHS_DEG)
        elevation_deg, azimuth_deg, solid_angle = _patches(0.0, outline_deg, _PATCHES_BELOW)
        vectors: Floats = unit_vector(elevation_deg, azimuth_deg) * solid_angle[:, None]
        if self.wall or self.outlook:  # Only these can hide sky that has open sky below it.
            elevation_deg, azimuth_deg, solid_angle = _patches(outline_deg, 90.0, _PATCHES_ABOVE)
            solid_angle *= 1.0 - self.open_share(elevation_deg, azimuth_deg, through_twigs)
            above = unit_vector(elevation_deg, azimuth_deg) * solid_angle[:, None]
            blocks = above.reshape(_PATCHES_ABOVE // _BLOCK, _BLOCK, -1, _BLOCK, 3).sum(axis=(1, 3))
            vectors = np.vstack([vectors, blocks.reshape(-1, 3)])
        return vectors[vectors[:, 2] > 0.0]


def _patches(low_deg: Floats | float, high_deg: Floats | float, count: int) -> Floats:
    """Cut the sky between two elevations into patches, with `count` in each degree of azimuth.

    The result has three rows: each patch's elevation, its azimuth and its solid angle.
    """
    height_deg = (high_deg - low_deg) / count
    elevation_deg = low_deg + (np.arange(count)[:, None] + 0.5) * height_deg
    solid_angle = np.cos(elevation_deg * RAD_PER_DEG) * height_deg * RAD_PER_DEG**2
    return np.reshape(np.broadcast_arrays(elevation_deg, SKY_AZIMUTHS_DEG, solid_angle), (3, -1))
