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
        self.first_s = self.lowest_deg = math.inf
        self.last_s = self.highest_deg = -math.inf

    def add(self, rows: Floats) -> None:
        """Count some more rows."""
        utc_s, elevation_deg, *_ = rows.T
        self.total += len(rows)
        self.empty += int(np.isnan(elevation_deg).sum())
        self.sunlit += int((elevation_deg > 0.0).sum())
        self.first_s = np.fmin.reduce(utc_s, initial=self.first_s)
        self.last_s = np.fmax.reduce(utc_s, initial=self.last_s)
        self.lowest_deg = np.fmin.reduce(elevation_deg, initial=self.lowest_deg)
        self.highest_deg = np.fmax.reduce(elevation_deg, initial=self.highest_deg)


def sun_rows(utc_s: Floats, latitude: Floats, longitude: Floats) -> Floats:
    """Compute a row of `OUR_COLUMNS` for each time and place."""
    sun = SunPosition(utc_s, latitude, longitude, STANDARD_AIR)
    known_s = np.where(np.isnan(sun.elevation_deg), np.nan, utc_s)
    return np.column_stack(
        [known_s, sun.elevation_deg, sun.apparent_elevation_deg, sun.azimuth_deg]
    )
