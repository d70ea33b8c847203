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
from sun_mcp.core.units import Angles, Ints, unit_vector

Layers = NDArray[np.uint8]
"""For each ray, the bits of the layers that hide it. A ray that is seen has 0."""

THREADS = min(os.cpu_count() or 1, 4)
# A block is small enough to stay in the processor's cache, and to take a few milliseconds.
_FEW_RECEIVERS, _TILE_POINTS, _BLOCK_RAYS, _RAYS_PER_STEP = 64, 32_768, 2_000_000, 8


class RayBlock(NamedTuple):
    """A part of the answer, with a row for each direction and a column for each receiver."""

    directions: Ints
    receivers: Ints
    layers: Layers
    steps: int


def visibility(scene: Scene, receivers: Receivers, sky: Angles, counted: int) -> Iterator[RayBlock]:
    """Yield, in blocks, which of the `counted` layers hide each direction from each receiver."""
    skyline_deg = np.maximum(scene.skyline.at(sky[1]), 0.0) if scene.skyline else 0.0
    far = (sky[0] <= skyline_deg) * np.uint8(Layer.SKYLINE & counted)
    meshes = {layer: mesh for layer, mesh in scene.meshes.items() if layer & counted}
    is_tilted = counted & Layer.OWN_WALL and receivers.normals[..., 2].min(initial=1.0) < 1.0
    # Sines in single precision are as true as the engine needs, and several times as quick.
    angles_deg = np.array([sky[0], sky[1] - scene.bearing_deg], dtype=np.float32)
    towards: Any = unit_vector(*angles_deg) if meshes or is_tilted else angles_deg.T
    # Many receivers are lit by one Sun at a time. A few look in all the directions at once.
    are_suns = len(receivers.points) > _FEW_RECEIVERS
    sources, points = (towards, receivers.points) if are_suns else (receivers.points, towards)
    order = np.arange(len(points))
    if meshes:
        from sun_mcp.core.shade.engine import casting, packing

        # Sorting a point costs about as much as testing it against a thousand packets.
        if len(sources) * sum(len(mesh.sides) + 50 * are_suns for mesh in meshes.values()) > 1_000:
            order = packing.by_nearness(points, np.array([0, len(points)]))

    def block(rows: Ints, columns: Ints, tile: Any) -> RayBlock:
        directions, which = (rows, columns) if are_suns else (columns, rows)
        layers = np.zeros((rows.size, columns.size), dtype=np.uint8)
        by_direction, steps = layers if are_suns else layers.T, layers.size // _RAYS_PER_STEP
        by_direction |= far[directions, None]
        for normals in receivers.normals[which].swapaxes(0, 1) if is_tilted else ():
            is_behind = towards.take(directions, axis=0) @ normals.T <= 0.0
            by_direction |= is_behind * np.uint8(Layer.OWN_WALL)
        for layer, mesh in meshes.items():
            is_hidden, more = casting.cast(mesh, tile, sources[rows])
            layers |= is_hidden[:, : columns.size] * np.uint8(layer)
            steps += more
        return RayBlock(directions, which, by_direction, steps)

    jobs, rows = list[Callable[[], RayBlock]](), np.arange(len(sources))
    for at in range(0, len(points), _TILE_POINTS):
        columns = order[at : at + _TILE_POINTS]
        tile = packing.tile_of(points.take(columns, 0), are_suns) if meshes else None
        size = _BLOCK_RAYS // (columns.size + scene.triangles.owner.size) + 1
        jobs += [partial(block, rows[n : n + size], columns, tile) for n in rows[::size].tolist()]
    spent = 0
    for done, answer in enumerate(_among_cores(jobs) if jobs[1:] else [job() for job in jobs], 1):
        spent += answer.steps
        scene.spend(answer.steps, spent * (len(jobs) - done) // done)
        checkpoint(done, len(jobs))
        yield answer


def layers_hiding(scene: Scene, receivers: Receivers, sky: Angles, counted: int) -> Layers:
    """Return the whole answer of `visibility`, with a row for each receiver."""
    layers = np.empty((len(receivers.points), sky[0].size), dtype=np.uint8)
    for block in visibility(scene, receivers, sky, counted):
        layers[block.receivers[:, None], block.directions] = block.layers.T
    return layers


def _among_cores(jobs: list[Callable[[], RayBlock]]) -> Iterator[RayBlock]:
    """Yield the results of jobs in a scrambled order, so that the first few show the pace of all.

    Only a few are begun ahead, which bounds the memory and lets a call be cancelled.
    """
    with ThreadPoolExecutor(THREADS) as threads:
        begun: deque[Any] = deque()
        for index in (np.arange(len(jobs)) * 0.618034 % 1.0).argsort().tolist():
            begun.append(threads.submit(jobs[index]))
            if len(begun) > THREADS:
                yield begun.popleft().result()
        yield from (each.result() for each in begun)
