"""The buildings of a file, as a saved site holds them. It is imported only when there are some."""

import re
from collections.abc import Sequence

import numpy as np
import shapely

from sun_mcp import limits
from sun_mcp.common.sites.format import SavedBuilding
from sun_mcp.inputs.files.buildings.footprints import Footprint, Footprints
from sun_mcp.inputs.files.buildings.tags import Heights
from sun_mcp.refusal import Refusal

# Anything else is kept from the library, which fails in its own ways on curves or broken text.
_WKT = re.compile(r"(MULTIPOLYGON|POLYGON|LINESTRING) ?\([-+\d.e,() ]*", re.ASCII)
_AREAS = ("Polygon", "MultiPolygon")


def saved_buildings(found: Footprints) -> list[SavedBuilding]:
    """Copy a file's footprints for a site."""
    texts = shapely.to_wkt(found.outlines, rounding_precision=-1)
    return [
        SavedBuilding.model_validate(
            each.heights._asdict() | {"kind": each.kind, "is_part": each.is_part, "outline": text}
        )
        for each, text in zip(found.kept, texts, strict=True)
    ]


def footprints_of(buildings: Sequence[SavedBuilding]) -> Footprints:
    """Turn a site's buildings back into the footprints that their file gave.

    A refusal has only the cause, since `SiteFolder.reading` adds the site's name and the way out.
    """
    texts = [each.outline if _WKT.fullmatch(each.outline) else None for each in buildings]
    with np.errstate(invalid="ignore", over="ignore"):
        outlines = shapely.from_wkt(texts, on_invalid="ignore")
    if shapely.get_num_coordinates(outlines).sum() > 2 * limits.BUILDING_CORNERS:
        raise Refusal(f"buildings has over {limits.BUILDING_CORNERS:,} corners.")
    found = Footprints()
    for index, (each, outline) in enumerate(zip(buildings, outlines, strict=True)):
        types = ("LineString",) if each.kind == "wall" else _AREAS
        is_sound = outline and outline.geom_type in types
        if not (is_sound and (np.abs(shapely.get_coordinates(outline)) <= (180, 90)).all()):
            raise Refusal(f"buildings[{index}]: outline is no {types[0].upper()} in degrees.")
        heights = Heights(each.base_m, each.top_m, each.is_from_levels)
        found.kept.append(Footprint(outline, each.kind, heights, each.is_part))
    return found
