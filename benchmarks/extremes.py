"""The largest allowed calls, and those just past a limit, under a 1.5 GB cap: `make extremes`."""

import itertools
import json
import random
import resource
import sys
import tempfile
import time
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import rasterio

from benchmarks.report import print_head, print_machine, print_row
from benchmarks.wire import OURS, Wire, peak_mib
from sun_mcp.core.progress import watched_by
from sun_mcp.framework.declaration import Call
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests import weather_files
from tests.building_files import geojson
from tests.rays import city, described

CAP_BYTES, MOST_MIB, MOST_S, MOST_FOR_TILES = 1_500_000_000, 700, 15.0, 5.0
MOST_FOR_ECLIPSES_S = 5.0
Arguments = dict[str, Any]

draw = random.Random(1)
BERLIN = {"place": "Berlin"}
DECADE = BERLIN | {"start_date": "2020-01-01", "end_date": "2030-01-07"}
CENTURIES = BERLIN | {"start_date": "1900-01-01", "end_date": "2100-12-31"}
SKYLINE = {
    "horizon": "".join(f"{n * 0.024:.3f},{draw.uniform(5, 25):.1f}\n" for n in range(15_000)),
    "obstacles": [
        {"azimuth_deg": n * 3.6, "distance_m": 30, "height_m": draw.uniform(20, 80), "width_m": 1}
        for n in range(100)
    ],
}
POINTS = [
    {
        "latitude": draw.uniform(-90, 90),
        "longitude": draw.uniform(-180, 180),
        "time": (
            datetime(1600, 1, 1, tzinfo=UTC) + timedelta(draw.uniform(0, 365_000))
        ).isoformat(),
        "label": "x" * 200,
    }
    for _ in range(10_000)
]


def series(end_date: str, step_minutes: int) -> Arguments:
    return BERLIN | {"date": "2020-01-01", "end_date": end_date, "step_minutes": step_minutes}


def export(tool: str, arguments: Arguments, file_format: str) -> tuple[str, Arguments]:
    return "export_result", {
        "tool": tool,
        "arguments": json.dumps(arguments),
        "format": file_format,
    }


