"""A year as the view draws it: for each date, the clock hours of twilight, day and direct sun."""

from typing import Any

import numpy as np

from sun_mcp.core.sky import atmosphere
from sun_mcp.core.units import DAY_S, Floats
from sun_mcp.render.phrases import MONTHS
from sun_mcp.render.sky_curves import SkyCurves

_STEP_H = 1.0 / 6.0
_HOURS = np.linspace(0.0, 24.0, round(24.0 / _STEP_H) + 1)


def year_data(sky: SkyCurves) -> dict[str, Any]:
    """Give the view the year's bands, darkest first, so that each is painted over the last."""
    utc_s = sky.year_by_clock(_HOURS)
    elevation_deg = sky.year_sun.elevation_deg(utc_s.ravel()).reshape(utc_s.shape)
    levels_deg = {
        "astronomical": atmosphere.ASTRONOMICAL_DEG,
        "nautical": atmosphere.NAUTICAL_DEG,
        "civil": atmosphere.CIVIL_DEG,
        "behind" if sky.picture else "day": sky.model.sunrise_deg,
    }
    bands = {name: _strips(elevation_deg - level_deg) for name, level_deg in levels_deg.items()}
    if sky.picture and sky.picture.year:
        bands["day"] = sky.strips_h(sky.picture.year.lit()).round(2).tolist()
    dates = (sky.year_days_s / DAY_S).astype(np.int64).astype("datetime64[D]")
    _, firsts = np.unique(dates.astype("datetime64[M]"), return_index=True)
    return {
        "days": dates.size,
        "day": sky.day.timetuple().tm_yday - 1,
        "months": dict(zip(MONTHS, firsts.tolist(), strict=True)),
        "bands": bands,
    }


def _strips(values: Floats) -> list[list[float]]:
    """List where values by hour (rows) and date are positive, each as a date and two hours."""
    day, after = np.nonzero(np.diff(values.T > 0.0, prepend=False, append=False))
    # An edge lies on the straight line between two samples, or else at an end of the day.
    before, after = np.maximum(after - 1, 0), np.minimum(after, _HOURS.size - 1)
    first, drop = values[before, day], values[before, day] - values[after, day]
    share = np.divide(first, drop, out=np.zeros(day.size), where=before < after)
    hours = (_HOURS[before] + share * _STEP_H).round(2).reshape(-1, 2)
    return [[at, *ends] for at, ends in zip(day[::2].tolist(), hours.tolist(), strict=True)]
