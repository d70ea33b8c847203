"""Expected hours are Embree's rays towards Skyfield's Sun, lifted by pvlib's refraction."""

import json
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import shapely

from sun_mcp import limits
from sun_mcp.core.progress import watched_by
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.render import fonts
from sun_mcp.render.charts import draw, figure_of
from sun_mcp.settings import Settings
from tests import reference
from tests.asking import BERLIN, GARDEN, ask, notes_of, refusal, reply_of, seconds
from tests.building_files import degrees
from tests.rays import Rays, box, ring, turned

SPRING = BERLIN | {"start_date": "2025-04-10"}
SHAPES = [
    Shape("building", [box(0, -8.5, 9, 8)], 0, 5.5, ridge_m=8),
    Shape("wall", [ring((0, 0), (0, 12), (9, 12), (9, 0))], 0, 1.8),
    Shape("tree", [ring((6, 8))], 2, 6, width_m=4),
]
EXTENSION = {"kind": "building", "points": "-5,0 -0.5,7", "height_m": 6, "proposed": True}
CENTRES = [(x + 0.5, y + 0.5) for x in range(9) for y in range(12)]


def hours_at(points, shapes, bearing_deg=0, level_m=0, lowest_deg=0, hours="00:00 23:59"):
    start_s, end_s = (seconds(f"2025-04-10T{clock}+02:00") for clock in hours.split())
    suns = reference.seen_directions(np.arange(start_s + 30, end_s, 60), *BERLIN.values())
    suns = suns[suns[:, 2] > np.sin(np.radians(lowest_deg))]
    suns[:, :2] = turned(suns[:, :2], bearing_deg)
    rays = Rays(shapes)
    return np.array([rays.clear([x, y, level_m], suns).sum() / 60 for x, y in points])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {}),
        ({"plan_bearing": "SE", "level_m": 0.9}, {"bearing_deg": 135, "level_m": 0.9}),
        ({"min_elevation_deg": 25}, {"lowest_deg": 25}),
        ({"from_time": "13:00", "to_time": "18:00"}, {"hours": "13:00 18:00"}),
    ],
)
def test_a_gardens_hours_are_those_of_rays(changes, expected):
    result = ask("shade_map", **SPRING, **GARDEN, **changes, cell_m=1, threshold_h=3, spots="2,7")
    cells = hours_at(CENTRES, SHAPES, **expected)
    assert result["area_m2"] == 108
    assert result["mean_sun_h"] == pytest.approx(cells.mean(), abs=0.02)
    assert result["percent_over_threshold"] == pytest.approx(100 * (cells >= 3).mean(), abs=2)
    (spot,), best = result["spots"], result["sunniest"]
    assert spot["sun_h"] == pytest.approx(hours_at([(2, 7)], SHAPES, **expected)[0], abs=0.02)
    lit_s = sum(seconds(period["end"]) - seconds(period["start"]) for period in spot["periods"])
    assert lit_s / 3600 == pytest.approx(spot["sun_h"], abs=0.001)
    assert cells[CENTRES.index((best["x_m"], best["y_m"]))] == pytest.approx(cells.max(), abs=0.1)
    assert result["shadiest"]["sun_h"] == pytest.approx(cells.min(), abs=0.1)


def test_before_is_the_same_cells_without_what_is_proposed():
    shed = EXTENSION | {"points": "0,0 3,2"}
    asked = GARDEN | {"shapes": [*GARDEN["shapes"], shed]}
    result = ask("shade_map", **SPRING, **asked, cell_m=1, spots="2,7")
    left = [(x, y) for x, y in CENTRES if x > 3 or y > 2]
    built = [*SHAPES, Shape("building", [box(0, 0, 3, 2)], 0, 6)]
    assert result["area_m2"] == 102
    assert result["mean_sun_h"] == pytest.approx(hours_at(left, built).mean(), abs=0.02)
    assert result["before"]["mean_sun_h"] == pytest.approx(hours_at(left, SHAPES).mean(), abs=0.02)
    before_h = result["spots"][0]["before_sun_h"]
    assert before_h == pytest.approx(hours_at([(2, 7)], SHAPES)[0], abs=0.02)
    after_m2, before_m2 = (each["area_over_threshold_m2"] for each in (result, result["before"]))
    assert f"{after_m2:.0f} m² gets 6 h or more" in result["headline"]
    assert f"against {before_m2:.0f} m² without it" in result["headline"]


