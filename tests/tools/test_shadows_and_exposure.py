"""Times and lengths are from a search of DE440."""

import numpy as np
import pytest

from tests import reference
from tests.asking import BERLIN, HOUSE, TROMSO, ask, is_near, notes_of, refusal, seconds, text_of

MAST = {"azimuth_deg": 105, "distance_m": 30, "height_m": 25, "width_m": 0.6}


def test_a_morning_shadow_points_west():
    shadow = ask("cast_shadow", **BERLIN, date="2025-06-10", time="08:00", height_m=12)
    assert (shadow["length_m"], shadow["direction_deg"]) == pytest.approx(
        (24.35076, 265.70741), abs=1e-4
    )
    assert shadow["compass"] == "W"
    assert [row["time"][11:13] for row in shadow["rows"]] == [f"{hour:02}" for hour in range(5, 22)]
    assert shadow["rows"][3]["length_m"] == pytest.approx(24.3508)


def test_there_is_no_shadow_at_night():
    shadow = ask("cast_shadow", **BERLIN, date="2025-06-10", time="01:00", height_m=2)
    assert shadow["length_m"] is shadow["direction_deg"] is shadow["compass"] is None
    assert "no shadow" in notes_of(shadow)


def test_a_house_and_a_thin_mast_cut_the_day_in_three():
    result = ask("sun_exposure", **BERLIN, start_date="2025-03-20", obstacles=[HOUSE, MAST])
    edges = [stamp for period in result["days"][0]["periods"] for stamp in period.values()]
    clocks = ["06:10:25", "07:25:33", "07:31:07", "10:47:14", "14:47:20", "18:18:10"]
    assert all(
        is_near(got, f"2025-03-20T{clock}+01:00") for got, clock in zip(edges, clocks, strict=True)
    )
    assert result["mean_sun_h"] == pytest.approx(8.0348, abs=0.001)
    assert result["mean_open_sky_h"] == pytest.approx(12.129, abs=0.001)


def test_an_eave_keeps_the_high_sun_off_a_window():
    eave = {"facing": "SW", "overhang_depth_m": 0.9, "overhang_height_m": 1.2}
    (period,) = ask("sun_exposure", **BERLIN, start_date="2025-06-10", **eave)["days"][0]["periods"]
    assert is_near(period["start"], "2025-06-10T15:02:49+02:00")


def test_months_average_every_day_and_know_the_polar_seasons():
    year = {"start_date": "2025-01-01", "end_date": "2025-12-31"}
    result = ask("sun_exposure", **TROMSO, **year, step_days=100)
    months = {month["month"]: month["mean_sun_h"] for month in result["months"]}
    assert (len(result["days"]), len(months), months["2025-06"], months["2025-12"]) == (
        4,
        12,
        24,
        0,
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"overhang_depth_m": 1, "overhang_height_m": 1}, "needs facing"),
        ({"facing": "S", "overhang_depth_m": 1}, "needs overhang_height_m"),
        ({"facing": "left"}, "compass point"),
        ({"obstacles": [HOUSE, HOUSE | {"distance_m": 0}]}, "obstacles[1]: distance_m 0"),
        ({"obstacles": [HOUSE] * 101}, "limit of 100"),
        ({"horizon": "10,10\n" * 40_000}, "200 KB"),
    ],
)
def test_surroundings_that_make_no_sense_are_refused(arguments, words):
    assert words in refusal("sun_exposure", **BERLIN, **arguments)


FENCE = BERLIN | {"date": "2025-12-21", "time": "14:00", "height_m": 2}


def test_a_fences_shadow_climbs_a_wall_to_where_skyfields_ray_meets_it():
    ((_, north, up),) = reference.seen_directions([seconds("2025-12-21T14:00+01:00")], 52.52, 13.4)
    result = ask("cast_shadow", **FENCE, facing="N", wall_distance_m=3)
    reach_m, height_m = 2 * -north / up, 2 - 3 * up / -north
    assert result["beside"] == pytest.approx(
        {"facing_deg": 0, "reach_m": reach_m, "height_on_wall_m": height_m}, abs=0.002
    )
    assert f"N side, or a wall 3 m away up to {height_m:.2f} m." in result["headline"]


@pytest.mark.parametrize(
    ("arguments", "ending"),
    [
        ({"facing": "S", "wall_distance_m": 3}, "casts none on its S side."),
        ({"facing": "N", "wall_distance_m": 30}, "short of a wall 30 m away."),
        ({"facing": "N"}, "m of ground on its N side."),
    ],
)
def test_a_fence_may_shade_no_wall(arguments, ending):
    result = ask("cast_shadow", **FENCE, **arguments)
    assert result["headline"].endswith(ending)
    assert not result["beside"]["height_on_wall_m"]


def test_a_wall_beside_a_fence_needs_its_side():
    assert "needs facing" in refusal("cast_shadow", **FENCE, wall_distance_m=3)


def test_a_tower_takes_sun_on_the_days_that_skyfields_rays_meet_it():
    tower = {"azimuth_deg": 180, "distance_m": 100, "height_m": 40, "width_m": 30}
    autumn = {"start_date": "2025-10-27", "end_date": "2025-12-05"}
    result = ask("sun_exposure", **BERLIN, **autumn, obstacles=[tower])
    days = np.arange("2025-10-27", "2025-12-06", dtype="datetime64[D]")
    utc_s = days.astype("datetime64[s]").astype(float)[:, None] + np.arange(36_000, 43_200, 30)
    east, north, up = reference.seen_directions(utc_s.ravel(), 52.52, 13.4).T
    is_hidden = ((np.abs(east / north) < 0.15) & (up / -north < 0.4)).reshape(utc_s.shape)
    lost_h, loss = is_hidden.sum(axis=1) / 120, result["loss"]
    assert loss["date_spans"] == [
        {"start_date": str(days[lost_h > 0][0]), "end_date": "2025-12-05"}
    ]
    assert loss["worst_lost_h"] == pytest.approx(lost_h.max(), abs=1 / 120)
    (period,) = loss["worst_periods"]
    assert loss["worst_date"] == "2025-12-05"
    assert seconds(period["start"]) == pytest.approx(utc_s[-1, is_hidden[-1]][0], abs=30)
    assert f"It takes some on {(lost_h > 0).sum()} days: " in result["headline"]


def test_an_obstacle_that_never_hides_the_sun_takes_nothing():
    behind = HOUSE | {"azimuth_deg": 0}
    assert (
        ask("sun_exposure", **BERLIN, start_date="2025-12-01", obstacles=[behind])["loss"] is None
    )


def test_an_obstacles_angles_are_told_from_its_nearest_corner():
    """Its near corner is 4 m ahead, 3 m aside and 5 m up."""
    beside = {"azimuth_deg": 90, "distance_m": 4, "height_m": 5, "width_m": 1, "offset_m": 3.5}
    told = text_of("sun_exposure", **BERLIN, obstacles=[beside])
    assert "azimuth 126.9° to 135.0°, up to 45.0° high" in told


def test_a_flat_skyline_says_how_to_get_a_real_one():
    told = " ".join(ask("sun_exposure", **BERLIN)["assumptions"])
    assert "give horizon" in told and "--" not in told
