"""Which rays meet a triangle: from many points towards one Sun, or from one point in many ways.

What a triangle hides lies within four planes: its own, and one through each edge. Along a Sun's
rays they make a prism, which holds the points in its shadow. From one point they make a pyramid,
which holds the directions that it covers. So both loops mark the receivers or the directions, here
both called points, that lie within four planes.

Triangles are taken a packet at a time. Three slabs around all that a packet can hide are tested
against a tree of boxes, to find the few points that are worth testing against its planes.
"""

import math
from typing import Any

from sun_mcp.core.shade.engine.lanes import (
    LANES,
    compiled,
    count_of,
    first_of,
    load,
    positive,
    sign,
    store,
)
from sun_mcp.core.shade.engine.packing import PackedPoints, PackedTriangles
from sun_mcp.core.units import Floats, Ints

Vector = tuple[Any, Any, Any]
"""An x, a y and a z, each of which is one number or 16."""
Box = tuple[Vector, Vector]
Slab = tuple[Vector, Any, Any]
"""The space between two parallel planes: their normal, and how far along it each lies."""

_ROUNDING = 3e-7
"""How far single precision may move a point, as a share of the largest coordinate of them all.

Triangles are widened by this, so that no seam opens, and shade nothing this near to their plane.
"""
_MANY_PACKETS, _ALL_LANES = 160, 2**LANES - 1
_FAR, _ZERO = 1e30, (0.0, 0.0, 0.0)
_EVERYWHERE = (((0.0, 0.0, 1.0), -_FAR, _FAR),) * 3


