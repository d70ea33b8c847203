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


PHOENIX = {"latitude": 33.45, "longitude": -112.07, "date": "2027-07-21", "facing": 225} | SIZES
DESK = {"keep_off_depth_m": 1.0, "keep_off_height_m": 0.75}


def test_hours_limit_the_rows_and_the_headline_but_not_the_days_figures():
    day = ask("window_sun", **PHOENIX)
    some = ask("window_sun", **PHOENIX, from_time="16:00", to_time="18:30")
    assert [row["time"][11:16] for row in some["rows"]] == ["16:00", "17:00", "18:00", "18:30"]
    assert (some["sun_h"], some["periods"]) == (day["sun_h"], day["periods"])
    assert "gets 2 h 30 min of direct sun (16:00 to 18:30)" in some["headline"]
    morning = ask("window_sun", **PHOENIX, from_time="06:00", to_time="09:00")
    assert morning["rows"] == [] and "no direct sun" in morning["headline"]
    assert "Give only one" in refusal("window_sun", **PHOENIX, time="17:00", from_time="16:00")


def test_some_hours_are_compared_with_the_same_hours_before_a_proposal():
    wall = {"kind": "wall", "points": "-9,-2 -2,-2 -2,9", "height_m": 30, "proposed": True}
    asked = PHOENIX | {"shapes": [wall], "from_time": "16:00", "to_time": "17:00"}
    result = ask("window_sun", **asked)
    assert "Without the proposal it gets 1 h 00 min" in result["headline"]
    assert result["before"]["sun_h"] == ask("window_sun", **PHOENIX)["sun_h"]


@pytest.mark.parametrize(
    "changes",
    [
        {"time": "03:00"},
        {"time": "08:00"},
        {"time": "13:00", "overhang_depth_m": 2},
        {"time": "17:00", "horizon": "60 60 60 60"},
        {"from_time": "03:00", "to_time": "03:00"},
    ],
)
def test_an_unlit_moment_has_its_row_and_an_open_blind(changes):
    result = ask("window_sun", **PHOENIX | DESK | changes, slat_width_mm=25, slat_spacing_mm=20)
    (row,) = result["rows"]
    zeros = ("sunlit_percent", "reach_m", "blind_drop_m", "blind_percent", "slat_angle_deg")
    assert [row[name] for name in zeros] == [0.0] * 5
    assert "no direct sun is on the glass, so the blind can stay open" in result["headline"]


def test_a_blinds_percentage_is_the_drop_that_stops_skyfields_sun_at_the_desk():
    result = ask("window_sun", **PHOENIX | DESK, time="16:30")
    (sun,) = reference.seen_directions([seconds("2027-07-21T16:30-07:00")], 33.45, -112.07)
    edge_m = 0.75 + 1.0 * sun[2] / (sun @ [-(0.5**0.5), -(0.5**0.5), 0])
    percent = 100 * (0.8 + 1.4 - edge_m) / 1.4
    assert result["rows"][0]["blind_percent"] == pytest.approx(percent, abs=0.1)
    assert f"({percent:.0f}%)" in result["headline"].split(". ")[1]


def test_now_is_one_row_and_a_lit_one_asks_for_the_desk():
    result = ask("window_sun", **PHOENIX | {"date": None}, time="now")
    (row,) = result["rows"]
    assert row["time"] == "2025-06-10T13:00:00-07:00" and row["blind_percent"] is None
    assert "give keep_off_depth_m" in notes_of(result)


def test_the_midnight_sun_is_on_the_glass_before_the_solar_day_begins():
    asked = {"place": "Tromso", "date": "2025-06-21", "time": "00:10", "facing": "N"}
    assert ask("window_sun", **asked, **SIZES)["rows"][0]["sunlit_percent"] == 100


@pytest.mark.parametrize("step_minutes", [60, 1_440])
def test_the_headline_quotes_the_hour_when_most_sun_gets_past_the_overhang(step_minutes):
    """The Sun is square to this wall at 13:30, but too high to get in. It is weak by 19:00."""
    result = ask("window_sun", **PHOENIX, overhang_depth_m=0.61, step_minutes=step_minutes)
    hour, percent = re.search(
        r"At (\d\d):\S+ the strongest sun lights (\d+)%", result["headline"]
    ).groups()
    assert hour in ("16", "17") and int(percent) > 40


def test_what_is_still_lit_is_what_rays_find_under_the_built_overhang():
    season = {"shade_start_date": "2027-09-13", "shade_end_date": "2027-09-15"}
    result = ask("window_sun", **PHOENIX, **season)
    rays = built(PHOENIX | {"overhang_depth_m": result["overhang_needed_m"]})
    utc_s = seconds("2027-09-15T10:00-07:00") + 60 * np.arange(600)
    above_the_sill = np.array([[0.6, 0.0, 0.8001]])
    is_lit = [
        min(sun[1:]) > 0 and rays.clear(above_the_sill, sun)[0] for sun in suns(PHOENIX, utc_s)
    ]
    assert result["still_lit_h"] == pytest.approx(sum(is_lit) / 60, abs=0.04)
    assert "still lit for up to" in result["headline"]
    behind_hills = ask("window_sun", **PHOENIX, **season, horizon="30 30 30 30")
    assert behind_hills["still_lit_h"] < result["still_lit_h"] - 2
    assert ask("window_sun", **PHOENIX)["still_lit_h"] is None


@pytest.mark.parametrize(
    "changes",
    [{}, DESK, {"date": "2027-06-21"}, {"shade_start_date": "2027-09-15"}, {"time": "17:20"}],
)
def test_the_drawing_gives_the_headlines_moment_and_reach(changes):
    reply = reply_of("window_sun", **PHOENIX | changes)
    clock, reach = re.search(
        r"At (\d\d:\d\d)[^%]*? lights .*? reaches (\S+ m)",
        reply.answer.headline.split("winter")[-1],
    ).groups()
    figure = figure_of(reply.answer.charts[0])
    keys = [text.get_text() for text in figure.legends[0].get_texts()]
    assert any(re.match(rf"2027-\S+ {clock}, \d+°: {reach} in", key) for key in keys)
    assert any(key.startswith("Midsummer") for key in keys) == ("date" not in changes)
    blinds = [patch for patch in figure.axes[0].patches if "Blind" in str(patch.get_label())]
    drops_m = [row.blind_drop_m for row in reply.result.rows if clock in row.time[11:16]]
    assert [blind.get_height() for blind in blinds] == list(filter(None, drops_m))
