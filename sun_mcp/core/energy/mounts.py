"""How a panel is held: fixed, or on a tracker that turns about a level, north–south axis."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import Floats, separation_deg, unit_vector


class Plane(NamedTuple):
    """A fixed panel's tilt from level, and the azimuth that its face looks towards."""

    tilt_deg: float
    azimuth_deg: float

    def incidence_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Return the angle from the panel's normal to the Sun. Over 90 the Sun is behind it."""
        normal = unit_vector(90.0 - self.tilt_deg, self.azimuth_deg)
        return separation_deg(unit_vector(elevation_deg, azimuth_deg), normal)


class Tracker(NamedTuple):
    """A panel that turns to follow the Sun.

    `ground_cover_ratio` is a row's width over the distance between rows.
    """

    max_rotation_deg: float
    ground_cover_ratio: float

    def rotation_deg(self, towards_sun: Floats) -> Floats:
        """Return the turn from level for each Sun, which is negative facing east.

        The tracker backtracks from a low Sun, so that no row shades the next. The method is that of
        Lorenzo, Narvarte and Muñoz (2011).
        """
        ideal = np.arctan2(-towards_sun[:, 0], towards_sun[:, 2])
        back = np.arccos(np.minimum(np.abs(np.cos(ideal)) / self.ground_cover_ratio, 1.0))
        rotation_deg: Floats = np.degrees(ideal - np.sign(ideal) * back)
        return np.clip(rotation_deg, -self.max_rotation_deg, self.max_rotation_deg)
