"""Heights of the ground, from the operator's folder or tile server."""

from pathlib import Path
from urllib.parse import urlsplit

import numpy as np

from sun_mcp.core.shade.terrain import FARTHEST_M, Rays, Terrain, terrain_from
from sun_mcp.core.units import compass_point
from sun_mcp.refusal import Refusal

_WAY_OUT = 'Give horizon "flat" to go on without hills, or give a horizon of your own.'


def source_name(source: str | Path) -> str:
    """Name the source of terrain. A whole path or address is never shown, as it may hold a key."""
    if isinstance(source, Path):
        return f'the files in "{source.name}"'
    return f"the tiles at {urlsplit(source).hostname}"


def read_terrain(
    source: str | Path, latitude: float, longitude: float, notes: list[str]
) -> Terrain:
    """Work out the horizon at a place, with a note where the data runs short."""
    rays, faults = Rays.around(latitude, longitude), list[str]()
    try:
        if isinstance(source, Path):
            from sun_mcp.inputs.files.terrain.rasters import raster_heights_m

            heights_m = raster_heights_m(source, rays, faults)
        else:
            from sun_mcp.inputs.files.terrain.tiles import tile_heights_m

            heights_m = tile_heights_m(source, rays)
        if np.isnan(heights_m[0, 0]):
            raise Refusal(" ".join(["there is no height at this place.", *faults]))
    except Refusal as cause:
        raise Refusal(f"No terrain from {source_name(source)}: {cause} {_WAY_OUT}") from None

    notes += faults
    terrain = terrain_from(heights_m)
    if (is_short := terrain.reach_m < 0.98 * FARTHEST_M).any():
        nearest = terrain.reach_m.argmin()
        notes.append(
            f"The terrain data ends {terrain.reach_m[nearest] / 1000:.1f} km away to the "
            f"{compass_point(terrain.profile.azimuth_deg[nearest])}, and short of "
            f"{FARTHEST_M / 1000:g} km in {max(is_short.mean(), 0.01):.0%} of directions. Hills "
            "beyond it are not counted."
        )
    if terrain.ground_m < -5.0:
        notes.append("The ground is below sea level. On water, it may be the bed that is mapped.")
    return terrain
