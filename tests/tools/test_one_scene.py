"""One scene in every tool. Expected hours are Embree's rays towards Skyfield's Sun."""

from dataclasses import is_dataclass
from datetime import date, timedelta

import numpy as np
import pytest
import vobject

from sun_mcp import limits
from sun_mcp.core.progress import watched_by
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import Buildings, Spot
from sun_mcp.core.units import unit_vector
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.results import Part
from sun_mcp.render.charts import figure_of
from sun_mcp.render.table import Row
from sun_mcp.server.view.day import day_data
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests import reference
from tests.asking import BERLIN, HOUSE, ask, notes_of, refusal, reply_of, saved, seconds
from tests.building_files import geojson
from tests.core.test_vantages import even_sky
from tests.core.test_visibility import random_shape
from tests.rays import Rays, box, described, ring, turned

HOME = Shape("building", [box(-6, -9, 12, 9)], 0, 5.5, ridge_m=8.5, label="home")
TREE = Shape("tree", [ring((-5, 9))], 2.5, 9, width_m=6)
EXTENSION = Shape("building", [box(-7, 0, 5.3, 4)], 0, 3.2, is_proposed=True)
SCENE = BERLIN | {"shapes": described([HOME, TREE, EXTENSION]), "plan_bearing": 250}
GLASS = {"facing": 250, "width_m": 1.2, "height_m": 1.2}
DAY = "2025-03-21"
AT_A_SPOT = ["sun_exposure", "window_sun", "panel_yield", "sun_chart"]


def suns_on(day, place=BERLIN, step_s=20):
    """The Suns of a solar day, and the hours that each stands for."""
    start_s = seconds(f"{day}T00:00Z") - place["longitude"] * 240
    times_s = np.arange(start_s + step_s / 2, start_s + 86_400, step_s)
    suns = reference.seen_directions(times_s, place["latitude"], place["longitude"])
    return suns[suns[:, 2] > 0], step_s / 3600


def rays_h(shapes, point, bearing_deg=0, day=DAY, place=BERLIN, normal=(0, 0, 1)):
    suns, each_h = suns_on(day, place)
    suns = suns[suns @ normal > 0]
    suns[:, :2] = turned(suns[:, :2], bearing_deg)
    return Rays(shapes).clear(point, suns).sum() * each_h


@pytest.mark.parametrize("seed", range(12))
def test_exposure_the_map_the_chart_and_rays_agree_at_a_spot_of_a_random_scene(seed):
    random = np.random.default_rng(seed)
    shapes = [random_shape(random) for _ in range(random.integers(2, 9))]
    shapes = [
        s._replace(rings=s.rings[:1], is_proposed=bool(random.random() < 0.3)) for s in shapes
    ]
    points = (np.r_[random.uniform(-9, 9, 2), random.choice([0, 1.5, 4])] for _ in range(99))
    point = next(at for at in points if not Buildings(shapes).around(Spot(*at))).tolist()
    place = {"latitude": random.uniform(-60, 60), "longitude": random.uniform(-120, 120)}
    day, bearing_deg = f"2025-{random.integers(1, 13):02}-15", random.integers(360).item()
    scene = place | {"shapes": described(shapes), "plan_bearing": bearing_deg}

    exposure = ask("sun_exposure", **scene, start_date=day, spot=point)
    chart = ask("sun_chart", **scene, date=day, spot=point)
    mapped = ask("shade_map", **scene, start_date=day, spots=point, area="90,90 91,91", cell_m=1)
    expected_h = rays_h(shapes, point, bearing_deg, day, place)
    assert exposure["mean_sun_h"] == pytest.approx(expected_h, abs=0.015)
    # The chart gives two more decimals.
    assert chart["sun_h"] == pytest.approx(exposure["mean_sun_h"], abs=0.000051)
    assert mapped["spots"][0]["sun_h"] == exposure["mean_sun_h"]
    assert mapped["spots"][0]["periods"] == exposure["days"][0]["periods"]
    if built := [s for s in shapes if not s.is_proposed] * any(s.is_proposed for s in shapes):
        expected_h = rays_h(built, point, bearing_deg, day, place)
        assert exposure["before"]["mean_sun_h"] == pytest.approx(expected_h, abs=0.015)
        assert chart["before"]["sun_h"] == pytest.approx(expected_h, abs=0.015)
        assert mapped["spots"][0]["before_sun_h"] == exposure["before"]["mean_sun_h"]


