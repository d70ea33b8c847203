"""Each warning comes when its cause is there, and only then. Each refusal names its cause."""

from datetime import date, timedelta

import pytest

from tests.asking import BERLIN, SAMPLE_CALLS, ask, notes_of, refusal

NO_PLACE = {"latitude": None, "longitude": None}
TOWN = NO_PLACE | {"place": "Berlin"}
TARGET = {"find": "alignment", "elevation_deg": None, "target": "52.52, 13.3", "target_height_m": 9}
BY_TOOL = {
    "solar_position": [
        ({"date": None, "time": "1749560400"}, "Unix time"),
        ({"time": "midnight"}, "the start of the date"),
        ({"time": "1:30"}, "read as morning"),
        ({"time": "7:30"}, "read as morning"),
        ({"time": "dusk"}, "are civil"),
        ({"date": None}, "today at the place"),
        ({"date": "1850-06-10"}, "Outside 1900–2100"),
        ({"date": "2101-06-10"}, "Outside 1900–2100"),
        ({"date": "1969-06-10"}, "before 1970"),
        ({"timezone": "Etc/GMT-2"}, "UTC+02:00: these names reverse"),
        ({"timezone": "-08:00"}, "sign right"),
        ({"place": "Home"}, "only their label"),
        ({"latitude": 90}, "At the pole"),
        ({"pressure_hpa": 101}, "kPa or inHg"),
        ({"pressure_hpa": 0}, "taken as not given"),
        ({"model": "simple", "observer_height_m": 9}, "observer_height_m was ignored"),
    ],
    "solar_position_from_angles": [
        ({"latitude": 10, "hour_angle": 0}, "azimuth has no meaning"),
        ({"declination": -24}, "stays within ±23.44°"),
        ({"latitude": 85}, "it is polar day"),
    ],
    "cast_shadow": [
        ({"time": "05:10"}, "blurred"),
        ({"time": "01:00"}, "no shadow"),
        ({"latitude": -80, "timezone": "UTC"}, "no rows"),
    ],
    "find_sun_times": [
        (TARGET | TOWN, "stands for its middle"),
        (TARGET | {"target": "Potsdam"}, "stands for its middle"),
        (TARGET | {"target_height_m": None}, "as high as the eye"),
        ({"shadow_ratio": 2}, "shadow_ratio was ignored"),
        ({"max_results": 13}, "The first 13 of 14"),
    ],
    "sun_exposure": [({"overhang_height_m": 1}, "overhang_height_m was ignored")],
    "window_sun": [
        ({"time": "13:00"}, "give keep_off_depth_m"),
        ({"slat_width_mm": 10, "slat_spacing_mm": 90}, "narrower than their spacing"),
        ({"shade_start_date": "2025-12-21"}, "The Sun is low"),
    ],
    "sun_on_journey": [({"duration_min": 90}, "faster than any airliner")],
    "panel_angles": [
        ({"time": "01:00"}, "The Sun is down"),
        ({"panel_length_m": None}, "give panel_length_m"),
        ({"latitude": 80}, "polar night throughout"),
    ],
    "panel_yield": [
        ({"mount": "tracker"}, "tilt_deg and facing were ignored"),
        ({"max_rotation_deg": 50}, "tracker's numbers were ignored"),
        ({"facing": "N"}, "flat does best"),
    ],
    "shade_map": [({"spots": "4,-4"}, "inside a building")],
    "batch_solar_positions": [
        ({"timezone": "UTC"}, "they are for a file"),
        (BERLIN, "they are for a file"),
    ],
}
REFUSED = [
    ("solar_position", {"longitude": 200}, "write -160"),
    ("solar_position", {"longitude": -200}, "East is positive"),
    ("sun_events", {"start_date": "2025-05-13T23:30Z"}, "is 2025-05-14 in Europe/Oslo"),
    ("daily_sun_table", {"step_minutes": 1.5}, "not a whole number"),
    ("sun_exposure", {"obstacles": [3]}, "must be an object"),
    ("sun_exposure", {"horizon": "0,5\n400,5\n90,2"}, "outside -360 to 360"),
    ("sun_exposure", {"horizon": '[{"a": 1, "b": 2}]'}, "no keys such as"),
    ("sun_on_journey", {"arrival_time": "soonish"}, "arrival_time"),
    ("shade_map", {"spots": "1,1,-1"}, "below the ground"),
    ("shade_map", {"area": "0,0 1000000000,5"}, "Give metres from the place"),
    ("shade_map", {"shapes": [{"kind": "wall", "points": "1,1", "height_m": 2}]}, "two or more"),
]


