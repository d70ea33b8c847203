"""Triangles, points and directions in packets of 16 neighbours, with a box around each packet.

Every array here is 16 wide. A packet of points takes three rows: x, y and z. One of triangles takes
nine, and a group of 16 boxes takes six: their least corners, and then their greatest.
"""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sun_mcp.core.shade.engine.lanes import LANES, compiled, inlined
from sun_mcp.core.units import Floats, Ints

_NO_BOX = math.nan, math.nan


class Mesh(NamedTuple):
    """Packets of triangles."""

    corners: Floats
    boxes: Floats
    sides: Ints
    """For each packet, masks of the triangles that stop a ray from in front, and from behind."""


class Tile(NamedTuple):
    """Packets of receivers or of directions, with a tree of boxes over them.

    Group 0 of `boxes` is the root, and the box in lane L of group G holds group 16 G + L + 1. Past
    the last group, that count goes on through the packets.
    """

    points: Floats
    boxes: Floats
    whole: Floats
    """The box around them all, in the first lane."""
    origin: tuple[float, float, float]
    """Where they are measured from, so that single precision is enough anywhere on a plan."""
    is_of_receivers: bool


def mesh_of(corners: Floats, owner: Ints, side: Ints) -> Mesh:
    """Pack triangles that are sorted by owner. No two owners share a packet, to keep it small."""
    starts = np.flatnonzero(np.diff(owner, prepend=-1, append=-1))
    # Copies of an owner's last triangle fill its last packet, and stop nothing.
    copies = np.ones(owner.size, dtype=np.int64)
    copies[starts[1:] - 1] += -np.diff(starts) % LANES
    order = by_nearness(corners[:, 0] + corners[:, 1] + corners[:, 2], starts).repeat(copies)
    stops = np.stack([side[order] >= 0, side[order] <= 0]) & (np.diff(order, prepend=-1) != 0)
    sides = np.packbits(stops, axis=1, bitorder="little").view("<u2").T.astype(np.int64, order="C")
    packets = _packets(corners.reshape(-1, 9).take(order, axis=0), np.float64)
    _bound(packets, 9, boxes := rows_of(6 * math.ceil(len(sides) / LANES), np.float64))
    return Mesh(packets, boxes, sides)


def tile_of(points: Floats, is_of_receivers: bool) -> Tile:
    """Pack receivers or directions, in their order. The last one fills the last packet."""
    origin = points[::LANES].mean(axis=0) * is_of_receivers
    packets = _packets(np.vstack([points, *[points[-1]] * (-len(points) % LANES)]) - origin)
    depth = max(math.ceil(math.log2(len(points)) / 4.0) - 1, 1)
    starts = [6 * (LANES**level - 1) // (LANES - 1) for level in range(depth + 1)]
    boxes, whole = rows_of(starts[-1]), rows_of(6)
    levels = [boxes[start:end] for start, end in pairwise(starts)]
    for below, above in pairwise([packets, *reversed(levels), whole]):
        _bound(below, 3 if below is packets else 6, above)
    return Tile(packets, boxes, whole.astype(float), tuple(origin), is_of_receivers)


def by_nearness(points: Floats, starts: Ints) -> Ints:
    """Order the points between each two `starts`, so that each run of 16, 32, 64 … is compact."""
    _sort_as_tree(numbered := np.column_stack([points, np.arange(len(points))]), starts)
    return numbered[:, 3].astype(np.int64)


def rows_of(count: int, dtype: Any = np.float32) -> Floats:
    """Make an empty array that is 16 wide, and whose rows do not straddle the cache's lines."""
    spare = np.empty((count + 1) * LANES, dtype)
    return spare[-spare.ctypes.data % 64 // spare.itemsize :][: count * LANES].reshape(-1, LANES)


def _packets(values: Floats, dtype: Any = np.float32) -> Floats:
    packets, rows = rows_of(values.size // LANES, dtype), values.shape[1]
    packets.reshape(-1, rows, LANES)[:] = values.reshape(-1, LANES, rows).swapaxes(1, 2)
    return packets


@compiled
def _bound(packets: Floats, rows: int, boxes: Floats) -> None:
    """Find the box around each packet of so many rows."""
    for packet in range(len(boxes) // 6 * LANES):
        for axis in range(3):
            low, high = math.inf, -math.inf
            for row in range(packet * rows + axis, min((packet + 1) * rows, len(packets)), 3):
                for value in packets[row]:
                    low, high = value if value < low else low, value if value > high else high
            row, lane = packet // LANES * 6 + axis, packet % LANES
            boxes[row, lane], boxes[row + 3, lane] = (low, high) if low <= high else _NO_BOX


@compiled
def _sort_as_tree(points: Floats, starts: Ints) -> None:
    """Sort points as a k-d tree does: split each run across its widest axis, and then each part."""
    for run in range(starts.size - 1):
        for power in range(26, -1, -1):
            half, stop = LANES << power, starts[run + 1]
            for first in range(starts[run], stop - half, 2 * half):
                _split(points[first : min(first + 2 * half, stop)], half)


@inlined
def _split(points: Floats, middle: int) -> None:
    """Move the lesser points, along their widest axis, before `middle`. This is Hoare's FIND."""
    axis, widest, first, last = 0, 0.0, 0, len(points) - 1
    for tried in range(3):
        sample = points[:: len(points) // 12 | 1, tried]
        if max(sample) - min(sample) > widest:
            axis, widest = tried, max(sample) - min(sample)
    while first < last:
        pivot, low, high = points[middle, axis], first, last
        while low <= high:
            while points[low, axis] < pivot:
                low += 1
            while points[high, axis] > pivot:
                high -= 1
            if low <= high:
                for part in range(4):
                    points[low, part], points[high, part] = points[high, part], points[low, part]
                low, high = low + 1, high - 1
        first, last = (low if high < middle else first), (high if middle < low else last)
