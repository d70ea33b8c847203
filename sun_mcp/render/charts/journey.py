"""The Sun's height along a journey, and the side that it shines on."""

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from sun_mcp.core.sky.atmosphere import CIVIL_DEG
from sun_mcp.core.units import HOUR_S, MINUTE_S
from sun_mcp.render.charts import style
from sun_mcp.render.drawings import JourneyChart
from sun_mcp.render.phrases import duration


def plot(chart: JourneyChart) -> Figure:
    """Plot the Sun's height, and below it the side that it lights.

    Left is above the line, as it is for someone who travels across the page.
    """
    figure = style.new_figure("Sun on board", chart.heading, height_in=6.4)
    height, side = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    view, is_short = chart.journey.whole, chart.journey.duration_s < 3 * HOUR_S
    elapsed = view.elapsed_s / (MINUTE_S if is_short else HOUR_S)
    low_deg = min(view.elevation_deg.min(), CIVIL_DEG) - 4.0
    height.fill_between(elapsed, low_deg, view.sunrise_deg, fc=style.BANDS["Civil twilight"])
    height.axhspan(low_deg, CIVIL_DEG, fc=style.BANDS["Nautical twilight"], label="Dark")
    keys: list[Artist] = [
        *height.plot(elapsed, view.elevation_deg, c=style.INK, lw=2, label="The Sun"),
        *height.plot(elapsed, view.sunrise_deg, "--", c=style.BLUE, label="Horizon from on board"),
        height.patches[0],
    ]
    unit_s, (starts_s, ends_s) = MINUTE_S if is_short else HOUR_S, chart.journey.legs_s
    waits = [
        axes.axvspan(from_s / unit_s, to_s / unit_s, fc=style.FAINT, alpha=0.6, label="At a stop")
        for from_s, to_s in zip(ends_s[:-1], starts_s[1:], strict=True)
        for axes in (height, side)
        if to_s > from_s + 1.0
    ]
    keys += waits[:1]
    events, is_rise = chart.journey.crossings()
    for index, (at_s, level_deg) in enumerate(
        zip(events.elapsed_s, events.sunrise_deg, strict=True)
    ):
        label = f"{'Sunrise' if is_rise[index] else 'Sunset'} after {duration(at_s / HOUR_S)}"
        marks = height.plot(at_s / unit_s, level_deg, label=label, **style.MOMENT)
        keys += marks if index < 3 else []
    height.set(ylabel="Elevation", ylim=(low_deg, max(view.elevation_deg.max(), 5.0) + 4.0))
    height.yaxis.set_major_formatter("{x:g}°")

    side.fill_between(elapsed, -view.sideways.clip(max=0.0), fc=style.SUN, lw=0)
    side.fill_between(elapsed, -view.sideways.clip(min=0.0), fc=style.BLUE, lw=0)
    side.axhline(0.0, c=style.INK, lw=0.8)
    side.set_yticks([-1.0, 0.0, 1.0], ["Right", "", "Left"])
    side.set(ylabel="Sun in the windows", ylim=(-1.05, 1.05), xlim=(0.0, elapsed[-1]))
    side.set_xlabel(f"{'Minutes' if is_short else 'Hours'} since leaving")
    return style.finish(figure, keys, axis_in=0.65)