WINDOW = {"find": "window", "from_azimuth_deg": 100, "to_azimuth_deg": 120, "max_results": 2000}
BLOCK = DECADE | {"shapes": described(city(np.random.default_rng(1), 200, 400))}
BLOCK |= {"area": "0,0 400,400", "spots": [[8 * n, 8 * n, n / 5] for n in range(50)]}
MILLION = BLOCK | {"cell_m": 0.4}
CITY = BERLIN | {"buildings_file": "city.json", "area": "0,0 4000,4000", "cell_m": 4}
EAVE = BERLIN | {"facing": "S", "width_m": 1, "height_m": 1, "step_minutes": 1}
EAVE |= {"shade_start_date": "2020-01-01", "shade_end_date": "2030-01-07", "from_time": "00:01"}
VOYAGE = {"origin": "Oslo", "destination": "Perth, Australia", "via": "Lima; Apia"}
VOYAGE |= {"departure_time": "08:00", "duration_min": 14_400, "step_minutes": 8}
LOG = {"points_file": "log.csv", "latitude": 52.5, "longitude": 13.4, "timezone": "UTC"}
WIDE = LOG | {"points_file": "wide.csv"}
TANGLE = BERLIN | {"buildings_file": "tangle.json", "start_date": "2025-06-21"}
STOREYS = CITY | {"area": "0,0 40,40", "start_date": "2025-06-21"}
STOREYS |= {"spots": [[80 * n, 80 * n, n / 2] for n in range(50)]}
# The most buildings and the most shapes, with every layer: proposed or not, and deciduous or not.
TREES = [
    {
        "kind": "tree",
        "points": [1_900 + n, 1_990 - n % 20],
        "height_m": 20 + n % 9,
        "base_m": 9,
        "width_m": 4,
    }
    | {"deciduous": n % 2 == 0, "proposed": n % 4 < 2}
    for n in range(200)
]
SCENE = {"latitude": 52.52, "longitude": 13.4, "buildings_file": "city.json", "shapes": TREES}
SCENE |= {"spot": "2003,1992,9"}
SCENES = {
    "sun_exposure": DECADE | SCENE | SKYLINE | {"facing": "all", "threshold_h": 6, "step_days": 2},
    "window_sun": SCENE | {"facing": "S", "width_m": 1, "height_m": 1, "step_minutes": 1},
    "panel_yield": SCENE | {"spot": [[2_000 + n, 2_000, 31 + n / 9] for n in range(50)]},
    "panel_angles": SCENE | SKYLINE | {"spot": [[2_000 + n, 2_000, 31 + n / 9] for n in range(50)]},
    "sun_chart": SCENE | {"kind": "sun_path"},
    "shade_map": DECADE | SCENE | {"spot": None, "area": "1990,1990 2010,2010", "cell_m": 1},
    "save_site": SCENE | {"name": "city", "spot": None},
}
ARRAYS = [{"peak_kw": 5, "spot": [[2_000 + n, 2_000, 31 + n / 9]]} for n in range(12)]
ROOFS = SCENE | SKYLINE | {"spot": None, "arrays": ARRAYS, "inverter_kw": 30, "hourly": True}
STARS = {"buildings_file": "stars.json", "spot": "2003,1992,31"}
ZIGZAGS = [
    {"kind": "wall", "points": [[(-1) ** n * 50, 2 + n / 10] for n in range(400)], "height_m": 90}
] * 200
LARGEST = {
    **{f"{tool}: 20,000 buildings and 200 trees": (tool, SCENES[tool]) for tool in SCENES},
    "2,000 rows over ten years": ("daily_sun_table", series("2030-01-07", 2636)),
    "ten years with twilight": ("sun_events", DECADE | {"twilight": True, "step_days": 2}),
    "a window over ten years": ("find_sun_times", DECADE | WINDOW),
    "the Moon in a window over ten years": ("find_sun_times", DECADE | WINDOW | {"body": "moon"}),
    "UV over ten years": ("find_sun_times", DECADE | {"find": "uv"}),
    "ten years of the Moon": ("moon_events", DECADE | {"step_days": 2}),
    "two centuries": ("eclipses", CENTURIES),
    "by the minute": ("cast_shadow", BERLIN | {"height_m": 2, "step_minutes": 1}),
    "ten years, largest skyline": ("sun_exposure", DECADE | SKYLINE | {"step_days": 2}),
    "largest skyline": ("panel_angles", BERLIN | SKYLINE),
    "built-in climate, largest skyline": ("panel_yield", BERLIN | SKYLINE | {"tilt_deg": 30}),
    "twelve arrays, 20,000 buildings and 200 trees": ("panel_yield", ROOFS),
    "an overhang for every minute of a year": ("window_sun", EAVE),
    "ten days, 1,800 rows": ("sun_on_journey", VOYAGE),
    "a file of a million rows, to CSV": export("batch_solar_positions", LOG, "csv"),
    "ten years, a million cells, 200 shapes, 50 spots": ("shade_map", MILLION),
    "a day among 20,000 buildings": (
        "shade_map",
        CITY | {"cell_m": 10, "start_date": "2025-06-21"},
    ),
    "a day, a million cells, 20,000 buildings": ("shade_map", CITY | {"start_date": "2025-06-21"}),
    "240,000 corners and 200 trees": ("sun_exposure", SCENES["sun_exposure"] | STARS),
    "a day, a million cells, 240,000 corners": (
        "shade_map",
        CITY | {"buildings_file": "stars.json"},
    ),
    "a building of 249,000 corners": ("shade_map", TANGLE | {"buildings_file": "cog.json"}),
    "ten years at 50 spots among them": ("shade_map", STOREYS | DECADE),
    "50 spots at 50 heights among them": ("shade_map", STOREYS),
    "a building of 3,000 shuffled corners": ("shade_map", TANGLE),
    "16,000 blank columns, to CSV": export("batch_solar_positions", WIDE, "csv"),
    "a weather year by the minute": (
        "panel_yield",
        {"weather_file": "minutes.csv", "tilt_deg": 30},
    ),
    "a million cells as GeoJSON": export("shade_map", MILLION | {"end_date": None}, "geojson"),
    "10,000 points over 1,000 years": ("batch_solar_positions", {"points": POINTS}),
    "a year, largest skyline": ("sun_chart", BERLIN | SKYLINE | {"kind": "year"}),
    "a million rows of CSV": export("daily_sun_table", series("2021-11-24", 1), "csv"),
    "4,000 rows of PDF": export("daily_sun_table", series("2020-06-14", 60), "pdf"),
    "ten years with twilight as PDF": export("sun_events", DECADE | {"twilight": True}, "pdf"),
    "3,700 calendar events": export("sun_events", DECADE | {"step_days": 2}, "ics"),
}
TOO_LARGE = {
    "3,661 days": ("sun_events", DECADE | {"end_date": "2030-01-08"}),
    "the year 2101": ("eclipses", CENTURIES | {"end_date": "2101-01-01"}),
    "over ten days": ("sun_on_journey", VOYAGE | {"duration_min": 14_401}),
    "2,001 rows": ("daily_sun_table", series("2030-01-07", 2635)),
    "10,001 points": ("batch_solar_positions", {"points": POINTS + POINTS[:1]}),
    "over a million cells": ("shade_map", BLOCK | {"cell_m": 0.39}),
    "a year, a million cells, 20,000 buildings": (
        "shade_map",
        CITY | DECADE | {"end_date": "2020-12-31"},
    ),
    "ten years among 200 fences of 400 turns": ("sun_exposure", DECADE | {"shapes": ZIGZAGS}),
    "101 obstacles": ("panel_angles", BERLIN | {"obstacles": SKYLINE["obstacles"][:1] * 101}),
    "over a million rows": export("daily_sun_table", series("2021-11-25", 1), "csv"),
}


