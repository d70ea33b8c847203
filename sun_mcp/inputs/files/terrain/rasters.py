"""Heights along rays, from GeoTIFF and SRTM files. Only the parts that are needed are read."""

import math
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import rasterio
from rasterio import warp
from rasterio._err import CPLE_BaseError
from rasterio.errors import CRSError, RasterioError
from rasterio.windows import Window

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade import terrain
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.terrain.folder import RasterFile, raster_files

# No files beside the one that is opened, no grids from the network, and a small cache.
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "PROJ_NETWORK": "OFF",
    "GDAL_CACHEMAX": 64 << 20,
}
_FAULTS = (RasterioError, CRSError, CPLE_BaseError, ValueError)
_DEGREES = "EPSG:4326"
# Each ring is read on its own, so a fine file is thinned only where it is far away.
_RINGS_M = (0.0, 1_000.0, 4_000.0, 15_000.0, math.inf)
_MOST_PIXELS_ACROSS = 2_400
_LOWEST_M, _HIGHEST_M, _FOOT_M = -998.0, 9_000.0, 0.3048


class _Extent(NamedTuple):
    """The size of a file's pixels, and its bounds, in degrees. Finer files sort first."""

    pixel: float
    west: float
    south: float
    east: float
    north: float


def raster_heights_m(folder: Path, rays: terrain.Rays, notes: list[str]) -> Floats:
    """Read the heights by azimuth and distance, each from the finest file that has it.

    They are NaN where no file has them.
    """
    heights_m = np.full((terrain.AZIMUTHS_DEG.size, terrain.DISTANCES_M.size), np.nan)
    unread, near = list[str](), list[tuple[_Extent, RasterFile]]()
    latitude, longitude = rays.latitude[0, 0], rays.longitude[0, 0]
    reach_deg = float(np.abs(rays.longitude - longitude).max())
    with rasterio.Env(**_GDAL):
        for file in raster_files(folder, unread):
            checkpoint()
            try:
                if not file.is_far_from(latitude, longitude, reach_deg):
                    near.append((_extent(file), file))
            except _FAULTS:
                unread.append(file.name)
        for extent, file in sorted(near):
            try:
                _fill(heights_m, file, extent, rays)
            except _FAULTS:
                unread.append(file.name)
    if unread:
        notes.append(
            f"Terrain files that are damaged, are pictures or have no coordinates: {len(unread)}, "
            f'such as "{unread[0][:80]}".'
        )
    return heights_m


@lru_cache(maxsize=20_000)
def _extent(file: RasterFile) -> _Extent:
    with _opened(file) as raster:
        if not raster.crs or raster.count > 2:
            raise ValueError(file.name)
        west, south, east, north = warp.transform_bounds(raster.crs, _DEGREES, *raster.bounds)
        south, north = sorted((south, north))
        east += 360.0 * (east < west)
        return _Extent(round((north - south) / raster.height, 9), west, south, east, north)


def _opened(file: RasterFile) -> Any:
    return rasterio.open(file.address, driver=file.driver)


def _fill(heights_m: Floats, file: RasterFile, extent: _Extent, rays: terrain.Rays) -> None:
    middle_deg = (extent.west + extent.east) / 2.0
    longitude = rays.longitude + 360.0 * round((middle_deg - rays.longitude[0, 0]) / 360.0)
    misses = longitude.max() < extent.west or longitude.min() > extent.east
    if misses or rays.latitude.max() < extent.south or rays.latitude.min() > extent.north:
        return
    with _opened(file) as raster:
        x, y = longitude, rays.latitude
        if not raster.crs.is_geographic:
            projected = warp.transform(_DEGREES, raster.crs, x.ravel(), y.ravel())
            x, y = np.reshape(projected, (2, *x.shape))
        to_pixels = np.reshape(~raster.transform, (3, 3))[:2]
        columns, rows = (across * x + down * y + shift for across, down, shift in to_pixels)
        for ring_m in pairwise(_RINGS_M):
            checkpoint()
            steps = terrain.steps_between(*ring_m)
            row, column = terrain.at_steps(rows, steps), terrain.at_steps(columns, steps)
            wanted = np.isnan(heights_m[:, steps]) & (row >= 0) & (row <= raster.height)
            wanted &= (column >= 0) & (column <= raster.width)
            if wanted.any():
                heights_m[:, steps][wanted] = _sampled_m(raster, row[wanted], column[wanted])


def _sampled_m(raster: Any, row: Floats, column: Floats) -> Floats:
    """Read the heights at some rows and columns, which count from the file's corner."""
    (top, bottom), (left, right) = (
        (max(math.floor(at.min()) - 1, 0), min(math.ceil(at.max()) + 1, size))
        for at, size in ((row, raster.height), (column, raster.width))
    )
    rows, columns = (min(size, _MOST_PIXELS_ACROSS) for size in (bottom - top, right - left))
    window = Window.from_slices((top, bottom), (left, right))
    read = raster.read(1, window=window, out_shape=(rows, columns), masked=True)
    heights_m = read.astype(float).filled(np.nan) * raster.scales[0] + raster.offsets[0]
    if (raster.units[0] or "").lower().endswith(("ft", "foot", "feet")):
        heights_m *= _FOOT_M
    heights_m[(heights_m < _LOWEST_M) | (heights_m > _HIGHEST_M)] = np.nan  # Unmarked voids.
    row, column = (row - top) * rows / (bottom - top), (column - left) * columns / (right - left)
    return terrain.bilinear(heights_m, row - 0.5, column - 0.5)