def test_a_window_on_its_own_wall_has_the_sun_and_daylight_of_rays_before_and_after():
    window = ask("window_sun", **SCENE, **GLASS, date=DAY)
    wall = ask("sun_exposure", **SCENE, facing=250, spot="0,0,1.5", start_date=DAY)
    towards = unit_vector(*even_sky())
    light = (1 + 2 * towards[:, 2]) / ((1 + 2 * towards[:, 2]) @ towards[:, 2])
    for ours, shapes in ((window, [HOME, TREE, EXTENSION]), (window["before"], [HOME, TREE])):
        assert ours["sun_h"] == pytest.approx(rays_h(shapes, [0, 0.001, 1.5], 250), abs=0.015)
        share = light * towards[:, 1] @ Rays(shapes).clear([0, 0.001, 1.5], towards)
        assert ours["sky_component_percent"] == pytest.approx(100 * share, abs=0.15)
    assert wall["mean_sun_h"] == window["sun_h"] < window["before"]["sun_h"] - 1
    assert "Without the proposal" in window["headline"] and "The proposal takes" in wall["headline"]
    assert window["notes"] == wall["notes"] == []


def test_an_overhang_takes_the_same_daylight_with_and_without_surroundings_and_a_reveal_none():
    eave = BERLIN | GLASS | {"overhang_depth_m": 0.9, "overhang_gap_m": 0.3, "reveal_m": 0.2}
    # Its edge is 45° up from the middle: (π/2 sin 45° + 4/3 sin² 45°) ÷ (7π/3).
    for horizon in (None, "0.001 0.001 0.001 0.001"):
        assert ask("window_sun", **eave, horizon=horizon)["sky_component_percent"] == pytest.approx(
            24.25, abs=0.1
        )


def test_a_window_behind_hills_loses_the_sun_below_them():
    suns, each_h = suns_on(DAY)
    is_lit = (suns[:, 2] > np.sin(np.radians(18))) & (suns @ unit_vector(0, 250) > 0)
    result = ask("window_sun", **BERLIN, **GLASS, date=DAY, horizon="18 18 18 18")
    assert result["sun_h"] == pytest.approx(is_lit.sum() * each_h, abs=0.01)
    assert all(row["apparent_elevation_deg"] > 18 for row in result["rows"])


def test_a_roof_window_is_lit_while_the_sun_is_in_front_of_its_slope():
    slope_deg = np.degrees(np.arctan2(3, 4.5))
    asked = {"facing": 70, "tilt_deg": slope_deg, "start_date": DAY}
    expected_h = rays_h([HOME], [0, -6.001, 7.5], 250)
    for scene in (BERLIN, SCENE | {"spot": "0,-6,7.5"}):
        assert ask("sun_exposure", **scene, **asked)["mean_sun_h"] == pytest.approx(
            expected_h, abs=0.01
        )


def test_every_facing_is_an_upright_wall_and_the_main_figures_are_the_grounds():
    result = ask("sun_exposure", **SCENE, spot="1,7", facing="All", start_date=DAY)
    shapes = [HOME, TREE, EXTENSION]
    assert result["mean_sun_h"] == pytest.approx(rays_h(shapes, [1, 7, 0], 250), abs=0.015)
    assert [wall["azimuth_deg"] for wall in result["by_facing"]] == list(range(0, 360, 45))
    for wall in result["by_facing"]:
        expected_h = rays_h(shapes, [1, 7, 0], 250, normal=unit_vector(0, wall["azimuth_deg"]))
        assert wall["mean_sun_h"] == pytest.approx(expected_h, abs=0.015)


def test_the_dates_with_enough_sun_start_on_the_day_that_rays_say():
    asked = {"spot": "1,3", "start_date": "2025-01-01", "end_date": "2025-06-30", "threshold_h": 6}
    result = ask("sun_exposure", **SCENE, **asked)
    (span,) = result["date_spans"]
    first = date.fromisoformat(span["start_date"])
    the_day_before, that_day = (
        rays_h([HOME, TREE, EXTENSION], [1, 3, 0], 250, str(day))
        for day in (first - timedelta(1), first)
    )
    assert the_day_before - 0.01 < 6 < that_day + 0.01
    assert result["matching_days"] == (date(2025, 7, 1) - first).days
    assert result["before"]["matching_days"] > result["matching_days"]


