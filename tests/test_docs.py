"""The manual says what the product does."""

import doctest
import json
import re
import shutil
import sys

import pytest

import sun_mcp
from scripts import tool_reference
from sun_mcp.tools import TOOLS
from tests.asking import BERLIN, ask, refusal
from tests.processes import ROOT, output_of

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
TEXT = {name: path.read_text("utf-8") for name, path in PAGES.items()}
RECIPES = re.findall(
    r"`(\w+)`:\n\n```json\n(.*?)```\n\n((?:> [^\n]*\n)+)",
    TEXT["README.md"] + TEXT["cookbook.md"],
    re.S,
)


def examples(row_start, column):
    (row,) = (line for line in TEXT["conventions.md"].splitlines() if line.startswith(row_start))
    return re.findall("`(.*?)`", row.split("|")[column])


def test_the_tool_reference_is_current():
    assert tool_reference.page() == TEXT["tools.md"], "Run: make docs"


def test_the_readme_lists_every_tool_and_every_recipe_is_found():
    assert re.findall(r"^\| `(\w+)` \|", TEXT["README.md"], re.M) == list(TOOLS)
    assert len(RECIPES) == TEXT["cookbook.md"].count("\n## ") + 1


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


@pytest.mark.parametrize("page", ["python.md", "data.md"])
def test_a_pages_python_examples_run(page):
    failed, tried = doctest.testfile(str(PAGES[page]), False, encoding="utf-8")
    assert (failed, tried > 5) == (0, True)


def test_the_architecture_pages_tool_needs_one_file_and_one_line(tmp_path):
    """At the equator on the equinox, the Sun passes overhead."""
    tools = shutil.copytree(ROOT / "sun_mcp", tmp_path / "sun_mcp") / "tools"
    (code,) = re.findall(r"```python\n(.*?)```", TEXT["architecture.md"], re.S)
    (tools / "noon_height.py").write_text(code, "utf-8")
    listing = tools / "__init__.py"
    listing.write_text(listing.read_text().replace("NAMES = (", 'NAMES = ("noon_height",'))
    script = """if True:
        import anyio, mcp, sun_mcp, sun_mcp.cli, sun_mcp.server.app as app, sun_mcp.settings as s
        asked = {"place": "0, 10", "start_date": "2027-03-20"}
        async def call():
            async with mcp.Client(app.build_server(s.Settings())) as client:
                print((await client.call_tool("noon_height", asked)).content[0].text)
        anyio.run(call)
        print(sun_mcp.noon_height(**asked))
        sun_mcp.cli.main(["noon-height", "--place", "0, 10", "--start-date", "2027-03-20"])
    """
    assert output_of([sys.executable, "-c", script], cwd=tmp_path).count("reaches 90") == 3
