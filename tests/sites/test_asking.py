"""A saved site answers exactly as its own arguments do, from every front."""

import json

import numpy as np
import pytest
from mcp import Client

import sun_mcp
from sun_mcp.cli import main
from sun_mcp.server.app import build_server
from sun_mcp.settings import OPTIONS, Settings, settings_from
from sun_mcp.tools import TOOLS
from tests.asking import (
    BERLIN,
    GARDEN,
    SAMPLE_CALLS,
    ask,
    notes_of,
    refusal,
    reply_of,
    saved,
    share_answered,
)
from tests.building_files import geojson
from tests.core.test_visibility import random_shape
from tests.rays import box, described
from tests.tools.test_fuzz import calls_of

SHED = {"kind": "building", "points": "0,4 3,7", "height_m": 3, "proposed": True}
SITE = (
    BERLIN
    | GARDEN
    | {"plan_bearing": "SE", "spots": "bed: 2,3; door: 4,-0.5; roof: 2,-4.5,8 7,-4.5,8"}
)
SITE |= {"horizon": "2 9 5 7"}
WITH_A_PLACE = [name for name, tool in TOOLS.items() if "place" in tool.request.model_fields]
WITH_A_PLACE.remove("save_site")


def figures(name, settings, **asked):
    result = ask(name, settings=settings, **asked)
    return {key: result[key] for key in result if key not in ("notes", "assumptions")}


def own_arguments(name, site):
    return {key: site[key] for key in site if key in TOOLS[name].request.model_fields}


def question(name):
    return {key: value for key, value in SAMPLE_CALLS[name].items() if key not in SITE}


@pytest.fixture(scope="module")
def garden(tmp_path_factory):
    settings = Settings(sites_dir=tmp_path_factory.mktemp("sites"))
    ask("save_site", settings=settings, name="garden", **SITE)
    return settings


@pytest.mark.parametrize("name", WITH_A_PLACE)
def test_every_tool_answers_for_a_site_as_for_its_arguments(name, garden):
    expected = figures(name, garden, **question(name), **own_arguments(name, SITE))
    ours = figures(name, garden, **question(name), place="@Garden")
    assert ours.pop("headline").startswith(expected.pop("headline")) and ours == expected


@pytest.mark.parametrize("seed", range(8))
def test_a_random_site_answers_exactly_as_its_own_arguments_do(seed, tmp_path):
    random = np.random.default_rng(seed)
    shapes = [
        random_shape(random)._replace(is_deciduous=True) for _ in range(random.integers(1, 6))
    ]
    shapes = [
        s._replace(is_proposed=bool(random.random() < 0.3), rings=[s.rings[0] + 21]) for s in shapes
    ]
    site = BERLIN | {
        "shapes": described(shapes),
        "area": "-9,-9 12,20 ft",
        "spots": "a: 1,2; 3,4,5",
    }
    choices = {
        "plan_bearing": f"{random.uniform(0, 360):.3f}{random.choice(['', ' magnetic'])}",
        "horizon": random.uniform(0, 25, random.integers(4, 40)).round(2).tolist(),
        "timezone": str(random.choice(["UTC", "CET", "+05:45", "LMT"])),
        "buildings_file": "a",
        "default_height_m": random.uniform(3, 30),
    }
    site |= {key: value for key, value in choices.items() if random.random() < 0.6}
    blocks = [
        (box(*random.uniform(-60, -30, 2), 20, 9), {"building": "yes"} | tags)
        for tags in ({}, {"building:levels": "7"})
    ]
    settings = saved(tmp_path, geojson(blocks))._replace(sites_dir=tmp_path / "sites")
    ask("save_site", settings=settings, name="x", **site)

    day = f"2025-{random.integers(1, 13):02}-10"
    for name, asked in {
        "sun_exposure": {"start_date": day, "spot": "-70,-70"},
        "shade_map": {"start_date": day, "cell_m": 1},
        "window_sun": {"date": day, "facing": "SW", "width_m": 1, "height_m": 1, "spot": "1,2,30"},
        "panel_yield": {"spot": "0,0,25"},
    }.items():
        expected = figures(name, settings, **asked, **own_arguments(name, site))
        # The site needs no data folder, since it holds the buildings themselves.
        ours = figures(name, settings._replace(data_dir=None), **asked, place="@x")
        assert ours | {"headline": ""} == expected | {"headline": ""}


