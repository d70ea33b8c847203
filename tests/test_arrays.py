"""What scripts hand to sun_position and sun_times. Expected values are Skyfield's."""

from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

from sun_mcp import Refusal, sun_dataset
from sun_mcp.arrays import sun_position, sun_times
from sun_mcp.core.sky.precise import PreciseSun
from tests import reference
from tests.asking import seconds

NOON = "2024-06-15T12:00+09:00"


def as_seconds(instants):
    return np.where(np.isnat(instants), np.nan, instants.astype(np.int64) / 1000)


def test_iso_text_and_longitudes_past_180_are_read():
    sun = sun_position([NOON, "2024-06-15T03:00:00Z"], 21.3, 202.1)
    expected = reference.angles(seconds(NOON), 21.3, -157.9)
    assert reference.apart_arcsec((sun.elevation_deg, sun.azimuth_deg), expected).max() < 0.1
    with pytest.raises(ValueError, match="naive"):
        sun_position("2024-06-15T12:00", 0, 0)


def test_missing_coordinates_give_nan_in_every_quantity_and_spoil_no_other_row():
    latitudes = np.ma.array([35.0, np.nan, np.inf, 1e20, 35.0], mask=[0, 0, 0, 1, 0])
    sun = sun_position(NOON, latitudes, [139, 0, 0, 0, -np.inf])
    for values in (sun.elevation_deg, sun.apparent_elevation_deg, sun.hour_angle_deg):
        assert np.isnan(values).tolist() == [False, True, True, True, True]
    assert np.isnan(sun_position(NOON, np.nan, 0).azimuth_deg)


@pytest.mark.parametrize(("latitude", "longitude"), [(-33.9, 151.2), (64.1, -21.9), (69.7, 19.0)])
def test_a_year_of_sun_times_has_every_event_that_skyfield_finds(latitude, longitude):
    times = sun_times(np.arange("2024-01-01", "2025-01-01", dtype="M8[D]"), latitude, longitude)
    start_s, end_s = as_seconds(times.solar_noon)[[0, -1]] + [-43_200, 43_200]
    for events, rising in ((times.sunrise, True), (times.sunset, False)):
        expected_s = reference.crossings(start_s, end_s, latitude, longitude, rising=rising)
        assert as_seconds(events[~np.isnat(events)]) == pytest.approx(expected_s, abs=0.5, rel=0)


def test_sun_times_agree_with_the_search_everywhere_up_to_the_poles():
    random = np.random.default_rng(3)
    latitudes = np.r_[random.uniform(-90, 90, 300), random.uniform(88, 90, 200)]
    longitudes, days = random.uniform(-180, 180, 500), random.integers(19_790, 19_810, 500)
    days[:300] += random.integers(0, 365, 300)
    times = sun_times(days.astype("M8[D]"), latitudes, longitudes)
    for row, noon_s in enumerate(days * 86_400.0 + 43_200 - longitudes * 240):
        day = PreciseSun(latitudes[row], longitudes[row], noon_s, noon_s).day(noon_s)
        found_s = as_seconds(np.array([times.sunrise[row], times.sunset[row]]))
        assert found_s == pytest.approx(np.r_[day.sunrise_s, day.sunset_s], abs=0.1, nan_ok=True)
        assert times.day_length_h[row] == pytest.approx(day.length_h[0], abs=1e-4)


def polars_in_tokyo(index):
    in_utc = pl.Series(index.tz_convert(None).to_numpy().astype("datetime64[us]"))
    return in_utc.dt.replace_time_zone("UTC").dt.convert_time_zone("Asia/Tokyo")


def test_sun_times_broadcast_and_take_dates_of_any_kind():
    in_tokyo = pd.DatetimeIndex(["2024-06-21"], tz="Asia/Tokyo")
    aware = [in_tokyo, pd.Series(in_tokyo), polars_in_tokyo(in_tokyo), xr.DataArray(in_tokyo)]
    if isinstance(aware[-1].data[0], int):  # Older xarray makes bare numbers of zoned dates.
        with pytest.raises(Refusal, match="not int"):
            sun_times(aware.pop(), 0, 0)
    naive = "2024-06-21 23:00", pd.Timestamp("2024-06-21 23:00"), np.datetime64("2024-06-21T23:00")
    for day in (date(2024, 6, 21), "2024-06-21", "2024-06-21T00:00+09:00", *aware, *naive):
        times = sun_times(day, [[80], [-80], [np.nan]], [0, 350])
        assert times.day_length_h[:2].tolist() == [[24, 24], [0, 0]]
        assert np.isnat(times.sunrise).all()
        assert np.datetime_as_string(times.solar_noon[:, 1], "h").tolist() == [
            *["2024-06-21T12"] * 2,
            "NaT",
        ]
    assert sun_times([], 0, 0).sunrise.shape == (0,)
    assert sun_times("2024-06-21", 0, 0).day_length_h == pytest.approx(12.12, abs=0.01)


@pytest.mark.parametrize("longitude", [-149.9, 174.8])
@pytest.mark.parametrize(
    "held_as",
    [
        lambda index: index.tz_localize(None).to_numpy(),
        lambda index: index.tz_convert("America/Anchorage"),
        polars_in_tokyo,
        lambda index: [time.isoformat() for time in index],
    ],
)
def test_a_tracks_fixes_lie_between_sunrise_and_sunset_when_the_sun_is_up(longitude, held_as):
    index = pd.date_range("2023-06-01", periods=49, freq="h", tz="UTC")
    days, fixes = sun_times(held_as(index), 61.2, longitude), index.tz_localize(None).to_numpy()
    is_up = [reference.angles(at.timestamp(), 61.2, longitude)[0] > -50 / 60 for at in index]
    assert ((days.sunrise <= fixes) & (fixes <= days.sunset)).tolist() == is_up


def test_a_grid_in_radians_is_converted_and_one_in_metres_refused():
    def grid(value, units):
        return xr.DataArray([value], dims="cell", attrs={"units": units})

    expected = reference.angles(seconds(NOON), 45, 90)[0]
    for function in (sun_dataset, sun_position):
        sun = function(NOON, grid(np.pi / 4, "radian"), grid(np.pi / 2, "rad"))
        assert float(sun.elevation_deg[0]) == pytest.approx(expected, abs=1e-4)
    with pytest.raises(Refusal, match="projected"):
        sun_dataset(NOON, grid(45, "km"), 0)


def test_a_datasets_time_must_have_its_zone():
    aware = pd.Timestamp(NOON).to_pydatetime()
    expected = reference.angles(seconds(NOON), 45, 90)[0]
    assert float(sun_dataset(aware, 45, 90).elevation_deg) == pytest.approx(expected, abs=1e-4)
    with pytest.raises(Refusal, match="naive"):
        sun_dataset(aware.replace(tzinfo=None), 45, 90)


def test_the_sun_refuses_an_instant_before_its_span():
    with pytest.raises(IndexError):
        PreciseSun(0, 0, 1e9, 1e9).elevation_deg(np.array([1e9 - 20 * 86_400]))


def test_the_callers_arrays_are_neither_changed_nor_read_later():
    """At 12:00 UTC on 15 April, a sundial is within a minute of mean time."""
    latitude, longitude = np.array([np.inf, 10.0]), np.array([0.0, 30.0])
    sun = sun_position(np.datetime64("2025-04-15T12:00"), latitude, longitude)
    longitude[:] = -90.0
    assert latitude[0] == np.inf and sun.hour_angle_deg[1] == pytest.approx(30, abs=0.25)
