"""The MCP App in headless Chromium, through the official host bridge."""

import json
from pathlib import Path

import pytest

from tests import reference
from tests.asking import HOUSE, TOKYO, seconds
from tests.processes import COMMAND

LABEL = '<img src=x onerror="throw 1">'
WHERE = TOKYO | {"place": LABEL}
FIRST_CALLS = {"daily_sun_table": {}, "sun_chart": {"time": "11:40", "obstacles": [HOUSE]}}


def skyfields_reading(stamp):
    elevation, azimuth = reference.angles(seconds(stamp), *TOKYO.values())
    return f"{stamp[11:16]}: elevation {elevation:.1f}°, azimuth {azimuth:.1f}°"


@pytest.mark.parametrize("meta", ["kept", "dropped"])
@pytest.mark.parametrize("tool", FIRST_CALLS)
def test_the_view_shows_a_result_follows_the_keyboard_and_asks_for_a_new_date(
    chromium, npx, tool, meta
):
    call = {"name": tool, "arguments": WHERE | {"date": "2024-06-15"} | FIRST_CALLS[tool]}
    script = Path(__file__).with_name("use_view.js")
    seen = json.loads(npx("node", script, chromium, json.dumps(call), meta, *COMMAND))
    arrived, moved, redated, dark = (seen[s] for s in ("arrived", "moved", "redated", "dark_phone"))

    assert skyfields_reading("2024-06-15T11:40+09:00") in arrived["text"]
    assert LABEL in arrived["text"]
    assert arrived["images"] == 0

    assert skyfields_reading("2024-06-15T14:40+09:00") in moved["text"]
    assert moved["sun"][0] < arrived["sun"][0], "the Sun goes west"
    assert moved["shadow"][0] > arrived["shadow"][0], "and its shadow east"

    assert seen["calls"] == [call] * (meta == "dropped") + [
        {"name": "daily_sun_table", "arguments": WHERE | {"date": "2024-12-21"}}
    ]
    assert skyfields_reading("2024-12-21T14:40+09:00") in redated["text"]
    assert redated["skylines"] == (tool == "sun_chart")

    assert arrived["paper"] == "rgb(255, 255, 255)" != dark["paper"]
    assert not dark["overflows"]
    assert seen["requests"] == seen["errors"] == []


def test_the_view_draws_a_crown_that_hides_the_summer_noon_and_is_bare_in_december(chromium, npx):
    """At 11:40 the Sun is 78° up in the south, and at 14:40 it is 49° up in the west."""
    oak = {"kind": "tree", "points": "0,-2", "height_m": 14, "base_m": 6, "width_m": 8}
    asked = TOKYO | {"date": "2024-06-15", "time": "11:40", "shapes": [oak | {"deciduous": True}]}
    call, script = (
        {"name": "sun_chart", "arguments": asked},
        Path(__file__).with_name("use_view.js"),
    )
    seen = json.loads(npx("node", script, chromium, json.dumps(call), "kept", *COMMAND))
    assert "Behind the skyline" in seen["arrived"]["text"] and "Shadow 0." in seen["moved"]["text"]
    assert seen["arrived"]["layers"] == ["shapes deciduous"]
    assert seen["redated"]["layers"] == ["shapes deciduous bare"]
    assert "now bare" in seen["redated"]["text"] and seen["errors"] == []
