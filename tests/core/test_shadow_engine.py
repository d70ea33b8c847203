"""Shadows on random scenes, against Embree's rays."""

import numpy as np
import pytest

from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.scanlines import Grid, covered, sunlit_sum
from sun_mcp.core.shade.shapes import Shape, scene_above
from sun_mcp.core.shade.sightlines import Sightlines, outline_from
from sun_mcp.core.shade.suns import each_minute, merged
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import unit_vector
from tests import reference
from tests.rays import Rays, box, cell_centres, city, ring, turned

GRID = Grid(-15.03, -12.01, 0.5, 61, 49)


def random_shape(random):
    """They overlap, half are off the ground, and some are far outside the grid."""
    at = random.uniform(-14, 14, 2) * random.choice([1, 1, 1, 4])
    base_m = random.choice([0, random.uniform(0.5, 5)])
    top_m = base_m + random.uniform(1, 8)
    angles = (np.arange(8) + random.uniform(0, 0.9, 8)) * np.pi / 4
    star = np.column_stack([np.cos(angles), np.sin(angles)]) * random.uniform(1.5, 6, (8, 1)) + at
    rectangle = turned(box(0, 0, *random.uniform(2, 8, 2)), random.uniform(0, 360)) + at
    return [
        Shape("building", [star], base_m, top_m),
        Shape("building", [star, (box(-0.7, -0.7, 1.4, 1.4) + at)[::-1]], base_m, top_m),
        Shape("building", [rectangle], base_m, top_m, ridge_m=top_m + random.uniform(1, 4)),
        Shape("wall", [star[:5]], base_m, top_m),
        Shape("canopy", [star], top_m, top_m),
        Shape("tree", [at[None]], base_m, top_m, width_m=random.uniform(1, 7)),
    ][random.integers(6)]


def random_scene(seed, suns):
    random = np.random.default_rng(seed)
    shapes = [random_shape(random) for _ in range(random.integers(1, 9))]
    sky = unit_vector(0.5 + 89 * random.random(suns) ** 2, random.uniform(0, 360, suns))
    return shapes, random.choice([0, random.uniform(0, 7)]), sky, random


@pytest.mark.parametrize("seed", range(40))
def test_cells_are_lit_where_rays_are_clear(seed):
    shapes, level_m, suns, _ = random_scene(seed, 20)
    rays, points = Rays(shapes), cell_centres(GRID, level_m)
    weights = 2.0 ** np.arange(20)  # One bit for each Sun, so that errors cannot cancel.
    ours = sum(sunlit_sum(scene_above(shapes, level_m), GRID, suns, weights)).astype(int).ravel()
    wrong = sum((ours >> bit & 1 != rays.clear(points, sun)).sum() for bit, sun in enumerate(suns))
    assert wrong <= 6  # Of 60,000. Embree's trees have facets, and its numbers are single.


@pytest.mark.parametrize("seed", range(40))
def test_a_spot_sees_the_suns_that_rays_reach(seed):
    shapes, level_m, suns, random = random_scene(seed, 2_000)
    rays, sightlines, scene = Rays(shapes), Sightlines(suns), scene_above(shapes, level_m)
    wrong = sum(
        (sightlines.clear(outline_from(scene, x, y)) != rays.clear([x, y, level_m], suns)).sum()
        for x, y in random.uniform(-12, 12, (10, 2))
    )
    assert wrong <= 4  # Of 20,000.


def test_edges_that_lie_along_a_row_of_centres_leak_no_shadow():
    house = Shape("building", [box(2, 2, 3, 3)], 0, 2)
    grid, scene = Grid(0, 0, 1, 12, 8), scene_above([house], 0)
    assert covered(scene, grid).sum() == 9
    for azimuth_deg in (90, 270):
        (lit,) = sunlit_sum(scene, grid, unit_vector(np.array([50.0]), azimuth_deg), np.ones(1))
        assert lit[:2].all() and lit[6:].all() and lit[:, 7:].all() and not lit[3, 3]


def test_a_crown_due_south_shades_only_its_north_side_at_its_own_height():
    tree = Shape("tree", [ring((0, 0))], 0, 4, width_m=4)
    sun = np.array([[0, -0.96, 0.28]])
    (lit,) = sunlit_sum(scene_above([tree], 2), Grid(0, -4, 4, 1, 4), sun, np.ones(1))
    assert lit.ravel().tolist() == [1, 0, 0, 1]


def test_merging_a_years_suns_changes_the_map_by_under_half_a_percent():
    start_s, end_s = reference.year_s(2025), reference.year_s(2026)
    sun, midnights_s = PreciseSun(48, 0, start_s, end_s), np.arange(start_s, end_s + 1, 86_400)
    lit = sun.crossings(0, start_s, end_s, apparent=True).positive()
    _, minutes = each_minute(sun, lit, midnights_s, 0)
    shapes, grid = city(np.random.default_rng(1), 20, 120), Grid(0, 0, 12, 10, 10)
    ours = sum(sunlit_sum(scene_above(shapes, 0), grid, *merged(minutes)[:2]))
    rays, (suns, hours) = Rays(shapes), (part[::11] for part in minutes[:2])
    expected = np.array([rays.clear(point, suns) @ hours * 11 for point in cell_centres(grid, 0)])
    assert np.abs(ours.ravel() - expected).mean() < 0.005 * expected.mean()


def test_ten_years_of_suns_keep_the_mean_hours():
    start_s = reference.year_s(2025)
    midnights_s = start_s + 86_400 * np.arange(3_651.0)
    lit = Periods(midnights_s[:-1] + 36_000, midnights_s[:-1] + 45_030)
    _, suns = each_minute(PreciseSun(0, 0, start_s, midnights_s[-1]), lit, midnights_s, 0)
    assert suns.hours.sum() == pytest.approx(9_030 / 3_600)
    assert len(suns.hours) < 60_000


@pytest.mark.parametrize("elevation_deg", [10, 45, 70])
def test_the_tip_of_a_far_towers_shadow_reaches_the_grid(elevation_deg):
    tip_m = 400 / np.tan(np.radians(elevation_deg))
    tower = Shape("building", [box(-5, -tip_m - 10, 10, 10)], 0.0, 400.0)
    sun = unit_vector(np.array([elevation_deg]), 180.0)
    lit = sum(sunlit_sum(scene_above([tower], 0.0), GRID, sun, np.ones(1))).ravel()
    assert lit.tolist() == Rays([tower]).clear(cell_centres(GRID, 0.0), sun[0]).tolist()
    assert 0.7 < lit.mean() < 0.9
