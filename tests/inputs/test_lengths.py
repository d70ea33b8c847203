"""Lengths with units, and zeros that may be meant. A foot is 0.3048 m by definition."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import strategies as st

import sun_mcp
from sun_mcp.inputs.lengths import parse_length
from sun_mcp.inputs.plan_points import parse_points
from sun_mcp.render.charts import draw
from tests.asking import BERLIN, DAY, ask, damaged, notes_of, refusal, reply_of, share_answered


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("20 ft", 6.096),
        ("20feet", 6.096),
        ("6'6\"", 1.9812),
        ("6′ 6″", 1.9812),
        ("6 ft 6 in", 1.9812),
        ("6'-6\"", 1.9812),
        ("18 inches", 0.4572),
        ("1,250 ft", 381),
        ("10 yd", 9.144),
        ("150 cm", 1.5),
        ("1,5 m", 1.5),
        ("900MM", 0.9),
        ("0.2 km", 200),
    ],
)
def test_a_length_may_carry_its_unit(text, metres):
    assert ask("cast_shadow", **BERLIN, height_m=text)["height_m"] == pytest.approx(metres)


@pytest.mark.parametrize("text", ["1,200 m", "6'14\"", "20 stone", "ft", "3 ft 2 m"])
def test_a_length_that_is_not_plain_is_refused_with_the_forms(text):
    assert '"20 ft"' in refusal("cast_shadow", **BERLIN, height_m=text)


def test_a_length_is_converted_to_the_unit_in_its_arguments_name():
    window = BERLIN | DAY | {"facing": "S", "width_m": 1, "height_m": 1}
    given = ask("window_sun", **window, slat_width_mm='2"', slat_spacing_mm="4.5 cm")
    assert (
        given["rows"] == ask("window_sun", **window, slat_width_mm=50.8, slat_spacing_mm=45)["rows"]
    )


@pytest.mark.parametrize(
    "text",
    [
        "0,0 20,45 ft",
        "(0, 0), (20, 45) feet",
        "0,0 20ft,45 ft",
        "0,0 20',540\"",
        "0,0 609.6,1371.6cm",
    ],
)
def test_points_may_carry_one_unit_or_one_each(text):
    assert parse_points(text, "area") == pytest.approx(np.array([[0, 0], [6.096, 13.716]]))


def test_points_of_which_only_some_have_a_unit_are_refused():
    assert "end with one unit" in refusal("shade_map", **BERLIN, area="5,5 20ft,45ft")


def test_a_spots_default_height_is_not_scaled_by_its_unit():
    assert parse_points("10,10 ft", "spots", 3.0) == pytest.approx(np.array([[3.048, 3.048, 3]]))


@pytest.mark.parametrize("pitch", ["6:12", "6/12", "6 in 12"])
def test_a_tilt_may_be_a_roofs_pitch(pitch):
    tilt_deg = ask("panel_angles", **BERLIN, tilt_deg=pitch)["panel"]["tilt_deg"]
    assert tilt_deg == 26.57  # atan ½, to two decimals.


FENCE = {"kind": "wall", "points": "0,0 20,0 ft", "height_m": "6 ft"}
IN_FEET = {
    "cast_shadow": (
        DAY | {"height_m": "20 ft", "facing": "N", "wall_distance_m": "5 ft"},
        "20 ft tall",
    ),
    "shade_map": ({"area": "0,0 20,45 ft", "shapes": [FENCE], "spots": "5,5 ft"}, "900 ft² mapped"),
    "window_sun": (
        DAY | {"facing": "S", "width_m": "4 ft", "height_m": "5'", "overhang_depth_m": '18"'},
        "1.5 ft overhang",
    ),
    "sun_exposure": (
        {"facing": "S", "overhang_depth_m": "2 ft", "overhang_height_m": "8 ft"},
        "8 ft below",
    ),
    "panel_angles": ({"panel_length_m": "6 ft"}, "ft (a pitch"),
    "sun_events": ({"observer_height_m": "1,000 ft"}, "1,000 ft above"),
}


@pytest.mark.parametrize("tool", IN_FEET)
def test_a_call_in_feet_is_answered_and_drawn_in_feet(tool):
    arguments, words = IN_FEET[tool]
    answer = reply_of(tool, **BERLIN, **arguments, wants_picture=False).answer
    assert words in answer.headline and not re.search(r"\d m\b|m²(?! a year)", answer.headline)
    assert "no unit" not in " ".join(answer.notes)
    if tool in ("shade_map", "window_sun"):
        drawn = " ".join(ElementTree.fromstring(draw(answer.charts[0], "svg")).itertext())
        assert "(ft)" in drawn and not re.search(r"\d m\b|\(m\)", drawn)


def test_beside_feet_a_length_with_no_unit_gets_a_note():
    result = ask("shade_map", **BERLIN, area="0,0 20,45 ft", shapes=[FENCE | {"height_m": 6}])
    assert "read as metres: shapes[0]: height_m." in notes_of(result)


def test_damaged_lengths_and_points_are_read_or_refused():
    def attempt(text):
        parse_length(text)
        assert np.isfinite(parse_points(text, "area")).all()

    texts = ["0,0 20,45 ft", "0,0 6'6\",1.5m", "6 ft 6 in"]
    assert (
        share_answered(damaged(texts, st.text("0,.' \"fme-", max_size=2), 2), attempt, 300, "area")
        > 0.1
    )


def test_in_python_no_losses_means_none_and_over_mcp_it_is_passed_over_with_a_note():
    panel = BERLIN | {"tilt_deg": 35}
    usual_kwh, filled = (
        sun_mcp.panel_yield(**panel).annual_kwh,
        ask("panel_yield", **panel, losses_percent=0),
    )
    assert sun_mcp.panel_yield(**panel, losses_percent=0).annual_kwh == pytest.approx(
        usual_kwh / 0.86, rel=0.01
    )
    assert filled["annual_kwh"] == usual_kwh and "losses_percent 0 was taken" in notes_of(filled)


def test_in_python_no_air_means_no_refraction():
    sun = sun_mcp.solar_position(**BERLIN, **DAY, time="06:00", pressure_hpa=0)
    assert sun.apparent_elevation_deg == sun.elevation_deg


def test_a_trackers_zeros_are_noted_only_where_there_is_a_tracker():
    zeros = BERLIN | {"ground_cover_ratio": 0, "max_rotation_deg": 0}
    assert "ground_cover_ratio 0" in notes_of(ask("panel_yield", **zeros, mount="tracker"))
    assert "ground_cover_ratio" not in notes_of(ask("panel_yield", **zeros))


@pytest.mark.parametrize("text", ["None", "none", "undefined", "null"])
def test_the_words_for_nothing_mean_omitted(text):
    assert ask("sun_events", **BERLIN, timezone=text, end_date=text, step_days=text) == ask(
        "sun_events", **BERLIN
    )
