"""Calling a tool without a server, and reading its result."""

from datetime import datetime

import hypothesis
import pytest
from hypothesis import strategies as st

from sun_mcp.framework.declaration import Call
from sun_mcp.refusal import Refusal
from sun_mcp.render.text import as_text
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests.plain_words import jargon_in, readers_words

ANSWERING = {name: tool for name, tool in TOOLS.items() if tool.formats and tool.is_read_only}
NOW_S = datetime.fromisoformat("2025-06-10T20:00:00+00:00").timestamp()
TOKYO = {"latitude": 35.6544, "longitude": 139.7447}
BERLIN = {"latitude": 52.52, "longitude": 13.4}
TROMSO = {"latitude": 69.65, "longitude": 18.96}
HOUSE = {"azimuth_deg": 180, "distance_m": 8, "height_m": 10, "width_m": 12, "offset_m": 2}
GARDEN = {
    "area": "0,0 9,12",
    "shapes": [
        {"kind": "building", "points": "0,-8.5 9,-0.5", "height_m": 5.5, "ridge_height_m": 8},
        {"kind": "wall", "points": "0,0 0,12 9,12 9,0", "height_m": 1.8, "label": "fence"},
        {"kind": "tree", "points": "6,8", "height_m": 6, "base_m": 2, "width_m": 4},
    ],
}

DAY = {"date": "2025-06-10"}
WEEK = {"start_date": "2025-06-10", "end_date": "2025-06-16"}
SAMPLE_CALLS = {
    "solar_position": BERLIN | DAY | {"time": "15:00", "show_steps": True},
    "daily_sun_table": BERLIN | DAY,
    "solar_position_from_angles": {"latitude": 40, "declination": 10, "hour_angle": -30},
    "sun_events": TROMSO | {"start_date": "2025-05-14", "end_date": "2025-05-19"},
    "find_sun_times": BERLIN | WEEK | {"find": "elevation", "elevation_deg": 30},
    "moon_events": BERLIN | {"start_date": "2025-03-17", "end_date": "2025-03-23"},
    "eclipses": BERLIN | {"start_date": "2025-03-17", "end_date": "2025-12-31"},
    "sun_on_journey": DAY
    | {"origin": "Oslo", "destination": "Rome", "departure_time": "20:00", "duration_min": 190},
    "cast_shadow": BERLIN | DAY | {"height_m": 12},
    "sun_exposure": BERLIN | WEEK | {"obstacles": [HOUSE]},
    "shade_map": BERLIN | GARDEN | {"start_date": "2025-04-10", "cell_m": 0.5, "spots": "2,3"},
    "save_site": BERLIN | GARDEN | {"name": "a test of sun-mcp", "spots": "bed: 2,3"},
    "window_sun": BERLIN | DAY | {"facing": "SSW", "width_m": 1.2, "height_m": 1.4},
    "panel_angles": BERLIN | DAY | {"tilt_deg": 25, "facing": "SW", "panel_length_m": 2},
    "panel_yield": BERLIN | {"tilt_deg": 25, "facing": "SW", "peak_kw": 6},
    "batch_solar_positions": {"points": [TOKYO | {"time": "2024-06-15T03:00Z", "label": "a"}]},
    "sun_chart": BERLIN | DAY,
    "export_result": {"tool": "sun_events", "arguments": '{"place":"Oslo"}', "format": "csv"},
}


def reply_of(
    name, /, *, settings=None, wants_picture=True, is_drawn=True, now_s=NOW_S, **arguments
):
    tool = TOOLS[name]
    call = Call(settings or Settings(), now_s, wants_picture=wants_picture, is_drawn=is_drawn)
    reply = tool.run(tool.parse(arguments), call)
    # Any answer can become a PDF, so every test's call also checks the words that it would print.
    for text in readers_words(reply.answer) if "pdf" in tool.formats else ():
        given = str(arguments)
        assert not [
            word for word in jargon_in(text) if f"'{word}':" in given or word not in given
        ], text
    return reply


def ask(name, /, **arguments):
    return reply_of(name, wants_picture=False, is_drawn=False, **arguments).result.model_dump()


def text_of(name, /, **arguments):
    return as_text(reply_of(name, wants_picture=False, **arguments).answer)


def refusal(name, /, **arguments):
    with pytest.raises(Refusal) as raised:
        reply_of(name, **arguments)
    return str(raised.value)


def seconds(stamp):
    return datetime.fromisoformat(stamp).timestamp()


def is_near(stamp, expected, within_s=1.0):
    """The same instant, written with the same offset."""
    return stamp[19:] == expected[19:] and abs(seconds(stamp) - seconds(expected)) <= within_s


def notes_of(result):
    return " ".join(result["notes"])


def share_answered(cases, attempt, examples, naming=""):
    """Fuzz `attempt`, and return the share of cases that it did not refuse.

    Each refusal must be short, and hold `naming`.
    """
    answered = []

    @hypothesis.settings(max_examples=examples)
    @hypothesis.given(cases)
    def run(case):
        try:
            attempt(case)
        except Refusal as cause:
            assert naming in str(cause) and 10 < len(str(cause).encode()) < 2_000
            answered.append(False)
        else:
            answered.append(True)

    run()
    return sum(answered) / len(answered)


@st.composite
def damaged(draw, texts, patches, most_cut):
    """One of the texts, with a few characters replaced."""
    text = draw(st.sampled_from(texts))
    at, cut = draw(st.integers(0, len(text))), draw(st.integers(0, most_cut))
    return text[:at] + draw(patches) + text[at + cut :]


def saved(folder, content):
    """Save a user's file as "a", and return settings that can read it."""
    (folder / "a").write_bytes(content if isinstance(content, bytes) else content.encode())
    return Settings(data_dir=folder, export_dir=folder / "out")
