"""A calendar holds just what its headline says."""

import json
import re
from collections import Counter
from datetime import timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from hypothesis import strategies as st

from sun_mcp.inputs.event_words import parse_event_words
from sun_mcp.refusal import Refusal
from sun_mcp.tools import TOOLS
from tests import reference
from tests.asking import BERLIN, SAMPLE_CALLS, WEEK, notes_of, seconds, share_answered
from tests.render.reading import calendar_of, events_of

YEAR = BERLIN | {"start_date": "2025-01-01", "end_date": "2025-12-31"}
SPRING = BERLIN | {"start_date": "2025-03-01", "end_date": "2025-05-31"}
ZONE = ZoneInfo("Europe/Berlin")
RELEASED = json.loads(Path(__file__).with_name("released_uids.json").read_bytes())


def titles_of(path):
    return Counter(event.summary.value.rpartition(" (")[0] for event in events_of(path))


def uids_of(path):
    return {event.uid.value for event in events_of(path)}


@pytest.mark.parametrize(
    ("tool", "arguments", "more"),
    [
        ("sun_events", SPRING, {}),
        ("sun_events", SPRING | {"condition": "day_length > 14"}, {}),
        ("sun_events", SPRING | {"step_days": 7}, {"events": "golden hour"}),
        ("sun_exposure", SPRING | {"facing": "E", "threshold_h": 7}, {}),
        ("find_sun_times", SAMPLE_CALLS["find_sun_times"], {}),
    ],
)
def test_the_headline_counts_what_the_file_holds(exported, tool, arguments, more):
    result = exported(tool, "ics", arguments, **more)
    told = {title: int(n) for n, title in re.findall(r'(\d+) × "(.*?)"', result["headline"])}
    assert told == titles_of(result["path"]) and sum(told.values()) == result["rows"]
    days = sorted({e.dtstart.value.astimezone(ZONE).date() for e in events_of(result["path"])})
    assert f"from {days[0]} to {days[-1]}" in result["headline"]
    if matching := re.search(r"on (\d+) days", result["headline"]):
        assert int(matching[1]) == len(days) < 60
    assert ("one day in 7" in notes_of(result)) == ("step_days" in arguments)


def test_a_calendar_of_the_first_few_matches_says_so(exported):
    result = exported("find_sun_times", "ics", SAMPLE_CALLS["find_sun_times"] | {"max_results": 3})
    assert "It holds 3 ×" in result["headline"] and "The first 3 of 14" in notes_of(result)


def test_a_condition_keeps_the_sunsets_that_skyfield_puts_after_its_hour(export):
    path, _ = export("sun_events", "ics", SPRING | {"condition": "sunset > 21:00"}, events="sunset")
    span_s = seconds("2025-05-01T00:00+02:00"), seconds("2025-06-01T00:00+02:00")
    sunsets_s = reference.crossings(*span_s, 52.52, 13.4, rising=False, level_deg=-50 / 60)
    late_s = [at_s for at_s in sunsets_s if (at_s - span_s[0]) % 86_400 > 21 * 3600]
    starts_s = [event.dtstart.value.timestamp() for event in events_of(path)]
    assert len(late_s) > 5 and starts_s == pytest.approx(late_s, abs=1, rel=0)


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ("sunset", {"Sunset"}),
        ("golden hour, sunrise", {"Golden hour", "Sunrise"}),
        ("Blue_hours and SUNSETS", {"Blue hour", "Sunset"}),
        ("equinoxes", {"March equinox"}),
    ],
)
def test_words_choose_the_events_and_each_keeps_its_uid(export, events, expected):
    asked = SPRING | {"place": "Sunset Beach"}
    path, _ = export("sun_events", "ics", asked, events=events)
    assert set(titles_of(path)) == expected
    assert uids_of(path) < uids_of(export("sun_events", "ics", asked | {"twilight": True})[0])


def test_words_that_choose_nothing_are_answered_with_the_titles(exported):
    with pytest.raises(Refusal, match=r'holds "moon". The titles are "Sunrise", "Sunset"'):
        exported("sun_events", "ics", SPRING, events="moon")
    assert 'holds "dusk"' in notes_of(exported("sun_events", "ics", SPRING, events="dusk, sunset"))


