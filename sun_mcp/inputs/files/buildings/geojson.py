"""Buildings from GeoJSON, and from the JSON that Overpass writes."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.buildings.footprints import Feature, Footprints, Polygons, not_degrees
from sun_mcp.inputs.files.buildings.osm import overpass_features
from sun_mcp.inputs.files.buildings.tags import tags_in
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal, quoted

# WGS84, and the datums that are within a few metres of it.
_LIKE_WGS84 = re.compile(
    r"CRS:?8[34]|WGS ?84|ETRS|\b(4326|4979|4258|4269|4283"
    r"|7844|4617|4167|6668|4612|4674|4171|4490|6318)\b",
    re.IGNORECASE,
)
# EPSG numbers most of its projections in these ranges. Any other shows in its coordinates.
_PROJECTED = re.compile(r"UTM|Mercator|\b(2\d{3}|3[0-7]\d\d|3857|[23]\d{4}|900913)$", re.IGNORECASE)
_BETWEEN = re.compile(r"[\s\x1e]*")


class _Geometry(NamedTuple):
    """A geometry's areas and lines.

    `polygons` is None if it is no area, and empty if it is an area that cannot be read.
    """

    polygons: Polygons | None = None
    lines: tuple[Floats, ...] = ()
    point: Floats | None = None


def read_json(text: str) -> Footprints:
    """Read a collection, one feature, one feature to a line, or Overpass's elements."""
    found, documents = Footprints(), list(_documents(text))
    features = [
        feature for document in documents for feature in _features_in(document, found.notes)
    ]
    if not features:
        raise Refusal("buildings_file is JSON with no features. Export GeoJSON or OSM XML.")
    found.add_all(features)
    return found


def _documents(text: str) -> Iterator[object]:
    """Yield each JSON value of a text, since some exports put one feature on each line."""
    decoder, at = json.JSONDecoder(object_hook=_compact), 0
    try:
        while (at := _BETWEEN.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            document, at = decoder.raw_decode(text, at)
            yield document
    except (ValueError, RecursionError) as error:
        raise Refusal(f"buildings_file is broken or cut short JSON: {error}.") from None


def _compact(node: dict[str, Any]) -> object:
    """Shrink each feature as it is parsed, so that a large file takes little memory.

    A feature's own properties come here too, and may have any names. So what looks like a feature
    counts only once it is found where features belong.
    """
    if "geometry" not in node or not (node.get("type") == "Feature" and "properties" in node):
        return node
    checkpoint()
    return _feature(node)


def _features_in(document: object, notes: list[str]) -> Iterator[Feature]:
    if isinstance(document, dict):
        if isinstance(document.get("elements"), list):
            yield from overpass_features(document["elements"])
            return
        _check_crs(document.get("crs"), notes)
        document = document.get("features", document.get("geometries", document))
    for node in document if isinstance(document, list) else [document]:
        if isinstance(node, Feature):
            yield node
        elif isinstance(node, dict) and node.keys() & {"geometry", "coordinates"}:
            yield _feature(node if "geometry" in node else {"geometry": node})


def _feature(node: dict[str, Any]) -> Feature:
    properties = node["properties"] if isinstance(node.get("properties"), dict) else {}
    nested = properties.get("tags")  # Some converters nest the tags.
    # ogr2ogr packs most of OpenStreetMap's tags into one text.
    packed = dict(re.findall(r'"([\w:]{1,40})"=>"([^"]*)"', str(properties.get("other_tags", ""))))
    tags = tags_in(packed | properties | (nested if isinstance(nested, dict) else {}))
    polygons, lines, point = _geometry(node["geometry"])
    rings = [*lines, *(ring for polygon in polygons or () for ring in polygon)]
    # A feature's geometry comes from functions, and `copy` is one that returns a ready list.
    return Feature(tags, polygons is not None, (polygons or []).copy, rings.copy, point)


def _check_crs(crs: object, notes: list[str]) -> None:
    """Refuse a file that names a map projection, and note one that names an unusual datum."""
    properties = crs.get("properties") if isinstance(crs, dict) else None
    name = (properties.get("name") or properties.get("code")) if type(properties) is dict else None
    if name and _PROJECTED.search(str(name)):
        raise not_degrees(quoted(name))
    if name and not _LIKE_WGS84.search(str(name)):
        notes.append(
            for_caller(
                f"The file's degrees, in {quoted(name)}, were taken as WGS84. An old national "
                "datum can be hundreds of metres off, so give the place in the same one.",
                "The map's degrees were taken as WGS84. An old national datum can be hundreds "
                "of metres off.",
            )
        )


def _geometry(geometry: object) -> _Geometry:
    if not isinstance(geometry, dict):
        return _Geometry()
    kind, points = str(geometry.get("type")).strip().lower(), geometry.get("coordinates") or []
    try:
        if kind == "geometrycollection":
            parts = list(map(_geometry, geometry["geometries"]))
            polygons = [polygon for part in parts for polygon in part.polygons or ()]
            return _Geometry(polygons or None, tuple(line for part in parts for line in part.lines))
        if kind == "point":
            return _Geometry(point=_line([points]))
        points = points if kind.startswith("multi") else [points]
        if kind.endswith("polygon"):
            return _Geometry([list(map(_line, rings)) for rings in points])
        return _Geometry(None, tuple(map(_line, points)) if kind.endswith("linestring") else ())
    except (KeyError, OverflowError, TypeError, ValueError):
        return _Geometry(None if kind.endswith(("linestring", "point")) else [])


def _line(points: Any) -> Floats:
    return np.array([(x, y) for x, y, *_ in points], dtype=float)
