"""Us and our peers, side by side on one core: `make bench`. Linux only."""

import compileall
import os
import tempfile
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path

import astral.sun
import numpy as np
import pandas as pd
import pvlib
import sg2
import suncalc

from benchmarks import panels, shade, tables
from benchmarks.report import print_head, print_machine, print_row
from benchmarks.timing import RANDOM, compare, in_turn, place, shown
from benchmarks.wire import EMPTY, OURS, Wire, peak_mib
from sun_mcp import sun_position
from sun_mcp.core.sky.moon import Moon
from sun_mcp.core.sky.precise import PreciseSun
from tests import reference

MINUTES = np.arange("2025-01-01", "2026-01-01", dtype="datetime64[m]").astype("datetime64[ms]")
YEAR_S = reference.year_s(2025), reference.year_s(2026)
YEAR = {"start_date": "2025-01-01", "end_date": "2025-12-31"}
OBSTACLES = [
    {"azimuth_deg": 70 + 25 * n, "distance_m": 8 + n, "height_m": 4 + n, "width_m": 0.5 + n}
    for n in range(10)
]
PVLIB_TO_CSV = """
import sys, pandas, pvlib
times = pandas.date_range("2025-01-01", "2026-01-01", freq="min", tz="Europe/Berlin")
pvlib.solarposition.spa_python(times, 52.5, 13.4).round(4).to_csv(sys.argv[1])
"""


def sg2_angles(places: object, times: object) -> object:
    return sg2.sun_position(places, times, ["topoc.gamma_S0", "topoc.alpha_S"])


def positions() -> None:
    index = pd.DatetimeIndex(MINUTES, tz="UTC").as_unit("ns")
    compare(
        "Elevation and azimuth, a year by the minute",
        lambda lat, lon: sun_position(MINUTES, lat, lon),
        {
            "sg2": lambda lat, lon: sg2_angles([[lon, lat, 0]], MINUTES),
            "suncalc": lambda lat, lon: suncalc.get_position(index, lon, lat),
            "pvlib SPA": lambda lat, lon: pvlib.solarposition.spa_python(index, lat, lon),
        },
        slow_peer="pvlib SPA",
    )
    shuffled = RANDOM.permutation(MINUTES)
    compare(
        "The same times, shuffled",
        lambda lat, lon: sun_position(shuffled, lat, lon),
        {"sg2": lambda lat, lon: sg2_angles([[lon, lat, 0]], shuffled)},
    )
    latitudes, longitudes = RANDOM.uniform(-90, 90, 500_000), RANDOM.uniform(-180, 180, 500_000)
    points = np.column_stack([longitudes, latitudes, np.zeros(latitudes.size)])
    compare(
        "500,000 places at one instant",
        lambda *_: sun_position(RANDOM.choice(MINUTES), latitudes, longitudes),
        {"sg2": lambda *_: sg2_angles(points, RANDOM.choice(MINUTES, 1))},
    )


def sunrises() -> None:
    dates = [date(2025, 1, 1) + timedelta(days=n) for n in range(365)]

    def ours(lat: float, lon: float) -> object:
        return PreciseSun(lat, lon, *YEAR_S).days(np.arange(*YEAR_S, 86_400) + 43_200 - lon * 240)

    def with_astral(lat: float, lon: float) -> object:
        at = astral.Observer(lat, lon)
        return [(astral.sun.sunrise(at, day), astral.sun.sunset(at, day)) for day in dates]

    def with_skyfield(lat: float, lon: float) -> object:
        return [reference.crossings(*YEAR_S, lat, lon, rising=rising) for rising in (True, False)]

    peers = {"astral": with_astral, "Skyfield": with_skyfield}
    compare("A year of sunrises and sunsets", ours, peers)


def moonrises() -> None:
    def ours(lat: float, lon: float) -> object:
        return Moon.over(lat, lon, *YEAR_S).rises_and_sets(*YEAR_S)

    def with_skyfield(lat: float, lon: float) -> object:
        return [reference.moon_crossings(*YEAR_S, lat, lon, rising=up) for up in (True, False)]

    compare("A year of moonrises and moonsets", ours, {"Skyfield": with_skyfield})


