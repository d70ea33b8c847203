"""Expected values are Skyfield's on DE440."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sun_mcp.core.crossings import find_crossings
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.seasons import seasons_s
from tests import reference

DAY_S = 86_400


def solar_days(latitude, longitude, first_s, count):
    noons_s = first_s + DAY_S * (np.arange(count) + 0.5) - longitude * 240
    sun = PreciseSun(latitude, longitude, noons_s[0], noons_s[-1])
    return sun.days(noons_s), sun.midnights_s(noons_s)


@pytest.mark.parametrize(
    ("latitude", "longitude", "year"),
    [
        (0, -78, 1974),
        (35.7, 139.7, 1999),
        (-54.8, -68.3, 2012),
        (64.1, -21.9, 2025),
        (-17, 180, 2020),
    ],
)
def test_sunrise_and_sunset_are_within_a_second_all_year(latitude, longitude, year):
    days, midnights_s = solar_days(latitude, longitude, reference.year_s(year), 365)
    for ours_s, rising in ((days.sunrise_s, True), (days.sunset_s, False)):
        truth_s = reference.crossings(*midnights_s[[0, -1]], latitude, longitude, rising=rising)
        assert ours_s == pytest.approx(truth_s, abs=1.0, rel=0)


@settings(max_examples=40)
@given(st.floats(-90, 90), st.floats(-180, 180), st.integers(1_100, 20_000))
def test_the_sun_really_is_at_minus_50_minutes_at_each_event(latitude, longitude, day):
    days, _ = solar_days(latitude, longitude, day * DAY_S, 200)
    events_s = np.r_[days.sunrise_s, days.sunset_s]
    events_s = events_s[~np.isnan(events_s)][::10]
    if events_s.size:
        elevation, _ = reference.angles(events_s, latitude, longitude)
        assert elevation == pytest.approx(-50 / 60, abs=2e-4)


@pytest.mark.parametrize("latitude", [65.8, 67.4, 69.65, -78, 88.7, 89.9, -90])
def test_consecutive_days_lose_and_repeat_no_event(latitude):
    days, midnights_s = solar_days(latitude, 19.0, reference.year_s(2024), 366)
    told_s = np.sort(np.r_[days.sunrise_s, days.sunset_s, days.extra_events_s])
    told_s = told_s[~np.isnan(told_s)]
    scan_s = np.arange(midnights_s[0], midnights_s[-1], 20.0)
    up = PreciseSun(latitude, 19.0, *midnights_s[[0, -1]]).elevation_deg(scan_s) > -50 / 60
    assert told_s == pytest.approx(scan_s[1:][np.diff(up)] - 10, abs=10.1, rel=0)


@pytest.mark.parametrize("width_s", [0.5, 20, 900])
@pytest.mark.parametrize("middle_s", [100, 5_400, 7_200, 35_900])
def test_a_curve_that_grazes_zero_between_samples_loses_no_crossing(width_s, middle_s):
    found = find_crossings(lambda t: (width_s / 2) ** 2 - (t - middle_s) ** 2, -1_000, 37_000)
    assert found.utc_s == pytest.approx([middle_s - width_s / 2, middle_s + width_s / 2], abs=0.05)
    assert found.rising.tolist() == [True, False]


def test_equinoxes_and_solstices_are_within_ten_seconds_from_1973_to_2025():
    ours_s = [utc_s for year in range(1973, 2026) for utc_s in seasons_s(year).values()]
    truth_s = reference.seasons(reference.year_s(1973), reference.year_s(2026))
    assert ours_s == pytest.approx(truth_s, abs=10, rel=0)
