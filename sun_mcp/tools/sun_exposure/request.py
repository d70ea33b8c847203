"""The arguments of `sun_exposure`, and the wall or slope that they describe."""

from typing import Annotated

from sun_mcp.common.requests import Brief, DirectionText, Hours, StepDays, WhereAndDates
from sun_mcp.common.spot import Surroundings
from sun_mcp.core.shade.receivers import Wall
from sun_mcp.framework.kinds import NeverZero, optional
from sun_mcp.inputs.directions import Compass
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal


class ExposureRequest(Hours, Surroundings, WhereAndDates):
    step_days: StepDays = None
    facing: DirectionText = optional(
        'For a window or wall: where it looks, "SW", degrees or "all". Omit for ground.'
    )
    tilt_deg: float | None = optional("With facing: a roof window's or slope's.", 0, 90)
    overhang_depth_m: float = optional(
        "How far an eave or balcony above sticks out. Needs facing.", 0, 1_000, default=0
    )
    overhang_height_m: float = optional("Its height above the point.", 0, 1_000, default=0)
    threshold_h: Annotated[float | None, NeverZero()] = optional(
        "Find the dates with this many hours.", 0, 24
    )
    brief: Brief = False

    @property
    def faces_every_way(self) -> bool:
        return (self.facing or "").lower() == "all"

    def wall(self, compass: Compass, notes: list[str]) -> Wall | None:
        """Read the surface that is asked about. It is None for level ground."""
        for name in ("overhang_depth_m", "tilt_deg"):
            if getattr(self, name) and self.facing is None:
                raise Refusal(f'{name} needs facing, such as "S": the way the wall or slope looks.')
        if self.overhang_depth_m and not self.overhang_height_m:
            raise Refusal(
                "overhang_depth_m needs overhang_height_m: the eave's height above the point."
            )
        if self.overhang_height_m and not self.overhang_depth_m:
            notes.append(for_caller("overhang_height_m was ignored: there is no overhang_depth_m."))
        if self.faces_every_way and self.tilt_deg not in (None, 0, 90):
            notes.append(for_caller('tilt_deg was ignored: facing "all" is for upright walls.'))
        if self.facing is None or self.faces_every_way:
            return None
        if self.tilt_deg == 0:
            fact = "tilt_deg 0 was taken as not given, so the surface is upright."
            notes.append(for_caller(f"{fact} For a level one, leave out facing."))
        facing_deg = compass.bearing(self.facing, "facing").azimuth_deg
        return self._upright(facing_deg)._replace(tilt_deg=self.tilt_deg or 90.0)

    def every_wall(self) -> list[Wall]:
        """List the walls at the eight points from north, if all facings are asked for."""
        return [self._upright(45.0 * point) for point in range(8)] if self.faces_every_way else []

    def _upright(self, facing_deg: float) -> Wall:
        return Wall(facing_deg, self.overhang_depth_m, self.overhang_height_m)
