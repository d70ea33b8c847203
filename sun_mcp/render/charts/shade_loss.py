"""The hours of sun that a proposal takes, as a plan."""

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from sun_mcp.render.charts import style
from sun_mcp.render.charts.map_sheet import MapSheet
from sun_mcp.render.drawings import ShadeLoss
from sun_mcp.render.phrases import LEAST_TOLD_H

_COLOURS = colormaps["YlOrRd"].with_extremes(under="#EFEFEF")
_SMALLEST_SCALE_H = 0.5


def plot(chart: ShadeLoss) -> Figure:
    """Plot the loss in steps of red, with grey where there is none."""
    most_h = max(float(np.nanmax(chart.lost_h)), _SMALLEST_SCALE_H)
    marks_h = np.asarray(MaxNLocator(8, steps=[1, 2, 2.5, 5, 10]).tick_values(0.0, most_h))
    sheet = MapSheet("Sun lost", chart.plan, 1)
    steps = BoundaryNorm([LEAST_TOLD_H, *marks_h[1:]], _COLOURS.N)
    sheet.add_map(chart.caption, chart.lost_h, _COLOURS, steps)
    figure = sheet.finish([Patch(fc=_COLOURS.get_under(), ec=style.TERRAIN, label="No loss")])
    bar = sheet.add_colour_bar("Hours of sun lost a day")
    bar.set_ticks(list(steps.boundaries), labels=[f"{mark_h:g}" for mark_h in marks_h])
    return figure
