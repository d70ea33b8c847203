"""Buildings, walls, canopies and trees, and the parts of them that stand above a level."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.units import Bools, Floats, Ints

ShapeKind = Literal["building", "wall", "tree", "canopy"]
Axis = Literal["x", "y"]
_UP = np.array([0.0, 0.0, 1.0])


class Shape(NamedTuple):
    """A building, wall, tree or canopy, in metres on the plan's axes."""

    kind: ShapeKind
    rings: Sequence[Floats]
    """The shape seen from above. A wall has one line, and a tree one point.

    Otherwise outlines run anticlockwise and holes clockwise, and none repeats its first point.
    """
    base_m: float
    top_m: float
    """The height of its top. Under a gabled roof, this is the height of the eaves."""
    ridge_m: float = 0.0
    width_m: float = 0.0
    label: str | None = None
    is_proposed: bool = False
    is_deciduous: bool = False
    ridge_along: Axis | None = None

    @property
    def highest_m(self) -> float:
        return max(self.top_m, self.ridge_m)

    def stands_at(self, level_m: float) -> bool:
        """Say whether it is a building that this level cuts through."""
        return self.kind == "building" and self.base_m <= level_m < self.highest_m

    def section(self, level_m: float) -> Sequence[Floats]:
        """Return the rings that a level cuts from a building. They narrow towards a ridge."""
        if level_m < self.top_m:
            return self.rings
        gable, axis, length_m, _ = _roof(self, level_m, 0)
        eaves = gable[:2, :2]
        return [np.vstack([eaves, eaves[::-1] + axis[:2] * length_m])]

    def roof_m(self, x_m: float, y_m: float) -> float:
        """Return the height of a building's roof over a point of its plan."""
        if self.ridge_m <= self.top_m:
            return self.top_m
        (left, right, _), *_ = _roof(self, self.top_m, 0)
        across = (right - left)[:2] / 2.0
        towards_eaves = abs(([x_m, y_m] - left[:2] - across) @ across) / (across @ across)
        return float(self.ridge_m - (self.ridge_m - self.top_m) * min(towards_eaves, 1.0))


class Edges(NamedTuple):
    """The edges of closed solids, with the outward normals of the faces to their left and right.

    The last axis counts the edges.
    """

    start: Floats
    end: Floats
    left: Floats
    right: Floats
    solid: Ints
    """The index of the solid that each edge belongs to."""

    def chosen(self, which: Ints) -> "Edges":
        """Return the edges that have these indices."""
        return Edges(*(part.take(which, axis=-1) for part in self))  # type: ignore[arg-type]


class Scene(NamedTuple):
    """What stands above a level, with heights counted from that level."""

    edges: Edges
    centre: Floats
    """The x and y of an upright cylinder around each solid, whose size is the next two fields."""
    radius_m: Floats
    top_m: Floats
    tree_centre: Floats
    tree_radii_m: Floats


class _Extrusion(NamedTuple):
    """A flat ring in space, swept along an axis that it runs anticlockwise about."""

    ring: Floats
    axis: Floats
    length_m: float
    solid: int


def extents_of(shapes: Sequence[Shape]) -> Floats:
    """Return each shape's least x and y, and then its greatest."""
    extents = []
    for shape in shapes:
        points = np.concatenate(shape.rings)
        radius_m = shape.width_m / 2.0 if shape.kind == "tree" else 0.0
        extents.append((points.min(axis=0) - radius_m, points.max(axis=0) + radius_m))
    return np.reshape(extents, (-1, 2, 2))


def reach_into(extents: Floats, frame: Floats) -> Bools:
    """Say which extents reach into a frame, which is given as an extent is."""
    reaches: Bools = ((extents[:, 1] > frame[0]) & (extents[:, 0] < frame[1])).all(axis=1)
    return reaches


