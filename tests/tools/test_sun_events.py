"""Times are from Skyfield on DE440."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tests import reference
from tests.asking import BERLIN, TROMSO, ask, is_near, notes_of, refusal, seconds, text_of

YEAR = {"start_date": "2025-01-01", "end_date": "2025-12-31"}


def events(**arguments):
    return ask("sun_events", **arguments)


def test_reykjavik_midsummer_sunset_falls_after_midnight():
    result = events(latitude=64.15, longitude=-21.94, start_date="2014-06-21")
    (day,) = result["days"]
    assert is_near(day["sunset"], "2014-06-22T00:03:55+00:00")
    assert day["twilight"]["civil_dusk"] is None
    assert "No civil dawn or dusk on 2014-06-21: the Sun stays above -6°" in notes_of(result)


def test_the_sun_really_is_at_each_twilights_level():
    twilight = events(**BERLIN, start_date="2025-03-01")["days"][0]["twilight"]
    depths = {"civil": -6, "nautical": -12, "astronomical": -18}
    levels = [
        (twilight[f"{name}_{end}"], deg) for name, deg in depths.items() for end in ("dawn", "dusk")
    ]
    for name, (low, high) in {"golden_hour": (-4, 6), "blue_hour": (-6, -4)}.items():
        morning, evening = twilight[name]
        levels += zip([*morning.values(), *evening.values()], [low, high, high, low], strict=True)
    elevation, _ = reference.angles([seconds(stamp) for stamp, _ in levels], **BERLIN)
    assert elevation == pytest.approx([level for _, level in levels], abs=0.002)


def test_the_change_in_day_length_is_from_the_day_before_whatever_the_step():
    span_s = seconds("2025-03-19T00:00+01:00"), seconds("2025-03-21T00:00+01:00")
    before, today = reference.crossings(*span_s, **BERLIN, rising=False) - reference.crossings(
        *span_s, **BERLIN, rising=True
    )
    for dates in (
        {"start_date": "2025-03-20"},
        {"start_date": "2025-03-10", "end_date": "2025-03-20"},
    ):
        day = events(**BERLIN, **dates, step_days=10)["days"][-1]
        assert day["day_length_change_s"] == pytest.approx(today - before, abs=0.2)


def test_a_years_extremes_use_every_day_though_few_are_listed():
    result = events(place="London", **YEAR)
    summary = result["summary"]
    assert len(result["days"]) < 60
    assert (summary["longest_day"]["date"], summary["shortest_day"]["date"]) == (
        "2025-06-21",
        "2025-12-21",
    )
    assert summary["earliest_sunset"]["date"] == "2025-12-12"
    assert summary["seasons"][0]["name"] == "march_equinox"
    assert is_near(summary["seasons"][0]["time"], "2025-03-20T09:01:29+00:00", 2)


def test_tromso_has_two_polar_nights_and_a_midnight_sun_in_one_year():
    result = events(**TROMSO, **YEAR, step_days=1)
    periods = result["summary"]["polar_periods"]
    assert [period["daylight"] for period in periods] == ["polar_night", "polar_day", "polar_night"]
    days = {day["date"]: day for day in result["days"]}
    assert [days[f"2025-05-{n}"]["daylight"] for n in (16, 17, 18)] == [
        "regular",
        "rise_only",
        "polar_day",
    ]
    assert days["2025-06-21"]["day_length_h"] == 24
    assert result["summary"]["latest_sunset"]["sunset"][11:13] == "00"


def test_the_south_pole_has_one_sunset_a_year():
    result = events(latitude=-90, longitude=0, timezone="UTC", start_date="2023-03-22")
    assert result["days"][0]["daylight"] == "set_only"
    assert is_near(result["days"][0]["sunset"], "2023-03-22T23:52:55+00:00", 5)


def test_a_date_that_samoa_skipped_is_left_out_and_no_sunrise_is_lost():
    days = events(place="Apia", start_date="2011-12-29", end_date="2011-12-31")["days"]
    assert [day["date"] for day in days] == ["2011-12-29", "2011-12-31"]
    assert seconds(days[1]["sunrise"]) - seconds(days[0]["sunrise"]) == pytest.approx(
        86_400, abs=60
    )


def test_a_span_of_dates_leaves_out_the_date_that_samoa_skipped():
    dates = {"start_date": "2011-12-28", "end_date": "2012-01-02"}
    result = events(place="Apia", **dates, condition="day_length > 10")
    assert "on 5 days: 2011-12-28 to 2011-12-29 and 2011-12-31 to 2012-01-02" in result["headline"]


def test_a_date_with_no_solar_noon_breaks_no_span():
    """At 10°E, noon is at 23:20 on McMurdo's clock. On 26 September it goes forward, to 00:20."""
    pole = {"latitude": -90, "longitude": 10, "timezone": "Antarctica/McMurdo"}
    dates = {"start_date": "2027-09-24", "end_date": "2027-09-28"}
    result = events(**pole, **dates, condition="day_length > 23")
    assert result["summary"]["polar_periods"] == [dates | {"daylight": "polar_day"}]
    assert "No civil dawn or dusk from 2027-09-24 to 2027-09-28:" in notes_of(result)
    assert result["date_spans"] == [dates]
    assert ask("sun_exposure", **pole, **dates, threshold_h=20)["date_spans"] == [dates]
    assert events(**pole, **dates, condition="day_length < 23")["date_spans"] == []


