"""All that can hide the Sun: triangles near by, and the far skyline behind them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np

from sun_mcp.core.shade.leaves import THROUGH_BARE_TWIGS, LeafFall
from sun_mcp.core.shade.obstacles import ObstacleWall
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.shade.solids import triangles_of
from sun_mcp.core.units import Bools, Floats, Ints

if TYPE_CHECKING:
    from sun_mcp.core.shade.engine.packing import PackedTriangles


class Layer:
    """Things that stand or go together. Each layer is a bit, so a byte says what hides a ray."""

    SKYLINE, OWN_WALL = 1, 2
    """The horizon with its hills and obstacles, and a receiver's own wall, eave and reveal."""
    STANDING, PROPOSED, REMOVED = 4, 16, 64
    """Each of these has its deciduous crowns in the next bit up."""
    LEAVES = 2 * (STANDING | PROPOSED | REMOVED)
    ALL = 255
    BEFORE, AFTER = ALL - 3 * PROPOSED, ALL - 3 * REMOVED

    @classmethod
    def of(cls, shape: Shape) -> int:
        stage = (
            cls.PROPOSED if shape.is_proposed else cls.REMOVED if shape.is_removed else cls.STANDING
        )
        return 2 * stage if shape.is_deciduous else stage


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
AT_THE_ORIGIN = np.zeros((1, 3))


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
    obstacles: Sequence[ObstacleWall] = ()
    spend: Callable[[int, int], None] | None = None
    """Is told of the steps of work just done, and those likely to follow. It raises to refuse."""

    def among(
        self,
        shapes: Sequence[Shape],
        obstacles: Sequence[ObstacleWall] = (),
        seen_from: Floats = AT_THE_ORIGIN,
        true_to_m: float = 0.0,
    ) -> Self:
        """Return the same skyline and plan, with these shapes and obstacles on it."""
        owners = [*shapes, *(each.as_shape(seen_from, self.bearing_deg) for each in obstacles)]
        if not owners:
            return replace(self, triangles=_NOTHING, shapes=(), obstacles=())
        corners, owner = triangles_of(owners, true_to_m)
        layer = np.array([*map(Layer.of, shapes), *[Layer.SKYLINE] * len(obstacles)])
        side = np.array([-1 if each.kind in ("building", "tree") else 0 for each in owners])
        triangles = Triangles(corners, owner, layer[owner], side[owner])
        return replace(self, triangles=triangles, shapes=shapes, obstacles=obstacles)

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

    def is_bare(self, utc_s: Floats) -> Bools:
        """Say for each instant whether there are trees that are then bare."""
        if self.leaf_fall and self.layers & Layer.LEAVES:
            return self.leaf_fall.is_bare(utc_s)
        return np.zeros(utc_s.size, dtype=bool)

    def through_twigs(self, utc_s: Floats) -> Floats:
        """Return the share of the light that deciduous trees pass to a panel at each instant."""
        return np.where(self.is_bare(utc_s), THROUGH_BARE_TWIGS, 0.0)

    @cached_property
    def packed(self) -> dict[int, "PackedTriangles"]:
        """Each layer's triangles as the engine takes them. With none, the engine is not loaded."""
        if not self.layers:
            return {}
        from sun_mcp.core.shade.engine.packing import packed_triangles

        corners, owner, layer, side = self.triangles
        chosen = {1 << bit: layer == 1 << bit for bit in range(8) if self.layers >> bit & 1}
        return {
            bit: packed_triangles(corners[own], owner[own], side[own])
            for bit, own in chosen.items()
        }

    @cached_property
    def uprights(self) -> Floats:
        """The top of each upright edge, such as the corner of a house or the side of a pole."""
        start, end = self.triangles.corners, self.triangles.corners[:, [1, 2, 0]]
        is_upright = (start[..., 0] == end[..., 0]) & (start[..., 1] == end[..., 1])
        tops: Floats = np.maximum(start[is_upright], end[is_upright])
        return tops
