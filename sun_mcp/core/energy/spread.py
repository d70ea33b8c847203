"""How far the shade at one point of an array may be from that of the whole.

The point may lie anywhere in the array, even at a corner. So the shade is tried at two rows of
points, one below it and one above, that reach an array's width to either side. Each half row stands
for one place where the array may be.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.production import M2_PER_KW
from sun_mcp.core.energy.transposition import SkyLight
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.shade.outlook import Outlook, outlines_by_layer
from sun_mcp.core.shade.spots import Buildings, Spot, is_in_crown
from sun_mcp.core.units import Floats, unit_vector

_WIDTH_PER_DEPTH = 4.0
_POINTS_ACROSS = 3
_IN_WIDTHS = (np.arange(-_POINTS_ACROSS, _POINTS_ACROSS) + 0.5) / _POINTS_ACROSS
"""Where the trial points lie along a row, in widths of the array from the given point."""
_IN_DEPTHS = (-0.5, 0.5)
_TRACKER_AT_NOON = Plane(0.0, 0.0)


def is_one_point(around: Obstruction) -> bool:
    """Say whether what stands near is judged from one point. Obstacles always are."""
    return _has_one_spot(around.outlook) or bool(around.obstacles)


def shade_spread(
    open_light: SkyLight,
    around: Obstruction,
    buildings: Buildings,
    mount: Plane | Tracker,
    peak_kw: float,
) -> float:
    """Return the most by which the array's share of the direct light may differ from the point's.

    It is quick and rough: each step's Sun is tested once, and the rest of the sky not at all.
    `buildings` are those among the shapes `around`, which several arrays share.
    """
    utc_s, (elevation_deg, azimuth_deg), wh_m2 = open_light.beams_on(mount)
    sun_deg = elevation_deg, azimuth_deg
    ways_m = _ways_m(mount if isinstance(mount, Plane) else _TRACKER_AT_NOON, peak_kw)
    # Hills are too far away to change from point to point.
    passed = np.tile(Obstruction(around.profile).open_share(*sun_deg), (len(ways_m), 1))
    for row, way_m in enumerate(ways_m) if around.obstacles else ():
        obstacles = tuple(obstacle.seen_from(way_m) for obstacle in around.obstacles)
        passed[row] *= Obstruction(obstacles=obstacles).open_share(*sun_deg)
    if outlook := around.outlook:
        through_twigs = around.through_twigs(utc_s)
        if _has_one_spot(outlook):
            passed *= _moved(outlook, buildings, ways_m).open_share_at_each(*sun_deg, through_twigs)
        else:
            passed *= outlook.open_share(*sun_deg, through_twigs)
    shares = passed @ wh_m2 / max(wh_m2.sum(), 1e-9)
    rows = shares[1:].reshape(len(_IN_DEPTHS), -1)
    of_arrays = sliding_window_view(rows, _POINTS_ACROSS, axis=1).mean(axis=2)
    return float(np.abs(of_arrays - shares[0]).max())


def _has_one_spot(outlook: Outlook | None) -> bool:
    return outlook is not None and len({spot[:3] for spot in outlook.spots}) == 1


def _ways_m(plane: Plane, peak_kw: float) -> Floats:
    """Return the way to each point in metres east, north and up. The first is the point itself."""
    depth_m = math.sqrt(peak_kw * M2_PER_KW / _WIDTH_PER_DEPTH)
    along_m = unit_vector(0.0, plane.azimuth_deg + 90.0) * depth_m * _WIDTH_PER_DEPTH
    uphill_m = unit_vector(plane.tilt_deg, plane.azimuth_deg + 180.0) * depth_m
    rows = [across * along_m + up * uphill_m for up in _IN_DEPTHS for across in _IN_WIDTHS]
    return np.array([np.zeros(3), *rows])


def _moved(outlook: Outlook, buildings: Buildings, ways_m: Floats) -> Outlook:
    """Return the outlook from each point.

    No panel is inside a building or a tree, so such a point is drawn back towards the given one.
    """
    trees = [shape for shape in outlook.shapes if shape.kind == "tree"]
    sine, cosine, _ = unit_vector(0.0, outlook.bearing_deg)
    spots = []
    for way_m in ways_m @ np.array([[cosine, sine, 0.0], [-sine, cosine, 0.0], [0.0, 0.0, 1.0]]):
        for part in (1.0, 0.5, 0.25, 0.0):
            x_m, y_m, z_m = (outlook.spots[0][:3] + part * way_m).tolist()
            at, inside = buildings.place(Spot(x_m, y_m, max(z_m, 0.0)))
            if not (inside or any(is_in_crown(at, tree) for tree in trees)):
                break
        spots.append(at)
    return replace(outlook, spots=spots, outlines=list(outlines_by_layer(outlook.shapes, spots)))
