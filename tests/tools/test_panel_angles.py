"""Energy is checked against pvlib, set to the same models."""

import math

import numpy as np
import pandas as pd
import pvlib
import pytest

from tests import reference
from tests.asking import BERLIN, TROMSO, ask, notes_of, seconds


def clear_year(latitude):
    times = pd.date_range("2025-01-01 00:07", "2026-01-01", freq="15min", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, latitude, 0)
    sun = sun[sun.apparent_elevation > 0]
    extraterrestrial = pvlib.irradiance.get_extra_radiation(sun.index.day_of_year.to_numpy())
    air_mass = pvlib.atmosphere.get_relative_airmass(sun.apparent_zenith)
    sky = pvlib.clearsky.ineichen(sun.apparent_zenith, air_mass, 3, dni_extra=extraterrestrial)
    return sun, sky, extraterrestrial


def pvlib_year(latitude):
    """A function from a plane to its kWh/m² by month."""
    sun, sky, extraterrestrial = clear_year(latitude)

    def by_month(tilt, azimuth):
        light = pvlib.irradiance.get_total_irradiance(
            tilt, azimuth, sun.apparent_zenith, sun.azimuth, sky.dni, sky.ghi, sky.dhi,
            dni_extra=extraterrestrial, albedo=0.2, model="haydavies",
        ).poa_global  # fmt: skip
        return light.groupby(light.index.month).sum() / 4000

    return by_month


def panel(**arguments):
    return ask("panel_angles", date="2025-04-10", **arguments)


@pytest.mark.parametrize("latitude", [-34, 1, 20, 52, 78])
def test_a_years_light_is_within_one_percent_of_pvlib_and_the_best_plane_is_best(latitude):
    result = panel(latitude=latitude, longitude=0, timezone="UTC", tilt_deg=25, facing="SW")
    by_month = pvlib_year(latitude)
    assert result["panel"]["annual_kwh_m2"] == pytest.approx(by_month(25, 225).sum(), rel=0.01)
    assert result["months"][8]["kwh_m2"] == pytest.approx(by_month(25, 225)[9], rel=0.01)

    tilt, azimuth, kwh = result["best"].values()
    assert kwh == pytest.approx(by_month(tilt, azimuth).sum(), rel=0.01)
    assert azimuth == (0 if latitude < 0 else 180)
    assert by_month(tilt, azimuth).sum() > max(
        by_month(abs(tilt + d), azimuth).sum() for d in (-2, 3)
    )
    assert "cloudless" in notes_of(result)


def test_incidence_is_pvlibs():
    sun = pvlib.solarposition.get_solarposition(pd.DatetimeIndex(["2025-04-10T13:00Z"]), **BERLIN)
    expected = pvlib.irradiance.aoi(25, 225, sun.apparent_zenith, sun.azimuth).item()
    at_time = panel(**BERLIN, time="15:00", tilt_deg=25, facing="SW")["at_time"]
    assert at_time["incidence_deg"] == pytest.approx(expected, abs=0.01)


def test_a_hill_to_the_east_turns_the_best_panel_west():
    hill = {"azimuth_deg": 110, "distance_m": 100, "height_m": 150, "width_m": 400}
    assert 200 < panel(**BERLIN, obstacles=[hill])["best"]["azimuth_deg"] < 250


def flat_kwh_m2(latitude, is_seen, sky_share):
    """Hay and Davies on a flat panel: the beam and its halo where seen, and a share of the rest."""
    sun, sky, extraterrestrial = clear_year(latitude)
    halo = sky.dhi * sky.dni / extraterrestrial
    direct = (sky.ghi - sky.dhi + halo) * is_seen(sun)
    return (direct + (sky.dhi - halo) * sky_share).sum() / 4000


@pytest.mark.parametrize("height_deg", [20, 50, 85, 90])
def test_a_level_skyline_leaves_a_flat_panel_the_square_of_its_cosine_of_the_sky(height_deg):
    asked = {"latitude": 51, "longitude": 0, "tilt_deg": 0.001, "horizon": [height_deg] * 4}
    left = math.cos(math.radians(height_deg)) ** 2
    expected = flat_kwh_m2(51, lambda sun: sun.apparent_elevation > height_deg, left)
    assert panel(**asked)["panel"]["annual_kwh_m2"] == pytest.approx(expected, rel=0.015, abs=0.2)


