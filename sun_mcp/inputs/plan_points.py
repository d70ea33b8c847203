"""Points on a plan, written as in SVG: "0,0 8,12"."""

import re

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal, quoted

_FARTHEST_M = 100_000
_SMALLEST_M2 = 1e-4
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", re.ASCII)
# Brackets and semicolons part one point from the next, as spaces do.
_BETWEEN = re.compile(r"[\])]\s*,|[\[\]();]")


def parse_points(text: str, name: str, z_m: float | None = None) -> Floats:
    """Read points as rows of x and y. With `z_m` each also has a height, by default that one."""
    words = re.sub(r" ?, ?", ",", tidy(_BETWEEN.sub(" ", text.replace(", ", ",")))).split()
    points = []
    for word in words or [""]:
        parts = word.split(",")
        if len(parts) not in (2, 2 if z_m is None else 3) or not all(map(_NUMBER.fullmatch, parts)):
            forms = "x,y" if z_m is None else "x,y or x,y,z"
            raise Refusal(
                f"{name} has {quoted(word)}, which is not a point. Write {forms} in metres, with "
                'decimal points, and spaces between points: "0,0 8.5,12".'
            )
        points.append([*map(float, parts), z_m or 0.0][: 2 if z_m is None else 3])
    if np.abs(points).max() > _FARTHEST_M:
        raise Refusal(f"{name} reaches past {_FARTHEST_M:,} m. Give metres from the place.")
    return np.array(points, dtype=float)


def parse_outline(text: str, name: str) -> Floats:
    """Read two opposite corners or a polygon, as an anticlockwise ring."""
    import shapely

    points = parse_points(text, name)
    if len(points) == 2:
        (left, near), (right, far) = np.sort(points, axis=0)
        points = np.array([(left, near), (right, near), (right, far), (left, far)])
    points = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
    if len(points) < 3 or shapely.Polygon(points).convex_hull.area < _SMALLEST_M2:
        raise Refusal(
            f"{name} {quoted(text)} encloses nothing. Give two opposite corners, such as "
            '"0,0 8,12", or three or more in order.'
        )
    ring = shapely.LinearRing(points)
    if not ring.is_simple:
        raise Refusal(f"{name} {quoted(text)} crosses itself. List the corners in order around it.")
    return np.array(points if ring.is_ccw else points[::-1])


def is_rectangle(ring: Floats) -> bool:
    """Say whether a ring is a rectangle at any angle, to within the rounding of typed corners."""
    if len(ring) != 4:
        return False
    first_m, second_m = np.hypot(*(ring[:2] - ring[2:]).T)
    skew_m = np.hypot(*(ring[0] + ring[2] - ring[1] - ring[3]))
    return bool(max(abs(first_m - second_m), skew_m) < 0.02 * first_m)
