"""What people read, south of the equator and west of Greenwich too. Angles are Skyfield's."""

import json
import re

import pytest

from tests import reference
from tests.asking import BERLIN, HOUSE, ask, notes_of, seconds, text_of

SANTIAGO = {"latitude": -33.45, "longitude": -70.67}


@pytest.mark.parametrize(("time", "side"), [("23:00", "below"), ("13:00", "above")])
def test_a_southern_headline_says_which_side_of_the_horizon_and_the_equator(time, side):
    result = ask("solar_position", **SANTIAGO, date="2025-06-21", time=time)
    elevation, azimuth = reference.angles(seconds(f"2025-06-21T{time}-04:00"), -33.45, -70.67)
    assert result["headline"].startswith(
        f"At {time} on 2025-06-21 (UTC-04:00) at 33.45°S, 70.67°W, the Sun is "
        f"{abs(elevation):.2f}° {side} the horizon, at azimuth {azimuth:.2f}°"
    )


def test_northern_and_eastern_coordinates_are_lettered_so():
    assert "52.52°N, 13.4°E" in ask("sun_events", **BERLIN)["headline"]


@pytest.mark.parametrize(("longitude", "zone"), [(-140, "UTC-09:00"), (80, "UTC+05:00")])
def test_at_sea_the_clock_is_behind_in_the_west_and_ahead_in_the_east(longitude, zone):
    result = ask("sun_events", latitude=-45, longitude=longitude)
    assert result["location"]["timezone"] == zone
    assert result["days"][0]["solar_noon"][11:13] in ("11", "12")


def test_a_sunset_after_midnight_keeps_its_date_in_the_headline_and_the_table():
    text = text_of("sun_events", place="Reykjavik", start_date="2025-06-21")
    assert re.search(r"sets at 00:0\d:\d\d on 2025-06-22", text)
    assert re.search(r"\| 2025-06-21 \|.*\| 2025-06-22 00:0\d:\d\d \|", text)


@pytest.mark.parametrize(
    ("where", "months"),
    [
        ({"latitude": 35.65, "longitude": 139.74}, ["06", "01", "12", "06", "06", "12"]),
        ({"latitude": -27.47, "longitude": 153.03}, ["12", "07", "06", "01", "12", "06"]),
    ],
)
def test_each_extreme_of_a_year_falls_in_the_month_that_almanacs_give(where, months):
    year = {"start_date": "2025-01-01", "end_date": "2025-12-31"}
    summary = ask("sun_events", **where, **year)["summary"]
    names = "earliest_sunrise latest_sunrise earliest_sunset latest_sunset longest_day shortest_day"
    assert [summary[name]["date"][5:7] for name in names.split()] == months


def test_a_table_says_when_the_clocks_change_and_only_then():
    changing, usual = (
        notes_of(ask("daily_sun_table", **BERLIN, date=day)) for day in ("2025-03-30", "2025-03-31")
    )
    assert "clocks change at 2025-03-30T03:00:00+02:00" in changing
    assert "clocks change" not in usual


def test_a_southern_noon_shadow_points_south_and_a_panel_faces_north():
    asked = SANTIAGO | {"date": "2025-06-21"}
    assert "pointing 180.00° (S)" in ask("cast_shadow", **asked, height_m=1)["headline"]
    assert "(N)" in ask("panel_angles", **asked)["headline"]


def test_an_elevation_that_is_never_reached_is_told_with_how_near_the_sun_gets():
    """At midnight on the solstice the Sun is 90 − 52.52 − 23.44 = 14.04° down."""
    asked = {"start_date": "2025-06-21", "find": "elevation", "elevation_deg": -18}
    assert "Its nearest is 3.96° off" in ask("find_sun_times", **BERLIN, **asked)["headline"]


def test_a_compass_word_for_a_shadow_is_said_to_be_rough():
    result = ask("find_sun_times", **BERLIN, find="shadow", shadow_ratio=2, shadow_direction="E")
    assert "±22.5°. If it is exact, give 90." in notes_of(result)


def test_a_threshold_that_open_ground_cannot_reach_is_said_to_be_so():
    asked = BERLIN | {"area": "0,0 2,2", "from_time": "12:00", "to_time": "15:00"}
    result = ask("shade_map", **asked)
    assert "mapped, the mean is 3 h 00 min of direct sun" in result["headline"]
    assert "Even open ground gets only 3 h 00 min" in notes_of(result)
    assert "100% gets 2 h or more" in ask("shade_map", **asked, threshold_h=2)["headline"]


@pytest.mark.parametrize(
    ("tool", "text_chars", "structured_chars"),
    [("solar_position", 1_230, 1_410), ("sun_events", 1_510, 1_900)],
)
def test_the_commonest_answers_stay_within_a_tenth_of_their_size(
    tool, text_chars, structured_chars
):
    structured = json.dumps(ask(tool, place="Berlin"), separators=(",", ":"), ensure_ascii=False)
    assert len(text_of(tool, place="Berlin")) <= 1.1 * text_chars
    assert len(structured) <= 1.1 * structured_chars


@pytest.mark.parametrize("month", [1, 2, 3, 4, 9, 10, 11, 12])
def test_the_sun_that_a_spot_gets_and_loses_add_up_as_printed(month):
    asked = BERLIN | {"obstacles": [HOUSE], "start_date": f"2025-{month:02}-05"}
    lengths = re.findall(r"(?:(\d+) h )?(\d+) min", ask("sun_exposure", **asked)["headline"])
    gets, loses, whole = (60 * int(hours or 0) + int(minutes) for hours, minutes in lengths)
    assert gets + loses == whole


def test_the_open_grounds_hours_are_called_a_mean_only_over_several_days():
    day = {"latitude": 0, "longitude": 0, "start_date": "2025-03-20"}
    assert "| Open, level ground |" in text_of("sun_exposure", **day)
    assert "ground, on average |" in text_of("sun_exposure", **day, end_date="2025-03-22")
