"""The charts of plans, windows and journeys: what they show, and that it can be read."""

from itertools import combinations

import matplotlib.style
import numpy as np
import pytest
import shapely
from matplotlib.transforms import Bbox
from PIL import Image
from pypdf import PdfReader
from reportlab.lib.styles import ParagraphStyle

from sun_mcp.render.charts import figure_of, style
from sun_mcp.render.fonts import can_print
from sun_mcp.render.typesetting import paragraph, register_fonts
from sun_mcp.settings import Settings
from tests.asking import BERLIN, GARDEN, SAMPLE_CALLS, reply_of

TOWER = {"kind": "building", "points": "0,-900 50,-800", "height_m": 200, "label": "tower"}
PROPOSED = {"kind": "canopy", "points": "1,1 4,4", "height_m": 3, "proposed": True}
EAVE = {"overhang_depth_m": 0.4, "overhang_gap_m": 0.2, "reveal_m": 0.1}
DESK = {"keep_off_depth_m": 1.5, "keep_off_height_m": 0.75, "shade_start_date": "2025-05-01"}

FOUR_ROOFS = [{"peak_kw": 1.5, "facing": facing, "label": "W" * 90} for facing in "NESW"]


def drawn(name, **changes):
    reply = reply_of(name, wants_picture=False, **SAMPLE_CALLS[name] | changes)
    with matplotlib.style.context(["default", style.SETTINGS]):
        figure = figure_of(reply.answer.charts[0])
        figure.draw_without_rendering()
    return reply, figure


def keys_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("shade_map", {}),
        ("shade_map", {"shapes": [*GARDEN["shapes"], PROPOSED, TOWER]}),
        ("shade_map", {"shapes": [PROPOSED], "from_time": "12:00", "to_time": "15:00"}),
        ("shade_map", {"time": "15:00"}),
        ("window_sun", EAVE | DESK),
        ("window_sun", {"facing": "N"}),
        ("sun_on_journey", {}),
        ("moon_events", {}),
        ("moon_events", {"end_date": "2026-12-31"}),
        ("panel_yield", {}),
        ("panel_yield", {"mount": "tracker", "inverter_kw": 3, "horizon": "9 9 9 9"}),
        ("panel_yield", {"tilt_deg": None, "facing": None, "arrays": FOUR_ROOFS, "inverter_kw": 3}),
    ],
)
def test_the_plot_fills_its_page_and_no_label_is_cut_or_covered(name, changes):
    _, figure = drawn(name, **changes)
    labels = [*figure.texts, *figure.legends[0].get_texts()]
    for axes in figure.axes:
        labels += [axes.title, axes.xaxis.label, axes.yaxis.label] if axes.axison else []
    boxes = [(text.get_text(), text.get_window_extent()) for text in labels if text.get_text()]
    assert not [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]
    assert all(figure.bbox.count_contains(box.corners()) == 4 for _, box in boxes)

    lowest = min(axes.get_tightbbox().y0 for axes in figure.axes if axes.axison)
    spare_in = (lowest - figure.legends[0].get_window_extent().y1) / figure.dpi
    assert 0 < spare_in < 0.9


@pytest.mark.parametrize(
    "changes",
    [{}, {"from_time": "12:00", "to_time": "15:00"}, {"latitude": 80, "start_date": "2025-06-21"}],
)
def test_a_plans_colours_run_from_no_sun_to_just_past_the_most(changes):
    reply, figure = drawn("shade_map", **changes)
    levels = figure.axes[0].images[0].norm.boundaries
    assert levels[0] == 0 and 5 <= len(levels) <= 19
    assert levels[-2] < reply.result.sunniest.sun_h + 1e-3 <= levels[-1] + 2e-3


def test_a_plan_says_when_it_is_for_and_what_lies_off_it():
    _, figure = drawn("shade_map", shapes=[TOWER], level_m=1)
    assert figure.texts[1].get_text() == "On 2025-04-10  ·  1 m up  ·  clear sky"
    assert any(key.startswith("Off the plan: tower") for key in keys_of(figure))


CROWDED = {
    "area": "0,0 6,12",
    "spots": "kitchen window: 1,0,1.6; back door: 1.6,0,1; bedroom: 1,0,4; patio: 3,2; 3.2,2.1",
    "shapes": [
        {"kind": "building", "points": "0,-8 6,0", "height_m": 5.5, "label": "our house"},
        {"kind": "building", "points": "6.2,0 9,4", "height_m": 5, "proposed": True},
        {"kind": "wall", "points": "0,0 0,12 6,12 6,0", "height_m": 1.8, "label": "fence"},
        {"kind": "building", "points": "0.3,10 2,11.8", "height_m": 2, "label": "potting shed"},
        {"kind": "tree", "points": "3,10", "height_m": 4, "width_m": 2, "label": "old apple"},
        {"kind": "tree", "points": "4,10", "height_m": 4, "width_m": 2, "label": "young pear"},
    ],
}


