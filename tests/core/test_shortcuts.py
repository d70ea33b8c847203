"""Each quick way agrees with Skyfield, and far more closely with the general way."""

import numpy as np
import pytest

from sun_mcp import sun_position
from sun_mcp.core.sky import days, shortcuts
from sun_mcp.core.sky.atmosphere import sunrise_level_deg
from sun_mcp.core.sky.precise import PreciseSun
from tests import reference

LEAP_YEAR_S = reference.year_s(2016), reference.year_s(2017) + 86_400


@pytest.mark.parametrize(
    ("start", "step_s"),
    [("2016-12-31T22:41:07.250", 1), ("2016-12-28T03:17:07", 60), ("1890-03-15T23:59", 120)],
)
@pytest.mark.parametrize("place", [(52.5, 13.4), (-23.2, -170.0), (90.0, 0.0)])
def test_an_shortcuts_is_the_same_as_its_instants_in_reverse(start, step_s, place):
    times = np.datetime64(start, "ms") + np.arange(9_000) * np.timedelta64(step_s, "s")
    assert shortcuts.is_even(times.astype(float) / 1000)
    even, back = sun_position(times, *place), sun_position(times[::-1], *place)
    apart = reference.apart_arcsec(
        (even.elevation_deg, even.azimuth_deg), (back.elevation_deg[::-1], back.azimuth_deg[::-1])
    )
    assert apart.max() < 0.001


def test_a_series_with_one_row_missing_follows_skyfield_after_the_gap():
    times = np.delete(np.arange("2024-06-01", "2024-06-08", dtype="datetime64[m]"), 5_000)
    sun = sun_position(times, 40, -3)
    expected = reference.angles(times[-1].astype(float) * 60, 40, -3)
    assert reference.apart_arcsec((sun.elevation_deg[-1], sun.azimuth_deg[-1]), expected) < 0.1


@pytest.mark.parametrize(
    ("latitude", "longitude", "height_m"),
    [(61.16, 25, 0), (-61.16, -179.9, 0), (0, 100, 0), (56.1, 179.9, 20_000), (-23.4, 80, 500)],
)
def test_plain_days_are_those_that_the_search_finds(latitude, longitude, height_m):
    sun = PreciseSun(latitude, longitude, *LEAP_YEAR_S, sunrise_level_deg(height_m))
    assert days.is_plain(latitude, sun.sunrise_deg)
    noons_s = np.arange(*LEAP_YEAR_S, 86_400) + 43_200 - longitude * 240
    plain, one, searched = sun.days(noons_s), sun.day(noons_s[80]), sun.days_by_search(noons_s)
    assert plain.daylight == searched.daylight
    for name, expected in vars(searched).items():
        if name not in ("daylight", "extra_events_s"):
            within = 0.025 if name.endswith("_s") else 1e-4  # The search itself is good to 0.02 s.
            assert getattr(plain, name) == pytest.approx(expected, abs=within, rel=0)
            assert getattr(one, name) == pytest.approx(expected[80:81], abs=within, rel=0)


@pytest.mark.parametrize("turn", [np.asarray, np.transpose], ids=["rows", "columns"])
def test_a_grid_from_its_two_axes_is_skyfields(turn):
    """It has both poles, longitudes past 180°, and a missing place on each axis."""
    latitude, longitude = np.linspace(-90, 90, 121), np.linspace(-180, 360, 109)
    latitude[7] = longitude[9] = np.nan
    instant = np.datetime64("2024-06-21T10:30:00")
    sun = sun_position(instant, turn(latitude[:, None]), turn(longitude[None]))
    angles = np.array([turn(sun.elevation_deg), turn(sun.azimuth_deg)])
    assert np.isnan(angles).sum() == 2 * (121 + 109 - 1)
    rows, columns = np.arange(0, 121, 4), np.arange(31) * 10 % 109
    at_s = np.full(rows.size, instant.astype(float))
    expected = reference.angles(at_s, latitude[rows], longitude[columns])
    assert reference.apart_arcsec(angles[:, rows, columns], expected).max() < 0.02


def test_a_grid_that_closes_in_on_the_zenith_is_the_same_as_its_places_one_by_one():
    """An arcsine is least exact there."""
    instant = np.datetime64("2024-06-21T10:30:00")
    sun, steps = sun_position(instant, 0, 0), np.geomspace(1e-7, 60, 20)
    offsets = np.r_[-steps, 0, steps]
    axes = (sun.declination_deg + offsets)[:, None], offsets - sun.hour_angle_deg
    grid, each = sun_position(instant, *axes), sun_position(instant, *np.broadcast_arrays(*axes))
    assert each.elevation_deg.max() > 89.9999
    assert np.abs(grid.elevation_deg - each.elevation_deg).max() * 3600 < 0.01
