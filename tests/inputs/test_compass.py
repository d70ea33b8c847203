"""Declinations are NOAA's published test values for WMM2025, at sea level on 1 January 2025."""

import pytest

from tests.asking import BERLIN, GARDEN, ask, notes_of, refusal

NEW_YEAR = {"time": "2025-01-01T12:00Z", "timezone": "UTC", "magnetic": True}
SOUTH = {"latitude": -80, "longitude": -120}


@pytest.mark.parametrize(
    ("latitude", "longitude", "declination_deg"),
    [(80, 0, 1.28), (0, 120, -0.16), (-80, -120, 68.78)],
)
def test_a_compass_shows_the_azimuth_less_the_declination(latitude, longitude, declination_deg):
    result = ask("solar_position", latitude=latitude, longitude=longitude, **NEW_YEAR)
    assert result["magnetic_declination_deg"] == pytest.approx(declination_deg, abs=0.011)
    expected_deg = (result["azimuth_deg"] - declination_deg) % 360
    assert result["magnetic_azimuth_deg"] == pytest.approx(expected_deg, abs=0.02)
    assert ("west of true" in result["headline"]) == (declination_deg < 0)
    assert "magnetic pole" not in notes_of(result)


@pytest.mark.parametrize(
    ("place", "words"), [("85.8, 139", "of no use"), ("74.7, -94.8", "degrees off")]
)
def test_near_a_magnetic_pole_there_is_a_warning(place, words):
    assert words in notes_of(ask("solar_position", place=place, **NEW_YEAR))


@pytest.mark.parametrize(
    ("year", "is_known"), [(2009, False), (2010, True), (2029, True), (2030, False)]
)
def test_outside_the_models_years_there_is_a_note_and_no_figure(year, is_known):
    result = ask("solar_position", **BERLIN, date=f"{year}-12-31", magnetic=True)
    assert (result["magnetic_azimuth_deg"] is not None) == is_known
    assert ("2010 to 2029" in notes_of(result)) != is_known


@pytest.mark.parametrize("text", ["90 magnetic", "90° (mag.)", "90M", "east, Magnetic"])
def test_a_magnetic_bearing_is_turned_to_true_north(text):
    result = ask("panel_angles", **SOUTH, date="2025-01-01", tilt_deg=30, facing=text)
    assert "is 158.8° from true north" in notes_of(result)
    assert result["panel"]["azimuth_deg"] == pytest.approx(158.78, abs=0.011)


@pytest.mark.parametrize(
    ("name", "arguments", "key"),
    [
        ("sun_exposure", {}, "facing"),
        ("panel_yield", {}, "facing"),
        ("shade_map", GARDEN, "plan_bearing"),
        ("find_sun_times", {"find": "shadow", "shadow_ratio": 2}, "shadow_direction"),
    ],
)
def test_every_direction_may_be_magnetic_or_true(name, arguments, key):
    def notes(text):
        return notes_of(ask(name, **BERLIN, **arguments, **{key: text}))

    assert "for a compass read on" in notes("195 magnetic")
    assert "compass" not in notes("195 true") + notes("west")


def test_a_bearing_for_a_far_year_is_taken_as_read_today():
    result = ask("sun_exposure", **BERLIN, start_date="2040-01-01", facing="195 magnetic")
    assert "compass read on 2025-06-10" in notes_of(result)
    assert "195 magnetic" in refusal("sun_exposure", **BERLIN, facing="magnetic")