@pytest.mark.parametrize("index", range(3), ids=["hours", "loss", "study"])
def test_a_plans_labels_keep_apart_and_off_the_garden_and_every_name_is_there(index):
    reply = reply_of("shade_map", wants_picture=False, **SAMPLE_CALLS["shade_map"] | CROWDED)
    charts = [part for part in reply.answer.report_parts() if hasattr(part, "kind")]
    with matplotlib.style.context(["default", style.SETTINGS]):
        (figure := figure_of(charts[index])).draw_without_rendering()
    plan = [axes for axes in figure.axes if axes.images][-1]
    boxes = {text.get_text(): text.get_window_extent() for text in plan.texts}
    assert not [pair for pair in combinations(boxes, 2) if boxes[pair[0]].overlaps(boxes[pair[1]])]
    garden = Bbox(plan.transData.transform([(0.1, 0.1), (5.9, 9.9)]))
    assert all(len(text) <= 4 for text, box in boxes.items() if box.overlaps(garden))
    written = " ".join([*boxes, *(text.get_text() for text in figure.texts)])
    names = [shape["label"] for shape in CROWDED["shapes"] if "label" in shape]
    assert all(name in written for name in [*names, "kitchen window", "back door", "patio"])


def test_a_map_through_a_gabled_roof_hatches_only_what_stands_above_it():
    """Halfway from the eaves to the ridge, half the roof's width is still above the map."""
    house = {"kind": "building", "points": "0,0 12,8", "height_m": 4, "ridge_height_m": 8}
    axes = drawn("shade_map", shapes=[house], area="0,0 12,8", level_m=6, spots=None)[1].axes[0]
    (hatched,) = (patch for patch in axes.patches if patch.get_hatch())
    assert hatched.get_path().get_extents().extents == pytest.approx([0, 2, 12, 6])


def test_a_section_draws_the_eave_and_the_desk_where_they_were_given():
    reply, figure = drawn("window_sun", **EAVE | DESK)
    patches = {patch.get_label(): patch for patch in figure.axes[0].patches}
    needed_m = reply.result.overhang_needed_m
    for label, depth_m in (
        ("Overhang, 0.4 m", 0.4),
        (f"Overhang needed, {needed_m:g} m", needed_m),
    ):
        box = patches[label].get_bbox()
        assert (box.xmin, box.xmax, box.ymin) == pytest.approx((-0.1 - depth_m, -0.1, 2.5))
    (glass,) = (line for line in figure.axes[0].lines if line.get_label() == "Glass")
    assert glass.get_xydata().ravel() == pytest.approx([0, 0.9, 0, 2.3])
    assert patches["To keep sun off"].get_xy() == (1.5, 0.75)


def test_a_north_windows_section_has_no_winter_ray():
    assert "Midwinter: no Sun in front" in keys_of(drawn("window_sun", facing="N")[1])


def test_the_sun_paths_skyline_is_a_ring_between_the_hills_and_the_horizon():
    _, figure = drawn("sun_chart", **BERLIN, kind="sun_path", horizon="20 20 20 20")
    (ring,) = (patch for patch in figure.axes[0].patches if patch.get_label() == "Skyline")
    assert shapely.Polygon(ring.get_xy()).area == pytest.approx(np.pi * (90**2 - 70**2), rel=1e-3)


def test_only_what_both_weights_of_the_font_have_is_printed():
    """DejaVu Sans has the sans-serif mathematical A, and its bold has not."""
    assert can_print("Tromsø Москва") and not can_print("\N{MATHEMATICAL SANS-SERIF CAPITAL A}")
    register_fonts()
    assert paragraph("ab עב", ParagraphStyle("plain")).getPlainText() == "ab ��"


def test_with_no_eave_a_sections_ray_passes_the_top_of_the_glass():
    _, figure = drawn("window_sun", facing="S", overhang_gap_m=0.0, reveal_m=0.0)
    (ray,) = (line for line in figure.axes[0].lines if line.get_label().startswith("Midwinter"))
    assert np.interp(0.0, *ray.get_data()) == pytest.approx(0.9 + 1.4)


