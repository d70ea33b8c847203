"""A night runs on past midnight, and never back to this morning. The times are Skyfield's."""

import re
from pathlib import Path

import numpy as np
import pytest

from sun_mcp.settings import Settings
from tests import reference
from tests.asking import BERLIN, ask, refusal, seconds
from tests.render.reading import events_of

LONDON = {"latitude": 51.5, "longitude": -0.13}
AFTERNOON, LATE, SMALL_HOURS = "2027-01-24T15:00Z", "2027-01-24T22:30Z", "2027-01-25T00:30Z"
MOON_IN_THE_SOUTH = LONDON | {"body": "moon", "find": "azimuth", "azimuth_deg": 180}
MOON_UP = LONDON | {"body": "moon", "find": "window"}


def at(now, tool, /, **arguments):
    return ask(tool, now_s=seconds(now), **arguments)


def suns_crossing(day, level_deg, *, rising):
    start_s = seconds(f"{day}T00:00Z")
    span = start_s, start_s + 86_400, *LONDON.values()
    return reference.crossings(*span, rising=rising, level_deg=level_deg).item()


@pytest.mark.parametrize(
    ("now", "asked"),
    [
        *((now, {"start_date": "tonight"}) for now in (AFTERNOON, LATE, SMALL_HOURS)),
        (AFTERNOON, {"start_date": "tonight", "end_date": "tonight"}),
        (AFTERNOON, {"start_date": "tonight", "end_date": "2027-01-24"}),
        (AFTERNOON, {"start_date": "tonight", "from_time": "22:00"}),
        (AFTERNOON, {"start_date": "tonight", "to_time": "03:00"}),
        (AFTERNOON, {"start_date": "tonight", "timezone": "+14"}),
        (AFTERNOON, {"start_date": "tomorrow morning"}),
        (AFTERNOON, {"start_date": "this evening", "from_time": "20:00", "to_time": "03:00"}),
        (AFTERNOON, {"start_date": "today", "from_time": "sunset", "to_time": "sunrise"}),
        (AFTERNOON, {"start_date": "2027-01-24", "from_time": "20:00", "to_time": "06:00"}),
        (SMALL_HOURS, {"start_date": "tonight", "from_time": "20:00", "to_time": "06:00"}),
        ("2027-01-25T12:00Z", {"start_date": "last night"}),
        ("2027-01-22T12:00Z", {"start_date": "sunday night"}),
    ],
)
def test_the_moon_is_found_in_the_night_that_was_meant(now, asked):
    (match,) = at(now, "find_sun_times", **MOON_IN_THE_SOUTH, **asked)["matches"]
    found_s = seconds(match["time"])
    assert 0 < found_s - seconds("2027-01-25T02:00Z") < 3_600
    assert reference.moon_angles(found_s, *LONDON.values())[1] == pytest.approx(180, abs=0.02)


@pytest.mark.parametrize("part", ["this evening", "this afternoon"])
def test_a_later_part_of_the_day_leaves_out_this_morning(part):
    assert at(AFTERNOON, "find_sun_times", **MOON_IN_THE_SOUTH, start_date=part)["total"] == 0


def test_tonight_is_from_the_evening_or_from_now_in_the_dark_and_ends_at_sunrise():
    whole_sky = MOON_UP | {"min_elevation_deg": -90, "start_date": "tonight"}
    evening_s = suns_crossing("2027-01-24", -50 / 60, rising=False) - 3_600
    sunrise_s = suns_crossing("2027-01-25", -50 / 60, rising=True)
    for now, start_s in ((AFTERNOON, evening_s), (LATE, seconds(LATE))):
        (period,) = at(now, "find_sun_times", **whole_sky)["periods"]
        found_s = seconds(period["start"]), seconds(period["end"])
        assert found_s == pytest.approx((start_s, sunrise_s), abs=2, rel=0)
    (june,) = at("2027-06-21T09:00Z", "find_sun_times", **whole_sky)["periods"]
    assert june["start"] == "2027-06-21T18:00:00+01:00"
    (polar,) = at(AFTERNOON, "find_sun_times", **whole_sky | {"latitude": 85})["periods"]
    assert (polar["start"][:16], polar["end"][:16]) == ("2027-01-24T18:00", "2027-01-25T06:00")


@pytest.mark.parametrize(
    ("now", "hours", "expected"),
    [
        (LATE, {"from_time": "midnight", "to_time": "06:00"}, ("25T00:00", "25T06:00")),
        (LATE, {"from_time": "00:00"}, ("25T00:00", "25T07:49")),
        (LATE, {"to_time": "midnight"}, ("24T22:30", "25T00:00")),
        (LATE, {"from_time": "00:00", "to_time": "00:00"}, ("24T22:30", "25T07:49")),
        ("2027-01-25T04:00Z", {"from_time": "22:00", "to_time": "02:00"}, ("25T22:00", "26T02:00")),
    ],
)
def test_hours_move_the_ends_of_the_first_night_that_still_has_them(now, hours, expected):
    asked = MOON_UP | hours | {"min_elevation_deg": -90, "start_date": "tonight"}
    (period,) = at(now, "find_sun_times", **asked)["periods"]
    assert (period["start"][8:16], period["end"][8:16]) == expected


