"""Buildings from OpenStreetMap's XML."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files import xml
from sun_mcp.inputs.files.buildings.footprints import BROKEN, NOT_POLYGONS, Footprints, is_building
from sun_mcp.refusal import Refusal, quoted

_PIECE_CHARS = 1 << 20
_NOWHERE = (math.nan, math.nan)
_WANTED = ("building", "height", "min_height", "location", "type")

_Point = tuple[float, float]


@dataclass(slots=True)
class _Element:
    """A way or a relation. Overpass may write points in place, where others give their ids."""

    tags: dict[str, str] = field(default_factory=dict)
    points: list[str | _Point] = field(default_factory=list)
    members: list[tuple[str, "_Element"]] = field(default_factory=list)


def read_osm(text: str) -> Footprints:
    """Read closed ways, and multipolygons joined from any number of ways."""
    nodes, ways, relations = _elements(text)
    found = Footprints()

    def line(way: _Element) -> Floats:
        points = [nodes.get(at, _NOWHERE) if isinstance(at, str) else at for at in way.points]
        return np.array(points or [_NOWHERE])

    for way in ways.values():
        if is_building(way.tags):
            ring = line(way)
            if (ring[0] == ring[-1]).all():
                found.add([[ring]], way.tags)
            else:
                found.left_out[BROKEN if "building" in way.tags else NOT_POLYGONS] += 1
    for relation in relations:
        if relation.tags.get("type") == "multipolygon" and is_building(relation.tags):
            members = (ways.get(ref, inline) for ref, inline in relation.members)
            found.add(_joined([line(member) for member in members]), relation.tags)
    return found


def _joined(lines: list[Floats]) -> list[list[Floats]]:
    """Join a relation's ways into polygons.

    Which rings are holes follows from their nesting, since roles are often wrong.
    """
    if not lines or not all(len(line) > 1 and np.isfinite(line).all() for line in lines):
        return []
    ends = np.unique([end for line in lines for end in line[[0, -1]]], axis=0, return_counts=True)
    if (ends[1] % 2).any():
        return []
    area = shapely.build_area(shapely.node(shapely.MultiLineString([*map(np.array, lines)])))
    return [
        [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]
        for polygon in shapely.get_parts(area)
    ]


def _elements(text: str) -> tuple[dict[str, _Point], dict[str, _Element], list[_Element]]:
    nodes, ways, relations = dict[str, _Point](), dict[str, _Element](), list[_Element]()
    element = line = _Element()
    for name, given in _openings(text):
        if name in ("node", "way", "relation"):
            element = line = _Element()
            if given.get("action") == "delete" or given.get("visible") == "false":
                continue
        if name == "node":
            nodes[given.get("id", "")] = _point(given)
        elif name == "way":
            ways[given.get("id", "")] = element
        elif name == "relation":
            relations.append(element)
        elif name == "member" and given.get("type") == "way":
            element.members.append((given.get("ref", ""), line := _Element()))
        elif name == "nd":
            line.points.append(_point(given) if "lat" in given else given.get("ref", ""))
        elif name == "tag" and given.get("k", "").startswith(_WANTED):
            element.tags[given["k"]] = given.get("v", "")
    return nodes, ways, relations


def _openings(text: str) -> Iterator[tuple[str, dict[str, str]]]:
    pieces = (text[at : at + _PIECE_CHARS] for at in range(0, len(text), _PIECE_CHARS))
    for index, (name, attributes, _, _) in enumerate(xml.tags(pieces, "buildings_file")):
        if index == 0 and name != "osm":
            raise Refusal(f"buildings_file is XML of {quoted(name)}. Export GeoJSON or OSM XML.")
        if attributes is not None:
            yield name, attributes


def _point(attributes: dict[str, str]) -> _Point:
    try:
        return float(attributes["lon"]), float(attributes["lat"])
    except (KeyError, ValueError):
        return _NOWHERE
