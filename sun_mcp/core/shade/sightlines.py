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
from sun_mcp.core.shade.scanlines import joined_ranges
from sun_mcp.core.shade.shapes import Scene
from sun_mcp.core.units import Bools, Floats, Ints

# Suns are taken in bands of elevation, since few solids rise into the higher ones.
_BANDS_DEG = (0.0, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 91.0)
_SIDES = np.array([-1.0, 1.0])


class Outline(NamedTuple):
    """The edges of a scene that one point sees against the sky, and its trees.

    The last axis counts the edges, and the highest come first.
    """

    from_rad: Floats
    to_rad: Floats
    """An edge spans the directions on the plan from `from_rad` anticlockwise to this."""
    upward: Floats
    """The normal of the plane through the edge and the point."""
    step: Floats
    """The change in the count: 1 where a climb enters a solid here, and -1 where it leaves."""
    highest_deg: Floats
    """An elevation above which no part of the edge's solid is seen."""
    tree_centre: Floats
    tree_radii_m: Floats


def outline_from(scene: Scene, x_m: float, y_m: float) -> Outline:
    """Find a scene's outline from a point on its level, which must not lie exactly on a wall."""
    point, edges = np.array([[x_m], [y_m], [0.0]]), scene.edges
    start = edges.start - point
    # An edge is on the outline if just one of its two faces is turned towards the point.
    is_left_far = (edges.left * start).sum(axis=0) > 0.0
    is_outline = is_left_far != ((edges.right * start).sum(axis=0) > 0.0)
    # No climb crosses an upright edge.
    kept = np.flatnonzero(is_outline & (edges.start[:2] != edges.end[:2]).any(axis=0))
    gap_m = np.hypot(*(scene.centre - point[:2])) - scene.radius_m
    highest_deg = np.degrees(np.arctan2(scene.top_m, gap_m))[edges.solid[kept]]
    order = (-highest_deg).argsort()
    kept = kept[order]

    start, end = start[:, kept], edges.end[:, kept] - point
    start_rad, end_rad = np.arctan2(start[1], start[0]), np.arctan2(end[1], end[0])
    turn = np.where((end_rad - start_rad) % (2.0 * np.pi) < np.pi, 1.0, -1.0)
    return Outline(
        from_rad=np.where(turn > 0.0, start_rad, end_rad),
        to_rad=np.where(turn > 0.0, end_rad, start_rad),
        upward=np.cross(start, end, axis=0) * turn,
        step=np.where(is_left_far[kept], turn, -turn),
        highest_deg=highest_deg[order],
        tree_centre=scene.tree_centre - point.ravel(),
        tree_radii_m=scene.tree_radii_m,
    )


class Sightlines:
    """Some directions above the level, sorted once so that any number of points can test them."""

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

    def clear(self, outline: Outline) -> Bools:
        """Say which directions are open from the point that has this outline."""
        is_clear = np.ones(len(self._suns), dtype=bool)
        for low_deg, band in self._bands.items():
            checkpoint()
            if band.size and (edges := int(np.count_nonzero(outline.highest_deg >= low_deg))):
                is_clear[band] = self._count(band, outline, edges) == 0.0
        for centre, radii_m in zip(outline.tree_centre, outline.tree_radii_m, strict=True):
            is_clear[self._behind_tree(centre, radii_m)] = False
        return is_clear

    def _count(self, band: Ints, outline: Outline, edges: int) -> Floats:
        """Sum, for each Sun of a band, the steps of those of the first edges that pass below it."""
        from_rad, to_rad = outline.from_rad[:edges], outline.to_rad[:edges]
        # The Suns are sorted by direction, so those between an edge's two ends are one run.
        first, last = self._angle_rad[band].searchsorted([from_rad, to_rad])
        spanned = last - first + band.size * (to_rad < from_rad)
        self.steps += int(spanned.sum())
        # The list goes round twice, so that a run can pass the end of it.
        twice_round, counts = np.tile(self._suns[band].T, 2), np.zeros(2 * band.size)
        for part, sun in joined_ranges(first, spanned):
            checkpoint()
            # A Sun is above an edge if it is above the plane through that edge and the point.
            plane = outline.upward[:, part].repeat(spanned[part], axis=1)
            is_above = (plane * twice_round.take(sun, axis=1)).sum(axis=0) > 0.0
            np.add.at(counts, sun, is_above * outline.step[part].repeat(spanned[part]))
        return counts[: band.size] + counts[band.size :]

    def _behind_tree(self, centre: Floats, radii_m: Floats) -> Ints:
        """Find the Suns that a crown hides. Scaled by its radii, it is a unit sphere."""
        toward, gap_m = self._order, np.hypot(*centre[:2])
        # From outside the crown's circle, only the Suns between its two sides need be tested.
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
