"""The translation of shapes into triangles."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product

import numpy as np

from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.units import Floats, Ints

_FEW_TREES = 12
_OUTLINE_ERROR = {1: 0.007, 2: 0.002}
"""How far the outline of `_ball` typically is from a circle, as a share of its diameter."""


def triangles_of(shapes: Sequence[Shape], true_to_m: float) -> tuple[Floats, Ints]:
    """Return the corners of the shapes' triangles, and the index of each one's shape, in order.

    A solid's triangles run anticlockwise from outside. It has no floor, which no Sun could meet.
    A crown has fewer triangles if its outline need only be `true_to_m`.
    """
    parts = [*_crowns(shapes, true_to_m), *_walls_and_tops(shapes)]
    parts += [
        (roof, np.full(len(roof), n)) for n, s in enumerate(shapes) if (roof := s.roof) is not None
    ]
    corners, owner = (np.concatenate(each) for each in zip(*parts, strict=True))
    order = owner.argsort(kind="stable")
    return corners[order], owner[order]


def _walls_and_tops(shapes: Sequence[Shape]) -> Iterator[tuple[Floats, Ints]]:
    """Yield the upright sides of the shapes that have any, and then their level tops."""
    import shapely

    rings = [(n, ring) for n, s in enumerate(shapes) if s.kind != "tree" for ring in s.rings]
    if not rings:
        return
    ring_owner, sizes = np.array([(n, len(ring)) for n, ring in rings]).T
    base_m, top_m, is_line = np.array([(s.base_m, s.top_m, s.kind == "wall") for s in shapes]).T
    start, owner = np.concatenate([ring for _, ring in rings]), ring_owner.repeat(sizes)
    following = np.arange(1, len(start) + 1)
    following[sizes.cumsum() - 1] -= sizes
    # A wall does not return to its first point, and a canopy may have no thickness.
    has_side = (top_m > base_m)[owner] & (
        (following > np.arange(len(start))) | (is_line[owner] == 0)
    )
    a, b, c, d = (
        np.column_stack([xy, z_m[owner]])[has_side]
        for xy, z_m in (
            (start, base_m),
            (start[following], base_m),
            (start[following], top_m),
            (start, top_m),
        )
    )
    yield np.stack([a, b, c, a, c, d], axis=1).reshape(-1, 3, 3), owner[has_side].repeat(2)

    if (has_top := is_line[ring_owner] == 0).any():
        ring_of = np.arange(has_top.sum()).repeat(sizes[has_top])
        closed = np.asarray(shapely.linearrings(start[has_top.repeat(sizes)], indices=ring_of))
        is_outline = shapely.is_ccw(closed)
        pieces = shapely.constrained_delaunay_triangles(
            shapely.polygons(closed, indices=is_outline.cumsum() - 1)
        )
        owner = ring_owner[has_top][is_outline].repeat(shapely.get_num_geometries(pieces))
        plan = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
        is_clockwise = np.linalg.det(plan[:, 1:] - plan[:, :1]) < 0.0
        plan[is_clockwise] = plan[is_clockwise, ::-1]
        yield np.dstack([plan, top_m[owner, None].repeat(3, axis=1)]), owner


def _crowns(shapes: Sequence[Shape], true_to_m: float) -> Iterator[tuple[Floats, Ints]]:
    """Yield each tree's spheroid: as 1,280 triangles, or in a wood as 320, or if they do as 80."""
    trees = {n: shape for n, shape in enumerate(shapes) if shape.kind == "tree"}
    for n, tree in trees.items():
        splits = 3 if len(trees) <= _FEW_TREES else 2
        while (
            splits > 1
            and _OUTLINE_ERROR[splits - 1] * max(tree.width_m, tree.top_m - tree.base_m) < true_to_m
        ):
            splits -= 1
        ball = _ball(splits)
        radii_m = np.array([tree.width_m, tree.width_m, tree.top_m - tree.base_m]) / 2.0
        yield ball * radii_m + (*tree.rings[0][0], tree.base_m + radii_m[2]), np.full(len(ball), n)


@cache
def _ball(splits: int) -> Floats:
    """Return an icosahedron whose faces are split in four so many times, as a ball of radius 1."""
    golden = (1.0 + 5.0**0.5) / 2.0
    corners = [
        np.roll((0, y, z), turn) for y, z, turn in product((-1, 1), (-golden, golden), range(3))
    ]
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
