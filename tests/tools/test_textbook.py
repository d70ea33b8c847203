"""The textbook models against pvlib's versions of the same formulas, and against Skyfield."""

import math

import pytest
from pvlib import solarposition

from tests import reference
from tests.asking import TOKYO, ask, notes_of, refusal, seconds

MODELS = ["precise", "almanac", "engineering", "simple"]
LOS_ANGELES = {"latitude": 34.0522, "longitude": -118.2437, "time": "2024-06-21T19:00Z"}


def test_the_simple_model_worked_by_hand():
    """Day 173: δ = 23.5 sin(90.678°) = 23.4984°, and H = 7 × 15 − 118.2437."""
    sun = ask("solar_position", **LOS_ANGELES, model="simple")
    assert (sun["declination_deg"], sun["hour_angle_deg"]) == pytest.approx(
        (23.4984, -13.2437), abs=1e-4
    )
    assert sun["elevation_deg"] == pytest.approx(74.34, abs=0.005)
    assert sun["equation_of_time_min"] is sun["distance_au"] is sun["right_ascension_deg"] is None


@pytest.mark.parametrize(("date", "day"), [("2026-01-15", 15), ("2026-09-22", 265)])
def test_the_engineering_model_is_coopers_and_pvcdroms(date, day):
    sun = ask("solar_position", **TOKYO, date=date, time="06:00", model="engineering")
    declination, equation = (
        solarposition.declination_cooper69(day),
        solarposition.equation_of_time_pvcdrom(day),
    )
    hour_angle = 15 * (6 - 12) + TOKYO["longitude"] - 135 + equation / 4
    zenith = solarposition.solar_zenith_analytical(
        math.radians(TOKYO["latitude"]), math.radians(hour_angle), declination
    )
    assert sun["equation_of_time_min"] == pytest.approx(equation, abs=1e-5)
    assert sun["zenith_deg"] == pytest.approx(math.degrees(zenith), abs=1e-5)


def test_a_standard_meridian_set_by_hand_moves_the_hour_angle():
    call = {"place": "New York", "date": "2026-09-22", "time": "15:00", "model": "engineering"}
    own, given = (
        ask("solar_position", **call),
        ask("solar_position", **call, standard_meridian_deg=-75),
    )
    assert given["hour_angle_deg"] - own["hour_angle_deg"] == pytest.approx(15)
    assert "60 minutes" in notes_of(given)
    assert "Leave it out" in refusal("solar_position", **call, standard_meridian_deg=0)


@pytest.mark.parametrize(
    ("model", "most_deg"), [("almanac", 0.01), ("engineering", 1.5), ("simple", 4.2)]
)
def test_each_model_reports_its_distance_from_the_real_sky(model, most_deg):
    sun = ask("solar_position", **TOKYO, date="2024-11-03", time="09:00", model=model)
    truth = reference.angles(seconds(sun["time"]), **TOKYO)
    apart_deg = reference.apart_arcsec((sun["elevation_deg"], sun["azimuth_deg"]), truth) / 3600
    assert sun["error_vs_precise_deg"] == pytest.approx(apart_deg, abs=1e-5)
    assert apart_deg < most_deg


@pytest.mark.parametrize("model", MODELS)
def test_the_steps_end_in_the_answer(model):
    sun = ask(
        "solar_position", **TOKYO, date="2024-06-15", time="12:00", model=model, show_steps=True
    )
    steps = {step["name"]: step["value"] for step in sun["steps"]}
    for name, field in {
        "Elevation h": "elevation_deg",
        "Azimuth": "azimuth_deg",
        "Hour angle H": "hour_angle_deg",
    }.items():
        assert steps[name] == pytest.approx(sun[field], abs=1e-6)
    table = ask("daily_sun_table", **TOKYO, date="2024-06-15", model=model, show_steps=True)
    assert table["steps"] == sun["steps"]


def test_a_student_can_follow_the_precise_steps_with_a_calculator():
    steps = {
        s["name"]: s["value"]
        for s in ask("solar_position", **LOS_ANGELES, show_steps=True)["steps"]
    }
    phi, delta, hour = map(math.radians, (34.0522, steps["Declination δ"], steps["Hour angle H"]))
    parallax = 0.00004263 / (steps["Distance r"] * math.cos(delta))
    up = math.sin(phi) * math.tan(delta) + math.cos(phi) * math.cos(hour)
    assert steps["Up U"] == pytest.approx(
        up - (1 - 0.00335 * math.sin(phi) ** 2) * parallax, abs=1e-7
    )


def test_a_textbook_day_on_the_equator_is_twelve_hours():
    assert (
        ask("solar_position", latitude=0, longitude=30, model="simple")["day"]["day_length_h"] == 12
    )


@pytest.mark.parametrize("unit", ["degrees", "radians"])
def test_duffie_and_beckman_example_1_6_2(unit):
    """43°N at 09:30 on 13 February, δ = −14°: they print zenith 66.5° and 40° east of south."""
    scale = 1 if unit == "degrees" else math.pi / 180
    angles = {"declination": -14 * scale, "hour_angle": -37.5 * scale, "unit": unit}
    sun = ask("solar_position_from_angles", latitude=43, **angles)
    assert (sun["zenith_deg"], sun["azimuth_deg"]) == pytest.approx((66.5, 140.0), abs=0.1)
    assert sun["solar_time"] == "09:30:00"
    assert sun["day_length_h"] == pytest.approx(2 / 15 * math.degrees(math.acos(0.23250)), abs=1e-3)


@pytest.mark.parametrize(
    ("latitude", "daylight", "hours"), [(80, "polar_day", 24), (-80, "polar_night", 0)]
)
def test_direct_mode_knows_polar_day_from_polar_night(latitude, daylight, hours):
    sun = ask("solar_position_from_angles", latitude=latitude, declination=20, hour_angle=0)
    assert (sun["daylight"], sun["day_length_h"], sun["sunrise_solar_time"]) == (
        daylight,
        hours,
        None,
    )


def test_degrees_given_as_radians_are_refused():
    angles = {"latitude": 40, "declination": 23.45, "hour_angle": 0.5, "unit": "radians"}
    assert '"degrees"' in refusal("solar_position_from_angles", **angles)


@pytest.mark.parametrize(("latitude", "side"), [(52.5, "south"), (-33.9, "north"), (10, "north")])
def test_the_noon_sun_of_the_june_solstice_gives_the_latitude_back(latitude, side):
    elevation, _ = reference.angles(seconds("2025-06-21T12:01:52Z"), latitude, 0)
    noon = {"noon_elevation_deg": float(elevation), "noon_sun_in": side}
    result = ask("solar_position_from_angles", declination=23.438, hour_angle=0, **noon)
    assert result["latitude"] == pytest.approx(latitude, abs=0.01)
    assert f"°{'N' if latitude > 0 else 'S'}: declination" in result["headline"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "latitude is required"),
        ({"noon_elevation_deg": 50}, "needs noon_sun_in"),
        ({"noon_elevation_deg": 50, "noon_sun_in": "south", "latitude": 4}, "Give one"),
        ({"noon_elevation_deg": 10, "noon_sun_in": "south"}, "Nowhere"),
    ],
)
def test_a_noon_sun_that_fixes_no_latitude_is_refused(arguments, cause):
    assert cause in refusal("solar_position_from_angles", declination=23, hour_angle=0, **arguments)