@pytest.mark.parametrize(
    ("name", "spot", "points"),
    [
        ("sun_exposure", "Bed", "2,3"),
        ("window_sun", "door", "4,-0.5"),
        ("panel_yield", "roof", "2,-4.5,8 7,-4.5,8"),
    ],
)
def test_a_spot_may_be_one_of_the_sites_by_its_name(name, spot, points, garden):
    ours, expected = (
        figures(name, garden, **question(name), place="@garden", spot=at) for at in (spot, points)
    )
    assert ours | {"headline": ""} == expected | {"headline": ""}
    assert '"bed", "door", "roof"' in refusal(
        name, settings=garden, **question(name), place="@garden", spot="shed"
    )


def test_a_calls_shapes_are_added_and_its_other_arguments_win(garden):
    asked = {"spot": "4,6", "horizon": "flat", "plan_bearing": "W", "timezone": "UTC"}
    result = ask("sun_exposure", settings=garden, place="@garden", shapes=[SHED], **asked)
    expected = ask("sun_exposure", **BERLIN, shapes=[*GARDEN["shapes"], SHED], **asked)
    assert (result["days"], result["before"]) == (expected["days"], expected["before"])
    assert "its own horizon and plan_bearing, which turns its plan" in notes_of(result)
    assert len(ask("save_site", settings=garden, name="garden")["shapes"]) == 3


def test_a_bearing_of_zero_from_a_model_does_not_turn_a_site_but_a_scripts_does(
    garden, monkeypatch
):
    asked = {"place": "@garden", "spot": "bed", "start_date": "2025-04-10"}
    usual, filled, north = (
        ask("sun_exposure", settings=garden, **asked, plan_bearing=to) for to in (None, 0, "0")
    )
    assert filled["days"] == usual["days"] != north["days"] and 'give "N"' in notes_of(filled)
    monkeypatch.setenv("SUN_MCP_SITES_DIR", str(garden.sites_dir))
    assert sun_mcp.sun_exposure(**asked, plan_bearing=0).mean_sun_h == north["mean_sun_h"]


def test_a_tool_with_no_scene_says_what_it_leaves_out(garden):
    result = ask("cast_shadow", settings=garden, place="@garden", height_m=2)
    assert "leaves out the site's 3 shapes and horizon" in notes_of(result)
    assert "sun_exposure" in result["headline"]


@pytest.mark.parametrize(
    ("tool", "asked", "is_for_the_sun"),
    [
        ("find_sun_times", {"find": "azimuth", "azimuth_deg": 90, "body": "moon"}, False),
        ("find_sun_times", {"find": "azimuth", "azimuth_deg": 90}, True),
        ("moon_events", {}, False),
        ("eclipses", {"only": "lunar"}, False),
        ("eclipses", {"only": "solar"}, True),
    ],
)
def test_only_a_question_about_the_sun_is_sent_to_the_tools_for_shade(
    garden, tool, asked, is_for_the_sun
):
    notes = notes_of(ask(tool, settings=garden, place="@garden", **asked))
    assert "leaves out the site's 3 shapes and horizon" in notes
    assert ("sun_exposure" in notes) == is_for_the_sun


def test_the_home_may_be_a_site_and_a_place_that_is_given_leaves_it_out(garden):
    at_home = garden._replace(home="@garden")
    assert figures("sun_exposure", at_home) == figures("sun_exposure", garden, place="@garden")
    assert figures("sun_exposure", at_home, **BERLIN) == figures("sun_exposure", None, **BERLIN)
    assert '0,0 is used. The site\'s own are: "bed"' in notes_of(ask("sun_chart", settings=at_home))
    assert "the configured home" in notes_of(ask("sun_exposure", settings=at_home))


