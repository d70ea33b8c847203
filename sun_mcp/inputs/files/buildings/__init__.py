"""A file of buildings, as shapes on a plan."""

from collections import Counter, defaultdict

import numpy as np
import shapely

from sun_mcp.core.earth import Plan, distance_km
from sun_mcp.core.shade.scene import Shape
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.buildings.footprints import BROKEN, LEVEL_M, Footprints
from sun_mcp.inputs.files.buildings.geojson import read_geojson
from sun_mcp.inputs.files.buildings.osm import read_osm
from sun_mcp.inputs.files.opening import FileKind, Files
from sun_mcp.inputs.files.text import decode
from sun_mcp.refusal import Refusal

_BUILDINGS_FILE = FileKind((".geojson", ".json", ".osm", ".xml"))
_NEAR_KM, _FARTHEST_KM = 2.0, 100.0


def read_buildings(files: Files, name: str) -> Footprints:
    """Read a file of buildings, in whichever format its content shows."""
    text = decode(files.read("buildings_file", name, _BUILDINGS_FILE)).lstrip("\ufeff\x1e \t\r\n")
    if not text.startswith(("{", "[", "<")):
        raise Refusal(
            "buildings_file is neither GeoJSON nor OSM XML. Convert a PBF, shapefile or GeoPackage "
            "to one of them, with osmium, ogr2ogr or QGIS."
        )
    found = read_osm(text) if text.startswith("<") else read_geojson(text)
    if not found.outlines:
        raise Refusal(
            "buildings_file has no sound polygon with a building, building:part or height property."
            + _left_out(found.left_out)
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
        raise Refusal(
            f"The nearest building in buildings_file is {away_km.min():,.1f} km from the place. "
            "They lie around latitude {}, longitude {}. ".format(*middle_of(found))
            + "Give coordinates among them."
        )
    rings, shapes, left_out = _rings_m(plan, found), list[Shape](), found.left_out.copy()
    assumed = from_levels = 0
    for index, (base_m, top_m, is_from_levels) in enumerate(found.heights):
        if away_km[index] > _FARTHEST_KM:
            left_out["far away"] += 1
        elif index not in rings:
            left_out[BROKEN] += 1
        elif (top_m or default_m) < base_m:
            left_out["with a base above the top"] += 1
        else:
            shapes.append(Shape("building", rings[index], base_m, top_m or default_m))
            assumed, from_levels = assumed + (top_m is None), from_levels + is_from_levels
    notes.append(
        f"Buildings read from the file: {len(shapes):,}. Heights assumed: {assumed:,} at "
        f"default_height_m ({default_m:g} m), and {from_levels:,} from their levels at "
        f"{LEVEL_M:g} m each.{_left_out(left_out)}"
    )
    return shapes


def _rings_m(plan: Plan, found: Footprints) -> dict[int, list[Floats]]:
    """Project each building's rings on to the plan.

    A ring that crosses itself is mended, or it would cancel others' shadows.
    """
    outlines = shapely.transform(found.outlines, lambda at: plan.to_metres(at[:, 1], at[:, 0]))
    broken = ~shapely.is_valid(outlines)
    outlines[broken] = shapely.make_valid(
        outlines[broken], method="structure", keep_collapsed=False
    )
    polygons, building = shapely.get_parts(shapely.orient_polygons(outlines), return_index=True)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    points = np.split(shapely.get_coordinates(rings), shapely.get_num_coordinates(rings).cumsum())
    by_building = defaultdict(list)
    for index, ring in zip(building[polygon].tolist(), points, strict=False):
        by_building[index].append(ring[:-1])
    return by_building


def _left_out(counts: Counter[str]) -> str:
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in counts.most_common())
    return f" Features left out: {reasons}." if reasons else ""
