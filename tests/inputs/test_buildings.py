import json

import numpy as np
import pytest
from hypothesis import strategies as st

from sun_mcp import limits
from sun_mcp.inputs.files.buildings.tags import heights_of, tags_in
from sun_mcp.inputs.plan_points import parse_outline, parse_points
from sun_mcp.refusal import Refusal
from tests.asking import BERLIN, ask, damaged, notes_of, saved, share_answered
from tests.building_files import closed, degrees, feature, geojson, osm, osm_of, overpass
from tests.rays import box, ring

ASKED = BERLIN | {"start_date": "2025-03-21", "area": "-20,-20 20,20", "cell_m": 2}
BLOCK, YARD, HIGH = box(-10, -10, 20, 20), box(-4, -4, 8, 8), {"building": "yes", "height": "12 m"}
FENCE = {"barrier": "fence", "height": 1.5}
COURTYARD_OSM = osm(
    [*BLOCK, *YARD],
    [([0, 1, 2], {}), ([0, 3, 2], {}), ([4, 5, 6, 7, 4], {})],
    [([2, 0, 1], HIGH | {"type": "multipolygon"})],
)
COURTYARD_JSON = geojson([], [feature("MultiPolygon", [[closed(BLOCK[::-1]), closed(YARD)]], HIGH)])


@pytest.fixture(scope="module")
def mapped(folder):
    def answer(content, **changes):
        asked = ASKED | {"buildings_file": "a"} | changes
        return ask("shade_map", settings=saved(folder, content), **asked)

    return answer


@pytest.mark.parametrize(
    ("tags", "base_m", "top_m"),
    [
        ({"height": 12}, 0, 12),
        ({"height": "12.5 m", "building:levels": "9"}, 0, 12.5),
        ({"height": "12,5m", "min_height": "3"}, 3, 12.5),
        ({"height": "40'"}, 0, 12.192),
        ({"height": "10′6″"}, 0, 3.2004),
        ({"height": "tall", "building:levels": "4;5", "building:min_level": 2}, 6, 15),
        ({"height": "-3", "building:levels": "0"}, 0, None),
        ({"height": float("nan")}, 0, None),
        ({"building:levels": 2, "roof:height": 4.5, "roof:levels": 2}, 0, 10.5),
        ({"building:levels": 2, "roof:levels": 1}, 0, 9),
        ({"HEIGHT_FT": 100}, 0, 30.48),
        ({"height": 8, "roof:height": 3}, 0, 8),
        ({"num_floors": 4, "min_floor": 1, "roof_height": 2}, 3, 14),
        ({"levels": 4, "minHeight": 5, "roofLevels": 1}, 5, 15),
    ],
)
def test_heights_are_read_as_mappers_write_them(tags, base_m, top_m):
    assert heights_of(tags_in(tags))[:2] == pytest.approx((base_m, top_m))


@pytest.mark.parametrize("bearing", ["N", "E"])
def test_a_files_building_stands_where_the_same_one_described_does(mapped, bearing):
    corners = {"N": "2,-12 12,-4", "E": "4,2 12,12"}[bearing]
    shape = {"kind": "building", "points": corners, "height_m": 12}
    from_file = mapped(geojson([(box(2, -12, 10, 8), HIGH)]), plan_bearing=bearing)
    described = ask("shade_map", **ASKED, shapes=[shape], plan_bearing=bearing)
    assert from_file["grid"] == described["grid"]


@pytest.mark.parametrize(
    "content",
    [
        COURTYARD_JSON,
        COURTYARD_OSM,
        COURTYARD_OSM.encode("utf-16"),
        f"\ufeff\n{COURTYARD_JSON}",
        f"```json\n{COURTYARD_JSON}\n```\n",
        f"// Our street\n{COURTYARD_JSON}",
    ],
    ids=["geojson", "osm", "utf-16", "mark", "fenced", "comment"],
)
def test_a_courtyard_is_kept_however_its_rings_run(mapped, content):
    result = mapped(content, spots="0,0", start_date="2025-12-21")
    assert result["area_m2"] == 40**2 - 20**2 + 8**2
    assert result["spots"][0]["sun_h"] == 0
    assert mapped(content, spots="0,3.9,11")["spots"][0]["sun_h"] > 8


