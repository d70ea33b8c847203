"""The parts of a building, which replace its outline where they lie."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sun_mcp.core.progress import checkpoint
from sun_mcp.inputs.files.buildings.footprints import Footprint, is_tangled, rings_in

Geometries = NDArray[Any]

# Parts are seldom drawn exactly on their outline, which would leave slivers of its full height.
_NARROWEST_M = 1.0
_LEAST_OVERLAP_M2 = 0.01
_MOST_CROSSINGS = 5_000


def with_parts(
    footprints: list[Footprint], outlines_m: Geometries
) -> tuple[list[Footprint], Geometries]:
    """Cut the parts out of the outlines, which are in metres.

    A part with no height of its own takes that of its building.
    """
    is_area = np.array([footprint.kind != "wall" for footprint in footprints], dtype=bool)
    is_part = is_area & np.array([footprint.is_part for footprint in footprints], dtype=bool)
    if not (parts := np.flatnonzero(is_part)).size:
        return footprints, outlines_m
    footprints, left_m = footprints.copy(), outlines_m.copy()
    tree = shapely.STRtree(outlines_m[parts])
    for index in np.flatnonzero(is_area & ~is_part).tolist():
        checkpoint()
        outline = outlines_m[index]
        near = parts[tree.query(outline, predicate="intersects")]
        overlaps_m2 = shapely.area(shapely.intersection(outlines_m[near], outline))
        if not (own := near[overlaps_m2 > _LEAST_OVERLAP_M2]).size:
            continue
        left_m[index] = _rest_of(outline, outlines_m[own])
        _, top_m, is_from_levels = footprints[index].heights
        # A part belongs to the building that holds more than half of it.
        for part in near[2.0 * overlaps_m2 > shapely.area(outlines_m[near])].tolist():
            if (heights := footprints[part].heights).top_m is None:
                heights = heights._replace(top_m=top_m, is_from_levels=is_from_levels)
                footprints[part] = footprints[part]._replace(heights=heights)
    return footprints, left_m


def _rest_of(outline: shapely.Geometry, parts: Geometries) -> shapely.Geometry:
    """Return what the parts leave of an outline, without its narrow strips."""
    if is_tangled(rings_in(parts), _MOST_CROSSINGS):
        return outline
    rest = shapely.difference(outline, shapely.union_all(parts))
    # Shrinking loses the strips, and growing again restores the rest, corners and all.
    half_m = _NARROWEST_M / 2.0
    opened = rest.buffer(-half_m, join_style="mitre").buffer(half_m, join_style="mitre")
    pieces = shapely.get_parts(opened.intersection(rest))
    return shapely.MultiPolygon([piece for piece in pieces if piece.area > _LEAST_OVERLAP_M2])
