"""A year's electricity against tilt and direction, with the user's panel marked."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.units import compass_point
from sun_mcp.render.charts import style
from sun_mcp.render.drawings import YieldByAngle
from sun_mcp.render.phrases import panel

_LEVELS_PERCENT = (0, 30, 40, 50, 60, 70, 80, 90, 95, 98, 101)


def plot(chart: YieldByAngle) -> Figure:
    """Plot contours of the yield. The equator's direction is in the middle."""
    figure = style.new_figure("Percent of the best yield", chart.heading, height_in=5.4)
    axes = figure.add_subplot()
    left_deg = chart.equator_deg - 180.0
    tilts_deg, azimuths_deg = np.linspace(0, 90, 19), left_deg + np.linspace(0, 360, 37)
    kwh = chart.production.grid_kwh(tilts_deg, azimuths_deg).sum(axis=2)
    grid = azimuths_deg, tilts_deg, 100.0 * kwh / max(kwh.max(), 1e-9)
    axes.contourf(*grid, _LEVELS_PERCENT, cmap="YlOrBr", vmin=20, vmax=150)
    axes.clabel(axes.contour(*grid, _LEVELS_PERCENT, colors=style.INK, linewidths=0.6), fmt="%d%%")

    keys: list[Artist] = []
    marks = ("Yours", chart.mount, "o", "white"), ("The best", chart.best, "*", style.BLUE)
    for name, plane, marker, colour in marks:
        if isinstance(plane, Plane):
            x = left_deg + (plane.azimuth_deg - left_deg) % 360.0
            look: dict[str, Any] = style.MOMENT | {"marker": marker, "mfc": colour}
            keys += axes.plot(
                x, plane.tilt_deg, label=f"{name}: {panel(*plane)}", clip_on=False, **look
            )
    ticks_deg = left_deg + np.arange(0, 361, 45)
    axes.set_xticks(ticks_deg, [compass_point(azimuth % 360) for azimuth in ticks_deg])
    axes.yaxis.set_major_formatter("{x:g}°")
    axes.set(xlabel="Facing", ylabel="Tilt")
    return style.finish(figure, keys, axis_in=0.65, columns=2)