def test_a_ring_that_crosses_itself_cancels_no_other_shadow(mapped):
    bow_tie = ring((-8, -8), (8, 8), (8, -8), (-8, 8))
    assert mapped(geojson([(BLOCK, HIGH), (bow_tie, HIGH)]))["area_m2"] == 40**2 - 20**2


def test_what_is_assumed_or_left_out_is_counted(mapped):
    others = [
        feature("Point", degrees(0, 0), {"natural": "tree"}),
        feature("Polygon", [[degrees(0, 0), degrees(1, 1)]], HIGH),
        feature("Polygon", [[["a", None]]], HIGH),
    ]
    tags = [
        {"building": "yes", "height": None},
        {"building_levels": 2},
        {"building": "no", "height": 3},
        HIGH | {"location": "underground"},
    ]
    notes = notes_of(mapped(geojson([(YARD, each) for each in tags], others)))
    for words in (
        "file: 2.",
        "1 at default_height_m (9 m)",
        "1 from their levels",
        "2 with broken",
    ):
        assert words in notes
    assert "1 underground" in notes and "1 points or lines" in notes and "1 not buildings" in notes


def test_missing_nodes_and_members_are_counted_and_not_fatal(mapped):
    ways = [([0, 1, 2, 3, 0], HIGH), ([0, 1, 99, 0], HIGH), ([0, 1, 2], {})]
    whole = HIGH | {"type": "multipolygon"}
    result = mapped(osm(BLOCK, ways, [([2], whole), ([2, 99], whole)]))
    assert "3 with broken rings or missing members" in notes_of(result)


def test_a_file_alone_gives_the_place(mapped):
    result = mapped(COURTYARD_JSON, latitude=0, longitude=0)
    assert result["location"]["latitude"] == pytest.approx(52.52, abs=1e-4)
    assert "middle of the buildings" in notes_of(result)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (geojson([(BLOCK, HIGH)], crs={"properties": {"name": "EPSG:25833"}}), "EPSG:25833"),
        (geojson([], [feature("Polygon", [(BLOCK + 391_000).tolist()], HIGH)]), "projected"),
        (geojson([], [feature("Polygon", [[[35, 139]] * 4], HIGH)]), "latitude first"),
        (geojson([(BLOCK + 9_000, HIGH)]), "km from the place"),
        (geojson([(BLOCK, {"landuse": "grass"})]), "no sound polygon"),
        (COURTYARD_JSON[:-9], "cut short"),
        (COURTYARD_OSM[:-9], "cut short"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "b.txt">]><osm>&b;</osm>', "entities"),
        ("<kml/>", "kml"),
        ('{"elements": []}', "no features"),
        (b"\x00\x00\x00\x0d\x0a\x09OSMHeader", "PBF"),
    ],
    ids=range(11),
)
def test_a_file_that_cannot_be_used_is_refused_by_its_cause(mapped, content, words):
    with pytest.raises(Refusal, match=words):
        mapped(content)


def test_too_many_buildings_are_refused(mapped, monkeypatch):
    monkeypatch.setattr(limits, "BUILDINGS", 2)
    assert mapped(geojson([(YARD, HIGH)] * 2))
    with pytest.raises(Refusal, match="limit of 2 buildings"):
        mapped(geojson([(YARD, HIGH)] * 3))


def test_a_damaged_file_is_read_or_refused(mapped):
    def read(content):
        json.dumps(mapped(content), allow_nan=False)

    patches = st.sampled_from(["", "[", "]", "null", "1e999", "-", "9", "{}", "[]", "e9"])
    parts = [(BLOCK, HIGH), (YARD, {"building:part": "yes"}), (box(12, 0, 3, 3), FENCE)]
    files = damaged([COURTYARD_JSON, COURTYARD_OSM, geojson(parts), overpass(parts)], patches, 20)
    assert share_answered(files, read, 300, "buildings") > 0.1


