"""The Sun behind a landmark, and in a mirror. GeographicLib and Skyfield give the truth."""

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

from tests import reference
from tests.asking import ask, notes_of, refusal, seconds

SEATTLE = {"latitude": 47.62, "longitude": -122.35}
SEARCH = SEATTLE | {"find": "alignment", "start_date": "2025-01-01", "end_date": "2025-06-20"}


def sun_at(match):
    return reference.seen_directions([seconds(match["time"])], *SEATTLE.values())[0]


def angles_deg(vector):
    return np.degrees([np.arcsin(vector[2]), np.arctan2(*vector[:2]) % (2 * np.pi)])


@pytest.mark.parametrize(
    ("bearing_deg", "away_m", "height_m"), [(282, 60e3, 2_300), (120, 300, 90)]
)
def test_the_sun_stands_behind_the_top_of_the_target(bearing_deg, away_m, height_m):
    top = Geodesic.WGS84.Direct(*SEATTLE.values(), bearing_deg, away_m)
    target = {"target": f"{top['lat2']:.8f}, {top['lon2']:.8f}", "target_height_m": height_m}
    best = ask("find_sun_times", **SEARCH, **target)["best"]
    # The surveyor's rule: the curve and the air together lower a point by 0.0683 m per km².
    seen_deg = np.degrees(np.arctan((height_m - 0.0683 * (away_m / 1000) ** 2) / away_m))
    apart_deg = reference.apart_arcsec(angles_deg(sun_at(best)), (seen_deg, bearing_deg)) / 3600
    assert apart_deg == pytest.approx(best["separation_deg"], abs=0.005)
    assert apart_deg < 0.2


@pytest.mark.parametrize(
    ("facing", "tilt_deg", "normal", "ray_deg"),
    [
        ("S", None, (0, -1, 0), (-26.6, 200)),
        ("W", 20, (-0.34202, 0, 0.93969), (10, 290)),
        ("S", 0, (0, 0, 1), (30, 20)),
    ],
)
def test_the_suns_ray_bounces_off_the_mirror_towards_the_spot(facing, tilt_deg, normal, ray_deg):
    mirror = {"mirror_facing": facing, "mirror_tilt_deg": tilt_deg}
    result = ask(
        "find_sun_times", **SEARCH, **mirror, elevation_deg=ray_deg[0], azimuth_deg=ray_deg[1]
    )
    falling = -sun_at(result["best"])
    bounced = falling - 2 * (falling @ normal) * np.array(normal)
    assert angles_deg(bounced) == pytest.approx(ray_deg, abs=0.3)
    assert ("lying flat" in result["headline"]) == (tilt_deg == 0)


def test_with_the_sun_behind_the_mirror_or_below_the_horizon_there_is_no_reflection():
    asked = SEARCH | {"elevation_deg": -26.6, "azimuth_deg": 200}
    behind = ask("find_sun_times", **asked, mirror_facing="N")
    assert behind["total"] == 0 and "behind the mirror" in notes_of(behind)
    below = ask(
        "find_sun_times", **asked | {"elevation_deg": 30, "azimuth_deg": 10}, mirror_facing="N"
    )
    assert below["total"] == 0 and "must be 30.00° below the horizon" in notes_of(below)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"target": "47.7, 123.1"}, "signs"),
        ({"target": "Nowhereton"}, 'target "Nowhereton"'),
        ({"target": "Tacoma", "azimuth_deg": 100}, "Give it or them"),
        ({"target_height_m": 100}, "needs target"),
        ({"mirror_tilt_deg": 20}, "needs mirror_facing"),
    ],
)
def test_an_aim_that_makes_no_sense_is_refused(changes, words):
    assert words in refusal("find_sun_times", **SEARCH, **changes)


def test_an_alignment_lasts_while_skyfields_sun_is_within_the_tolerance():
    result = ask(
        "find_sun_times",
        **SEARCH,
        elevation_deg=20,
        azimuth_deg=250,
        tolerance_deg=3,
        apparent=True,
    )
    spell = result["best_period"]
    for end in ("start", "end"):
        seen_deg = angles_deg(sun_at({"time": spell[end]}))
        assert reference.apart_arcsec(seen_deg, (20, 250)) / 3600 == pytest.approx(3, abs=0.01)
    assert spell["start"] < result["best"]["time"] < spell["end"]
    assert "it lasts 24 min" in result["headline"]  # 6° of sky, at 4 minutes a degree.


def test_a_years_search_names_the_closest_of_spring_and_of_autumn():
    year = SEARCH | {"end_date": "2025-12-31", "elevation_deg": 20, "azimuth_deg": 250}
    result = ask("find_sun_times", **year)
    assert len(result["date_spans"]) == 2
    for span in result["date_spans"]:
        inside = [
            m for m in result["matches"] if span["start_date"] <= m["time"][:10] <= span["end_date"]
        ]
        time = min(inside, key=lambda match: match["separation_deg"])["time"]
        assert f"{time[11:19].removesuffix(':00')} on {time[:10]}" in result["headline"]