@pytest.mark.parametrize(("bearing", "north"), [(0, (0, 1)), (90, (-1, 0)), (225, (0.707, -0.707))])
def test_the_north_arrow_points_north_and_is_even_about_it(bearing, north):
    _, figure = drawn("shade_map", plan_bearing=bearing)
    (rose,) = (axes for axes in figure.axes if [text.get_text() for text in axes.texts] == ["N"])
    tip, right, _, left = rose.patches[0].get_xy()[:4]
    assert tip / np.hypot(*tip) == pytest.approx(north, abs=0.001)
    assert (right - left) @ north == pytest.approx(0, abs=0.001) and np.hypot(*right - left) > 0.3


def test_the_year_charts_month_names_stand_in_the_middle_of_their_months():
    axes = drawn("sun_chart", kind="year")[1].axes[0]
    at = {label.get_text(): label.get_position()[0] for label in axes.get_xticklabels(minor=True)}
    assert (at["Jan"], at["Jul"], at["Dec"]) == pytest.approx((15.5, 196.5, 349.5), abs=1)


def test_a_pictures_paper_is_pure_white_alone_and_in_a_pdf(tmp_path):
    asked = {"tool": "solar_position", "arguments": '{"place": "Oslo"}'}
    png, pdf = (
        reply_of(
            "export_result", **asked, format=kind, settings=Settings(export_dir=tmp_path)
        ).result.path
        for kind in ("png", "pdf")
    )
    (embedded,) = PdfReader(pdf).pages[0].images
    with Image.open(png) as picture:
        for image in (picture, embedded.image):
            assert image.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


@pytest.mark.parametrize("side_m", [2, 30, 900])
def test_the_scale_bar_is_a_round_length_at_the_plans_own_scale(side_m):
    _, figure = drawn(
        "shade_map", area=f"0,0 {side_m},{side_m}", shapes=None, spots=None, cell_m=None
    )
    plan, bar = figure.axes[:2]
    length_m = bar.get_xlim()[1]
    assert f"{length_m:e}"[:3] in ("1.0", "2.0", "5.0") and 0.6 < bar.bbox.width / figure.dpi <= 1.6
    assert length_m / bar.bbox.width == pytest.approx(np.ptp(plan.get_xlim()) / plan.bbox.width)


def test_a_nights_colours_change_at_its_times_by_the_clock_even_as_that_goes_forward():
    night = {"start_date": "2025-03-29", "end_date": "2025-03-29"}
    reply, figure = drawn("moon_events", **night)
    (row,) = figure.axes[0].images[0].get_array()
    dark_h = 12 + np.flatnonzero(row.sum(axis=1) < 1) / 12
    (period,) = reply.result.days[0].dark_periods
    assert period.start.endswith("+01:00") and period.end.endswith("+02:00")
    start_h, end_h = (int(at[11:13]) + int(at[14:16]) / 60 for at in (period.start, period.end))
    assert (dark_h[0], dark_h[-1]) == pytest.approx((start_h, 24 + end_h), abs=0.15)
    assert np.ptp(np.diff(dark_h)) < 0.01


def test_the_corona_is_drawn_in_totality_and_not_before():
    """Dallas lay well inside the path of 8 April 2024."""
    _, figure = drawn("eclipses", latitude=32.78, longitude=-96.8, start_date="2024-04-08")
    discs = {axes.get_title(): len(axes.patches) for axes in figure.axes}
    assert discs["Starts"] == discs["Ends"] == 2 < discs["Maximum"]


def test_an_eclipses_picture_shows_its_stages_with_their_times_and_heights():
    """At Boston the Sun rose at 06:31, after the maximum, with the Moon leaving to the left."""
    boston = {"latitude": 42.36, "longitude": -71.06, "start_date": "2025-03-29"}
    _, figure = drawn("eclipses", **boston)
    stages = {axes.get_title(): axes for axes in figure.axes}
    assert len(figure.axes) == 7 and list(filter(None, stages)) == [
        "Starts",
        "Maximum",
        "Rises",
        "Ends",
    ]
    assert stages["Rises"].get_xlabel() == "06:31\n0° up\nE"
    assert stages["Maximum"].get_xlabel().endswith("below the\nhorizon")
    for name, side in (("Starts", 1), ("Ends", -1)):
        sun, moon = stages[name].patches[:2]
        assert np.hypot(*moon.center) == pytest.approx(sun.radius + moon.radius, abs=0.01)
        assert np.sign(moon.center[0]) == side
    labels = [*figure.texts, *(axes.xaxis.label for axes in figure.axes)]
    boxes = [text.get_window_extent() for text in labels]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)