@cache
def data_folder() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory()
    blocks = city(np.random.default_rng(1), 20_000, 4_000)
    buildings = geojson([(block.rings[0], {"height": block.top_m}) for block in blocks])
    Path(folder.name, "city.json").write_text(buildings)
    # The most corners, shared among the most buildings and then all in one.
    turns = np.arange(12) * np.pi / 6
    star = np.column_stack([np.cos(turns), np.sin(turns)]) * np.tile([9, 6], 6)[:, None]
    stars = geojson([(star + block.rings[0][0], {"height": block.top_m}) for block in blocks])
    Path(folder.name, "stars.json").write_text(stars)
    turns = np.arange(249_000) * 2 * np.pi / 249_000
    cog = (
        np.column_stack([np.cos(turns), np.sin(turns)]) * (500 + 9 * np.sin(9_000 * turns))[:, None]
    )
    Path(folder.name, "cog.json").write_text(geojson([(cog + np.array([0, 530]), {"height": 9})]))
    minutes = np.datetime64("2020-01-01T00:00") + np.arange(1_000_000).astype("timedelta64[m]")
    Path(folder.name, "log.csv").write_text("\n".join(["time", *minutes.astype(str)]))
    wide = ["time" + "," * 16_000, *minutes[:38_000].astype(str)]
    Path(folder.name, "wide.csv").write_text("\n".join(wide))
    turns = np.random.default_rng(1).permutation(3_000) * 2 * np.pi / 3_000
    rings = blocks[0].rings[0], 40 * np.column_stack([np.cos(turns), np.sin(turns)])
    Path(folder.name, "tangle.json").write_text(geojson([(ring, {"height": 9}) for ring in rings]))
    Path(folder.name, "minutes.csv").write_text(weather_files.sam(minutes=range(60)))
    return folder


def write_terrain(folder: Path, tiles_across: int) -> None:
    """32 km of hills around Berlin in UTM, at 10 m, cut into square files."""
    waves = np.arange(3_200)
    heights_m = (800 + 300 * np.sin(waves / 200)[:, None] * np.cos(waves / 170)).astype("float32")
    side = waves.size // tiles_across
    for row, column in itertools.product(range(0, waves.size, side), repeat=2):
        corner = rasterio.Affine(10, 0, 376e3 + 10 * column, 0, -10, 5_836e3 - 10 * row)
        path = folder / f"{row}-{column}.tif"
        with rasterio.open(
            path, "w", "GTiff", side, side, 1, "EPSG:32633", corner, "float32"
        ) as file:
            file.write(heights_m[row : row + side, column : column + side], 1)


