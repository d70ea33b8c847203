"""Every tool, fed from its own schema and with rubbish: a valid result or a clean refusal."""

import json
from functools import partial

import jsonschema
import pytest
from hypothesis import strategies as st

from sun_mcp.framework.schema import input_schema, output_schema
from sun_mcp.render.text import as_text
from sun_mcp.server.view.message import view_message
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests.asking import ANSWERING, SAMPLE_CALLS, reply_of, share_answered

DATES = (
    "1600-01-01|2600-12-31|2011-12-30|2025-03-30|2025-10-26|1844-12-31|winter solstice|29 Feb|today"
)
TEXTS = {
    "place": "Tokyo|Apia|Manila|Longyearbyen|90, 0|-90, 180|0, -180|$x^$ <b>|Springfield",
    "timezone": "UTC|+14|-12|+12|Pacific/Apia|Australia/Lord_Howe|Antarctica/Troll"
    "|Africa/Casablanca",
    "date": DATES,
    "start_date": DATES,
    "end_date": "1600-01-20|2600-12-31|2012-01-02|2025-11-03|tomorrow",
    "time": "00:00|24:00|02:30|sunrise|sunset|solar noon|now|2600-12-31T23:59-12:00"
    "|next dusk|24:00 solar time|1600-01-01T00:00+14:00",
    "points.time": "2025-06-10T12:00Z|1600-01-01T00:00+14:00|2600-12-31 23:59:59-12:00|1782026100"
    "|2016-12-31T23:59:60Z|2025-06-10T24:00Z|2025-06-10 sunset|2025-06-10 12:00",
    "from_time": "00:00|02:30|15:00|24:00|sunset|23 hours before dawn|00:00 solar time",
    "to_time": "00:00|02:45|9am|24:00|sunrise|5 hours after dusk|solar noon",
    "condition": "day_length < 14|sunset > 24:30|sunrise<0|sunset < 5"
    "|dusk >= 25:00|day_length <= 0",
    "facing": "N|SW|360|12.5|all",
    "shadow_direction": "N|SW|0|359.9",
    "horizon": "0,90\n120,90\n240,90|-5 -5 -5 -5|0,5\n0,80\n180,0|[1,2,3,4]",
    "horizon_file": "hills.csv|../x|/",
    "weather_file": "year.epw|../x",
    "points": "0,0 4,4|3,3|0,0 0,0 0,0|0,0 5,0 5,5 0,5|0,0 5,5 5,0 0,5|-1e5,0 1e5,1e-9|1,2,3",
    "area": "0,0 0.02,0.02|1,-5 3,-3|0,0 1e5,1|0,0 9,0 4,4",
    "spots": "0,0|4,-0.5,1 4,-4|a: 6,8,4; 東京: 1,1|1e5,1e5,1e5|1,1,-1",
    "spot": "0,0|3,3,1|bed: 1,1|bed|1,1 2,2,9|1e5,1e5,1e5",
    "title": "a|<b>$x^$|../x|CON|東京 تقرير|?",
    "note": "a\n\nb|</para>|\x00",
    "events": "sunset|golden hours, x|,|and",
    "also": '[]|{}|3|[[]]|[{"tool":"sun_events","arguments":{"place":"Lima"}}]|[{"tool":"x"}]',
    "name": "a|B b|../x|CON|東京",
    "plan_bearing": "N|SW|359.9",
    "buildings_file": "a.osm|../x",
    "target": "52.52, 13.4|52.5, 13.3|Potsdam|-52.52, -166.6",
    "mirror_facing": "N|SW|10 magnetic",
    "origin": "LAX|Apia|90, 0|0, 180|-41.89, -167.49|Rome",
    "destination": "AKL|-90, 0|0, 0|Tromsø|FRA",
    "via": ";|LHR; 90, 0|Oslo|Springfield",
    "departure_time": "00:00|02:30|sunset|now|2600-12-31T23:59Z",
    "arrival_time": "00:00|24:00|02:30|sunset|10:00+2|1am -1 day"
    "|10:00Z|2025-06-12 10:00|1600-01-01T00:00Z",
    "shade_start_date": DATES,
    "shade_end_date": "1600-01-20|2600-12-31|2025-11-03",
    "points_file": "a.csv|../x",
    **dict.fromkeys(("time_column", "latitude_column", "longitude_column"), "time|a,b"),
    "label": "=1+1|東京|a\nb",
}
RUBBISH = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.just(10**400)
    | st.text()
    | st.just("\ud800"),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=8), inner, max_size=2)
    ),
    max_leaves=3,
)


