"""A window cut through, with its overhang and the rays that just get past."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from sun_mcp.core.shade.window import Window
from sun_mcp.render.charts import style
from sun_mcp.render.drawings import Ray, WindowSection
from sun_mcp.render.ruler import Ruler

_SOLSTICE_LOOKS = ((style.SUN, "-"), (style.BLUE, "--"))
_DATE_LOOK = (style.GREEN, "-.")
_SLATS_DRAWN = 12


def plot(chart: WindowSection) -> Figure:
    """Plot the section. The glass is at 0, with the outside to the left."""
    window, ruler = chart.window, chart.ruler
    details = f"{chart.heading.details}  ·  a solstice's Sun is drawn when most nearly in front"
    figure = style.new_figure("Window in section", chart.heading._replace(details=details), 6.2)
    axes = figure.add_subplot()
    thick_m = 0.045 * (window.head_m + window.gap_m)
    top_m = window.head_m + window.gap_m + 8.0 * thick_m
    keys = _building(axes, chart, thick_m, top_m)

    # The solstices' rays pass the overhang that the user has, or else the one that is needed.
    shading = window._replace(overhang_m=window.overhang_m or chart.needed_m or 0.0)
    outside_m = window.reveal_m + max(window.overhang_m, chart.needed_m or 0.0) + 0.4 * top_m
    asked, is_built = chart.asked, shading == window
    for ray, look in zip(chart.solstices, _SOLSTICE_LOOKS, strict=True):
        if ray.profile_deg is None:
            keys.append(Patch(visible=False, label=f"{ray.name}: no Sun in front"))
        elif not (is_built and asked.profile_deg and ray.day == asked.day):
            keys.append(_ray(axes, shading, ray, outside_m, look, ruler))
    if asked.profile_deg is None:
        when = " ".join(filter(None, [asked.name, asked.clock]))
        keys.append(Patch(visible=False, label=f"{when}: no sun on the glass"))
    else:
        keys.append(ray_key := _ray(axes, window, asked, outside_m, _DATE_LOOK, ruler))
        lacking = [] if is_built else ["overhang"]
        lacking += ["blind"] if chart.blind_drop_m or chart.slat_angle_deg is not None else []
        if lacking:
            ray_key.set_label(f"{ray_key.get_label()}, with no {' or '.join(lacking)}")
        keys += _blind(axes, chart, asked.profile_deg, thick_m)
    inside_m = max(1.7 * top_m, chart.desk_m[0] + 0.8 if chart.desk_m else 0.0)
    axes.set(xlim=(-outside_m, inside_m), ylim=(0.0, top_m), aspect="equal")
    axes.set(xlabel=f"Into the room ({ruler.unit})", ylabel=f"Above the floor ({ruler.unit})")
    style.rule_axes(axes, ruler)
    return style.finish(figure, keys, axis_in=0.6, columns=2 if len(keys) > 4 else 1)


def _building(axes: Axes, chart: WindowSection, thick_m: float, top_m: float) -> list[Artist]:
    """Draw the wall, the glass, the overhangs and the desk, and return the legend's keys."""
    window, face_m = chart.window, -chart.window.reveal_m
    eave_m = window.head_m + window.gap_m
    for low_m, high_m in ((0.0, window.sill_m), (window.head_m, top_m)):
        wall = Rectangle((face_m, low_m), max(-face_m, thick_m), high_m - low_m, fc=style.TERRAIN)
        axes.add_patch(wall)
    glass = [0.0, 0.0], [window.sill_m, window.head_m]
    keys: list[Artist] = [
        *axes.plot(*glass, c="#56B4E9", lw=4, solid_capstyle="butt", label="Glass")
    ]
    if window.overhang_m:
        label = f"Overhang, {chart.ruler.length(window.overhang_m)}"
        slab = Rectangle((face_m, eave_m), -window.overhang_m, thick_m, fc=style.INK, label=label)
        keys.append(axes.add_patch(slab))
    if chart.needed_m:
        slab = Rectangle((face_m, eave_m), -chart.needed_m, thick_m, fill=False, ec=style.PURPLE)
        slab.set(hatch="xxx", label=f"Overhang needed, {chart.ruler.length(chart.needed_m)}")
        keys.append(axes.add_patch(slab))
    if chart.desk_m:
        zone = Rectangle(
            chart.desk_m, 200.0, 200.0, fc=style.FAINT, alpha=0.4, label="To keep sun off"
        )
        keys.append(axes.add_patch(zone))
    return keys


def _blind(axes: Axes, chart: WindowSection, profile_deg: float, thick_m: float) -> list[Artist]:
    """Draw the blind as it is set at the moment asked about, and the ray that passes under it."""
    window, keys = chart.window, list[Artist]()
    if drop_m := chart.blind_drop_m:
        edge_m, share = window.head_m - drop_m, drop_m / window.height_m
        label = f"Blind at {chart.asked.clock}, {chart.ruler.length(drop_m, '.2f')} ({share:.0%})"
        blind = Rectangle((thick_m / 3, edge_m), thick_m / 2, drop_m, fc=style.PURPLE, label=label)
        keys.append(axes.add_patch(blind))
        if share < 0.999:
            floor_m = edge_m / np.tan(np.radians(profile_deg))
            label = "The sun that passes under it"
            keys += axes.plot([0.0, floor_m], [edge_m, 0.0], ":", c=style.PURPLE, label=label)
    if (tilt_deg := chart.slat_angle_deg) is not None:
        pitch_m = window.height_m / _SLATS_DRAWN
        half_m = (
            0.55 * pitch_m * np.array([np.cos(np.radians(tilt_deg)), np.sin(np.radians(tilt_deg))])
        )
        middles_m = [
            (thick_m + 0.55 * pitch_m, window.sill_m + (slat + 0.5) * pitch_m)
            for slat in range(_SLATS_DRAWN)
        ]
        label = f"Slats at {chart.asked.clock}, {tilt_deg:.0f}° (not to scale)"
        slats = [[middle_m - half_m, middle_m + half_m] for middle_m in middles_m]
        keys.append(axes.add_collection(LineCollection(slats, color=style.INK, label=label)))
    return keys


def _ray(
    axes: Axes, window: Window, ray: Ray, outside_m: float, look: tuple[str, str], ruler: Ruler
) -> Artist:
    """Draw the highest ray that passes the overhang and the reveal, and the beam below it."""
    colour, dash = look
    assert ray.profile_deg is not None
    fall = np.tan(np.radians(ray.profile_deg))
    tip_m = window.head_m + window.gap_m - (window.reveal_m + window.overhang_m) * fall
    at_glass_m = min(tip_m, window.head_m - window.reveal_m * fall)
    outcome = "glass shaded"
    end_m = min(-window.reveal_m, at_glass_m / fall)
    if at_glass_m > window.sill_m:
        end_m = at_glass_m / fall
        outcome = f"{ruler.reach(end_m)} in"
        beam = [0.0, 0.0, end_m, window.sill_m / fall], [window.sill_m, at_glass_m, 0.0, 0.0]
        axes.fill(*beam, fc=colour, alpha=0.13, lw=0)
    # The ray misses the glass, and lands on the sill outside it.
    elif at_glass_m + window.reveal_m * fall > window.sill_m:
        end_m = (at_glass_m - window.sill_m) / fall
    x_m = np.array([-outside_m, end_m])
    label = f"{ray.name} {ray.clock}, {ray.profile_deg:.0f}°: {outcome}"
    return axes.plot(x_m, at_glass_m - x_m * fall, dash, c=colour, lw=1.8, label=label)[0]
