"""Which rays meet a triangle: from many points towards one Sun, or from one point in many ways.

What a triangle hides lies within four planes: its own, and one through each edge. Along a Sun's
rays they make a prism, which holds the receivers in its shadow. From one receiver they make a
pyramid, which holds the directions that it covers. So both loops mark the receivers or the
directions, here both called points, that lie within four planes.

Triangles are taken a packet at a time. Five planes around all that a packet can hide are tested
against a tile's tree of boxes, to find the few points that are worth testing against its triangles.
"""

import math
from typing import Any

import numpy as np

from sun_mcp.core.shade.engine import lanes
from sun_mcp.core.shade.engine.lanes import LANES, count_of, first_of, inlined, load, positive
from sun_mcp.core.shade.engine.packing import Mesh, Tile, rows_of
from sun_mcp.core.units import Floats, Ints

Vector = tuple[Any, Any, Any]
"""An x, a y and a z, each of which is one number or 16."""
Plane = tuple[Vector, Any]
"""A normal and an offset. A point is within it if their product plus the offset is positive."""
Planes = tuple[Plane, ...]

_ROUNDING = 3e-7
"""How far single precision may move a point, as a share of the largest coordinate in its tile.

Triangles are widened by this, so that no seam opens, and shade nothing this near to their plane.
"""
_MANY_PACKETS, _ALL_LANES, _ZERO = 160, 2**LANES - 1, (0.0, 0.0, 0.0)
_EVERYWHERE = ((_ZERO, 1.0),) * 5


