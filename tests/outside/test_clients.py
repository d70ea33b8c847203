"""Other people's clients and checkers, against servers of our own."""

import json
import sys
from pathlib import Path

import jsonschema
import pytest

from tests.asking import SAMPLE_CALLS
from tests.processes import COMMAND, ROOT, environment, http_server, output_of

HERE = Path(__file__).parent
CALLS = json.dumps(SAMPLE_CALLS)
SCENARIOS = [
    "server-initialize",
    "ping",
    "tools-list",
    "resources-list",
    "prompts-list",
    "dns-rebinding-protection",
]
# The scenario of completion needs the server to have a prompt of this name.
WITH_THE_SUITES_PROMPT = """
from sun_mcp import cli
from sun_mcp.server import prompts
prompts._PROMPTS["test_prompt_with_arguments"] = prompts._Prompt("Test", "Test.", {"arg1": "Any."})
cli.main()
"""


@pytest.fixture(scope="module")
def url():
    with http_server() as server:
        yield server.url


@pytest.fixture(params=["stdio", "http"])
def target(request, tmp_path):
    if request.param == "http":
        return [request.getfixturevalue("url")]
    return [*COMMAND, "--export-dir", str(tmp_path), "--sites-dir", str(tmp_path)]


def assert_all_valid(tools, results, is_shared=False):
    assert [tool["name"] for tool in tools] == list(results) == list(SAMPLE_CALLS)
    for tool, result in zip(tools, results.values(), strict=True):
        if is_shared and tool["name"] == "save_site":
            assert "cannot be saved" in result["content"][0]["text"]
            continue
        assert not result["isError"], result["content"]
        if tool["name"] == "sun_chart":
            assert result["content"][1]["mimeType"] == "image/png"
        else:
            jsonschema.validate(result["structuredContent"], tool["outputSchema"])


def test_the_typescript_sdk_calls_every_tool(npx, target):
    assert_all_valid(
        **json.loads(npx("node", HERE / "typescript_client.js", CALLS, *target)),
        is_shared=len(target) == 1,
    )


def test_python_mcp_1_calls_every_tool(python_with_mcp_1, target):
    printed = output_of([python_with_mcp_1, HERE / "mcp_1_client.py", CALLS, *target])
    assert_all_valid(**json.loads(printed), is_shared=len(target) == 1)


def test_the_inspector_calls_every_tool(npx, tmp_path):
    def inspect(method, *words):
        server = [Path(sys.executable).with_name("sun-mcp"), "-e", f"SUN_MCP_EXPORT_DIR={tmp_path}"]
        server += ["-e", f"SUN_MCP_SITES_DIR={tmp_path}"]
        return json.loads(npx("mcp-inspector", "--cli", *server, "--method", method, *words))

    def call(name, arguments):
        pairs = [
            f"{key}={v if isinstance(v, str) else json.dumps(v)}" for key, v in arguments.items()
        ]
        return inspect("tools/call", "--tool-name", name, "--tool-arg", *pairs)

    results = {name: call(name, arguments) for name, arguments in SAMPLE_CALLS.items()}
    assert_all_valid(inspect("tools/list")["tools"], results)


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_conformance(npx, url, scenario):
    assert ", 0 failed" in npx("conformance", "server", "--url", url, "--scenario", scenario)


def test_conformance_of_completion(npx):
    with http_server(program=[sys.executable, "-c", WITH_THE_SUITES_PROMPT]) as server:
        test_conformance(npx, server.url, "completion-complete")


@pytest.mark.parametrize("example", ["with_openai_agents", "with_pydantic_ai"])
def test_an_agent_framework_gets_past_two_refusals_to_an_answer(python_with_mcp_1, example):
    """Skyfield puts Oslo's midsummer sunset at 22:43."""
    places = ["Springfield", "Atlantis, Mars", "Oslo"]
    calls = [["sun_events", {"place": place, "start_date": "2027-06-21"}] for place in places]
    words = [example, Path(sys.executable).with_name("sun-mcp"), json.dumps(calls)]
    env = environment(PYTHONPATH=str(ROOT / "examples"), PYTHONDONTWRITEBYTECODE="1")
    assert "sets at 22:43" in output_of(
        [python_with_mcp_1, HERE / "scripted_agents.py", *words], env=env
    )
