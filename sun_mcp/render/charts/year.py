"""Day, twilight and night through a year, by the clock."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.scene import Layer
from sun_mcp.core.units import DAY_S, HOUR_S
from sun_mcp.render.charts import style
from sun_mcp.render.phrases import MONTHS
from sun_mcp.render.sky_curves import SkyCurves

_SHADE = "#C9B97A"


def plot(sky: SkyCurves) -> Figure:
    """Plot the year.

    Bands are contours of elevation, which needs no special case for the poles or midnight.
    """
    first, last = sky.day.year, sky.last_day.year
    years = first if first == last else f"{first} to {last}"
    figure, axes = style.new_chart(sky, "Daylight", years, height_in=6.4)
    dates_s = sky.year_days_s
    days, hours = np.arange(dates_s.size, dtype=float) + 0.5, np.linspace(0.0, 24.0, 145)
    utc_s = sky.year_by_clock(hours)
    elevation_deg = sky.year_sun.elevation_deg(utc_s.ravel()).reshape(utc_s.shape)
    axes.contourf(
        days, hours, elevation_deg, style.band_edges_deg(sky), colors=[*style.BANDS.values()]
    )
    keys = style.band_keys()
    if sky.picture and (year := sky.picture.year):
        lit = year.lit()
        keys.append(_shade(axes, sky, year.within - lit, _SHADE, "Sun behind the skyline"))
        if sky.picture.vantage.scene.has_proposal:
            taken = year.lit(Layer.BEFORE) - lit
            keys.insert(-1, _shade(axes, sky, taken, style.PURPLE, "Taken by the proposal"))

    noon_h = (sky.year_sun.transits_s(utc_s[72]) - utc_s[0]) / HOUR_S % 24.0
    # Break the line where noon wraps past midnight, as it can on a far-off zone's clock.
    noon_h[1:][np.abs(np.diff(noon_h)) > 12.0] = np.nan
    lines: list[Artist] = [*axes.plot(days, noon_h, color=style.SUN, lw=2, label="Solar noon")]

    def mark(utc_s: float, label: str, dash: str) -> Artist:
        day = (utc_s + sky.zone.offset_s(utc_s) - dates_s[0]) // DAY_S + 0.5
        axes.axvline(day, color="white", lw=2.5)
        return axes.axvline(day, color=style.INK, lw=1.2, ls=dash, label=label)

    lines.append(mark(sky.span_s[0], str(sky.day), "-"))
    if sky.last_day != sky.day:
        lines.append(mark(sky.zone.instant_s(sky.last_day), str(sky.last_day), "--"))
    changes = [mark(at_s, "Clocks change", ":") for at_s in sky.zone.changes_s(*sky.year_span_s)]

    unit = "M" if last - first < 2 else "Y"
    edges = np.arange(f"{first}", f"{last + 2}", dtype=f"datetime64[{unit}]")
    starts = edges.astype("datetime64[D]").astype(float) - dates_s[0] / DAY_S
    starts = starts[starts <= dates_s.size]
    names = [str(year) for year in range(first, last + 1)]
    if unit == "M":
        names = [month if first == last else month[0] for _ in names for month in MONTHS]
    axes.set_xticks(starts, [""] * starts.size)
    axes.set_xticks((starts[:-1] + starts[1:]) / 2.0, names, minor=True)
    axes.tick_params(which="minor", length=0, pad=6)
    axes.set_yticks(range(0, 25, 3), [f"{hour:02}:00" for hour in range(0, 25, 3)])
    axes.grid(color=style.TERRAIN, alpha=0.35, lw=0.6)
    axes.set(xlim=(0, dates_s.size), ylim=(0, 24), ylabel="Local clock time")
    return style.finish(figure, keys + lines + changes[:1], axis_in=0.4)


def _shade(axes: Axes, sky: SkyCurves, hidden: Periods, colour: str, label: str) -> Artist:
    """Shade the times at which the Sun is hidden, and return the legend's key."""
    corners = sky.strips_h(hidden)[:, [[0, 1], [0, 2], [0, 2], [0, 1]]]
    corners[:, 2:, 0] += 1.0
    # Each strip has an edge of its own colour, or a pale line would show between two days.
    axes.add_collection(PolyCollection(list(corners), fc=colour, ec=colour, lw=0.3))
    return Patch(fc=colour, label=label)
