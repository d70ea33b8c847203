"""Times are from a search of DE440."""

import pytest

from tests.asking import BERLIN, ask, is_near, notes_of, refusal

DAY = BERLIN | {"start_date": "2025-06-10"}


def find(**arguments):
    return ask("find_sun_times", **arguments)


def test_the_sun_passes_30_degrees_rising_and_then_setting():
    up, down = find(**DAY, find="elevation", elevation_deg=30)["matches"]
    assert is_near(up["time"], "2025-06-10T08:25:00+02:00") and up["rising"]
    assert is_near(down["time"], "2025-06-10T17:46:57+02:00") and not down["rising"]


def test_in_the_tropics_one_azimuth_comes_twice_in_a_morning():
    found = find(
        latitude=10.5, longitude=-66.9, start_date="2025-06-21", find="azimuth", azimuth_deg=68
    )
    assert [match["time"][11:16] for match in found["matches"]] == ["07:02", "09:10"]


def test_the_sun_sets_along_manhattans_streets_for_a_week_in_may():
    street = {"azimuth_deg": 299.1, "elevation_deg": 0.5, "apparent": True}
    dates = {"start_date": "2025-05-20", "end_date": "2025-06-08"}
    found = find(latitude=40.7527, longitude=-73.9772, **dates, find="alignment", **street)
    assert found["total"] == 7
    assert is_near(found["matches"][0]["time"], "2025-05-25T20:13:06-04:00", 2)
    assert found["matches"][0]["separation_deg"] == pytest.approx(0.4564, abs=0.001)


@pytest.mark.parametrize(("direction", "total"), [(None, 2), ("east", 1), ("84.4", 1)])
def test_a_shadows_direction_tells_afternoon_from_morning(direction, total):
    found = find(**DAY, find="shadow", shadow_ratio=1.5, shadow_direction=direction)
    assert found["total"] == total
    assert is_near(
        found["matches"][-1]["time"], "2025-06-10T17:22:49+02:00", 30 if total == 1 else 1
    )


def test_a_window_gives_periods():
    window = {"max_elevation_deg": 25, "from_azimuth_deg": 255, "to_azimuth_deg": 295}
    (period,) = find(**DAY, find="window", **window)["periods"]
    assert is_near(period["start"], "2025-06-10T18:19:53+02:00")
    assert period["duration_min"] == pytest.approx(102.42, abs=0.03)


@pytest.mark.parametrize(
    "search",
    [
        {"find": "elevation", "elevation_deg": 75},
        {"find": "alignment", "elevation_deg": 75, "azimuth_deg": 180},
        {"find": "window", "min_elevation_deg": 75},
    ],
)
def test_with_no_match_a_note_says_how_near_the_sun_gets(search):
    found = find(**DAY, **search)
    assert found["total"] == 0
    assert "14.47° away" in notes_of(found)


def test_the_total_counts_matches_that_are_not_listed():
    found = find(
        **BERLIN, start_date="2025-01-01", end_date="2025-12-31", find="azimuth", azimuth_deg=180
    )
    assert (found["total"], len(found["matches"])) == (365, 12)
    assert "12 of 365" in notes_of(found)


@pytest.mark.parametrize(
    ("search", "words"),
    [
        ({"find": "alignment", "azimuth_deg": 270}, "needs elevation_deg"),
        ({"find": "window", "from_azimuth_deg": 90}, "needs to_azimuth_deg"),
        ({"find": "window", "max_elevation_deg": 0}, "empty"),
        ({"find": "shadow", "shadow_ratio": 0}, "no shadow"),
        ({"find": "elevation", "elevation_deg": 5, "max_results": 2001}, "2,000"),
        ({}, "find is required"),
    ],
)
def test_an_incomplete_search_is_refused(search, words):
    assert words in refusal("find_sun_times", **DAY, **search)
