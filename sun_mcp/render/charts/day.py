"""The Sun's elevation through one day."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sun_mcp.core.units import HOUR_S, MINUTE_S
from sun_mcp.render.charts import style
from sun_mcp.render.phrases import fixed
from sun_mcp.render.sky_curves import SILHOUETTE_AZIMUTHS_DEG, SILHOUETTE_ELEVATIONS_DEG, SkyCurves


def plot(sky: SkyCurves) -> Figure:
    """Plot the day against elapsed time, labelled by the clock, so clock changes break nothing."""
    figure, axes = style.new_chart(sky, "Sun elevation", sky.day, height_in=6.6)
    start_s, end_s = sky.span_s
    utc_s = sky.instants_s(2 * MINUTE_S)
    sun = sky.model.solve(utc_s)

    edges_deg = style.band_edges_deg(sky)
    for colour, low, high in zip(style.BANDS.values(), edges_deg, edges_deg[1:], strict=False):
        axes.axhspan(low, high, color=colour, lw=0, zorder=0)
    axes.plot(utc_s, sun.elevation_deg, color="white", lw=5)
    keys: list[Artist] = [
        *axes.plot(utc_s, sun.elevation_deg, color=style.SUN, lw=3, label="Elevation")
    ]
    declination = f"Declination {fixed(float(np.median(sun.declination_deg)))}°"
    axes.plot(utc_s, sun.declination_deg, color="white", lw=3, zorder=1)
    keys += axes.plot(
        utc_s, sun.declination_deg, color=style.INK, ls="--", label=declination, zorder=1
    )
    skyline_deg = sky.obstruction.outline_deg(sun.azimuth_deg)
    if skyline_deg.any():
        label = "Skyline below the Sun"
        keys.append(axes.fill_between(utc_s, skyline_deg, fc=style.TERRAIN, alpha=0.6, label=label))
    if sky.silhouettes:
        columns = (
            SILHOUETTE_AZIMUTHS_DEG.searchsorted(sun.azimuth_deg) % SILHOUETTE_AZIMUTHS_DEG.size
        )
        x, y = np.meshgrid(utc_s, SILHOUETTE_ELEVATIONS_DEG)
        keys += style.draw_silhouettes(axes, sky, x, y, columns)
    keys += _marks(axes, sky)

    shown_deg = np.r_[sun.elevation_deg, sun.declination_deg, -22.0, 10.0]
    axes.set_ylim(max(shown_deg.min() - 6.0, -91.0), min(shown_deg.max() + 6.0, 91.0))
    axes.set_xlim(start_s, end_s)
    ticks_s = [at for at in np.arange(start_s, end_s, HOUR_S / 2) if _is_tick(sky, at)]
    axes.set_xticks(
        [*ticks_s, end_s], [f"{sky.zone.local(at):%H:%M}" for at in ticks_s] + ["24:00"]
    )
    axes.yaxis.set_major_formatter("{x:g}°")
    axes.grid(color=style.TERRAIN, alpha=0.3, lw=0.6)
    axes.set(xlabel="Local clock time", ylabel="Elevation")
    return style.finish(figure, keys + style.band_keys(), axis_in=0.65)


def _is_tick(sky: SkyCurves, utc_s: float) -> bool:
    clock = sky.zone.local(utc_s)
    return clock.hour % 3 == 0 and clock.minute < 30 and not clock.fold


def _marks(axes: Axes, sky: SkyCurves) -> list[Artist]:
    day, (start_s, end_s) = sky.solar_day, sky.span_s
    keys: list[Artist] = []
    events = [
        ("Sunrise", day.sunrise_s, "^"),
        ("Noon", day.noon_s, "D"),
        ("Sunset", day.sunset_s, "v"),
    ]
    for name, at_s, marker in events:
        if np.isnan(at_s[0]):
            keys.append(Patch(visible=False, label=f"No {name.lower()}"))
            continue
        elevation_deg = sky.model.solve(at_s).elevation_deg
        label = f"{name} {sky.clock(at_s[0])}"
        if name == "Noon":
            label = f"Solar noon {sky.clock(at_s[0])}, {fixed(elevation_deg[0], 1)}°"
        on_chart = start_s <= at_s[0] <= end_s
        keys += axes.plot(
            at_s, elevation_deg, marker, ms=8, mfc="white", mec=style.INK, label=label, zorder=7,
            clip_on=not on_chart,
        )  # fmt: skip
    if sky.moment_s is not None:
        elevation_deg = sky.model.solve(np.array([sky.moment_s])).elevation_deg
        label = f"At {sky.clock(sky.moment_s)}, {fixed(elevation_deg[0], 1)}°"
        is_off = not start_s <= sky.moment_s <= end_s
        keys += axes.plot(sky.moment_s, elevation_deg, label=label, clip_on=is_off, **style.MOMENT)
    return keys
