"""The built-in climate: a year of weather for a place that has no weather file.

Annual sunlight and temperature are from NASA's GLDAS, and their spread over the months is from
MERRA-2. `scripts/build_climate.py` makes the two tables.
"""

from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sun_mcp.core.earth import distance_km
from sun_mcp.core.energy.typical_days import TypicalDays, Warmth
from sun_mcp.core.energy.weather import Weather
from sun_mcp.core.units import Ints

LAND_PATH = Path(__file__).parents[2] / "data" / "climate_land.npy"
"""The table of land. Its rows run from the south, and its columns from 180° W.

A cell has three bytes, which are all 0 at sea: the annual sunlight, the mean temperature, and the
range between the extremes of temperature. The steps below scale them.
"""
MONTHS_PATH = LAND_PATH.with_name("climate_months.npy")
"""The table of months, laid out the same way. A cell has each month's clearness in 255ths."""
LAND_CELL_DEG, MONTHS_CELL_DEG = 0.25, 3.0
GHI_STEP_KWH_M2, TEMPERATURE_STEP_C, COLDEST_C = 11.0, 0.5, -60.0

FARTHEST_KM = 150.0
_SEARCHED_ROWS, _SEARCHED_COLUMNS = 6, 40
# A cell is coastal if under this share of the cells within so many degrees is land.
_COASTAL_LAND_SHARE, _COASTAL_WITHIN_DEG = 0.35, 2.5
_SAME_LATITUDE_DEG = 4.0
# The table has no Antarctica, whose high, dry ice is nothing like the Arctic's coasts.
_ANTARCTIC_DEG = -66.0
# The seasons' share of the range between the extremes of heat and cold. It fades at the equator.
_SEASONAL_SHARE, _TROPICS_DEG = 0.2, 30.0


class ClimateCell(NamedTuple):
    """A place's sunlight and warmth over the year."""

    annual_ghi_kwh_m2: float
    warmth: Warmth
    distance_km: float | None
    """How far away the cell's land is. It is None for an island, which borrows from many coasts."""


def nearest_cell(latitude_deg: float, longitude_deg: float) -> ClimateCell | None:
    """Find the nearest land in the table, or None if there is none within `FARTHEST_KM`."""
    land = _table(LAND_PATH)
    row, column = (int(d / LAND_CELL_DEG) for d in (latitude_deg + 90.0, longitude_deg + 180.0))
    rows = np.clip(row + np.arange(-_SEARCHED_ROWS, _SEARCHED_ROWS + 1), 0, len(land) - 1)[:, None]
    columns = (column + np.arange(-_SEARCHED_COLUMNS, _SEARCHED_COLUMNS + 1)) % land.shape[1]
    cells = land[rows, columns]
    middles = (rows + 0.5) * LAND_CELL_DEG - 90.0, (columns + 0.5) * LAND_CELL_DEG - 180.0
    away_km = np.where(cells[..., 0], distance_km((latitude_deg, longitude_deg), middles), np.inf)
    if away_km.min() > FARTHEST_KM:
        return None
    ghi, mean, extremes = cells.reshape(-1, 3)[away_km.argmin()].tolist()
    swing_c = _SEASONAL_SHARE * extremes * TEMPERATURE_STEP_C
    warmth = _warmth(COLDEST_C + mean * TEMPERATURE_STEP_C, swing_c, latitude_deg)
    return ClimateCell(ghi * GHI_STEP_KWH_M2, warmth, float(away_km.min()))


def island_cell(latitude_deg: float) -> ClimateCell | None:
    """Estimate the climate of an island that the table lacks, or return None near a pole.

    Its sky is taken to be as clear as the median coastal cell at that latitude, north or south.
    Clearness is the share of the sunlight above the atmosphere that reaches the ground.
    """
    ghi_steps = _table(LAND_PATH)[..., 0]
    middles_deg = (np.arange(len(ghi_steps)) + 0.5) * LAND_CELL_DEG - 90.0
    is_alike = np.abs(np.abs(middles_deg) - abs(latitude_deg)) <= _SAME_LATITUDE_DEG
    clearness = [
        coastal * GHI_STEP_KWH_M2 / _extraterrestrial_kwh_m2(middles_deg[row])
        for row in np.flatnonzero(is_alike).tolist()
        if (coastal := ghi_steps[row, _coastal_columns(row)].astype(float)).size
    ]
    if not clearness or latitude_deg < _ANTARCTIC_DEG:
        return None
    ghi_kwh_m2 = np.median(np.concatenate(clearness)) * _extraterrestrial_kwh_m2(latitude_deg)
    return ClimateCell(float(ghi_kwh_m2), warmth_at_sea(latitude_deg), None)


def warmth_at_sea(latitude_deg: float) -> Warmth:
    """Estimate the air's warmth from latitude alone: 27 °C at the equator, and 3 °C at 60°."""
    return _warmth(27.0 - latitude_deg**2 / 150.0, 4.0, latitude_deg)


def typical_weather(latitude_deg: float, longitude_deg: float, cell: ClimateCell) -> Weather:
    """Make a year from the cell's annual sunlight, shared among the months as in its region."""
    days = TypicalDays(latitude_deg, longitude_deg)
    months = _table(MONTHS_PATH)
    # The months are interpolated bilinearly between the four nearest cells.
    row, row_part = divmod(min(latitude_deg + 90.0, 179.9) / MONTHS_CELL_DEG, 1.0)
    column, column_part = divmod((longitude_deg + 180.0) / MONTHS_CELL_DEG, 1.0)
    corners = months[int(row) : int(row) + 2].take([int(column), int(column) + 1], 1, mode="wrap")
    weights = np.outer([1.0 - row_part, row_part], [1.0 - column_part, column_part])
    shape = np.tensordot(weights, corners) * days.extraterrestrial_kwh_m2()
    return days.weather(shape * cell.annual_ghi_kwh_m2 / shape.sum(), cell.warmth)


def _coastal_columns(row: int) -> Ints:
    """Find the cells of one row that are land, with mostly sea in the square around them."""
    reach, land = round(_COASTAL_WITHIN_DEG / LAND_CELL_DEG), _table(LAND_PATH)[..., 0]
    by_column = (land[max(row - reach, 0) : row + reach + 1] > 0).mean(axis=0)
    round_the_world = np.pad(by_column, reach, mode="wrap")
    land_share = np.convolve(round_the_world, np.ones(2 * reach + 1), "valid") / (2 * reach + 1)
    return np.flatnonzero((land[row] > 0) & (land_share < _COASTAL_LAND_SHARE))


@lru_cache(maxsize=1_024)
def _extraterrestrial_kwh_m2(latitude_deg: float) -> float:
    return float(TypicalDays(latitude_deg, 0.0).extraterrestrial_kwh_m2().sum())


def _warmth(mean_c: float, swing_c: float, latitude_deg: float) -> Warmth:
    """Give the seasons their sign: July is warm in the north, and cold in the south."""
    return Warmth(mean_c, swing_c * max(-1.0, min(latitude_deg / _TROPICS_DEG, 1.0)))


@cache
def _table(path: Path) -> NDArray[np.uint8]:
    table: NDArray[np.uint8] = np.load(path, mmap_mode="r")
    return table
