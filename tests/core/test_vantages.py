"""The three questions about shade at a point, against Embree's rays and plain geometry."""

import hashlib

import numpy as np
import pytest

from sun_mcp.common.calendar_uids import question_about
from sun_mcp.core.energy import climate
from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.energy.production import Production
from sun_mcp.core.energy.transposition import SkyLight
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.shade.leaves import LeafFall
from sun_mcp.core.shade.receivers import Vantage, Wall
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.shapes import ObstacleWall, Shape
from sun_mcp.core.shade.sky_view import SkyView, open_share, overcast_share
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.shade.timelines import sun_up, timeline
from sun_mcp.core.shade.window import Window
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import unit_vector
from tests import reference
from tests.core.test_visibility import random_scene
from tests.rays import Rays, box, ring

MIDSUMMER_S = reference.year_s(2025) + 171 * 86_400
TREE = Shape("tree", [ring((0, -6))], base_m=4, top_m=12, width_m=8)


def among(shapes, level_m=0.0, x_m=0.0, y_m=0.0, bearing_deg=0.0, wall=None):
    scene = Scene(bearing_deg=bearing_deg, leaf_fall=LeafFall(48, UTC_ZONE)).among(shapes)
    return Vantage(scene, wall, [Spot(x_m, y_m, level_m)], np.array([[x_m, y_m, level_m]], float))


def behind(*obstacles, wall=None):
    return Vantage(Scene().around(np.zeros((1, 3)), [], obstacles), wall)


def lit_periods(vantage, sun, start_s, end_s):
    return timeline(vantage, sun, sun_up(sun, start_s, end_s)).lit()


def even_sky(count=200_000):
    """Elevations and azimuths on a spiral that gives each the same solid angle."""
    steps = np.arange(count) + 0.5
    return np.degrees(np.arcsin(steps / count)), steps * 137.50776405 % 360


@pytest.mark.parametrize("seed", range(10))
def test_directions_periods_and_sky_all_agree_with_rays_on_a_turned_plan(seed):
    shapes, level_m, _, random = random_scene(seed, 1)
    point, bearing_deg = [*random.uniform(-12, 12, 2), level_m], random.uniform(0, 360)
    vantage, rays = among(shapes, level_m, *point[:2], bearing_deg), Rays(shapes)

    def is_clear(elevation, azimuth):
        return (elevation > 0) & rays.clear(point, unit_vector(elevation, azimuth - bearing_deg))

    sky = even_sky()
    assert (open_share(vantage, sky) != is_clear(*sky)).mean() < 2e-4

    up_deg, azimuth_deg = random.uniform(0, 90, 5), random.uniform(0, 360, 5)
    normals = unit_vector(up_deg, azimuth_deg)
    expected = 2 * (np.maximum(normals @ unit_vector(*sky).T, 0) * is_clear(*sky)).mean(axis=1)
    assert SkyView(vantage).factors(90 - up_deg, azimuth_deg).sky == pytest.approx(
        expected, abs=0.004
    )

    scan_s = MIDSUMMER_S + np.arange(0.0, 86_400, 5)
    sun = PreciseSun(48, 0, *scan_s[[0, -1]])
    lit = lit_periods(vantage, sun, *scan_s[[0, -1]]).holds(scan_s)
    assert (lit != is_clear(*sun.angles_deg(scan_s, apparent=True))).sum() * 5 <= 60


@pytest.mark.parametrize("height_deg", [10, 40])
def test_a_level_skyline_leaves_a_flat_panel_the_square_of_its_cosine(height_deg):
    hills = Scene(skyline=Profile(np.array([0.0, 180.0]), np.full(2, float(height_deg))))
    seen = SkyView(Vantage(hills)).factors(np.zeros(1), np.zeros(1))
    assert 1 - seen.sky == pytest.approx(np.sin(np.radians(height_deg)) ** 2, rel=0.002)


def test_a_long_eave_at_45_degrees_leaves_a_wall_half_the_sine_of_45():
    """A long strip's view factor is half the difference of the sines of its edges' angles."""
    sky = even_sky()
    light = open_share(Vantage(wall=Wall(180, 1, 1)), sky) * -unit_vector(*sky)[:, 1]
    assert 2 * light.mean() == pytest.approx(np.sin(np.pi / 4) / 2, abs=0.001)


