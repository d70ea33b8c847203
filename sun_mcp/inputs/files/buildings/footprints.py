"""What every reader of buildings returns."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import shapely

from sun_mcp import limits
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.buildings.heights import Heights, Tags, heights_of, is_underground
from sun_mcp.refusal import Refusal

BROKEN = "with broken rings or missing members"
NOT_POLYGONS = "points or lines (such as trees)"
NOT_BUILDINGS = "not buildings"
_CUT_IT = "Cut it down to a few hundred metres around the place."


@dataclass
class Footprints:
    """Outlines in degrees of longitude and latitude, and a count of the rest by its reason."""

    outlines: list[shapely.Geometry] = field(default_factory=list)
    heights: list[Heights] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    _corners: int = 0

    def add(self, polygons: list[list[Floats]], tags: Tags) -> None:
        """Each polygon is its outer ring, then its holes."""
        checkpoint()
        if is_underground(tags):
            self.left_out["underground"] += 1
            return
        rings = [ring for polygon in polygons for ring in polygon]
        if not rings or not all(len(ring) >= 3 and np.isfinite(ring).all() for ring in rings):
            self.left_out[BROKEN] += 1
            return
        self._corners += sum(len(ring) - 1 for ring in rings)
        _check_degrees(np.concatenate(rings))
        parts = [shapely.Polygon(polygon[0], polygon[1:]) for polygon in polygons if polygon]
        self.outlines.append(parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts))
        self.heights.append(heights_of(tags))
        for count, most, what in (
            (len(self.outlines), limits.BUILDINGS, "buildings"),
            (self._corners, limits.BUILDING_CORNERS, "corners"),
        ):
            if count > most:
                raise Refusal(f"buildings_file is over the limit of {most:,} {what}. {_CUT_IT}")


def not_degrees(evidence: str) -> Refusal:
    """The refusal for a map projection."""
    return Refusal(
        f"buildings_file has projected coordinates ({evidence}), not WGS84 degrees. Export it "
        "again as EPSG:4326."
    )


def _check_degrees(points: Floats) -> None:
    x, y = points[np.abs(points[:, 1]).argmax()]
    if abs(x) <= 90.0 < abs(y) <= 180.0:
        raise Refusal(f"buildings_file has {x:g}, {y:g}: latitude first. Put longitude first.")
    if abs(y) > 90.0 or np.abs(points[:, 0]).max() > 180.0:
        raise not_degrees(f"such as {x:.10g}, {y:.10g}")
