"""Several arrays on one inverter, against PVWatts' arrays through pvlib's inverter."""

import json

import numpy as np
import pytest

from tests.asking import BERLIN, GARDEN, HOUSE, ask, notes_of, refusal, text_of
from tests.pvwatts import from_file, pvwatts, shared_inverter
from tests.weather_files import GREENSBORO, SAND_POINT

EAST = {"peak_kw": 3, "tilt_deg": 30, "facing": "90"}
WEST = {"peak_kw": 2, "tilt_deg": 40, "facing": "260"}
SOUTH = {"peak_kw": 1.5, "tilt_deg": 30, "facing": "180"}
TREE = {"kind": "tree", "points": "-3,-8", "height_m": 12, "base_m": 2, "width_m": 7}
NEAR, FAR = "-3,0,4", "900,0,13"


@pytest.mark.parametrize(
    ("arrays", "inverter_kw"),
    [([EAST, WEST], 2.2), ([SOUTH], 0.6), ([EAST, WEST, SOUTH], None), ([EAST, WEST], 9)],
)
def test_arrays_on_one_inverter_follow_pvwatts(arrays, inverter_kw):
    ours = from_file(arrays=arrays, inverter_kw=inverter_kw)
    inverter_kw = inverter_kw or sum(array["peak_kw"] for array in arrays) / 1.2
    dc_kw, ac_kw = shared_inverter(arrays, inverter_kw)
    all_dc_kw = dc_kw.sum(axis=0)
    clipped = np.maximum(all_dc_kw - inverter_kw / 0.96, 0).sum() / all_dc_kw.sum()
    each_kwh = dc_kw @ (ac_kw / np.maximum(all_dc_kw, 1e-9))
    assert ours["inverter_kw"] == pytest.approx(inverter_kw)
    assert ours["annual_kwh"] == pytest.approx(ac_kw.sum(), rel=0.02)
    assert ours["clipping_loss_percent"] == pytest.approx(100 * clipped, abs=0.8)
    assert [array["annual_kwh"] for array in ours["arrays"]] == pytest.approx(each_kwh, rel=0.02)
    parts_kwh = sum(array["annual_kwh"] for array in ours["arrays"])
    assert parts_kwh == pytest.approx(ours["annual_kwh"], abs=0.2)


def test_several_arrays_have_no_one_angle_and_their_sunlight_is_weighted_by_size():
    ours = from_file(arrays=[EAST, WEST])
    east, west = (sum(pvwatts(GREENSBORO, *at)["poa_monthly"]) for at in ((30, 90), (40, 260)))
    assert ours["annual_kwh_m2"] == pytest.approx((3 * east + 2 * west) / 5, rel=0.01)
    assert (ours["tilt_deg"], ours["azimuth_deg"]) == (None, None)
    assert [(each["tilt_deg"], each["azimuth_deg"]) for each in ours["arrays"]] == [
        (30, 90),
        (40, 260),
    ]
    assert "5 kW of panels in 2 arrays" in ours["headline"]
    assert "; 2 kW tilted 40° towards 260° (W) make about 2,300 kWh." in ours["headline"]


def test_the_best_is_all_the_panels_at_the_first_spot_on_the_same_inverter():
    scene = BERLIN | {"shapes": [TREE], "inverter_kw": 2}
    both = ask("panel_yield", **scene, arrays=[EAST | {"spot": NEAR}, WEST | {"spot": FAR}])
    assert both["best"] == ask("panel_yield", **scene, peak_kw=5, spot=NEAR)["best"]
    best = from_file(arrays=[EAST, WEST], inverter_kw=2)["best"]
    plane = {"peak_kw": 5, "tilt_deg": best["tilt_deg"], "facing": best["azimuth_deg"]}
    assert best["annual_kwh"] == pytest.approx(shared_inverter([plane], 2)[1].sum(), rel=0.02)


