"""The reader of a file of buildings, and the placing of them as shapes on a plan."""

from collections import Counter, defaultdict
from itertools import compress

import numpy as np
import shapely

from sun_mcp.core.earth import Plan, distance_km
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.buildings.footprints import BROKEN, Footprints, is_tangled, rings_in
from sun_mcp.inputs.files.buildings.geojson import read_json
from sun_mcp.inputs.files.buildings.osm import read_osm
from sun_mcp.inputs.files.buildings.parts import Geometries, with_parts
from sun_mcp.inputs.files.buildings.tags import LEVEL_M
from sun_mcp.inputs.files.opening import FileKind, Files
from sun_mcp.inputs.files.text import decode, unwrapped
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal

_BUILDINGS_FILE = FileKind((".geojson", ".json", ".osm", ".xml"))
_NEAR_KM = 2.0  # With no building as near as this, the place or the file is the wrong one.
_FARTHEST_KM = 100.0


def read_buildings(files: Files, name: str) -> Footprints:
    """Read a file of buildings, in whichever format its content shows."""
    text = decode(files.read("buildings_file", name, _BUILDINGS_FILE))
    text = unwrapped(text).lstrip("\ufeff\x1e \t\r\n")
    if not text.startswith(("{", "[", "<")):
        raise Refusal(
            "buildings_file is neither GeoJSON nor OSM XML. Convert a PBF, shapefile or GeoPackage "
            "to one of them, with osmium, ogr2ogr or QGIS."
        )
    found = read_osm(text) if text.startswith("<") else read_json(text)
    if not found.kept:
        raise Refusal(
            "buildings_file has no sound polygon that is a building." + _left_out(found.left_out)
        )
    return found


def middle_of(found: Footprints) -> tuple[float, float]:
    """Return the latitude and longitude of the middle of the buildings."""
    longitude, latitude = np.median(shapely.get_coordinates(found.outlines), axis=0).round(6)
    return float(latitude), float(longitude)


def shapes_on(plan: Plan, found: Footprints, default_m: float, notes: list[str]) -> list[Shape]:
    """Place the buildings on a plan, with a note of the heights assumed and what was left out."""
    west, south = shapely.bounds(found.outlines)[:, :2].T
    away_km = distance_km((south, west), (plan.latitude, plan.longitude))
    if away_km.min() > _NEAR_KM:
        latitude, longitude = middle_of(found)
        raise Refusal(
            f"The nearest building in buildings_file is {away_km.min():,.1f} km from the place. "
            f"They lie around latitude {latitude}, longitude {longitude}. Give coordinates among "
            "them."
        )
    shapes, left_out, assumed, from_levels = list[Shape](), found.left_out.copy(), 0, 0
    is_near = away_km <= _FARTHEST_KM
    left_out["far away"] += int((~is_near).sum())
    near = list(compress(found.kept, is_near))
    outlines = _mended(
        shapely.transform(
            [each.outline for each in near], lambda at: plan.to_metres(at[:, 1], at[:, 0])
        )
    )
    is_broken = shapely.is_empty(outlines)
    left_out[BROKEN] += int(is_broken.sum())
    near, outlines = with_parts(list(compress(near, ~is_broken)), outlines[~is_broken])
    for index, rings in _rings_of(outlines).items():
        kind = near[index].kind
        base_m, known_m, is_from_levels = near[index].heights
        top_m = known_m or default_m
        if top_m < base_m:
            left_out["with a base above the top"] += 1
            continue
        if kind == "canopy" and not base_m:
            base_m = top_m  # A roof with no stated base is a thin sheet, open underneath.
        shapes.append(Shape(kind, rings, base_m, top_m))
        if known_m is None:
            assumed += 1
        if is_from_levels:
            from_levels += 1
    notes += found.notes
    counts = (
        f"Buildings, parts and walls read from the file: {len(shapes):,}. Heights assumed: "
        f"{assumed:,} at default_height_m ({default_m:g} m), and {from_levels:,} from their levels "
        f"at {LEVEL_M:g} m each.{_left_out(left_out)}"
    )
    plainly = (
        f"Buildings and walls from a map: {len(shapes):,}. Those with no known height, {assumed:,} "
        f"in all, are taken to be {default_m:g} m high."
    )
    notes.append(for_caller(counts, plainly))
    return shapes


def _mended(outlines: Geometries) -> Geometries:
    """Mend each outline that crosses itself, since it would cancel other shadows.

    One that is too tangled to mend is made empty.
    """
    for index in np.flatnonzero(~shapely.is_valid(outlines)):
        rings = rings_in(outline := outlines[index])
        if not rings or is_tangled(rings):
            outlines[index] = shapely.Polygon()
        else:
            outlines[index] = shapely.make_valid(outline, method="structure", keep_collapsed=False)
    return outlines


def _rings_of(outlines: Geometries) -> dict[int, list[Floats]]:
    """List the rings of each outline that has any, and the line of each wall."""
    polygons, owner = shapely.get_parts(shapely.orient_polygons(outlines), return_index=True)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    points = np.split(shapely.get_coordinates(rings), shapely.get_num_coordinates(rings).cumsum())
    by_owner = defaultdict(list)
    for index, ring in zip(owner[polygon].tolist(), points, strict=False):
        by_owner[index].append(ring[:-1])
    for index in np.flatnonzero(shapely.get_dimensions(outlines) == 1).tolist():
        line = shapely.get_coordinates(shapely.remove_repeated_points(outlines[index]))
        by_owner[index].append(line)
    return by_owner


def _left_out(counts: Counter[str]) -> str:
    """Write the sentence that counts the features left out, by their reasons. It may be empty."""
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in (+counts).most_common())
    return f" Features left out: {reasons}." if reasons else ""
