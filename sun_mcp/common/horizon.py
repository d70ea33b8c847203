"""The arguments that give the hills around a place."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from sun_mcp import limits
from sun_mcp.common.requests import Where
from sun_mcp.core.shade.scene import Scene
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Document, FileName, optional
from sun_mcp.inputs.files.horizon import parse_horizon
from sun_mcp.inputs.files.horizon.orientation import Zero
from sun_mcp.inputs.files.opening import FileKind
from sun_mcp.inputs.files.text import decode
from sun_mcp.inputs.site import Site
from sun_mcp.notes import advised
from sun_mcp.refusal import Refusal

_BELOW_LEVEL_DEG = -0.05
_HORIZON_FILE = FileKind((".csv", ".hor", ".json", ".txt"), limits.HORIZON_BYTES)
_HORIZON_TEXT = Document(
    "str | Sequence[float] | Sequence[Sequence[float]]",
    max_bytes=limits.HORIZON_BYTES,
    file_help="A terrain profile's file: PVGIS CSV or JSON, azimuth and elevation, or elevations.",
)


class Horizon(Where):
    """A place, and the arguments that give the hills around it."""

    horizon: Annotated[str | None, _HORIZON_TEXT] = optional(
        "Hills: azimuth,elevation lines, PVGIS text, or flat."
    )
    horizon_file: Annotated[str | None, FileName()] = optional("Or its file.")
    horizon_zero: Zero | None = optional("Where its azimuths start.")

    def has_hills(self, call: Call) -> bool:
        """Say whether a profile or terrain will have to be read."""
        return bool(self.horizon or self.horizon_file or self.knows_hills(call))

    def hills(self, site: Site, call: Call) -> Scene:
        """Start a scene with the hills of the arguments, or else the saved site or the terrain."""
        if self.horizon and self.horizon_file:
            raise Refusal("horizon and horizon_file were both given. Give one of them.")
        text = self.horizon
        if self.horizon_file:
            text = decode(call.files.read("horizon_file", self.horizon_file, _HORIZON_FILE))
        flat = Scene(spend=call.spend_on_shade)
        if not text and self.saved and self.saved.horizon:
            return replace(flat, skyline=self.saved.profile)
        if not text and call.settings.terrain:
            return _terrain(flat, call.settings.terrain, site, call.notes)
        if not text or text.strip(' "\n').lower() == "flat":
            return flat
        profile = parse_horizon(text, self.horizon_zero, site.latitude, call.notes)
        if profile.elevation_deg.min() < _BELOW_LEVEL_DEG:
            as_level = "Where the skyline is below level, it is taken as level."
            advice = "For the earlier sunrise from a summit, give sun_events an observer_height_m."
            call.notes.append(advised(as_level, advice))
        return replace(flat, skyline=profile)


def _terrain(flat: Scene, source: Path | str, site: Site, notes: list[str]) -> Scene:
    """Work out the hills from elevation data. Where the data has none, the horizon is flat."""
    from sun_mcp.inputs.files.terrain import read_terrain

    if not (hills := read_terrain(source, site.latitude, site.longitude, notes)):
        return flat
    terrain = hills.terrain
    if site.name:
        seen = f"The hills are those seen from {site.coordinates}, and differ a few streets away."
        notes.append(advised(seen, "If that is not the spot, give its own coordinates."))
    ground = f"seen from 2 m above ground that is {terrain.ground_m:z,.0f} m above sea level"
    named = f"the terrain from {hills.source} ({ground})"
    return replace(flat, skyline=terrain.profile, skyline_source=named)
