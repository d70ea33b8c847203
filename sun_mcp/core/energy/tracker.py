"""A tracker that turns about a level, north–south axis."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import Floats


class Tracker(NamedTuple):
    """`ground_cover_ratio` is a row's width over the distance between rows."""

    max_rotation_deg: float
    ground_cover_ratio: float

    def rotation_deg(self, towards_sun: Floats) -> Floats:
        """Negative facing east. It turns back from a low Sun so that rows shade none of each other.

        Lorenzo, Narvarte and Muñoz (2011).
        """
        ideal = np.arctan2(-towards_sun[:, 0], towards_sun[:, 2])
        back = np.arccos(np.minimum(np.abs(np.cos(ideal)) / self.ground_cover_ratio, 1.0))
        rotation_deg: Floats = np.degrees(ideal - np.sign(ideal) * back)
        return np.clip(rotation_deg, -self.max_rotation_deg, self.max_rotation_deg)