def fitting(name, rule):
    if "enum" in rule:
        return st.sampled_from(rule["enum"])
    if rule["type"] == "object":
        every = {
            key: fitting(f"{name}.{key}" if f"{name}.{key}" in TEXTS else key, child)
            for key, child in rule["properties"].items()
        }
        required = {key: every.pop(key) for key in rule.get("required", ())}
        return st.fixed_dictionaries(required, optional=every)
    if rule["type"] == "array":
        return st.lists(fitting(name, rule["items"]), max_size=3)
    if rule["type"] == "boolean":
        return st.booleans()
    if rule["type"] == "string":
        return st.sampled_from(TEXTS[name].split("|"))
    low, high = rule["minimum"], rule["maximum"]
    between = st.integers(low, high) if rule["type"] == "integer" else st.floats(low, high)
    return between | st.sampled_from([low, high])


@st.composite
def calls_of(draw, name):
    """A sound call with a few arguments changed, so that most get past the first check."""
    rules = input_schema(TOOLS[name].request)["properties"]
    arguments = dict(SAMPLE_CALLS[name])
    if "place" in rules and draw(st.booleans()):
        arguments |= {
            "latitude": None,
            "longitude": None,
            "place": draw(fitting("place", rules["place"])),
        }
    for key in draw(st.lists(st.sampled_from(list(rules)), max_size=5)):
        arguments[key] = draw(RUBBISH if draw(st.integers(0, 7)) == 7 else fitting(key, rules[key]))
        if key == "start_date":
            arguments["end_date"] = None
    return arguments


def mild_calls_of(name):
    """A sound call with one argument changed within its schema. No file can be read here."""
    rules = input_schema(TOOLS[name].request)["properties"]
    return st.one_of(
        fitting(key, rule).map(lambda value, key=key: SAMPLE_CALLS[name] | {key: value})
        for key, rule in rules.items()
        if not key.endswith("_file")
    )


def check(name, arguments, where=None, wants_picture=False):
    tool = TOOLS[name]
    reply = reply_of(name, settings=where, wants_picture=wants_picture, **arguments)
    assert as_text(reply.answer).encode()
    if tool.picture != "alone":
        sent = json.loads(json.dumps(reply.result.model_dump(), allow_nan=False))
        jsonschema.Draft202012Validator(output_schema(tool.result)).validate(sent)
    if tool.has_view:
        message = view_message(tool.parse(arguments), reply.answer, offers_table=True)
        json.dumps(message, allow_nan=False)


@pytest.mark.parametrize("name", list(ANSWERING))
def test_no_call_ends_in_an_internal_error(name):
    assert share_answered(calls_of(name), partial(check, name), 100) > 0.2


@pytest.mark.parametrize("name", list(ANSWERING))
def test_most_calls_with_one_argument_changed_are_answered(name):
    assert share_answered(mild_calls_of(name), partial(check, name), 50) > 0.5


@pytest.mark.parametrize("name", ["sun_chart", "shade_map", "window_sun", "sun_on_journey"])
def test_no_chart_ends_in_an_internal_error(name):
    calls = calls_of(name) | mild_calls_of(name)
    assert share_answered(calls, partial(check, name, wants_picture=True), 20) >= 0.5


@st.composite
def exports(draw):
    name = draw(st.sampled_from(list(ANSWERING)))
    arguments = draw(RUBBISH if draw(st.integers(0, 7)) == 7 else calls_of(name))
    return {
        "tool": name,
        "format": draw(st.sampled_from(TOOLS[name].formats)),
        "arguments": arguments,
    }


def test_no_export_ends_in_an_internal_error(tmp_path):
    export = partial(check, "export_result", where=Settings(export_dir=tmp_path))
    assert share_answered(exports(), export, 60) > 0.45
