"""Pitched roofs. Each kind is one function that makes its triangles.

A roof must be convex, and its triangles run anticlockwise from outside. All else that is asked of
it, such as its height over a point, is then worked out from those.
"""

from typing import Literal

import numpy as np

from sun_mcp.core.units import Floats

Axis = Literal["x", "y"]


def ridge_line(rectangle: Floats, along: Axis | None) -> Floats:
    """Return the two ends of the ridge over a rectangle.

    It runs along the side that is nearest to the axis `along`. With none, it runs along the longer
    side, or along x in a square.
    """
    sides = np.roll(rectangle, -1, axis=0) - rectangle
    first_m, second_m = lengths_m = np.hypot(*sides[:2].T)
    is_along_first = first_m > second_m
    if along or np.isclose(first_m, second_m):
        first, second = np.abs(sides[:2, 1 if along == "y" else 0]) / lengths_m
        is_along_first = first >= second
    middles: Floats = rectangle + sides / 2.0
    return middles[1::2] if is_along_first else middles[0::2]


def gable(rectangle: Floats, eaves_m: float, ridge_m: float, along: Axis | None) -> Floats:
    """Return the two slopes and the two ends of a gabled roof."""
    near, far = ridge_line(rectangle, along)
    # It is built square to its ridge, since typed corners are rounded and would twist the slopes.
    right = (far - near)[::-1] * (1.0, -1.0) / np.hypot(*(far - near))
    right *= np.hypot(*(rectangle - near).T).min()
    plan = [near + right, far + right, far - right, near - right, near, far]
    corners = np.column_stack([plan, [eaves_m] * 4 + [ridge_m] * 2])
    return corners[[(0, 1, 5), (0, 5, 4), (2, 3, 4), (2, 4, 5), (3, 0, 4), (1, 2, 5)], :]


def height_m(roof: Floats, x_m: float, y_m: float) -> float:
    """Return a roof's height over a point, which is that of the lowest of its sloping planes."""
    normals = np.cross(roof[:, 1] - roof[:, 0], roof[:, 2] - roof[:, 0])
    slopes = normals[:, 2] > 1e-9
    over = ((roof[slopes, 0] - (x_m, y_m, 0.0)) * normals[slopes]).sum(axis=1)
    return float(max((over / normals[slopes, 2]).min(), roof[..., 2].min()))


def section(roof: Floats, level_m: float) -> Floats:
    """Return the ring in which a level cuts a roof."""
    import shapely

    start, end = roof.reshape(-1, 3), np.roll(roof, 1, axis=1).reshape(-1, 3)
    is_cut = (start[:, 2] > level_m) != (end[:, 2] > level_m)
    start, way = start[is_cut], (end - start)[is_cut]
    cuts = start + way * (level_m - start[:, 2:]) / way[:, 2:]
    return shapely.get_coordinates(shapely.MultiPoint(cuts[:, :2]).convex_hull)
