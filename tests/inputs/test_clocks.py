"""Offsets are the tz database's, and sunsets Skyfield's. Today is 2025-06-10."""

import random
from datetime import date

import pytest
import tzfpy

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.site import resolve_site
from tests import reference
from tests.asking import BERLIN, ask, notes_of, refusal, seconds

ULM = {"latitude": 48.4, "longitude": 9.99}


def time_of(**arguments):
    return ask("solar_position", **arguments)["time"]


def test_a_town_keeps_the_zone_at_its_coordinates():
    for rank in random.Random(2).sample(range(1, 170_000), 3_000):
        town = gazetteer.town_ranked(rank)
        site = resolve_site(town.label, None, None, None, home=None, notes=[])
        assert site.zone.name in tzfpy.get_tzs(town.longitude, town.latitude), town.label


@pytest.mark.parametrize(
    ("place", "offset"),
    [("Vincennes, IN", "-04:00"), ("West Wendover, NV", "-06:00"), ("Khandyga", "+09:00")],
)
def test_a_town_whose_record_has_the_wrong_zone_follows_the_map_and_says_so(place, offset):
    result = ask("solar_position", place=place, date="2026-06-21", time="12:00")
    assert result["time"].endswith(offset)
    assert "its record says" in notes_of(result)


@pytest.mark.parametrize("place", ["Kashgar", "39.47, 75.99", "URC"])
def test_xinjiang_gets_official_time_and_a_note_by_any_route(place):
    result = ask("solar_position", place=place)
    assert result["location"]["timezone"] == "Asia/Shanghai"
    assert "Asia/Urumqi" in notes_of(result)


@pytest.mark.parametrize(
    ("where", "day", "offset"),
    [
        ({"place": "Amsterdam"}, "1928-05-01", "+00:19:32"),
        ({"place": "Oslo"}, "1962-06-15", "+02:00"),
        ({"place": "Stockholm"}, "1947-07-01", "+01:00"),
        ({"place": "Reykjavik"}, "1960-01-15", "-01:00"),
        (ULM | {"timezone": "Europe/Oslo"}, "1962-06-15", "+02:00"),
        (ULM | {"timezone": "Europe/Berlin"}, "1879-03-14", "+00:53:28"),
    ],
)
def test_before_1970_a_zone_has_its_own_history_and_a_note(where, day, offset):
    result = ask("solar_position", **where, date=day, time="12:00")
    assert result["time"] == f"{day}T12:00:00{offset}"
    assert f"before 1970 is approximate: clocks are taken to show UTC{offset}" in notes_of(result)


def test_before_standard_time_clocks_show_the_place_s_own_mean_time():
    result = ask("solar_position", **ULM, date="1879-03-14", time="11:30")
    assert result["time"] == "1879-03-14T11:30:00+00:39:58"  # 9.99° at four minutes each.
    assert "own mean time" in notes_of(result)
    assert time_of(**ULM, timezone="lmt", date="2026-01-01", time="noon").endswith("+00:39:58")


def test_russian_alaska_kept_the_date_of_asia():
    assert time_of(latitude=57, longitude=-135.25, date="1860-01-01", time="noon")[19:] == "+14:59"


def test_a_range_across_the_start_of_standard_time_changes_its_clock_once():
    days = ask("sun_events", **ULM, start_date="1893-03-30", end_date="1893-04-02")["days"]
    assert [day["solar_noon"][19:] for day in days] == ["+00:39:58"] * 2 + ["+01:00"] * 2


def test_an_abbreviation_counts_in_the_years_that_the_zone_used_it():
    asked = {"place": "Mexico City", "time": "12:00", "timezone": "CDT"}
    assert time_of(**asked, date="2020-07-01").endswith("-05:00")
    assert "not in use" in refusal("solar_position", **asked, date="2024-07-01")
    assert time_of(place="Moscow", time="2005-07-01 12:00 MSD").endswith("+04:00")


@pytest.mark.parametrize(
    ("when", "expected"),
    [
        ({"time": "3pm tomorrow"}, "2025-06-11T15:00"),
        ({"time": "noon tomorrow"}, "2025-06-11T12:00"),
        ({"time": "tomorrow at 3 pm"}, "2025-06-11T15:00"),
        ({"time": "3:30 pm on June 21 2026"}, "2026-06-21T15:30"),
        ({"time": "15:00 21 June"}, "2025-06-21T15:00"),
        ({"time": "9:00 CEST on Friday"}, "2025-06-13T09:00"),
        ({"time": "2026:06:21 14:30:00"}, "2026-06-21T14:30"),
        ({"date": "2026:06:21", "time": "14:30"}, "2026-06-21T14:30"),
        ({"time": 1_000_000_000}, "2001-09-09T03:46"),
        ({"time": "1000000000000"}, "2001-09-09T03:46"),
        ({"time": "2016-12-31T23:59:60Z"}, "2017-01-01T00:59"),
        ({"time": "2017-01-01 00:59:60"}, "2017-01-01T00:59"),
        ({"time": "tonight at 9"}, "2025-06-10T21:00"),
        ({"date": "tonight", "time": "9:30"}, "2025-06-10T21:30"),
        ({"date": "tonight", "time": "1 am"}, "2025-06-11T01:00"),
        ({"date": "tonight", "time": "midnight"}, "2025-06-11T00:00"),
        ({"date": "tomorrow morning", "time": "7"}, "2025-06-11T07:00"),
        ({"date": "Christmas Eve 2026", "time": "noon"}, "2026-12-24T12:00"),
        ({"date": "2026-06-21T09:00", "time": "9 am"}, "2026-06-21T09:00"),
        ({"date": "2026-06-21T00:00:00", "time": "15:00"}, "2026-06-21T15:00"),
        ({"time": "2026-06-21T10:00-12:00"}, "2026-06-22T00:00"),
        ({"time": "14:30-05:00"}, "2025-06-10T21:30"),
        ({"time": "3 in the afternoon"}, "2025-06-10T15:00"),
    ],
)
def test_a_moment_in_berlin_is_read_as_it_was_meant(when, expected):
    assert time_of(**BERLIN, **when).startswith(expected)