def test_tonights_calendar_of_the_moon_holds_tonights_events_with_their_usual_uids(tmp_path):
    """Skyfield has the Moon rise at 03:18 on the 2nd and at 04:33 on the 3rd."""

    def events(**dates):
        export = {"tool": "moon_events", "arguments": LONDON | dates, "format": "ics"}
        made = at(
            "2027-01-02T14:00Z", "export_result", settings=Settings(export_dir=tmp_path), **export
        )
        return {event.uid.value: event for event in events_of(Path(made["path"]))}

    tonight = events(start_date="tonight")
    starts = {e.summary.value[:8]: f"{e.dtstart.value:%d %H}" for e in tonight.values()}
    assert starts == {"Dark sky": "02 18", "Moonrise": "03 04"}
    assert tonight.keys() < events(start_date="2027-01-02", end_date="2027-01-03").keys()


def test_hours_that_never_come_have_no_nearest_miss():
    hours = {"start_date": "2027-12-21", "from_time": "17:00", "to_time": "sunset"}
    assert "nearest" not in ask("find_sun_times", **LONDON, find="window", **hours)["headline"]


def test_hours_that_are_no_part_of_the_night_are_refused():
    hours = {"from_time": "10:00", "to_time": "14:00"}
    assert "not in the night" in refusal("find_sun_times", **MOON_UP, start_date="tonight", **hours)


@pytest.mark.parametrize(
    ("search", "uid"),
    [
        ({"find": "elevation", "elevation_deg": -20}, "d394843d-b9cb-5b3e-b281-367a45ec870e"),
        (
            {"find": "window", "min_elevation_deg": -90, "max_elevation_deg": -20},
            "57dfaab9-62de-5a3f-9b46-e19fa007054e",
        ),
    ],
)
def test_an_evenings_event_keeps_its_released_uid_without_the_mornings(tmp_path, search, uid):
    asked = BERLIN | search | {"start_date": "2025-03-20", "from_time": "18:00", "to_time": "06:00"}
    export = {"tool": "find_sun_times", "arguments": asked, "format": "ics"}
    path = ask("export_result", settings=Settings(export_dir=tmp_path), **export)["path"]
    evening = events_of(Path(path))[0]
    assert evening.dtstart.value.hour == 19 and evening.uid.value == f"{uid}@sun-mcp"


@pytest.mark.parametrize(
    ("now", "asked"),
    [
        (AFTERNOON, {"time": "tonight at 1am"}),
        (AFTERNOON, {"start_date": "tonight", "time": "01:00"}),
        (SMALL_HOURS, {"time": "tonight at 1am"}),
        (SMALL_HOURS, {"start_date": "tonight"}),
        (AFTERNOON, {"start_date": "2027-01-25", "time": "01:00"}),
    ],
)
def test_the_moon_at_one_in_the_morning_is_told_with_the_night_that_holds_it(now, asked):
    result = at(now, "moon_events", **LONDON, **asked)
    (dark,) = result["night"]["dark_periods"]
    dusk_s = suns_crossing("2027-01-24", -18, rising=False)
    assert seconds(dark["start"]) == pytest.approx(dusk_s, abs=2, rel=0)
    assert "The night of 2027-01-24 has" in result["headline"]
    assert "time" not in asked or result["position"]["time"].startswith("2027-01-25T01:00")
    if "tonight" in str(asked):
        assert result["darkest_night"]["date"] == result["days"][0]["date"] == "2027-01-24"


def test_tonights_moon_does_not_set_this_morning():
    headline = at(AFTERNOON, "moon_events", **LONDON, start_date="tonight")["headline"]
    span_s = seconds(AFTERNOON), seconds(AFTERNOON) + 86_400
    (rise_s,) = reference.moon_crossings(*span_s, *LONDON.values(), rising=True)
    assert f"the Moon rises at {str(np.datetime64(int(rise_s), 's'))[11:16]}" in headline


@pytest.mark.parametrize(
    ("time", "expected"),
    [("1 am", "25T01"), ("sunrise", "25T07"), ("9", "25T21"), ("00:10", "26T00")],
)
def test_in_the_small_hours_a_time_tonight_is_the_next_such_time(time, expected):
    result = at(SMALL_HOURS, "solar_position", **LONDON, date="tonight", time=time)
    assert result["time"].startswith(f"2027-01-{expected}")


@pytest.mark.parametrize("end_date", [None, "2027-02-09"])
def test_the_next_new_moon_is_after_the_time_that_was_asked_about(end_date):
    result = ask("moon_events", **LONDON, start_date="2027-02-06", end_date=end_date, time="23:00")
    asked_s = seconds("2027-02-06T23:00Z")
    instants_s, numbers = reference.moon_quarters(asked_s, asked_s + 31 * 86_400)
    clock, day = re.search(r"next new Moon is at (\S+) on ([\d-]+)", result["headline"]).groups()
    assert seconds(f"{day}T{clock}Z") == pytest.approx(
        instants_s[numbers == 0].item(), abs=60, rel=0
    )
    assert "new Moon was at 15:56" in result["headline"]


def test_an_eclipse_tonight_is_the_one_before_dawn_tomorrow():
    """NASA has the Moon eclipsed early on 14 March 2025."""
    tonight = LONDON | {"start_date": "tonight", "end_date": "tonight"}
    (eclipse,) = at("2025-03-13T15:00Z", "eclipses", **tonight)["eclipses"]
    assert eclipse["maximum"].startswith("2025-03-14T06:5")
    assert at("2025-03-14T15:00Z", "eclipses", **tonight)["eclipses"] == []