def test_a_deciduous_tree_stops_taking_hours_on_the_first_of_november():
    oak = Shape("tree", [ring((0, -7))], 2, 12, width_m=9, is_deciduous=True)
    asked = {"shapes": described([oak]), "start_date": "2025-10-31", "end_date": "2025-11-01"}
    result = ask("sun_exposure", **BERLIN, **asked)
    suns, each_h = suns_on("2025-11-01")
    expected_h = [rays_h([oak], [0, 0, 0], day="2025-10-31"), len(suns) * each_h]
    assert [day["sun_h"] for day in result["days"]] == pytest.approx(expected_h, abs=0.015)
    assert "dappled" in result["headline"]
    window = BERLIN | GLASS | {"shapes": asked["shapes"], "facing": "S"}
    winter, summer = (ask("window_sun", **window, date=day) for day in ("2025-01-05", "2025-07-05"))
    assert winter["sky_component_percent"] == summer["sky_component_percent"] < 30


def test_shapes_obstacles_the_horizon_and_a_file_all_apply_together(tmp_path):
    block = box(12, -5, 10, 20)
    settings = saved(tmp_path, geojson([(block, {"building": "yes", "height": "9"})]))
    asked = {"shapes": described([TREE._replace(rings=[ring((-8, -3))])]), "obstacles": [HOUSE]}
    asked |= {"horizon": "4 4 4 4", "buildings_file": "a", "start_date": DAY}
    result = ask("sun_exposure", settings=settings, **BERLIN, **asked)
    suns, each_h = suns_on(DAY)
    screen = Shape("wall", [ring((-8, -8), (4, -8))], 0, 10)
    rays = Rays([TREE._replace(rings=[ring((-8, -3))]), screen, Shape("building", [block], 0, 9)])
    is_lit = rays.clear([0, 0, 0], suns) & (suns[:, 2] > np.sin(np.radians(4)))
    assert result["mean_sun_h"] == pytest.approx(is_lit.sum() * each_h, abs=0.02)


def test_an_arrays_shade_is_the_mean_of_its_points_and_before_is_the_year_without_the_tree():
    tree = Shape("tree", [ring((-3, -8))], 2, 12, width_m=7, is_proposed=True)
    panel = BERLIN | {"tilt_deg": 30, "facing": "S"}
    left, right, both = (
        ask("panel_yield", **panel, shapes=described([tree]), spot=spot)
        for spot in ("-3,0,4", "6,0,4", ["-3,0,4", "6,0,4"])
    )
    assert left["annual_kwh_m2"] < right["annual_kwh_m2"] - 100
    mean = (left["annual_kwh_m2"] + right["annual_kwh_m2"]) / 2
    assert both["annual_kwh_m2"] == pytest.approx(mean, abs=0.2)
    assert "one point" in notes_of(left) and "one point" not in notes_of(both)
    open_sky = ask("panel_yield", **panel)
    assert both["before"]["annual_kwh"] == open_sky["annual_kwh"] and open_sky["before"] is None
    for ours, unshaded in zip(both["months"], open_sky["months"], strict=True):
        lost_percent = 100 * (1 - ours["kwh"] / unshaded["kwh"])
        assert ours["shade_loss_percent"] == pytest.approx(lost_percent, abs=0.1)


def test_a_panels_own_roof_does_not_shade_it():
    roof = {"tilt_deg": np.degrees(np.arctan2(3, 4.5)), "facing": "S", "spot": "0,-6,7.5"}
    assert ask("panel_yield", **BERLIN, **roof, shapes=described([HOME]))["shade_loss_percent"] == 0


