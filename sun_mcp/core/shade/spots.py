"""The points of a plan that a question is about, and keeping them out of the buildings.

People give a window as a point on a wall, and a panel as a point on a roof. Such a point is moved
just outside, where it sees the sky. Typed figures are rounded, so a point that is a little way
inside is moved out too.
"""

import math
from collections.abc import Sequence
from itertools import compress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sun_mcp.core.shade.shapes import Shape, extents_of, reach_into
from sun_mcp.core.units import Floats, unit_vector

if TYPE_CHECKING:
    import shapely

ROUNDING_M = 0.1
"""A spot that is no deeper than this in a building is on its wall or roof."""
# The skew keeps a nudged spot off every diagonal.
_NUDGES_M = np.array([(x, y) for y in (-0.00103, 0.00097) for x in (-0.00097, 0.00103)])
_ABOVE_A_ROOF_M = 0.001


class Spot(NamedTuple):
    """A point on the plan's axes, with its height above the ground and the user's name for it."""

    x_m: float
    y_m: float
    z_m: float
    label: str | None = None


class Placed(NamedTuple):
    """Where a spot is taken to be, and the building that it is in if it could not be moved out."""

    at: Spot
    inside: Shape | None


class Buildings:
    """The buildings among some shapes, ready to be found by where they stand."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self._buildings = [shape for shape in shapes if shape.kind == "building"]
        self._extents = extents_of(self._buildings)

    def standing(self, level_m: float, among: Floats) -> list[Shape]:
        """List the buildings that a level cuts through, in or by the box around some points."""
        low, high = among.min(axis=0) - 2.0 * ROUNDING_M, among.max(axis=0) + 2.0 * ROUNDING_M
        is_near = reach_into(self._extents, np.array([low, high]))
        return [each for each in compress(self._buildings, is_near) if each.stands_at(level_m)]

    def around(self, spot: Spot) -> Shape | None:
        """Find the building that a point is in. Of several, it is the highest there."""
        import shapely

        near = self.standing(spot.z_m, np.array([spot[:2]]))
        holding = [
            each for each in near if shapely.intersects_xy(ground_of([each], spot.z_m), *spot[:2])
        ]
        return max(holding, key=lambda building: building.roof_m(*spot[:2]), default=None)

    def place(self, spot: Spot, facing_deg: float | None = None) -> Placed:
        """Move a spot to just outside the wall or roof that it is on.

        On a fence either side would do, so it goes to the one that it faces on the plan.
        """
        if outside := self._nudged_out(spot, facing_deg):
            return Placed(outside, None)
        nudged = _nudged(spot, facing_deg)[0]
        building = self.around(nudged)
        assert building is not None
        on_roof = spot._replace(z_m=building.roof_m(*spot[:2]) + _ABOVE_A_ROOF_M)
        for moved in (on_roof, self._on_nearest_wall(spot)):
            is_near = gap_m(spot, moved) <= ROUNDING_M + 2.0 * _ABOVE_A_ROOF_M
            if is_near and (outside := self._nudged_out(moved, facing_deg)):
                return Placed(outside, None)
        return Placed(nudged, building)

    def is_faced(self, spot: Spot, facing_deg: float, within_m: float = ROUNDING_M / 2.0) -> bool:
        """Say whether a building stands right in front of a spot, or half-way to either side."""
        ahead_m = unit_vector(0.0, facing_deg + np.array([-45.0, 45.0])) * within_m
        return any(self.around(Spot(*point)) for point in (ahead_m + spot[:3]).tolist())

    def _nudged_out(self, spot: Spot, facing_deg: float | None) -> Spot | None:
        return next((to for to in _nudged(spot, facing_deg) if not self.around(to)), None)

    def _on_nearest_wall(self, spot: Spot) -> Spot:
        import shapely

        walls = shapely.boundary(ground_of(self.standing(spot.z_m, np.array([spot[:2]])), spot.z_m))
        x_m, y_m = shapely.shortest_line(walls, shapely.Point(spot[:2])).coords[0]
        return spot._replace(x_m=x_m, y_m=y_m)


def ground_of(buildings: Sequence[Shape], level_m: float) -> "shapely.Geometry":
    """Return the part of a level that some buildings, which it cuts through, take up together."""
    import shapely

    rings = ([*map(shapely.LinearRing, building.section(level_m))] for building in buildings)
    return shapely.union_all([shapely.build_area(shapely.GeometryCollection(r)) for r in rings])


def gap_m(first: Spot, second: Spot) -> float:
    """Return the distance between two spots."""
    return math.dist(first[:3], second[:3])


def is_behind(shape: Shape, spot: Spot, facing_deg: float) -> bool:
    """Say whether all of a shape is behind an upright wall through a spot."""
    ahead_m = (np.concatenate(shape.rings) - spot[:2]) @ unit_vector(0.0, facing_deg)[:2]
    return bool(ahead_m.max() + (shape.width_m / 2.0 if shape.kind == "tree" else 0.0) <= 0.0)


def has_overhead(spot: Spot, shapes: Sequence[Shape], within_m: float) -> bool:
    """Say whether a canopy or a raised building starts over a spot, and not far up."""
    above = [shape for shape in shapes if 0.0 < shape.base_m - spot.z_m < within_m]
    extents = extents_of([shape for shape in above if shape.kind in ("canopy", "building")])
    return bool(reach_into(extents, np.add(spot[:2], [[-ROUNDING_M], [ROUNDING_M]])).any())


def is_in_crown(spot: Spot, shape: Shape) -> bool:
    """Say whether a shape is a tree with the spot inside its crown, or at its very foot."""
    if shape.kind != "tree":
        return False
    across = math.dist(spot[:2], shape.rings[0][0]) / (shape.width_m / 2.0)
    up = (2.0 * spot.z_m - shape.base_m - shape.top_m) / (shape.top_m - shape.base_m)
    return math.hypot(across, up) <= 1.0


def _nudged(spot: Spot, facing_deg: float | None) -> list[Spot]:
    """List four points right beside a spot, with those that it faces first.

    With no facing they are nearer still, or they would see round the corner of their own wall.
    """
    nudges_m = _NUDGES_M / 100.0
    if facing_deg is not None:
        nudges_m = _NUDGES_M[(-_NUDGES_M @ unit_vector(0.0, facing_deg)[:2]).argsort()]
    return [spot._replace(x_m=spot.x_m + x, y_m=spot.y_m + y) for x, y in nudges_m.tolist()]
