"""Rebuilds the built-in climate: pip install -e '.[climate]', then python -m scripts.build_climate.

pvcz has the year's sunlight and temperature on a fine grid. gsee-climate-data has the months on a
coarse one, and reads too sunny, so only its shape is used.
"""

import gsee_climate_data
import numpy as np
import pvcz

from sun_mcp.core.earth import distance_km
from sun_mcp.core.energy import climate
from sun_mcp.core.energy.typical_days import MONTH_DAYS, TypicalDays

DARK_KWH_M2 = 5.0


def land() -> np.ndarray:
    cells = pvcz.get_pvcz_data().select_dtypes("number").astype(float)
    table = np.zeros((round(180 / climate.LAND_CELL_DEG), round(360 / climate.LAND_CELL_DEG), 3))
    rows = ((cells.lat + 90) // climate.LAND_CELL_DEG).astype(int)
    columns = ((cells.lon + 180) // climate.LAND_CELL_DEG).astype(int)
    table[rows, columns] = np.column_stack(
        [
            cells.GHI_mean * 365 / climate.GHI_STEP_KWH_M2,
            (cells.T_ambient_mean - climate.COLDEST_C) / climate.TEMPERATURE_STEP_C,
            (cells.T_ambient_max - cells.T_ambient_min) / climate.TEMPERATURE_STEP_C,
        ]
    )
    return table


def months() -> np.ndarray:
    """Clearness carries across latitudes where sunlight does not. The sea has the nearest."""
    data = gsee_climate_data.load()
    daily, chance = np.nan_to_num(data["xk"]), np.nan_to_num(data["pk"])
    mean_w_m2 = (daily * chance).sum(axis=-1) / np.maximum(chance.sum(axis=-1), 1e-30)
    most = np.array([TypicalDays(lat, 0).extraterrestrial_kwh_m2() for lat in data["lat"]])[:, None]
    kwh_m2 = mean_w_m2 * MONTH_DAYS * 24 / 1000
    yearly = kwh_m2.sum(axis=-1, keepdims=True) / most.sum(axis=-1, keepdims=True)
    clearness = np.where(most > DARK_KWH_M2, kwh_m2 / np.maximum(most, DARK_KWH_M2), yearly)
    is_known = ((mean_w_m2 > 0) | (most <= DARK_KWH_M2)).all(axis=-1)
    known = tuple(grid[is_known] for grid in np.meshgrid(data["lat"], data["lon"], indexing="ij"))
    step = climate.MONTHS_CELL_DEG
    nearest = [
        [distance_km((lat, lon), known).argmin() for lon in np.arange(-180, 180, step)]
        for lat in np.arange(-90, 91, step)
    ]
    return clearness[is_known][nearest] * 255


if __name__ == "__main__":
    for path, table in ((climate.LAND_PATH, land()), (climate.MONTHS_PATH, months())):
        assert table.min() >= 0 and table.max() <= 255, (table.min(), table.max())
        np.save(path, table.round().astype(np.uint8))
