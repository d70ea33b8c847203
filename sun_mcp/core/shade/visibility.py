"""Which receivers see which directions. Every figure of shade is a sum over this answer."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.receivers import Receivers
from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.units import Floats, Ints, unit_vector

Layers = NDArray[np.uint8]
"""For each ray, the bits of the layers that hide it. A ray that is seen has 0."""

THREADS = min(os.cpu_count() or 1, 4)
_FEW_RECEIVERS = 64
# A block is small enough to stay in the processor's cache, and to take a few milliseconds.
_TILE_POINTS, _BLOCK_RAYS = 32_768, 2_000_000
_RAYS_PER_STEP = 4


class RayBlock(NamedTuple):
    """A part of the answer, with a row for each direction and a column for each receiver."""

    directions: Ints | slice
    receivers: Ints | slice
    layers: Layers


def visibility(
    scene: Scene,
    receivers: Receivers,
    elevation_deg: Floats,
    azimuth_deg: Floats,
    counted: int = Layer.ALL,
) -> Iterator[RayBlock]:
    """Yield, in blocks, which of the `counted` layers hide each direction from each receiver.

    Elevations are apparent, and azimuths true.
    """
    is_low = elevation_deg <= (
        np.maximum(scene.skyline.at(azimuth_deg), 0.0) if scene.skyline else 0.0
    )
    far = is_low.view(np.uint8) * np.uint8(Layer.SKYLINE & counted)
    is_tilted = bool(counted & Layer.OWN_WALL and (receivers.normals[..., 2] < 1.0).any())
    packed = {layer: each for layer, each in scene.packed.items() if layer & counted}
    if not (packed or is_tilted or far.size * len(receivers.points) > _BLOCK_RAYS):
        yield RayBlock(slice(None), slice(None), far[:, None].repeat(len(receivers.points), axis=1))
        return
    # Sines in single precision are as true as the engine needs, and several times as quick.
    angles_deg = np.array([elevation_deg, azimuth_deg - scene.bearing_deg], dtype=np.float32)
    towards = unit_vector(*angles_deg)
    # Many receivers are lit by one Sun at a time. A few look at all the directions at once.
    are_suns = len(receivers.points) > _FEW_RECEIVERS
    sources, points = (towards, receivers.points) if are_suns else (receivers.points, towards)

    def block(
        rows: slice, columns: Ints | slice, cast: Callable[[Floats, Layers], int] | None
    ) -> tuple[RayBlock, int]:
        directions, which = (rows, columns) if are_suns else (columns, rows)
        layers = np.empty((len(sources[rows]), _count(columns, len(points))), dtype=np.uint8)
        by_direction = layers if are_suns else layers.T
        by_direction[:] = far[directions, None]
        for normals in receivers.normals[which].swapaxes(0, 1) if is_tilted else ():
            is_behind = towards[directions].astype(np.float32) @ normals.T.astype(np.float32) <= 0.0
            by_direction |= is_behind.view(np.uint8) * np.uint8(Layer.OWN_WALL)
        steps = cast(sources[rows], layers) if cast else 0
        return RayBlock(directions, which, by_direction), steps + layers.size // _RAYS_PER_STEP

    tiles: list[tuple[Any, Any]] = [
        (slice(at, at + _TILE_POINTS), None) for at in range(0, len(points), _TILE_POINTS)
    ]
    if packed and points.size:
        from sun_mcp.core.shade.engine import tiles_of

        tiles = tiles_of(points, packed, len(sources), are_suns, _TILE_POINTS)
    size = max(_BLOCK_RAYS // (min(len(points), _TILE_POINTS) + len(scene.triangles.owner) + 1), 1)
    jobs = [
        partial(block, slice(at, at + size), *tile)
        for tile in tiles
        for at in range(0, len(sources), size)
    ]
    steps_so_far = 0
    for done, (answer, steps) in enumerate(_shared_among_cores(jobs), 1):
        steps_so_far += steps
        if scene.spend:
            scene.spend(steps, steps_so_far * (len(jobs) - done) // done)
        checkpoint(done, len(jobs))
        yield answer


def layers_hiding(
    scene: Scene,
    receivers: Receivers,
    elevation_deg: Floats,
    azimuth_deg: Floats,
    counted: int = Layer.ALL,
) -> Layers:
    """Return the whole answer of `visibility`, with a row for each receiver."""
    layers = np.empty((len(receivers.points), elevation_deg.size), dtype=np.uint8)
    for block in visibility(scene, receivers, elevation_deg, azimuth_deg, counted):
        layers[block.receivers, block.directions] = block.layers.T
    return layers


def _count(columns: Ints | slice, among: int) -> int:
    return len(range(among)[columns]) if isinstance(columns, slice) else columns.size


def _shared_among_cores(jobs: list[Any]) -> Iterator[tuple[RayBlock, int]]:
    """Yield the results of jobs in a scrambled order, so that the first few show the pace of all.

    Only a few are begun ahead, which bounds the memory and lets a call be cancelled.
    """
    if len(jobs) <= 1:
        yield from (job() for job in jobs)
        return
    with ThreadPoolExecutor(THREADS) as threads:
        begun: deque[Any] = deque()
        for index in (np.arange(len(jobs)) * 0.618034 % 1.0).argsort().tolist():
            begun.append(threads.submit(jobs[index]))
            if len(begun) > THREADS:
                yield begun.popleft().result()
        yield from (each.result() for each in begun)