def changed(name, changes):
    return SAMPLE_CALLS[name] | changes


@pytest.mark.parametrize(
    ("name", "changes", "words"), [(name, *row) for name, rows in BY_TOOL.items() for row in rows]
)
def test_a_note_comes_with_its_cause(name, changes, words):
    assert words in notes_of(ask(name, **changed(name, changes)))


@pytest.mark.parametrize("name", BY_TOOL)
def test_a_plain_call_has_none_of_those_notes(name):
    notes = notes_of(ask(name, **SAMPLE_CALLS[name]))
    assert not [words for _, words in BY_TOOL[name] if words in notes]


@pytest.mark.parametrize(
    "name",
    [
        "solar_position",
        "daily_sun_table",
        "window_sun",
        "shade_map",
        "batch_solar_positions",
        "sun_exposure",
        "find_sun_times",
    ],
)
def test_a_call_that_leaves_nothing_open_has_no_notes(name):
    assert ask(name, **SAMPLE_CALLS[name])["notes"] == []


def test_a_target_by_coordinates_is_not_taken_for_a_town():
    notes = notes_of(ask("find_sun_times", **changed("find_sun_times", TARGET)))
    assert "its middle" not in notes and "as high as the eye" not in notes


@pytest.mark.parametrize(("name", "changes", "words"), REFUSED)
def test_a_refusal_names_its_cause(name, changes, words):
    assert words in refusal(name, **changed(name, changes))


@pytest.mark.parametrize(
    ("changes", "stamp"),
    [
        ({"time": "20250610T1530Z"}, "2025-06-10T17:30:00+02:00"),
        ({"time": "20250610T153007"}, "2025-06-10T15:30:07+02:00"),
        ({"time": "now", "date": "now"}, "2025-06-10T22:00:00+02:00"),
        ({"time": None, "date": "now"}, "2025-06-10T22:00:00+02:00"),
        ({"time": "02:30 CET", "date": "2025-10-26"}, "2025-10-26T02:30:00+01:00"),
        ({"date": "next march equinox"}, "2026-03-20T15:00:00+01:00"),
        (NO_PLACE | {"place": "POINT(139.74 35.65)"}, "2025-06-10T15:00:00+09:00"),
    ],
)
def test_a_rarer_spelling_gives_its_moment(changes, stamp):
    assert ask("solar_position", **changed("solar_position", changes))["time"] == stamp


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ("day_length < 14", "the day is shorter than 14 h on"),
        ("day_length > 10.5", "the day is longer than 10 h 30 min on"),
        ("sunrise < 05:05", "sunrise is before 05:05 on"),
        ("sunset > 21:00", "sunset is after 21:00 on"),
    ],
)
def test_a_condition_is_said_back(condition, words):
    assert words in ask("sun_events", **BERLIN, condition=condition)["headline"]


def test_an_azimuth_passed_at_night_is_said_to_be_below_the_horizon():
    result = ask("find_sun_times", **BERLIN, find="azimuth", azimuth_deg=10)
    assert result["headline"].endswith("(below the horizon).")


@pytest.mark.parametrize(("longitude", "is_doubted"), [(-42, False), (-48, True), (78, True)])
def test_a_zone_over_four_hours_from_the_sun_puts_the_longitudes_sign_in_doubt(
    longitude, is_doubted
):
    result = ask("sun_events", latitude=0, longitude=longitude, timezone="+01:00")
    assert ("sign right" in notes_of(result)) == is_doubted


@pytest.mark.parametrize("ahead", range(7))
def test_a_weekday_is_the_next_such_day_from_today(ahead):
    day = date(2025, 6, 10) + timedelta(days=ahead)
    assert ask("solar_position", **BERLIN, date=f"{day:%A}")["time"][:10] == day.isoformat()


@pytest.mark.parametrize("text", ["3 4 5 6", "21 June July 2025", "21 June nonsense", "June"])
def test_a_date_with_a_part_too_many_or_too_few_is_refused(text):
    assert text in refusal("solar_position", **BERLIN, date=text)


def test_a_clock_change_just_after_the_last_date_is_not_named():
    """Havana's clocks went forward at the midnight that ended 8 March 2025."""
    result = ask("sun_events", place="Havana", start_date="2025-03-07", end_date="2025-03-08")
    assert result["assumptions"][0].endswith("(UTC-05:00).")