def test_a_site_is_a_place_on_a_journey_and_a_target(garden):
    journey = SAMPLE_CALLS["sun_on_journey"]
    ours, expected = (
        ask("sun_on_journey", settings=garden, **journey | {"origin": at})
        for at in ("@garden", "52.52, 13.4")
    )
    assert ours["rows"] == expected["rows"]
    search = {"place": "Potsdam", "find": "alignment", "tolerance_deg": 20}
    ours, expected = (
        ask("find_sun_times", settings=garden, **search, target=at)
        for at in ("@garden", "52.52, 13.4")
    )
    assert ours["matches"] == expected["matches"] != []


def test_beside_coordinates_an_unknown_name_is_only_a_label():
    assert ask("sun_events", place="@work", **BERLIN)["location"]["name"] == "@work"


def test_a_site_holds_coordinates_and_a_horizons_numbers(tmp_path):
    settings = saved(tmp_path, "azimuth,elevation\n0,1\n120,8\n240,3")._replace(sites_dir=tmp_path)
    ask("save_site", settings=settings, name="flat", place="Oslo", horizon_file="a")
    stored = json.loads((tmp_path / "flat.json").read_bytes())
    assert (stored["version"], round(stored["latitude"]), stored["label"]) == (
        1,
        60,
        "Oslo, Norway",
    )
    assert stored["horizon"] == [[0, 1], [120, 8], [240, 3]] and "horizon_file" not in stored


def test_a_name_alone_changes_nothing_even_among_fillers(garden):
    files = {path: path.read_bytes() for path in garden.sites_dir.iterdir()}
    fillers = {
        "latitude": 0,
        "longitude": 0,
        "shapes": [],
        "horizon_zero": "auto",
        "default_height_m": 9,
        "timezone": 0,
        "plan_bearing": 0,
    }
    reply = reply_of("save_site", settings=garden._replace(home="Oslo"), name="garden", **fillers)
    assert (reply.result.saved, reply.result.spots, reply.result.plan_bearing) == (
        False,
        SITE["spots"],
        135,
    )
    assert reply.png.startswith(b"\x89PNG")
    assert files == {path: path.read_bytes() for path in garden.sites_dir.iterdir()}


def test_a_site_is_added_to_only_by_naming_it_as_the_place(tmp_path):
    settings = Settings(sites_dir=tmp_path, home="@garden")
    ask("save_site", settings=settings, name="garden", **SITE)
    assert 'give place "@garden"' in refusal(
        "save_site", settings=settings, name="garden", shapes=[SHED]
    )
    assert len(ask("save_site", settings=settings, name="shed", shapes=[SHED])["shapes"]) == 1
    for _ in range(2):
        grown = ask("save_site", settings=settings, name="garden", place="@garden", shapes=[SHED])
        assert (len(grown["shapes"]), grown["spots"], grown["horizon_points"]) == (
            4,
            SITE["spots"],
            4,
        )


def test_a_site_in_feet_answers_in_feet_and_doubts_a_bare_number(tmp_path):
    settings = Settings(sites_dir=tmp_path)
    fence = {"kind": "wall", "points": "-9,-5 9,-5 ft", "height_m": "6 ft"}
    ask("save_site", settings=settings, name="yard", **BERLIN, shapes=[fence])
    result = ask("sun_exposure", settings=settings, place="@yard", spot="3.048,0")
    assert "x 10 ft, y 0 ft" in result["headline"] and "read as metres: spot" in notes_of(result)


