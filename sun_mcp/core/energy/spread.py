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
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.scene import Layer
from sun_mcp.core.shade.sky_view import open_share, passing
from sun_mcp.core.shade.spots import Buildings, Spot, is_in_crown
from sun_mcp.core.units import Floats, unit_vector

_WIDTH_PER_DEPTH = 4.0
_POINTS_ACROSS = 3
_IN_WIDTHS = (np.arange(-_POINTS_ACROSS, _POINTS_ACROSS) + 0.5) / _POINTS_ACROSS
"""Where the trial points lie along a row, in widths of the array from the given point."""
_IN_DEPTHS = (-0.5, 0.5)
_TRACKER_AT_NOON = Plane(0.0, 0.0)


def is_one_point(vantage: Vantage) -> bool:
    """Say whether what stands near is judged from one point. Obstacles always are."""
    return _has_one_spot(vantage) or bool(vantage.scene.obstacles)


def shade_spread(
    open_light: SkyLight,
    vantage: Vantage,
    buildings: Buildings,
    mount: Plane | Tracker,
    peak_kw: float,
) -> float:
    """Return the most by which the array's share of the direct light may differ from the point's.

    It is quick and rough: each step's Sun is tested once, and the rest of the sky not at all.
    `buildings` are those among the scene's shapes, which several arrays share.
    """
    utc_s, (elevation_deg, azimuth_deg), wh_m2 = open_light.beams_on(mount)
    scene, sun_deg = vantage.scene, (elevation_deg, azimuth_deg)
    plane = mount if isinstance(mount, Plane) else _TRACKER_AT_NOON
    ways_m = _ways_m(Plane(plane.tilt_deg, plane.azimuth_deg - scene.bearing_deg), peak_kw)
    passed = passing(_among_obstacles(vantage, ways_m), sun_deg)
    among_shapes = replace(vantage, layers=vantage.layers - Layer.SKYLINE)
    through_twigs = scene.through_twigs(utc_s)
    if _has_one_spot(vantage):
        moved = replace(among_shapes, points=_moved(vantage, buildings, ways_m))
        passed *= passing(moved, sun_deg, through_twigs)
    else:
        passed *= open_share(among_shapes, sun_deg, through_twigs)
    shares = passed @ wh_m2 / max(wh_m2.sum(), 1e-9)
    rows = shares[1:].reshape(len(_IN_DEPTHS), -1)
    of_arrays = sliding_window_view(rows, _POINTS_ACROSS, axis=1).mean(axis=2)
    return float(np.abs(of_arrays - shares[0]).max())


def _has_one_spot(vantage: Vantage) -> bool:
    return len({spot[:3] for spot in vantage.spots}) == 1


def _ways_m(plane: Plane, peak_kw: float) -> Floats:
    """Return the way to each point on the plan's axes. The first is the point itself."""
    depth_m = math.sqrt(peak_kw * M2_PER_KW / _WIDTH_PER_DEPTH)
    along_m = unit_vector(0.0, plane.azimuth_deg + 90.0) * depth_m * _WIDTH_PER_DEPTH
    uphill_m = unit_vector(plane.tilt_deg, plane.azimuth_deg + 180.0) * depth_m
    rows = [across * along_m + up * uphill_m for up in _IN_DEPTHS for across in _IN_WIDTHS]
    return np.array([np.zeros(3), *rows])


def _among_obstacles(vantage: Vantage, ways_m: Floats) -> Vantage:
    """Return the points among the hills and obstacles alone.

    No panel is behind an obstacle, so each point keeps at least half of its distance.
    """
    scene, points = vantage.scene, ways_m - (0.0, 0.0, ways_m[:, 2].min())
    for obstacle in scene.obstacles:
        ahead = unit_vector(0.0, obstacle.azimuth_deg - scene.bearing_deg)
        points -= np.maximum(points @ ahead - obstacle.distance_m / 2.0, 0.0)[:, None] * ahead
    return Vantage(scene.around(points[:1], [], scene.obstacles), points=points)


def _moved(vantage: Vantage, buildings: Buildings, ways_m: Floats) -> Floats:
    """Return the points among the shapes.

    No panel is inside a building or a tree, so such a point is drawn back towards the given one.
    """
    trees, points = [shape for shape in vantage.scene.shapes if shape.kind == "tree"], []
    for way_m in ways_m:
        for part in (1.0, 0.5, 0.25, 0.0):
            x_m, y_m, z_m = (vantage.spots[0][:3] + part * way_m).tolist()
            at, inside = buildings.place(Spot(x_m, y_m, max(z_m, 0.0)))
            if not (inside or any(is_in_crown(at, tree) for tree in trees)):
                break
        points.append(at[:3])
    return np.array(points)
