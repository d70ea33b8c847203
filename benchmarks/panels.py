"""`panel_yield` beside PVWatts for `make bench`, and its stated doubt for `make accuracy`."""

import numpy as np
from PySAM import Pvwattsv8

import sun_mcp
from benchmarks.report import print_head, print_row
from benchmarks.timing import compare, whole_call
from sun_mcp.core.units import unit_vector
from tests.weather_files import GREENSBORO

HOUSE = {"kind": "building", "points": "-6,-4 6,4", "height_m": 5, "ridge_height_m": 7.5}
TREE = {"kind": "tree", "points": "-7,-11", "height_m": 14, "base_m": 3, "width_m": 8}
THREE_ARRAYS = [
    {"peak_kw": 4, "tilt_deg": 32, "facing": "S", "spot": "0,-2,6.3"},
    {"peak_kw": 2, "tilt_deg": 32, "facing": "N", "spot": "0,2,6.3"},
    {"peak_kw": 1.5, "tilt_deg": 10, "facing": "W", "spot": "-9,0,3"},
]
HOMES_OF_A_KIND = 100


def speed() -> None:
    def pvwatts(*_: float) -> None:
        model = Pvwattsv8.default("PVWattsNone")
        model.SolarResource.solar_resource_file = str(GREENSBORO)
        model.execute()

    def three_runs(*_: float) -> None:
        for _array in THREE_ARRAYS:
            pvwatts()

    year = {"weather_file": str(GREENSBORO)}
    ours = whole_call("panel_yield", **year, tilt_deg=30, facing="SW")
    compare("`panel_yield`, a TMY3 file", ours, {"One PVWatts run": pvwatts})
    home = {"shapes": [HOUSE, TREE | {"deciduous": True}], "arrays": THREE_ARRAYS}
    ours = whole_call("panel_yield", **year, **home, inverter_kw=5)
    compare("The same, three arrays behind a tree", ours, {"Three PVWatts runs": three_runs})


def one_point_doubt() -> None:
    """Judge random roofs from one random point, and from twelve that cover each evenly."""
    random = np.random.default_rng(2)
    names = "Near the roof", "Error, %: typical / worst", "Stated, %: typical / most", "Covered"
    print_head(*names, "Worst excess")
    for kind in ("Trees", "Houses", "A chimney"):
        errors, stated = np.array([_one_roof(kind, random) for _ in range(HOMES_OF_A_KIND)]).T
        spans = (f"{np.median(each):.1f} / {each.max():.0f}" for each in (errors, stated))
        excess = max((errors - stated).max(), 0.0)
        print_row(kind, *spans, f"{np.mean(errors <= stated):.0%}", f"{excess:.1f}")


def _one_roof(kind: str, random: np.random.Generator) -> tuple[float, float]:
    """Returns one point's error, and what it adds to the stated uncertainty, both in percent."""
    tilt_deg, facing_deg = random.uniform(15, 45), random.uniform(90, 270)
    peak_kw, z_m = random.uniform(2, 10), random.uniform(4, 8)
    width_m = np.sqrt(5 * peak_kw * random.uniform(1, 5))
    along_m = unit_vector(0, facing_deg + 90) * width_m
    uphill_m = unit_vector(tilt_deg, facing_deg + 180) * 5 * peak_kw / width_m

    def at(across: float, up: float) -> list[float]:
        return ((0, 0, z_m) + across * along_m + up * uphill_m).tolist()

    def beyond(gap_m: float) -> np.ndarray:
        away_m = width_m / 2 + gap_m + random.uniform(1, 12)
        return unit_vector(0, random.uniform(70, 290))[:2] * away_m

    def block(middle: np.ndarray, half_m: float, top_m: float) -> dict[str, object]:
        return {"kind": "building", "points": [middle - half_m, middle + half_m], "height_m": top_m}

    if kind == "Trees":
        shapes = [
            {"kind": "tree", "points": [beyond(across_m / 2)], "width_m": across_m, "base_m": 2}
            | {"height_m": z_m + random.uniform(2, 14), "deciduous": random.random() < 0.5}
            for across_m in random.uniform(4, 10, random.integers(1, 3))
        ]
    elif kind == "Houses":
        tops_m = z_m + random.uniform(1, 10, random.integers(1, 3))
        shapes = [block(beyond(7.5), 5, top_m) for top_m in tops_m]
    else:
        beside = random.choice([-1, 1]) * (0.5 + random.uniform(0.7, 2) / width_m)
        *middle, roof_m = at(beside, random.uniform(-0.5, 0.5))
        shapes = [block(np.array(middle), 0.35, roof_m + random.uniform(1, 2.5))]

    roof = {"peak_kw": peak_kw, "tilt_deg": tilt_deg, "facing": facing_deg, "shapes": shapes}
    grid = [at(across, up) for across in np.arange(-3, 4, 2) / 8 for up in (-1 / 3, 0, 1 / 3)]
    whole, one = (
        sun_mcp.panel_yield(weather_file=GREENSBORO, **roof, spot=spot)
        for spot in (grid, [at(*random.uniform(-0.5, 0.5, 2))])
    )
    error_percent = 100 * abs(whole.annual_kwh / one.annual_kwh - 1)
    return error_percent, one.uncertainty_percent - whole.uncertainty_percent