def test_a_polar_date_with_two_solar_noons_lists_both_and_says_when_the_night_ends():
    """On 4 April, McMurdo's clock goes back, so noon at 10°E is at 00:20 and again at 23:20."""
    pole = {"latitude": -90, "longitude": 10, "timezone": "Antarctica/McMurdo"}
    result = events(**pole, start_date="2027-04-04")
    assert [day["solar_noon"][:13] for day in result["days"]] == ["2027-04-04T00", "2027-04-04T23"]
    # The Sun is 0.833° short of the equator 2.1 days before the equinox, which is on the 23rd.
    assert "next rises on 2027-09-21" in result["headline"]


def test_a_month_keeps_every_day_and_twilight_is_on_for_a_week():
    month = events(**BERLIN, start_date="2025-03-01", end_date="2025-03-31")["days"]
    week = events(**BERLIN, start_date="2025-03-01", end_date="2025-03-07")["days"]
    assert (len(month), month[0]["twilight"], len(week)) == (31, None, 7)
    assert week[6]["twilight"]["civil_dawn"].startswith("2025-03-07T06:")


@pytest.mark.parametrize(
    ("dates", "words"),
    [
        ({"end_date": "2024-12-31"}, "before start_date"),
        ({"end_date": "2035-01-09"}, "3,660"),
        ({"end_date": "2031-01-01", "step_days": 1}, "2,000"),
    ],
)
def test_a_range_past_a_limit_is_refused(dates, words):
    assert words in refusal("sun_events", **BERLIN, start_date="2025-01-01", **dates)


@pytest.mark.parametrize(("date", "verb"), [("2025-12-18", "rises"), ("2025-06-18", "sets")])
def test_a_polar_days_headline_says_when_skyfields_sun_next_crosses_the_horizon(date, verb):
    start_s = seconds(f"{date}T12:00Z")
    next_s = reference.crossings(start_s, start_s + 6e6, *TROMSO.values(), rising=verb == "rises")[
        0
    ]
    day = datetime.fromtimestamp(next_s, ZoneInfo("Europe/Oslo")).date()
    headline = events(**TROMSO, start_date=date)["headline"]
    assert headline.endswith(f"next {verb} on {day}.")
    assert ("usable light from 09:2" in headline) == (verb == "rises")


def test_a_headline_from_a_height_says_so():
    assert "seen from 730 m above" in events(**BERLIN, observer_height_m=730)["headline"]


def matching(place, condition):
    year = {"start_date": "2025-01-01", "end_date": "2025-12-31"}
    return ask("sun_events", **place, **year, condition=condition)


def test_at_least_24_hours_finds_the_midnight_sun_and_at_most_none_the_polar_night():
    # By Skyfield on DE440, with the Sun's centre at −50′, to within a day.
    assert matching(TROMSO, "day_length >= 24")["matching_days"] == pytest.approx(68, abs=1)
    assert matching(TROMSO, "day_length <= 0")["matching_days"] == pytest.approx(48, abs=1)
    assert matching(TROMSO, "day_length < 90 min")["matching_days"] == pytest.approx(53, abs=1)
    never = matching(TROMSO, "day_length > 24")
    assert never["matching_days"] == 0 and ">= 24" in " ".join(never["notes"])


def test_dusk_is_before_a_time_on_the_days_when_the_sun_is_then_below_minus_six():
    evenings_s = seconds("2025-01-01T17:30+01:00") + 86_400 * np.arange(365)
    is_dark = [reference.angles(at_s, 52.52, 13.4)[0] < -6 for at_s in evenings_s]
    place = {"latitude": 52.52, "longitude": 13.4, "timezone": "+01:00"}
    assert matching(place, "dusk <= 17:30")["matching_days"] == sum(is_dark) > 60
    assert "wrong side of noon" in refusal("sun_events", **place, condition="dawn > 6pm")


