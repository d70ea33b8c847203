"""The sky dome from above: north is up, the zenith in the middle and the horizon round the rim."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, Polygon

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.shade import sky_picture
from sun_mcp.core.units import COMPASS_POINTS, MINUTE_S, Floats, unit_vector
from sun_mcp.render.charts import style
from sun_mcp.render.phrases import fixed
from sun_mcp.render.sky_curves import SkyCurves, Track

_RIM = 90.0
_ARC_STYLES = ((style.BLUE, "--"), (style.GREEN, "-."), (style.PURPLE, (0, (1, 1))))
_LABEL_ROOM = (10.0, 6.0)
_LABEL_STANDS_OFF = 6.5


def plot(sky: SkyCurves) -> Figure:
    """Plot the Sun's paths on the dome.

    Lines are drawn in x and y, so none jumps where azimuth passes north.
    """
    figure, axes = style.new_chart(sky, "Sun path", sky.day, height_in=9.0)
    rim = Circle((0, 0), _RIM, fc="white", ec=style.INK, lw=1.2, zorder=0)
    axes.add_patch(rim)
    _grid(axes)

    def line(track: Track, **look: Any) -> Artist:
        (drawn,) = axes.plot(*_xy(*track), **look)
        drawn.set_clip_path(rim)
        if track.elevation_deg.max() < 0.0 and "label" in look:
            drawn.set_label(f"{look['label']} (Sun down)")
        return drawn

    sun = sky.model.solve(sky.instants_s(2 * MINUTE_S))
    today = Track(sun.elevation_deg, sun.azimuth_deg)
    keys = [line(today, color=style.SUN, lw=3, label=str(sky.day), zorder=3)]
    for (name, arc), (colour, dash) in zip(sky.arcs(0.5).items(), _ARC_STYLES, strict=True):
        keys.append(line(arc, color=colour, ls=dash, lw=2, label=name, zorder=4))
    analemmas = {hour: sky.analemma(hour) for hour in range(24)}
    for analemma in analemmas.values():
        hours_key = line(analemma, color="#555555", lw=0.7)
    hours_key.set_label(f"Hours in standard time, UTC{offset_text(sky.standard_offset_s)}")
    keys += [
        hours_key,
        *_skyline(axes, sky),
        *_shapes(axes, sky),
        *_wall(axes, sky),
        *_moment(axes, sky),
    ]
    _labels(axes, sky, analemmas)

    axes.set(xlim=(-104, 104), ylim=(-104, 104), aspect="equal")
    axes.set_axis_off()
    return style.finish(figure, keys, axis_in=0.0)


def _xy(elevation_deg: Floats | float, azimuth_deg: Floats | float) -> Floats:
    """Project directions on to the dome. The distance from its middle is the zenith angle."""
    # Far below the rim, lines are out of sight, and would swing wildly round the nadir.
    radius = np.where(np.asarray(elevation_deg) > -30.0, _RIM - elevation_deg, np.nan)
    return np.array(
        [radius * np.sin(np.radians(azimuth_deg)), radius * np.cos(np.radians(azimuth_deg))]
    )


def _grid(axes: Axes) -> None:
    for elevation_deg in range(10, 90, 10):
        axes.add_patch(Circle((0, 0), _RIM - elevation_deg, fill=False, ec=style.FAINT, lw=0.5))
    for azimuth_deg in range(0, 360, 15):
        axes.plot(*_xy(np.array([80.0, 0.0]), azimuth_deg), color=style.FAINT, lw=0.5, zorder=1)
        x, y = _xy(-7.0, azimuth_deg)
        if azimuth_deg % 45:
            axes.text(x, y, f"{azimuth_deg}°", ha="center", va="center", size=10, color="#555555")
        else:
            point = COMPASS_POINTS[azimuth_deg // 45 * 2]
            axes.text(x, y, point, ha="center", va="center", size=14, weight="bold")


def _skyline(axes: Axes, sky: SkyCurves) -> list[Artist]:
    if not (sky.picture and sky.picture.outline_deg.any()):
        return []
    outline_deg, azimuth_deg = sky.picture.outline_deg, sky_picture.OUTLINE_AZIMUTHS_DEG
    ring = np.hstack([_xy(outline_deg, azimuth_deg), _xy(0.0, azimuth_deg[::-1])]).T
    return [axes.add_patch(Polygon(ring, fc=style.TERRAIN, alpha=0.55, lw=0, label="Skyline"))]


def _shapes(axes: Axes, sky: SkyCurves) -> list[Artist]:
    if not (sky.picture and sky.picture.silhouettes):
        return []
    all_round = np.r_[0 : sky_picture.AZIMUTHS_DEG.size, 0]
    x, y = _xy(sky_picture.ELEVATIONS_DEG[:, None], sky_picture.AZIMUTHS_DEG[all_round])
    return style.draw_silhouettes(axes, sky, x, y, all_round)


def _wall(axes: Axes, sky: SkyCurves) -> list[Artist]:
    if not (sky.picture and (wall := sky.picture.vantage.wall)):
        return []
    elevation_deg, azimuth_deg = np.meshgrid(np.arange(0.0, 91.0), np.arange(0.0, 361.0))
    in_front = (unit_vector(elevation_deg, azimuth_deg) @ wall.normals().T).min(axis=2)
    x, y = _xy(elevation_deg, azimuth_deg)
    axes.contourf(x, y, in_front, [-2.0, 0.0], colors=[style.BLUE], alpha=0.15)
    return [Patch(fc=style.BLUE, alpha=0.15, label="Behind the wall or eave")]


def _moment(axes: Axes, sky: SkyCurves) -> list[Artist]:
    if sky.moment_s is None:
        return []
    sun = sky.model.solve(np.array([sky.moment_s]))
    at = f"At {sky.clock(sky.moment_s)}"
    if sun.elevation_deg[0] < sky.model.sunrise_deg - 0.01:
        return [Patch(visible=False, label=f"{at} the Sun is down")]
    label = f"{at}, {fixed(sun.elevation_deg[0], 1)}° up"
    return [*axes.plot(*_xy(sun.elevation_deg, sun.azimuth_deg), label=label, **style.MOMENT)]


def _labels(axes: Axes, sky: SkyCurves, analemmas: dict[int, Track]) -> None:
    """Label the hours past each analemma's summer end, then the elevations where there is room."""
    placed: list[Floats] = []

    def place(at: Floats, text: str, **look: Any) -> None:
        if np.hypot(*at) < _RIM - 3.0 and all(
            (abs(at - other) > _LABEL_ROOM).any() for other in placed
        ):
            placed.append(at)
            box = {"fc": "white", "ec": "none", "alpha": 0.75, "pad": 1}
            axes.text(at[0], at[1], text, ha="center", va="center", bbox=box, zorder=5, **look)

    is_north = sky.model.latitude_deg >= 0
    midsummer = 171 if is_north else 354
    for hour in sorted(analemmas, key=lambda hour: (hour % 3 > 0, abs(hour - 12))):
        points = _xy(*analemmas[hour]).T
        outward = (
            points[midsummer] - (points[midsummer - 50] + points[(midsummer + 50) % 365]) / 2.0
        )
        at = points[midsummer] + _LABEL_STANDS_OFF * outward / np.hypot(*outward)
        place(at, f"{hour:02}", size=11, weight="bold")
    for elevation_deg in (20, 40, 60, 80):
        at = _xy(elevation_deg, 0.0 if is_north else 180.0)
        place(at, f"{elevation_deg}°", size=10, color="#555555")
