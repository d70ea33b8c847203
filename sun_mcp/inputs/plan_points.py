"""Points on a plan, written as in SVG: "0,0 8,12", or "0,0 20,45 ft"."""

import math
import re
from collections.abc import Sequence
from itertools import groupby, islice

import numpy as np

from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import Floats
from sun_mcp.inputs.lengths import UNIT, Length, parse_length, unit_named
from sun_mcp.inputs.spelling import plain, tidy
from sun_mcp.refusal import Refusal, quoted

_FARTHEST_M = 100_000
_SMALLEST_M2 = 1e-4
_LONGEST_NAME_CHARS = 60
_NAMED_FORM = 'Put a semicolon before each further name: "kitchen: 1.5,0,1.6; bed: 3,4".'
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", re.ASCII)
# Brackets and semicolons part one point from the next, as spaces do.
_BETWEEN = re.compile(r"[\])]\s*,|[\[\]();]")
_BEFORE_A_NAME = re.compile(r";|\n(?=[^;\n:]*:)")
_NAME = re.compile(r"(?:^|(?<=[;\n]))[^;\n:]*:")
_UNITS = re.compile(rf"(?<=[\d.]) ?({UNIT})(?![a-z])")


def parse_points(text: str, name: str, z_m: float | None = None) -> Floats:
    """Read points as rows of x and y. With `z_m` each also has a height, by default that one.

    One unit at the end is that of every number. Otherwise each has its own, or all are metres.
    """
    written, units, unit_m = _UNITS.sub(r"\1", _spaced(text)), units_in(text), 1.0
    if len(units) == 1 and (last := re.fullmatch(rf"(.*[\d.])(?:{UNIT})", written)):
        written, unit_m, units = last[1], units[0].metres, []
    sizes = (2,) if z_m is None else (2, 3)
    points = []
    for word in written.split() or [""]:
        point = [_length_m(part, None if units else unit_m) for part in word.split(",")]
        if len(point) not in sizes or None in point:
            forms = "x,y" if z_m is None else "x,y or x,y,z"
            raise Refusal(
                f"{name} has {quoted(word)}, which is not a point. Write {forms} in metres, with "
                'decimal points, and spaces between points: "0,0 8.5,12". For feet, end with one '
                'unit: "0,0 20,45 ft".'
            )
        if z_m is not None and len(point) == 2:
            point.append(z_m)
        points.append(point)
    points_m = np.array(points, dtype=float)
    if np.nanmax(np.abs(points_m)) > _FARTHEST_M:
        raise Refusal(f"{name} reaches past {_FARTHEST_M:,} m. Give metres from the place.")
    return points_m


def parse_spots(text: str, name: str, known: Sequence[Spot] = ()) -> list[Spot]:
    """Read points that may have names, as in "kitchen: 1.5,0,1.6; bed: 3,4". No z is a z of NaN.

    A name is that of all the points up to the next semicolon. A name alone stands for the `known`
    spots that have it.
    """
    pieces = [piece.strip() for piece in _BEFORE_A_NAME.split(text) if piece.strip()] or [";"]
    recalled = {piece: _known_as(piece, known, name) for piece in pieces}
    typed = [piece for piece in pieces if not recalled[piece]]
    # They are read together, since one unit at the end is that of them all.
    points = iter(parse_points(without_names(";".join(typed)), name, math.nan) if typed else ())
    spots = []
    for piece in pieces:
        label, _, written = piece.rpartition(":")
        count = 0 if recalled[piece] else len(_UNITS.sub(r"\1", _spaced(written)).split())
        if label and not (count or recalled[piece]):
            raise Refusal(f"{name} has {quoted(piece)}, with no point. {_NAMED_FORM}")
        spots += recalled[piece]
        spots += [
            Spot(x, y, z, _name(label) or None)
            for x, y, z in map(np.ndarray.tolist, islice(points, count))
        ]
    if any(spot.z_m < 0.0 for spot in spots):
        raise Refusal(f"{name} has a z below the ground. Measure every height from the lowest.")
    return spots


