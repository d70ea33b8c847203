"""The engine beside Embree's rays, and one spot among buildings. Part of `make bench`."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from benchmarks.report import print_head, print_row
from benchmarks.timing import in_turn, shown
from sun_mcp import shade_map, sun_exposure
from sun_mcp.core.shade import visibility
from sun_mcp.core.shade.cells import Grid
from sun_mcp.core.shade.receivers import Receivers
from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import Floats, unit_vector
from sun_mcp.framework.declaration import Call
from sun_mcp.tools import TOOLS
from tests import reference
from tests.asking import BERLIN
from tests.building_files import geojson
from tests.rays import Rays, angles_of, cell_centres, city, described, loose, quad

LATITUDE, SIDE_M = 51.0, 400
GRID = Grid(2.0, 2.0, 4.0, 100, 100)
YEAR_S = reference.year_s(2025), reference.year_s(2026)


def suns_each_ten_minutes(start_s: float, end_s: float) -> Floats:
    times_s = np.arange(start_s + 300.0, end_s, 600.0)
    angles_deg = PreciseSun(LATITUDE, 0.0, start_s, end_s).angles_deg(times_s, apparent=True)
    return unit_vector(*angles_deg)[angles_deg[0] > 0.0]


def engine(scene: Scene, points: Floats, suns: Floats) -> list[visibility.RayBlock]:
    """Cast a ray from every point to every Sun. Sorting and packing the points is part of it."""
    return list(visibility.visibility(scene, Receivers.at(points), angles_of(suns), Layer.ALL))


def on_faces(scene: Scene, random: np.random.Generator, count: int) -> Floats:
    """Return points spread evenly over a scene's triangles, a centimetre out from them."""
    corners = scene.triangles.corners
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1, keepdims=True)
    which = random.choice(len(corners), count, p=areas.ravel() / areas.sum())
    inside = (corners[which] * random.dirichlet([1, 1, 1], count)[..., None]).sum(axis=1)
    return inside + 0.01 * (normals / areas)[which]


