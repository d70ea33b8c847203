"""A spot's hours of direct sun, date by date."""

from matplotlib.artist import Artist
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.figure import Figure

from sun_mcp.render.charts import style
from sun_mcp.render.drawings import SunByDate


def plot(chart: SunByDate) -> Figure:
    """Plot the hours, with a band above them for what is lost."""
    figure = style.new_figure("Hours of direct sun", chart.heading, 5.0)
    axes, days = figure.add_subplot(), date2num(chart.dates)  # type: ignore[no-untyped-call]
    axes.fill_between(days, chart.sun_h, fc=style.GOLD, alpha=0.6)
    keys: list[Artist] = [*axes.plot(days, chart.sun_h, c=style.SUN, lw=2, label="Direct sun")]
    most_h = max(chart.sun_h.max(), chart.threshold_h or 0.0, 1.0)
    if chart.without:
        cause, without_h = chart.without
        lost = axes.fill_between(days, chart.sun_h, without_h, fc=style.BLUE, alpha=0.25)
        lost.set_label(f"Lost to {cause}")
        keys += [*axes.plot(days, without_h, "--", c=style.BLUE, label=f"Without {cause}"), lost]
        most_h = max(most_h, without_h.max())
    if chart.threshold_h:
        label = f"{chart.threshold_h:g} h"
        keys.append(axes.axhline(chart.threshold_h, c=style.INK, ls=":", label=label))
    marks = AutoDateLocator(maxticks=13)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(marks)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(marks))  # type: ignore[no-untyped-call]
    axes.set(xlim=(days[0], days[-1]), ylim=(0.0, 1.06 * most_h), ylabel="Hours a day")
    axes.grid(color=style.FAINT, lw=0.5)
    axes.set_axisbelow(True)
    return style.finish(figure, keys, axis_in=0.4, columns=4)
