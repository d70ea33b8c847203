"""A wall that is given by its bearing and distance from a spot."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.units import Floats, unit_vector

_SO_FAR = 1e5


class ObstacleWall(NamedTuple):
    """An upright rectangle, square-on to the spot. `offset_m` moves its middle to the right."""

    azimuth_deg: float
    distance_m: float
    height_m: float
    width_m: float
    offset_m: float = 0.0

    def sides_deg(self) -> Floats:
        """Return the azimuths of its left and right edges."""
        across_m = self.offset_m + self.width_m * np.array([-0.5, 0.5])
        sides: Floats = self.azimuth_deg + np.degrees(np.arctan2(across_m, self.distance_m))
        return sides

    def top_deg(self) -> float:
        """Return the elevation of its top, where that is nearest."""
        aside_m = max(abs(self.offset_m) - self.width_m / 2.0, 0.0)
        return float(np.degrees(np.arctan2(self.height_m, np.hypot(self.distance_m, aside_m))))

    def as_shape(self, points: Floats, bearing_deg: float) -> Shape:
        """Stand it on a plan, as it is seen from some points.

        Several points must all see it alike, so for them it is made as much larger as farther.
        """
        scale = 1.0 if (points == points[0]).all() else _SO_FAR
        ahead, right = unit_vector(0.0, self.azimuth_deg - bearing_deg + np.array([0.0, 90.0]))
        across_m = self.offset_m + self.width_m * np.array([[-0.5], [0.5]])
        ends = points[0] + scale * (self.distance_m * ahead + across_m * right)
        return Shape("wall", [ends[:, :2]], 0.0, points[0, 2] + scale * self.height_m)