def test_a_proposed_wall_takes_the_beam_below_its_top_and_its_share_of_the_sky():
    """An endless wall whose top is 45° up hides (1 − cos 45°) ÷ 2 of a flat panel's sky."""
    wall = {"kind": "wall", "points": "-9000,-5 9000,-5", "height_m": 7, "proposed": True}
    result = panel(latitude=51, longitude=0, tilt_deg=0.001, shapes=[wall], spot="0,0,2")

    def is_over_the_wall(sun):
        return np.tan(np.radians(sun.apparent_elevation)) > -np.cos(np.radians(sun.azimuth))

    expected = flat_kwh_m2(51, is_over_the_wall, (1 + 0.5**0.5) / 2)
    assert result["panel"]["annual_kwh_m2"] == pytest.approx(expected, rel=0.015)
    open_kwh_m2 = flat_kwh_m2(51, lambda _: True, 1)
    assert result["before"]["annual_kwh_m2"] == pytest.approx(open_kwh_m2, rel=0.01)
    assert "panel, 2 m above the ground," in result["headline"]
    assert "with what is proposed" in result["headline"]


def test_with_no_spot_a_panel_is_on_the_roof_of_a_house_that_stands_on_the_place():
    house = {"kind": "building", "points": "-4,-4 4,4", "height_m": 6}
    result = panel(**BERLIN, shapes=[house], panel_length_m=2)
    assert result["shade_loss_percent"] == 0 and "6 m above the ground" in result["headline"]


def test_a_facing_without_a_tilt_gets_its_own_best_tilt():
    result = panel(**BERLIN, facing="north")["panel"]
    assert (result["tilt_deg"], result["azimuth_deg"]) == (0, 0)
    assert result["percent_of_best"] < 80


def test_in_a_tropical_summer_a_panel_does_better_tilted_away_from_the_equator():
    june, december = (panel(latitude=5, longitude=0)["months"][n] for n in (5, 11))
    assert june["best_tilt_deg"] == 0 and 20 < june["reversed_tilt_deg"] < 30
    assert december["best_tilt_deg"] > 30 and december["reversed_tilt_deg"] is None


@pytest.mark.parametrize("latitude", [40, -40])
def test_row_spacing_follows_the_profile_angle_at_nine_in_the_morning(latitude):
    """At 40°, on the winter solstice at 09:00, the Sun is 13.96° up and 41.95° off the meridian."""
    gap_m = (
        2
        * math.sin(math.radians(30))
        * math.cos(math.radians(41.95))
        / math.tan(math.radians(13.96))
    )
    spacing = panel(latitude=latitude, longitude=0, tilt_deg=30, panel_length_m=2)["row_spacing"]
    assert spacing == pytest.approx({"gap_m": gap_m, "pitch_m": gap_m + math.sqrt(3)}, abs=0.005)


def test_the_arctic_has_no_december_tilt_and_no_row_spacing():
    result = panel(**TROMSO, panel_length_m=2)
    assert result["months"][11]["best_tilt_deg"] is result["row_spacing"] is None
    assert "no row spacing" in notes_of(result)


@pytest.mark.parametrize(
    ("changes", "opening"),
    [({"max_rotation_deg": 50}, "On 2025-06-10, a"), ({"horizon": "9 9 9 9"}, "Shade costs")],
)
def test_the_headline_opens_with_what_was_asked(changes, opening):
    asked = {"latitude": 52.5, "longitude": 13.4, "date": "2025-06-10"}
    assert ask("panel_angles", **asked, **changes)["headline"].startswith(opening)


@pytest.mark.parametrize(
    ("clock", "more", "light"),
    [
        ("09:00", {}, "a cloudless sky gives it"),
        ("19:00", {}, "the Sun is behind the panel"),
        ("02:00", {}, "the Sun is down"),
        ("09:00", {"horizon": "60 60 60 60"}, "the Sun is behind the skyline"),
    ],
)
def test_with_a_time_the_headline_leads_with_the_incidence(clock, more, light):
    asked = {"date": "2025-07-01", "time": clock, "tilt_deg": 40, "facing": "E"} | more
    first = ask("panel_angles", **BERLIN, **asked)["headline"].split(". ")[0]
    (sun,) = reference.seen_directions([seconds(f"2025-07-01T{clock}+02:00")], 52.52, 13.4)
    expected_deg = np.degrees(np.arccos(sun @ [np.sin(np.radians(40)), 0, np.cos(np.radians(40))]))
    assert "angle of incidence" in first and f"is {expected_deg:.1f}°" in first and light in first
