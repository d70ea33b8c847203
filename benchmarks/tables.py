"""People's own data: a CSV, a grid and a cluster. Part of `make bench`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, LocalCluster
from pyorbital import astronomy

from benchmarks.report import print_head, print_row
from benchmarks.timing import in_turn, shown
from benchmarks.wire import peak_mib
from sun_mcp import add_sun_columns, sun_position
from tests import reference

MILLION = 1_000_000
OURS = "from sun_mcp.cli import main; assert not main()"
PANDAS_WITH_SPA = """
import sys, pandas, pvlib
log = pandas.read_csv(sys.argv[1])
times = pandas.DatetimeIndex(pandas.to_datetime(log.time))
sun = pvlib.solarposition.spa_python(times, log.latitude.values, log.longitude.values)
names = "elevation", "apparent_elevation", "azimuth"
angles = {name: sun[name].round(4).values for name in names}
log.assign(**angles).to_csv(sys.argv[2], index=False)
"""


def whole_process(code: str, *words: object) -> tuple[float, float]:
    """Seconds and peak MiB. The child reports its own peak, since a parent's would count too."""
    code += "\nimport os; from benchmarks.wire import peak_mib; print(peak_mib(os.getpid()))"
    started_s = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", code, *map(str, words)])
    return time.perf_counter() - started_s, float(printed.split()[-1])


def track(part: int) -> pd.DataFrame:
    """A million rows, each at its own place, two seconds apart."""
    random = np.random.default_rng(part)
    seconds = (np.arange(MILLION) + part * MILLION) * 2 + 1_500_000_000
    places = {
        "latitude": random.uniform(-60, 60, MILLION),
        "longitude": random.uniform(-180, 180, MILLION),
    }
    return pd.DataFrame({"time": pd.to_datetime(seconds, unit="s", utc=True)} | places)


def files() -> None:
    print_head("A track as CSV, whole process", "Time", "Peak memory", "Faster")
    with tempfile.TemporaryDirectory() as folder:
        one, ten, out = (Path(folder, f"{name}.csv") for name in ("one", "ten", "out"))
        log = track(0).assign(kw=-0.25)
        stamps = np.datetime_as_string(log.time.values, "s", "UTC")
        log.assign(time=stamps).round(6).to_csv(one, index=False)
        header, _, rows = one.read_bytes().partition(b"\n")
        with ten.open("wb") as file:
            file.writelines([header + b"\n", *[rows] * 10])

        def ours(path: Path) -> tuple[float, float]:
            out.unlink()
            words = "batch-solar-positions", "--points-file", path, "--output", out
            return whole_process(OURS, *words)

        # The best of each, taken in turn so that a busy minute slows both alike.
        runs = [(whole_process(PANDAS_WITH_SPA, one, out), ours(one)) for _ in range(3)]
        (peer_s, mib), for_one = map(min, zip(*runs, strict=True))
        print_row(
            "pandas with pvlib's SPA, a million rows", f"{peer_s:.1f} s", f"{mib:.0f} MiB", ""
        )
        (taken_s, mib), (ten_s, ten_mib) = for_one, ours(ten)
        faster = f"{peer_s / taken_s:.1f}×"
        print_row("sun-mcp, a million rows", f"{taken_s:.1f} s", f"{mib:.0f} MiB", faster)
        print_row("sun-mcp, ten million rows", f"{ten_s:.1f} s", f"{ten_mib:.0f} MiB", "")


def grid() -> None:
    print_head("5,000 × 5,000 places at one instant", "Time", "Largest error")
    instant = np.datetime64("2024-06-21T10:30:00")
    across, down = np.linspace(-80, 80, 5_000), np.linspace(-80, 80, 5_000)
    longitude, latitude = np.meshgrid(across, down)

    def ours(*place: object) -> tuple[object, object]:
        sun = sun_position(instant, *place)
        return sun.elevation_deg, sun.azimuth_deg

    works = {
        "sun-mcp, each place given": lambda: ours(latitude, longitude),
        "pyorbital, each place given": lambda: astronomy.get_alt_az(instant, longitude, latitude),
        "sun-mcp, from the two axes": lambda: ours(down[:, None], across),
        "pyorbital, from the two axes": lambda: astronomy.get_alt_az(
            instant, across, down[:, None]
        ),
    }
    sample = tuple(np.random.default_rng(1).integers(5_000, size=(2, 500)))
    at_s = np.full(500, instant.astype(float))
    truth = reference.angles(at_s, latitude[sample], longitude[sample])
    for (name, work), taken_s in zip(works.items(), in_turn(3, *works.values()), strict=True):
        angles = np.array([each[sample] for each in work()])
        angles_deg = np.degrees(angles) if "pyorbital" in name else angles
        print_row(name, shown(taken_s), f"{reference.apart_arcsec(angles_deg, truth).max():.3f}″")


def cluster() -> None:
    print_head("A hundred million rows through Dask", "Time", "Peak memory of a worker")
    for workers in (1, 2):
        options = {
            "threads_per_worker": 1,
            "dashboard_address": "127.0.0.1:0",
            "memory_limit": "1GB",
        }
        with LocalCluster(n_workers=workers, **options) as local, Client(local) as client:
            frame = add_sun_columns(dd.from_map(track, range(100), meta=track(0).head(0)))
            started_s = time.perf_counter()
            assert frame.azimuth_deg.count().compute() == 100 * MILLION
            taken_s = time.perf_counter() - started_s
            mib = max(map(peak_mib, client.run(os.getpid).values()))
            print_row(
                f"{workers} worker{'s' * (workers > 1)}", f"{taken_s:.1f} s", f"{mib:.0f} MiB"
            )


if __name__ == "__main__":
    files()
    grid()
    cluster()
