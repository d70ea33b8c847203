import json
import re

import pytest
from mcp import Client

from sun_mcp.cli import main
from sun_mcp.server.app import build_server
from sun_mcp.settings import TOOLSETS, Settings
from sun_mcp.tools import TOOLS

pytestmark = pytest.mark.anyio


def offering(*toolsets):
    return Client(build_server(Settings(toolsets=toolsets)))


@pytest.mark.parametrize("toolset", TOOLSETS)
async def test_no_text_names_a_tool_that_is_off_without_saying_so(toolset):
    async with offering(toolset) as client:
        tools = (await client.list_tools()).tools
        texts = [client.instructions, *(json.dumps([t.description, t.input_schema]) for t in tools)]
        for prompt in (await client.list_prompts()).prompts:
            given = await client.get_prompt(prompt.name, {"place": "Oslo"})
            texts += [prompt.description, given.messages[0].content.text]
    off = [name for name, tool in TOOLS.items() if tool.toolset != toolset]
    assert [tool.name for tool in tools] == [name for name in TOOLS if name not in off]
    assert not re.findall(rf"\b({'|'.join(off)})\b(?! \(switched off)", " ".join(texts))


async def test_a_tool_that_is_off_cannot_be_called_or_exported():
    inner = {"tool": "sun_events", "arguments": {"place": "Oslo"}, "format": "csv"}
    async with offering("files") as client:
        for name, arguments in (("sun_events", {"place": "Oslo"}), ("export_result", inner)):
            result = await client.call_tool(name, arguments)
            assert result.is_error
            assert "add times to --toolsets" in result.content[0].text


async def test_a_note_says_that_the_tool_it_suggests_is_off():
    year = {"place": "Oslo", "start_date": "2027-01-01", "end_date": "2027-12-31"}
    async with offering("times") as client:
        result = await client.call_tool("sun_events", year)
    for text in (result.content[0].text, " ".join(result.structured_content["notes"])):
        assert "export_result (switched off)" in text


def test_an_unknown_toolset_stops_the_server_with_the_choices(capsys):
    assert main(["--http", "--toolsets", "angles,shadows"]) == 2
    assert '"shadows" is not one of: angles, times' in capsys.readouterr().err
