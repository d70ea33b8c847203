"""The manual says what the product does."""

import doctest
import json
import re

import pytest

import sun_mcp
from scripts import tool_reference
from sun_mcp.tools import TOOLS
from tests.asking import BERLIN, ask, refusal
from tests.processes import ROOT

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
TEXT = {name: path.read_text("utf-8") for name, path in PAGES.items()}
RECIPES = re.findall(
    r"`(\w+)`:\n\n```json\n(.*?)```\n\n((?:> [^\n]*\n)+)", TEXT["cookbook.md"], re.S
)


def examples(row_start, column):
    (row,) = (line for line in TEXT["conventions.md"].splitlines() if line.startswith(row_start))
    return re.findall("`(.*?)`", row.split("|")[column])


def test_the_tool_reference_is_current():
    assert tool_reference.page() == TEXT["tools.md"], "Run: make docs"


def test_the_readme_lists_every_tool_and_the_cookbook_has_ten_questions():
    assert re.findall(r"^\| `(\w+)` \|", TEXT["README.md"], re.M) == list(TOOLS)
    assert len(RECIPES) == 10


@pytest.mark.parametrize(("tool", "arguments", "answer"), RECIPES, ids=range(len(RECIPES)))
def test_a_cookbook_call_gives_the_answer_printed(tool, arguments, answer):
    assert (
        ask(tool, **json.loads(arguments))["headline"].split() == answer.replace("> ", "").split()
    )


def test_the_python_examples_print_what_they_say(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", TEXT["README.md"], re.S)
    exec(code)
    assert capsys.readouterr().out == code.rpartition("# ")[2]
    assert doctest.testmod(sun_mcp).failed == 0


@pytest.mark.parametrize("argument", ["date", "time"])
def test_the_forms_said_to_be_read_or_refused_are(argument):
    for text in examples(f"| `{argument}` |", 2):
        assert ask("solar_position", **BERLIN, **{argument: text})["time"]
    for text in examples(f"| `{argument}` |", 3):
        assert text in refusal("solar_position", **BERLIN, **{argument: text})


@pytest.mark.parametrize(
    "row", ["A town", "With a region", "An airport", "Coordinates", "A `geo:`"]
)
def test_the_places_said_to_be_read_are(row):
    assert all(ask("sun_events", place=text)["location"] for text in examples(f"| {row}", 2))


@pytest.mark.parametrize("page", PAGES)
def test_each_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", TEXT[page]):
        path = PAGES[page].parent / (target or page)
        assert path.exists(), target
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in path.read_text("utf-8").lower()
