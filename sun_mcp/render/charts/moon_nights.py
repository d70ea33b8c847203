"""Twilight, moonlight and full darkness, with a row for each night."""

from datetime import time

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from sun_mcp.core.sky.atmosphere import ASTRONOMICAL_DEG, SUNRISE_DEG
from sun_mcp.core.units import DAY_S, HOUR_S, Floats
from sun_mcp.render.charts import style
from sun_mcp.render.drawings import MoonNights

_HOURS = 12.0 + np.arange(0.5, 288.0) / 12.0
_SKIES = {
    "Fully dark": style.BANDS["Night"],
    "Twilight": style.BANDS["Nautical twilight"],
    "Day": style.BANDS["Day"],
}
_CRESCENT, _FULL = np.array(to_rgb("#8A7A3C")), np.array(to_rgb("#FFC81E"))


def plot(chart: MoonNights) -> Figure:
    """Colour each night by the clock. The fuller the Moon, the brighter its colour."""
    nights = len(chart.dates)
    figure = style.new_figure("Moonlight and darkness", chart.heading, min(2.6 + 0.2 * nights, 6.6))
    axes = figure.add_subplot()
    axes.imshow(
        _colours(chart), extent=(12, 36, nights - 0.5, -0.5), aspect="auto", interpolation="nearest"
    )
    marks_h = range(12, 37, 3)
    axes.set_xticks(marks_h, [f"{hour % 24:02}:00" for hour in marks_h])
    marks = MaxNLocator(16, integer=True, min_n_ticks=1).tick_values(0, nights - 1)
    rows = sorted({round(row) for row in marks if 0 <= round(row) < nights})
    axes.set_yticks(rows, [str(chart.dates[row]) for row in rows])
    axes.set_xlabel("By the clock, from each date's noon to the next")
    fills = {**_SKIES, "Thin Moon up": tuple(_CRESCENT), "Full Moon up": tuple(_FULL)}
    keys: list[Artist] = [
        Patch(fc=fill, ec=style.TERRAIN, lw=0.5, label=name) for name, fill in fills.items()
    ]
    style.finish(figure, keys, axis_in=0.6, columns=len(keys)).subplots_adjust(left=0.14)
    return figure


def _colours(chart: MoonNights) -> Floats:
    """Return the red, green and blue of each night (rows) at each of `_HOURS` (columns)."""
    utc_s = _instants_s(chart)
    sun_deg = np.array([chart.sun.elevation_deg(night_s) for night_s in utc_s])
    sky = np.searchsorted([ASTRONOMICAL_DEG, SUNRISE_DEG], sun_deg)
    colours: Floats = np.array([to_rgb(fill) for fill in _SKIES.values()])[sky]
    lit = np.array(chart.illumination_percent)[:, None, None] / 100.0
    shines = chart.moon_up.holds(utc_s) & (sun_deg < SUNRISE_DEG)
    return np.where(shines[..., None], _CRESCENT + (_FULL - _CRESCENT) * lit, colours)


def _instants_s(chart: MoonNights) -> Floats:
    """Return when the clock shows each of `_HOURS` on each night. A skipped hour is one instant."""
    noons_s = np.array([chart.zone.instant_s(day, time(12)) for day in chart.dates])
    unchanged_s = np.add.outer(noons_s, (_HOURS - 12.0) * HOUR_S)
    offsets_s = chart.zone.offsets_s(unchanged_s.ravel()).reshape(unchanged_s.shape)
    # A zone that crosses the date line changes its date, and not its hours.
    jump_s = (offsets_s - offsets_s[:, :1] + DAY_S / 2.0) % DAY_S - DAY_S / 2.0
    return np.maximum.accumulate(unchanged_s - jump_s, axis=1)
