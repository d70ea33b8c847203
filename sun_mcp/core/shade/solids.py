"""The translation of shapes into triangles."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product

import numpy as np

from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.units import Floats, Ints

_FEW_TREES = 12
_ERROR_OF_80 = 0.007
"""How far the outline of a crown of 80 triangles typically is out, as a share of its diameter."""


def triangles_of(shapes: Sequence[Shape], true_to_m: float) -> tuple[Floats, Ints]:
    """Return the corners of the shapes' triangles, and the index of each one's shape, in order.

    A solid's triangles run anticlockwise from outside. It has no floor, which no Sun could meet.
    """
    parts = [*_walls_and_tops(shapes)] if any(shape.kind != "tree" for shape in shapes) else []
    is_a_wood = has_a_wood(shapes)
    for n, shape in enumerate(shapes):
        own = _crown(shape, is_a_wood, true_to_m) if shape.kind == "tree" else shape.roof
        parts += [] if own is None else [(own, np.full(len(own), n))]
    corners, owner = (np.concatenate(each) for each in zip(*parts, strict=True))
    order = owner.argsort(kind="stable")
    return corners[order], owner[order]


def has_a_wood(shapes: Sequence[Shape]) -> bool:
    """Say whether there are so many trees that their crowns get fewer triangles."""
    return sum(shape.kind == "tree" for shape in shapes) > _FEW_TREES


def _walls_and_tops(shapes: Sequence[Shape]) -> Iterator[tuple[Floats, Ints]]:
    """Yield the upright sides of the shapes that have any, and then their level tops."""
    import shapely

    rings = [(n, ring) for n, s in enumerate(shapes) if s.kind != "tree" for ring in s.rings]
    ring_owner, sizes = np.array([(n, len(ring)) for n, ring in rings]).T
    base_m, top_m = np.array([(shape.base_m, shape.top_m) for shape in shapes], dtype=float).T
    is_line = np.array([shape.kind == "wall" for shape in shapes])
    start, owner = np.concatenate([ring for _, ring in rings]), ring_owner.repeat(sizes)
    following = np.arange(1, len(start) + 1)
    following[sizes.cumsum() - 1] -= sizes
    # A wall does not return to its first point, and a canopy may have no thickness.
    has_side = (top_m > base_m)[owner] & ~(is_line[owner] & (following <= np.arange(len(start))))
    a, d = (np.column_stack([start, z_m[owner]]) for z_m in (base_m, top_m))
    b, c = a[following], d[following]
    sides = np.stack([a, b, c, a, c, d], axis=1)[has_side]
    yield sides.reshape(-1, 3, 3), owner[has_side].repeat(2)

    if (has_top := ~is_line[ring_owner]).any():
        ring_of = np.arange(has_top.sum()).repeat(sizes[has_top])
        closed = np.asarray(shapely.linearrings(start[has_top.repeat(sizes)], indices=ring_of))
        is_outline = shapely.is_ccw(closed)
        polygons = shapely.polygons(closed, indices=is_outline.cumsum() - 1)
        pieces = shapely.constrained_delaunay_triangles(polygons)
        owner = ring_owner[has_top][is_outline].repeat(shapely.get_num_geometries(pieces))
        plan = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
        is_clockwise = np.linalg.det(plan[:, 1:] - plan[:, :1]) < 0.0
        plan[is_clockwise] = plan[is_clockwise, ::-1]
        yield np.dstack([plan, top_m[owner, None].repeat(3, axis=1)]), owner


def _crown(tree: Shape, is_in_a_wood: bool, true_to_m: float) -> Floats:
    """Return a spheroid of 1,280 triangles. In a wood it has 320, or 80 if they are true enough."""
    radii_m = np.array([tree.width_m, tree.width_m, tree.top_m - tree.base_m]) / 2.0
    splits = 3 if not is_in_a_wood else 1 if 2.0 * radii_m.max() * _ERROR_OF_80 < true_to_m else 2
    crown: Floats = _ball(splits) * radii_m + (*tree.rings[0][0], tree.base_m + radii_m[2])
    return crown


@cache
def _ball(splits: int) -> Floats:
    """Return an icosahedron whose faces are split in four so many times, as a ball of radius 1."""
    golden = (1.0 + 5.0**0.5) / 2.0
    corners = [np.roll((0, y, z * golden), n) for y, z, n in product((-1, 1), (-1, 1), range(3))]
    faces = np.array(list(combinations(corners, 3)))
    faces = faces[np.linalg.norm(faces - np.roll(faces, 1, axis=1), axis=2).max(axis=1) < 2.1]
    faces = np.where(np.linalg.det(faces)[:, None, None] > 0.0, faces, faces[:, ::-1])
    for _ in range(splits):
        with_middles = np.hstack([2.0 * faces, faces + np.roll(faces, -1, axis=1)])
        faces = with_middles[:, [0, 3, 5, 1, 4, 3, 2, 5, 4, 3, 4, 5]].reshape(-1, 3, 3)
        faces /= np.linalg.norm(faces, axis=2, keepdims=True)
    # A convex solid's mean shadow is a quarter of its surface (Cauchy), so this makes it true.
    sides = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    ball: Floats = faces * np.sqrt(8.0 * np.pi / np.linalg.norm(sides, axis=1).sum())
    return ball
