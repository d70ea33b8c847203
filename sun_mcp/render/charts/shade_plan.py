"""A shade map as a plan, with before beside after."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sun_mcp.render.charts import plan_shapes, style
from sun_mcp.render.charts.map_sheet import SUN_AND_SHADE, MapSheet, in_steps
from sun_mcp.render.drawings import ShadePlan

_CONTOUR: dict[str, Any] = {"color": style.SUN, "linewidth": 2.0, "path_effects": plan_shapes.HALO}


def plot(chart: ShadePlan) -> Figure:
    """Plot the hours of sun, outlined where they are enough, or a moment's shadows."""
    grid, threshold_h = chart.plan.grid, chart.threshold_h
    panels = [("", chart.after, chart.captions[0])]
    if chart.plan.scene.has_proposal:
        panels = [("Before: ", chart.before, chart.captions[1]), ("After: ", *panels[0][1:])]
    sheet = MapSheet("Shadows" if threshold_h is None else "Direct sun", chart.plan, len(panels))
    steps, keys = in_steps(float(np.nanmax(chart.before))), list[Artist]()
    for stage, cells, caption in panels:
        title = stage + caption.joined("\n" if stage else " ")
        axes = sheet.add_map(title, cells, SUN_AND_SHADE, steps, with_proposal=stage != "Before: ")
        if min(cells.shape) > 1 and np.nanmin(cells) < (threshold_h or 0.0) < np.nanmax(cells):
            line = axes.contour(
                grid.xs_m, grid.ys_m, cells, [threshold_h], colors=style.SUN, linewidths=2.0
            )
            line.set_path_effects([*plan_shapes.HALO])
            keys = [Line2D([], [], label=f"{threshold_h:g} h of sun", **_CONTOUR)]
    if threshold_h is None:
        looks = {"Sun": SUN_AND_SHADE(1.0), "Shade": SUN_AND_SHADE(0.0)}
        return sheet.finish([Patch(fc=colour, label=name) for name, colour in looks.items()])
    figure = sheet.finish(keys)
    sheet.add_colour_bar("Hours of sun a day").ax.axhline(threshold_h, **_CONTOUR)
    return figure
