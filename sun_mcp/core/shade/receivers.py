"""What the Sun shines on. Spots, cells, glass and panels are all points with normals and areas."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import Floats, unit_vector, wrap_180

_UP = np.array([[0.0, 0.0, 1.0]])


class Wall(NamedTuple):
    """The wall that a point is on, with a long eave above it if that has any depth."""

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
    def steepest_deg(self) -> float:
        """The elevation of the eave's edge, straight ahead."""
        return 90.0 - math.degrees(math.atan2(self.eave_depth_m, self.eave_height_m))

    def aside_deg(self, azimuth_deg: Floats) -> Floats:
        """Return how far each azimuth is from straight ahead, to either side."""
        return np.abs(wrap_180(azimuth_deg - self.facing_deg))

    def normals(self, bearing_deg: float = 0.0) -> Floats:
        """Return the normals, on a plan, of the planes that a Sun must be in front of.

        The wall's own comes first. The others run from the point to the edges of an eave or reveal.
        """
        angles_deg = [(90.0 - self.tilt_deg, 0.0)]
        angles_deg += [(self.steepest_deg - 90.0, 0.0)] if self.eave_depth_m else []
        if turn_deg := 90.0 - self.widest_deg:
            angles_deg += [(0.0, -turn_deg), (0.0, turn_deg)]
        elevation_deg, aside_deg = np.array(angles_deg).T
        return unit_vector(elevation_deg, self.facing_deg - bearing_deg + aside_deg)


class Receivers(NamedTuple):
    """Points on a plan's axes, with the way that each one faces and the area that it stands for."""

    points: Floats
    normals: Floats
    """For each point, its own normal and then any others that light must also come from."""
    areas_m2: Floats

    @classmethod
    def at(cls, points: Floats, normals: Floats = _UP, area_m2: float = 1.0) -> Self:
        """Make receivers of one size. They may share their normals, and by default are level."""
        each = np.broadcast_to(normals, (len(points), *normals.shape[-2:]))
        return cls(points, each, np.broadcast_to(area_m2, len(points)))


@dataclass(frozen=True, eq=False)
class Vantage:
    """A scene, and the spot or the array in it that a question is about."""

    scene: Scene = field(default_factory=Scene)
    wall: Wall | None = None
    spots: Sequence[Spot] = ()
    """The spots as the user gave them. There are none if the scene has no shapes."""
    points: Floats = field(default_factory=lambda: np.zeros((1, 3)))
    """Where they are taken to be, which is just outside any wall or roof."""
    layers: int = Layer.AFTER
    """The layers that count."""

    @property
    def is_open(self) -> bool:
        """Whether nothing at all stands above the horizon."""
        return self.scene.is_flat and self.wall is None

    @property
    def before(self) -> Self | None:
        """The same without the proposal. It is None if there is none."""
        return replace(self, layers=Layer.BEFORE) if self.scene.has_proposal else None

    @cached_property
    def receivers(self) -> Receivers:
        normals = self.wall.normals(self.scene.bearing_deg) if self.wall else _UP
        return Receivers.at(self.points, normals)
