"""Expected values are Skyfield's on DE440, unless a test says otherwise."""

import doctest
import sys
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import erfa
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sun_mcp
from sun_mcp import sun_position
from sun_mcp.core.sky import ephemeris, fits, orbit
from sun_mcp.core.sky.atmosphere import Air, refraction_deg
from sun_mcp.core.sky.timescales import time_offsets
from tests import reference
from tests.processes import output_of

NOON = np.datetime64("2024-06-15T03:00")


def error_arcsec(utc_s, latitude, longitude, scale="utc"):
    sun = sun_position(utc_s.astype("datetime64[s]"), latitude, longitude)
    truth = reference.angles(utc_s, latitude, longitude, scale)
    return reference.apart_arcsec((sun.elevation_deg, sun.azimuth_deg), truth).max()


@pytest.mark.parametrize("place", [(0, 0), (52.5, 13.4), (-33.9, 151.2), (90, 0), (-71, -180)])
def test_scattered_instants_from_1973_to_2025_are_within_a_tenth_of_an_arcsecond(place):
    utc_s = np.random.default_rng(1).uniform(reference.year_s(1973), reference.year_s(2026), 300)
    assert error_arcsec(utc_s.round(), *place) < 0.1


@pytest.mark.parametrize("year", [1973, 1992, 2016, 2025])
def test_a_dense_series_read_from_the_table_is_as_good(year):
    utc_s = np.arange(reference.year_s(year), reference.year_s(year + 1), 31_013.0)
    assert error_arcsec(utc_s, 35.65, 139.74) < 0.1


def test_the_seconds_around_a_leap_second_are_right():
    assert error_arcsec(reference.year_s(2017) + np.arange(-20.0, 20.0), 10, 170) < 0.1


@pytest.mark.parametrize("year", [1600, 1850, 1950, 2080, 2600])
def test_far_from_today_civil_time_is_read_as_ut1(year):
    utc_s = reference.year_s(year) + np.arange(0.0, 2e6, 50_000.0)
    assert error_arcsec(utc_s, 48, 11, "ut1") < 0.5


def test_declination_right_ascension_and_distance_are_geocentric_of_date():
    utc_s = reference.year_s(2020) + np.arange(0.0, 3e7, 1e6)
    earth, star = reference.planets()["earth"], reference.planets()["sun"]
    ra, dec, distance = earth.at(reference.instants(utc_s)).observe(star).apparent().radec("date")
    sun = sun_position(utc_s.astype("datetime64[s]"), 50, 10)
    assert sun.declination_deg == pytest.approx(dec.degrees, abs=3e-5)
    assert sun.right_ascension_deg == pytest.approx(ra.hours * 15, abs=3e-5)
    assert sun.distance_au == pytest.approx(distance.au, abs=1e-7)


@pytest.mark.parametrize("segment", [*fits.STORED_SEGMENTS[::500], fits.STORED_SEGMENTS[-1], 9_000])
def test_the_series_stored_or_not_follow_erfa(segment):
    since_start_s, tt_minus_utc_s = np.linspace(0, fits.SEGMENT_S, 40), 100.0
    tt_s = segment * fits.SEGMENT_S + since_start_s + tt_minus_utc_s
    exact = orbit.apparent_sun(orbit.days_from_j2000(tt_s))
    sampled = fits.Sampler(since_start_s).apparent_sun(segment, tt_minus_utc_s)
    assert np.abs(sampled - exact).max() < 0.001 * erfa.DAS2R


@given(
    st.datetimes(datetime(1600, 1, 1), datetime(2600, 12, 31), timezones=st.just(UTC)),  # noqa: DTZ001
    st.floats(-90, 90) | st.sampled_from([-90, 90]),
    st.floats(-180, 180) | st.sampled_from([-180, 180]),
)
def test_angles_stay_in_range_everywhere(time, latitude, longitude):
    sun = sun_position(time, latitude, longitude)
    assert -90 <= sun.elevation_deg <= sun.apparent_elevation_deg <= 90
    assert 0 <= sun.azimuth_deg < 360
    assert -180 <= sun.hour_angle_deg <= 180
    assert abs(sun.declination_deg) < 23.51
    assert abs(sun.equation_of_time_min) < 18


