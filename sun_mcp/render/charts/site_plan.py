"""A site from above, so that a mistake in its description shows."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from sun_mcp.core.units import Floats
from sun_mcp.render.charts import plan_shapes, style
from sun_mcp.render.drawings import SitePlan

_WIDTH_PER_HEIGHT = 1.25
_LEAST_M, _AROUND_A_FILE_M, _FEW_SHAPES = 5.0, 50.0, 30


def plot(chart: SitePlan) -> Figure:
    """Plot the plan. Its own +y is up, and an arrow shows north."""
    figure = style.new_figure("Site", chart.heading, height_in=7.8)
    axes = figure.add_axes((0.09, 0.18, 0.78, 0.7), aspect="equal")
    extents = plan_shapes.extents_of(chart.shapes)
    view = _view(chart, extents)
    is_seen = plan_shapes.reach_into(extents, view)
    seen = [shape for shape, is_shown in zip(chart.shapes, is_seen, strict=True) if is_shown]

    keys: list[Artist] = []
    if chart.area is not None:
        area = Polygon(chart.area, fc=style.BANDS["Day"], ec=style.TERRAIN, lw=0.8, label="Area")
        keys.append(axes.add_patch(area))
    keys += plan_shapes.draw_shapes(axes, seen, 0.0, view, chart.ruler)
    if not chart.arrays:  # Their plan is for a customer, who gave no coordinates.
        keys += axes.plot(0, 0, "+", c=style.SUN, ms=14, mew=2, label="The place, 0,0", zorder=6)
    keys += plan_shapes.draw_spots(axes, chart.spots)
    keys += plan_shapes.draw_arrays(axes, chart.arrays, chart.bearing_deg)
    unit = chart.ruler.unit
    axes.set(xlim=view[:, 0], ylim=view[:, 1], xlabel=f"x ({unit})", ylabel=f"y ({unit})")
    style.rule_axes(axes, chart.ruler)
    axes.grid(color=style.FAINT, lw=0.5)
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(True)
    plan_shapes.draw_north(
        figure.add_axes((0.88, 0.76, 0.1, 0.12), aspect="equal"), chart.bearing_deg
    )
    figure.legend(handles=keys, loc="lower center", ncols=4, fontsize=10, columnspacing=1.2)
    return figure


def _view(chart: SitePlan, extents: Floats) -> Floats:
    """Frame all of a plan, but of a whole neighbourhood only what is near or was described."""
    spots = [*chart.spots, *(spot for array in chart.arrays for spot in array.spots)]
    points = [np.array([(-_LEAST_M,) * 2, (_LEAST_M,) * 2, *(spot[:2] for spot in spots)])]
    points += [] if chart.area is None else [chart.area]
    for shape, extent in zip(chart.shapes, extents, strict=True):
        is_whole = (
            len(extents) <= _FEW_SHAPES or shape.label or shape.is_proposed or shape.kind == "tree"
        )
        points.append(extent if is_whole else extent.clip(-_AROUND_A_FILE_M, _AROUND_A_FILE_M))
    low, high = np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)
    frame = np.array([_WIDTH_PER_HEIGHT, 1.0])
    half_m = frame * ((high - low) / frame).max() * 0.55
    return np.array([(low + high) / 2.0 - half_m, (low + high) / 2.0 + half_m])
