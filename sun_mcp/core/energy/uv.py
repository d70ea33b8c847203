"""The UV index under a clear sky at sea level, by Madronich's (2007) formula."""

from functools import cache
from pathlib import Path

import numpy as np

from sun_mcp.core.crossings import find_crossings
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, J2000_S, Floats

OZONE_PATH = Path(__file__).parents[2] / "data" / "ozone.npy"
"""The table of ozone in Dobson units, with rows from the south and a column for each month.

It holds the means of 2005–2024. A polar cell that was not measured has the value of the nearest
latitude that was.
"""
BANDS_DEG = np.arange(-87.5, 90.0, 5.0)

_MONTH_S = 365.2425 / 12.0 * DAY_S


def uv_index(sun: PreciseSun, utc_s: Floats) -> Floats:
    """Return the clear-sky UV index at each instant. It is 0 with the Sun down."""
    sine = np.maximum(np.sin(np.radians(sun.elevation_deg(utc_s))), 0.0)
    thickness = ozone_du(sun.latitude_deg, utc_s) / 300.0
    index: Floats = 12.5 * sine**2.42 * thickness**-1.23 / sun.distance_au(utc_s) ** 2
    return index


def periods_above(sun: PreciseSun, level: float, start_s: float, end_s: float) -> Periods:
    """Find when the index is above a level."""
    return find_crossings(lambda utc_s: uv_index(sun, utc_s) - level, start_s, end_s).positive()


def ozone_du(latitude_deg: float, utc_s: Floats) -> Floats:
    """Return the usual column of ozone, in Dobson units.

    Each mean stands for the middle of its band and its month, with straight lines between, so the
    index does not jump at a month's end.
    """
    by_month = [np.interp(latitude_deg, BANDS_DEG, month) for month in _means_du().T]
    months = (utc_s - J2000_S) / _MONTH_S
    return np.asarray(np.interp(months, np.arange(0.5, 12.0), by_month, period=12.0))


@cache
def _means_du() -> Floats:
    return np.asarray(np.load(OZONE_PATH), dtype=float)
