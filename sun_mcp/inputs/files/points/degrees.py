"""A column of latitudes or longitudes."""

import math
from collections.abc import Sequence

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.places.angles import parse_degrees
from sun_mcp.inputs.spelling import is_missing, tidy
from sun_mcp.inputs.times.column import Unreadable
from sun_mcp.refusal import Refusal

_RANGES = {"y": (-90.0, 90.0), "x": (-180.0, 360.0)}


def read_degrees(cells: Sequence[str], axis: str, hemispheres: Sequence[str] = ()) -> Floats:
    """NaN where a cell is empty. `axis` is y or x. Raises `Unreadable`."""
    try:
        degrees = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        degrees = np.array([_one(cell, axis, row) for row, cell in enumerate(cells)])
    if hemispheres:
        is_negative = [letter.strip()[:1].lower() in ("s", "w") for letter in hemispheres]
        degrees = np.where(is_negative, -np.abs(degrees), degrees)
    low, high = _RANGES[axis]
    if (outside := (degrees < low) | (degrees > high)).any():
        cause = f"is outside {low:g} to {high:g} degrees. Are the columns swapped, or projected?"
        raise Unreadable(int(outside.argmax()), cause)
    return degrees


def _one(cell: str, axis: str, row: int) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        if is_missing(cell):
            return math.nan
    # In a spreadsheet, brackets may mean a minus.
    is_plain = len(cell) < 64 and "(" not in tidy(cell)
    try:
        degrees = parse_degrees(cell.strip().removeprefix("'"), axis) if is_plain else None
    except Refusal:
        degrees = None
    if degrees is None:
        raise Unreadable(row, "is not in degrees, such as -33.87 or 33°52'12\"S")
    return degrees
