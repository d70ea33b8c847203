"""A panel's electricity by month, beside the best fixed panel's."""

from matplotlib.figure import Figure

from sun_mcp.render.charts import style
from sun_mcp.render.drawings import YieldByMonth
from sun_mcp.render.phrases import MONTHS


def plot(chart: YieldByMonth) -> Figure:
    figure = style.new_figure("Panel yield", chart.heading, height_in=5.0)
    axes = figure.add_subplot()
    bars = axes.bar(MONTHS, chart.kwh, color=style.SUN, width=0.7)
    bars[0].set_label(f"Panels {chart.panel}")
    best = axes.plot(
        MONTHS, chart.best_kwh, "D", mfc="white", mec=style.INK, label="The best fixed"
    )
    axes.set(ylabel="kWh a month", axisbelow=True)
    axes.grid(axis="y", color=style.FAINT, lw=0.6)
    return style.finish(figure, [bars[0], *best], axis_in=0.4, columns=1)