@pytest.mark.parametrize(
    "text", ["0,-1 8.5,12", "0, −1; 8.5, 12", "(0, -1), (8.5, 12)", "[[0, -1], [8.5, 12]]"]
)
def test_points_are_read_with_any_brackets(text):
    assert parse_points(text, "area").tolist() == [[0, -1], [8.5, 12]]


@pytest.mark.parametrize("text", ["0,0 4", "0,0 8,5,12", "0 0 8 12", "1,1 8ft,12ft", "nan,0 1,1"])
def test_points_that_could_mean_something_else_are_refused(text):
    with pytest.raises(Refusal, match="not a point"):
        parse_points(text, "area")


def test_any_text_is_an_outline_or_is_refused():
    def read(text):
        assert len(parse_outline(text, "area")) >= 3

    signs = "0123456789,, ;-.e()"
    texts = st.text(signs) | damaged(["0,0 8,12", "0,0 9,0 4,4.5"], st.text(signs, max_size=2), 2)
    assert share_answered(texts, read, 200, "area") > 0.05


def test_buildings_that_cannot_stand_here_are_counted_and_a_collection_is_read(mapped):
    polygon = {"type": "Polygon", "coordinates": [closed(YARD)]}
    collection = {"type": "GeometryCollection", "geometries": [polygon]}
    others = [{"type": "Feature", "properties": HIGH, "geometry": collection}]
    odd = [(box(0, 500_000, 9, 9), HIGH), (box(9, 9, 4, 4), {"building": "yes", "min_height": 90})]
    notes = notes_of(mapped(geojson(odd, others)))
    assert "from the file: 1." in notes
    assert "1 far away" in notes and "1 with a base above the top" in notes


def building(ring, height_m, kind="building", **more):
    points = ring.tolist() + ([ring[0].tolist()] if kind == "wall" else [])
    return {"kind": kind, "points": points, "height_m": height_m} | more


SOUTH, SHED = box(-8, -16, 16, 8), (box(15, 15, 2, 2), {"building": "shed", "height": 2})
PART = {"building:part": "yes"}
# What a file holds, and the same scene as a user would describe it.
SCENES = {
    "parts that fill the outline": (
        [
            (SOUTH, {"building": "yes", "height": 60}),
            (box(-7.7, -16, 15.7, 8), PART | {"height": 4}),
        ],
        [building(box(-7.7, -16, 15.7, 8), 4)],
    ),
    "a low part, and the rest": (
        [(SOUTH, HIGH), (box(-8, -16, 6, 8), PART | {"height": 3})],
        [building(box(-8, -16, 6, 8), 3), building(box(-2, -16, 10, 8), 12)],
    ),
    "a part with no height": ([(SOUTH, HIGH), (SOUTH, PART)], [building(SOUTH, 12)]),
    "a roof": ([(YARD, {"building": "roof", "height": 3})], [building(YARD, 3, "canopy")]),
    "a carport": (
        [(YARD, {"building": "carport", "building:levels": 1})],
        [building(YARD, 3, "canopy")],
    ),
    "a fence": ([(YARD, FENCE | {"leisure": "garden"})], [building(YARD, 1.5, "wall")]),
    "a fence with no height": ([(YARD, {"barrier": "fence"})], []),
    "demolished": ([(SOUTH, {"demolished:building": "yes", "building:levels": 8})], []),
    "rebuilt": ([(SOUTH, HIGH | {"demolished:building": "barn"})], [building(SOUTH, 12)]),
    "planned": ([(SOUTH, {"building": "proposed", "height": 40})], []),
    "underground": ([(SOUTH, {"building": "parking", "parking": "underground"})], []),
    "Overture's underground": ([(SOUTH, {"height": 9, "is_underground": True})], []),
    "Overture's above ground": (
        [(SOUTH, {"num_floors": 4, "is_underground": False})],
        [building(SOUTH, 12)],
    ),
    "odd names": (
        [(SOUTH, HIGH | {"geometry": "surveyed", "type": "Feature", "crs": "x", "features": 2})],
        [building(SOUTH, 12)],
    ),
}


