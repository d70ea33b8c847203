import re

import pytest
from mcp import MCPError, types

from sun_mcp.tools import TOOLS

pytestmark = pytest.mark.anyio

GARDEN = types.PromptReference(type="ref/prompt", name="check_garden")


async def completions(client, name, value):
    return (await client.complete(GARDEN, {"name": name, "value": value})).completion.values


async def test_each_prompt_names_real_tools_and_quotes_the_users_words(client):
    prompts = (await client.list_prompts()).prompts
    assert [prompt.name for prompt in prompts] == [
        "check_garden",
        "site_panel",
        "shade_window",
        "plan_shoot",
        "plan_night",
    ]
    for prompt in prompts:
        assert [argument.name for argument in prompt.arguments if argument.required] == ["place"]
        text = (await client.get_prompt(prompt.name, {"place": 'A\n"B"'})).messages[0].content.text
        assert text.endswith(r'place: "A\n\"B\""')
        assert re.search(r"Call (\w+)", text)[1] in TOOLS


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("site_panel", {}, "place is required"),
        ("site_panel", {"place": "Oslo", "town": "Oslo"}, "not one of: place"),
        ("site_panel", {"place": "x" * 501}, "limit of 500"),
        ("garden", {"place": "Oslo"}, "They are: check_garden"),
    ],
)
async def test_a_bad_prompt_request_says_what_would_work(client, name, arguments, words):
    with pytest.raises(MCPError, match=words):
        await client.get_prompt(name, arguments)


@pytest.mark.parametrize("typed", ["Portl", "springf", "münc", "san j"])
async def test_each_completed_place_is_one_that_the_tools_accept(client, typed):
    places = await completions(client, "place", typed)
    assert places
    for place in places:
        result = await client.call_tool("solar_position", {"place": place})
        assert not result.is_error, result.content[0].text


async def test_a_zone_is_completed_from_its_city(client):
    assert "Asia/Kathmandu" in await completions(client, "timezone", "kath")
    assert await completions(client, "surroundings", "a") == []


async def test_the_conventions_resource_explains_the_angles_and_the_models(client):
    text = (await client.read_resource("sun-mcp://conventions")).contents[0].text
    assert "clockwise from true north" in text
    assert "Cooper" in text
    with pytest.raises(MCPError, match="Try sun-mcp://conventions"):
        await client.read_resource("file:///notes.txt")


async def test_the_view_is_one_page_that_loads_nothing(client):
    (page,) = (await client.read_resource("ui://sun-mcp/sun-path.html")).contents
    assert page.mime_type == "text/html;profile=mcp-app"
    assert "function drawDome" in page.text
    assert not re.search(r"https?:|\bsrc=|\bhref=|\bfetch\(|\bimport\b|innerHTML", page.text)
