"""The far skyline, which is the same from every point of a plan."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import Floats


class Profile(NamedTuple):
    """A horizon of hills, as elevations at rising azimuths from 0 to 360.

    Straight lines join its points, and the last joins the first.
    """

    azimuth_deg: Floats
    elevation_deg: Floats

    def at(self, azimuth_deg: Floats) -> Floats:
        """Return the elevation of the terrain at each azimuth."""
        around = np.r_[self.azimuth_deg[-1] - 360.0, self.azimuth_deg, self.azimuth_deg[0] + 360.0]
        heights = np.r_[self.elevation_deg[-1], self.elevation_deg, self.elevation_deg[0]]
        return np.interp(azimuth_deg, around, heights)