def test_times_and_places_broadcast_in_any_order():
    times = NOON + np.random.default_rng(1).permutation(20_000).astype("timedelta64[m]")
    sun = sun_position(times[:, None], [10, 20, 30], 139.7)
    assert sun.elevation_deg.shape == sun.declination_deg.shape == (20_000, 3)
    truth, _ = reference.angles(times[-50:].astype("datetime64[s]").astype(float), 30, 139.7)
    assert sun.elevation_deg[-50:, 2] == pytest.approx(truth, abs=3e-5)


def test_many_places_share_one_instant():
    latitudes = np.linspace(-90, 90, 20_000)
    truth = reference.angles(NOON.astype("datetime64[s]").astype(float), latitudes[15_000], 5)
    assert sun_position(NOON, latitudes, 5).elevation_deg[15_000] == pytest.approx(
        truth[0], abs=3e-5
    )


@pytest.mark.parametrize(
    "times",
    [
        [datetime(2024, 6, 15, 12, tzinfo=ZoneInfo("Asia/Tokyo"))],
        pd.DatetimeIndex(["2024-06-15 12:00"], tz="Asia/Tokyo"),
        pd.Series(pd.DatetimeIndex(["2024-06-15 12:00"], tz="Asia/Tokyo")),
        np.array([NOON], dtype="datetime64[ns]"),
    ],
)
def test_every_kind_of_aware_time_is_the_same_instant(times):
    assert sun_position(times, 35.6544, 139.7447).elevation_deg == pytest.approx(
        [77.038515], abs=1e-5
    )


def test_not_a_time_gives_not_a_number():
    sun = sun_position(np.array([NOON, "NaT"], dtype="datetime64[m]"), 0, 0)
    assert np.isnan(sun.azimuth_deg).tolist() == np.isnan(sun.distance_au).tolist() == [False, True]


def test_no_times_give_no_positions():
    assert sun_position(np.array([], dtype="datetime64[s]"), 0, 0).zenith_deg.shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((datetime(2024, 1, 1), 0, 0), "naive"),  # noqa: DTZ001
        (("2024-01-01", 0, 0), "not a date with a time of day"),
        (("2024-01-01 12:00", 0, 0), "naive"),
        ((np.datetime64("1500-01-01"), 0, 0), "1600"),
        ((NOON, 91, 0), "latitude 91"),
        ((NOON, 0, [0, 361]), "longitude 361"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        sun_position(*arguments)


def test_the_cache_is_bounded_and_changes_no_digit():
    times = np.arange("2000-01-01", "2030-01-01", dtype="datetime64[D]")
    ephemeris.clear_cache()
    cold, warm = (sun_position(times, 1, 2).elevation_deg for _ in range(2))
    assert (cold == warm).all()
    assert ephemeris._segment.cache_info().currsize <= 256


@pytest.mark.parametrize("air", [Air(), Air(1200, -100), Air(300, 40)])
def test_apparent_elevation_is_continuous_and_always_increasing(air):
    elevation = np.linspace(-90, 90, 180_001)
    steps = np.diff(elevation + refraction_deg(elevation, air))
    assert 0 < steps.min() <= steps.max() < 0.002


def test_at_night_the_air_neither_lifts_nor_lowers_the_sun():
    assert not refraction_deg(np.linspace(-90, -4, 87)).any()


def test_the_python_api_never_imports_mcp_and_only_its_tools_import_pydantic():
    loaded = "print({'mcp', 'pydantic'} & set(sys.modules))"
    code = f"import sys, sun_mcp; sun_mcp.sun_position; {loaded}; from sun_mcp import *; {loaded}"
    assert output_of([sys.executable, "-c", code]) == "set()\n{'pydantic'}\n"


def test_the_example_in_the_package_docstring_holds():
    assert doctest.testmod(sun_mcp) == (0, 4)


@pytest.mark.parametrize(
    "year", [*range(1610, 1850, 20), *range(1860, 1971, 5), *range(2100, 2600, 50)]
)
def test_delta_t_is_skyfields(year):
    utc_s = np.array([reference.year_s(year)])
    offsets, expected_s = time_offsets(utc_s), reference.instants(utc_s, "ut1").delta_t
    assert offsets.tt_s - offsets.ut1_s == pytest.approx(expected_s, abs=0.1, rel=0.004)
