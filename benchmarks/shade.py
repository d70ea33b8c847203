"""Shade maps beside Embree's rays, and one spot among buildings. Part of `make bench`."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.report import print_head, print_row
from benchmarks.timing import in_turn, shown
from sun_mcp import shade_map, sun_exposure
from sun_mcp.core.shade.scanlines import Grid, sunlit_sum
from sun_mcp.core.shade.shapes import Shape, scene_above
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import Floats, unit_vector
from sun_mcp.framework.declaration import Call
from sun_mcp.tools import TOOLS
from tests import reference
from tests.asking import BERLIN
from tests.building_files import geojson
from tests.rays import Rays, cell_centres, city, described

LATITUDE, SIDE_M = 51.0, 400
GRID = Grid(2.0, 2.0, 4.0, 100, 100)
YEAR_S = reference.year_s(2025), reference.year_s(2026)


def suns_each_ten_minutes(start_s: float, end_s: float) -> Floats:
    times_s = np.arange(start_s + 300.0, end_s, 600.0)
    angles_deg = PreciseSun(LATITUDE, 0.0, start_s, end_s).angles_deg(times_s, apparent=True)
    return unit_vector(*angles_deg)[angles_deg[0] > 0.0]


def engine(shapes: list[Shape], grid: Grid, suns: Floats) -> object:
    return sum(sunlit_sum(scene_above(shapes, 0.0), grid, suns, np.ones(len(suns))))


def one_spot() -> None:
    """Time a year's `sun_exposure` among buildings, beside the same call with ten obstacles."""
    random = np.random.default_rng(2)
    year = BERLIN | {"start_date": "2025-01-01", "end_date": "2025-12-31"}
    screens = [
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
            partial(sun_exposure, **year, obstacles=screens),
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
    rays, points = Rays(shapes), cell_centres(GRID, 0.0)
    print_head("10,000 cells, 200 buildings", "sun-mcp", "Embree", "Faster", "Apart, cell by cell")

    equinox_s = YEAR_S[0] + 78 * 86_400
    day = suns_each_ten_minutes(equinox_s, equinox_s + 86_400)
    ours_s, peer_s = in_turn(
        15, lambda: engine(shapes, GRID, day), lambda: [rays.clear(points, sun) for sun in day]
    )
    expected = sum(rays.clear(points, sun) for sun in day)
    apart = np.abs(np.ravel(engine(shapes, GRID, day)) - expected).sum() / np.sum(expected)
    print_row(
        "A day, with the same Suns",
        shown(ours_s),
        shown(peer_s),
        f"{peer_s / ours_s:.1f}×",
        f"{apart:.3%}",
    )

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
    started_s = time.perf_counter()
    expected = sum(rays.clear(points, sun) for sun in suns_each_ten_minutes(*YEAR_S)) / 6 / 365
    peer_s = time.perf_counter() - started_s
    apart = np.nanmean(np.abs(hours - expected)) / np.nanmean(hours)
    print_row(
        "A year, where we merge nearby Suns and Embree does not",
        shown(year_s),
        shown(peer_s),
        f"{peer_s / year_s:.1f}×",
        f"{apart:.3%}",
    )

    print_head("The engine for a day, with", "Time", "Without", "Times as long")
    fine, crowded = Grid(0.6, 0.6, 4.0 / 10**0.5, 316, 316), city(random, 2_000, SIDE_M)
    for name, work in {
        "Ten times the cells": lambda: engine(shapes, fine, day),
        "Ten times the buildings": lambda: engine(crowded, GRID, day),
    }.items():
        more_s, base_s = in_turn(5, work, lambda: engine(shapes, GRID, day))
        print_row(name, shown(more_s), shown(base_s), f"{more_s / base_s:.1f}×")
    one_spot()


if __name__ == "__main__":
    main()
