"""The window is built of triangles, and Embree casts rays from its glass towards Skyfield's Sun.

The glass is the plane y = 0, and looks along +y.
"""

import re

import numpy as np
import pytest

from sun_mcp.render.charts import figure_of
from tests import reference
from tests.asking import ask, notes_of, refusal, reply_of, seconds
from tests.rays import Rays, quad, turned

SIZES = {"width_m": 1.2, "height_m": 1.4, "sill_m": 0.8}
UTRECHT = {"latitude": 52.09, "longitude": 5.12, "date": "2025-06-15"} | SIZES
MELBOURNE = {"latitude": -37.81, "longitude": 144.96, "date": "2025-03-20"} | SIZES
EAVE = {"overhang_depth_m": 0.6, "overhang_gap_m": 0.3}
WINDOWS = [
    UTRECHT | {"facing": 330, "reveal_m": 0.2},
    UTRECHT | {"facing": 170, "reveal_m": 0.1} | EAVE,
    MELBOURNE | {"facing": 20, "reveal_m": 0.25} | EAVE,
    MELBOURNE | {"facing": 270, "sill_m": 0},
]


def level(y0, y1, z):
    return quad([-900, y0, z], [900, y0, z], [900, y1, z], [-900, y1, z])


def built(asked):
    reveal, head = asked.get("reveal_m", 0), asked["sill_m"] + asked["height_m"]
    faces = level(-1, reveal, head)
    faces += level(
        -1, reveal + asked.get("overhang_depth_m", 0), head + asked.get("overhang_gap_m", 0)
    )
    for x in (0, asked["width_m"]):
        faces += quad([x, -1, -1], [x, reveal, -1], [x, reveal, head], [x, -1, head])
    return Rays(faces=faces)


def glass(asked, steps=200):
    x, z = np.meshgrid(*[(np.arange(steps) + 0.5) / steps] * 2)
    heights = asked["sill_m"] + z.ravel() * asked["height_m"]
    return np.column_stack([x.ravel() * asked["width_m"], np.zeros(x.size), heights])


def suns(asked, times_s):
    directions = reference.seen_directions(times_s, asked["latitude"], asked["longitude"])
    directions[:, :2] = turned(directions[:, :2], asked["facing"])
    return directions


def lit_points(asked, sun, steps=200):
    points = glass(asked, steps)
    return points[built(asked).clear(points, sun) & (min(sun[1:]) > 0)]


def rows_and_suns(asked):
    rows = ask("window_sun", **asked)["rows"]
    assert len(rows) > 3
    return zip(rows, suns(asked, [seconds(row["time"]) for row in rows]), strict=True)


@pytest.mark.parametrize("asked", WINDOWS)
def test_the_lit_share_reach_and_blind_are_those_of_rays(asked):
    for row, sun in rows_and_suns(asked | {"keep_off_depth_m": 0.7, "keep_off_height_m": 0.6}):
        lit = lit_points(asked, sun)
        assert row["sunlit_percent"] == pytest.approx(len(lit) / 400, abs=0.5)
        on_floor = lit - np.outer(lit[:, 2] / sun[2], sun)
        assert row["reach_m"] == pytest.approx(-on_floor[:, 1].min(), rel=0.01)
        over_desk = lit[(lit - sun * 0.7 / sun[1])[:, 2] > 0.6]
        head_m = asked["sill_m"] + asked["height_m"]
        drop_m = head_m - over_desk[:, 2].min(initial=head_m)
        assert row["blind_drop_m"] == pytest.approx(drop_m, abs=0.01)


@pytest.mark.parametrize("asked", WINDOWS)
def test_rays_reach_the_glass_just_inside_each_period_and_not_just_outside(asked):
    result = ask("window_sun", **asked)
    for period in result["periods"]:
        start_s, end_s = seconds(period["start"]), seconds(period["end"])
        around = suns(asked, [start_s - 30, start_s + 120, end_s - 120, end_s + 30])
        assert [len(lit_points(asked, sun)) > 0 for sun in around] == [False, True, True, False]
    lit_s = sum(seconds(each["end"]) - seconds(each["start"]) for each in result["periods"])
    assert result["sun_h"] == pytest.approx(lit_s / 3600, abs=0.001) and lit_s > 0


