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
        azimuths, heights = self
        around = np.concatenate([azimuths[-1:] - 360.0, azimuths, azimuths[:1] + 360.0])
        heights = np.concatenate([heights[-1:], heights, heights[:1]])
        return np.interp(azimuth_deg, around, heights)
