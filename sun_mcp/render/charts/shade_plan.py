"""A shade map as a plan, with before beside after."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon

from sun_mcp.core.units import Floats
from sun_mcp.render.charts import plan_shapes, style
from sun_mcp.render.drawings import ShadePlan

# Its lightness rises evenly, so it reads in grey and to colour-blind eyes.
_COLOURS = colormaps["cividis"]
_CONTOUR: dict[str, Any] = {"color": style.SUN, "linewidth": 2.0, "path_effects": plan_shapes.HALO}
_LEFT_IN, _PLANS_IN, _GAP_IN, _TALLEST_IN, _SHORTEST_IN = 0.8, 6.85, 0.25, 5.6, 2.6
_TOP_IN, _UNDER_IN, _LEGEND_IN = 1.25, 0.85, 0.75


def plot(chart: ShadePlan) -> Figure:
    """Plot the map. The plan's own +y is up, and an arrow shows north."""
    survey, ruler = chart.survey, chart.ruler
    panels = [("", chart.after, chart.captions[0])]
    if survey.has_proposal:
        panels = [("Before: ", chart.before, chart.captions[1]), ("After: ", *panels[0][1:])]
    extents = plan_shapes.extents_of(survey.shapes)
    width_in = (_PLANS_IN + _GAP_IN) / len(panels) - _GAP_IN
    view, plan_in = _view(chart, extents, width_in)
    is_seen = plan_shapes.reach_into(extents, view)
    seen = [shape for shape, shown in zip(survey.shapes, is_seen, strict=True) if shown]

    figure = _figure(chart, _TOP_IN + plan_in + _UNDER_IN + _LEGEND_IN)
    for index, (stage, cells, caption) in enumerate(panels):
        axes = _axes(figure, _LEFT_IN + index * (width_in + _GAP_IN), 0.0, width_in, plan_in)
        image, keys = _draw_cells(axes, chart, cells)
        shapes = [shape for shape in seen if not (shape.is_proposed and stage == "Before: ")]
        keys += plan_shapes.draw_shapes(axes, shapes, survey.level_m, view, ruler)
        keys += plan_shapes.draw_spots(axes, survey.spots)
        title = stage + caption.joined("\n" if stage else " ")
        axes.set_title(title, size=11, pad=4)
        axes.set(xlim=view[:, 0], ylim=view[:, 1])
        style.rule_axes(axes, ruler)
        axes.set_xlabel(f"x ({ruler.unit})", size=10, labelpad=1)
        axes.set_ylabel("" if index else f"y ({ruler.unit})", size=10, labelpad=1)
        axes.tick_params(labelsize=9, labelleft=not index)
        axes.spines[:].set_visible(True)
    _scale_bar(figure, np.ptp(view[:, 0]) / ruler.unit_m / width_in, ruler.unit)
    plan_shapes.draw_north(_axes(figure, 7.85, plan_in - 0.9, 0.9, 0.9), chart.bearing_deg)
    if chart.threshold_h is not None:
        bar = figure.colorbar(image, _axes(figure, 7.95, 0.0, 0.22, plan_in - 1.1), format="%g")
        bar.set_label("Hours of sun a day", size=10)
        bar.ax.tick_params(labelsize=9)
        bar.ax.axhline(chart.threshold_h, **_CONTOUR)
    unseen = [s for s, shown in zip(survey.shapes, is_seen, strict=True) if not shown]
    if unseen:
        names = plan_shapes.short_name(unseen[0]) if len(unseen) == 1 else f"{len(unseen):,} more"
        keys.append(Patch(visible=False, label=f"Off the plan: {names}"))
    figure.legend(handles=keys, loc="lower center", ncols=4, fontsize=10, columnspacing=1.2)
    return figure


def _figure(chart: ShadePlan, height_in: float) -> Figure:
    heading, level_m = chart.heading, chart.survey.level_m
    level = f"{chart.ruler.length(level_m)} up" if level_m else "on the ground"
    details = f"{heading.details[0].upper()}{heading.details[1:]}  ·  {level}  ·  clear sky"
    subject = "Shadows" if chart.threshold_h is None else "Direct sun"
    return style.new_figure(subject, heading._replace(details=details), height_in)


