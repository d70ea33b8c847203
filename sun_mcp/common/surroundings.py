"""The arguments that say what stands around a point."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from sun_mcp import limits
from sun_mcp.common.requests import Where
from sun_mcp.core.shade.obstruction import Obstruction, Screen, Wall
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Document, FileName, Items, Request, optional, required
from sun_mcp.inputs.files.horizon import parse_horizon
from sun_mcp.inputs.files.horizon.orientation import Zero
from sun_mcp.inputs.files.opening import FileKind
from sun_mcp.inputs.files.text import decode
from sun_mcp.inputs.site import Site
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal

_FARTHEST_M = 1_000_000
_BELOW_LEVEL_DEG = -0.05
_HORIZON_FILE = FileKind((".csv", ".hor", ".json", ".txt"), limits.HORIZON_BYTES)
_HORIZON_TEXT = Document(
    "str | Sequence[float] | Sequence[Sequence[float]]",
    max_bytes=limits.HORIZON_BYTES,
    file_help="A terrain profile's file: PVGIS CSV or JSON, azimuth and elevation, or elevations.",
)
OBSTACLES = Items(most=limits.OBSTACLES, way_round="Use a horizon instead.")


class Obstacle(Request):
    """An upright rectangle, square-on to the point."""

    azimuth_deg: float = required("Bearing to it.", 0, 360)
    distance_m: float = required("To its near face.", 0.01, _FARTHEST_M)
    height_m: float = required("Above the point.", 0, _FARTHEST_M)
    width_m: float = required("Across.", 0.001, _FARTHEST_M)
    offset_m: float = optional("Its middle, to the right.", -_FARTHEST_M, _FARTHEST_M, default=0)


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

    def hills(self, site: Site, call: Call) -> Obstruction:
        """Read the hills from the arguments, or else the saved site, or else the terrain."""
        if self.horizon and self.horizon_file:
            raise Refusal("horizon and horizon_file were both given. Give one of them.")
        text = self.horizon
        if self.horizon_file:
            text = decode(call.files.read("horizon_file", self.horizon_file, _HORIZON_FILE))
        if not text and self.saved and self.saved.horizon:
            return Obstruction(self.saved.profile)
        if not text and call.settings.terrain:
            return _terrain(call.settings.terrain, site, call.notes)
        if not text or text.strip(' "\n').lower() == "flat":
            return Obstruction()
        profile = parse_horizon(text, self.horizon_zero, site.latitude, call.notes)
        if profile.elevation_deg.min() < _BELOW_LEVEL_DEG:
            as_level = "Where the skyline is below level, it is taken as level."
            advice = "For the earlier sunrise from a summit, give sun_events an observer_height_m."
            call.notes.append(advised(as_level, advice))
        return Obstruction(profile)


class Surroundings(Horizon):
    """The arguments that give the hills, and the obstacles that stand nearer."""

    obstacles: Annotated[list[Obstacle] | None, replace(OBSTACLES, is_described_elsewhere=True)] = (
        optional("Rectangles facing the spot, with heights above it. Use shapes instead.")
    )

    def obstruction(self, site: Site, call: Call, wall: Wall | None = None) -> Obstruction:
        """Put together all that hides the sky, with a note on any obstacle behind the wall."""
        obstacles = tuple(Screen(**dict(obstacle)) for obstacle in self.obstacles or ())
        for index, obstacle in enumerate(obstacles):
            if wall and wall.hides(obstacle):
                left_deg, right_deg = obstacle.sides_deg() % 360.0
                call.notes.append(
                    for_caller(
                        f"obstacles[{index}] spans bearings {left_deg:.0f}° to {right_deg:.0f}°, "
                        "behind the wall, so it casts no shade here. If it is in front, check "
                        "facing and the sign of offset_m, which is to the right as you look at "
                        "the obstacle.",
                        f"Obstacle {index + 1} is behind the wall, so it casts no shade here.",
                    )
                )
        return replace(self.hills(site, call), obstacles=obstacles, wall=wall)


def _terrain(source: Path | str, site: Site, notes: list[str]) -> Obstruction:
    """Work out the hills from elevation data. Where the data has none, the horizon is flat."""
    from sun_mcp.inputs.files.terrain import read_terrain

    if not (hills := read_terrain(source, site.latitude, site.longitude, notes)):
        return Obstruction()
    terrain = hills.terrain
    if site.name:
        seen = f"The hills are those seen from {site.coordinates}, and differ a few streets away."
        notes.append(advised(seen, "If that is not the spot, give its own coordinates."))
    ground = f"seen from 2 m above ground that is {terrain.ground_m:z,.0f} m above sea level"
    named = f"the terrain from {hills.source} ({ground})"
    return Obstruction(terrain.profile, profile_source=named)
