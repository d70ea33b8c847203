"""Distances over the Earth."""

import numpy as np

from sun_mcp.core.units import Floats, separation_deg, unit_vector

MEAN_RADIUS_M = 6_371_008.8  # IUGG.

Position = tuple[Floats | float, Floats | float]
"""Latitude and longitude in degrees."""


def distance_km(first: Position, second: Position) -> Floats:
    """On a sphere, which is within 0.5%."""
    apart_deg = separation_deg(unit_vector(*first), unit_vector(*second))
    return np.radians(apart_deg) * MEAN_RADIUS_M / 1000.0