@pytest.mark.parametrize("tool", [*AT_A_SPOT, "panel_angles"])
def test_a_spot_inside_a_building_is_refused_with_its_roofs_height(tool):
    asked = SCENE | (GLASS if tool == "window_sun" else {})
    assert 'inside "home". ' in (message := refusal(tool, **asked, spot="0,-3"))
    assert "a z of 7.50 m" in message
    assert "which is proposed" in refusal(tool, **asked, spot="-3,2,1")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"spot": "0,0,1.5", "facing": 70}, "does not look towards 70.00°"),
        ({"spot": "0,0,1.5", "facing": "N"}, "facing is a true bearing"),
        (
            {"spot": "0,-9,1.5", "facing": 70},
            "behind the wall, and so casting no shade on it: shapes[1]",
        ),
        ({"spot": "0,0,5"}, "below the spot, 5 m up, and so casting no shade on it: shapes[2]"),
        ({"spot": "0,0", "facing": 250}, "foot of the wall"),
        ({"spot": "0,-0.05,1"}, "taken to be on its wall"),
        ({"spot": "-5,9,5"}, "inside a tree's crown"),
        ({"spot": "3,3", "shapes": None}, "spot changes nothing"),
        ({"facing": 250, "tilt_deg": 0}, "tilt_deg 0 was taken as not given"),
        ({"facing": "all", "tilt_deg": 30}, "tilt_deg was ignored"),
    ],
)
def test_what_may_be_a_slip_gets_a_note(changes, words):
    assert words in notes_of(ask("sun_exposure", **SCENE | changes))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"spot": "1,1 2,2"}, "Give one"),
        ({"tilt_deg": 30}, "needs facing"),
        ({"spot": "bed"}, "saved"),
    ],
)
def test_what_cannot_be_answered_says_what_would_work(changes, words):
    assert words in refusal("sun_exposure", **SCENE | changes)


@pytest.mark.parametrize("empty", [0, False, "", []])
def test_each_new_argument_is_harmless_when_it_is_empty(empty):
    names = "spot", "buildings_file", "default_height_m", "threshold_h", "tilt_deg", "plan_bearing"
    shape = described([TREE])[0]
    filled = dict.fromkeys(names, empty) | {
        "shapes": [shape | {"ridge_along": empty, "deciduous": empty}]
    }
    assert ask("sun_exposure", **BERLIN, **filled) == ask("sun_exposure", **BERLIN, shapes=[shape])


def test_too_much_work_at_a_spot_is_refused(monkeypatch):
    zigzag = [[(-1) ** n * 50, 2 + n / 10] for n in range(400)]
    fences = [{"kind": "wall", "points": zigzag, "height_m": 90}] * 20
    monkeypatch.setattr(limits, "SHADE_STEPS", 10_000_000)
    assert ask("sun_exposure", **BERLIN, start_date=DAY, shapes=fences)["mean_sun_h"] > 11
    years = {"start_date": "2025-01-01", "end_date": "2026-12-31"}
    assert "times the limit of work" in refusal("sun_exposure", **BERLIN, **years, shapes=fences)


@pytest.mark.parametrize("tool", [*AT_A_SPOT, "panel_angles", "shade_map"])
def test_a_scene_can_be_cancelled(tool):
    def cancel(_done, _total):
        raise InterruptedError

    with watched_by(cancel), pytest.raises(InterruptedError):
        ask(tool, **SCENE, **(GLASS if tool == "window_sun" else {}))


def test_calendars_of_other_shapes_spots_or_tilts_do_not_overwrite_each_other(tmp_path):
    def uids(**changes):
        arguments = SCENE | {"start_date": DAY, "spot": "1,6", "facing": "S"} | changes
        asked = {"tool": "sun_exposure", "arguments": arguments, "format": "ics"}
        path = ask("export_result", settings=Settings(export_dir=tmp_path), **asked)["path"]
        return vobject.readOne((tmp_path / path).read_text("utf-8")).vevent.uid.value

    others = [
        {"spot": "1,7"},
        {"shapes": described([HOME])},
        {"plan_bearing": 240},
        {"tilt_deg": 40},
    ]
    assert len({uids(), *(uids(**changes) for changes in others)}) == 5
    assert uids() == uids(shapes=SCENE["shapes"][::-1])


def test_the_chart_and_the_view_leave_the_sky_under_a_crown_open():
    oak = Shape("tree", [ring((0, -10))], 6, 14, width_m=8, is_deciduous=True)
    reply = reply_of(
        "sun_chart", **BERLIN, shapes=described([oak]), kind="sun_path", wants_picture=False
    )
    # A ball of radius 4, 10 m south and 10 m up, spans 45° ± asin(4 / √200).
    (layer,) = day_data(reply.answer.charts[0])["skyline"]["shapes"]
    (due_south,) = (strip[1:] for strip in layer["strips"] if strip[0] == 180.25)
    assert due_south == pytest.approx([28.57, 61.43], abs=0.2)
    assert layer["is_deciduous"] and not layer["is_bare"]
    (drawn,) = figure_of(reply.answer.charts[0]).axes[0].collections
    is_drawn = [drawn.get_paths()[0].contains_point((0, up_deg - 90)) for up_deg in (20, 45, 70)]
    assert is_drawn == [False, True, False]