def position_call(wire: Wire, dates: int) -> object:
    lat, lon = place()
    day = date(2000, 1, 1) + timedelta(days=int(RANDOM.integers(dates)))
    return wire.call("solar_position", latitude=lat, longitude=lon, date=str(day), time="15:00")


def echo_call(wire: Wire) -> object:
    return wire.call("echo", number=place()[0])


def against_empty(
    name: str, ours: float, empty: float, unit: Callable[[float], str] = shown
) -> None:
    print_row(name, unit(ours), unit(empty), f"{ours / empty:.2f}×")


def protocol() -> None:
    print_head("Over stdio", "sun-mcp", "Empty server", "Ratio")
    with Wire(OURS) as ours, Wire(EMPTY) as empty:
        warm = in_turn(1500, lambda: position_call(ours, 365), lambda: echo_call(empty))
        against_empty("One `solar_position` call, dates within a year (warm)", *warm)
        cold = in_turn(500, lambda: position_call(ours, 36_500), lambda: echo_call(empty))
        against_empty("The same, dates over a century (cold)", *cold)

    def first_answer(command: list[str], call: Callable[[Wire], object]) -> None:
        wire = Wire(command)
        wire.ask("tools/list")
        call(wire)
        wire.process.kill()
        wire.process.communicate()

    starts = in_turn(
        15,
        lambda: first_answer(OURS, lambda wire: position_call(wire, 365)),
        lambda: first_answer(OURS, lambda wire: wire.call("solar_position", place="Tokyo")),
        lambda: first_answer(EMPTY, echo_call),
    )
    against_empty("Start, tool list and first answer, for coordinates", starts[0], starts[2])
    against_empty("The same, for a place name", starts[1], starts[2])

    with Wire(OURS) as ours, Wire(EMPTY) as empty:
        ours.ask("tools/list")
        call_each_tool(ours)
        echo_call(empty)
        peaks = peak_mib(ours.process.pid), peak_mib(empty.process.pid)
        against_empty(
            "Peak memory after nine everyday tools, with no chart", *peaks, "{:.0f} MiB".format
        )


def call_each_tool(wire: Wire) -> None:
    point = {"latitude": 52.5, "longitude": 13.4}
    wire.call("solar_position", place="Tokyo")
    wire.call("daily_sun_table", **point)
    wire.call("solar_position_from_angles", latitude=40, declination=10, hour_angle=15)
    wire.call("sun_events", **point, **YEAR)
    wire.call("find_sun_times", **point, **YEAR, find="elevation", elevation_deg=30)
    wire.call("cast_shadow", **point, height_m=2)
    wire.call("sun_exposure", **point, **YEAR, obstacles=OBSTACLES)
    wire.call("panel_angles", **point)
    wire.call("batch_solar_positions", points=[point | {"time": "2025-06-01T12:00Z"}] * 100)


def csv_export() -> None:
    print_head("A year by the minute to CSV, whole process", "Time", "Peak memory", "Ratio")
    table = "--place Berlin --date 2025-01-01 --end-date 2025-12-31 --step-minutes 1 --output"
    with tempfile.TemporaryDirectory() as folder:
        peer_s, peer_mib = tables.whole_process(PVLIB_TO_CSV, Path(folder, "a.csv"))
        words = "daily-sun-table", *table.split(), Path(folder, "b.csv")
        taken_s, mib = tables.whole_process(tables.OURS, *words)
    print_row("pvlib with pandas", f"{peer_s:.1f} s", f"{peer_mib:.0f} MiB", "")
    print_row("sun-mcp", f"{taken_s:.1f} s", f"{mib:.0f} MiB", f"{peer_s / taken_s:.1f}×")


def main() -> None:
    compileall.compile_dir("sun_mcp", quiet=1)  # As pip does for the SDK, and for our wheel.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    print_head("Work", "Warm", "Cold", "Peer", "Its time", "Faster, warm", "Faster, cold")
    positions()
    sunrises()
    moonrises()
    panels.speed()
    shade.main()
    protocol()
    csv_export()
    tables.files()
    tables.grid()
    os.sched_setaffinity(0, cores)
    tables.cluster()
    peers = ["sg2", "suncalc", "pvlib", "astral", "skyfield", "embreex", "pandas", "pyorbital"]
    print_machine(["numpy", "mcp", *peers, "dask"])


if __name__ == "__main__":
    main()