def test_slats_at_the_angle_given_stop_every_ray_and_a_degree_less_does_not():
    def leaks(angle_deg, sun):
        out, down = 40 * np.cos(np.radians(angle_deg)), 40 * np.sin(np.radians(angle_deg))
        faces = [
            quad(
                [-9e3, -out, z + down],
                [9e3, -out, z + down],
                [9e3, out, z - down],
                [-9e3, out, z - down],
            )
            for z in 72.0 * np.arange(-3, 30)
        ]
        behind = [(0, -41, z) for z in np.linspace(0, 72, 999)]
        return Rays(faces=faces).clear(behind, sun).any()

    tilted = 0
    for row, sun in rows_and_suns(
        UTRECHT | {"facing": 250, "slat_width_mm": 80, "slat_spacing_mm": 72}
    ):
        assert not leaks(row["slat_angle_deg"] + 0.02, sun)
        tilted += row["slat_angle_deg"] > 1
        assert row["slat_angle_deg"] < 1 or leaks(row["slat_angle_deg"] - 1, sun)
    assert tilted >= 3


def test_slats_narrower_than_their_spacing_cannot_stop_a_low_sun():
    result = ask("window_sun", **UTRECHT, facing="W", slat_width_mm=50, slat_spacing_mm=60)
    assert result["rows"][-1]["slat_angle_deg"] is None and "narrower" in notes_of(result)


def test_the_overhang_needed_shades_a_southern_summer_and_a_shorter_one_does_not():
    asked = MELBOURNE | {"facing": 300, "reveal_m": 0.1, "overhang_gap_m": 0.3}
    summer = {"shade_start_date": "2024-12-01", "shade_end_date": "28 February"}
    needed_m = ask("window_sun", **asked, **summer, from_time="12:00", to_time="15:00")[
        "overhang_needed_m"
    ]
    times_s = seconds("2024-12-01T12:00+11:00") + np.add.outer(
        86_400 * np.arange(90), 1_800 * np.arange(7)
    )

    def is_ever_lit(depth_m):
        rays = built(asked | {"overhang_depth_m": depth_m})
        sky = suns(asked, times_s.ravel())
        return any(rays.clear([x, 0, 0.8001], sky[sky[:, 1] > 0]).any() for x in (0.01, 1.19))

    assert not is_ever_lit(needed_m + 0.001) and is_ever_lit(needed_m - 0.005)


def test_by_default_an_overhang_is_sized_for_solar_noon():
    """At 40° N at the equinox the noon Sun is 50° high."""
    asked = SIZES | {"place": "40, 0", "facing": "S", "shade_start_date": "2025-03-20"}
    result = ask("window_sun", **asked)
    assert result["overhang_needed_m"] == pytest.approx(1.4 / np.tan(np.radians(50)), abs=0.005)
    assert "at solar noon on 2025-03-20" in result["headline"]


def test_no_overhang_stops_a_setting_sun_and_none_is_needed_behind_the_wall():
    asked = UTRECHT | {"facing": "W", "shade_start_date": "2025-06-01"}
    evening = ask("window_sun", **asked, from_time="15:00", to_time="23:00")
    assert evening["overhang_needed_m"] is None and "sets in front" in notes_of(evening)
    assert ask("window_sun", **asked, from_time="08:00", to_time="11:00")["overhang_needed_m"] == 0
    assert "Give from_time and to_time" in refusal("window_sun", **asked)


def test_a_zero_sill_and_a_sunless_day_are_said_in_words():
    asked = UTRECHT | {"facing": "N", "sill_m": 0, "date": "2025-12-21"}
    assert "down to the floor, gets no direct sun" in ask("window_sun", **asked)["headline"]


def test_the_sections_winter_ray_lands_where_the_noon_sun_reaches():
    """Melbourne's midwinter noon Sun is 90 − 37.81 − 23.44 = 28.75° high."""
    figure = figure_of(reply_of("window_sun", **MELBOURNE, facing="N").answer.charts[0])
    (winter,) = (line for line in figure.axes[0].lines if "Midwinter" in line.get_label())
    assert winter.get_xydata()[-1] == pytest.approx([2.2 / np.tan(np.radians(28.75)), 0], abs=0.01)


def test_the_raised_overhang_stops_the_summer_sun_and_spares_the_winters():
    """The noon Sun at 40° N is 73.44° high at midsummer and 26.6° at midwinter."""
    asked = {"latitude": 40, "longitude": 0, "facing": "S", "shade_start_date": "2025-06-21"}
    headline = ask("window_sun", **SIZES, **asked)["headline"]
    depth_m, gap_m = map(float, re.search(r"One (\S+) m deep and (\S+) m above", headline).groups())
    assert (1.4 + gap_m) / np.tan(np.radians(73.44)) == pytest.approx(depth_m, abs=0.01)
    assert depth_m * np.tan(np.radians(26.6)) == pytest.approx(gap_m, abs=0.01)
