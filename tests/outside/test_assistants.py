"""Codex and Gemini CLI, set up as the manual says, with a scripted model and no network.

A run takes several seconds, so one conversation with each client serves most of these tests.
"""

import json
import re
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from sun_mcp.tools import TOOLS
from tests.asking import ask
from tests.outside.scripted_model import URL
from tests.processes import ROOT, output_of

HERE = Path(__file__).parent
OSLO = {"place": "Oslo", "start_date": "2027-06-21"}
# It has two notes: there are other towns called Paris, and the clocks change that day.
LONG_TABLE = {"place": "Paris", "date": "2027-03-28", "step_minutes": 1}
EXPORT = {"tool": "sun_exposure", "arguments": json.dumps(OSLO), "format": "csv"}
CALLS = {
    "sun_events": OSLO,
    "solar_position": {},
    "daily_sun_table": LONG_TABLE,
    "export_result": EXPORT,
}
WRITING_CALLS = {"export_result": EXPORT, "save_site": {"name": "cabin", "place": "Oslo"}}
TERRAIN = f'env.SUN_MCP_TERRAIN = "{URL}/{{z}}/{{x}}/{{y}}.png"\n'

CODEX_SETTINGS = f"""\
model_provider = "scripted"
check_for_update_on_startup = false
analytics.enabled = false
feedback.enabled = false
features.plugins = false
features.apps = false

[model_providers.scripted]
name = "scripted"
base_url = "{URL}"
env_key = "SCRIPTED_KEY"
wire_api = "responses"
"""
GEMINI_SETTINGS = {
    "security": {"auth": {"selectedType": "gemini-api-key"}},
    "general": {"enableAutoUpdate": False},
    "privacy": {"usageStatisticsEnabled": False},
    "telemetry": {"enabled": False},
}


class Conversation(NamedTuple):
    """What the model was shown of our tools and of each one's result, and the user's folder."""

    tools: list[str]
    results: dict[str, str]
    home: Path


def manuals_blocks(heading):
    """Return the code under a heading of the manual, with this environment's command for SUN."""
    page = (ROOT / "docs" / "clients.md").read_text("utf-8")
    section = page.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    command = str(Path(sys.executable).with_name("sun-mcp"))
    return [code.replace("SUN", command) for code in re.findall(r"```\w+\n(.*?)```", section, re.S)]


def converse(start, command, home, calls):
    model = [sys.executable, HERE / "scripted_model.py", json.dumps(list(calls.items()))]
    seen = json.loads(output_of([*start, *model, *command.split(), "Hello"], cwd=home))
    return Conversation(seen["tools"], dict(zip(calls, seen["results"], strict=True)), home)


def run_codex(offline, home, calls, more_settings=""):
    (home / ".codex").mkdir()
    settings = CODEX_SETTINGS + manuals_blocks("Codex")[0] + more_settings
    (home / ".codex" / "config.toml").write_text(settings, "utf-8")
    start = offline(HOME=home, SCRIPTED_KEY="made-up")
    return converse(start, "codex exec -m gpt-5.5 --skip-git-repo-check", home, calls)


def run_gemini(offline, home, calls):
    (home / ".gemini").mkdir()
    settings = GEMINI_SETTINGS | json.loads(manuals_blocks("Gemini CLI")[0])
    (home / ".gemini" / "settings.json").write_text(json.dumps(settings), "utf-8")
    start = offline(HOME=home, GEMINI_API_KEY="made-up", GOOGLE_GEMINI_BASE_URL=URL)
    # There is no --yolo, so that it is the manual's "trust" that lets the tools run.
    return converse(start, "gemini -m gemini-2.5-pro --skip-trust -p", home, calls)


@pytest.fixture(scope="module")
def codex(offline, tmp_path_factory):
    return run_codex(offline, tmp_path_factory.mktemp("home"), CALLS)


@pytest.fixture(scope="module")
def gemini(offline, tmp_path_factory):
    return run_gemini(offline, tmp_path_factory.mktemp("home"), CALLS)


@pytest.fixture(params=["codex", "gemini"])
def conversation(request):
    return request.getfixturevalue(request.param)


def test_every_tool_is_listed_to_the_model(conversation):
    assert sorted(conversation.tools) == sorted(TOOLS)


def test_oslos_midsummer_sunset_reaches_the_model(conversation):
    """Skyfield puts it at 22:43."""
    assert "sets at 22:43" in conversation.results["sun_events"]


def test_the_manuals_arguments_reach_the_server(conversation):
    assert "Lisbon, Portugal" in conversation.results["solar_position"]


def test_a_result_that_the_client_cuts_keeps_its_headline_and_notes(conversation):
    shown = conversation.results["daily_sun_table"]
    before, _ = re.split(r"\d+ (?:tokens truncated|characters omitted)", shown)
    whole = ask("daily_sun_table", **LONG_TABLE)
    assert len(whole["notes"]) == 2
    for sentence in (whole["headline"], *whole["notes"], *whole["assumptions"]):
        # Codex shows JSON, in which a quotation mark has a backslash.
        assert sentence in before.replace('\\"', '"')


def test_an_export_is_saved_where_the_model_is_told(conversation):
    (file,) = (conversation.home / "Downloads").iterdir()
    assert f"Saved {file}" in conversation.results["export_result"].replace("\\_", "_")
    assert "\n2027-06-21," in file.read_text("utf-8")


def test_codex_keeps_the_order_of_the_structured_result(codex):
    shown = json.loads(codex.results["sun_events"].partition("Output:\n")[2])
    assert list(shown)[:3] == ["headline", "notes", "assumptions"]


def test_with_a_terrain_url_codex_exec_cancels_the_tools_that_write(offline, tmp_path):
    results = run_codex(offline, tmp_path, WRITING_CALLS, TERRAIN).results
    assert [name for name in results if "cancelled" in results[name]] == list(WRITING_CALLS)
    assert not [*tmp_path.rglob("*.csv"), *tmp_path.rglob("cabin.json")]


def test_the_manuals_approvals_let_codex_exec_write_with_a_terrain_url(offline, tmp_path):
    approvals = manuals_blocks("Codex")[1]
    results = run_codex(offline, tmp_path, WRITING_CALLS, TERRAIN + approvals).results
    assert "ground that is 100 m above sea level" in results["export_result"]
    assert len([*tmp_path.rglob("*.csv"), *tmp_path.rglob("cabin.json")]) == 2


def test_codex_exec_cancels_save_site_which_can_replace_a_site(offline, tmp_path):
    results = run_codex(offline, tmp_path, WRITING_CALLS).results
    assert [name for name in results if "cancelled" in results[name]] == ["save_site"]
    assert not list(tmp_path.rglob("cabin.json"))