@pytest.mark.parametrize("angle_deg", [37, 90, 211])
def test_turning_the_plan_and_the_scene_together_changes_nothing(angle_deg):
    def answer(angle_deg):
        def text(points):
            return " ".join(f"{x:.9f},{y:.9f}" for x, y in turned(points, angle_deg))

        shapes = [
            g | {"points": text(s.rings[0])} for g, s in zip(GARDEN["shapes"], SHAPES, strict=True)
        ]
        plan = {"area": text(box(0, 0, 9, 12)), "spots": text(ring((2, 7), (8, 1)))}
        result = ask("shade_map", **SPRING, **plan, shapes=shapes, plan_bearing=angle_deg)
        return [result["mean_sun_h"], *(spot["sun_h"] for spot in result["spots"])]

    assert answer(angle_deg) == pytest.approx(answer(0), abs=0.02)


def test_a_southern_noon_shadow_lies_south_of_a_wall():
    wall = {"kind": "wall", "points": "-50,0 50,0", "height_m": 2}
    asked = {"place": "-35, 150", "start_date": "2025-03-20", "time": "solar noon"}
    result = ask("shade_map", **asked, shapes=[wall], area="-1,-5 1,5", spots="0,-1.3 0,-1.5 0,0.1")
    assert [spot["sunlit"] for spot in result["spots"]] == [False, True, True]
    assert result["sunlit_percent"] == pytest.approx(100 - 20 * np.tan(np.radians(35)), abs=0.5)
    assert [row[0] for row in result["grid"]["rows"][4:8]] == pytest.approx(
        [100, 0, 60, 100], abs=5
    )
    assert "Spot 1 (x 0 m, y -1.3 m) is in shade" in result["headline"]


def test_at_night_nothing_is_lit():
    reply = reply_of("shade_map", **SPRING, **GARDEN, time="01:00", spots="2,7")
    assert (reply.result.sunlit_percent, reply.result.spots[0].sunlit) == (0, False)
    assert "below the horizon" in reply.result.headline


def test_a_window_on_a_wall_gets_that_walls_sun_and_a_spot_indoors_is_noted():
    house = {"kind": "building", "points": "0,0 8,8", "height_m": 6}
    result = ask("shade_map", **SPRING, shapes=[house], spots="4,0,1.5 0,4,1.5 4,4")
    walls = [ask("sun_exposure", **SPRING, facing=side)["mean_sun_h"] for side in "SW"]
    assert [spot["sun_h"] for spot in result["spots"]] == pytest.approx([*walls, 0], abs=0.02)
    assert "Spot 4,4 is inside a building" in notes_of(result)
    assert '"-6,-6 14,14" is mapped' in notes_of(result)


def test_an_empty_plan_behind_hills_gets_what_one_spot_does():
    asked = SPRING | {"end_date": "2025-06-10", "horizon": "0,5\n90,30\n180,40\n270,2"}
    result, spot = ask("shade_map", **asked, area="0,0 1,1", cell_m=1), ask("sun_exposure", **asked)
    for field in ("mean_sun_h", "mean_open_sky_h"):
        assert result[field] == pytest.approx(spot[field], abs=0.001)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"area": "0,0 5000,5000", "cell_m": 0.1}, "give 5.3 or more"),
        ({"area": "1,-5 3,-3"}, "level_m"),
        ({"area": "0,0 5,5 5,0 0,5"}, "crosses itself"),
        ({"area": "0,0 5,0"}, "encloses nothing"),
        ({"spots": "1,1 " * 51}, "limit of 50"),
        ({"time": "12:00", "end_date": "2025-05-01"}, "one moment"),
        ({"shapes": [{"kind": "tree", "points": "1,1", "height_m": 5}]}, "width_m"),
        ({"shapes": [EXTENSION | {"ridge_height_m": 2}]}, "below the eaves"),
        ({"shapes": [EXTENSION | {"base_m": 7}]}, "above base_m"),
        ({"shapes": [EXTENSION | {"points": "0,0 4,0 0,4", "ridge_height_m": 8}]}, "rectangle"),
        ({"shapes": [EXTENSION] * 201}, "limit of 200"),
    ],
)
def test_a_plan_that_makes_no_sense_is_refused_with_a_way_out(changes, words):
    assert words in refusal("shade_map", **SPRING | GARDEN | changes)