def test_whatever_is_saved_can_be_read_back(tmp_path):
    settings = Settings(sites_dir=tmp_path)

    def attempt(arguments):
        stored = ask("save_site", settings=settings, **arguments)
        again = ask("save_site", settings=settings, name=stored["name"])
        assert (again["shapes"], again["location"]) == (stored["shapes"], stored["location"])

    assert share_answered(calls_of("save_site"), attempt, 100) > 0.1


def test_the_command_saves_what_python_then_asks_about(tmp_path, monkeypatch, capsys):
    flags = ["--name", "yard", "--place", "52.52, 13.4", "--shapes", json.dumps(GARDEN["shapes"])]
    assert (
        main(
            ["save-site", *flags, "--sites-dir", str(tmp_path), "--output", str(tmp_path / "a.svg")]
        )
        == 0
    )
    monkeypatch.setenv("SUN_MCP_SITES_DIR", str(tmp_path))
    asked = {"spot": "2,3", "start_date": "2025-04-10"}
    expected_h = ask("sun_exposure", **BERLIN, shapes=GARDEN["shapes"], **asked)["mean_sun_h"]
    assert sun_mcp.sun_exposure(place="@yard", **asked).mean_sun_h == expected_h
    capsys.readouterr()
    assert (
        main(
            [
                "--home",
                "@yard",
                "sun-exposure",
                "--spot",
                "2,3",
                "--start-date",
                "2025-04-10",
                "--json",
            ]
        )
        == 0
    )
    assert json.loads(capsys.readouterr().out)["mean_sun_h"] == expected_h


@pytest.mark.anyio
async def test_over_http_sites_are_off_or_else_read_only_and_their_folder_is_not_told(garden):
    options = dict.fromkeys(OPTIONS)
    for folder in (None, str(garden.sites_dir)):
        async with Client(
            build_server(settings_from(options | {"sites_dir": folder}, saves_files=False))
        ) as client:
            used = await client.call_tool("sun_exposure", {"place": "@garden"})
            shown = await client.call_tool("save_site", {"name": "garden"})
            new = await client.call_tool("save_site", {"name": "new"} | BERLIN)
            assert used.is_error == shown.is_error == (folder is None)
            assert ('"@garden"' in client.instructions) == bool(folder)
            assert new.is_error and "cannot be saved" in new.content[0].text
            assert str(garden.sites_dir) not in shown.model_dump_json()


@pytest.mark.anyio
async def test_the_instructions_stay_short_with_many_sites(tmp_path):
    for number in range(300):
        (tmp_path / f"site {number}.json").touch()
    async with Client(build_server(Settings(sites_dir=tmp_path, terrain=tmp_path))) as client:
        assert len(client.instructions) < 2_000 and client.instructions.endswith(" more.")


def test_added_spots_join_the_sites_and_replace_only_their_namesakes(tmp_path):
    settings = Settings(sites_dir=tmp_path)
    ask("save_site", settings=settings, name="garden", **SITE)
    grown = ask(
        "save_site",
        settings=settings,
        name="garden",
        place="@garden",
        spots="Bed: 10,20; seat: 5,5 ft",
    )
    assert (
        grown["spots"]
        == "door: 4,-0.5; roof: 2,-4.5,8 7,-4.5,8; Bed: 3.048,6.096; seat: 1.524,1.524"
    )


def test_a_shape_given_again_under_its_label_stands_beside_the_old_with_a_note(garden):
    lower = GARDEN["shapes"][1] | {"height_m": 1}
    notes = notes_of(ask("sun_exposure", settings=garden, place="@garden", shapes=[lower]))
    assert 'already has "fence", and both the old and the new now stand' in notes


def test_a_sites_name_without_its_sign_is_a_town_and_the_site_is_named(tmp_path):
    settings = Settings(sites_dir=tmp_path)
    for name in ("Oslo", "back yard"):
        ask("save_site", settings=settings, name=name, **BERLIN)
    assert 'give place "@Oslo"' in notes_of(ask("sun_events", settings=settings, place="Oslo"))
    assert 'give place "@back yard"' in refusal("sun_events", settings=settings, place="back yard")
