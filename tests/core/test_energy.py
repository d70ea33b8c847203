"""Parts of the energy chain whose faults are too small to show in a year's total."""

import numpy as np
import pytest

from sun_mcp.core.energy import climate


@pytest.mark.parametrize("across", [(1e-6, 0), (0, 1e-6)])
def test_the_climates_months_do_not_jump_at_the_edge_of_a_cell(across):
    cell, edge = climate.nearest_cell(45, 9), np.array([45.0, 9.0]) + np.array(across[::-1]) * 1e6
    one, other = (climate.typical_weather(*(edge + np.multiply(across, s)), cell) for s in (1, -1))
    assert one.ghi == pytest.approx(other.ghi, rel=1e-4, abs=1e-3)


def test_the_sea_is_warm_at_the_equator_and_cold_at_sixty_with_opposite_seasons():
    north, equator, south = map(climate.warmth_at_sea, (60, 0, -60))
    assert (north[0], equator[0], south[0]) == pytest.approx((3, 27, 3))
    assert north[1] == -south[1] > equator[1] == 0
