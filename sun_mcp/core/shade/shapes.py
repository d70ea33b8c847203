"""Buildings, walls, canopies and trees, as people describe them and plans draw them."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.shade import roofs
from sun_mcp.core.units import Bools, Floats, unit_vector

_SO_FAR = 1e5
ShapeKind = Literal["building", "wall", "tree", "canopy"]


class Shape(NamedTuple):
    """A building, wall, tree or canopy, in metres on the plan's axes."""

    kind: ShapeKind
    rings: Sequence[Floats]
    """The shape seen from above. A wall has one line, and a tree one point.

    Otherwise outlines run anticlockwise and holes clockwise, and none repeats its first point.
    """
    base_m: float
    top_m: float
    """The height of its top. Under a pitched roof, this is the height of the eaves."""
    ridge_m: float = 0.0
    width_m: float = 0.0
    label: str | None = None
    is_proposed: bool = False
    is_deciduous: bool = False
    ridge_along: roofs.Axis | None = None
    is_removed: bool = False
    """Whether it stands now, and goes with the proposal."""
    is_obstacle: bool = False
    """Whether it was given by bearing and distance, and so is drawn as part of the skyline."""

    @property
    def highest_m(self) -> float:
        return max(self.top_m, self.ridge_m)

    def stands_at(self, level_m: float) -> bool:
        """Say whether it is a building that this level cuts through."""
        return self.kind == "building" and self.base_m <= level_m < self.highest_m

    @property
    def roof(self) -> Floats | None:
        """The triangles of its roof, if that is pitched."""
        if self.ridge_m <= self.top_m:
            return None
        return roofs.gable(self.rings[0], self.top_m, self.ridge_m, self.ridge_along)

    def section(self, level_m: float) -> Sequence[Floats]:
        """Return the rings that a level cuts from a building. They narrow towards a ridge."""
        roof = None if level_m < self.top_m else self.roof
        return self.rings if roof is None else [roofs.section(roof, level_m)]

    def roof_m(self, x_m: float, y_m: float) -> float:
        """Return the height of a building's roof over a point of its plan."""
        return self.top_m if (roof := self.roof) is None else roofs.height_m(roof, x_m, y_m)


def extents_of(shapes: Sequence[Shape]) -> Floats:
    """Return each shape's least x and y, and then its greatest."""
    if not shapes:
        return np.empty((0, 2, 2))
    points = np.concatenate([ring for shape in shapes for ring in shape.rings])
    starts = np.cumsum([0, *(sum(map(len, shape.rings)) for shape in shapes[:-1])])
    radii_m = np.array([[shape.width_m / 2.0 if shape.kind == "tree" else 0.0] for shape in shapes])
    low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return np.stack([low - radii_m, high + radii_m], axis=1)


def reach_into(extents: Floats, frame: Floats) -> Bools:
    """Say which extents reach into a frame, which is given as an extent is."""
    reaches: Bools = ((extents[:, 1] > frame[0]) & (extents[:, 0] < frame[1])).all(axis=1)
    return reaches


class ObstacleWall(NamedTuple):
    """An upright rectangle, square-on to the spot. `offset_m` moves its middle to the right."""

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

    def top_deg(self) -> float:
        """Return the elevation of its top, where that is nearest."""
        aside_m = max(abs(self.offset_m) - self.width_m / 2.0, 0.0)
        return float(np.degrees(np.arctan2(self.height_m, np.hypot(self.distance_m, aside_m))))

    def as_shape(self, points: Floats, bearing_deg: float) -> Shape:
        """Stand it on a plan, as it is seen from some points.

        Several points must all see it alike, so for them it is made as much larger as farther.
        """
        scale = 1.0 if (points == points[0]).all() else _SO_FAR
        ahead, right = unit_vector(0.0, self.azimuth_deg - bearing_deg + np.array([0.0, 90.0]))
        across_m = self.offset_m + self.width_m * np.array([[-0.5], [0.5]])
        ends = points[0] + scale * (self.distance_m * ahead + across_m * right)
        top_m = points[0, 2] + scale * self.height_m
        return Shape("wall", [ends[:, :2]], 0.0, top_m, is_obstacle=True)
