"""Buildings from GeoJSON."""

import json
import re
from typing import Any

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.buildings import footprints
from sun_mcp.inputs.files.buildings.footprints import Footprints, Tags
from sun_mcp.refusal import Refusal, quoted

# WGS84, and the datums that are within a few metres of it.
_DEGREES = re.compile(
    r"CRS:?8[34]|WGS ?84|\b(4326|4979|4258|4269|4283|7844|4617|4167|6668)\b", re.I
)
_BETWEEN = re.compile(r"[\s\x1e]*")


def read_geojson(text: str) -> Footprints:
    """Read a collection, one feature, or one feature to a line."""
    found, seen = Footprints(), set[str]()

    def take(node: dict[str, Any]) -> object:
        """Each feature is used up as it is parsed, so that a large file takes little memory."""
        if "crs" in node and isinstance(node["crs"], dict):
            _check_crs(node["crs"].get("properties"))
        seen.update(node.keys() & {"geometry", "features"})
        if "geometry" not in node and node.get("type") != "Feature":
            return node
        tags, polygons = _tags(node.get("properties")), _polygons(node.get("geometry"))
        if polygons is None or not footprints.is_building(tags):
            found.left_out[
                footprints.NOT_POLYGONS if polygons is None else footprints.NOT_BUILDINGS
            ] += 1
        else:
            found.add(polygons, tags)
        return None

    decoder, at = json.JSONDecoder(object_hook=take), 0
    try:
        while (at := _BETWEEN.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            _, at = decoder.raw_decode(text, at)
    except Refusal:
        raise
    except (ValueError, RecursionError) as error:
        raise Refusal(f"buildings_file is broken or cut short JSON: {error}.") from None
    if not seen:
        raise Refusal("buildings_file is JSON with no features. Export GeoJSON or OSM XML.")
    return found


def _check_crs(properties: object) -> None:
    name = (properties.get("name") or properties.get("code")) if type(properties) is dict else None
    if name and not _DEGREES.search(str(name)):
        raise footprints.not_degrees(quoted(name))


def _tags(properties: object) -> Tags:
    """Return a feature's tags, spelt as OpenStreetMap spells them.

    Some converters nest the tags, write them in capitals or put `_` for `:`.
    """
    if not isinstance(properties, dict):
        return {}
    nested = properties.get("tags")
    every = properties | (nested if isinstance(nested, dict) else {})
    return {key.lower().replace("building_", "building:"): tag for key, tag in every.items()}


def _polygons(geometry: object) -> list[list[Floats]] | None:
    """Return a geometry's polygons: None if it has no area, and an empty list if it is broken."""
    if not isinstance(geometry, dict):
        return None
    kind, points = str(geometry.get("type")).strip().lower(), geometry.get("coordinates") or []
    try:
        if kind == "geometrycollection":
            return [one for part in geometry["geometries"] for one in _polygons(part) or ()] or None
        if kind not in ("polygon", "multipolygon"):
            return None
        polygons = [points] if kind == "polygon" else points
        return [[_ring(ring) for ring in rings] for rings in polygons]
    except (KeyError, OverflowError, TypeError, ValueError):
        return []


def _ring(points: Any) -> Floats:
    return np.array([(x, y) for x, y, *_ in points], dtype=float)
