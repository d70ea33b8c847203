"""Heights along rays, from Terrarium tiles: PNGs in Web Mercator whose colours are metres."""

import io
import math
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from PIL import Image

from sun_mcp import limits
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade import terrain
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.terrain import fetching
from sun_mcp.inputs.files.terrain.folder import HIGHEST_GROUND_M, LOWEST_GROUND_M
from sun_mcp.refusal import Refusal

_SIDE_PX = 256
_EQUATOR_M = 40_075_017.0
_MOST_LATITUDE_DEG = 84.5  # Web Mercator ends at 85.05°, and the rays need room.
# Out to each distance, the size of pixel that is wanted. A coarser level fills a finer one's gaps.
_LEVELS_M = ((2_000.0, 16.0), (6_000.0, 32.0), (15_000.0, 64.0), (math.inf, 128.0))
_CONNECTIONS = 6
_PAUSES_S = (0.1, 0.4)  # Before each further try at a tile.
# Some servers repeat a pixel or two of the neighbours around each tile.
_BORDERS = {side + 2 * border: border for side in (_SIDE_PX, 2 * _SIDE_PX) for border in (0, 1, 2)}
_NOT_TERRARIUM = "the server sent something other than a Terrarium tile."


def tile_heights_m(template: str, rays: terrain.Rays) -> Floats:
    """Read the heights by azimuth and distance. They are NaN where the server has no tile."""
    latitude = rays.latitude[0, 0]
    if abs(latitude) > _MOST_LATITUDE_DEG:
        raise Refusal(f"tiles end at latitude {_MOST_LATITUDE_DEG:g}°.")
    heights_m = np.full((terrain.AZIMUTHS_DEG.size, terrain.DISTANCES_M.size), np.nan)
    # Web Mercator, as shares of the world's map from its top left corner.
    across = rays.longitude / 360.0 + 0.5
    down = 0.5 - np.arcsinh(np.tan(np.radians(rays.latitude))) / (2.0 * np.pi)
    deadline_s = time.monotonic() + limits.ALL_TILES_S
    for to_m, pixel_m in _LEVELS_M:
        zoom = round(math.log2(_EQUATOR_M * math.cos(math.radians(latitude)) / _SIDE_PX / pixel_m))
        steps = terrain.steps_between(0.0, to_m)
        wanted = np.isnan(heights_m[:, steps])
        row, column = (
            terrain.at_steps(part, steps)[wanted] * (_SIDE_PX << zoom) - 0.5
            for part in (down, across)
        )
        ys, xs = (
            range(int(at.min() // _SIDE_PX), int((at.max() + 1) // _SIDE_PX) + 1)
            for at in (row, column)
        )
        address = template.replace("{z}", str(zoom))
        urls = [
            address.replace("{x}", str(x % (1 << zoom))).replace("{y}", str(y))
            for y in ys
            for x in xs
        ]
        tiles = np.reshape(_tiles_m(urls, deadline_s), (len(ys), len(xs), _SIDE_PX, _SIDE_PX))
        mosaic_m = tiles.transpose(0, 2, 1, 3).reshape(len(ys) * _SIDE_PX, -1)
        row, column = row - ys[0] * _SIDE_PX, column - xs[0] * _SIDE_PX
        heights_m[:, steps][wanted] = terrain.bilinear(mosaic_m, row, column)
    return heights_m


def _tiles_m(urls: list[str], deadline_s: float) -> list[Floats]:
    """Get several tiles at once. The wait is in short turns, so that the call can be cancelled."""
    pool = ThreadPoolExecutor(_CONNECTIONS, thread_name_prefix="tiles")
    try:
        futures = [pool.submit(_tile_m, url, deadline_s) for url in urls]
        while (state := wait(futures, 0.1)).not_done:
            checkpoint()
            for future in state.done:
                future.result()
            if time.monotonic() > deadline_s:
                raise Refusal(
                    "the server is too slow. What came is kept, so asking again may work."
                )
        return [future.result() for future in futures]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        fetching.trim_cache()


def _tile_m(url: str, deadline_s: float) -> Floats:
    """Get one tile's heights from the cache, or else from the server in up to three tries."""
    kept = fetching.read_cached(url)
    if kept and (heights_m := _decoded_m(kept)) is not None and not _is_blank(heights_m):
        return heights_m
    for pause_s in _PAUSES_S:
        started_s = time.monotonic()
        try:
            return _fetched_m(url, deadline_s)
        except Refusal:
            # If a try as long as this one would overrun, stop while the cause can still be named.
            took_s = time.monotonic() - started_s
            if time.monotonic() + pause_s + took_s > deadline_s:
                raise
        time.sleep(pause_s)
    return _fetched_m(url, deadline_s)


def _fetched_m(url: str, deadline_s: float) -> Floats:
    if (png := fetching.fetch(url, deadline_s)) is None:
        return np.full((_SIDE_PX, _SIDE_PX), np.nan)
    if (heights_m := _decoded_m(png)) is None:
        raise Refusal(_NOT_TERRARIUM)
    if not _is_blank(heights_m):
        fetching.write_cached(url, png)
    return heights_m


def _is_blank(heights_m: Floats) -> bool:
    """Say whether a tile is all void or all zero. A server may send one while it has no better."""
    return not np.nan_to_num(heights_m).any()


def _decoded_m(png: bytes) -> Floats | None:
    """Decode a Terrarium tile into heights. Any other picture, such as a street map, gives None."""
    try:
        with Image.open(io.BytesIO(png), formats=["PNG", "WEBP"]) as image:
            if image.height != image.width or (border := _BORDERS.get(image.width)) is None:
                return None
            inner = image.crop((border, border, image.width - border, image.width - border))
            red, green, blue, alpha = np.asarray(inner.convert("RGBA"), dtype=float).T
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return None
    heights_m = (red * 256.0 + green + blue / 256.0 - 32_768.0).T
    is_void = ((alpha == 0.0) | (red == 0.0)).T
    is_wild = ~is_void & ((heights_m < LOWEST_GROUND_M) | (heights_m > HIGHEST_GROUND_M))
    if is_wild.mean() > 0.01:
        return None
    heights_m[is_void | is_wild] = np.nan
    # A tile of twice the size is averaged down to the usual one.
    fold = len(heights_m) // _SIDE_PX
    folded_m: Floats = heights_m.reshape(_SIDE_PX, fold, _SIDE_PX, fold).mean(axis=(1, 3))
    return folded_m