@pytest.mark.parametrize(
    ("array", "others"),
    [
        (WEST, {}),
        ({"peak_kw": 4}, {"mount": "roof"}),
        ({"facing": "SW"}, {"horizon": "5 9 20 5"}),
        ({"peak_kw": 2, "tilt_deg": 0}, {}),
        ({"peak_kw": 2, "tilt_deg": "6:12", "facing": "170 magnetic"}, {"inverter_kw": 1}),
        ({"peak_kw": 2}, {"mount": "tracker"}),
        (SOUTH | {"spot": "-9,0,12 9,0,12 ft"}, {"shapes": [TREE | {"proposed": True}]}),
    ],
)
def test_one_array_is_the_single_panel(array, others):
    single = ask("panel_yield", **BERLIN, **others, **array)
    listed = ask("panel_yield", **BERLIN, **others, arrays=[array])
    assert listed | {"notes": []} == single | {"notes": []}
    for name in ("tilt_deg", "azimuth_deg", "annual_kwh", "shade_loss_percent"):
        assert single["arrays"][0][name] == single[name]


def test_each_array_has_its_own_shade_and_one_in_full_sun_loses_nothing():
    arrays = [SOUTH | {"spot": f"{NEAR} 0,0,4"}, SOUTH | {"spot": FAR}]
    scene = BERLIN | {"shapes": [TREE | {"proposed": True, "deciduous": True}]}
    alone = ask("panel_yield", **scene, **arrays[0])
    roomy, tight = (ask("panel_yield", **scene, arrays=arrays, inverter_kw=kw) for kw in (2.5, 1.2))
    assert alone["shade_loss_percent"] > 10
    assert roomy["arrays"][0]["annual_kwh"] == pytest.approx(alone["annual_kwh"], rel=0.005)
    assert roomy["shade_loss_percent"] == pytest.approx(alone["shade_loss_percent"] / 2, abs=0.3)
    assert [each["arrays"][1]["shade_loss_percent"] for each in (roomy, tight)] == [0, 0]
    open_sky = ask("panel_yield", **BERLIN, **SOUTH | {"peak_kw": 3}, inverter_kw=1.2)
    assert tight["before"]["annual_kwh"] == open_sky["annual_kwh"]


def test_an_array_with_no_tilt_gets_its_own_best_and_a_note():
    ours = from_file(arrays=[EAST, {"peak_kw": 2, "facing": "SW"}])
    assert ours["arrays"][1]["tilt_deg"] == from_file(facing="SW")["tilt_deg"]
    assert "Array 2 is taken to have its best tilt" in notes_of(ours)
    assert "(SW) (their best tilt) make" in ours["headline"]


