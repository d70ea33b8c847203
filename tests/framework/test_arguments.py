"""Arguments as real clients send them."""

import json
from typing import Annotated

import pytest
from pydantic import Field

from sun_mcp.framework.arguments import clean
from sun_mcp.framework.kinds import Document, NeverZero, Request
from sun_mcp.framework.schema import input_schema
from sun_mcp.refusal import Refusal
from sun_mcp.tools import TOOLS
from tests.asking import BERLIN, HOUSE, TOKYO, ask, refusal

NOON = TOKYO | {"date": "2024-06-15", "time": "12:00"}


@pytest.mark.parametrize(
    "variant",
    [
        {"latitude": "35.6544", "longitude": " 139,7447 "},
        {"latitude": "35°39'15.84\"N"},
        {"timezone": 9},
        {"timezone": "", "pressure_hpa": None, "model": " ", "wait_for_previous": True},
        {"model": "PRECISE", "show_steps": "false"},
        {"date": 20240615},
        {"timezone": "null", "pressure_hpa": "NULL", "toolCallId": "call_1"},
    ],
)
def test_loose_spellings_mean_the_same(variant):
    assert ask("solar_position", **NOON | variant)["elevation_deg"] == pytest.approx(
        77.038515, abs=1e-5
    )


@pytest.mark.parametrize("obstacles", [json.dumps([HOUSE]), HOUSE, [json.dumps(HOUSE)]])
def test_a_list_may_arrive_as_json_text(obstacles):
    assert ask("sun_exposure", **BERLIN, obstacles=obstacles) == ask(
        "sun_exposure", **BERLIN, obstacles=[HOUSE]
    )


@pytest.mark.parametrize(
    ("variant", "words"),
    [
        ({"tz": "UTC"}, "Did you mean timezone?"),
        ({"lat": 48}, "Did you mean latitude?"),
        ({"temperature": 3}, "Did you mean temperature_c?"),
        ({"latitude": float("nan")}, "latitude NaN is not a finite number"),
        ({"latitude": "inf"}, "not a finite number"),
        ({"latitude": True}, "latitude true is not a finite number"),
        ({"latitude": 10**400}, "a huge number"),
        ({"pressure_hpa": "1,013"}, "not a finite number"),
        ({"pressure_hpa": 101_325}, "outside 0 to 1,200. Air pressure in hPa"),
        ({"model": "spa"}, "precise, almanac, engineering, simple"),
        ({"show_steps": "perhaps"}, "true or false"),
        ({"place": ["Paris"]}, "not text"),
        ({"place": "x" * 501}, "limit of 500"),
    ],
)
def test_a_refusal_names_the_argument_the_value_and_the_way_out(variant, words):
    assert words in refusal("solar_position", **NOON | variant)


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("solar_position", {"date": "2025-06-10", "time": "06:00"}),
        ("daily_sun_table", {}),
        ("sun_events", {"start_date": "2025-01-01", "end_date": "2025-03-01"}),
        ("find_sun_times", {"find": "elevation", "elevation_deg": 30}),
        ("find_sun_times", {"find": "shadow", "shadow_ratio": 2}),
        ("sun_exposure", {}),
    ],
)
def test_zeros_that_a_strict_model_fills_in_change_nothing(name, given):
    rules = input_schema(TOOLS[name].request)["properties"]
    fillers = {"number": 0, "integer": 0, "string": "", "array": [], "boolean": False}
    filled = {argument: fillers[rule["type"]] for argument, rule in rules.items()}
    plain, strict = (ask(name, **extra | given | {"place": "Berlin"}) for extra in ({}, filled))
    assert strict | {"notes": []} == plain | {"notes": []}


def test_a_zero_is_refused_only_where_the_argument_is_required():
    assert "height_m 0 is outside" in refusal("cast_shadow", **BERLIN, height_m=0)
    assert ask("panel_angles", **BERLIN, linke_turbidity=0) == ask("panel_angles", **BERLIN)


def test_an_obstacle_of_zeros_is_no_obstacle():
    zeros = dict.fromkeys(HOUSE, 0)
    assert ask("sun_exposure", **BERLIN, obstacles=[zeros]) == ask("sun_exposure", **BERLIN)


class Novel(Request):
    """Names that no tool has."""

    poem: Annotated[str | None, Document(max_bytes=2_000)] = None
    sums: list[Annotated[float, Field(le=9)]] | None = None
    age: float = Field(1, ge=0)
    loss: Annotated[float, NeverZero()] = 14


def test_a_new_argument_is_read_by_its_type():
    given = {"poem": "a\n b", "sums": '1, "2,5"', "age": 1e9, "loss": 0}
    assert clean(given, Novel) == {"poem": "a\n b", "sums": [1, 2.5], "age": 1e9}
    assert clean({"sums": [0, 0]}, Novel) == {}
    with pytest.raises(Refusal, match="age -1 is under 0"):
        clean({"age": -1}, Novel)
    with pytest.raises(Refusal, match=r"sums\[1\] 10 is over 9"):
        clean({"sums": [1, 10]}, Novel)


@pytest.mark.parametrize("empty", [0, False, [], {}])
@pytest.mark.parametrize("name", ["end_date", "horizon", "horizon_file", "horizon_zero"])
def test_an_empty_value_of_any_type_leaves_a_text_out(name, empty):
    assert ask("sun_exposure", **BERLIN, **{name: empty}) == ask("sun_exposure", **BERLIN)


def test_a_zero_is_still_a_bearing():
    assert "facing 0.00° (N)" in ask("sun_exposure", **BERLIN, facing=0)["headline"]
