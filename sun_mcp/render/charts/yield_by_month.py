"""The panels' electricity by month, with what shade and clipping take on top of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from sun_mcp.render.charts import style
from sun_mcp.render.drawings import YieldByMonth
from sun_mcp.render.fonts import can_print
from sun_mcp.render.phrases import MONTHS

# Neighbours differ in lightness, and losses are pale, so that they are not taken for yield.
_OF_ARRAYS = (style.SUN, "#F2B25C", "#7A3500", style.GOLD)
_OF_LOSSES: dict[str, dict[str, Any]] = {
    "shade": {"color": style.FAINT},
    "clipping": {"color": "white", "edgecolor": style.BLUE, "hatch": "////", "linewidth": 0.5},
}
_HALF_A_LINE_CHARS = 28


def plot(chart: YieldByMonth) -> Figure:
    """Plot the months as stacked bars, beside the best fixed panel's if there is one to compare."""
    figure = style.new_figure("Panel yield", chart.heading, height_in=5.0)
    axes = figure.add_subplot()
    layers: list[tuple[str, Sequence[float], dict[str, Any]]] = [
        (name if can_print(name) else plain_name, kwh, {"color": colour})
        for (name, plain_name, kwh), colour in zip(chart.made, _OF_ARRAYS, strict=False)
    ]
    layers += [
        (f"Lost to {cause}", [*kwh], _OF_LOSSES[cause]) for cause, kwh in chart.lost_kwh.items()
    ]
    keys: list[Artist] = []
    below_kwh = np.zeros(len(MONTHS))
    for name, kwh, look in layers:
        keys.append(axes.bar(MONTHS, kwh, bottom=below_kwh, width=0.7, **look)[0])
        keys[-1].set_label(name)
        below_kwh = below_kwh + kwh
    if chart.best_kwh is not None:
        keys += axes.plot(
            MONTHS,
            chart.best_kwh,
            "D",
            mfc="white",
            mec=style.INK,
            label="At the best fixed angles",
        )
    axes.use_sticky_edges = False  # Or the foot of a bar of no height would be the chart's top.
    axes.set(ylabel="kWh a month", axisbelow=True, ylim=(0.0, None))
    axes.grid(axis="y", color=style.FAINT, lw=0.6)
    is_long = any(len(bars.name) > _HALF_A_LINE_CHARS for bars in chart.made)
    return style.finish(figure, keys, axis_in=0.4, columns=1 if is_long else 2)
