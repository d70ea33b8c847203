"""The Sun's elevation through one day."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.transforms import Bbox

from sun_mcp.core.shade import sky_picture
from sun_mcp.core.shade.sky_picture import DirectSun
from sun_mcp.core.units import HOUR_S, MINUTE_S
from sun_mcp.render.charts import style
from sun_mcp.render.phrases import direct_sun, fixed
from sun_mcp.render.sky_curves import SkyCurves

# Among more marks than this, a reader could not tell which one a time belongs to.
_MOST_TIMES = 16
_TIME_BOX = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.85}


def plot(sky: SkyCurves) -> Figure:
    """Plot the day against elapsed time, labelled by the clock, so clock changes break nothing."""
    height_in = 7.2 if sky.direct_sun else 6.6  # A skyline makes the legend longer.
    figure, axes = style.new_chart(sky, "Sun elevation", sky.day, height_in)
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
    if sky.picture and (skyline_deg := sky.picture.outline_at(sun.azimuth_deg)).any():
        label = "Skyline below the Sun"
        keys.append(axes.fill_between(utc_s, skyline_deg, fc=style.TERRAIN, alpha=0.6, label=label))
    if sky.picture and sky.picture.silhouettes:
        columns = (
            sky_picture.AZIMUTHS_DEG.searchsorted(sun.azimuth_deg) % sky_picture.AZIMUTHS_DEG.size
        )
        x, y = np.meshgrid(utc_s, sky_picture.ELEVATIONS_DEG)
        keys += style.draw_silhouettes(axes, sky, x, y, columns)
    keys += _marks(axes, sky)
    if sky.direct_sun:
        keys += _hidden_stretches(axes, sky, sky.direct_sun)
        keys += _skyline_marks(axes, sky, sky.direct_sun)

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
    _add_legend(figure, keys + style.band_keys())
    if sky.direct_sun:
        _write_times(axes, sky, sky.direct_sun)
    return figure


def _add_legend(figure: Figure, keys: list[Artist]) -> None:
    """Add the legend in three columns, or in two if its labels are too long for that."""
    (legend,) = style.finish(figure, keys, axis_in=0.65).legends
    if legend.get_window_extent().width > figure.bbox.width:
        legend.remove()
        style.finish(figure, keys, axis_in=0.65, columns=2)


def _is_tick(sky: SkyCurves, utc_s: float) -> bool:
    clock = sky.zone.local(utc_s)
    return clock.hour % 3 == 0 and clock.minute < 30 and not clock.fold


def _marks(axes: Axes, sky: SkyCurves) -> list[Artist]:
    """Mark sunrise, noon, sunset and the moment asked about, and return the legend's keys."""
    day, (start_s, end_s) = sky.solar_day, sky.span_s
    keys: list[Artist] = []
    events = [
        ("Flat-horizon sunrise" if sky.direct_sun else "Sunrise", day.sunrise_s, "^"),
        ("Noon", day.noon_s, "D"),
        ("Flat-horizon sunset" if sky.direct_sun else "Sunset", day.sunset_s, "v"),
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


def _hidden_stretches(axes: Axes, sky: SkyCurves, direct: DirectSun) -> list[Artist]:
    """Draw the curve again, dotted, where the Sun is up but hidden."""
    hidden = direct.hidden
    if not hidden.start_s.size:
        return []
    steps_s = sky.instants_s(2 * MINUTE_S)
    utc_s = np.union1d(steps_s[hidden.holds(steps_s)], np.r_[hidden.start_s, hidden.end_s])
    # A NaN after each stretch breaks the line there.
    gaps = utc_s.searchsorted(hidden.end_s, side="right")
    x, y = (np.insert(each, gaps, np.nan) for each in (utc_s, sky.model.solve(utc_s).elevation_deg))
    axes.plot(x, y, color="white", lw=4, solid_capstyle="butt")
    return [*axes.plot(x, y, color=style.SUN, lw=2, ls=":", label="Sun hidden")]


def _skyline_marks(axes: Axes, sky: SkyCurves, direct: DirectSun) -> list[Artist]:
    """Mark each time that the Sun comes out or goes in. The legend has the first and the last."""
    start_s, end_s = sky.span_s
    keys: list[Artist] = []
    events = [
        (direct.clears_s, "^", "Clears the skyline", "First clears the skyline", min),
        (direct.goes_behind_s, "v", "Goes behind it", "Last goes behind it", max),
    ]
    for utc_s, marker, name, name_of_many, pick in events:
        if utc_s.size:
            label = f"{name if utc_s.size == 1 else name_of_many} {sky.clock(pick(utc_s))}"
            on_chart_s = utc_s[(start_s <= utc_s) & (utc_s <= end_s)]
            elevation_deg = sky.model.solve(on_chart_s).elevation_deg
            keys += axes.plot(
                on_chart_s, elevation_deg, marker, label=label, zorder=8,
                ms=9 if 2 * utc_s.size <= _MOST_TIMES else 6, mfc=style.INK, mec="white", mew=0.6,
            )  # fmt: skip
    return [*keys, Patch(visible=False, label=direct_sun(direct.total_h))]


def _write_times(axes: Axes, sky: SkyCurves, direct: DirectSun) -> None:
    """Write its time beside each of the skyline's marks that has room, the outermost first.

    The axes must have their final size, since room is measured on the page.
    """
    events_s = np.sort(np.r_[direct.clears_s, direct.goes_behind_s])
    events_s = events_s[(sky.span_s[0] <= events_s) & (events_s <= sky.span_s[1])]
    inner_s = events_s[1:-1] if events_s.size <= _MOST_TIMES else np.empty(0)
    events_s = np.r_[events_s[:1], events_s[1:][-1:], inner_s]
    sun = sky.model.solve(events_s)
    marks = axes.transData.transform(np.column_stack([events_s, sun.elevation_deg]))
    taken = [Bbox([mark, mark]).padded(4.0) for mark in marks]
    for at_s, elevation_deg, hour_angle_deg in zip(
        events_s, sun.elevation_deg, sun.hour_angle_deg, strict=True
    ):
        # The first two corners are off the curve. The third is for a mark at its very top.
        outwards = 1 if hour_angle_deg > 0.0 else -1
        for right, up in ((outwards, 1), (-outwards, -1), (outwards, -1)):
            text = axes.annotate(
                sky.clock(at_s), (at_s, elevation_deg), (8 * right, 7 * up),
                textcoords="offset points", size=11, bbox=_TIME_BOX, zorder=5,
                ha="left" if right > 0 else "right", va="bottom" if up > 0 else "top",
            )  # fmt: skip
            box = text.get_window_extent().padded(3.0)
            is_inside = all(axes.bbox.contains(x, y) for x, y in box.corners())
            if is_inside and not box.count_overlaps(taken):
                taken.append(box)
                break
            text.remove()
