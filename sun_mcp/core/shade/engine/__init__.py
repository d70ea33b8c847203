"""The compiled part of `visibility`. It is imported only for a scene that has triangles."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sun_mcp.core.shade.engine.casting import cast
from sun_mcp.core.shade.engine.lanes import LANES, rows_of
from sun_mcp.core.shade.engine.packing import (
    PackedPoints,
    PackedTriangles,
    by_nearness,
    packed_points,
)
from sun_mcp.core.units import Floats, Ints

Tile = tuple[Ints | slice, Callable[[Floats, Any], int]]


def tiles_of(
    points: Floats, layers: dict[int, PackedTriangles], sources: int, are_suns: bool, size: int
) -> list[Tile]:
    """Cut points into tiles, each with its indices and a function that sets their layers."""
    # Sorting a point costs about as much as testing it against a thousand packets of triangles.
    is_sorted = sources * sum(len(each.sides) + 50 * are_suns for each in layers.values()) > 1_000
    order = by_nearness(points, np.array([0, len(points)])) if is_sorted else np.arange(len(points))
    tiles = list[Tile]()
    for part in (slice(at, at + size) for at in range(0, len(points), size)):
        origin = points[order[part][::LANES]].mean(axis=0) if are_suns else np.zeros(3)
        tile = packed_points(np.ascontiguousarray(points), order[part], origin)
        tiles.append(
            (order[part] if is_sorted else part, partial(_set_layers, layers, tile, are_suns))
        )
    return tiles


def _set_layers(
    layers: dict[int, PackedTriangles],
    tile: PackedPoints,
    are_suns: bool,
    sources: Floats,
    hiding: Any,
) -> int:
    steps, packets = 0, len(tile.points) // 3
    room = rows_of(16, np.float32), np.empty(packets + len(tile.boxes), dtype=np.int64)
    for layer, triangles in layers.items():
        masks = np.zeros((len(sources), packets), dtype=np.uint16)
        steps += cast(triangles, tile, np.ascontiguousarray(sources), are_suns, masks, *room)
        bits = np.unpackbits(masks.view(np.uint8), axis=1, count=hiding.shape[1], bitorder="little")
        hiding |= np.multiply(bits, layer, out=bits)
    return steps