def test_any_words_are_read_or_refused_by_name():
    texts = st.text(" ,;&_-sunetandor\u0130\u00df(", max_size=12)
    share = share_answered(texts, lambda t: parse_event_words(t).fitting("Sunset"), 200, "events")
    assert 0.5 < share < 1


def test_only_the_chosen_events_count_against_the_limit_and_a_large_file_is_noted(exported):
    years = YEAR | {"end_date": "2032-12-31"}
    with pytest.raises(Refusal, match="choose some with events"):
        exported("sun_events", "ics", years)
    large = exported("sun_events", "ics", years, events="sunset")
    assert large["size_bytes"] > 1_000_000 and "over 1 MB" in notes_of(large)
    assert "1 MB" not in notes_of(exported("sun_events", "ics", BERLIN | WEEK))


def test_a_reminder_is_an_alarm_on_each_event_and_a_filler_is_none(exported):
    path = exported("sun_events", "ics", BERLIN | WEEK, reminder_minutes=45)["path"]
    assert {event.valarm.trigger.value for event in events_of(path)} == {timedelta(minutes=-45)}
    result = exported("sun_events", "ics", BERLIN | WEEK, reminder_minutes=0)
    assert "VALARM" not in result["path"].read_text("utf-8") and "no alerts" in notes_of(result)


@pytest.mark.parametrize(
    ("tool", "changes", "is_flat"),
    [
        ("sun_events", {}, True),
        ("find_sun_times", {}, True),
        ("sun_exposure", {"obstacles": None}, True),
        ("sun_exposure", {}, False),
    ],
)
def test_each_event_says_where_it_assumes_a_flat_horizon(exported, tool, changes, is_flat):
    result = exported(tool, "ics", SAMPLE_CALLS[tool] | changes)
    assert {"flat horizon" in e.description.value for e in events_of(result["path"])} == {is_flat}
    assert ("may hide the Sun" in result["headline"]) == is_flat


def test_two_walls_have_calendars_and_events_that_differ(export):
    for facing, told in (("E", "E (90°)"), ("W", "W (270°)")):
        path, _ = export("sun_exposure", "ics", BERLIN | WEEK | {"facing": facing})
        assert set(titles_of(path)) == {f"Direct sun on a wall facing {told}"}
        assert told in calendar_of(path).x_wr_calname.value


@pytest.mark.parametrize("kind", RELEASED)
def test_each_kind_of_calendar_has_the_uids_that_users_already_hold(export, kind):
    """Version 0.3.0 wrote these, so they may never change."""
    call = RELEASED[kind]
    path, _ = export(call["tool"], "ics", call["arguments"])
    assert [event.uid.value for event in events_of(path)] == call["uids"]


def test_every_tool_that_makes_a_calendar_has_its_uids_pinned():
    makers = {name for name, tool in TOOLS.items() if "ics" in tool.formats}
    assert {call["tool"] for call in RELEASED.values()} == makers


def test_a_backslash_stays_as_it_was_typed_in_every_text(exported):
    typed = r"C:\New\notes; a,b\\N"
    asked = BERLIN | WEEK | {"place": typed}
    calendar = calendar_of(
        exported("sun_events", "ics", asked, title=typed, note=typed, reminder_minutes=5)["path"]
    )
    event = calendar.vevent
    texts = calendar.x_wr_calname, calendar.x_wr_caldesc, event.summary, event.description
    assert all(typed in text.value for text in (*texts, event.valarm.description))


def test_a_promise_of_alerts_names_the_app_that_drops_them(exported):
    for minutes in (0, 5):
        result = exported("sun_events", "ics", BERLIN | WEEK, reminder_minutes=minutes)
        assert ("Google Calendar" in result["headline"]) == bool(minutes)


def test_an_event_that_is_below_the_horizon_says_so(export):
    for azimuth_deg, more in ((0, ", below the horizon"), (180, "")):
        asked = BERLIN | WEEK | {"find": "azimuth", "azimuth_deg": azimuth_deg}
        titles = titles_of(export("find_sun_times", "ics", asked)[0])
        assert set(titles) == {f"Sun at azimuth {azimuth_deg}°{more}"}
