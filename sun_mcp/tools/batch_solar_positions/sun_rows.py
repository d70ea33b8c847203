"""The Sun for rows of times and places, and a running summary of them."""

import math

import numpy as np

from sun_mcp.core.sky.atmosphere import STANDARD_AIR
from sun_mcp.core.sky.position import SunPosition
from sun_mcp.core.units import Floats

OUR_COLUMNS = ("time_utc", "elevation_deg", "apparent_elevation_deg", "azimuth_deg")


class Tally:
    """A running summary of rows of `OUR_COLUMNS`. NaN marks a row with no time or place."""

    def __init__(self) -> None:
        self.total = self.empty = self.sunlit = 0
        self.least, self.most = np.full(2, math.inf), np.full(2, -math.inf)
        """Of the time and the elevation."""

    def add(self, rows: Floats) -> None:
        self.total += len(rows)
        self.empty += int(np.isnan(rows[:, 1]).sum())
        self.sunlit += int((rows[:, 1] > 0.0).sum())
        for at in range(2):
            self.least[at] = np.fmin.reduce(rows[:, at], initial=self.least[at])
            self.most[at] = np.fmax.reduce(rows[:, at], initial=self.most[at])


def sun_rows(utc_s: Floats, latitude: Floats, longitude: Floats) -> Floats:
    """Compute a row of `OUR_COLUMNS` for each time and place."""
    sun = SunPosition(utc_s, latitude, longitude, STANDARD_AIR)
    known_s = np.where(np.isnan(sun.elevation_deg), np.nan, utc_s)
    return np.column_stack(
        [known_s, sun.elevation_deg, sun.apparent_elevation_deg, sun.azimuth_deg]
    )
