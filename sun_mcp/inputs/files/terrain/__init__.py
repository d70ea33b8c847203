"""Heights of the ground, from the operator's folder or tile server."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import numpy as np

from sun_mcp.core.shade.terrain import FARTHEST_M, Rays, Terrain, terrain_from
from sun_mcp.core.units import compass_point
from sun_mcp.inputs.files.terrain.folder import RasterFile, raster_files
from sun_mcp.notes import advised
from sun_mcp.refusal import Refusal, quoted

_WAY_OUT = 'Give horizon "flat" to go on without hills, or give a horizon of your own.'
_FILES_NAMED = 3


class Hills(NamedTuple):
    """The terrain around a place, and the name of its source.

    The name is only a file's or a host's, since a whole path or address could hold a secret key.
    """

    terrain: Terrain
    source: str


def read_terrain(
    source: str | Path, latitude: float, longitude: float, notes: list[str]
) -> Hills | None:
    """Work out the horizon at a place, with notes on where the data falls short.

    `source` is a folder, or the template of a tile's address. The result is None if a folder's
    files do not cover the place.
    """
    if isinstance(source, Path):
        files = tuple(raster_files(source, damaged := list[str]()))
        hills, remarks = _from_files(files, latitude, longitude)
        notes += remarks
        if damaged:
            notes.append(f"{quoted(damaged[0], 80)} is a damaged archive.")
    else:
        hills = _from_tiles(source, latitude, longitude)
    if hills:
        notes += _shortfalls(hills.terrain)
    else:
        notes.append(
            "The terrain files have no height at this place, so the horizon is taken as flat."
        )
    return hills


@lru_cache(maxsize=64)
def _from_files(
    files: tuple[RasterFile, ...], latitude: float, longitude: float
) -> tuple[Hills | None, list[str]]:
    """Read a place's hills. They are remembered until one of the files changes."""
    from sun_mcp.inputs.files.terrain.rasters import raster_heights_m

    heights_m, names, notes = raster_heights_m(files, Rays.around(latitude, longitude))
    if np.isnan(heights_m[0, 0]):
        return None, notes
    source = ", ".join(quoted(name, 80) for name in names[:_FILES_NAMED])
    if len(names) > _FILES_NAMED:
        source += f" and {len(names) - _FILES_NAMED:,} more"
    return Hills(terrain_from(heights_m, latitude, longitude), source), notes


def _from_tiles(template: str, latitude: float, longitude: float) -> Hills:
    from sun_mcp.inputs.files.terrain.tiles import tile_heights_m

    source = f"the tiles at {urlsplit(template).hostname}"
    try:
        heights_m = tile_heights_m(template, Rays.around(latitude, longitude))
        if np.isnan(heights_m[0, 0]):
            raise Refusal("there is no height at this place, or the server denies access.")
    except Refusal as cause:
        raise Refusal(f"No terrain from {source}: {cause} {_WAY_OUT}") from None
    return Hills(terrain_from(heights_m, latitude, longitude), source)


def _shortfalls(terrain: Terrain) -> list[str]:
    """Write a note on each way in which the data may give a wrong skyline."""
    notes = []
    if (is_short := terrain.reach_m < 0.98 * FARTHEST_M).any():
        nearest = terrain.reach_m.argmin()
        notes.append(
            f"The terrain data ends {terrain.reach_m[nearest] / 1000:.1f} km away to the "
            f"{compass_point(terrain.profile.azimuth_deg[nearest])}, and short of "
            f"{FARTHEST_M / 1000:g} km in {max(is_short.mean(), 0.01):.0%} of directions. Hills "
            "beyond it are not counted."
        )
    if terrain.void:
        azimuth_deg, distance_m = terrain.void
        notes.append(
            f"The terrain data has a void {distance_m / 1000:.1f} km to the "
            f"{compass_point(azimuth_deg)}, which could hide a summit."
        )
    if terrain.is_on_water:
        notes.append(
            advised(
                "The data is below the water's level here, so the eye is put above the surface.",
                "In a pit, give a horizon of your own.",
            )
        )
    return notes