def test_work_is_reported_and_too_much_is_refused_as_soon_as_its_pace_shows(monkeypatch):
    reports = []
    with watched_by(lambda done, total: reports.append(done / max(total, 1))):
        ask("shade_map", **SPRING, **GARDEN)
        assert max(reports) > 0.9
        reports.clear()
        monkeypatch.setattr(limits, "SHADE_STEPS", 10_000_000)
        year = SPRING | GARDEN | {"end_date": "2026-03-20", "cell_m": 0.02}
        assert "times the limit of work" in refusal("shade_map", **year)
        assert max(reports) < 0.02


def test_exported_cells_lie_on_the_earth_where_the_plan_puts_them(tmp_path):
    asked = SPRING | GARDEN | {"cell_m": 1, "plan_bearing": "E"}
    export = {"settings": Settings(export_dir=tmp_path), "tool": "shade_map", "arguments": asked}
    table = pd.read_csv(ask("export_result", **export, format="csv")["path"])
    assert table.sun_h.tolist() == pytest.approx(hours_at(table.values[:, :2], SHAPES, 90), abs=0.1)
    last = table.iloc[-1]
    assert [last.longitude, last.latitude] == pytest.approx(degrees(11.5, -8.5), abs=1e-7)
    ask("export_result", **export, format="geojson")
    features = json.loads(next(tmp_path.glob("*.geojson")).read_bytes())["features"]
    square = shapely.geometry.shape(features[-1]["geometry"])
    assert len(features) == 108 and features[-1]["properties"]["sun_h"] == last.sun_h
    assert square.exterior.is_ccw and square.contains(shapely.Point(degrees(11.9, -8.9)))