def _axes(figure: Figure, left_in: float, up_in: float, width_in: float, height_in: float) -> Axes:
    """Add axes by their size in inches. `up_in` counts from the foot of the plans."""
    box_in = np.array([left_in, _LEGEND_IN + _UNDER_IN + up_in, width_in, height_in])
    return figure.add_axes(tuple(box_in / np.tile(figure.get_size_inches(), 2)))


def _view(chart: ShadePlan, extents: Floats, width_in: float) -> tuple[Floats, float]:
    """Frame the area, its spots and the shapes near it, and return that with its height."""
    survey = chart.survey
    area = np.array([survey.area.min(axis=0), survey.area.max(axis=0)])
    reach_m = np.ptp(area, axis=0).max() * (0.8 if len(extents) <= 30 else 0.1)
    limit = area + np.array([[-reach_m], [reach_m]])
    near = extents[plan_shapes.reach_into(extents, limit)]
    points = np.vstack([area, near.reshape(-1, 2), *(spot[:2] for spot in survey.spots)]).clip(
        *limit
    )
    size_m = np.ptp(points, axis=0) + 0.08 * np.ptp(points, axis=0).max()
    height_in = float(np.clip(width_in * size_m[1] / size_m[0], _SHORTEST_IN, _TALLEST_IN))
    frame_in = np.array([width_in, height_in])
    half_m = frame_in * (size_m / frame_in).max() / 2.0
    middle_m = (points.min(axis=0) + points.max(axis=0)) / 2.0
    return np.array([middle_m - half_m, middle_m + half_m]), height_in


def _draw_cells(axes: Axes, chart: ShadePlan, cells: Floats) -> tuple[AxesImage, list[Artist]]:
    grid, threshold_h = chart.survey.grid, chart.threshold_h
    x_m, y_m, half_m = grid.xs_m, grid.ys_m, grid.cell_m / 2.0
    most_h = max(float(np.nanmax(chart.before)), 1.0)
    step_h = 0.5 if most_h <= 4.0 else 1.0 if most_h <= 18.0 else 2.0
    levels = np.arange(math.ceil(most_h / step_h) + 1) * step_h
    image = axes.imshow(
        cells,
        _COLOURS,
        BoundaryNorm(levels, _COLOURS.N),
        aspect="auto",
        interpolation="nearest",
        origin="lower",
        extent=(x_m[0] - half_m, x_m[-1] + half_m, y_m[0] - half_m, y_m[-1] + half_m),
    )
    axes.add_patch(Polygon(chart.survey.area, fill=False, ec=style.TERRAIN, lw=0.8))
    if threshold_h is None:
        return image, [Patch(fc=_COLOURS(1.0), label="Sun"), Patch(fc=_COLOURS(0.0), label="Shade")]
    if min(cells.shape) == 1 or not np.nanmin(cells) < threshold_h < np.nanmax(cells):
        return image, []
    contour = axes.contour(x_m, y_m, cells, [threshold_h], colors=style.SUN, linewidths=2.0)
    contour.set_path_effects([*plan_shapes.HALO])
    return image, [Line2D([], [], label=f"{threshold_h:g} h of sun", **_CONTOUR)]


def _scale_bar(figure: Figure, units_per_in: float, unit: str) -> None:
    power = 10.0 ** math.floor(math.log10(1.6 * units_per_in))
    length = max(n * power for n in (1, 2, 5) if n * power <= 1.6 * units_per_in)
    bar = _axes(figure, _LEFT_IN, -0.62, length / units_per_in, 0.07)
    bar.axvspan(0.0, length / 2.0, color="black")
    bar.set(xlim=(0.0, length), yticks=[])
    bar.set_xticks([0.0, length], ["0", f"{length:g} {unit}"], size=9)
    bar.tick_params(length=0)
    bar.spines[:].set_visible(True)
