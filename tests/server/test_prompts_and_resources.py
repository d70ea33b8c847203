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


async def test_a_saved_site_is_completed_before_any_town(client):
    await client.call_tool("save_site", {"name": "Garden", "place": "Oslo"})
    assert await completions(client, "place", "@G") == ["@garden"]
    assert await completions(client, "place", "@gu") == []
    site, town, *_ = await completions(client, "place", "g")
    assert site == "@garden" and town.startswith("Guangzhou")


@pytest.mark.parametrize(
    ("reference", "name", "words"),
    [
        (types.PromptReference(type="ref/prompt", name="garden"), "place", "no prompt"),
        (types.ResourceTemplateReference(type="ref/resource", uri="a://{b}"), "b", "no template"),
        (GARDEN, "town", "not one of: place"),
    ],
)
async def test_what_does_not_exist_is_not_completed(client, reference, name, words):
    with pytest.raises(MCPError, match=words) as raised:
        await client.complete(reference, {"name": name, "value": "a"})
    assert raised.value.code == types.INVALID_PARAMS


@pytest.mark.parametrize("kind", ["tools", "prompts", "resources", "resource_templates"])
async def test_a_cursor_that_the_server_never_gave_is_refused(client, kind):
    with pytest.raises(MCPError, match="cursor") as raised:
        await getattr(client, f"list_{kind}")(cursor="page 2")
    assert raised.value.code == types.INVALID_PARAMS
