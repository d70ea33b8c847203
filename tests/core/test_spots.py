"""Where a spot on a wall or roof is taken to be. The expected places are plain geometry."""

import numpy as np
import pytest

from sun_mcp.core.shade.roofs import ridge_line
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import Buildings, Spot, is_behind, is_in_crown
from tests.rays import box, ring, turned

# Its ridge runs along x, at y = 3, and its roof rises a metre for each metre.
HOUSE = Shape("building", [box(0, 0, 10, 6)], 0, 5, ridge_m=8)
NEXT_DOOR = Shape("building", [box(10, 0, 10, 6)], 0, 5)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ((4, 0, 1.5), (4, 0, 1.5)),
        ((4, 0.08, 1.5), (4, 0, 1.5)),
        ((0.05, 3, 6), (0, 3, 6)),
        ((4, 2, 7), (4, 2, 7)),
        ((4, 3, 7.92), (4, 3, 8)),
        ((15, 3, 4.95), (15, 3, 5)),
        ((10, 0, 0), (10, 0, 0)),
    ],
)
def test_a_spot_on_or_barely_in_a_wall_or_roof_is_just_outside_it(given, expected):
    buildings = Buildings([HOUSE, NEXT_DOOR])
    at, inside = buildings.place(Spot(*given))
    assert inside is None and buildings.around(at) is None
    assert at[:3] == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize("given", [(4, 0.2, 1.5), (4, 3, 7.7), (10, 3, 2), (4, 2, 0)])
def test_a_spot_deeper_in_or_on_a_party_wall_is_inside(given):
    assert Buildings([HOUSE, NEXT_DOOR]).place(Spot(*given)).inside is HOUSE


@pytest.mark.parametrize(("facing_deg", "side"), [(0, 1), (180, -1)])
def test_a_spot_on_a_fence_is_on_the_side_that_it_faces(facing_deg, side):
    fence = Shape("wall", [ring((-5, 0), (5, 0))], 0, 2)
    assert np.sign(Buildings([fence]).place(Spot(0, 0, 1), facing_deg).at.y_m) == side


@pytest.mark.parametrize("angle_deg", [0, 30, -40])
@pytest.mark.parametrize(("along", "length_m"), [(None, 10), ("x", 10), ("y", 6)])
def test_a_ridge_runs_along_the_side_nearest_to_its_axis(angle_deg, along, length_m):
    ridge = ridge_line(turned(HOUSE.rings[0], angle_deg), along)
    assert np.linalg.norm(np.diff(ridge, axis=0)) == pytest.approx(length_m)


OAK = Shape("tree", [ring((0, -2))], 4, 10, width_m=6)


@pytest.mark.parametrize(
    ("z_m", "is_inside"), [(3.9, False), (4.1, True), (9.9, True), (11, False)]
)
def test_a_crown_runs_from_its_base_to_its_top(z_m, is_inside):
    assert is_in_crown(Spot(0, -2, z_m), OAK) == is_inside


def test_a_tree_is_behind_a_wall_only_if_all_its_crown_is():
    """The crown reaches 3 m from its trunk, so to y = 1."""
    assert not is_behind(OAK, Spot(0, 0.9, 0), 0) and is_behind(OAK, Spot(0, 1.1, 0), 0)
