"""Angles and times are from Skyfield on DE440, unless a test says otherwise."""

import pytest

from sun_mcp.settings import Settings
from tests.asking import TOKYO, TROMSO, ask, is_near, notes_of, refusal

NEW_YORK = {"latitude": 40.71, "longitude": -74.01}
NOON = {"date": "2024-06-15", "time": "12:00"}


def position(**arguments):
    return ask("solar_position", **arguments)


def test_tokyo_at_noon_with_the_zone_found_from_its_coordinates():
    sun = position(**TOKYO, **NOON)
    assert (sun["elevation_deg"], sun["azimuth_deg"]) == pytest.approx(
        (77.038515, 199.206346), abs=5e-5
    )
    assert (sun["time"], sun["time_utc"]) == (
        "2024-06-15T12:00:00+09:00",
        "2024-06-15T03:00:00+00:00",
    )
    assert (sun["compass"], sun["phase"], sun["location"]["timezone"]) == (
        "SSW",
        "day",
        "Asia/Tokyo",
    )
    assert is_near(sun["day"]["sunrise"], "2024-06-15T04:24:46+09:00")
    assert is_near(sun["day"]["sunset"], "2024-06-15T18:58:26+09:00")


def test_the_worked_example_of_nrel_spa():
    """Reda and Andreas (2004). They take UT1 = UTC, which costs 0.002° of azimuth."""
    golden = {
        "latitude": 39.742476,
        "longitude": -105.1786,
        "pressure_hpa": 820,
        "temperature_c": 11,
    }
    sun = position(**golden, time="2003-10-17T12:30:30-07:00")
    assert sun["apparent_elevation_deg"] == pytest.approx(90 - 50.11162, abs=5e-4)
    assert sun["azimuth_deg"] == pytest.approx(194.34024, abs=3e-3)
    assert sun["equation_of_time_min"] == pytest.approx(14.6415, abs=0.02)


@pytest.mark.parametrize(
    ("when", "expected"),
    [
        ({}, "2025-06-11T05:00:00+09:00"),
        ({"time": "3pm"}, "2025-06-11T15:00:00+09:00"),
        ({"date": "2024-06-15"}, "2024-06-15T11:41:34+09:00"),
        ({"date": "2024-06-15", "time": "sunset"}, "2024-06-15T18:58:26+09:00"),
        ({"date": "2024-06-15", "time": "24:00"}, "2024-06-16T00:00:00+09:00"),
        ({"time": "2024-06-15T20:00:00Z"}, "2024-06-16T05:00:00+09:00"),
        ({"date": "2024-06-15T12:00"}, "2024-06-15T12:00:00+09:00"),
        (NOON | {"timezone": "UTC"}, "2024-06-15T12:00:00+00:00"),
    ],
)
def test_the_moment_is_read_at_the_place_where_today_is_already_tomorrow(when, expected):
    assert is_near(position(**TOKYO, **when)["time"], expected)


@pytest.mark.parametrize(
    ("place", "offset"),
    [
        ("Kathmandu", "+05:45"),
        ("-31.55, 159.08", "+10:30"),
        ("Apia", "+13:00"),
        ("1.87, -157.4", "+14:00"),
    ],
)
def test_odd_zones_keep_sunrise_on_the_date_asked(place, offset):
    sunrise = position(place=place, **NOON)["day"]["sunrise"]
    assert (sunrise[:12], sunrise[19:]) == ("2024-06-15T0", offset)


@pytest.mark.parametrize(
    ("clock", "phase"),
    [
        ("19:10", "civil_twilight"),
        ("19:45", "nautical_twilight"),
        ("20:30", "astronomical_twilight"),
        ("23:00", "night"),
    ],
)
def test_the_phases_of_a_tokyo_evening(clock, phase):
    assert position(**TOKYO, date="2024-06-15", time=clock)["phase"] == phase


def test_an_observer_on_a_summit_sees_sunrise_sooner():
    day = position(latitude=46.95, longitude=7.47, date="2018-03-12", observer_height_m=4000)["day"]
    assert is_near(day["sunrise"], "2018-03-12T06:36:15+01:00")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (NEW_YORK | {"date": "2025-11-02", "time": "01:30"}, "2025-11-02T01:30:00-05:00"),
        ({"latitude": 26.1, "longitude": 80.4, "timezone": "America/New_York"}, "longitude's sign"),
        (NEW_YORK | NOON | {"timezone": -5}, "show UTC-04:00"),
        (TOKYO | {"date": "2024-06-15"}, "solar noon"),
        (TOKYO | {"date": "2300-01-01"}, "ΔT"),
        (TOKYO | {"place": "Paris"}, "only their label"),
        ({"latitude": 0, "longitude": 0}, "Gulf of Guinea"),
        ({"latitude": 40, "longitude": -40}, "at sea"),
        (TROMSO | {"date": "2025-12-21"}, "polar night"),
    ],
)
def test_what_was_assumed_or_is_doubtful_is_noted(arguments, words):
    assert words in notes_of(position(**arguments))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (NEW_YORK | {"date": "2026-03-08", "time": "02:30"}, "jump from 02:00 to 03:00"),
        ({"place": "Apia", "date": "2011-12-30"}, "does not exist"),
        ({"latitude": 139.74, "longitude": 35.65}, "swapped"),
        ({"latitude": 35}, "without longitude"),
        ({}, "No location"),
        (TOKYO | {"date": "2024-01-01", "time": "2024-06-15T12:00Z"}, "Give only one"),
        (TROMSO | {"date": "2025-12-21", "time": "sunrise"}, "polar night"),
    ],
)
def test_what_cannot_be_answered_is_refused(arguments, words):
    assert words in refusal("solar_position", **arguments)


def test_home_is_used_only_when_no_place_is_given():
    home = Settings(home="Oslo")
    assert position(settings=home)["location"]["timezone"] == "Europe/Oslo"
    assert position(settings=home, **TOKYO)["location"]["timezone"] == "Asia/Tokyo"


def test_a_bad_home_is_blamed_on_the_configuration():
    assert "--home" in refusal("solar_position", settings=Settings(home="Springfield"))


def test_a_single_position_has_six_decimals():
    sun = ask("solar_position", latitude=52.5, longitude=13.4, date="2025-06-10", time="15:00")
    angles = [value for name, value in sun.items() if name.endswith("_deg") and value]
    assert max(len(str(value).partition(".")[2]) for value in angles) == 6