def test_the_plan_shows_before_beside_after_with_labels_north_and_one_scale():
    shapes = [*GARDEN["shapes"], EXTENSION | {"label": "<b>$x^$"}]
    asked = SPRING | GARDEN | {"shapes": shapes, "plan_bearing": "E"}
    chart = reply_of("shade_map", wants_picture=False, **asked).answer.charts[0]
    before, after, scale, north, _ = figure_of(chart).axes
    assert before.get_title().startswith("Before") and after.get_title().startswith("After")
    assert len(after.texts) == len(before.texts) + 1
    assert north.texts[0].get_position() == pytest.approx((-0.82, 0))
    across, up = np.diff(after.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert across == pytest.approx(up) == scale.bbox.width / scale.get_xlim()[1]
    words = " ".join(ElementTree.fromstring(draw(chart, "svg")).itertext())
    assert "<b>$x^$ 6 m" in words and "fence 1.8 m" in words and "6 h of sun" in words


def test_the_coarse_grids_labels_go_with_its_rows_and_columns():
    """At noon in December, a block in the south-west corner shades only what is north of it."""
    block = {"kind": "canopy", "points": "0,0 10,5", "height_m": 1}
    asked = {"start_date": "2025-12-21", "time": "solar noon", "area": "0,0 20,20"}
    grid = ask("shade_map", **BERLIN, **asked, shapes=[block])["grid"]
    shaded = [
        (x_m, y_m)
        for y_m, row in zip(grid["y_m"], grid["rows"], strict=True)
        for x_m, percent in zip(grid["x_m"], row, strict=True)
        if percent < 50
    ]
    assert shaded and all(x_m < 10 and 3 < y_m < 10 for x_m, y_m in shaded)


def test_a_spot_under_the_midnight_sun_is_lit_from_one_midnight_to_the_next():
    asked = {"latitude": 80, "longitude": 0, "start_date": "2025-06-21", "timezone": "UTC"}
    result = ask("shade_map", **asked, area="0,0 2,2", spots="1,1")
    (period,) = result["spots"][0]["periods"]
    assert seconds(period["end"]) - seconds(period["start"]) >= 86_400


@pytest.mark.parametrize("cell_m", [None, 3, 4, 6, 20 / 3, 25])
def test_a_coarse_map_reaches_every_edge_and_has_the_areas_own_square_metres(cell_m):
    result = ask("shade_map", **BERLIN, area="0,0 10,10", cell_m=cell_m)
    size_m, xs_m = (
        result["cell_m"],
        reply_of(
            "shade_map", **BERLIN, area="0,0 10,10", cell_m=cell_m, wants_picture=False
        ).answer.data.columns["x_m"],
    )
    assert (
        result["area_m2"] == 100 and min(xs_m) - size_m / 2 <= 0 and max(xs_m) + size_m / 2 >= 9.999
    )


@pytest.mark.parametrize(("level_m", "area_m2"), [(0, 400 - 60), (4.5, 400 - 30), (6, 400)])
def test_square_metres_leave_out_what_the_level_cuts_from_a_building(level_m, area_m2):
    house = {"kind": "building", "points": "2,2 12,8", "height_m": 3, "ridge_height_m": 6}
    asked = {"area": "0,0 20,20", "shapes": [house], "level_m": level_m, "cell_m": 3}
    assert ask("shade_map", **BERLIN, **asked)["area_m2"] == pytest.approx(area_m2)


@pytest.mark.parametrize("day", ["2025-04-25", "2025-06-21"])
def test_under_the_midnight_sun_open_ground_gets_24_hours(day):
    result = ask(
        "shade_map", latitude=80, longitude=11, start_date=day, area="0,0 4,4", threshold_h=24
    )
    assert (result["percent_over_threshold"], result["mean_open_sky_h"]) == (100, 24)


def test_a_cell_on_the_date_line_is_cut_in_two():
    asked = {"latitude": -16.8, "longitude": 180, "area": "-15,-5 15,5", "cell_m": 10}
    features = reply_of("shade_map", **asked, wants_picture=False).answer.features()
    cells = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    assert [cell.geom_type for cell in cells] == ["Polygon", "MultiPolygon", "Polygon"]
    assert cells[1].area == pytest.approx(cells[0].area, rel=1e-3) and cells[1].is_valid
    assert cells[1].bounds[::2] == (-180, 180)


@pytest.mark.parametrize("label", ["柿の木", "आम का पेड़"])
def test_a_label_that_no_font_can_set_gives_way_to_the_kind_and_is_never_boxes(label, monkeypatch):
    monkeypatch.setattr(fonts, "_installed_font_for", lambda _: None)
    tree = {"kind": "tree", "points": "2,2", "height_m": 4, "width_m": 2, "label": label}
    chart = reply_of("shade_map", **BERLIN, shapes=[tree], wants_picture=False).answer.charts[0]
    assert "A: tree 4 m" in [text.get_text() for text in figure_of(chart).texts]


def test_ground_that_is_built_over_counts_as_lost_and_shows_in_the_picture_before():
    shed = {"kind": "building", "points": "0,9 4,12", "height_m": 2.5, "proposed": True}
    asked = SPRING | GARDEN | {"shapes": [*GARDEN["shapes"], shed], "cell_m": 1, "threshold_h": 5}
    reply = reply_of("shade_map", **asked, wants_picture=False)
    before_h = hours_at(CENTRES, SHAPES)
    after_h = hours_at(CENTRES, [*SHAPES, Shape("building", [box(0, 9, 4, 3)], 0, 2.5)])
    result = reply.result
    assert (result.area_m2, result.built_over_m2) == (96, 12)
    assert result.area_over_threshold_m2 == pytest.approx((after_h >= 5).sum(), abs=1)
    assert result.before.area_over_threshold_m2 == pytest.approx((before_h >= 5).sum(), abs=1)
    assert result.before.mean_sun_h == pytest.approx(before_h[after_h > 0].mean(), abs=0.02)
    assert reply.answer.charts[0].before.T.ravel() == pytest.approx(before_h, abs=0.1)


@pytest.mark.parametrize("cell_m", [0.7, 3, 50])
def test_square_metres_are_those_of_the_area_and_not_of_whole_cells(cell_m):
    post = {"kind": "building", "points": "0.1,9.55 0.6,9.95", "height_m": 0.1, "proposed": True}
    result = ask("shade_map", **SPRING, area="0,0 8,10", shapes=[post], cell_m=cell_m)
    assert (result["area_over_threshold_m2"], result["built_over_m2"]) == (79.8, 0.2)
    assert result["before"]["area_over_threshold_m2"] == 80


@pytest.mark.parametrize(
    ("latitude", "shape", "worst", "sun"),
    [
        (52, {"kind": "building", "points": "-30,-14 36,0", "height_m": 7}, "2025-08-31", "lowest"),
        (-35, {"kind": "wall", "points": "-30,8 36,8", "height_m": 3}, "2025-06-2", "lowest"),
        (5, {"kind": "canopy", "points": "-1,-1 7,9", "height_m": 9}, "2025-0", "highest"),
    ],
)
def test_the_worst_day_is_the_map_of_that_day_alone(latitude, shape, worst, sun):
    asked = {"latitude": latitude, "longitude": 0, "area": "0,0 6,8", "shapes": [shape]}
    season = ask("shade_map", **asked, cell_m=0.5, start_date="2025-05-01", end_date="2025-08-31")
    day = ask("shade_map", **asked, cell_m=0.5, start_date=season["worst_day"]["date"])
    assert season["worst_day"]["date"].startswith(worst) and day["worst_day"] is None
    for name in ("mean_sun_h", "percent_over_threshold"):
        assert season["worst_day"][name] == day[name]
    assert day["mean_sun_h"] < season["mean_sun_h"]
    assert "on average" in season["headline"] and f"the Sun is {sun}" in season["headline"]


@pytest.mark.parametrize(
    ("latitude", "day", "is_bare"),
    [
        (52, "2025-04-30", True),
        (52, "2025-05-01", False),
        (52, "2025-10-31", False),
        (52, "2025-11-01", True),
        (-41, "2025-04-30", False),
        (-41, "2025-05-01", True),
        (20, "2025-01-01", False),
    ],
)
def test_a_bare_tree_takes_no_sun_and_one_in_leaf_as_much_as_an_evergreen(latitude, day, is_bare):
    tree = {"kind": "tree", "points": "0,0", "height_m": 9, "base_m": 1, "width_m": 9}
    asked = {"latitude": latitude, "longitude": 175, "start_date": day, "spots": "1,1"}
    asked |= {"area": "-4,-4 4,4", "cell_m": 1}
    ours = ask("shade_map", **asked, shapes=[tree | {"deciduous": True}])
    expected = ask("shade_map", **asked, shapes=[] if is_bare else [tree])
    assert (ours["mean_sun_h"], ours["spots"]) == (expected["mean_sun_h"], expected["spots"])
    assert ("dappled" in ours["headline"]) == is_bare
    assert ("tropics" in notes_of(ours)) == (latitude == 20)


def test_a_range_through_the_fall_of_the_leaves_is_the_mean_of_its_two_seasons():
    def mean_h(first, last, **leaves):
        tree = {"kind": "tree", "points": "0,-5", "height_m": 9, "width_m": 6} | leaves
        asked = {"area": "-3,0 3,4", "cell_m": 1, "start_date": first, "end_date": last}
        return ask("shade_map", **BERLIN, **asked, shapes=[tree])["mean_sun_h"]

    in_leaf_h = mean_h("2025-10-22", "2025-10-31")
    bare_h = mean_h("2025-11-01", "2025-11-10", points="0,50")
    both_h = mean_h("2025-10-22", "2025-11-10", deciduous=True)
    assert both_h == pytest.approx((in_leaf_h + bare_h) / 2, abs=0.02)


def test_a_terraces_roof_is_the_same_as_one_long_roof():
    def house(points, **more):
        return {"kind": "building", "points": points, "height_m": 5, "ridge_height_m": 9} | more

    terrace = [house(f"{x},-9 {x + 6},0", ridge_along="x") for x in (-6, 0, 6)]
    ours, expected = (
        ask("shade_map", **SPRING, area="0,0 6,10", cell_m=1, shapes=shapes)["grid"]
        for shapes in (terrace, [house("-6,-9 12,0")])
    )
    assert ours == expected


def test_named_spots_keep_their_names_in_the_result_the_headline_and_the_picture():
    reply = reply_of("shade_map", **SPRING, **GARDEN, spots="rose bed: 2,7; 3,3", cell_m=1)
    assert [spot.label for spot in reply.result.spots] == ["rose bed", None]
    assert 'Spot "rose bed" gets' in reply.result.headline
    assert "1: rose bed" in [text.get_text() for text in figure_of(reply.answer.charts[0]).texts]


def test_a_shape_wholly_below_the_map_is_told_but_not_the_roof_that_is_mapped():
    roof = {"kind": "building", "points": "0,0 9,9", "height_m": 9}
    parapet = {"kind": "wall", "points": "0,0 9,0", "height_m": 1.1}
    result = ask("shade_map", **SPRING, area="0,0 9,9", level_m=9, shapes=[roof, parapet], cell_m=1)
    assert "below the map, 9 m up, and so casting no shade on it: shapes[1] (wall)." in notes_of(
        result
    )
