"""Whether one point sees each of many Suns, among buildings, walls, canopies and trees.

Seen from the point, each solid has an outline. Climb from the horizon straight up to a Sun, adding
one where an outline is entered and taking one away where it is left. The Sun is clear if the sum is
zero. This is the winding-number test of `scanlines`, made in the point's sky instead of on the
ground, and it costs one step for each edge and each Sun in that edge's direction. A tree's crown is
an ellipsoid, and is tested against each ray directly.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.scanlines import runs
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.units import Bools, Floats, Ints

# Suns are taken in bands of elevation, since few solids rise into the higher ones.
_BANDS_DEG = (0.0, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 91.0)
_SIDES = np.array([-1.0, 1.0])


class Viewpoint(NamedTuple):
    """A point on a scene's level, and the bearing of the plan's +y axis."""

    scene: Scene
    x_m: float
    y_m: float
    bearing_deg: float = 0.0


class Sightlines:
    """Directions above the level, as unit vectors, sorted once for any number of points."""

    def __init__(self, suns: Floats) -> None:
        self._suns = suns
        self.steps = 0
        """Pairs of a Sun and an edge or tree that have been tested, as a measure of work."""
        self._angle_rad = np.arctan2(suns[:, 1], suns[:, 0])
        self._order = order = self._angle_rad.argsort()
        self._rising_rad = self._angle_rad[order]
        elevation_deg = np.degrees(np.arcsin(suns[order, 2]))
        self._bands = {
            low: order[(elevation_deg >= low) & (elevation_deg < high)]
            for low, high in pairwise(_BANDS_DEG)
        }

    def clear(self, viewpoint: Viewpoint) -> Bools:
        """Say which directions are open from a point, which must not lie exactly on a wall."""
        scene, x_m, y_m, _ = viewpoint
        point, edges = np.array([[x_m], [y_m], [0.0]]), scene.edges
        start = edges.start - point
        # An edge is on the outline if just one of its two faces is turned towards the point.
        is_left_far = (edges.left * start).sum(axis=0) > 0.0
        outline = np.flatnonzero(is_left_far != ((edges.right * start).sum(axis=0) > 0.0))
        start, end = start[:, outline], edges.end[:, outline] - point
        step = np.where(is_left_far[outline], 1.0, -1.0)
        gap_m = np.hypot(*(scene.centre - point[:2])) - scene.radius_m
        highest_deg = np.degrees(np.arctan2(scene.top_m, gap_m))[edges.solid[outline]]

        is_clear = np.ones(len(self._suns), dtype=bool)
        for low_deg, band in self._bands.items():
            checkpoint()
            near = highest_deg >= low_deg
            is_clear[band] = self._count(band, start[:, near], end[:, near], step[near]) == 0.0
        for centre, radii_m in zip(scene.tree_centre, scene.tree_radii_m, strict=True):
            is_clear[self._behind_tree(centre - point.ravel(), radii_m)] = False
        return is_clear

    def _count(self, band: Ints, start: Floats, end: Floats, step: Floats) -> Floats:
        """Sum, for each Sun of a band, the steps of the edges that pass below it."""
        start_rad, end_rad = np.arctan2(start[1], start[0]), np.arctan2(end[1], end[0])
        turn = np.where((end_rad - start_rad) % (2.0 * np.pi) < np.pi, 1.0, -1.0)
        from_rad, to_rad = np.where(turn > 0.0, [start_rad, end_rad], [end_rad, start_rad])
        # The Suns are sorted by direction, so those between an edge's two ends are one run.
        first, last = self._angle_rad[band].searchsorted([from_rad, to_rad])
        spanned = last - first + band.size * (to_rad < from_rad)
        self.steps += int(spanned.sum())
        # A Sun is above an edge if it is above the plane through that edge and the point.
        upward = np.cross(start, end, axis=0) * turn
        # The list goes round twice, so that a run can pass the end of it.
        twice_round, counts = np.tile(self._suns[band].T, 2), np.zeros(2 * band.size)
        for part, sun in runs(first, spanned):
            plane = upward[:, part].repeat(spanned[part], axis=1)
            is_above = (plane * twice_round.take(sun, axis=1)).sum(axis=0) > 0.0
            np.add.at(counts, sun, is_above * (step[part] * turn[part]).repeat(spanned[part]))
        return counts[: band.size] + counts[band.size :]

    def _behind_tree(self, centre: Floats, radii_m: Floats) -> Ints:
        """Find the Suns that a crown hides. Scaled by its radii, it is a unit sphere."""
        toward, gap_m = self._order, np.hypot(*centre[:2])
        if gap_m > radii_m[0] and toward.size:
            sides_rad = np.arctan2(centre[1], centre[0]) + np.arcsin(radii_m[0] / gap_m * _SIDES)
            from_rad, to_rad = (sides_rad + np.pi) % (2.0 * np.pi) - np.pi
            first, last = self._rising_rad.searchsorted([from_rad, to_rad])
            last += toward.size * (to_rad < from_rad)
            toward = toward.take(np.arange(first, last), mode="wrap")
        self.steps += toward.size
        rays, ahead = self._suns[toward] / radii_m, centre / radii_m
        along, outside = rays @ ahead, ahead @ ahead - 1.0
        hits = (along > 0.0) & (along**2 > outside * np.einsum("sk,sk->s", rays, rays))
        return toward if outside < 0.0 else toward[hits]