def scene_above(shapes: Sequence[Shape], level_m: float) -> Scene:
    """Turn shapes into the solids that stand above a level.

    What lies below the level can cast no shadow on it, and is cut off.
    """
    shapes = [shape for shape in shapes if shape.highest_m > level_m]
    solids = [shape for shape in shapes if shape.kind != "tree"]
    edges = _edges([part for n, s in enumerate(solids) for part in _extrusions(s, level_m, n)])
    low, high = np.full((2, 3, len(solids)), [[[np.inf]], [[-np.inf]]])
    for axis in range(3):
        np.minimum.at(low[axis], edges.solid, edges.start[axis])
        np.maximum.at(high[axis], edges.solid, edges.start[axis])

    trees = [shape for shape in shapes if shape.kind == "tree"]
    centres = [(*tree.rings[0][0], (tree.base_m + tree.top_m) / 2 - level_m) for tree in trees]
    diameters_m = [(tree.width_m, tree.width_m, tree.top_m - tree.base_m) for tree in trees]
    return Scene(
        edges=edges,
        centre=(low + high)[:2] / 2.0,
        radius_m=np.hypot(*(high - low)[:2]) / 2.0,
        top_m=high[2],
        tree_centre=np.reshape(centres, (-1, 3)),
        tree_radii_m=np.reshape(diameters_m, (-1, 3)) / 2.0,
    )


def ridge_line(building: Shape) -> Floats:
    """Return the two ends of the ridge of a rectangular building.

    It runs along the side that is nearest to `ridge_along`. With none, it runs along the longer
    side, or along x in a square.
    """
    rectangle = building.rings[0]
    sides = np.roll(rectangle, -1, axis=0) - rectangle
    first_m, second_m = lengths_m = np.hypot(*sides[:2].T)
    is_along_first = first_m > second_m
    if building.ridge_along or np.isclose(first_m, second_m):
        first, second = np.abs(sides[:2, 1 if building.ridge_along == "y" else 0]) / lengths_m
        is_along_first = first >= second
    middles: Floats = rectangle + sides / 2.0
    return middles[1::2] if is_along_first else middles[0::2]


def _extrusions(shape: Shape, level_m: float, solid: int) -> list[_Extrusion]:
    """Turn a shape into prisms.

    A wall is a prism of no thickness, and a canopy one of no height.
    """
    parts = [_roof(shape, level_m, solid)] if shape.ridge_m > shape.top_m else []
    if shape.top_m <= level_m:
        return parts
    base_m, rings = max(shape.base_m, level_m), shape.rings
    if shape.kind == "wall":
        rings = [rings[0][first : first + 2] for first in range(len(rings[0]) - 1)]
    for ring in rings:
        raised = np.full((len(ring), 3), base_m - level_m, dtype=float)
        raised[:, :2] = ring
        parts.append(_Extrusion(raised, _UP, shape.top_m - base_m, solid))
    return parts


def _roof(shape: Shape, level_m: float, solid: int) -> _Extrusion:
    """Return the part of a gabled roof above a level, as its triangle swept along the ridge."""
    near, far = ridge_line(shape)
    length_m = float(np.hypot(*(far - near)))
    axis = np.array([*(far - near) / length_m, 0.0])
    foot_m = max(shape.top_m, level_m)
    half_width_m = np.hypot(*(shape.rings[0] - near).T).min()
    half_width_m *= (shape.ridge_m - foot_m) / (shape.ridge_m - shape.top_m)
    across, foot = np.cross(_UP, axis) * half_width_m, np.array([*near, foot_m - level_m])
    gable = np.array([foot - across, foot + across, [*near, shape.ridge_m - level_m]])
    return _Extrusion(gable, axis, length_m, solid)


def _edges(parts: list[_Extrusion]) -> Edges:
    """List the prisms' edges.

    Each corner of a ring gives three: one on each cap, and one between.
    """
    sizes = np.array([len(part.ring) for part in parts], dtype=np.int64)
    start = np.concatenate([np.empty((0, 3)), *(part.ring for part in parts)]).T
    following = np.arange(1, sizes.sum() + 1)
    following[sizes.cumsum() - 1] -= sizes
    end = start[:, following]
    axis = np.reshape([part.axis for part in parts], (-1, 3)).repeat(sizes, axis=0).T
    sweep = axis * np.repeat([part.length_m for part in parts], sizes)
    side = np.cross(end - start, axis, axis=0)
    return Edges(
        start=_joined(start, start + sweep, end),
        end=_joined(end, end + sweep, end + sweep),
        left=_joined(side, axis, side),
        right=_joined(-axis, side, side[:, following]),
        solid=np.tile(np.array([part.solid for part in parts], dtype=np.int64).repeat(sizes), 3),
    )


def _joined(*parts: Floats) -> Floats:
    """Join arrays so that they lie row by row in memory, or each `take` would copy the whole."""
    return np.ascontiguousarray(np.hstack(parts))
