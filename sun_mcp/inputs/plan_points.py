"""Points on a plan, written as in SVG: "0,0 8,12", or "0,0 20,45 ft"."""

import re

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.lengths import UNIT, Length, parse_length, unit_named
from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal, quoted

_FARTHEST_M = 100_000
_SMALLEST_M2 = 1e-4
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", re.ASCII)
# Brackets and semicolons part one point from the next, as spaces do.
_BETWEEN = re.compile(r"[\])]\s*,|[\[\]();]")
_UNITS = re.compile(rf"(?<=[\d.]) ?({UNIT})(?![a-z])")


def parse_points(text: str, name: str, z_m: float | None = None) -> Floats:
    """Read points as rows of x and y. With `z_m` each also has a height, by default that one.

    One unit at the end is that of every number. Otherwise each has its own, or all are metres.
    """
    written, units, unit_m = _UNITS.sub(r"\1", _spaced(text)), units_in(text), 1.0
    if len(units) == 1 and (last := re.fullmatch(rf"(.*[\d.])(?:{UNIT})", written)):
        written, unit_m, units = last[1], units[0].metres, []
    points = []
    for word in written.split() or [""]:
        point = [_length_m(part, None if units else unit_m) for part in word.split(",")]
        if len(point) not in (2, 2 if z_m is None else 3) or None in point:
            forms = "x,y" if z_m is None else "x,y or x,y,z"
            raise Refusal(
                f"{name} has {quoted(word)}, which is not a point. Write {forms} in metres, with "
                'decimal points, and spaces between points: "0,0 8.5,12". For feet, end with one '
                'unit: "0,0 20,45 ft".'
            )
        points.append([*point, z_m or 0.0][: 2 if z_m is None else 3])
    points_m = np.array(points, dtype=float)
    if np.abs(points_m).max() > _FARTHEST_M:
        raise Refusal(f"{name} reaches past {_FARTHEST_M:,} m. Give metres from the place.")
    return points_m


def units_in(text: str) -> list[Length]:
    """List the units of length that a text of points names."""
    return [unit_named(unit) for unit in _UNITS.findall(_spaced(text))]


def _spaced(text: str) -> str:
    return re.sub(r" ?, ?", ",", tidy(_BETWEEN.sub(" ", text.replace(", ", ",")))).lower()


def _length_m(part: str, unit_m: float | None) -> float | None:
    """Read one number. Where others have units of their own, only a 0 may go without."""
    if _NUMBER.fullmatch(part):
        return round(float(part) * (unit_m or 0.0), 12) if unit_m or not float(part) else None
    length = parse_length(part)
    return length and length.metres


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