def spots_called(name: str, known: Sequence[Spot]) -> list[Spot]:
    """Find the spots of a name, in any case. The exact spelling wins, where a site has two."""
    name = _name(name)
    exact = [spot for spot in known if spot.label == name]
    return exact or [spot for spot in known if spot.label and plain(spot.label) == plain(name)]


def names_in(text: str) -> list[str]:
    """List the names that a text gives to its points."""
    return [_name(written.removesuffix(":")) for written in _NAME.findall(text)]


def _name(written: str) -> str:
    return " ".join("".join(filter(str.isprintable, written)).split())[:_LONGEST_NAME_CHARS].strip()


def _known_as(piece: str, known: Sequence[Spot], name: str) -> list[Spot]:
    """Find the spots that a piece of text names. There are none if it is meant as points."""
    if found := spots_called(piece, known):
        return found
    if re.search(r":|\d ?, ?-?\d", piece.rpartition(":")[0]):
        raise Refusal(f"{name} has a name after a point in {quoted(piece)}. {_NAMED_FORM}")
    if piece[0].isalpha() and not re.search("[:,]", piece):
        names = names_of(known)
        raise Refusal(
            f"{name} {quoted(piece)} is not a point, nor a spot of a saved site. Write x,y or x,y,z"
            + (f", or one of: {names}." if names else ', such as "1.5,0,1.6".')
        )
    return []


def written_spots(spots: Sequence[Spot]) -> str:
    """Write spots, in metres, as `parse_spots` reads them."""
    pieces = []
    for label, named in groupby(spots, key=lambda spot: spot.label):
        points = (",".join(f"{m:.10g}" for m in spot[:3] if not math.isnan(m)) for spot in named)
        written = " ".join(dict.fromkeys(points))
        pieces.append(f"{label}: {written}" if label else written)
    return "; ".join(pieces)


def names_of(spots: Sequence[Spot]) -> str:
    """List the names among some spots, for a message. With none it is empty."""
    return ", ".join(dict.fromkeys(quoted(spot.label) for spot in spots if spot.label))


def without_names(text: str) -> str:
    """Take the spots' names out of a text of points."""
    return _NAME.sub(" ", text) if ":" in text else text


def units_in(text: str) -> list[Length]:
    """List the units of length that a text of points names. A spot's name has none."""
    return [unit_named(unit) for unit in _UNITS.findall(_spaced(without_names(text)))]


def _spaced(text: str) -> str:
    """Rewrite points so that a space parts two points, and a bare comma two numbers."""
    return re.sub(r" ?, ?", ",", tidy(_BETWEEN.sub(" ", text.replace(", ", ",")))).lower()


def _length_m(part: str, unit_m: float | None) -> float | None:
    """Read one number, or return None if it is no length.

    `unit_m` is the unit of a bare number. It is None where other numbers have units of their own,
    and then only a 0 may go without.
    """
    if _NUMBER.fullmatch(part):
        number = float(part)
        if unit_m is None:
            return number if number == 0.0 else None
        return round(number * unit_m, 12)
    length = parse_length(part)
    return length.metres if length else None


def parse_outline(text: str, name: str) -> Floats:
    """Read two opposite corners or a polygon, as an anticlockwise ring."""
    import shapely

    points = parse_points(text, name)
    if len(points) == 2:
        (left, near), (right, far) = np.sort(points, axis=0)
        points = np.array([(left, near), (right, near), (right, far), (left, far)])
    # Drop a corner that repeats the one before it, such as a closing one.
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
    # A rectangle's diagonals are equally long, and cross at their middles.
    first_m, second_m = np.hypot(*(ring[:2] - ring[2:]).T)
    skew_m = np.hypot(*(ring[0] + ring[2] - ring[1] - ring[3]))
    return bool(max(abs(first_m - second_m), skew_m) < 0.02 * first_m)
