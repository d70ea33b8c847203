import json

import pytest

from scripts.schema_snapshots import snapshots
from sun_mcp.server.listing import SNAPSHOTS
from sun_mcp.tools import TOOLS

pytestmark = pytest.mark.anyio

PORTABLE = {"type", "properties", "required", "description", "enum", "items", "minimum", "maximum"}


def size(value):
    return len(json.dumps(value, separators=(",", ":")))


def nodes(schema):
    yield schema
    for child in (*schema.get("properties", {}).values(), *filter(None, [schema.get("items")])):
        yield from nodes(child)


async def test_the_tools_match_their_snapshots(client):
    committed = {path.name: path.read_text("utf-8") for path in SNAPSHOTS.iterdir()}
    assert snapshots() == committed, "If the change is meant, run: make docs"
    for tool in (await client.list_tools()).tools:
        received = tool.model_dump(by_alias=True, exclude_none=True)
        stored = json.loads(committed[f"{tool.name}.json"])
        assert received | {"toolset": TOOLS[tool.name].toolset} == stored


async def test_input_schemas_use_only_what_every_client_accepts(client):
    for tool in (await client.list_tools()).tools:
        for node in nodes(tool.input_schema):
            assert node.keys() - {"default"} <= PORTABLE
            assert isinstance(node["type"], str)
            assert node.get("default", "absent") is not None
            assert all(isinstance(choice, str) for choice in node.get("enum", ()))


async def test_the_tool_list_fits_what_clients_keep(client):
    tools = (await client.list_tools()).tools
    assert len(tools) == 18
    assert all(size(tool.input_schema) < 4_000 and size(tool.description) < 2_000 for tool in tools)
    seen = [
        {"name": t.name, "description": t.description, "inputSchema": t.input_schema} for t in tools
    ]
    assert size(seen) < 39_000
    assert 0 < len(client.instructions) < 2_000


async def test_only_two_tools_write_and_only_the_chart_has_no_output_schema(client):
    tools = (await client.list_tools()).tools
    assert [t.name for t in tools if not t.annotations.read_only_hint] == [
        "save_site",
        "export_result",
    ]
    assert [t.name for t in tools if t.annotations.destructive_hint] == ["save_site"]
    assert [t.name for t in tools if not t.output_schema] == ["sun_chart"]
    assert [t.name for t in tools if t.meta] == ["daily_sun_table", "sun_chart"]


async def test_a_bound_that_is_not_listed_is_still_enforced(client):
    (shadow,) = (t for t in (await client.list_tools()).tools if t.name == "cast_shadow")
    rules = shadow.input_schema["properties"]
    assert "maximum" not in rules["height_m"] and "maximum" not in rules["latitude"]
    refused = await client.call_tool("cast_shadow", {"place": "Oslo", "height_m": 1e6})
    assert refused.is_error and "10,000" in refused.content[0].text
    refused = await client.call_tool("cast_shadow", {"latitude": 91, "longitude": 0, "height_m": 1})
    assert refused.is_error and "-90 to 90" in refused.content[0].text


async def test_the_bounds_that_tell_a_convention_are_listed(client):
    rules = {
        tool.name: tool.input_schema["properties"] for tool in (await client.list_tools()).tools
    }
    assert rules["find_sun_times"]["azimuth_deg"]["maximum"] == 360
    assert rules["panel_yield"]["albedo"]["maximum"] == 1