@compiled
def cast(
    triangles: PackedTriangles,
    points: PackedPoints,
    sources: Floats,
    are_suns: bool,
    hidden: Any,
    planes: Floats,
    queue: Ints,
) -> int:
    """Set a bit of `hidden` for each point that is hidden, in a row for each source.

    The sources are Suns and the points receivers, or else the sources are receivers and the points
    directions. `planes` and `queue` are room to work in. The result counts the tests made.
    """
    steps, origin = 0, (points.origin[0], points.origin[1], points.origin[2])
    whole = _one_box(points.whole, 0)
    slack = _ROUNDING * max(1.0, max(whole[1]), -min(whole[0]))
    # Triangles are the outer loop, so that they stay in the processor's cache.
    for group in range(len(triangles.boxes) // 6):
        for row in range(len(sources)):
            source = sources[row, 0], sources[row, 1], sources[row, 2]
            eye, sun, axes = (
                (origin, source, _axes_along(source))
                if are_suns
                else (source, _ZERO, (_ZERO, _ZERO, _ZERO))
            )
            across, up, (_, nearest, _) = _slabs_around(whole, axes, _minus(_ZERO, origin), slack)
            sunward = across, up, (sun, nearest, _FAR)
            near = _overlapping(triangles.boxes, group, sunward if are_suns else _EVERYWHERE)
            steps += 2
            while near:
                packet, near = group * LANES + first_of(near), near & (near - 1)
                a = _minus(_vector(triangles.corners, 9 * packet), eye)
                b = _minus(_vector(triangles.corners, 9 * packet + 3), eye)
                c = _minus(_vector(triangles.corners, 9 * packet + 6), eye)
                normal = _cross(_minus(b, a), _minus(c, a))
                along = _dot(normal, _ray(a, sun))
                least = _size(normal) * (1e-12 if are_suns else slack)
                facing = positive(0.0 - along - least) & triangles.sides[packet, 0]
                facing |= positive(along - least) & triangles.sides[packet, 1]
                steps += 4
                if not facing:
                    continue
                box = _one_box(triangles.boxes, packet)
                slabs = _shadow_of(box, axes, eye, slack) if are_suns else _view_of(box, eye, slack)
                found, looked = _find(points, slabs, hidden[row], queue)
                steps += 2 * looked
                if not found:
                    continue
                turn = sign(along)
                for first, start, end in ((0, a, b), (4, b, c), (8, c, a)):
                    side = _cross(_ray(start, sun), _minus(end, start))
                    _set_plane(
                        planes, first, side, turn, _size(side) * slack - turn * _dot(side, start)
                    )
                # A receiver must lie behind the triangle. For a direction this plane holds all.
                behind = turn * _dot(normal, a) - _size(normal) * slack
                _set_plane(planes, 12, normal, turn * (-1.0 if are_suns else 0.0), behind)
                steps += _mark(points, found, queue, planes, facing, hidden[row])
    return steps


@compiled
def _find(
    points: PackedPoints, slabs: tuple[Slab, ...], hidden: Any, queue: Ints
) -> tuple[int, int]:
    """List in `queue` the packets with lit points in the slabs, each with its mask in the low bits.

    The result is their number, and that of the boxes and packets that were looked at.
    """
    groups, queue[0], taken, end = len(points.boxes) // 6, 0, 0, 1
    while taken < end and queue[taken] < groups:
        inside = _overlapping(points.boxes, queue[taken], slabs)
        while inside:
            queue[end] = queue[taken] * LANES + first_of(inside) + 1
            inside, end = inside & (inside - 1), end + 1
        taken += 1
    found = 0
    for at in range(taken, end):
        packet = queue[at] - groups
        lit = _within(_vector(points.points, 3 * packet), slabs) & (_ALL_LANES ^ hidden[packet])
        # It is always written and only sometimes kept, since a branch here is often mispredicted.
        queue[found] = packet << LANES | lit
        found += lit != 0
    return found, end


@compiled
def _mark(
    points: PackedPoints, found: int, queue: Ints, planes: Floats, facing: int, hidden: Any
) -> int:
    """Mark the points, of those that were found, within some triangle's planes. Count the tests."""
    lit_points, steps = 0, 0
    for each in queue[:found]:
        lit_points += count_of(each & _ALL_LANES)
    if lit_points < min(found, _MANY_PACKETS) * count_of(facing):
        # The triangles are small, so each point is tested against all of them at once.
        for each in queue[:found]:
            packet, lit, behind = each >> LANES, each & _ALL_LANES, 0
            while lit:
                lane, lit, hiding = first_of(lit), lit & (lit - 1), facing
                point = _one_vector(points.points, 3 * packet, lane)
                for row in range(0, 16, 4):
                    hiding &= positive(_dot(_vector(planes, row), point, load(planes, row + 3)))
                behind |= (hiding != 0) << lane
            hidden[packet] |= behind
        return lit_points
    while facing:
        lane, facing = first_of(facing), facing & (facing - 1)
        own = (
            _plane(planes, 0, lane),
            _plane(planes, 4, lane),
            _plane(planes, 8, lane),
            _plane(planes, 12, lane),
        )
        if found > _MANY_PACKETS:  # The triangles are large, so each is worth a search of its own.
            behind, looked = _find(points, own, hidden, queue)
            for each in queue[:behind]:
                hidden[each >> LANES] |= each & _ALL_LANES
            steps += 2 * looked
            continue
        for each in queue[:found]:
            hidden[each >> LANES] |= _within(_vector(points.points, 3 * (each >> LANES)), own)
        steps += found
    return steps


@compiled
def _within(points: Vector, slabs: tuple[Slab, ...]) -> int:
    """Return a mask of the points that lie in all the slabs."""
    inside = -1
    for axis, low, high in slabs:
        inside &= positive(_dot(points, axis) - low) & positive(high - _dot(points, axis))
    return inside


@compiled
def _shadow_of(
    box: Box, axes: tuple[Vector, ...], origin: Vector, slack: float
) -> tuple[Slab, ...]:
    """Return slabs around the shadow of a box."""
    across, up, (sun, _, farthest) = _slabs_around(box, axes, origin, slack)
    return across, up, (sun, -_FAR, farthest)


@compiled
def _view_of(box: Box, eye: Vector, slack: float) -> tuple[Slab, ...]:
    """Return slabs around the unit vectors that point from an eye into a box."""
    axes = _axes_along(_minus(_minus(box[0], eye), _minus(eye, box[1])))
    (across, _, wide), (up, _, high), (ahead, nearest, _) = _slabs_around(box, axes, eye, 0.0)
    if not nearest > 0.0:
        return _EVERYWHERE
    wide, high = wide / nearest + slack, high / nearest + slack
    return (across, -wide, wide), (up, -high, high), (ahead, 0.0, _FAR)


@compiled
def _slabs_around(
    box: Box, axes: tuple[Vector, ...], origin: Vector, slack: float
) -> tuple[Slab, ...]:
    middle = _minus(_minus(box[0], origin), _minus(origin, box[1]))
    size = _minus(box[1], box[0])
    return (
        _slab(middle, size, axes[0], slack),
        _slab(middle, size, axes[1], slack),
        _slab(middle, size, axes[2], slack),
    )


@compiled
def _slab(twice_middle: Vector, size: Vector, axis: Vector, slack: float) -> Slab:
    reach = _dot(size, (abs(axis[0]), abs(axis[1]), abs(axis[2]))) / 2.0 + slack
    return axis, _dot(twice_middle, axis) / 2.0 - reach, _dot(twice_middle, axis) / 2.0 + reach


@compiled
def _overlapping(boxes: Floats, group: int, slabs: tuple[Slab, ...]) -> int:
    """Return a mask of the boxes in a group that reach into all the slabs."""
    found, row = -1, 6 * group
    for axis, low, high in slabs:
        # Where the axis falls, a box's greatest corner comes first along it.
        x, y, z = 3 * (axis[0] < 0.0), 3 * (axis[1] < 0.0), 3 * (axis[2] < 0.0)
        first = load(boxes, row + x), load(boxes, row + 1 + y), load(boxes, row + 2 + z)
        last = load(boxes, row + 3 - x), load(boxes, row + 4 - y), load(boxes, row + 5 - z)
        found &= positive(_dot(last, axis, -low)) & positive(high - _dot(first, axis))
    return found


@compiled
def _axes_along(way: Vector) -> tuple[Vector, ...]:
    """Return unit vectors at right angles: a level one, one upwards, and one along the way."""
    level, length = math.sqrt(way[0] ** 2 + way[1] ** 2), math.sqrt(_dot(way, way))
    across = (way[1] / level, -way[0] / level, 0.0) if level else (1.0, 0.0, 0.0)
    ahead = way[0] / length, way[1] / length, way[2] / length
    return across, _cross(across, ahead), ahead


@compiled
def _set_plane(planes: Floats, row: int, normal: Vector, turn: Any, offset: Any) -> None:
    for part, lanes in enumerate((normal[0] * turn, normal[1] * turn, normal[2] * turn, offset)):
        store(planes, row + part, lanes)


@compiled
def _plane(planes: Floats, row: int, lane: int) -> Slab:
    return _one_vector(planes, row, lane), -planes[row + 3, lane], _FAR


@compiled
def _one_box(boxes: Floats, which: int) -> Box:
    row, lane = which // LANES * 6, which % LANES
    return _one_vector(boxes, row, lane), _one_vector(boxes, row + 3, lane)


@compiled
def _vector(array: Floats, row: int) -> Vector:
    return load(array, row), load(array, row + 1), load(array, row + 2)


@compiled
def _one_vector(array: Floats, row: int, lane: int) -> Vector:
    return array[row, lane], array[row + 1, lane], array[row + 2, lane]


@compiled
def _ray(corner: Vector, sun: Vector) -> Vector:
    """Return the way that light passes a corner: to the Sun, or with none from the eye."""
    outwards = 0.0 if _size(sun) else 1.0
    return (
        corner[0] * outwards + sun[0],
        corner[1] * outwards + sun[1],
        corner[2] * outwards + sun[2],
    )


@compiled
def _minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@compiled
def _size(a: Vector) -> Any:
    return abs(a[0]) + abs(a[1]) + abs(a[2])


@compiled
def _dot(a: Vector, b: Vector, plus: Any = -0.0) -> Any:
    return plus + a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled
def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