def test_the_headline_says_what_the_inverter_clips():
    dc_kw, _ = shared_inverter([SOUTH], 0.6)
    clipped_kwh = np.maximum(0.96 * dc_kw - 0.6, 0).sum()
    headline = from_file(**SOUTH, inverter_kw=0.6)["headline"]
    told_kwh = float(headline.split("The 0.6 kW inverter clips")[1].split()[3])
    assert told_kwh == pytest.approx(clipped_kwh, rel=0.05)
    assert "inverter" not in from_file(**EAST)["headline"]
    assert "clips next to nothing" in from_file(**EAST, inverter_kw=3)["headline"]
    dc_kw, ac_kw = shared_inverter([SOUTH], 20)
    told = from_file(**SOUTH, inverter_kw=20)["headline"].split("that it loses ")[1].split("%")[0]
    assert float(told) == pytest.approx(100 * (1 - ac_kw.sum() / dc_kw.sum()), abs=1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"arrays": [EAST], "tilt_deg": 20, "facing": "S"}, "single panel's tilt_deg and facing"),
        ({"arrays": [EAST, WEST], "peak_kw": 4}, "single panel's peak_kw"),
        ({"arrays": [EAST, {"tilt_deg": 9, "peak_kw": 0}]}, "arrays[1]: peak_kw is required"),
        ({"arrays": [EAST, WEST | {"facing": "up"}]}, 'arrays[1]: facing "up"'),
        ({"arrays": [EAST, WEST | {"tilt_deg": 95}]}, "arrays[1]: tilt_deg 95"),
        ({"arrays": [EAST | {"azimuth_deg": 90}]}, "Did you mean facing?"),
        ({"arrays": [EAST | {"spot": "roof"}]}, 'arrays[0]: spot "roof"'),
        ({"arrays": [EAST] * 13}, "limit of 12"),
        ({"arrays": [EAST | {"spot": "1,1 2,2 3,3 4,4 5,5"}] * 11}, "55 points in all"),
        ({"arrays": [EAST, WEST], "mount": "tracker"}, "several arrays"),
        ({"peak_kw": 6, "inverter_kw": 5000}, "not watts"),
        ({"peak_kw": 1800, "inverter_kw": 0.8}, "not watts"),
        ({"inverter_kw": 800}, "since peak_kw was not given"),
        ({"inverter_kw": -1}, "inverter_kw -1 is outside"),
    ],
)
def test_a_system_that_cannot_be_meant_is_refused(arguments, words):
    assert words in refusal("panel_yield", **BERLIN, **arguments)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"inverter_kw": 5}, "on 1 kW of panels, since peak_kw was not given. So large"),
        ({"peak_kw": 6, "inverter_kw": 0.8}, "So small an inverter"),
        ({"peak_kw": 1800, "inverter_kw": 800}, "If that is in watts, give 1.8."),
        ({"arrays": [EAST, WEST | {"peak_kw": 800}]}, "If that is in watts, give 0.8."),
        ({"timezone": "America/Chicago"}, "Is the longitude's sign right?"),
        ({"arrays": [EAST, WEST], "peak_kw": 5}, "peak_kw gave way"),
        ({"arrays": [EAST | {"spot": FAR}], "spot": NEAR, "shapes": [TREE]}, "spot gave way"),
        ({"arrays": [EAST, WEST | {"spot": FAR}], "spot": NEAR}, "take spot: arrays[0]."),
        ({"arrays": [EAST | {"spot": FAR}, WEST], "shapes": [TREE]}, "Array 2 is taken to be on"),
        ({"arrays": [EAST], "mount": "tracker"}, "tilt_deg and facing were ignored"),
    ],
)
def test_a_doubtful_system_gets_a_note(arguments, words):
    assert words in notes_of(ask("panel_yield", **BERLIN, **arguments))


@pytest.mark.parametrize(
    ("spot", "tilt_deg", "right", "wrong"),
    [("4,-6.5,6.8", 32, "S", "N"), ("0,-4,3", 90, "W", "S"), ("0,-4,3", 60, "W", "E")],
)
def test_panels_that_look_into_their_own_roof_or_wall_get_a_note(spot, tilt_deg, right, wrong):
    asked = BERLIN | {"shapes": GARDEN["shapes"], "spot": spot, "tilt_deg": tilt_deg}
    assert "turned towards a roof" in notes_of(ask("panel_yield", **asked, facing=wrong))
    assert "turned towards a roof" not in notes_of(ask("panel_yield", **asked, facing=right))


def test_arguments_that_a_model_fills_with_zeros_change_no_figure():
    blank = {"peak_kw": 0, "tilt_deg": 0, "facing": "", "spot": "", "label": ""}
    single = ask("panel_yield", **BERLIN, **EAST)
    assert ask("panel_yield", **BERLIN, **EAST, arrays=[blank], inverter_kw=0) == single
    filled = ask("panel_yield", **BERLIN, arrays=[EAST], peak_kw=0, tilt_deg=0, facing=0, spot="")
    assert filled["annual_kwh"] == single["annual_kwh"]
    assert "tilt_deg and facing gave way" in notes_of(filled)


def test_an_arrays_label_is_shown_and_stays_text():
    text = text_of("panel_yield", **BERLIN, arrays=[EAST | {"label": "a|<b>"}, WEST])
    assert r"| 1: a\|\<b> | 3 kW tilted 30° towards 90° (E) |" in text
    assert r"Of the total, 3 kW (a\|\<b>) tilted 30°" in text


