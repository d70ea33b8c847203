"""Spans of dates, hours of the day and fair baselines. Expected values are from DE440."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sun_mcp.core.sky.day_events import Named
from sun_mcp.tools.sun_events.condition import parse_condition
from tests import reference
from tests.asking import (
    BERLIN,
    TROMSO,
    ask,
    is_near,
    notes_of,
    refusal,
    reply_of,
    seconds,
    share_answered,
    text_of,
)

YEAR = {"start_date": "2027-01-01", "end_date": "2027-12-31"}
CONCORD = {"latitude": 43.21, "longitude": -71.54}
HIGH_SUN = {"latitude": 39.29, "longitude": -76.61, "find": "window", "min_elevation_deg": 45}


def spans(found):
    return [(span["start_date"][5:], span["end_date"][5:]) for span in found]


def test_a_years_search_is_short_and_ends_in_dates():
    result = ask("find_sun_times", **HIGH_SUN, **YEAR)
    assert spans(result["date_spans"]) == [("03-06", "10-07")]
    assert "on 216 days: 2027-03-06 to 2027-10-07" in result["headline"]
    assert len(text_of("find_sun_times", **HIGH_SUN, **YEAR)) + len(str(result)) < 5_000


def test_glare_on_a_commute_comes_in_two_seasons():
    road = {"latitude": 52.24, "longitude": -0.9, "from_azimuth_deg": 70, "to_azimuth_deg": 110}
    drive = {"from_time": "7:30 am", "to_time": "07:50", "max_elevation_deg": 15}
    result = ask("find_sun_times", find="window", **road, **drive, **YEAR)
    assert spans(result["date_spans"]) == [("02-26", "04-26"), ("08-13", "10-24")]


def test_a_period_of_weeks_counts_each_of_its_days():
    may = {"start_date": "2027-06-01", "end_date": "2027-06-30"}
    result = ask("find_sun_times", **TROMSO, **may, find="window")
    assert (result["total"], spans(result["date_spans"])) == (1, [("06-01", "06-30")])


def test_hours_may_cross_midnight_and_a_clock_change():
    night = {"from_time": "23:00", "to_time": "02:30", "min_elevation_deg": -90}
    result = ask("find_sun_times", **BERLIN, start_date="2027-03-27", find="window", **night)
    assert [period["duration_min"] for period in result["periods"]] == [180]


def test_the_nearest_miss_is_within_the_hours():
    asked = {"find": "elevation", "elevation_deg": 50, "from_time": "06:00", "to_time": "08:00"}
    result = ask("find_sun_times", **BERLIN, start_date="2027-06-21", **asked)
    assert "at 08:00 on" in notes_of(result)


@pytest.mark.parametrize("text", ["now", "next sunset", "15:00 UTC", "soon", "3"])
def test_hours_are_plain_clock_times_or_events_of_every_day(text):
    assert refusal("sun_exposure", **BERLIN, to_time=text).startswith(f'to_time "{text}"')


def test_the_best_match_is_found_beyond_the_rows_listed():
    photo = {"latitude": 43.75, "longitude": -87.71, "shadow_direction": "60.95", "max_results": 1}
    shadow = {"find": "shadow", "shadow_ratio": 0.9247, "tolerance_deg": 3}
    result = ask(
        "find_sun_times", **photo, **shadow, start_date="2021-01-01", end_date="2021-06-20"
    )
    assert is_near(result["best"]["time"], "2021-05-02T15:20:00-05:00", 60)
    assert "closest is at 15:" in result["headline"]


@pytest.mark.parametrize("direction", [None, "N"])
def test_a_shadow_a_little_shorter_than_noons_is_noon_within_its_tolerance(direction):
    asked = BERLIN | {"start_date": "2026-06-21", "find": "shadow", "shadow_ratio": 0.53}
    (match,) = ask("find_sun_times", **asked, shadow_direction=direction, tolerance_deg=5)[
        "matches"
    ]
    assert match["azimuth_deg"] == pytest.approx(180, abs=0.1)
    assert "an object's height. Its nearest" in ask("find_sun_times", **asked)["headline"]


def test_a_shadow_with_no_length_points_to_the_search_by_azimuth():
    said = refusal("find_sun_times", **BERLIN, find="shadow", shadow_direction="335")
    assert 'find "azimuth" with azimuth_deg 155' in said


@pytest.mark.parametrize(
    ("condition", "count", "first"),
    [
        ("day_length < 14", 257, ("01-01", "04-28")),
        ("Day length over 14 h", 108, ("04-29", "08-14")),
        ("sunrise > 7 am", 85, ("01-01", "02-02")),
    ],
)
def test_a_condition_gives_its_dates(condition, count, first):
    result = ask("sun_events", **CONCORD, **YEAR, condition=condition)
    assert (result["matching_days"], spans(result["date_spans"])[0]) == (count, first)
    assert f"on {count} days" in result["headline"]


def test_a_sunset_after_midnight_is_past_24_and_a_missing_one_never_matches():
    sets_s = reference.crossings(*map(reference.year_s, (2027, 2028)), 69.65, 18.96, rising=False)
    local_h = (sets_s / 3600 + 2) % 24
    late, early = (ask("sun_events", **TROMSO, **YEAR, condition=f"sunset {c} 24:00") for c in "><")
    assert (late["matching_days"], early["matching_days"]) == (sum(local_h < 2), sum(local_h > 2))


@pytest.mark.parametrize("text", ["sunset < 5", "sunrise > 8 pm", "sunrise > 7.30", "noon > 1"])
def test_a_doubtful_condition_is_refused_with_examples(text):
    assert "sunrise > 08:00" in refusal("sun_events", **CONCORD, condition=text)


def test_any_condition_is_read_or_refused():
    def read(text):
        assert 0 <= parse_condition(text).hours <= 36

    rough = st.from_regex(r"(sunset|day_length) ?[<>=]+ ?[\d:., apmh]{0,8}", fullmatch=True)
    near = st.from_regex(r"(sunset|day_length) ?[<>] ?[0-2][0-9](:[0-6][0-9])?", fullmatch=True)
    assert share_answered(st.text() | rough | near, read, 300, "condition") > 0.1


@given(st.sampled_from(["day_length", "sunrise", "sunset"]), st.booleans(), st.integers(0, 1_440))
def test_any_sound_condition_is_read_as_written(subject, is_less, minutes):
    text = f"{subject} {'<' if is_less else '>'} {minutes // 60:02}:{minutes % 60:02}"
    event = None if subject == "day_length" else Named(subject)
    assert parse_condition(text) == (event, is_less, False, pytest.approx(minutes / 60))


def test_a_tower_is_compared_with_the_same_window_without_it():
    tower = {"azimuth_deg": 230, "distance_m": 300, "height_m": 133, "width_m": 50}
    window = {"latitude": 33.75, "longitude": -84.39, "facing": "225"}
    result = ask("sun_exposure", **window, **YEAR, obstacles=[tower])
    assert result["mean_unobstructed_h"] == pytest.approx(7.985, abs=0.02)
    assert "takes 14 min a day" in result["headline"]
    assert "flat" not in result["headline"]
    part = ask("sun_exposure", **window, start_date="2027-06-21", from_time="9am", to_time="3pm")
    assert part["mean_sun_h"] == pytest.approx(2.056, abs=0.02)
    assert "flat horizon" in part["headline"]


def test_a_valley_has_weeks_with_no_sun():
    result = ask("sun_exposure", latitude=46.05, longitude=8.2, horizon="28 28 28 28", **YEAR)
    assert spans(result["sunless_spans"]) == [("01-01", "02-04"), ("11-06", "12-31")]
    assert "2027-11-06 to 2027-12-31" in result["headline"]


@pytest.mark.parametrize(("offset_m", "is_behind"), [(1.5, True), (-1.5, False), (0, False)])
def test_an_obstacle_behind_its_wall_is_noted(offset_m, is_behind):
    side = {"azimuth_deg": 270, "distance_m": 1, "height_m": 1, "width_m": 3, "offset_m": offset_m}
    result = ask("sun_exposure", **BERLIN, facing="S", obstacles=[side])
    assert ("behind the wall" in notes_of(result)) == is_behind


def test_a_panels_headline_leads_with_what_the_trees_cost():
    roof = {"latitude": 45.52, "longitude": -122.68, "tilt_deg": 25, "facing": "S"}
    result = ask("panel_angles", **roof, horizon="0,0\n134,0\n135,35\n225,35\n226,0")
    assert result["shade_loss_percent"] == pytest.approx(22.1, abs=1.5)
    assert result["headline"].startswith("Shade costs this panel 23%")


def test_an_east_roofs_flat_months_are_explained_with_no_empty_column():
    text = text_of("panel_angles", **BERLIN, tilt_deg=30, facing="E")
    assert "flat is best" in text
    assert "Reversed" not in text


@pytest.mark.parametrize(
    ("where", "day", "facing_deg"),
    [((25.2, 55.27), "2027-12-22T{}+04:00", 180), ((-33.9, 151.2), "2027-06-22T{}+10:00", 0)],
)
def test_rows_are_spaced_for_the_hours_asked(where, day, facing_deg):
    utc_s = np.linspace(seconds(day.format("10:00")), seconds(day.format("14:00")), 50)
    elevation, azimuth = np.radians(reference.angles(utc_s, *where))
    behind_m = np.cos(azimuth - np.radians(facing_deg)) / np.tan(elevation)
    asked = {"tilt_deg": 30, "panel_length_m": 2, "from_time": "10:00", "to_time": "14:00"}
    result = ask("panel_angles", place=str(where), date=day[:10], **asked)
    assert result["row_spacing"]["gap_m"] == pytest.approx(behind_m.max(), abs=0.01)
    assert "between 10:00 and 14:00" in result["headline"]


def test_in_a_foreign_zone_a_shadows_rows_are_its_own_days():
    asked = {"timezone": "UTC", "time": "2026-06-22T00:30Z", "height_m": 2}
    rows = ask("cast_shadow", place="Los Angeles", **asked)["rows"]
    assert rows[0]["time"] < "2026-06-22T00:30" < rows[-1]["time"]


def test_from_an_aircraft_a_sun_below_level_is_still_in_view():
    asked = {"date": "2026-06-21", "time": "21:45", "observer_height_m": 11_000}
    assert "below level but still in view" in ask("solar_position", **BERLIN, **asked)["headline"]


@pytest.mark.parametrize(("end_date", "days"), [("2027-03-01", 730), ("2029-01-01", 1461)])
def test_a_ranges_chart_covers_all_its_years(end_date, days):
    from sun_mcp.render.charts import figure_of

    reply = reply_of("sun_events", **BERLIN, start_date="2026-10-01", end_date=end_date)
    assert figure_of(reply.answer.charts[0]).axes[0].get_xlim() == (0, days)
