"""Heights along rays, from GeoTIFF and SRTM files. Only the parts that are needed are read."""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import rasterio
from rasterio import warp
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade import terrain
from sun_mcp.core.units import Floats, Ints, wrap_180
from sun_mcp.inputs.files.terrain.folder import HIGHEST_GROUND_M, LOWEST_GROUND_M, RasterFile
from sun_mcp.inputs.files.terrain.header import Header, Unusable, header_of
from sun_mcp.refusal import quoted

# No files beside the one that is opened, no grids from the network, and a small cache.
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "PROJ_NETWORK": "OFF",
    "GDAL_CACHEMAX": 64 << 20,
}
_FAULTS = (RasterioError, CRSError, CPLE_BaseError, ValueError, TypeError, OSError)
_DEGREES = "EPSG:4326"
# Each ring is read on its own, so a fine file is thinned only where it is far away.
_RINGS_M = (0.0, 1_000.0, 4_000.0, 15_000.0, math.inf)
_MOST_PIXELS_ACROSS = 2_400
_FINEST_PIXEL_PER_M = 0.001  # A pixel need be no finer than a thousandth of its distance.
_VOID_CODES = (-999.0, -9_999.0, -32_767.0, -32_768.0)
_MOST_HEADERS = 20_000
_headers: dict[RasterFile, Header] = {}
"""The headers read so far, so that a file that is out of reach need not be opened again."""


class Sampled(NamedTuple):
    """The heights by azimuth and distance, with NaN where no file has them, and the files used."""

    heights_m: Floats
    names: list[str]
    notes: list[str]


class _MappedRays:
    """The rays in the coordinates of one map, which many files may share.

    Projecting is slow, so it is done only at knots a kilometre apart along each ray.
    """

    def __init__(self, rays: terrain.Rays, crs: str) -> None:
        self._is_in_degrees = CRS.from_wkt(crs).is_geographic
        try:
            mapped = warp.transform(
                _DEGREES, crs, wrap_180(rays.longitude).ravel(), rays.latitude.ravel()
            )
        except CPLE_BaseError:  # A map of another part of the world.
            mapped = np.full((2, rays.latitude.size), np.nan)
        self.knots = np.reshape(mapped, (2, *rays.latitude.shape))
        self.knots[~np.isfinite(self.knots)] = np.nan
        if self._is_in_degrees:
            self.knots[0] = self.knots[0, 0, 0] + wrap_180(self.knots[0] - self.knots[0, 0, 0])
        self._per_km = np.abs(np.diff(self.knots)).max(axis=(1, 2))
        """The most that x and y change from one knot to the next."""

    def pixel_m(self, header: Header) -> float:
        """Return the size of a file's pixels on the ground.

        It is rounded, so that the files of one set count as equally fine.
        """
        return float(f"{1_000 * math.hypot(*header.to_map[1, :2]) / self._per_km[1]:.3g}")

    def over(self, header: Header) -> tuple[Ints, slice, Floats] | None:
        """Find the azimuths and steps that may lie in a file, and its columns and rows there."""
        to_map, (x, y) = header.to_map.copy(), self.knots
        corners = to_map[:2] @ [[0, header.columns] * 2, [0, 0, header.rows, header.rows], [1] * 4]
        if self._is_in_degrees:  # A file may count its longitudes from 0 to 360.
            shift_deg = 360.0 * np.rint((x[0, 0] - corners[0].mean()) / 360.0)
            to_map[0, 2], corners[0] = to_map[0, 2] + shift_deg, corners[0] + shift_deg
        low, high = corners.min(axis=1) - self._per_km, corners.max(axis=1) + self._per_km
        is_near = (x >= low[0]) & (x <= high[0]) & (y >= low[1]) & (y <= high[1])
        azimuths, kilometres = np.divmod(np.flatnonzero(is_near), x.shape[1])
        if not azimuths.size:
            return None
        azimuths, to_pixels = np.unique(azimuths), np.linalg.inv(to_map)[:2]
        steps = terrain.steps_between(kilometres.min() * 1_000.0, kilometres.max() * 1_000.0 + 1.0)
        pixels = np.tensordot(to_pixels[:, :2], self.knots[:, azimuths], 1) + to_pixels[:, 2:, None]
        return azimuths, steps, pixels