def test_a_tree_hides_the_sky_above_its_trunk_and_not_under_its_crown():
    due_south = open_share(among([TREE]), (np.array([10.0, 50.0, 85.0]), np.full(3, 180.0)))
    assert due_south.tolist() == [True, False, True]


def test_a_tree_takes_a_windows_summer_noon_and_leaves_its_winter_noon():
    window = among([TREE], 1.5, wall=Window(180, 1.2, 1.4, reveal_m=0.1).wall)
    for days, is_lit in ((0, False), (183, True)):
        start_s = MIDSUMMER_S + days * 86_400
        lit = lit_periods(window, PreciseSun(52, 0, start_s, start_s), start_s, start_s + 86_400)
        assert lit.holds(np.array([start_s + 43_200])).item() == is_lit


def test_a_building_costs_a_panel_the_same_as_a_shape_and_as_an_obstacle():
    weather = climate.typical_weather(48, 11, climate.nearest_cell(48, 11))
    house = Shape("building", [box(-6, -8.01, 12, 0.01)], 0, 10)
    shape, screen, open_sky, tree = (
        Production(SkyLight(weather, around, 0.2)).total_kwh(Plane(30, 180))
        for around in (
            among([house]),
            behind(ObstacleWall(180, 8, 10, 12)),
            Vantage(),
            among([TREE]),
        )
    )
    assert shape == pytest.approx(screen, rel=0.002)
    assert max(shape, tree) < 0.8 * open_sky


def test_a_fingerprint_keeps_the_form_that_calendars_depend_on():
    around = behind(ObstacleWall(180, 8, 10, 12), wall=Wall(170, 1, 2))
    described = b"([], [[180.0, 8.0, 10.0, 12.0, 0.0], [170.0, 1.0, 2.0]])"
    assert question_about(around, None) == hashlib.sha256(described).hexdigest()


@pytest.mark.parametrize("seed", range(5))
def test_the_sky_component_agrees_with_rays_through_an_overcast_sky(seed):
    shapes, level_m, _, random = random_scene(seed, 1)
    point, wall = [*random.uniform(-12, 12, 2), level_m], Wall(random.uniform(0, 360))
    towards = unit_vector(*even_sky())
    luminance = 1 + 2 * towards[:, 2]
    on_wall = (
        luminance
        * np.maximum(towards @ unit_vector(0, wall.facing_deg), 0)
        @ Rays(shapes).clear(point, towards)
    )
    ours = overcast_share(among(shapes, level_m, *point[:2], wall=wall))
    assert ours == pytest.approx(on_wall / (luminance @ towards[:, 2]), abs=0.001)


def test_an_open_wall_has_the_sky_component_of_the_surveyors_tables():
    assert overcast_share(Vantage(wall=Wall(77))) == pytest.approx(0.3962, abs=0.0001)


def test_a_bare_tree_costs_a_panel_half_of_what_it_does_in_leaf():
    weather = climate.typical_weather(48, 11, climate.nearest_cell(48, 11))
    open_sky, evergreen, deciduous = (
        (light := SkyLight(weather, around, 0.2)).on(Plane(30, 180)).plane_of_array()[0]
        @ light.hours_by_month
        for around in (Vantage(), among([TREE]), among([TREE._replace(is_deciduous=True)]))
    )
    lost = (open_sky - deciduous) / (open_sky - evergreen)
    assert lost == pytest.approx([0.5] * 4 + [1] * 6 + [0.5] * 2, abs=0.001)


def test_the_fingerprint_of_shapes_keeps_its_form_too():
    shapes = b"([('tree', [[0, -600]], [400, 1200, 0, 800], '', False)], [[0, 0, 150]], 20)"
    described = f"([], [[]]) shapes {hashlib.sha256(shapes).hexdigest()}".encode()
    assert (
        question_about(among([TREE], 1.5, bearing_deg=20), None)
        == hashlib.sha256(described).hexdigest()
    )
