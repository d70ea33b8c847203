"""What every reader of buildings returns: outlines and lines, with what their tags make them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely

from sun_mcp import limits
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.shapes import ShapeKind
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.buildings.tags import (
    Heights,
    Tags,
    heights_of,
    is_part,
    role_of,
    says_building,
)
from sun_mcp.refusal import Refusal

BROKEN = "with broken rings or missing members"
_NOT_POLYGONS = "points or lines (such as trees)"
_NOT_BUILDINGS = "not buildings"
_LEFT_OUT = {"gone": "demolished or planned", "underground": "underground"}
# A slip of the mouse crosses a few edges. Mending costs time and memory for each crossing.
_MOST_CROSSINGS, _EDGES_AT_ONCE, _MOST_NEAR_EDGES = 30, 32, 200
_CUT_IT = "Cut it down to a few hundred metres around the place."


Polygons = list[list[Floats]]
"""Each polygon is its outer ring, then its holes. The list is empty if they are broken."""


class Feature(NamedTuple):
    """A feature of a file. Its geometry is built only if its tags make it matter."""

    tags: Tags
    is_area: bool
    polygons: Callable[[], Polygons]
    lines: Callable[[], list[Floats]]
    """Its lines, or the rings of its area."""
    point: Floats | None = None
    """Where it is, if it is one point. Only its address can then matter."""


class Footprint(NamedTuple):
    """A building, canopy or wall, in degrees of longitude and latitude."""

    outline: shapely.Geometry
    kind: ShapeKind
    heights: Heights
    is_part: bool


@dataclass
class Footprints:
    """The footprints of a file, and a count of its other features by why each was left out."""

    kept: list[Footprint] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    addressed: list[Feature] = field(default_factory=list)
    """The features of any kind that have a house's number or name."""
    _corners: int = 0

    @property
    def outlines(self) -> list[shapely.Geometry]:
        return [footprint.outline for footprint in self.kept]

    def add_all(self, features: Sequence[Feature]) -> None:
        """Add a file's features. If none of its polygons says what it is, all are buildings."""
        is_tagged = any(says_building(each.tags) for each in features if each.is_area)
        for feature in features:
            checkpoint()
            if "addr:housenumber" in feature.tags or "addr:housename" in feature.tags:
                self.addressed.append(feature)
            role = role_of(feature.tags)
            if role == "unsaid" and not is_tagged and feature.is_area:
                role = "building"
            if role == "wall" and (lines := feature.lines()):
                for line in lines:
                    self._add([[line]], "wall", feature.tags)
            elif feature.is_area and (role == "building" or role == "canopy"):
                self._add(feature.polygons(), role, feature.tags)
            elif feature.is_area:
                self.left_out[_LEFT_OUT.get(role, _NOT_BUILDINGS)] += 1
            else:
                self.left_out[_NOT_POLYGONS] += 1
        if self.kept and not is_tagged and any(each.kind != "wall" for each in self.kept):
            self.notes.append(
                "No polygon in the file has a building tag, so all were taken as buildings."
            )

    def _add(self, polygons: Polygons, kind: ShapeKind, tags: Tags) -> None:
        """Keep one footprint unless it is broken, and refuse the file once it passes a limit."""
        rings = [ring for polygon in polygons for ring in polygon]
        fewest = 2 if kind == "wall" else 3
        if not rings or not all(len(ring) >= fewest and np.isfinite(ring).all() for ring in rings):
            self.left_out[BROKEN] += 1
            return
        self._corners += sum(len(ring) - 1 for ring in rings)
        _check_degrees(np.concatenate(rings))
        for count, most, what in (
            (len(self.kept) + 1, limits.BUILDINGS, "buildings"),
            (self._corners, limits.BUILDING_CORNERS, "corners"),
        ):
            if count > most:
                raise Refusal(f"buildings_file is over the limit of {most:,} {what}. {_CUT_IT}")
        outline: shapely.Geometry
        if kind == "wall":
            outline = shapely.LineString(rings[0])
        else:
            parts = [shapely.Polygon(polygon[0], polygon[1:]) for polygon in polygons if polygon]
            outline = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
        self.kept.append(Footprint(outline, kind, heights_of(tags), is_part(tags)))


def rings_in(areas: Any) -> list[Floats]:
    """List the points of every ring in one area or an array of them."""
    return list(map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(areas))))


def is_tangled(lines: Sequence[Floats], most_crossings: int = _MOST_CROSSINGS) -> bool:
    """Say whether lines cross too often to be worth mending. It stops as soon as it knows."""
    edges = shapely.linestrings(
        np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    )
    tree, crossings, near = shapely.STRtree(np.asarray(edges)), 0, 0
    for at in range(0, len(tree), _EDGES_AT_ONCE):
        checkpoint()
        some = tree.geometries[at : at + _EDGES_AT_ONCE]
        ours, theirs = tree.query(some)
        near += ours.size
        # Edges that crowd so closely would take too long even to test.
        if near > _MOST_NEAR_EDGES * (at + _EDGES_AT_ONCE) + len(tree):
            return True
        crossings += int(shapely.crosses(some[ours], tree.geometries[theirs]).sum())
        if crossings > 2 * most_crossings:  # Each is found from both of its edges.
            return True
    return False


def not_degrees(evidence: str) -> Refusal:
    """Make the refusal for coordinates in a map projection."""
    return Refusal(
        f"buildings_file has projected coordinates ({evidence}), not WGS84 degrees. Export it "
        "again as EPSG:4326."
    )


def _check_degrees(points: Floats) -> None:
    """Refuse points that cannot be a longitude and then a latitude."""
    x, y = points[np.abs(points[:, 1]).argmax()]
    if abs(x) <= 90.0 < abs(y) <= 180.0:
        raise Refusal(f"buildings_file has {x:g}, {y:g}: latitude first. Put longitude first.")
    if abs(y) > 90.0 or np.abs(points[:, 0]).max() > 180.0:
        raise not_degrees(f"such as {x:.10g}, {y:.10g}")