def terrain_s(tiles_across: int) -> tuple[float, float]:
    """Seconds for a place's first call in a new server, and for its second."""
    with tempfile.TemporaryDirectory() as folder:
        write_terrain(Path(folder), tiles_across)
        with Wire([*OURS, "--terrain", folder]) as wire:
            wire.call("solar_position", **BERLIN)
            clock_s = [time.perf_counter()]
            for _ in range(2):
                wire.call("sun_exposure", **BERLIN)
                clock_s.append(time.perf_counter())
    return clock_s[1] - clock_s[0], clock_s[2] - clock_s[1]


def measure(tool: str, arguments: Arguments) -> tuple[float, float, bool]:
    """Seconds, peak MiB and whether it was refused, in a new server with nothing cached."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))

    with (
        tempfile.TemporaryDirectory() as folder,
        Wire(
            [
                *OURS,
                "--export-dir",
                folder,
                "--sites-dir",
                folder,
                "--data-dir",
                data_folder().name,
            ],
            preexec_fn=cap,
        ) as wire,
    ):
        wire.call("solar_position", **BERLIN, date="1990-01-01")
        started_s = time.perf_counter()
        result = wire.ask("tools/call", name=tool, arguments=arguments)
        return time.perf_counter() - started_s, peak_mib(wire.process.pid), result["isError"]


def longest_wait_s(name: str, arguments: Arguments) -> float:
    """The longest that a call runs between two of the points at which it can be cancelled."""
    tool, clock_s = TOOLS[name], [time.perf_counter()]
    with (
        tempfile.TemporaryDirectory() as folder,
        watched_by(lambda *_: clock_s.append(time.perf_counter())),
    ):
        settings = Settings(data_dir=Path(data_folder().name), sites_dir=Path(folder))
        tool.run(tool.parse(arguments), Call(settings))
    return float(np.diff([*clock_s, time.perf_counter()]).max())


def main() -> int:
    sound = True
    print_head("Tool", "Call", "Outcome", "Time", "Peak memory")
    for name, (tool, arguments) in (LARGEST | TOO_LARGE).items():
        taken_s, mib, refused = measure(tool, arguments)
        outcome = "refused" if refused else "answered"
        print_row(
            f"`{tool}`",
            name.removeprefix(f"{tool}: "),
            outcome,
            f"{taken_s:.3f} s",
            f"{mib:.0f} MiB",
        )
        sound &= (
            mib < MOST_MIB
            and (taken_s < MOST_S or tool not in SCENES)
            and (taken_s < MOST_FOR_ECLIPSES_S or tool != "eclipses")
            and refused == (name in TOO_LARGE)
        )

    print_head("The largest scene in", "Longest wait to cancel")
    for tool, arguments in SCENES.items():
        print_row(f"`{tool}`", f"{longest_wait_s(tool, arguments):.1f} s")

    print_head("Tool", "Time for one year", "For ten years", "Times as long")
    ranged = {"sun_events": {}, "find_sun_times": WINDOW, "sun_exposure": SKYLINE}
    for tool, more in ranged.items():
        one_s, ten_s = (
            measure(tool, DECADE | more | {"end_date": end})[0]
            for end in ("2020-12-31", "2030-01-07")
        )
        print_row(f"`{tool}`", f"{one_s:.2f} s", f"{ten_s:.2f} s", f"{ten_s / one_s:.1f}×")

    print_head("Terrain", "First call", "Next call", "First, against one file")
    one, many = terrain_s(1), terrain_s(32)
    for name, (first_s, next_s) in {"One file": one, "1,024 tiles of 1 km": many}.items():
        print_row(name, f"{first_s:.2f} s", f"{next_s:.2f} s", f"{first_s / one[0]:.1f}×")
    sound &= many[0] < MOST_FOR_TILES * one[0]
    print_machine(["numpy", "mcp"])
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