def surface(random: np.random.Generator, side: int) -> tuple[Floats, Floats]:
    """Return the triangles of a town as lidar sees it at 1 m, and a point over each corner."""
    x, y = np.meshgrid(np.arange(float(side)), np.arange(float(side)))
    z = 3.0 * np.sin(x / 40.0) * np.cos(y / 55.0) + random.normal(0.0, 0.03, x.shape)
    for block in city(random, side**2 // 800, side):
        z[shapely.contains_xy(shapely.Polygon(block.rings[0]), x, y)] = block.top_m
    for at_x, at_y, radius in random.uniform((0, 0, 2), (side, side, 6), (side**2 // 600, 3)):
        crown = np.hypot(x - at_x, y - at_y) < radius
        z[crown] = np.maximum(z[crown], random.normal(3.0 * radius, 1.0, crown.sum()))
    mesh = np.dstack([x, y, z])
    halves = np.array(quad(mesh[:-1, :-1], mesh[:-1, 1:], mesh[1:, 1:], mesh[1:, :-1]))
    points = mesh.reshape(-1, 3) + np.array([0.003, 0.001, 0.1])
    return halves.transpose(0, 2, 3, 1, 4).reshape(-1, 3, 3), points


def beside_embree(name: str, scene: Scene, points: Floats, suns: Floats) -> None:
    """Time the same rays among the same triangles. Neither side's scene is built in that time."""
    rays, singles = Rays(faces=scene.triangles.corners), points.astype(np.float32)
    expected = np.column_stack([rays.clear(singles, sun) for sun in suns])
    seen = visibility.layers_hiding(scene, Receivers.at(points), angles_of(suns), Layer.ALL) == 0
    ours_s, peer_s = in_turn(
        9, lambda: engine(scene, points, suns), lambda: [rays.clear(singles, sun) for sun in suns]
    )
    figures = shown(ours_s), shown(peer_s), f"{peer_s / ours_s:.1f}×"
    print_row(name, f"{expected.size:,}", *figures, f"{(seen != expected).mean():.4%}")


@contextmanager
def on_one_core() -> Iterator[None]:
    cores, threads = os.sched_getaffinity(0), visibility.THREADS
    os.sched_setaffinity(0, [min(cores)])
    visibility.THREADS = 1
    yield
    os.sched_setaffinity(0, cores)
    visibility.THREADS = threads


def one_spot() -> None:
    """Time a year's `sun_exposure` among buildings, beside the same call with ten obstacles."""
    random = np.random.default_rng(2)
    year = BERLIN | {"start_date": "2025-01-01", "end_date": "2025-12-31"}
    obstacles = [
        {"azimuth_deg": 36 * n, "distance_m": 20, "height_m": 5 + n, "width_m": 8}
        for n in range(10)
    ]

    def blocks(count: int) -> list[Shape]:
        """So many blocks around 0,0, with a yard left open there."""
        shapes = [
            s._replace(rings=[s.rings[0] - SIDE_M / 2]) for s in city(random, 2 * count, SIDE_M)
        ]
        return [s for s in shapes if np.hypot(*s.rings[0].mean(axis=0)) > 30][:count]

    with tempfile.TemporaryDirectory() as folder:

        def from_file(name: str, shapes: list[Shape]) -> Callable[[], object]:
            path = Path(folder, name)
            path.write_text(geojson([(s.rings[0], {"height": s.top_m}) for s in shapes]))
            return partial(sun_exposure, **year, buildings_file=path)

        few = blocks(200)
        obstacles_s, shapes_s, file_s, more_s = in_turn(
            7,
            partial(sun_exposure, **year, obstacles=obstacles),
            partial(sun_exposure, **year, shapes=described(few)),
            from_file("few", few),
            from_file("many", blocks(2_000)),
        )
    print_head("A year's `sun_exposure`, with", "Time", "Against", "Ratio")
    print_row("Ten obstacles", shown(obstacles_s), "", "")
    print_row(
        "200 buildings, as shapes",
        shown(shapes_s),
        "ten obstacles",
        f"{shapes_s / obstacles_s:.1f}×",
    )
    print_row(
        "The same, from a file", shown(file_s), "ten obstacles", f"{file_s / obstacles_s:.1f}×"
    )
    print_row(
        "2,000 on the same ground", shown(more_s), "200 from a file", f"{more_s / file_s:.1f}×"
    )


def main() -> None:
    random = np.random.default_rng(1)
    shapes = city(random, 200, SIDE_M)
    town, points = Scene().among(shapes), cell_centres(GRID, 0.001).astype(float)
    equinox_s = YEAR_S[0] + 78 * 86_400
    day = suns_each_ten_minutes(equinox_s, equinox_s + 86_400)
    corners, on_top = surface(random, 225)
    fine = cell_centres(Grid(0.6, 0.6, 4.0 / 10**0.5, 316, 316), 0.001).astype(float)
    crowded = Scene().among(city(random, 2_000, SIDE_M))
    with on_one_core():
        print_head("On one core", "Rays", "sun-mcp", "Embree", "Faster", "Rays that differ")
        beside_embree("Ground among 200 buildings", town, points, day)
        beside_embree("Their roofs and walls", town, on_faces(town, random, 40_000), day)
        beside_embree("A surface of 100,000 triangles", loose(corners, side=1), on_top, day)
        beside_embree("The same, as loose two-sided triangles", loose(corners), on_top, day)

        print_head("That ground, with", "Time", "Without", "Times as long")
        for name, work in {
            "Ten times the cells": lambda: engine(town, fine, day),
            "Ten times the buildings": lambda: engine(crowded, points, day),
        }.items():
            more_s, base_s = in_turn(9, work, lambda: engine(town, points, day))
            print_row(name, shown(more_s), shown(base_s), f"{more_s / base_s:.1f}×")

    asked = {
        "latitude": LATITUDE,
        "longitude": 0,
        "start_date": "2025-01-01",
        "end_date": "2025-12-31",
    }
    asked |= {"shapes": described(shapes), "area": f"0,0 {SIDE_M},{SIDE_M}", "cell_m": GRID.cell_m}
    (year_s,) = in_turn(5, lambda: shade_map(**asked))
    tool = TOOLS["shade_map"]
    hours = tool.run(tool.parse(asked), Call()).answer.charts[0].after.ravel()
    rays, suns = Rays(shapes), suns_each_ten_minutes(*YEAR_S)
    expected = sum(rays.clear(points, sun) for sun in suns) / 6 / 365
    apart = np.nanmean(np.abs(hours - expected)) / np.nanmean(hours)
    print_head("`shade_map`, with its picture", "Time", "From Embree's rays, cell by cell")
    print_row("That ground for a year", shown(year_s), f"{apart:.2%}")
    one_spot()


if __name__ == "__main__":
    main()