def test_the_eighth_day_says_that_it_drops_the_golden_hours():
    def notes(last, **more):
        return " ".join(
            ask("sun_events", place="Rome", start_date="2025-03-01", end_date=last, **more)["notes"]
        )

    assert "set twilight" in notes("2025-03-08")
    assert "twilight" not in notes("2025-03-07") + notes("2025-03-08", twilight=False)


@pytest.mark.parametrize(
    ("place", "day", "change", "told"),
    [
        ("Charleston, SC", "2027-11-07", ("01:00:00-05:00", "-04:00", "-05:00"), "back 1 h"),
        ("Havana", "2025-03-09", ("01:00:00-04:00", "-05:00", "-04:00"), "forward 1 h"),
        ("Santiago, Chile", "2025-04-05", ("23:00:00-04:00", "-03:00", "-04:00"), "back 1 h"),
        ("-31.55, 159.08", "2025-10-05", ("02:30:00+11:00", "+10:30", "+11:00"), "forward 30 min"),
    ],
)
def test_a_change_of_the_clocks_is_on_its_own_date_and_in_the_headline(place, day, change, told):
    """The changes are those of the IANA database."""
    result, (clock, before, after) = events(place=place, start_date=day), change
    expected = {"time": f"{day}T{clock}", "from_offset": before, "to_offset": after}
    assert result["clock_changes"] == [expected]
    assert result["headline"].endswith(f"The clocks go {told} on {day}.")
    for beside in np.datetime64(day) + np.array([-1, 1], "m8[D]"):
        other = events(place=place, start_date=str(beside))
        assert other["clock_changes"] == [] and "clock" not in other["headline"]


def test_a_long_range_counts_its_changes_and_a_fixed_offset_has_none():
    result = events(**BERLIN, start_date="2025-01-01", end_date="2027-12-31", brief=True)
    assert len(result["clock_changes"]) == 6 and "clocks change 6 times" in result["headline"]
    assert events(**BERLIN, **YEAR, timezone="+01:00", brief=True)["clock_changes"] == []


@pytest.mark.parametrize("twilight", [None, False])
def test_a_days_headline_says_when_it_gets_dark(twilight):
    start_s = seconds("2025-03-01T00:00+01:00")
    (dusk_s,) = reference.crossings(
        start_s, start_s + 86_400, 52.52, 13.4, rising=False, level_deg=-6
    )
    headline = events(**BERLIN, start_date="2025-03-01", twilight=twilight)["headline"]
    clock = headline.partition("Civil dusk, when it gets dark, is at ")[2].rstrip(".")
    assert seconds(f"2025-03-01T{clock}+01:00") == pytest.approx(dusk_s, abs=1)


def test_a_white_nights_headline_says_that_it_does_not_get_dark():
    assert "does not get dark" in events(place="Reykjavik", start_date="2025-06-21")["headline"]


def test_a_ranges_headline_gives_the_records_inside_it_and_not_its_ends():
    """Almanacs put Berlin's earliest sunset on 12 or 13 December, and its latest sunrise last."""
    winter = events(**BERLIN, start_date="2025-12-01", end_date="2026-01-20")["headline"]
    assert re.search(
        r"horizon, the earliest sunset is at 15:5\S+ on 2025-12-1[23], the shortest day is "
        r"2025-12-21 \(7 h 39 min\) and the latest sunrise is at 08:17\S+ on 2025-12-(29|30)\.$",
        winter,
    )
    spring = events(**BERLIN, start_date="2025-04-01", end_date="2025-04-30")["headline"]
    assert "longest" not in spring and "earliest" not in spring
    assert re.search(
        r"Sunrise moves from 06:4\S+ to 05:3\S+, and sunset from 19:4\S+ to 20:3", spring
    )


def test_one_of_many_polar_nights_is_not_called_the_shortest_day():
    winter = events(place="Tromso", start_date="2025-11-01", end_date="2026-02-01")["headline"]
    assert "shortest" not in winter and "polar night" in winter


@pytest.mark.parametrize(
    ("tool", "asked"),
    [
        ("sun_events", {"start_date": "2023-01-01", "end_date": "2023-12-31"}),
        ("sun_chart", {"date": "2023-01-01", "kind": "year"}),
    ],
)
def test_a_poles_one_sunset_is_neither_the_earliest_nor_the_latest(tool, asked):
    """The Sun passes −0.833° two days after the March equinox, and two before September's."""
    text = text_of(tool, latitude=-90, longitude=0, timezone="UTC", **asked)
    assert re.search(r"the only sunset is at \S+ on 2023-03-22", text)
    assert re.search(r"the only sunrise is at \S+ on 2023-09-21", text)
    assert "| Only sunset | 2023-03-22" in text
    assert not re.search("earliest|latest", text, re.IGNORECASE)