def cast(mesh: Mesh, tile: Tile, sources: Floats) -> tuple[Any, int]:
    """Return 1 for each point of a tile that is hidden, in a row for each Sun or receiver.

    The second part of the result counts the steps of work.
    """
    masks = np.zeros((len(sources), len(tile.points) // 3), dtype=np.uint16)
    room = rows_of(16), np.empty(len(tile.points) + len(tile.boxes), dtype=np.int64)
    steps = _cast(mesh, tile, np.ascontiguousarray(sources), masks, room)
    return np.unpackbits(masks.view(np.uint8), axis=1, bitorder="little"), steps


@lanes.compiled
def _cast(mesh: Mesh, tile: Tile, sources: Floats, masks: Any, room: tuple[Floats, Ints]) -> int:
    (planes, queue), steps, are_suns = room, 0, tile.is_of_receivers
    low, high = _box(tile.whole, 0, _ZERO)
    slack = _ROUNDING * max(1.0, max(high), -min(low))
    whole = _box(tile.whole, 0, _times(tile.origin, -1.0))
    # Triangles are the outer loop, so that they stay in the processor's cache.
    for group in range(len(mesh.boxes) // 6):
        for row, hidden in enumerate(masks):
            source = sources[row, 0], sources[row, 1], sources[row, 2]
            # Light passes a corner along `sun + spread × corner`, with corners taken from the eye.
            eye, sun, spread = (tile.origin, source, 0.0) if are_suns else (source, _ZERO, 1.0)
            sunward = _beyond(whole, sun, slack) if are_suns else _EVERYWHERE
            near = _reaching(mesh.boxes, group, sunward)
            steps += 2 + 4 * count_of(near)
            while near:
                packet, near = group * LANES + first_of(near), near & (near - 1)
                a = _minus(_vector(mesh.corners, 9 * packet), eye)
                b = _minus(_vector(mesh.corners, 9 * packet + 3), eye)
                c = _minus(_vector(mesh.corners, 9 * packet + 6), eye)
                normal = _cross(_minus(b, a), _minus(c, a))
                along = _dot(normal, _minus(sun, _times(a, -spread)))
                least = _size(normal) * (slack * spread + 1e-12)
                facing = positive(0.0 - along - least) & mesh.sides[packet, 0]
                facing |= positive(along - least) & mesh.sides[packet, 1]
                if not facing:
                    continue
                box = _box(mesh.boxes, packet, eye)
                bounds = _beyond(box, _minus(_ZERO, sun), slack) if are_suns else _view(box, slack)
                found, looked = _find(tile, bounds, hidden, queue)
                steps += 2 * looked
                if not found:
                    continue
                turn = lanes.sign(along)
                for at, start, end in ((0, a, b), (4, b, c), (8, c, a)):
                    ray = _minus(sun, _times(start, -spread))
                    side = _times(_cross(ray, _minus(end, start)), turn)
                    _set_plane(planes, at, side, _size(side) * slack - _dot(side, start))
                # A receiver must lie behind the triangle. For directions, this plane holds all.
                behind = turn * _dot(normal, a) - _size(normal) * slack
                _set_plane(planes, 12, _times(normal, turn * (spread - 1.0)), behind)
                steps += _mark(tile, found, facing, hidden, room)
    return steps


@inlined
def _find(tile: Tile, planes: Planes, hidden: Any, queue: Ints) -> tuple[int, int]:
    """List in `queue` the packets with lit points in the planes, with their masks in low bits.

    The result is their number, and that of the boxes and packets that were looked at.
    """
    groups, queue[0], taken, end, found = len(tile.boxes) // 6, 0, 0, 1, 0
    while taken < end and queue[taken] < groups:
        inside, children = _reaching(tile.boxes, queue[taken], planes), queue[taken] * LANES + 1
        # Each is always written and only sometimes kept, since a branch is often mispredicted.
        while inside:
            for _ in range(4):
                queue[np.uint64(end)] = children + first_of(inside | 1 << LANES)
                inside, end = inside & (inside - 1), end + (inside != 0)
        taken += 1
    for at in range(taken, end):
        packet = queue[at] - groups
        lit = _within(_vector(tile.points, 3 * packet), planes) & (_ALL_LANES ^ hidden[packet])
        queue[found] = packet << LANES | lit
        found += lit != 0
    return found, end


@inlined
def _mark(tile: Tile, found: int, facing: int, hidden: Any, room: tuple[Floats, Ints]) -> Any:
    """Mark the points found that lie within some triangle's planes, and count the steps."""
    (planes, queue), lit_points, steps = room, 0, found * count_of(facing)
    for each in queue[:found]:
        lit_points += count_of(each & _ALL_LANES)
    if lit_points < min(steps, _MANY_PACKETS * count_of(facing)):
        # The triangles are small, so each point is tested against all of them at once.
        every = _planes(planes, 0), _planes(planes, 4), _planes(planes, 8), _planes(planes, 12)
        for each in queue[:found]:
            packet, lit, behind = each >> LANES, each & _ALL_LANES, 0
            while lit:
                lane, lit = first_of(lit), lit & (lit - 1)
                hiding = _within(_one(tile.points, 3 * packet, lane), every) & facing
                behind |= (hiding != 0) << lane
            hidden[packet] |= behind
        return lit_points
    while facing:
        n, facing = first_of(facing), facing & (facing - 1)
        own = _own(planes, 0, n), _own(planes, 4, n), _own(planes, 8, n), _own(planes, 12, n)
        if found > _MANY_PACKETS:  # The triangles are large, so each is worth a search of its own.
            behind, looked = _find(tile, own, hidden, queue)
            steps += 2 * looked - found
            for each in queue[:behind]:
                hidden[each >> LANES] |= each & _ALL_LANES
        else:
            for each in queue[:found]:
                hidden[each >> LANES] |= _within(_vector(tile.points, 3 * (each >> LANES)), own)
    return steps


@inlined
def _within(points: Vector, planes: Planes) -> int:
    """Return a mask of the lanes in which a point lies within all the planes."""
    inside = -1
    for normal, offset in planes:
        inside &= positive(_dot(points, normal, offset))
    return inside


@inlined
def _reaching(boxes: Floats, group: int, planes: Planes) -> int:
    """Return a mask of the boxes in a group whose farthest corner is within each plane."""
    inside = -1
    for normal, offset in planes:
        x = load(boxes, 6 * group + 3 * (normal[0] > 0.0))
        y = load(boxes, 6 * group + 3 * (normal[1] > 0.0) + 1)
        z = load(boxes, 6 * group + 3 * (normal[2] > 0.0) + 2)
        inside &= positive(_dot((x, y, z), normal, offset))
    return inside


@inlined
def _beyond(box: tuple[Vector, Vector], way: Vector, slack: float) -> Planes:
    """Return planes around all that a box sweeps along a way. The last is the one at its back."""
    level, ahead = math.sqrt(way[0] ** 2 + way[1] ** 2), _times(way, 1 / math.sqrt(_dot(way, way)))
    right = (way[1] / level, -way[0] / level, 0.0) if level else (1.0, 0.0, 0.0)
    across, upwards = _sides(box, right, slack), _sides(box, _cross(right, ahead), slack)
    return across[0], across[1], upwards[0], upwards[1], _sides(box, ahead, slack)[0]


@inlined
def _sides(box: tuple[Vector, Vector], axis: Vector, slack: float) -> Planes:
    """Return the two planes, square to an axis, that a box lies between."""
    middle = (_dot(box[0], axis) + _dot(box[1], axis)) / 2.0
    reach = _dot(_minus(box[1], box[0]), (abs(axis[0]), abs(axis[1]), abs(axis[2]))) / 2.0 + slack
    return (axis, reach - middle), (_minus(_ZERO, axis), reach + middle)


@inlined
def _view(box: tuple[Vector, Vector], slack: float) -> Planes:
    """Return planes around the unit vectors that point from the origin into a box."""
    a, b, c, d, (ahead, offset) = _beyond(box, _minus(box[0], _minus(_ZERO, box[1])), 0.0)
    if not offset < 0.0:  # Part of the box is beside or behind the origin.
        return _EVERYWHERE
    wide, high = slack - a[1] / offset, slack - c[1] / offset
    return (a[0], wide), (b[0], wide), (c[0], high), (d[0], high), (ahead, 0.0)


@inlined
def _set_plane(planes: Floats, row: int, normal: Vector, offset: Any) -> None:
    for part, values in enumerate((*normal, offset)):
        lanes.store(planes, row + part, values)


@inlined
def _planes(planes: Floats, row: int) -> Plane:
    return _vector(planes, row), load(planes, row + 3)


@inlined
def _own(planes: Floats, row: int, lane: int) -> Plane:
    return _one(planes, row, lane), planes[row + 3, lane]


@inlined
def _box(boxes: Floats, which: int, origin: Vector) -> tuple[Vector, Vector]:
    row, lane = which // LANES * 6, which % LANES
    return _minus(_one(boxes, row, lane), origin), _minus(_one(boxes, row + 3, lane), origin)


@inlined
def _vector(array: Floats, row: int) -> Vector:
    return load(array, row), load(array, row + 1), load(array, row + 2)


@inlined
def _one(array: Floats, row: int, lane: int) -> Vector:
    return array[row, lane], array[row + 1, lane], array[row + 2, lane]


@inlined
def _minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inlined
def _times(a: Vector, factor: Any) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@inlined
def _size(a: Vector) -> Any:
    return abs(a[0]) + abs(a[1]) + abs(a[2])


@inlined
def _dot(a: Vector, b: Vector, plus: Any = -0.0) -> Any:
    return plus + a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
