"""An eclipse as a row of discs, each with its time and its height."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from sun_mcp.render.charts import style
from sun_mcp.render.drawings import EclipseChart, EclipseStage

_SUN, _MOON, _UMBRA, _CORONA = "#FFC81E", "#EDEDE6", "#8A3420", "#FFFFFF"
_MARGIN_IN, _REACH_RADII = 0.18, 1.4
_BELOW_IN, _ABOVE_IN = 1.45, 1.25


def plot(chart: EclipseChart) -> Figure:
    """Draw each stage as one who faces it sees it."""
    stages, side_in = chart.stages(), 1.16
    figure = style.new_figure(chart.subject, chart.heading, _BELOW_IN + side_in + _ABOVE_IN)
    pitch_in = (figure.get_figwidth() - 2.0 * _MARGIN_IN - side_in) / (len(stages) - 1)
    for index, stage in enumerate(stages):
        axes = style.axes_at(figure, _MARGIN_IN + index * pitch_in, _BELOW_IN, side_in, side_in)
        _draw(axes, stage, chart.is_solar)
        axes.set_title(stage.name, size=12, weight="bold")
        axes.set_xlabel(f"{stage.clock}\n{stage.height}", linespacing=1.3)
    remark = "Never look at the Sun without eclipse glasses or a solar filter."
    if not chart.is_solar:
        remark = "Red is Earth's full shadow, and grey its faint outer one."
    figure.text(0.02, 0.05, f"As seen by one who faces it. {remark}", size=11, c="#555555")
    return figure


def _draw(axes: Axes, stage: EclipseStage, is_solar: bool) -> None:
    """Draw one stage: the body as a disc of radius 1, and what covers it."""
    sky, reach = style.BANDS["Night"], (-_REACH_RADII, _REACH_RADII)
    axes.set(xlim=reach, ylim=reach, xticks=[], yticks=[], facecolor=sky)
    axes.spines[:].set_visible(False)
    right, up = stage.cover_at
    # The corona shows only while the Moon covers all of the Sun.
    if is_solar and (right * right + up * up) ** 0.5 < stage.cover_radius - 1.0:
        for radius in (1.12, 1.22, 1.34):
            axes.add_patch(Circle((0.0, 0.0), radius, fc=_CORONA, alpha=0.25, lw=0))
    body = axes.add_patch(Circle((0.0, 0.0), 1.0, fc=_SUN if is_solar else _MOON, lw=0))
    if is_solar:
        axes.add_patch(Circle(stage.cover_at, stage.cover_radius, fc=sky, lw=0))
    else:
        # Earth's shadow shows only where it falls on the Moon.
        shadows = (stage.penumbra_radius, "#00000030"), (stage.cover_radius, _UMBRA)
        for radius, colour in shadows:
            axes.add_patch(Circle(stage.cover_at, radius, fc=colour, lw=0)).set_clip_path(body)
    if not stage.is_up:
        axes.axhspan(*reach, fc="white", alpha=0.7, lw=0, zorder=5)
