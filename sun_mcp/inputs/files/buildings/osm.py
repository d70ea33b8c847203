"""Buildings from OpenStreetMap's own elements, as XML or as Overpass's JSON."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import shapely

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files import xml
from sun_mcp.inputs.files.buildings.footprints import (
    Feature,
    Footprints,
    Polygons,
    is_tangled,
)
from sun_mcp.inputs.files.buildings.tags import tags_in
from sun_mcp.refusal import Refusal, quoted

_PIECE_CHARS = 1 << 20
_NOWHERE = (math.nan, math.nan)

_Point = tuple[float, float]


@dataclass(slots=True)
class _Element:
    """A node, way or relation. Overpass may write points in place, where others give their ids."""

    tags: dict[str, str] = field(default_factory=dict)
    points: list[str | _Point] = field(default_factory=list)
    members: list[tuple[str, "_Element"]] = field(default_factory=list)


@dataclass
class _Elements:
    """A file's nodes, ways and relations, by their ids."""

    nodes: dict[str, _Point] = field(default_factory=dict)
    ways: dict[str, _Element] = field(default_factory=dict)
    relations: dict[str, _Element] = field(default_factory=dict)
    addressed_nodes: list[_Element] = field(default_factory=list)

    def keep(self, kind: str, identity: object, element: _Element) -> None:
        """Keep a way or a relation. Overpass repeats one without its tags or its points."""
        among = self.ways if kind == "way" else self.relations
        known = among.setdefault(f"#{len(among)}" if identity is None else str(identity), element)
        known.tags = known.tags | element.tags
        known.points = known.points or element.points
        known.members = known.members or element.members

    def features(self) -> Iterator[Feature]:
        """Yield each way, each node with an address, and each multipolygon of joined ways."""
        members = {ref for relation in self.relations.values() for ref, _ in relation.members}
        for identity, way in self.ways.items():
            if way.tags or identity not in members:
                line, tags = self._line(way), tags_in(way.tags)
                is_closed = len(line) > 2 and bool((line[0] == line[-1]).all())
                polygons = [[line]] if is_closed else []
                yield Feature(tags, is_closed or "building" in tags, polygons.copy, [line].copy)
        for node in self.addressed_nodes:
            yield Feature(tags_in(node.tags), False, list, list, self._line(node))
        for relation in self.relations.values():
            if relation.tags.get("type") == "multipolygon":
                lines = partial(self._lines, relation)
                yield Feature(tags_in(relation.tags), True, partial(_joined, lines), lines)

    def _lines(self, relation: _Element) -> list[Floats]:
        ways = (
            inline if inline.points else self.ways.get(ref, inline)
            for ref, inline in relation.members
        )
        return list(map(self._line, ways))

    def _line(self, way: _Element) -> Floats:
        """Return a way's points.

        A node that the file lacks is NaN, which marks the way as broken.
        """
        points = [self.nodes.get(at, _NOWHERE) if isinstance(at, str) else at for at in way.points]
        return np.array(points or [_NOWHERE])


def read_osm(text: str) -> Footprints:
    """Read OpenStreetMap's XML."""
    found = Footprints()
    found.add_all(list(_from_xml(text).features()))
    return found


def overpass_features(elements: list[Any]) -> Iterator[Feature]:
    """Read the elements of Overpass's JSON."""

    def element_of(given: dict[str, Any]) -> _Element:
        inline = [_point(at or {}) for at in given.get("geometry") or ()]
        ways = [member for member in given.get("members", ()) if member["type"] == "way"]
        members = [(str(member["ref"]), element_of(member)) for member in ways]
        points: list[str | _Point] = [*inline] if inline else [*map(str, given.get("nodes", ()))]
        return _Element(dict(given.get("tags", {})), points, members)

    found = _Elements()
    try:
        for given in elements:
            if given["type"] == "node":
                found.nodes[str(given["id"])] = point = _point(given)
                if "addr:housenumber" in given.get("tags", ()):
                    found.addressed_nodes.append(_Element(dict(given["tags"]), [point]))
            elif given["type"] in ("way", "relation"):
                found.keep(given["type"], given.get("id"), element_of(given))
    except (AttributeError, KeyError, TypeError, ValueError):
        raise Refusal("buildings_file has elements that are not as Overpass writes them.") from None
    return found.features()


def _joined(ways: Callable[[], list[Floats]]) -> Polygons:
    """Join a relation's ways into polygons.

    Which rings are holes follows from their nesting, since roles are often wrong.
    """
    lines = ways()
    if not lines or not all(len(line) > 1 and np.isfinite(line).all() for line in lines):
        return []
    # Ways close into rings only if an even number of them end at each point.
    ends = [end for line in lines for end in line[[0, -1]]]
    _, counts = np.unique(ends, axis=0, return_counts=True)
    if (counts % 2).any() or is_tangled(lines):
        return []
    area = shapely.build_area(shapely.node(shapely.MultiLineString([*map(np.array, lines)])))
    return [
        [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]
        for polygon in shapely.get_parts(area)
    ]


def _from_xml(text: str) -> _Elements:
    """Collect the elements of OSM XML, but for those that an editor has marked as deleted."""
    found, read = _Elements(), list[tuple[str, str | None, _Element]]()
    element, line, node = _Element(), _Element(), _Element()
    for name, given in _openings(text):
        if name in ("node", "way", "relation"):
            element = line = _Element()
            if given.get("action") == "delete" or given.get("visible") == "false":
                continue
        if name == "node":
            found.nodes[given.get("id", "")] = point = _point(given)
            node = element
            node.points.append(point)
        elif name in ("way", "relation"):
            read.append((name, given.get("id"), element))
        elif name == "member" and given.get("type") == "way":
            element.members.append((given.get("ref", ""), line := _Element()))
        elif name == "nd":
            line.points.append(_point(given) if "lat" in given else given.get("ref", ""))
        elif name == "tag":
            if given.get("k") == "addr:housenumber" and element is node:
                found.addressed_nodes.append(node)
            element.tags[given.get("k", "")] = given.get("v", "")
    for each in read:
        found.keep(*each)
    return found


def _openings(text: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield the name and the attributes of each opening tag. OSM XML keeps nothing in text."""
    pieces = (text[at : at + _PIECE_CHARS] for at in range(0, len(text), _PIECE_CHARS))
    for index, (name, attributes, _, _) in enumerate(xml.tags(pieces, "buildings_file")):
        if index == 0 and name != "osm":
            raise Refusal(f"buildings_file is XML of {quoted(name)}. Export GeoJSON or OSM XML.")
        if attributes is not None:
            yield name, attributes


def _point(attributes: dict[str, Any]) -> _Point:
    try:
        return float(attributes["lon"]), float(attributes["lat"])
    except (KeyError, OverflowError, TypeError, ValueError):
        return _NOWHERE
