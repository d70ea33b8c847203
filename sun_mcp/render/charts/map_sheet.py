"""A sheet of one or more maps of the same plan, with their labels, scale and north arrow."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.colors import BoundaryNorm, Colormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon

from sun_mcp.core.shade.shapes import extents_of, reach_into
from sun_mcp.core.units import Floats
from sun_mcp.render.charts import plan_shapes, style
from sun_mcp.render.charts.plan_labels import Placer, short_name
from sun_mcp.render.drawings import MappedPlan
from sun_mcp.render.phrases import capital

SUN_AND_SHADE = colormaps["cividis"]
"""Its lightness rises evenly, so it reads in grey and to colour-blind eyes."""
_LEFT_IN, _PLANS_IN, _GAP_IN, _TALLEST_IN, _SHORTEST_IN = 0.8, 6.85, 0.25, 5.6, 2.6
_TOP_IN, _UNDER_IN, _LEGEND_IN = 1.25, 0.85, 0.75


def in_steps(most_h: float) -> BoundaryNorm:
    """Divide the hours from 0 to just past the most into round steps of colour."""
    most_h = max(most_h, 1.0)
    step_h = 0.5 if most_h <= 4.0 else 1.0 if most_h <= 18.0 else 2.0
    return BoundaryNorm(np.arange(math.ceil(most_h / step_h) + 1) * step_h, SUN_AND_SHADE.N)


class MapSheet:
    """A figure with room for some maps side by side. The plan's own +y is up."""

    def __init__(self, subject: str, plan: MappedPlan, count: int) -> None:
        shapes, heading, ruler = plan.scene.shapes, plan.heading, plan.ruler
        extents = extents_of(shapes)
        self._plan, self._width_in = plan, (_PLANS_IN + _GAP_IN) / count - _GAP_IN
        self._view, self._height_in = _view(plan, extents, self._width_in)
        is_seen = reach_into(extents, self._view)
        self._seen = [s for s, shown in zip(shapes, is_seen, strict=True) if shown]
        self._unseen = [s for s, shown in zip(shapes, is_seen, strict=True) if not shown]
        placer = Placer(self._view, self._width_in, plan.area)
        self._labels = placer.labels(self._seen, plan.spots, plan.level_m, ruler)
        self._foot_in = _LEGEND_IN + self._labels.key_in + _UNDER_IN
        self._keys: list[Artist] = []

        level = f"{ruler.length(plan.level_m)} up" if plan.level_m else "on the ground"
        details = f"{capital(heading.details)}  ·  {level}  ·  clear sky"
        height_in = _TOP_IN + self._height_in + self._foot_in
        self._figure = style.new_figure(subject, heading._replace(details=details), height_in)

    def add_map(
        self,
        title: str,
        cells: Floats,
        colours: Colormap,
        norm: Normalize,
        *,
        with_proposal: bool = True,
    ) -> Axes:
        """Draw the next map, with the plan's shapes and spots over its cells."""
        plan, ruler, index = self._plan, self._plan.ruler, len(self._figure.axes)
        left_in = _LEFT_IN + index * (self._width_in + _GAP_IN)
        axes = self._axes(left_in, 0.0, self._width_in, self._height_in)
        x_m, y_m, half_m = plan.grid.xs_m, plan.grid.ys_m, plan.grid.cell_m / 2.0
        extent = x_m[0] - half_m, x_m[-1] + half_m, y_m[0] - half_m, y_m[-1] + half_m
        axes.imshow(
            cells,
            colours,
            norm,
            aspect="auto",
            interpolation="nearest",
            origin="lower",
            extent=extent,
        )
        axes.add_patch(Polygon(plan.area, fill=False, ec=style.TERRAIN, lw=0.8))
        shapes = [shape for shape in self._seen if with_proposal or not shape.is_proposed]
        self._keys = plan_shapes.draw_shapes(axes, shapes, plan.level_m)
        self._keys += plan_shapes.draw_spots(axes, plan.spots)
        self._labels.draw(axes, with_proposal=with_proposal)
        axes.set_title(title, size=11, pad=4)
        axes.set(xlim=self._view[:, 0], ylim=self._view[:, 1])
        style.rule_axes(axes, ruler)
        axes.set_xlabel(f"x ({ruler.unit})", size=10, labelpad=1)
        axes.set_ylabel("" if index else f"y ({ruler.unit})", size=10, labelpad=1)
        axes.tick_params(labelsize=9, labelleft=not index)
        axes.spines[:].set_visible(True)
        return axes

    def finish(self, keys: list[Artist]) -> Figure:
        """Add the scale, the north arrow and the legend, which starts with the maps' own keys."""
        self._scale_bar()
        north = self._axes(7.85, self._height_in - 0.9, 0.9, 0.9)
        plan_shapes.draw_north(north, self._plan.scene.bearing_deg)
        keys = keys + self._keys
        if unseen := self._unseen:
            names = short_name(unseen[0]) if len(unseen) == 1 else f"{len(unseen):,} more"
            keys.append(Patch(visible=False, label=f"Off the plan: {style.printable(names)}"))
        self._labels.draw_key(self._figure, _LEGEND_IN + 0.05)
        self._figure.legend(
            handles=keys, loc="lower center", ncols=4, fontsize=10, columnspacing=1.2
        )
        return self._figure

    def add_colour_bar(self, label: str) -> Colorbar:
        """Explain the colours of the first map."""
        beside = self._axes(7.95, 0.0, 0.22, self._height_in - 1.1)
        bar = self._figure.colorbar(self._figure.axes[0].images[0], beside, format="%g")
        bar.set_label(label, size=10)
        bar.ax.tick_params(labelsize=9)
        return bar

    def _axes(self, left_in: float, up_in: float, width_in: float, height_in: float) -> Axes:
        """Add axes, with `up_in` counted from the foot of the maps."""
        return style.axes_at(self._figure, left_in, self._foot_in + up_in, width_in, height_in)

    def _scale_bar(self) -> None:
        """Draw a bar of a round length, as long as fits in 1.6 inches."""
        ruler = self._plan.ruler
        units_per_in = np.ptp(self._view[:, 0]) / ruler.unit_m / self._width_in
        power = 10.0 ** math.floor(math.log10(1.6 * units_per_in))
        length = max(n * power for n in (1, 2, 5) if n * power <= 1.6 * units_per_in)
        bar = self._axes(_LEFT_IN, -0.62, length / units_per_in, 0.07)
        bar.axvspan(0.0, length / 2.0, color="black")
        bar.set(xlim=(0.0, length), yticks=[])
        bar.set_xticks([0.0, length], ["0", f"{length:g} {ruler.unit}"], size=9)
        bar.tick_params(length=0)
        bar.spines[:].set_visible(True)


def _view(plan: MappedPlan, extents: Floats, width_in: float) -> tuple[Floats, float]:
    """Choose the part of the plan to show: the area, its spots and the shapes near it.

    The result is that frame's two corners in metres, and the map's height in inches.
    """
    area = np.array([plan.area.min(axis=0), plan.area.max(axis=0)])
    reach_m = np.ptp(area, axis=0).max() * (0.8 if len(extents) <= 30 else 0.1)
    limit = area + np.array([[-reach_m], [reach_m]])
    near = extents[reach_into(extents, limit)]
    points = np.vstack([area, near.reshape(-1, 2), *(spot[:2] for spot in plan.spots)]).clip(*limit)
    size_m = np.ptp(points, axis=0) + 0.08 * np.ptp(points, axis=0).max()
    height_in = float(np.clip(width_in * size_m[1] / size_m[0], _SHORTEST_IN, _TALLEST_IN))
    frame_in = np.array([width_in, height_in])
    half_m = frame_in * (size_m / frame_in).max() / 2.0
    middle_m = (points.min(axis=0) + points.max(axis=0)) / 2.0
    return np.array([middle_m - half_m, middle_m + half_m]), height_in
