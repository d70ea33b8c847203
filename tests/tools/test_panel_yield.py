"""Against NREL's PVWatts v8 and pvlib, on two stations' years."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from sun_mcp.render.charts import figure_of
from tests.asking import BERLIN, HOUSE, ask, notes_of, refusal, reply_of
from tests.pvwatts import from_file, pvwatts
from tests.weather_files import GREENSBORO, SAND_POINT, station

AT_GREENSBORO = {"latitude": 36.1, "longitude": -79.95}


@pytest.mark.parametrize("path", [GREENSBORO, SAND_POINT])
@pytest.mark.parametrize(
    ("tilt_deg", "facing", "mount"), [(30, 180, "open_rack"), (40, 260, "roof"), (5, 90, "roof")]
)
def test_a_year_is_within_two_percent_of_pvwatts(path, tilt_deg, facing, mount):
    ours = from_file(path, tilt_deg=tilt_deg, facing=facing, mount=mount, losses_percent=10)
    theirs = pvwatts(path, tilt_deg, facing, mount, losses=10)
    assert ours["annual_kwh"] == pytest.approx(theirs["ac_annual"], rel=0.02)
    sunlight = [month["kwh_m2"] for month in ours["months"]]
    assert sunlight == pytest.approx(theirs["poa_monthly"], rel=0.02)


def test_a_tracker_is_within_three_percent_of_pvwatts_whose_rows_also_hide_some_sky():
    ours = from_file(mount="tracker")
    theirs = pvwatts(GREENSBORO, 0, 180, "tracker")
    assert ours["annual_kwh"] == pytest.approx(theirs["ac_annual"], rel=0.03)
    assert ours["tilt_deg"] is None
    assert ours["percent_of_best"] > 105


def test_pvwatts_agrees_that_the_best_tilt_is_the_best():
    best = from_file()["best"]
    tilts_deg = best["tilt_deg"] + np.array([-5, 0, 5])
    kwh = [pvwatts(GREENSBORO, tilt, best["azimuth_deg"])["ac_annual"] for tilt in tilts_deg]
    assert np.argmax(kwh) == 1


def test_monthly_sums_and_the_built_in_climate_are_within_their_stated_uncertainty():
    ghi = station()[0].ghi
    sums = (ghi.groupby(ghi.index.month).sum() / 1000).tolist()
    expected = pvwatts(GREENSBORO, 30, 180)["ac_annual"]
    # The percentages are those that the manual promises.
    for weather, percent in (({"monthly_ghi_kwh_m2": sums}, 8), ({}, 15)):
        ours = ask("panel_yield", **AT_GREENSBORO, **weather, tilt_deg=30)
        assert ours["annual_kwh"] == pytest.approx(expected, rel=percent / 100)
        assert ours["uncertainty_percent"] == percent
        assert ours["weather"]["source"] in ours["headline"]


@pytest.mark.parametrize("place", ["Honolulu", "Port Louis", "Tórshavn", "Apia", "-54.5, 158.9"])
def test_an_island_gets_an_answer_that_says_how_rough_it_is(place):
    ours = ask("panel_yield", place=place)
    assert 700 < ours["annual_kwh"] < 1_900 and ours["uncertainty_percent"] == 25
    assert "±25%, from the built-in climate of coasts" in ours["headline"]
    assert "taken as an island" in notes_of(ours)
    assert ("less well tested" in notes_of(ours)) == (place in ("Tórshavn", "-54.5, 158.9"))
    assert ("check the signs" in notes_of(ours)) == (ours["location"]["name"] is None)


def test_a_ring_of_hills_leaves_a_flat_panel_the_high_sun_and_cos_squared_of_the_sky():
    rows, place = station()
    times = rows.index + pd.Timedelta("30min")
    sun = pvlib.solarposition.spa_python(times, place["latitude"], place["longitude"])
    sun.index = rows.index
    sky = pvlib.irradiance.perez(
        0, 180, rows.dhi, rows.dni, 1366, sun.apparent_zenith, sun.azimuth,
        pvlib.atmosphere.get_relative_airmass(sun.apparent_zenith), return_components=True,
    ).fillna(0)  # fmt: skip
    near_sun, even = (sky.filter(like=part).iloc[:, 0] for part in ("circumsolar", "isotropic"))
    beam = rows.dni * np.sin(np.radians(sun.apparent_elevation)) + near_sun
    expected = (beam[sun.apparent_elevation > 30].sum() + 0.75 * even.sum()) / 1000
    ours = from_file(tilt_deg=0, horizon="30 30 30 30")
    assert ours["annual_kwh_m2"] == pytest.approx(expected, rel=0.015)
    assert f"Shade costs {ours['shade_loss_percent']:.0f}%" in ours["headline"]
    assert "lying flat" in ours["headline"]


def ground_kwh_m2(**around):
    """The light from the ground on an upright panel is all that albedo changes."""
    dark, bright = (from_file(tilt_deg=90, albedo=albedo, **around) for albedo in (0, 1))
    return bright["annual_kwh_m2"] - dark["annual_kwh_m2"]


@pytest.mark.parametrize(
    ("around", "share"),
    [
        ({}, 1),
        ({"horizon": "30 30 30 30"}, 0.75),
        ({"horizon": "0,60\n179.9,60\n180,0\n359.9,0"}, (0.25 + 1) / 2),
        ({"horizon": "89 89 89 89"}, 0.0003),
        # An endless wall that rises to 45° leaves level ground (1 + cos 45°) ÷ 2 of the sky.
        ({"obstacles": [HOUSE | {"distance_m": 10, "width_m": 9e3}]}, 0.854),
        ({"shapes": [{"kind": "wall", "points": "-4500,-5 4500,-5", "height_m": 5}]}, 0.854),
        ({"shapes": [{"kind": "wall", "points": "-1,-1 1,-1 1,1 -1,1 -1,-1", "height_m": 90}]}, 0),
        ({"shapes": [{"kind": "building", "points": "-9,0 9,9", "height_m": 20}]}, 1),
    ],
    ids=["open", "a ring", "half", "a shaft", "obstacle", "wall", "a shaft of walls", "own wall"],
)
def test_a_skyline_leaves_the_ground_the_mean_of_cos_squared(around, share):
    half_of_global = station()[0].ghi.sum() / 2000
    assert ground_kwh_m2(**around) / half_of_global == pytest.approx(share, abs=0.005)


def test_a_southern_panel_faces_north_and_makes_most_in_its_summer():
    ours = ask("panel_yield", place="Hobart")
    assert np.cos(np.radians(ours["azimuth_deg"])) > 0.95
    assert ours["months"][0]["kwh"] > 1.4 * ours["months"][5]["kwh"]
    assert ours["months"][5]["best_tilt_deg"] > ours["months"][0]["best_tilt_deg"] + 30


def test_a_files_own_place_wins_and_a_far_one_is_noted():
    ours = from_file(**BERLIN)
    assert ours["location"]["latitude"] == 36.1
    assert "km from 52.52°N" in notes_of(ours)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"latitude": -90, "longitude": 0}, "leaves out Antarctica"),
        ({"latitude": -75.1, "longitude": 123.3}, "leaves out Antarctica"),
        ({"latitude": 89, "longitude": 0}, "North Pole"),
        (BERLIN | {"monthly_ghi_kwh_m2": [3] * 12}, "daily means"),
        (BERLIN | {"monthly_ghi_kwh_m2": [100] * 11}, "has 11 values"),
        (BERLIN | {"monthly_ghi_kwh_m2": [100] * 12}, "has 100 for Dec"),
    ],
)
def test_weather_that_cannot_be_right_is_refused(arguments, words):
    assert words in refusal("panel_yield", **arguments)


def test_a_trackers_angles_are_pvlibs():
    asked = BERLIN | {"date": "2025-03-01", "max_rotation_deg": 50, "ground_cover_ratio": 0.4}
    rows = pd.DataFrame(ask("panel_angles", **asked)["tracker"])
    sun = pvlib.solarposition.spa_python(pd.DatetimeIndex(rows.time), **BERLIN)
    theirs = pvlib.tracking.singleaxis(
        sun.apparent_zenith, sun.azimuth, axis_azimuth=180, max_angle=50, gcr=0.4
    )
    assert len(rows) == 11 and {time[14:19] for time in rows.time} == {"00:00"}
    assert rows.rotation_deg.tolist() == pytest.approx(theirs.tracker_theta.tolist(), abs=0.1)


def test_a_cloudless_comparison_comes_with_the_real_one():
    headline = ask("panel_angles", place="Amsterdam", tilt_deg=35, facing="E")["headline"]
    assert "With the usual clouds" in headline
    assert "panel_yield" in headline


def test_the_charts_show_the_months_and_mark_the_roof():
    reply = reply_of("panel_yield", **BERLIN, tilt_deg=25, facing="E")
    months, angles = (figure_of(chart).axes[0] for chart in reply.answer.charts)
    assert [bar.get_height() for bar in months.patches] == [
        month.kwh for month in reply.result.months
    ]
    assert angles.lines[0].get_xydata().tolist() == [[90, 25]]


def test_a_far_mast_to_the_north_costs_next_to_nothing():
    wall = {"azimuth_deg": 0, "distance_m": 100, "height_m": 20, "width_m": 10}
    result = ask("panel_yield", **BERLIN, tilt_deg=10, facing="S", obstacles=[wall])
    assert "Shade costs next to nothing." in result["headline"]
