"""The manual says what the product does."""

import doctest
import json
import re
import shutil
import sys
import tomllib

import pytest

import sun_mcp
from scripts import tool_reference
from sun_mcp.common.sites.format import SavedBuilding, SavedSite, decoded, encoded
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests import reference
from tests.asking import BERLIN, ask, refusal, seconds
from tests.processes import ROOT, environment, output_of

PAGES = {path.name: path for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}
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
    assert len(RECIPES) == TEXT["cookbook.md"].count("\n## ") + 3


@pytest.mark.parametrize(("tool", "arguments", "answer"), RECIPES, ids=range(len(RECIPES)))
def test_a_cookbook_call_gives_the_answer_printed(tool, arguments, answer, tmp_path):
    settings = Settings(sites_dir=tmp_path)
    for home in (given for name, given, _ in RECIPES if name == "save_site" and "@" in arguments):
        ask("save_site", settings=settings, **json.loads(home))
    headline = ask(tool, settings=settings, **json.loads(arguments))["headline"]
    assert headline.split() == answer.replace("> ", "").split()


def test_the_manuals_site_file_opens_and_every_field_is_described():
    (example,) = re.findall(r"```json\n(.*?)```", TEXT["sites.md"], re.S)
    assert encoded(decoded(example.encode())).decode() == example
    for name in (*SavedSite.model_fields, *SavedBuilding.model_fields):
        assert f"`{name}`" in TEXT["sites.md"]


def test_the_clients_settings_parse_and_both_windows_paths_are_the_same():
    readers = {"json": json.loads, "toml": tomllib.loads}
    blocks = re.findall(r"```(json|toml)\n(.*?)```", TEXT["clients.md"], re.S)
    settings = [readers[language](code) for language, code in blocks]
    paths = [block["command"] for block in settings if "command" in block]
    assert paths == [r"C:\sun-mcp\.venv\Scripts\sun-mcp.exe"] * 2


def test_the_python_examples_print_what_they_say(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", TEXT["README.md"], re.S)
    exec(code)
    assert capsys.readouterr().out == code.rpartition("# ")[2]
    assert doctest.testmod(sun_mcp).failed == 0


# What each form means in Berlin, when asked at 22:00 on Tuesday 10 June 2025.
DATES = {
    "June 21": "2025-06-21",
    "today": "2025-06-10",
    "tomorrow": "2025-06-11",
    "in 3 days": "2025-06-13",
    "friday": "2025-06-13",
    "Christmas": "2025-12-25",
    "summer solstice 2027": "2027-06-21",
}
TIMES = {
    **dict.fromkeys(("14:30", "2:30 pm", "14h30"), "2025-06-10T14:30"),
    **dict.fromkeys(("2026-06-21T14:30:00+02:00", "2026:06:21 14:30:00"), "2026-06-21T14:30"),
    "14:30:15": "2025-06-10T14:30:15",
    "3pm": "2025-06-10T15:00",
    "24:00": "2025-06-11T00:00",
    "915am": "2025-06-10T09:15",
    "about 4pm": "2025-06-10T16:00",
    "noon": "2025-06-10T12:00",
    "now": "2025-06-10T22:00",
    "3pm tomorrow": "2025-06-11T15:00",
    "tonight at 9": "2025-06-10T21:00",
    "1782026100": "2026-06-21T09:15",
}
PARIS, TOKYO = (48.86, 2.35), (35.68, 139.72)
PLACES = {
    **dict.fromkeys(("Paris", "75001 Paris, France", "48°51'24\"N 2°21'03\"E"), PARIS),
    **dict.fromkeys(("geo:52.52,13.40", "osm.org/#map=12/52.52/13.40"), (52.52, 13.4)),
    **dict.fromkeys(("東京", "35.65, 139.74"), TOKYO),
    "munchen": (48.14, 11.58),
    "Bombay": (19.07, 72.88),
    "paris tx": (33.66, -95.56),
    "Oia, Santorini": (36.46, 25.38),
    "Nassau, The Bahamas": (25.06, -77.34),
    "浙江省杭州市": (30.27, 120.16),
    "Aguilar, CO": (37.40, -104.65),
    "43215, US": (39.96, -83.00),
    "Richmond, Vancouver": (49.17, -123.14),
    "Eiffel Tower, Paris": PARIS,
    "LON": (51.51, -0.13),
    "LHR": (51.47, -0.46),
    "KJFK": (40.64, -73.78),
    "FRA airport": (50.03, 8.56),
    "33.87° S, 151.21° E": (-33.87, 151.21),
}


def meant_s(text):
    """The instant of a time in the manual. Events are Skyfield's."""
    if text in TIMES:
        return seconds(f"{TIMES[text]}+02:00")
    start_s = seconds("2025-06-10T00:00+02:00")

    def passes_s(rising, level_deg=-50 / 60, later_s=0):
        day_s = start_s + later_s, start_s + later_s + 86_400
        return reference.crossings(*day_s, 52.52, 13.4, rising=rising, level_deg=level_deg)[0]

    sunrise_s, sunset_s = passes_s(True), passes_s(False)
    return {
        "sunrise": sunrise_s,
        "solar noon": (sunrise_s + sunset_s) / 2,
        "10:30 solar time": (sunrise_s + sunset_s) / 2 - 5_400,
        "next sunrise": passes_s(True, later_s=86_400),
        "sunset": sunset_s,
        "dawn": passes_s(True, -6),
        "dusk": passes_s(False, -6),
        "30 minutes before sunset": sunset_s - 1_800,
    }[text]


@pytest.mark.parametrize("text", examples("| `date` |", 2))
def test_a_date_in_the_manual_is_read_as_it_is_meant(text):
    assert ask("solar_position", **BERLIN, date=text)["day"]["date"] == DATES.get(
        text, "2026-06-21"
    )


@pytest.mark.parametrize("text", examples("| `time` |", 2))
def test_a_time_in_the_manual_is_read_as_it_is_meant(text):
    # Noon is not quite halfway between sunrise and sunset, since the declination moves.
    within_s = 30 if "solar" in text else 1
    found_s = seconds(ask("solar_position", **BERLIN, time=text)["time"])
    assert found_s == pytest.approx(meant_s(text), abs=within_s, rel=0)


@pytest.mark.parametrize("argument", ["date", "time"])
def test_the_forms_said_to_be_refused_are(argument):
    for text in examples(f"| `{argument}` |", 3):
        assert text in refusal("solar_position", **BERLIN, **{argument: text})


@pytest.mark.parametrize(
    "row", ["A town", "With a region", "A US", "Anything", "An airport", "Coordinates", "A `geo:`"]
)
def test_the_places_in_the_manual_are_found_where_an_atlas_has_them(row):
    for text in examples(f"| {row}", 2):
        found = ask("sun_events", place=text)["location"]
        assert (found["latitude"], found["longitude"]) == pytest.approx(PLACES[text], abs=0.05)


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
    listed = listing.read_text("utf-8").replace("NAMES = (", 'NAMES = ("noon_height",')
    listing.write_text(listed, "utf-8")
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
    # The script's own prints would otherwise be in the code page on Windows.
    env = environment(PYTHONIOENCODING="utf-8")
    assert output_of([sys.executable, "-c", script], cwd=tmp_path, env=env).count("reaches 90") == 3
