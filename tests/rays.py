"""An independent answer for shadows: triangles and Embree's rays."""

from functools import cache
from itertools import pairwise

import numpy as np
import shapely
from embreex import mesh_construction, rtcore_scene

from sun_mcp.core.shade.scene import Layer, Scene, Triangles
from sun_mcp.core.shade.shapes import Shape


def ring(*points):
    return np.array(points, dtype=float)


def box(x, y, width, depth):
    return ring((x, y), (x + width, y), (x + width, y + depth), (x, y + depth))


def turned(points, angle_deg):
    cos, sin = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
    return points @ [[cos, sin], [-sin, cos]]


def city(random, buildings, side_m):
    """Blocks 8 to 20 m across and 6 to 30 m high, at any angle."""
    return [
        Shape(
            "building",
            [turned(box(0, 0, *random.uniform(8, 20, 2)), random.uniform(0, 90)) + corner],
            0.0,
            random.uniform(6, 30),
        )
        for corner in random.uniform(0, side_m, (buildings, 2))
    ]


def described(shapes):
    """The shapes as a tool's argument."""
    return [
        {"kind": s.kind, "points": s.rings[0].tolist(), "height_m": s.top_m, "base_m": s.base_m}
        | {"ridge_height_m": s.ridge_m, "width_m": s.width_m, "label": s.label}
        | {"proposed": s.is_proposed, "deciduous": s.is_deciduous}
        for s in shapes
    ]


def loose(corners, side=0):
    """A scene of any triangles, which by default stop rays from both sides."""
    each = np.ones(len(corners), dtype=np.int64)
    return Scene(Triangles(corners, 0 * each, Layer.STANDING * each, side * each))


def angles_of(vectors):
    x, y, z = np.asarray(vectors, dtype=float).T
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(x, y)) % 360


def quad(a, b, c, d):
    return [[a, b, c], [a, c, d]]


def triangles(shape):
    faces = []
    for points in shape.rings:
        line = points if shape.kind == "wall" else [*points, points[0]]
        for a, b in pairwise(line):
            low, high = shape.base_m, shape.top_m
            faces += quad([*a, low], [*b, low], [*b, high], [*a, high])
    if shape.kind != "wall":
        plan = shapely.Polygon(shape.rings[0], shape.rings[1:])
        for piece in shapely.constrained_delaunay_triangles(plan).geoms:
            corners = piece.exterior.coords[:3]
            faces += [[[*xy, z] for xy in corners] for z in (shape.base_m, shape.top_m)]
    return faces + (gable(shape) if shape.ridge_m else [])


def gable(shape):
    plan = shape.rings[0]
    if np.linalg.norm(plan[1] - plan[0]) < np.linalg.norm(plan[2] - plan[1]):
        plan = np.roll(plan, 1, axis=0)
    a, b, c, d = ([*xy, shape.top_m] for xy in plan)
    near, far = [*(plan[0] + plan[3]) / 2, shape.ridge_m], [*(plan[1] + plan[2]) / 2, shape.ridge_m]
    return [*quad(a, b, far, near), *quad(d, c, far, near), [a, d, near], [b, c, far]]


def scene_of(faces):
    scene = rtcore_scene.EmbreeScene()
    mesh_construction.TriangleMesh(scene, faces.astype(np.float32))
    return scene


@cache
def ball():
    """A sphere of radius 1 with a facet to each degree. It is slow to build, so trees share it."""
    up, around = np.meshgrid(np.linspace(0, np.pi, 181), np.linspace(0, 2 * np.pi, 361))
    mesh = np.dstack([np.sin(up) * np.cos(around), np.sin(up) * np.sin(around), np.cos(up)])
    halves = np.array(quad(mesh[:-1, :-1], mesh[1:, :-1], mesh[1:, 1:], mesh[:-1, 1:]))
    return scene_of(halves.transpose(0, 2, 3, 1, 4).reshape(-1, 3, 3))


def miss(scene, points, directions):
    origins, aims = (
        np.ascontiguousarray(part, dtype=np.float32)
        for part in np.broadcast_arrays(points, directions)
    )
    return scene.run(origins, aims, query="OCCLUDED") == -1


class Rays:
    def __init__(self, shapes=(), faces=()):
        self.trees = [shape for shape in shapes if shape.kind == "tree"]
        solids = [triangles(shape) for shape in shapes if shape.kind != "tree"]
        faces = np.concatenate([np.reshape(faces, (-1, 3, 3)), *solids])
        self.scene = scene_of(faces) if faces.size else None

    def clear(self, points, directions):
        """Either may be one for all."""
        is_clear = miss(self.scene, points, directions) if self.scene else True
        for tree in self.trees:  # Space is squeezed until the crown is the ball.
            centre = np.array([*tree.rings[0][0], (tree.top_m + tree.base_m) / 2])
            radii = np.array([tree.width_m, tree.width_m, tree.top_m - tree.base_m]) / 2
            is_clear &= miss(ball(), (points - centre) / radii, directions / radii)
        return is_clear


def cell_centres(grid, level_m):
    x, y = np.meshgrid(grid.xs_m, grid.ys_m)
    return np.column_stack([x.ravel(), y.ravel(), np.full(x.size, level_m)]).astype(np.float32)
