"""Frames, labelled arrays and a real cluster. Expected angles are Skyfield's."""

import os
import re
import sys
from zoneinfo import ZoneInfo

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from distributed import Client, LocalCluster

from sun_mcp import Refusal, add_sun_columns, sun_dataset
from tests import reference
from tests.processes import ROOT, output_of

# Through the night on which Sydney's clocks go back.
TIMES = pd.date_range("2024-04-06 12:00", periods=48, freq="10min", tz="UTC")
LOCAL = TIMES.tz_convert("Australia/Sydney")
TRACK = {"latitude": np.linspace(-34, -30, 48), "longitude": np.linspace(151, 140, 48), "kw": 1.0}
EXPECTED = np.array(
    reference.angles(TIMES.as_unit("s").asi8, TRACK["latitude"], TRACK["longitude"])
)
LIBRARIES = {
    "pandas": (lambda frame: frame, lambda frame: frame),
    "arrow": (lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"), lambda frame: frame),
    "polars": (pl.from_pandas, lambda frame: frame.to_pandas()),
    "lazy polars": (lambda frame: pl.from_pandas(frame).lazy(), lambda f: f.collect().to_pandas()),
    "dask": (lambda frame: dd.from_pandas(frame, chunksize=11), lambda frame: frame.compute()),
}


def angles_of(frame):
    return frame[["elevation_deg", "azimuth_deg"]].to_numpy().T


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize(
    ("times", "timezone"),
    [
        (LOCAL, None),
        (TIMES.tz_localize(None).as_unit("ms"), "UTC"),
        (LOCAL.tz_localize(None), "australia/sydney"),
        (LOCAL.tz_localize(None), ZoneInfo("Australia/Sydney")),
        (LOCAL.astype(str), None),
    ],
    ids=["aware", "UTC", "naive", "tzinfo", "text"],
)
def test_every_library_gets_the_same_angles_and_keeps_its_columns(library, times, timezone):
    make, finish = LIBRARIES[library]
    frame = make(pd.DataFrame(TRACK | {"time": times}))
    added = add_sun_columns(frame, timezone=timezone)
    assert type(added) is type(frame) and len(finish(frame).columns) == 4
    assert list(finish(added).columns[3:]) == [
        "time",
        "elevation_deg",
        "apparent_elevation_deg",
        "azimuth_deg",
    ]
    assert angles_of(finish(added)) == pytest.approx(EXPECTED, abs=1e-4)


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_missing_time_or_place_gives_empty_cells(library):
    make, finish = LIBRARIES[library]
    frame = pd.DataFrame({"at": [TIMES[0], pd.NaT, TIMES[0]], "y": [-34, -34, None]})
    added = finish(add_sun_columns(make(frame), "at", "y", 151))
    assert added.azimuth_deg.isna().tolist() == [False, True, True]
    assert added.azimuth_deg[0] == pytest.approx(EXPECTED[1, 0], abs=1e-4)


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize(
    ("changes", "arguments", "words"),
    [
        ({"time": TIMES.tz_localize(None)}, {}, "naive"),
        ({"time": TIMES.tz_localize(None)}, {"timezone": "EST"}, "needs one place"),
        ({}, {"date_order": "dmy"}, "day_first"),
        ({"time": 7}, {}, "column of datetimes"),
        ({}, {"latitude": "lat"}, '"lat" is not a column'),
        ({}, {"latitude": 95}, "outside"),
        ({"azimuth_deg": 180}, {}, "already has azimuth_deg"),
    ],
)
def test_a_mistake_is_refused_at_once_even_in_a_lazy_frame(library, changes, arguments, words):
    with pytest.raises(Refusal, match=words):
        add_sun_columns(
            LIBRARIES[library][0](pd.DataFrame(TRACK | {"time": TIMES} | changes)), **arguments
        )


def test_the_index_may_hold_the_times():
    added = add_sun_columns(pd.DataFrame(TRACK, index=LOCAL))
    assert added.index.equals(LOCAL) and angles_of(added) == pytest.approx(EXPECTED, abs=1e-4)


def test_a_skipped_time_is_refused_and_a_doubtful_one_warns():
    def added(*times):
        return add_sun_columns(pd.DataFrame({"time": times}), "time", 0, 0, "Australia/Sydney")

    with pytest.raises(Refusal, match="clocks jump"):
        added("2024-10-06 02:30")
    with pytest.raises(Refusal, match="two ways"):
        added("03/04/2024 12:00")
    with pytest.warns(UserWarning, match="The first is used"):
        added("2024-04-07 02:30", "2024-06-01 12:00")


def grid(times=TIMES[:3]):
    coordinates = {
        "time": times.tz_localize(None),
        "lat": [-60.0, 0.0, 45.0, 80.0],
        "lon": [10, 350],
    }
    empty = xr.Dataset(coords=coordinates)
    empty.lat.attrs = {"units": "degrees_north", "axis": "Y"}
    return empty


@pytest.mark.parametrize("times", [TIMES[:3], TIMES[2:3]])
def test_a_dataset_broadcasts_by_name_with_cf_attributes(times):
    axes = grid(times)
    sun = sun_dataset(axes.time, axes.lat, axes.lon)
    assert (
        sun.zenith_deg.dims == ("time", "lat", "lon") and sun.lat.attrs["units"] == "degrees_north"
    )
    assert sun.zenith_deg.attrs["standard_name"] == "solar_zenith_angle"
    assert all(each.units == "degree" and "axis" not in each.attrs for each in sun.values())
    one = sun.sel(time=TIMES[2].tz_localize(None), lat=45, lon=350)
    expected = reference.angles(TIMES[2].timestamp(), 45, -10)
    assert (90 - float(one.zenith_deg), float(one.azimuth_deg)) == pytest.approx(expected, abs=1e-4)


def test_a_swath_takes_one_instant_and_a_bare_array_is_refused():
    latitude = xr.DataArray([[45, np.nan]], dims=("y", "x"))
    for instant in (TIMES[2], "2024-04-06T12:20Z", np.datetime64("2024-04-06T12:20")):
        expected = [reference.angles(TIMES[2].timestamp(), 45, -10)[0], np.nan]
        found = sun_dataset(instant, latitude, -10).elevation_deg.values[0]
        assert found == pytest.approx(expected, abs=1e-4, nan_ok=True)
    with pytest.raises(Refusal, match="DataArray"):
        sun_dataset(TIMES[0], [1, 2], [1, 2])


def test_two_worker_processes_share_a_frame_and_a_dataset():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        frame = dd.from_pandas(pd.DataFrame(TRACK | {"time": LOCAL}), npartitions=16)
        assert angles_of(add_sun_columns(frame).compute()) == pytest.approx(EXPECTED, abs=1e-4)
        time, latitude, longitude = (
            xr.DataArray(values, dims="row").chunk(3)
            for values in (TIMES.tz_localize(None).values, TRACK["latitude"], TRACK["longitude"])
        )
        sun = sun_dataset(time, latitude, longitude)
        assert sun.azimuth_deg.chunks
        assert sun.azimuth_deg.values == pytest.approx(EXPECTED[1], abs=1e-4)
        assert all(client.run(lambda: "sun_mcp.core.sky.position" in sys.modules).values())
        assert len({*client.run(os.getpid).values(), os.getpid()}) == 3

        printed = output_of(
            [sys.executable, ROOT / "examples/with_dask.py", cluster.scheduler_address]
        )
    assert re.search(r"-80 +0.0\n.* 0 +12.1\n.* 80 +24.0", printed, re.S)


def test_none_of_these_libraries_is_needed_by_the_rest():
    code = (
        "import sys; from sun_mcp import *; print({'pandas', 'polars', 'xarray'} & {*sys.modules})"
    )
    assert output_of([sys.executable, "-c", code]) == "set()\n"
