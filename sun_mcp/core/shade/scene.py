"""All that can hide the Sun: triangles near by, and the far skyline behind them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np

from sun_mcp.core.shade.leaves import THROUGH_BARE_TWIGS, LeafFall
from sun_mcp.core.shade.shapes import ObstacleWall, Shape
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.shade.solids import triangles_of
from sun_mcp.core.units import Bools, Floats, Ints

if TYPE_CHECKING:
    from sun_mcp.core.shade.engine.packing import Mesh


class Layer:
    """Things that stand or go together. Each layer is a bit, so a byte says what hides a ray."""

    SKYLINE, OWN_WALL = 1, 2
    """The horizon with its hills and obstacles, and a receiver's own wall, eave and reveal."""
    STANDING, PROPOSED, REMOVED = 4, 16, 64
    """Each of these has its deciduous crowns in the next bit up."""
    LEAVES = 2 * (STANDING | PROPOSED | REMOVED)
    ALL = 255
    BEFORE, AFTER = ALL - 3 * PROPOSED, ALL - 3 * REMOVED


STAGES = [Layer.AFTER, Layer.BEFORE]


class Triangles(NamedTuple):
    """Triangles on a plan's axes, with those of one owner together."""

    corners: Floats
    owner: Ints
    """The index of each one's shape."""
    layer: Ints
    side: Ints
    """Which rays each one stops: 1 for those that meet its front, -1 its back, and 0 both.

    A ray through a solid leaves by the back of some face, so half its faces need no test.
    """


_NOTHING = Triangles(np.empty((0, 3, 3)), *np.empty((3, 0), dtype=np.int64))
Obstacles = Sequence[ObstacleWall]
_SOLIDS = "building", "tree"


@dataclass(frozen=True, eq=False)
class Scene:
    """What stands around a place. With nothing in it, it is the flat horizon.

    Shade comes from the triangles and the skyline alone. The shapes and obstacles that the
    triangles were made from are kept for words and drawings.
    """

    triangles: Triangles = _NOTHING
    skyline: Profile | None = None
    skyline_source: str = "the horizon profile"
    bearing_deg: float = 0.0
    """Where the plan's +y points."""
    leaf_fall: LeafFall | None = None
    shapes: Sequence[Shape] = ()
    obstacles: Obstacles = ()
    spend: Callable[[int, int], None] = field(default=lambda _done, _to_follow: None)
    """Is told of the steps of work just done, and those likely to follow. It raises to refuse."""

    def among(self, shapes: Sequence[Shape], true_to_m: float = 0.0) -> Self:
        """Return the same skyline and plan with these shapes on it, and nothing else."""
        triangles = _NOTHING
        if shapes:
            corners, owner = triangles_of(shapes, true_to_m)
            layer, side = np.array([(_layer(each), -(each.kind in _SOLIDS)) for each in shapes]).T
            triangles = Triangles(corners, owner, layer[owner], side[owner])
        return replace(self, triangles=triangles, shapes=shapes, obstacles=())

    def around(self, points: Floats, shapes: list[Shape], obstacles: Obstacles) -> Self:
        """Return what `among` does, with obstacles too, as they are seen from some points."""
        walls = [each.as_shape(points, self.bearing_deg) for each in obstacles]
        return replace(self.among([*shapes, *walls]), shapes=shapes, obstacles=obstacles)

    @property
    def is_flat(self) -> bool:
        """Whether nothing stands above the horizon."""
        return not (self.skyline or self.layers or self.obstacles)

    @cached_property
    def layers(self) -> int:
        """The layers that have any triangles."""
        return int(np.bitwise_or.reduce(self.triangles.layer))

    @property
    def has_proposal(self) -> bool:
        return self.layers & Layer.BEFORE != self.layers & Layer.AFTER

    @property
    def bare_months(self) -> tuple[int, ...]:
        return self.leaf_fall.bare_months if self.leaf_fall else ()

    def is_bare(self, utc_s: Floats) -> Bools:
        """Say for each instant whether there are trees that are then bare."""
        if self.leaf_fall and self.layers & Layer.LEAVES:
            return self.leaf_fall.is_bare(utc_s)
        return np.zeros(utc_s.size, dtype=bool)

    def through_twigs(self, utc_s: Floats) -> Floats:
        """Return the share of the light that deciduous trees pass to a panel at each instant."""
        return np.where(self.is_bare(utc_s), THROUGH_BARE_TWIGS, 0.0)

    @cached_property
    def meshes(self) -> dict[int, "Mesh"]:
        """Each layer's triangles as the engine takes them. With none, the engine is not loaded."""
        (corners, owner, layer, side), meshes = self.triangles, {}
        for bit in (1 << n for n in range(8) if self.layers >> n & 1):
            from sun_mcp.core.shade.engine.packing import mesh_of

            meshes[bit] = mesh_of(corners[own := layer == bit], owner[own], side[own])
        return meshes

    @cached_property
    def uprights(self) -> Floats:
        """The top of each upright edge, such as the corner of a house or the side of a pole."""
        start, end = self.triangles.corners, self.triangles.corners[:, [1, 2, 0]]
        is_upright = (start[..., 0] == end[..., 0]) & (start[..., 1] == end[..., 1])
        tops: Floats = np.maximum(start[is_upright], end[is_upright])
        return tops


def _layer(shape: Shape) -> int:
    if shape.is_obstacle:
        return Layer.SKYLINE
    stage = Layer.PROPOSED if shape.is_proposed else Layer.STANDING
    return (Layer.REMOVED if shape.is_removed else stage) << shape.is_deciduous
