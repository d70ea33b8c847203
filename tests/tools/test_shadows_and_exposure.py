"""Times and lengths are from a search of DE440."""

import pytest

from tests.asking import BERLIN, HOUSE, TROMSO, ask, is_near, notes_of, refusal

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
