"""The arguments that say what stands around a point."""

from typing import Annotated

from pydantic import Field

from sun_mcp import limits
from sun_mcp.core.shade import skyline
from sun_mcp.inputs.files.decoding import decode
from sun_mcp.inputs.files.horizon import parse_horizon
from sun_mcp.inputs.files.horizon_orientation import Zero
from sun_mcp.inputs.files.opening import FileKind
from sun_mcp.inputs.site import Site
from sun_mcp.refusal import Refusal
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.kinds import Document, FileName, Items
from sun_mcp.toolkit.requests import Request

_FARTHEST_M = 1_000_000
_HORIZON_FILE = FileKind((".csv", ".hor", ".json", ".txt"), limits.HORIZON_BYTES)
_HORIZON_TEXT = Document(
    "str | Sequence[float] | Sequence[Sequence[float]]",
    max_bytes=limits.HORIZON_BYTES,
    file_help="A terrain profile's file: PVGIS CSV or JSON, azimuth and elevation, or elevations.",
)


class Obstacle(Request):
    """An upright rectangle, square-on to the point."""

    azimuth_deg: float = Field(ge=0, le=360, description="Bearing to it.")
    distance_m: float = Field(ge=0.01, le=_FARTHEST_M, description="To its near face.")
    height_m: float = Field(ge=0, le=_FARTHEST_M, description="Above the point.")
    width_m: float = Field(ge=0.001, le=_FARTHEST_M)
    offset_m: float = Field(
        0, ge=-_FARTHEST_M, le=_FARTHEST_M, description="Its middle, to the right."
    )


class Horizon(Request):
    """The hills."""

    horizon: Annotated[str | None, _HORIZON_TEXT] = Field(
        None, description="Hills: azimuth,elevation lines, elevations evenly from N, or PVGIS text."
    )
    horizon_file: Annotated[str | None, FileName()] = None
    horizon_zero: Zero | None = None

    @property
    def has_horizon(self) -> bool:
        return bool(self.horizon or self.horizon_file)

    def profile(self, site: Site, call: Call) -> skyline.Profile | None:
        if self.horizon and self.horizon_file:
            raise Refusal("horizon and horizon_file were both given. Give one of them.")
        text = self.horizon
        if self.horizon_file:
            text = decode(call.files.read("horizon_file", self.horizon_file, _HORIZON_FILE))
        return parse_horizon(text, self.horizon_zero, site.latitude, call.notes) if text else None


class Surroundings(Horizon):
    """The hills, and what stands nearer."""

    obstacles: Annotated[
        list[Obstacle] | None, Items(most=limits.OBSTACLES, way_round="Use a horizon instead.")
    ] = Field(None, description="Buildings, fences, trees: upright rectangles facing the point.")

    def skyline(self, site: Site, call: Call, wall: skyline.Wall | None = None) -> skyline.Skyline:
        obstacles = tuple(skyline.Obstacle(**dict(obstacle)) for obstacle in self.obstacles or ())
        for index, obstacle in enumerate(obstacles):
            if wall and wall.is_before(obstacle):
                left_deg, right_deg = obstacle.sides_deg() % 360.0
                call.notes.append(
                    f"obstacles[{index}] spans bearings {left_deg:.0f}° to {right_deg:.0f}°, "
                    "behind the wall, so it casts no shade here. If it is in front, check facing "
                    "and the sign of offset_m, which is to the right as you look at the obstacle."
                )
        return skyline.Skyline(self.profile(site, call), obstacles, wall)