class _Sampling:
    """The heights found so far, each with the file that gave it and the size of its pixels."""

    def __init__(self, rays: terrain.Rays) -> None:
        shape = terrain.AZIMUTHS_DEG.size, terrain.DISTANCES_M.size
        self.heights_m, self.source = np.full(shape, np.nan), np.full(shape, -1, np.int32)
        self._pixel_m = np.full(shape, np.inf)
        self._rays, self._maps = rays, dict[str, _MappedRays]()

    def add(self, file: RasterFile, number: int) -> Header:
        """Take a file's heights wherever it is finer than the files before it."""
        with ExitStack() as stack:
            # Opening costs as much as reading a small tile, so it is done once, and only if needed.
            raster = cache(
                lambda: stack.enter_context(rasterio.open(file.address, driver=file.driver))
            )
            if (header := _headers.get(file)) is None:
                if len(_headers) == _MOST_HEADERS:
                    _headers.clear()
                header = _headers[file] = header_of(file, raster())
            if header.crs not in self._maps:
                self._maps[header.crs] = _MappedRays(self._rays, header.crs)
            if over := self._maps[header.crs].over(header):
                self._fill(raster, header, over, number)
        return header

    def _fill(
        self,
        raster: Callable[[], Any],
        header: Header,
        over: tuple[Ints, slice, Floats],
        number: int,
    ) -> None:
        """Read one file's heights ring by ring, where no finer file has given any."""
        (azimuths, steps, pixels), pixel_m = over, self._maps[header.crs].pixel_m(header)
        for near_m, far_m in pairwise(_RINGS_M):
            ring = terrain.steps_between(near_m, far_m)
            ring = slice(max(ring.start, steps.start), min(ring.stop, steps.stop))
            if ring.start >= ring.stop:
                continue
            checkpoint()
            column, row = (terrain.at_steps(part, ring) for part in pixels)
            wanted = (pixel_m < self._pixel_m[azimuths, ring]) & (row >= 0) & (row <= header.rows)
            wanted &= (column >= 0) & (column <= header.columns)
            if wanted.any():
                thinning = max(near_m * _FINEST_PIXEL_PER_M / pixel_m, 1.0)
                found_m = _sampled_m(raster(), row[wanted], column[wanted], header.unit_m, thinning)
                ray, step = (at[~np.isnan(found_m)] for at in np.nonzero(wanted))
                at = azimuths[ray], ring.start + step
                self.heights_m[at] = found_m[~np.isnan(found_m)]
                self._pixel_m[at], self.source[at] = pixel_m, number


def raster_heights_m(files: tuple[RasterFile, ...], rays: terrain.Rays) -> Sampled:
    """Read the heights by azimuth and distance, each from the finest file that has it."""
    sampling, faults, in_feet = _Sampling(rays), defaultdict[str, list[str]](list), set[str]()
    latitude, longitude = rays.latitude[0, 0], rays.longitude[0, 0]
    reach_deg = float(np.abs(rays.longitude - longitude).max())
    unplaced = warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning)
    with rasterio.Env(**_GDAL), unplaced:
        for number, file in enumerate(files):
            checkpoint()
            try:
                if file.is_far_from(latitude, longitude, reach_deg):
                    continue
                if sampling.add(file, number).is_unit_assumed:
                    in_feet.add(file.name)
            except _FAULTS as fault:
                cause = str(fault) if isinstance(fault, Unusable) else "are damaged"
                faults[cause].append(file.name)
    # The file under the place itself comes first.
    numbers = sampling.source[0, 0], *np.unique(sampling.source)
    used = list(dict.fromkeys(files[number].name for number in numbers if number >= 0))
    notes = [
        f"Terrain files that {cause}: {len(names):,}, such as {quoted(names[0], 80)}."
        for cause, names in faults.items()
    ]
    if assumed := in_feet.intersection(used):
        notes.append(
            f"{quoted(min(assumed), 80)} states no unit of height. Its map is in feet, so its "
            "heights were taken to be feet too."
        )
    return Sampled(sampling.heights_m, used, notes)


def _sampled_m(raster: Any, row: Floats, column: Floats, unit_m: float, thinning: float) -> Floats:
    """Read the heights at some rows and columns, which count from the file's corner."""
    (top, bottom), (left, right) = (
        (max(math.floor(at.min()) - 1, 0), min(math.ceil(at.max()) + 1, size))
        for at, size in ((row, raster.height), (column, raster.width))
    )
    rows, columns = (
        min(math.ceil(size / thinning), _MOST_PIXELS_ACROSS)
        for size in (bottom - top, right - left)
    )
    window = Window(left, top, right - left, bottom - top)
    options = {"window": window, "out_shape": (rows, columns)}
    read = raster.read(1, **options).astype(float)
    read[raster.read_masks(1, **options) == 0] = np.nan
    heights_m = (read * raster.scales[0] + raster.offsets[0]) * unit_m
    is_unmarked_void = (
        np.isin(read, _VOID_CODES) | (heights_m < LOWEST_GROUND_M) | (heights_m > HIGHEST_GROUND_M)
    )
    heights_m[is_unmarked_void] = np.nan
    row, column = (row - top) * rows / (bottom - top), (column - left) * columns / (right - left)
    return terrain.bilinear(heights_m, row - 0.5, column - 0.5)
