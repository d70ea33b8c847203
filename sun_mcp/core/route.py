"""The shortest way over the ellipsoid from stop to stop."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sun_mcp.core.units import Floats


class Route:
    """Stops are latitudes and longitudes."""

    def __init__(self, stops: Sequence[tuple[float, float]]) -> None:
        from geographiclib.geodesic import Geodesic

        self._legs = [Geodesic.WGS84.InverseLine(*start, *end) for start, end in pairwise(stops)]
        self.legs_m: Floats = np.array([leg.s13 for leg in self._legs])
        self.length_m = float(self.legs_m.sum())

    def at(self, share: Floats) -> tuple[Floats, Floats, Floats]:
        """Latitude, longitude and heading, at each share of the whole length."""
        starts_m, along_m = self.legs_m.cumsum() - self.legs_m, share * self.length_m
        legs = starts_m.searchsorted(along_m, side="right") - 1
        points = [
            self._legs[leg].Position(into_m)
            for leg, into_m in zip(legs.tolist(), (along_m - starts_m[legs]).tolist(), strict=True)
        ]
        rows = np.reshape([(at["lat2"], at["lon2"], at["azi2"]) for at in points], (-1, 3))
        return rows[:, 0], rows[:, 1], rows[:, 2] % 360.0
