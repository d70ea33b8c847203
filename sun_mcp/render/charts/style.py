"""What the charts share: colours, the heading and the legend."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from sun_mcp.core.sky import atmosphere
from sun_mcp.core.units import Floats, Ints
from sun_mcp.render.drawings import Heading
from sun_mcp.render.fonts import can_print
from sun_mcp.render.phrases import span_of_months
from sun_mcp.render.ruler import METRES, Ruler
from sun_mcp.render.sky_curves import SkyCurves

SETTINGS = {
    "font.size": 12,
    "text.parse_math": False,  # A label with dollar signs is not a formula.
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#555555",
    "legend.frameon": False,
    "legend.fontsize": 11,
}

# From Okabe and Ito's colour-blind safe palette. Lines also differ in dash, and bands in lightness.
SUN, GOLD, BLUE, GREEN, PURPLE = "#D55E00", "#F0E442", "#0072B2", "#009E73", "#CC79A7"
INK, FAINT, TERRAIN = "#222222", "#C8C8C8", "#8C8C8C"
BANDS = {
    "Night": "#27365C",
    "Astronomical twilight": "#55709F",
    "Nautical twilight": "#8FABD0",
    "Civil twilight": "#C9DBEE",
    "Day": "#FFF8DC",
}
MOMENT: dict[str, Any] = {"marker": "o", "ms": 14, "mfc": GOLD, "mec": INK, "ls": "", "zorder": 6}

_WIDTH_IN = 9.0
_HEADING_IN = 0.85
_LEGEND_ROW_IN = 0.26


def band_edges_deg(sky: SkyCurves) -> list[float]:
    """Return the elevations that bound `BANDS`."""
    twilights = [atmosphere.ASTRONOMICAL_DEG, atmosphere.NAUTICAL_DEG, atmosphere.CIVIL_DEG]
    return [-91.0, *twilights, sky.model.sunrise_deg, 91.0]


def band_keys() -> list[Artist]:
    """Make the legend's entries for `BANDS`, from day to night."""
    return [
        Patch(fc=colour, ec=TERRAIN, lw=0.5, label=name) for name, colour in reversed(BANDS.items())
    ]


def draw_silhouettes(
    axes: Axes, sky: SkyCurves, x: Floats, y: Floats, columns: Ints
) -> list[Artist]:
    """Shade the sky that the shapes hide, and return the legend's keys.

    `x` and `y` place some `columns` of the silhouettes, each with all its rows, on the axes.
    """
    keys: list[Artist] = []
    for each in sky.picture.silhouettes if sky.picture else ():
        colour = PURPLE if each.is_proposed else GREEN if each.is_deciduous else INK
        label, alpha = each.name, 0.7 if each.is_proposed else 0.35
        if each.is_deciduous and (months := sky.bare_months):
            label, alpha = f"{label} (bare {span_of_months(months)})", alpha / 1.5
        if (is_hidden := each.is_hidden[:, columns]).any():
            # What is proposed goes under the rest, so that only the sky it takes shows in full.
            order = 0.5 if each.is_proposed else 0.6
            axes.contourf(x, y, is_hidden, [0.5, 1.5], colors=[colour], alpha=alpha, zorder=order)
            keys.append(Patch(fc=colour, alpha=alpha, label=label))
    return keys


def new_chart(sky: SkyCurves, subject: str, when: object, height_in: float) -> tuple[Figure, Axes]:
    """Start an empty chart of the sky."""
    details = f"{when}  ·  {sky.coordinates}  ·  {sky.zone.name}"
    figure = new_figure(subject, Heading(sky.name, sky.coordinates, details), height_in)
    return figure, figure.add_subplot()


def new_figure(subject: str, heading: Heading, height_in: float) -> Figure:
    """Start a figure with two lines of heading, which are cut to fit."""
    figure = Figure(figsize=(_WIDTH_IN, height_in))
    renderer = FigureCanvasAgg(figure).get_renderer()  # type: ignore[no-untyped-call]
    name = heading.name if heading.name and can_print(heading.name) else heading.coordinates
    details = heading.details
    if heading.coordinates in details and not can_print(details):  # They hold a place's name.
        details = heading.coordinates
    top = 1.0 - 0.15 / height_in
    lines = [
        figure.text(0.02, top, f"{subject}: {name}", size=16, weight="bold", va="top"),
        figure.text(0.02, top - 0.35 / height_in, printable(details), c="#555555", va="top"),
    ]
    for line in lines:
        while (overrun := line.get_window_extent(renderer).x1 / figure.bbox.x1) > 0.98:
            text = line.get_text()
            line.set_text(text[: min(int(len(text) / overrun), len(text)) - 2] + "…")
    return figure


def axes_at(
    figure: Figure, left_in: float, up_in: float, width_in: float, height_in: float
) -> Axes:
    """Add axes by their place and size in inches."""
    box_in = np.array([left_in, up_in, width_in, height_in])
    return figure.add_axes(tuple(box_in / np.tile(figure.get_size_inches(), 2)))


def rule_axes(axes: Axes, ruler: Ruler) -> None:
    """Mark axes that are drawn in metres with round numbers of the user's unit."""
    if ruler == METRES:
        return
    for axis in (axes.xaxis, axes.yaxis):
        low, high = (end_m / ruler.unit_m for end_m in axis.get_view_interval())
        marks = [
            at
            for at in MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(low, high)
            if low <= at <= high
        ]
        axis.set_ticks(
            [at * ruler.unit_m for at in marks], [f"{at:zg}".replace("-", "−") for at in marks]
        )


def printable(text: str) -> str:
    """Put � in place of each character that the font lacks."""
    return "".join(character if can_print(character) else "�" for character in text)


def finish(figure: Figure, keys: Sequence[Artist], axis_in: float, columns: int = 3) -> Figure:
    """Add the legend, and fit the axes above it.

    Values go in the legend rather than beside their marks, where they could collide. `axis_in` is
    the room that the lower axis needs for its labels.
    """
    height_in = figure.get_figheight()
    legend_in = -(-len(keys) // columns) * _LEGEND_ROW_IN + 0.15
    figure.legend(handles=keys, loc="lower center", ncols=columns, columnspacing=1.5)
    bottom, top = (legend_in + axis_in) / height_in, 1.0 - _HEADING_IN / height_in
    figure.subplots_adjust(left=0.1, right=0.96, bottom=bottom, top=top)
    return figure
