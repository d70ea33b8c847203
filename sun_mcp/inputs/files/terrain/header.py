"""What a file of heights says of itself: where it lies, and in which unit."""

import html
import re
from typing import Any, NamedTuple

import numpy as np
import rasterio
from rasterio.crs import CRS

from sun_mcp.core.units import FOOT_M, Floats
from sun_mcp.inputs.files.terrain.folder import RasterFile

_UNITS_M = {
    "ft|f[eo]{2}t|^'$": FOOT_M,
    "^cm|centim": 0.01,
    "^dm|decim": 0.1,
    "^mm|millim": 0.001,
    "^m$|met": 1.0,
}


class Unusable(ValueError):
    """The fault of a file that opens, but gives no heights.

    Its text completes a note that starts "Terrain files that".
    """


class Header(NamedTuple):
    """A file's place on its map, and the unit of its heights."""

    crs: str
    to_map: Floats
    """The matrix that turns a column, a row and 1 into the map's x and y, and 1."""
    rows: int
    columns: int
    unit_m: float
    is_unit_assumed: bool
    """Whether heights were taken to be feet only because the map is in feet."""


def header_of(file: RasterFile, raster: Any) -> Header:
    """Read the header of a file that is open.

    GDAL is kept from the files beside it, since those can point anywhere. So a sidecar's few
    numbers are read here.
    """
    if raster.count > 2 or raster.dtypes[0] in ("uint8", "int8"):
        raise Unusable("are pictures, such as a hillshade, and not heights")
    crs = raster.crs or _crs_beside(file)
    transform = _transform_beside(file) if raster.transform.is_identity else raster.transform
    if not crs or not transform or transform.is_degenerate:
        raise Unusable("have no coordinates, in them or in a .prj and a .tfw beside them")
    tags = raster.tags() | raster.tags(1)
    stated = [raster.units[0]]
    for key, tag in tags.items():
        if "unit" in key.lower() and "resolution" not in key.lower():
            stated.append(tag)
    unit_m = next(filter(None, map(_unit_m, stated)), None)
    is_assumed = unit_m is None and _unit_m(crs.linear_units) == FOOT_M
    unit_m = FOOT_M if is_assumed else unit_m or 1.0
    to_map = np.reshape(tuple(transform), (3, 3))
    return Header(crs.to_wkt(), to_map, raster.height, raster.width, unit_m, is_assumed)


def _unit_m(name: str | None) -> float | None:
    written = (name or "").strip().lower()
    return next((size for pattern, size in _UNITS_M.items() if re.search(pattern, written)), None)


def _crs_beside(file: RasterFile) -> Any:
    """Read a file's coordinate system from its .aux.xml or its .prj, if it has either."""
    stated = re.search(r"<SRS[^>]*>([^<]+)", file.sidecar(".aux.xml"))
    text = html.unescape(stated[1]) if stated else file.sidecar(".prj").strip()
    return CRS.from_wkt(text) if text else None


def _transform_beside(file: RasterFile) -> Any:
    """Read where a file's pixels lie from its .aux.xml or its world file, if it has either."""
    if stated := re.search(r"<GeoTransform>([^<]+)", file.sidecar(".aux.xml")):
        return rasterio.Affine.from_gdal(*map(float, stated[1].split(",")))
    if not (numbers := file.sidecar(".tfw", ".tifw", ".wld").replace(",", ".").split()):
        return None
    a, d, b, e, x, y = map(float, numbers)
    # A world file gives the centre of the first pixel, and not its corner.
    return rasterio.Affine(a, b, x - (a + b) / 2.0, d, e, y - (d + e) / 2.0)