@pytest.mark.parametrize(("path", "facing"), [(GREENSBORO, 180), (SAND_POINT, 220)])
def test_retilting_gains_what_it_gains_in_pvwatts(path, facing):
    tilts_deg = range(0, 81, 8)
    kwh = np.array([pvwatts(path, tilt, facing)["ac_monthly"] for tilt in tilts_deg])
    fixed_kwh = kwh.sum(axis=1).max()
    splits = [np.split(np.roll(kwh, -a, 1), [b], 1) for a in range(12) for b in range(1, 12)]
    twice_kwh = max(sum(run.sum(axis=1).max() for run in runs) for runs in splits)
    ours = from_file(path, tilt_deg=5, facing=facing)["adjusting"]
    monthly_percent = 100 * (kwh.max(axis=0).sum() / fixed_kwh - 1)
    assert ours["monthly_gain_percent"] == pytest.approx(monthly_percent, abs=0.4)
    twice_percent = 100 * (twice_kwh / fixed_kwh - 1)
    assert ours["twice_a_year_gain_percent"] == pytest.approx(twice_percent, abs=0.4)

    # PVWatts gets as much from the months and the tilts that we name.
    named = [(m, each["tilt_deg"]) for each in ours["twice_a_year"] for m in each["months"]]
    assert sorted(month for month, _ in named) == list(range(1, 13))
    named_kwh = sum(pvwatts(path, tilt, facing)["ac_monthly"][month - 1] for month, tilt in named)
    assert named_kwh == pytest.approx(twice_kwh, rel=0.003)


def test_a_southern_panel_is_steep_in_june_and_the_headline_says_so_if_the_tilt_was_asked_for():
    ours = ask("panel_yield", place="Hobart")
    flat, steep = sorted(ours["adjusting"]["twice_a_year"], key=lambda each: each["tilt_deg"])
    assert 6 in steep["months"] and 12 in flat["months"]
    assert f"Re-tilting twice a year ({steep['tilt_deg']:g}° for " in ours["headline"]
    assert "Re-tilting" not in ask("panel_yield", place="Hobart", tilt_deg=20)["headline"]
    assert "add under 1%" in ask("panel_yield", place="Hobart", facing="S")["headline"]
    assert "tips both north and south" in notes_of(ask("panel_yield", place="Quito"))
    assert "tips both" not in notes_of(ours)


@pytest.mark.parametrize("spot", ["-3,0,4", "3,0,4", "-9,1,4.6"])
@pytest.mark.parametrize("tree", [TREE, TREE | {"points": "-11,-5"}, TREE | {"points": "4,-5"}])
def test_the_uncertainty_of_one_point_covers_the_mean_of_the_whole_roof(tree, spot):
    asked = {"peak_kw": 6, "tilt_deg": 30, "shapes": [tree]}
    # Six kilowatts are 30 m², here 12 m wide. These are the middles of its ten equal parts.
    roof = [(x, y, 4 + y * 0.58) for x in (-7.8, -5.4, -3, -0.6, 1.8) for y in (-0.54, 0.54)]
    whole, one = (from_file(**asked, spot=at) for at in (json.dumps(roof), spot))
    assert whole["uncertainty_percent"] == 5
    for_shade = (one["uncertainty_percent"] - 5) / 100
    assert whole["annual_kwh"] == pytest.approx(one["annual_kwh"], rel=for_shade)
    assert f"±{one['uncertainty_percent']:g}%" in one["headline"]
    assert f"from ±5% to ±{one['uncertainty_percent']:g}%" in notes_of(one)


def test_only_near_shade_widens_the_uncertainty():
    def uncertainty(**around):
        return from_file(tilt_deg=30, **around)["uncertainty_percent"]

    hills, low_tree = {"horizon": "30 30 30 30"}, TREE | {"height_m": 3}
    assert uncertainty(**hills) == uncertainty(**hills, shapes=[low_tree], spot="0,9,2") == 5
    wall = {"kind": "wall", "points": "-8,-8 4,-8", "height_m": 10}
    turned = {"shapes": [wall | {"points": "8,-8 8,4"}], "plan_bearing": "E"}
    assert uncertainty(obstacles=[HOUSE]) == uncertainty(shapes=[wall]) == uncertainty(**turned) > 5
    assert uncertainty(shapes=[TREE], spot=f"{NEAR} {NEAR}") == uncertainty(
        shapes=[TREE], spot=NEAR
    )
