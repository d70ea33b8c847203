"""Buildings, walls, canopies, trees and spots, seen from above."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.shade.roofs import ridge_line
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import unit_vector
from sun_mcp.render.charts import style
from sun_mcp.render.drawings import ArrayMark

HALO = [withStroke(linewidth=3, foreground="white")]
ARROW_PT = 26.0
_BELOW = "Roof below the map"
_LOOKS: dict[str, dict[str, Any]] = {
    _BELOW: {"facecolor": "none", "edgecolor": style.TERRAIN, "linewidth": 0.7},
    "Building": {"facecolor": "white", "edgecolor": "#555555", "linewidth": 1.0, "hatch": "///"},
    "Wall or fence": {"facecolor": "none", "edgecolor": "black", "linewidth": 3.0},
    "Overhead": {"facecolor": "none", "edgecolor": "black", "linewidth": 1.2, "linestyle": "--"},
    "Tree": {"facecolor": "none", "edgecolor": style.GREEN, "linewidth": 2.0},
    "Deciduous tree": {
        "facecolor": "none",
        "edgecolor": style.GREEN,
        "linewidth": 2.0,
        "linestyle": ":",
    },
}
_PROPOSED: dict[str, Any] = {"edgecolor": style.PURPLE, "linewidth": 2.5}


def draw_shapes(axes: Axes, shapes: Sequence[Shape], level_m: float) -> list[Artist]:
    """Draw the shapes, and return the legend's keys."""
    groups: dict[tuple[bool, str], list[Path]] = {}
    for shape in shapes:
        cut = shape
        if shape.stands_at(level_m) and level_m >= shape.top_m:
            # Only the top of a gabled roof stands above the map. The rest is under mapped cells.
            groups.setdefault((shape.is_proposed, _BELOW), []).append(_path(shape))
            cut = shape._replace(rings=shape.section(level_m))
        groups.setdefault((shape.is_proposed, _look_of(shape, level_m)), []).append(_path(cut))
    keys: list[Artist] = []
    for is_proposed, name in sorted(groups, key=lambda key: (key[0], [*_LOOKS].index(key[1]))):
        look = _LOOKS[name] | (_PROPOSED if is_proposed else {})
        if is_proposed and "hatch" in look:
            look["hatch"] = "xx"
        # As one path, since hatching is set up anew for each.
        drawn = PathPatch(Path.make_compound_path(*groups[is_proposed, name]), zorder=4, **look)
        if look["facecolor"] == "none":
            drawn.set_path_effects([withStroke(linewidth=look["linewidth"] + 1.6, foreground="w")])
        axes.add_artist(drawn)
        label = f"Proposed {name.lower()}" if is_proposed else name
        if name == "Wall or fence":
            keys.append(Line2D([], [], c=look["edgecolor"], lw=look["linewidth"], label=label))
        else:
            keys.append(Patch(label=label, **look))
    for ridge in (ridge_line(s.rings[0], s.ridge_along) for s in shapes if s.ridge_m):
        axes.plot(*ridge.T, c=style.INK, lw=1.2, zorder=4)
    return keys


def draw_spots(axes: Axes, spots: Sequence[Spot]) -> list[Artist]:
    """Mark the spots, and return the legend's key."""
    x_m, y_m = np.reshape([spot[:2] for spot in spots], (-1, 2)).T
    marks = axes.plot(x_m, y_m, "o", mfc="white", mec="black", label="Spot", zorder=7)
    return [*marks] if spots else []


def draw_arrays(axes: Axes, arrays: Sequence[ArrayMark], bearing_deg: float) -> list[Artist]:
    """Draw each array's points as squares with its number, and arrows the way that it faces."""
    keys: list[Artist] = []
    look: dict[str, Any] = {"c": style.BLUE, "mec": "white", "ms": 15, "zorder": 7}
    centred: dict[str, Any] = {"ha": "center", "va": "center", "zorder": 8}
    arrow = {"arrowstyle": "<|-", "color": style.BLUE, "lw": 2, "shrinkA": 0, "shrinkB": 7}
    for number, spots, mount in arrays:
        points = np.array([spot[:2] for spot in spots])
        keys = [*axes.plot(*points.T, "s", label="Array, and the way it faces", **look)]
        for x_m, y_m in points.tolist():
            axes.text(x_m, y_m, str(number), size=9, weight="bold", c="white", **centred)
            if isinstance(mount, Plane) and mount.tilt_deg:
                right, up, _ = unit_vector(0.0, mount.azimuth_deg - bearing_deg) * ARROW_PT
                tip: dict[str, Any] = {"xytext": (right, up), "textcoords": "offset points"}
                axes.annotate("", (x_m, y_m), arrowprops=arrow, zorder=6.5, **tip)
    return keys


def draw_north(axes: Axes, bearing_deg: float) -> None:
    """Fill small axes with an arrow to the north, on a plan whose +y has this bearing."""
    north = np.array([-math.sin(math.radians(bearing_deg)), math.cos(math.radians(bearing_deg))])
    right = north[::-1] * [1.0, -1.0]
    dart = np.array([(0.0, 0.5), (0.3, -0.8), (0.0, -0.5), (-0.3, -0.8)]) @ [right, north]
    axes.add_patch(Polygon(dart, fc=style.INK))
    axes.text(0.82 * north[0], 0.82 * north[1], "N", ha="center", va="center", weight="bold")
    axes.set(xlim=(-1, 1), ylim=(-1, 1))
    axes.set_axis_off()


def _look_of(shape: Shape, level_m: float) -> str:
    """Return the key in `_LOOKS` for a shape, on a map at this level."""
    if shape.kind == "tree":
        return "Deciduous tree" if shape.is_deciduous else "Tree"
    if shape.kind == "wall":
        return "Wall or fence"
    if shape.stands_at(level_m):
        return "Building"
    return "Overhead" if shape.base_m > level_m else _BELOW


def _path(shape: Shape) -> Path:
    if shape.kind == "tree":
        return Path.circle(tuple(shape.rings[0][0]), shape.width_m / 2.0)
    if shape.kind == "wall":
        return Path(shape.rings[0])
    rings = (Path(np.vstack([ring, ring[:1]]), closed=True) for ring in shape.rings)
    return Path.make_compound_path(*rings)