@pytest.mark.parametrize(
    ("time", "level_deg", "rising", "shift_s"),
    [
        ("dawn", -6, True, 0),
        ("dusk", -6, False, 0),
        ("1 hour before sunset", -50 / 60, False, -3600),
        ("half an hour after sunrise", -50 / 60, True, 1800),
        ("1h 15min before dusk today", -6, False, -4500),
        ("today at 20 minutes after dawn", -6, True, 1200),
    ],
)
def test_named_moments_agree_with_skyfield(time, level_deg, rising, shift_s):
    start_s = seconds("2025-06-10T00:00+02:00")
    (event_s,) = reference.crossings(
        start_s, start_s + 86_400, *BERLIN.values(), rising=rising, level_deg=level_deg
    )
    assert seconds(time_of(**BERLIN, time=time)) == pytest.approx(event_s + shift_s, abs=1)


@pytest.mark.parametrize(
    ("when", "words"),
    [
        ({"time": "10:00-12:00"}, "range"),
        ({"time": "09:00 – 05:00"}, "range"),
        ({"time": "22:00-06:00"}, "range"),
        ({"time": "2026-06-21 10:00-12:00"}, "range"),
        ({"time": "9am to 5pm"}, "range"),
        ({"date": "tonight"}, "part of the day"),
        ({"time": "tomorrow evening"}, "part of the day"),
        ({"date": "this evening", "time": "08:00"}, "not in the evening"),
        ({"date": "2026-06-21T09:00", "time": "15:00"}, "09:00"),
        ({"date": "June 21 at 9am", "time": "sunset"}, "holds a time"),
        ({"time": "2020-12-31T23:59:60Z"}, "no leap second"),
        ({"latitude": 65, "date": "2025-06-21", "time": "dusk"}, "stays above −6°"),
    ],
)
def test_a_moment_that_reads_two_ways_or_none_is_refused(when, words):
    assert words in refusal("solar_position", **BERLIN | when)


def test_an_offset_that_is_the_place_s_own_is_no_range():
    assert time_of(place="Chicago", date="2026-06-21", time="22:00-05:00")[11:] == "22:00:00-05:00"


def test_a_date_with_no_year_that_has_passed_names_the_next():
    passed, coming = (ask("sun_events", **BERLIN, start_date=day) for day in ("1 May", "1 July"))
    assert passed["days"][0]["date"] == "2025-05-01"
    assert "has passed: the next is 2026-05-01" in notes_of(passed)
    assert "passed" not in notes_of(coming)


def test_a_range_may_end_on_the_next_leap_day():
    result = ask("sun_events", **BERLIN, start_date="2027-12-01", end_date="29 Feb", step_days=1)
    assert result["days"][-1]["date"] == str(date(2028, 2, 29))


def test_a_batch_reads_unix_times_and_leap_seconds():
    points = [BERLIN | {"time": time} for time in (1_000_000_000, "2016-12-31T23:59:60Z")]
    assert ask("batch_solar_positions", points=points)["time_utc"] == [
        "2001-09-09T01:46:40+00:00",
        "2016-12-31T23:59:59+00:00",
    ]


@pytest.mark.parametrize(
    ("place", "zone", "offset"),
    [
        ("Seattle", "Pacific Daylight Time", "-07:00"),
        ("Seattle", "pacific standard time", "-07:00"),
        ("Tokyo", "Eastern Daylight Savings Time", "-04:00"),
        ("Phoenix", "Mountain Standard Time", "-07:00"),
        ("Chicago", "Mountain Standard Time", "-06:00"),
        ("Berlin", "W. Europe Standard Time", "+02:00"),
        ("Berlin", "Central European Summer Time", "+02:00"),
        ("London", "GMT Standard Time", "+01:00"),
        ("London", "British Summer Time", "+01:00"),
        ("London", "Greenwich Mean Time", "+00:00"),
        ("Honolulu", "Hawaii-Aleutian Standard Time", "-10:00"),
        ("Denver", "Pacific Time", "-07:00"),
        ("Denver", "(UTC-08:00) Pacific Time (US & Canada)", "-07:00"),
        ("Shanghai", "China Standard Time", "+08:00"),
        ("Mumbai", "India Standard Time", "+05:30"),
        ("Paris", "Central Standard Time (Mexico)", "-06:00"),
    ],
)
def test_a_zones_long_name_gives_the_offset_that_its_clocks_show_in_july(place, zone, offset):
    asked = {"place": place, "timezone": zone, "date": "2025-07-10", "time": "12:00"}
    assert ask("solar_position", **asked)["time"].endswith(f"12:00:00{offset}")


def test_a_standard_time_that_is_read_with_its_summer_time_says_so():
    result = ask("solar_position", place="Seattle", timezone="Pacific Standard Time")
    assert "America/Los_Angeles, with its summer" in " ".join(result["notes"])


def test_a_long_name_that_two_continents_use_is_refused_on_the_other():
    message = refusal("solar_position", place="Sydney", timezone="Eastern Standard Time")
    assert "America/New_York" in message and "this place's Aus" in message
