"""The MCP App in headless Chromium, through the official host bridge."""

import json
import re
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from tests import reference
from tests.asking import HOUSE, TOKYO, seconds
from tests.processes import COMMAND
from tests.skylines import INNSBRUCK, RIDGE, over_the_ridge_s

LABEL = '<img src=x onerror="throw 1">'
WHERE = TOKYO | {"place": LABEL}
FIRST_CALLS = {"daily_sun_table": {}, "sun_chart": {"time": "11:40", "obstacles": [HOUSE]}}


@pytest.fixture
def use(chromium, npx):
    """Runs a script on the view of one call, and returns what was seen at each stage."""

    def run(tool, arguments, meta="kept", script="use_view.js"):
        call, path = {"name": tool, "arguments": arguments}, Path(__file__).with_name(script)
        seen = json.loads(npx("node", path, chromium, json.dumps(call), meta, *COMMAND))
        assert seen["requests"] == seen["errors"] == []
        return seen

    return run


def skyfields_reading(stamp):
    elevation, azimuth = reference.angles(seconds(stamp), *TOKYO.values())
    return f"{stamp[11:16]}: elevation {elevation:.1f}°, azimuth {azimuth:.1f}°"


@pytest.mark.parametrize("meta", ["kept", "dropped"])
@pytest.mark.parametrize("tool", FIRST_CALLS)
def test_the_view_shows_a_result_follows_the_keyboard_and_asks_for_a_new_date(use, tool, meta):
    call = {"name": tool, "arguments": WHERE | {"date": "2024-06-15"} | FIRST_CALLS[tool]}
    seen = use(tool, call["arguments"], meta)
    arrived, moved, redated, dark = (seen[s] for s in ("arrived", "moved", "redated", "dark_phone"))

    assert skyfields_reading("2024-06-15T11:40+09:00") in arrived["text"]
    assert LABEL in arrived["text"]
    assert arrived["images"] == 0

    assert skyfields_reading("2024-06-15T14:40+09:00") in moved["text"]
    assert moved["sun"][0] < arrived["sun"][0], "the Sun goes west"
    assert moved["shadow"][0] > arrived["shadow"][0], "and its shadow east"

    again = {name: value for name, value in call["arguments"].items() if name != "time"}
    assert seen["calls"] == [call] * (meta == "dropped") + [
        {"name": tool, "arguments": again | {"date": "2024-12-21"}}
    ]
    assert skyfields_reading("2024-12-21T14:40+09:00") in redated["text"]
    assert redated["skylines"] == (tool == "sun_chart")

    assert arrived["paper"] == "rgb(255, 255, 255)" != dark["paper"]
    assert not dark["overflows"]
    chart, slider, dome = (dark["spans"][name] for name in ("chart", "slider", "dome"))
    assert chart[1] < slider[0] < dome[0]
    assert max(slider[1] - chart[0], dome[1] - slider[0]) < 400, "each fits a phone with the slider"

    assert {"June solstice", "Equinoxes", "December solstice"} <= set(arrived["labels"])
    assert "Civil twilight" in arrived["text"]


def test_the_view_draws_a_crown_that_hides_the_summer_noon_and_is_bare_in_december(use):
    """At 11:40 the Sun is 78° up in the south, and at 14:40 it is 49° up in the west."""
    oak = {"kind": "tree", "points": "0,-2", "height_m": 14, "base_m": 6, "width_m": 8}
    asked = TOKYO | {"date": "2024-06-15", "time": "11:40", "shapes": [oak | {"deciduous": True}]}
    seen = use("sun_chart", asked)
    assert "Behind the skyline" in seen["arrived"]["text"] and "Shadow 0." in seen["moved"]["text"]
    assert seen["arrived"]["layers"] == ["shapes deciduous"]
    assert seen["redated"]["layers"] == ["shapes deciduous bare"]
    assert "now bare" in seen["redated"]["text"]


def test_behind_a_ridge_the_sun_is_dimmed_and_casts_no_shadow_until_it_clears(use):
    """At 06:20 Skyfield's Sun is 0.5° below level, and refraction lifts its centre just above."""
    seen = use("sun_chart", INNSBRUCK | RIDGE | {"date": "2026-03-20", "time": "06:20"}, "dropped")
    dawn, morning, december = (seen[stage] for stage in ("arrived", "moved", "redated"))
    assert (dawn["shadow"], dawn["dimmedSuns"], dawn["hiddenStretches"]) == (None, 2, 2)
    assert "Behind the skyline" in dawn["text"] and "Flat-horizon sunrise" in dawn["text"]
    clears, goes = (
        datetime.fromtimestamp(at_s + 30, ZoneInfo("Europe/Vienna"))
        for at_s in over_the_ridge_s("2026-03-20")
    )
    assert re.search(rf"Direct sun 6 h 5\d min: {clears:%H:%M} to {goes:%H:%M}", dawn["text"])
    assert morning["shadow"] and not morning["dimmedSuns"]
    assert "No direct sun" in december["text"]
    assert (december["shadow"], december["hiddenStretches"]) == (None, 1)


def test_a_textbook_model_is_named_and_a_grazing_suns_shadow_has_no_false_digits(use):
    """At the pole the Sun's height is its declination: about 0.5° on the day after the equinox."""
    pole = {"latitude": 90, "longitude": 0, "date": "2024-03-21", "model": "almanac"}
    seen = use("daily_sun_table", pole)
    assert "Shadow over 50 × height" in seen["arrived"]["text"]
    assert "Model: almanac" in seen["redated"]["text"]
    assert "23.4° below the horizon" in seen["redated"]["text"]


def test_a_years_chart_shows_the_year_before_and_after_a_new_date(use):
    seen = use("sun_chart", TOKYO | {"date": "2025-06-15", "kind": "year"})
    for stage, year in (("arrived", 2025), ("redated", 2024)):
        assert {"Jan", "Jun", "Dec"} <= set(seen[stage]["labels"])
        assert f"Longest day: {year}-06-21" in seen[stage]["text"]


def test_a_slow_host_never_overwrites_the_date_or_passes_off_another_days_figures(use):
    seen = use("daily_sun_table", TOKYO | {"date": "2024-06-15"}, script="use_slow_view.js")

    def check(stage, date, shown, warning=None):
        text = seen[stage]["text"]
        assert seen[stage]["date"] == date
        assert skyfields_reading(f"{shown}T11:40+09:00") in text
        assert seen[stage]["isFaded"] == ("Still showing" in text) == bool(warning)
        assert not warning or re.search(f"{warning}.* Still showing {shown}", text)

    check("typing", "0020-03-20", "2024-06-15", "The year must be")
    check("pending", "2026-03-20", "2024-06-15", "Fetching 2026-03-20")
    check("typed", "2026-03-20", "2026-03-20")
    check("overtaken", "2024-12-21", "2024-12-21")
    check("impossible", "", "2024-12-21", "does not exist")
    check("restored", "2024-12-21", "2024-12-21")
    check("failed", "2025-01-01", "2024-12-21", "could not be fetched")