@pytest.mark.parametrize(
    ("kind", "key"),
    [("day", "Proposed shapes"), ("sun_path", "Shapes"), ("year", "Taken by the proposal")],
)
def test_each_chart_draws_the_shapes(kind, key):
    reply = reply_of("sun_chart", **SCENE, spot="1,3", kind=kind, date=DAY, wants_picture=False)
    assert key in [text.get_text() for text in figure_of(reply.answer.charts[0]).legends[0].texts]


def test_headlines_say_where_and_how_a_spot_was_judged():
    assert "panels at x 0 m, y 0 m, on the ground, " in ask("panel_yield", **SCENE)["headline"]
    balcony = Shape("canopy", [box(-3, 0, 6, 1)], 2.4, 2.4)
    window = ask("window_sun", **SCENE | {"shapes": described([HOME, balcony])}, **GLASS)
    assert "judged at its middle" in window["headline"] and "overhang_depth_m" in notes_of(window)


def test_a_spot_that_is_hidden_from_sunrise_to_sunset_has_no_sliver_of_sun_between_days():
    """A proposal hides the evenings alone, so what hides the Sun changes every night."""
    shapes = [
        {"kind": "wall", "points": "-2,-90 -2,90", "height_m": 3, "proposed": True},
        {"kind": "wall", "points": "-2,-2 2,-2 2,2 -2,2", "height_m": 3},
        {"kind": "canopy", "points": "-2,-2 2,2", "height_m": 3},
    ]
    year = {"start_date": "2025-01-01", "end_date": "2025-12-31", "step_days": 1}
    assert not any(
        day["periods"] for day in ask("sun_exposure", **BERLIN, **year, shapes=shapes)["days"]
    )
    shapes = [shapes[0], shapes[2] | {"points": "-2,-9000 9000,9000"}]
    days = ask("sun_exposure", **BERLIN, **year, shapes=shapes)["days"]
    assert all(
        seconds(p["end"]) < seconds(f"{day['date']}T09:00Z") for day in days for p in day["periods"]
    )


@pytest.mark.parametrize("latitude", [52, -33])
def test_a_pole_that_shades_for_seconds_is_found_as_a_shape_and_as_an_obstacle(latitude):
    """It is 2 cm wide at 20 m, or 0.057°, and stands on the meridian."""
    place, side = (
        {"latitude": latitude, "longitude": 0, "start_date": DAY},
        (-1 if latitude > 0 else 1),
    )
    pole = {"azimuth_deg": 90 - 90 * side, "distance_m": 20, "height_m": 60, "width_m": 0.02}
    shape = {"kind": "wall", "points": f"-0.009,{20 * side} 0.011,{20 * side}", "height_m": 60}
    # At an equinox the noon Sun turns 15° an hour, over the sine of the latitude.
    expected_s = np.degrees(0.001) * 240 * abs(np.sin(np.radians(latitude)))
    for scene in ({"obstacles": [pole]}, {"shapes": [shape]}):
        before, after = ask("sun_exposure", **place, **scene)["days"][0]["periods"]
        assert seconds(after["start"]) - seconds(before["end"]) == pytest.approx(
            expected_s, abs=1.1
        )


AS_A_SHAPE = {"kind": "wall", "points": "-8,-8 4,-8", "height_m": 12}
"""`HOUSE`, which is an obstacle, as it stands before a spot that is 2 m up."""


@pytest.mark.parametrize(
    ("tool", "more", "figure"),
    [
        ("sun_exposure", {"start_date": DAY}, "mean_sun_h"),
        ("sun_chart", {"date": DAY}, "sun_h"),
        ("panel_yield", {"tilt_deg": 30}, "annual_kwh"),
        ("panel_angles", {"tilt_deg": 30}, "shade_loss_percent"),
    ],
)
def test_an_obstacle_is_the_same_wall_as_a_shape_in_every_tool(tool, more, figure):
    far_off = {"kind": "wall", "points": "0,900 1,900", "height_m": 0.1}
    asked = BERLIN | more | {"spot": "0,0,2"}
    shape = ask(tool, **asked, shapes=[AS_A_SHAPE])[figure]
    obstacle = ask(tool, **asked, shapes=[far_off], obstacles=[HOUSE])[figure]
    assert (
        obstacle
        == pytest.approx(shape, rel=5e-4)
        == ask(tool, **BERLIN, **more, obstacles=[HOUSE])[figure]
    )