@pytest.mark.parametrize("write", [geojson, osm_of, overpass])
@pytest.mark.parametrize(("features", "shapes"), SCENES.values(), ids=SCENES)
def test_every_format_follows_simple_3d_buildings(mapped, write, features, shapes):
    asked = {"area": "-19.9,-19.8 20.1,20.2", "spots": "0,0 3,-6"}
    from_file = mapped(write([SHED, *features]), **asked)
    described = ask("shade_map", **ASKED | asked, shapes=[building(SHED[0], 2), *shapes])
    for name in ("mean_sun_h", "area_m2"):
        assert from_file[name] == pytest.approx(described[name], abs=0.002)
    hours = [[spot["sun_h"] for spot in each["spots"]] for each in (from_file, described)]
    assert hours[0] == pytest.approx(hours[1], abs=0.02)


def test_an_open_line_is_a_wall_and_a_repeated_way_keeps_its_tags(mapped):
    wall = {"kind": "wall", "points": "-9,-3 9,-3", "height_m": 1.5}
    line = feature("LineString", [degrees(-9, -3), degrees(9, -3)], FENCE)
    again = osm([(-9, -3), (9, -3)], [([0, 1], FENCE)]).replace(
        "</osm>", '<way id="0"><nd ref="0"/><nd ref="1"/></way></osm>'
    )
    expected = ask("shade_map", **ASKED, shapes=[wall], spots="0,-2")["spots"][0]["sun_h"]
    for content in (geojson([], [line]), again):
        assert mapped(content, spots="0,-2")["spots"][0]["sun_h"] == pytest.approx(
            expected, abs=0.02
        )
    assert expected < 3


def test_where_no_polygon_has_a_building_tag_all_are_buildings(mapped):
    result = mapped(geojson([(SOUTH, {"id": 7, "height": -1}), (YARD, {"height": 5})]))
    assert result["area_m2"] == 40**2 - 16 * 8 - 8**2 and "all were taken" in notes_of(result)
    assert mapped(geojson([(SOUTH, {"id": 7}), (YARD, HIGH)]))["area_m2"] == 40**2 - 8**2


@pytest.mark.parametrize(
    ("crs", "is_noted"), [("EPSG:4674", False), ("urn:ogc:def:crs:EPSG::4314", True)]
)
def test_a_national_crs_in_degrees_is_read_and_an_old_datum_noted(mapped, crs, is_noted):
    result = mapped(geojson([(YARD, HIGH)], crs={"properties": {"name": crs}}))
    assert result["area_m2"] == 40**2 - 8**2 and ("datum" in notes_of(result)) == is_noted


def test_a_ring_whose_corners_are_shuffled_is_left_out_as_broken(mapped):
    turns = np.random.default_rng(1).permutation(3_000) * 2 * np.pi / 3_000
    tangle = 15 * np.column_stack([np.cos(turns), np.sin(turns)])
    in_a_relation = osm(
        [*tangle, *YARD],
        [([*range(3_000), 0], {}), ([*range(3_000, 3_004), 3_000], HIGH)],
        [([0], HIGH | {"type": "multipolygon"})],
    )
    for content in (geojson([(tangle, HIGH), (YARD, HIGH)]), in_a_relation):
        result = mapped(content)
        assert result["area_m2"] == 40**2 - 8**2 and "1 with broken" in notes_of(result)


def test_the_tags_that_ogr2ogr_packs_into_one_text_are_read(mapped):
    packed = {"building": "yes", "other_tags": '"height"=>"12","roof:shape"=>"flat"'}
    assert mapped(geojson([(SOUTH, packed)]))["grid"] == mapped(geojson([(SOUTH, HIGH)]))["grid"]
