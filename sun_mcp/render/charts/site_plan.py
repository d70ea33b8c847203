"""A site from above, so that a mistake in its description shows."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from sun_mcp.core.shade.shapes import extents_of, reach_into
from sun_mcp.core.units import Floats
from sun_mcp.render.charts import plan_shapes, style
from sun_mcp.render.charts.plan_labels import Placer
from sun_mcp.render.drawings import SitePlan

_WIDTH_PER_HEIGHT = 1.25
_TOP_IN, _PLAN_IN, _UNDER_IN, _LEGEND_IN = 0.95, 5.45, 0.65, 0.75
_LEAST_M, _AROUND_A_FILE_M, _FEW_SHAPES = 5.0, 50.0, 30


def plot(chart: SitePlan) -> Figure:
    """Plot the plan. Its own +y is up, and an arrow shows north."""
    extents = extents_of(chart.shapes)
    view = _view(chart, extents)
    is_seen = reach_into(extents, view)
    seen = [shape for shape, is_shown in zip(chart.shapes, is_seen, strict=True) if is_shown]
    placer = Placer(view, _PLAN_IN * _WIDTH_PER_HEIGHT)
    placer.keep_clear(np.zeros((0 if chart.arrays else 1, 2)), 7.0)
    for array in chart.arrays:
        placer.keep_clear(np.array([spot[:2] for spot in array.spots]), plan_shapes.ARROW_PT)
    labels = placer.labels(seen, chart.spots, 0.0, chart.ruler)

    foot_in = _UNDER_IN + _LEGEND_IN + labels.key_in
    figure = style.new_figure("Site", chart.heading, foot_in + _PLAN_IN + _TOP_IN)
    axes = style.axes_at(figure, 0.9, foot_in, _PLAN_IN * _WIDTH_PER_HEIGHT, _PLAN_IN)
    labels.draw(axes)
    labels.draw_key(figure, _LEGEND_IN)
    keys: list[Artist] = []
    if chart.area is not None:
        area = Polygon(chart.area, fc=style.BANDS["Day"], ec=style.TERRAIN, lw=0.8, label="Area")
        keys.append(axes.add_patch(area))
    keys += plan_shapes.draw_shapes(axes, seen, 0.0)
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
    north = style.axes_at(figure, 7.9, foot_in + _PLAN_IN - 0.9, 0.9, 0.9)
    plan_shapes.draw_north(north, chart.bearing_deg)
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
