"""The stored format. The files in `version_1` stand for users' own: never change or remove them."""

import json
from pathlib import Path

import pytest
from hypothesis import strategies as st

from sun_mcp.common.sites.format import decoded, encoded
from sun_mcp.settings import Settings
from tests.asking import BERLIN, ask, damaged, refusal, saved, share_answered

VERSION_1 = Path(__file__).with_name("version_1")
TEXT = (VERSION_1 / "every field.json").read_text("utf-8")
DAY = {"start_date": "2025-09-21", "spot": "bed"}


def feature(kind, points, **tags):
    return {
        "type": "Feature",
        "properties": tags,
        "geometry": {"type": kind, "coordinates": points},
    }


def answer(settings, **asked):
    result = ask("sun_exposure", settings=settings, **DAY | asked)
    return {key: result[key] for key in ("mean_sun_h", "before", "days")}


@pytest.fixture
def edited(tmp_path):
    """Put a file in a folder of sites, as "home", and return the settings."""

    def put(content):
        (tmp_path / "home.json").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return Settings(sites_dir=tmp_path)

    return put


def test_a_version_1_file_answers_as_the_arguments_that_it_was_saved_from(tmp_path):
    square = [(13.3996, 52.5199), (13.3997, 52.5199), (13.3997, 52.52), (13.3996, 52.52)]
    triangle = [(13.3998, 52.5197), (13.3999, 52.5197), (13.3999, 52.5198)]
    features = [
        feature("Polygon", [square], building="yes"),
        feature("Polygon", [triangle], building="yes", height=21, min_height=3),
        feature("LineString", [(13.4001, 52.5198), (13.4002, 52.5199)], barrier="wall", height=4),
    ]
    own = BERLIN | {"timezone": "UTC", "plan_bearing": 250, "shapes": json.loads(TEXT)["shapes"]}
    own |= {"horizon": "azimuth,elevation\n0,2\n90,3\n90,12.5\n270,5", "spot": "1,3"}
    own |= {"buildings_file": "a", "default_height_m": 14}
    expected = answer(saved(tmp_path, json.dumps({"features": features})), **own)
    assert answer(Settings(sites_dir=VERSION_1), place="@every field") == expected
    assert 0 < expected["mean_sun_h"] < expected["before"]["mean_sun_h"]


def test_a_version_1_file_opens_whole():
    settings = Settings(sites_dir=VERSION_1)
    shown = ask("save_site", settings=settings, name="every field")
    assert (shown["name"], shown["location"]["name"]) == ("Every Field", "Berlin, Germany")
    assert (shown["buildings"], shown["horizon_points"], len(shown["shapes"])) == (3, 4, 4)
    assert (
        " ft² mapped"
        in ask("shade_map", settings=settings, place="@every field", cell_m=1)["headline"]
    )
    assert ask("save_site", settings=settings, name="least")["horizon"] == "flat"


@pytest.mark.parametrize("path", sorted(VERSION_1.iterdir()), ids=lambda path: path.stem)
def test_what_is_read_is_written_back_the_same(path):
    assert encoded(decoded(path.read_bytes())).decode() == path.read_text("utf-8")


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r\n").encode("cp1252"),
        json.dumps(json.loads(TEXT), indent="\t", sort_keys=True),
        TEXT.replace('"height_m": 1.8', '"height_m": "180 cm", "label": null'),
    ],
    ids=range(5),
)
def test_a_file_as_editors_save_it_reads_the_same(content):
    content = content.encode() if isinstance(content, str) else content
    assert decoded(content).model_dump() == decoded(TEXT.encode()).model_dump()


def test_an_edit_by_hand_counts_at_once_and_a_copy_goes_by_its_own_name(edited):
    was = answer(edited(TEXT), place="@home")["mean_sun_h"]
    settings = edited(
        TEXT.replace('"height_m": 5.5, "ridge_height_m": 8.5, "ridge_along": "x"', '"height_m": 1')
    )
    assert answer(settings, place="@home")["mean_sun_h"] > was + 1
    assert ask("save_site", settings=settings, name="HOME")["name"] == "home"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 1', '"version": 2', "later release. It has version 2"),
        ('"version": 1,', "", 'no "version"'),
        ('"version": 1', '"version": true', 'no "version"'),
        ("250.0,", "250.0,,", "line 9"),
        (TEXT[300:], "", "not valid JSON"),
        (TEXT, "", "not valid JSON"),
        (TEXT, "[" * 100_000, "not valid JSON"),
        ('"shapes"', '"shape"', '"shape": No such field'),
        ('"area"', '"spots"', '"spots" twice'),
        ("52.52,\n", "152.52,\n", '"latitude"'),
        ("52.52,\n", "NaN,\n", '"latitude"'),
        ('"UTC"', '"Mars"', 'timezone "Mars"'),
        ('"deciduous"', '"decidous"', "Did you mean deciduous?"),
        ("bed: 1,3", "bed: 1", "not a point"),
        ("[270.0, 5.0]", "[70.0, 5.0]", "must rise"),
        ("[270.0, 5.0]", "[270.0, 95.0]", '"horizon.3.1"'),
    ],
    ids=range(16),
)
def test_a_damaged_or_later_file_is_refused_by_name_and_never_saved_over(old, new, words, edited):
    settings = edited(content := TEXT.replace(old, new))
    for tool, asked in (
        ("solar_position", {"place": "@home"}),
        ("save_site", {"name": "home"}),
        ("save_site", {"name": "Home"} | BERLIN),
    ):
        message = refusal(tool, settings=settings, **asked)
        assert words in message and '"home"' in message and "home.json" in message
    assert [path.read_text("utf-8") for path in settings.sites_dir.glob("home*")] == [content]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"-6,-9 6,0"', '"-6,-9"', "encloses nothing"),
        ("LINESTRING", "POINT", "buildings[2]"),
        ("LINESTRING", "CIRCULARSTRING", "buildings[2]"),
        ('"POLYGON', '"\\ud800POLYGON', "buildings[0]"),
    ],
)
def test_a_broken_shape_is_laid_at_the_files_door(old, new, words, edited):
    message = refusal("sun_exposure", settings=edited(TEXT.replace(old, new)), place="@home")
    assert words in message and "home.json" in message


def test_a_damaged_file_is_answered_or_refused(edited):
    def attempt(text):
        ask("save_site", settings=edited(text), name="home")

    patches = st.sampled_from(
        ["", "0", "-", "9e9", '"', ",", " ", "null", "[]", "\\ud800", "nan", "1e999"]
    )
    assert 0.05 < share_answered(damaged([TEXT], patches, 4), attempt, 400) < 0.9
