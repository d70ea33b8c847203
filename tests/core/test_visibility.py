"""Shadows on random scenes, against Embree's rays."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from sun_mcp.core.progress import watched_by
from sun_mcp.core.shade.cells import Grid
from sun_mcp.core.shade.receivers import Receivers
from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.suns import Suns, hours_of_sun, suns_of
from sun_mcp.core.shade.visibility import layers_hiding
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import unit_vector
from tests import reference
from tests.rays import Rays, angles_of, box, cell_centres, city, loose, quad, ring, turned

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


def seen(scene, points, suns):
    """By point and Sun. Past 64 points the engine takes its loop for many receivers."""
    receivers = Receivers.at(np.reshape(points, (-1, 3)).astype(float))
    return layers_hiding(scene, receivers, angles_of(suns), Layer.ALL) == 0


def seen_both_ways(scene, points, suns):
    few = [seen(scene, some, suns) for some in np.array_split(points, len(points) // 60 + 1)]
    return seen(scene, points, suns), np.vstack(few)


def clear_by_embree(rays, points, suns):
    return np.column_stack([rays.clear(points, sun) for sun in suns])


def with_true_crowns(shapes, scene):
    """Rays among the oracle's own solids, and the scene's crowns, which are tested further on."""
    is_tree = np.array([shape.kind == "tree" for shape in shapes])
    crowns = scene.triangles.corners[is_tree[scene.triangles.owner]]
    return Rays([shape for shape in shapes if shape.kind != "tree"], crowns)


@pytest.mark.parametrize("seed", range(40))
def test_cells_are_lit_where_rays_are_clear(seed):
    shapes, level_m, suns, _ = random_scene(seed, 20)
    scene, points = Scene().among(shapes), cell_centres(GRID, level_m + 0.001)
    wrong = seen(scene, points, suns) != clear_by_embree(
        with_true_crowns(shapes, scene), points, suns
    )
    assert wrong.sum() <= 6  # Of 60,000. Embree's numbers are single.


@pytest.mark.parametrize("seed", range(40))
def test_a_spot_sees_the_suns_that_rays_reach(seed):
    shapes, level_m, suns, random = random_scene(seed, 2_000)
    scene, points = Scene().among(shapes), np.c_[random.uniform(-12, 12, (10, 2)), [level_m] * 10]
    rays = with_true_crowns(shapes, scene)
    assert (seen(scene, points, suns) != [rays.clear(at, suns) for at in points]).sum() <= 4


FAR = [(0, 0, 0), (2_000, -2_000, 0)]


def random_sky(random, count):
    return unit_vector(
        np.degrees(np.arcsin(random.uniform(0.02, 1, count))), random.uniform(0, 360, count)
    )


def rough_ground(random, side):
    """An open mesh with a corner to each metre, which rises and falls steeply."""
    x, y = np.meshgrid(*[np.arange(side) - side / 2] * 2)
    mesh = np.dstack([x, y, 2 * np.sin(x / 3) * np.cos(y / 2) + random.normal(0, 0.4, x.shape)])
    halves = np.array(quad(mesh[:-1, :-1], mesh[:-1, 1:], mesh[1:, 1:], mesh[1:, :-1]))
    return halves.transpose(0, 2, 3, 1, 4).reshape(-1, 3, 3)


def soup(kind, random):
    if kind == "open mesh":
        ground = rough_ground(random, 24)
        return ground[random.random(len(ground)) < 0.8]
    corners = random.uniform(-10, 10, (400, 1, 3)) + random.normal(
        0, 1, (400, 3, 3)
    ) * random.lognormal(0, 1, (400, 1, 1))
    if kind == "slivers":  # From a centimetre wide down to nothing, with a few points and lines.
        width = random.normal(0, 1, (400, 3)) * 10 ** random.uniform(-12, -2, (400, 1))
        corners[:, 1] += random.normal(0, 10, (400, 3))
        corners[:, 2] = (corners[:, 0] + corners[:, 1]) / 2 + width
        corners[:10, 2], corners[:5, 1] = corners[:10, 0], corners[:5, 0]
        corners[-20:] = random.uniform(-10, 10, (20, 3, 3))
    return corners


@pytest.mark.parametrize("offset", FAR)
@pytest.mark.parametrize("kind", ["loose", "slivers", "open mesh"])
@pytest.mark.parametrize("seed", range(5))
def test_any_triangles_hide_what_they_hide_from_embree(seed, kind, offset):
    random = np.random.default_rng(seed)
    corners, points, suns = (
        soup(kind, random),
        random.uniform(-11, 11, (600, 3)),
        random_sky(random, 100),
    )
    # Embree stays at the origin, where its single precision is good enough to judge by.
    expected = clear_by_embree(Rays(faces=corners), points, suns)
    assert 0.05 < expected.mean() < 0.95
    for ours in seen_both_ways(loose(corners + offset), points + offset, suns):
        assert (ours != expected).sum() <= 12  # Of 60,000.


@pytest.mark.parametrize("offset", FAR)
@pytest.mark.parametrize("seed", range(5))
def test_no_light_comes_through_the_seams_of_a_mesh(seed, offset):
    """Each ray is aimed exactly at a corner or an edge inside a sheet that has no fold."""
    random = np.random.default_rng(seed)
    sheet = rough_ground(random, 16) * (1, 1, 0.05) + (0, 0, 8) + offset
    inner = sheet[(np.abs(sheet - offset)[..., :2] < 6).all(axis=(1, 2))]
    along = random.random((len(inner), 1))
    targets = np.vstack([inner[:, 0], inner[:, 1] * along + inner[:, 2] * (1 - along)])
    for sun in unit_vector(random.uniform(30, 90, 10), random.uniform(0, 360, 10)):
        assert not seen(
            loose(sheet), targets - sun * random.uniform(1, 300, (len(targets), 1)), sun[None]
        ).any()
    for eye in random.uniform(-2, 2, (10, 3)) + offset:
        assert not seen(loose(sheet), eye, targets - eye).any()


@pytest.mark.parametrize("offset", FAR)
@pytest.mark.parametrize("seed", range(5))
def test_a_surface_does_not_shade_its_own_points(seed, offset):
    random = np.random.default_rng(seed)
    slope = rough_ground(random, 40) * 10.0 ** (seed - 3)
    slope[..., 2] = slope[..., :2] @ random.uniform(-1, 1, 2)
    slope += offset
    inside = (slope * random.dirichlet([1, 1, 1], len(slope))[..., None]).sum(axis=1)
    points, suns = np.vstack([inside[::10], slope[::10, 0]]), random_sky(random, 200)
    for ours in seen_both_ways(loose(slope), points, suns):
        assert ours.all()


@pytest.mark.parametrize("side", [0, 1])
def test_ground_shades_its_own_points_as_embree_says_from_either_side_or_only_from_above(side):
    random = np.random.default_rng(7)
    ground, suns = rough_ground(random, 40), random_sky(random, 60)
    points = ground.mean(axis=1) + np.array([0, 0, 0.001])
    expected = clear_by_embree(Rays(faces=ground), points, suns)
    assert (seen(loose(ground, side), points, suns) != expected).mean() < 2e-4 < 1 - expected.mean()


def test_more_points_or_directions_than_one_tile_keep_their_order():
    random = np.random.default_rng(3)
    corners, points = soup("loose", random), random.uniform(-11, 11, (70_000, 3))
    suns, rays = random_sky(random, 70_000), Rays(faces=corners)
    for count in (1, 40):  # A few are left as they come, and more are sorted first.
        ours = seen(loose(corners), points, suns[:count])
        assert (ours != clear_by_embree(rays, points, suns[:count])).mean() < 2e-4
        ours = seen(loose(corners), points[:count], suns)
        assert (ours != [rays.clear(at, suns) for at in points[:count]]).mean() < 2e-4


@pytest.mark.parametrize("count", [3, 300])
def test_a_receiver_sees_only_what_is_in_front_of_it(count):
    random = np.random.default_rng(count)
    normals, suns = (
        unit_vector(random.uniform(-90, 90, count), random.uniform(0, 360, count)),
        random_sky(random, 50),
    )
    receivers = Receivers.at(np.zeros((count, 3)), normals[:, None])
    expected = np.where(normals @ suns.T > 0, 0, Layer.OWN_WALL)
    assert (layers_hiding(Scene(), receivers, angles_of(suns), Layer.ALL) == expected).all()


@pytest.mark.parametrize(("trees", "error"), [(1, 0.002), (30, 0.007)])
def test_a_crowns_outline_is_that_of_its_spheroid(trees, error):
    """Rays pass a ball of radius 1 at so much inside and outside it, from every side."""
    random = np.random.default_rng(trees)
    ball = Shape("tree", [ring((0, 0))], 9, 11, width_m=2)
    scene = Scene().among(
        [ball, *[ball._replace(rings=[ring((9_000, 0))], base_m=0, top_m=1)] * (trees - 1)]
    )
    for sun in random_sky(random, 20):
        rim = np.cross(sun, random.normal(0, 1, (200, 3)))
        rim /= np.linalg.norm(rim, axis=1, keepdims=True)
        inside, at, outside = (
            seen(scene, rim * r + (0, 0, 10) - 3 * sun, sun[None])
            for r in (1 - 2 * error, 1, 1 + 2 * error)
        )
        assert outside.all() and not inside.any() and 0.1 < at.mean() < 0.9


def test_a_crown_due_south_shades_its_inside_and_its_north_side_at_its_own_height():
    tree = Shape("tree", [ring((0, 0))], 0, 4, width_m=4)
    lit = seen(Scene().among([tree]), cell_centres(Grid(0, -4, 4, 1, 4), 2), ring((0, -0.96, 0.28)))
    assert lit.ravel().tolist() == [1, 0, 0, 1]


def test_cells_whose_centres_lie_on_a_fence_are_on_one_side_of_it():
    fence = Scene().among([Shape("wall", [ring((0, -99), (0, 99))], 0, 2)])
    east_and_west = unit_vector(np.full(2, 30.0), np.array([90.0, 270.0]))
    assert (
        seen(fence, Grid(0, -40, 1, 1, 80).points(np.ones((80, 1)), 0), east_and_west).sum(axis=1)
        == 1
    ).all()


def test_each_triangle_counts_before_or_after_a_proposal_and_in_its_season():
    """Each canopy covers one point, and the first Sun is of the months in leaf."""
    kinds = [{}, {"is_proposed": True}, {"is_removed": True}]
    kinds += [each | {"is_deciduous": True} for each in kinds]
    shapes = [
        Shape("canopy", [box(5 * n - 1, -1, 2, 2)], 1, 1, **kind) for n, kind in enumerate(kinds)
    ]
    points = Receivers.at(np.array([(5.0 * n, 0, 0) for n in range(6)]))
    sets = [
        Suns(*np.array([[80.0], [0.0], [1.0]]), np.array([is_bare])) for is_bare in (False, True)
    ]
    in_leaf, bare = hours_of_sun(Scene().among(shapes), points, sets, [Layer.BEFORE, Layer.AFTER])
    assert in_leaf.tolist() == [[0, 1, 0, 0, 1, 0], [0, 0, 1, 0, 0, 1]]
    assert bare.tolist() == [[0, 1, 0, 1, 1, 1], [0, 0, 1, 1, 1, 1]]


def test_a_new_kind_of_roof_needs_only_its_triangles(monkeypatch):
    """A pyramid 6 m high on a square of 8 m, in place of the gable."""

    def pyramid(rectangle, eaves_m, top_m, _along):
        eaves, top = np.c_[rectangle, [eaves_m] * 4], [*rectangle.mean(axis=0), top_m]
        return np.array([[eaves[n - 1], eaves[n], top] for n in range(4)])

    monkeypatch.setattr("sun_mcp.core.shade.roofs.gable", pyramid)
    house = Shape("building", [box(-4, -4, 8, 8)], 0, 1, ridge_m=7)
    assert [house.roof_m(*at) for at in ((3, 0), (0, -3), (1, 1))] == pytest.approx([2.5, 2.5, 5.5])
    assert np.abs(house.section(4)[0]).max(axis=0).tolist() == [2, 2]
    # Under a Sun at 45° its shadow narrows to a point, 7 m from the middle.
    points, sun = (
        [(0, 6.9, 0), (0, 7.1, 0), (0.5, 6.9, 0), (0.1, 6.8, 0)],
        unit_vector(np.array([45.0]), 180.0),
    )
    assert seen(Scene().among([house]), points, sun).ravel().tolist() == [False, True, True, False]


def test_merging_a_years_suns_changes_the_map_by_under_half_a_percent():
    start_s, end_s = reference.year_s(2025), reference.year_s(2026)
    sun, shapes = PreciseSun(48, 0, start_s, end_s), city(np.random.default_rng(1), 20, 120)
    lit, scene = sun.crossings(0, start_s, end_s, apparent=True).positive(), Scene().among(shapes)
    points = cell_centres(Grid(0, 0, 12, 10, 10), 0).astype(float)
    suns = suns_of(scene, sun, lit, lit.total_s / 3_600)
    ours = hours_of_sun(scene, Receivers.at(points), [suns], [Layer.AFTER]).ravel()
    each = unit_vector(*sun.angles_deg(np.arange(start_s, end_s, 660.0), apparent=True))
    expected = (
        np.array([Rays(shapes).clear(at, each[each[:, 2] > 0]).sum() for at in points]) * 11 / 60
    )
    assert np.abs(ours - expected).mean() < 0.005 * expected.mean()


@pytest.mark.parametrize("elevation_deg", [10, 45, 70])
def test_the_tip_of_a_far_towers_shadow_reaches_the_grid(elevation_deg):
    tip_m = 400 / np.tan(np.radians(elevation_deg))
    tower = Shape("building", [box(-5, -tip_m - 10, 10, 10)], 0.0, 400.0)
    sun, points = unit_vector(np.array([elevation_deg]), 180.0), cell_centres(GRID, 0.0)
    lit = seen(Scene().among([tower]), points, sun).ravel()
    assert lit.tolist() == Rays([tower]).clear(points, sun[0]).tolist()
    assert 0.7 < lit.mean() < 0.9


def test_cancelled_work_stops_after_a_few_blocks():
    random, spent = np.random.default_rng(1), []
    scene = replace(loose(soup("loose", random)), spend=lambda steps, _: spent.append(steps))

    def cancel(done, total):
        assert total > 100
        if done == 3:
            raise InterruptedError

    with watched_by(cancel), pytest.raises(InterruptedError):
        seen(scene, random.uniform(-9, 9, (60_000, 3)), random_sky(random, 4_000))
    assert len(spent) == 3


@pytest.mark.parametrize("columns", [1, 3, 12])
def test_the_cells_on_some_ground_leave_out_its_holes_and_what_is_past_its_edge(columns):
    ground = shapely.box(0, 0, 10, 6).difference(shapely.box(0.2, 2, 4, 4))
    expected = np.zeros((8, 12), dtype=bool)
    expected[:6, :10], expected[2:4, :4] = True, False
    assert (Grid(0.5, 0.5, 1, columns, 8).within(ground) == expected[:, :columns]).all()
