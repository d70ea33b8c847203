"""Triangles, points and directions in packets of 16 neighbours, with a box around each packet.

Every array here is 16 wide. A packet of points takes three rows: x, y and z. One of triangles takes
nine, and a group of 16 boxes takes six: their least corners, and then their greatest.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sun_mcp.core.shade.engine.lanes import LANES, compiled, rows_of
from sun_mcp.core.units import Floats, Ints


class PackedTriangles(NamedTuple):
    """Triangles, ready for `casting`."""

    corners: Floats
    boxes: Floats
    sides: Ints
    """For each packet, masks of the triangles that stop a ray from in front, and from behind."""


class PackedPoints(NamedTuple):
    """Points or directions, with a tree of boxes over them.

    Group 0 of `boxes` is the root, and the box in lane L of group G holds group 16 G + L + 1. Past
    the last group, that count goes on through the packets.
    """

    points: Floats
    boxes: Floats
    whole: Floats
    """The box around them all, in the first lane."""
    origin: Floats
    """Where they are measured from, so that single precision is enough anywhere on a plan."""


def packed_triangles(corners: Floats, owner: Ints, side: Ints) -> PackedTriangles:
    """Pack triangles that are sorted by owner. No two owners share a packet, to keep it small."""
    starts = np.flatnonzero(np.diff(owner, prepend=-1, append=-1))
    order, counts = (
        by_nearness(corners[:, 0] + corners[:, 1] + corners[:, 2], starts),
        np.diff(starts),
    )
    # Copies of an owner's last triangle fill its last packet, and stop nothing.
    copies = np.ones(order.size, dtype=np.int64)
    copies[starts[1:] - 1] += -counts % LANES
    order = order.repeat(copies)
    stops = np.stack([side[order] >= 0, side[order] <= 0]) & (np.diff(order, prepend=-1) != 0)
    sides = np.packbits(stops, axis=1, bitorder="little").view("<u2").T.astype(np.int64, order="C")
    packets = rows_of(9 * len(sides), np.float64)
    _gather(corners.reshape(-1, 9), order, np.zeros(9), packets)
    _bound(packets, 9, boxes := rows_of(6 * math.ceil(len(sides) / LANES), np.float64))
    return PackedTriangles(packets, boxes, sides)


def packed_points(points: Floats, order: Ints, origin: Floats) -> PackedPoints:
    """Pack some of the points, in the order given."""
    _gather(
        points, order, origin, packets := rows_of(3 * math.ceil(order.size / LANES), np.float32)
    )
    depth = max(math.ceil(math.log2(order.size) / 4.0) - 1, 1)
    starts = [6 * (LANES**level - 1) // (LANES - 1) for level in range(depth + 1)]
    boxes, whole = rows_of(starts[-1], np.float32), rows_of(6, np.float32)
    levels = [boxes[start:end] for start, end in pairwise(starts)]
    for below, above in pairwise([packets, *reversed(levels), whole]):
        _bound(below, 3 if below is packets else 6, above)
    return PackedPoints(packets, boxes, whole.astype(float), origin)


def by_nearness(points: Floats, starts: Ints) -> Ints:
    """Order the points between each two `starts`, so that each run of 16, 32, 64 … is compact."""
    _sort_as_tree(columns := np.column_stack([points, np.arange(len(points))]), starts)
    return columns[:, 3].astype(np.int64)


@compiled
def _gather(values: Floats, order: Ints, origin: Floats, packets: Floats) -> None:
    """Copy rows of values into packets, less an origin. The last row fills the last packet."""
    for at in range(len(packets) // origin.size * LANES):
        source, first_row = order[min(at, order.size - 1)], at // LANES * origin.size
        for row in range(origin.size):
            packets[first_row + row, at % LANES] = values[source, row] - origin[row]


@compiled
def _bound(packets: Floats, rows: int, boxes: Floats) -> None:
    """Find the box around each packet of so many rows. NaN stands for no box."""
    for packet in range(len(boxes) // 6 * LANES):
        for axis in range(3):
            low, high = math.inf, -math.inf
            for row in range(packet * rows + axis, min((packet + 1) * rows, len(packets)), 3):
                for value in packets[row]:
                    low, high = value if value < low else low, value if value > high else high
            row, lane = packet // LANES * 6 + axis, packet % LANES
            boxes[row, lane] = low if low <= high else math.nan
            boxes[row + 3, lane] = high if low <= high else math.nan


@compiled
def _sort_as_tree(points: Floats, starts: Ints) -> None:
    """Sort points as a k-d tree does: split each run across its widest axis, and then each part."""
    for run in range(starts.size - 1):
        start, stop, half = starts[run], starts[run + 1], 2**30
        while half >= LANES:
            for first in range(start, stop - half, 2 * half):
                _split(points[first : min(first + 2 * half, stop)], half)
            half //= 2


@compiled
def _split(points: Floats, middle: int) -> None:
    """Move the lesser points, along their widest axis, before `middle`. This is Hoare's FIND."""
    axis, widest = 0, 0.0
    for tried in range(3):
        least, most = math.inf, -math.inf
        for value in points[:: len(points) // 12 | 1, tried]:
            least, most = min(least, value), max(most, value)
        if most - least > widest:
            axis, widest = tried, most - least
    first, last = 0, len(points) - 1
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