def test_every_point_of_an_array_sees_an_obstacle_alike():
    panel, far_off = (
        BERLIN | {"tilt_deg": 30, "obstacles": [HOUSE]},
        described([TREE._replace(rings=[ring((0, 9_000))])]),
    )
    spread_out = ask("panel_yield", **panel, shapes=far_off, spot="-9,0,0 9,5,6")
    assert spread_out["annual_kwh"] == pytest.approx(
        ask("panel_yield", **panel)["annual_kwh"], abs=0.2
    )


def test_a_wall_gets_the_same_hours_as_a_window_a_spot_and_a_cell_there():
    asked = SCENE | {"spot": "1,0,1.5"}
    hours = ask("sun_exposure", **asked, start_date=DAY)["mean_sun_h"]
    on_the_wall = ask("sun_exposure", **asked, facing=250, start_date=DAY)["mean_sun_h"]
    assert ask("window_sun", **asked, **GLASS, date=DAY)["sun_h"] == on_the_wall
    # A facing chooses which way the spot is moved off the wall, by a millimetre.
    assert on_the_wall == pytest.approx(hours, abs=0.001)
    cell = {"area": "0.9,0 1.1,0.002", "cell_m": 0.002, "level_m": 1.5, "spots": "1,0,1.5"}
    mapped = ask("shade_map", **SCENE, **cell, start_date=DAY)
    assert mapped["spots"][0]["sun_h"] == hours == pytest.approx(mapped["mean_sun_h"], abs=0.04)


@pytest.mark.parametrize("from_the_corner_m", [0.3, 2])
@pytest.mark.parametrize("off_m", [0, 2_000])
def test_no_sun_slips_between_a_spots_wall_and_a_neighbour_in_line(from_the_corner_m, off_m):
    """The house hides all that is north of west, and its neighbour the sky just south of it."""
    house = {"kind": "building", "points": f"{off_m},0 {off_m + 10},8", "height_m": 90}
    neighbour = house | {"points": f"{off_m - 6},-14 {off_m - 1.5},0", "proposed": True}
    asked = BERLIN | {"shapes": [house, neighbour], "spot": f"{off_m + from_the_corner_m},0,1.5"}
    days = ask("sun_exposure", **asked, start_date="2025-05-01", end_date="2025-05-20")["days"]
    assert [len(day["periods"]) for day in days] == [1] * 20


def test_ten_years_of_a_map_keep_the_mean_hours_of_every_day():
    years = {"start_date": "2025-01-01", "end_date": "2034-12-31"}
    mapped = ask("shade_map", **SCENE, **years, area="0.9,6.9 1.1,7.1", cell_m=0.2, spots="1,7")
    expected_h = ask("sun_exposure", **SCENE, **years, spot="1,7", brief=True)["mean_sun_h"]
    assert mapped["spots"][0]["sun_h"] == pytest.approx(expected_h, rel=0.002)
    assert mapped["mean_sun_h"] == pytest.approx(expected_h, rel=0.01)


@pytest.mark.parametrize("tool", [*AT_A_SPOT, "panel_angles", "shade_map"])
def test_findings_are_typed_and_no_presenter_runs_the_engine(tool, monkeypatch):
    asked = (
        SCENE
        | (GLASS if tool == "window_sun" else {})
        | ({"kind": "year"} if tool == "sun_chart" else {})
    )
    request = TOOLS[tool].parse(asked | ({"spots": "1,5"} if tool == "shade_map" else {}))
    found = TOOLS[tool].find(request, Call(is_drawn=True))

    def held(value):
        yield value
        parts = (
            vars(value).values()
            if is_dataclass(value)
            else value.values()
            if isinstance(value, dict)
            else value
        )
        if is_dataclass(value) or isinstance(value, (list, tuple, dict)):
            yield from (each for part in parts for each in held(part))

    assert is_dataclass(found) and not any(isinstance(each, (Row, Part)) for each in held(found))
    monkeypatch.setattr("sun_mcp.core.shade.visibility.unit_vector", None)
    TOOLS[tool].result_of(found)
    parts = TOOLS[tool].present(found, request).report_parts()
    assert [figure_of(part) for part in parts if hasattr(part, "kind")]
