"""The arguments that say which spot is asked about, and the scene around it."""

from dataclasses import replace
from typing import Annotated, ClassVar

import numpy as np

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.horizon import Horizon
from sun_mcp.common.plans import PlanLayout, PlanRequest
from sun_mcp.common.shapes import POINTS
from sun_mcp.core.shade.receivers import Vantage, Wall
from sun_mcp.core.shade.shapes import ObstacleWall, Shape
from sun_mcp.core.shade.spots import ROUNDING_M, Spot, gap_m, is_behind, is_in_crown
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Items, Request, optional, required
from sun_mcp.inputs.plan_points import names_of
from sun_mcp.inputs.site import Site
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render import phrases

_WORTH_TELLING_M = 0.01
_FARTHEST_M = 1_000_000
OBSTACLES = Items(most=limits.OBSTACLES, way_round="Use a horizon instead.")


class SpotRequest(Horizon, PlanRequest):
    """A plan among hills, and the spot on it that is asked about."""

    spot: Annotated[str | None, POINTS] = optional(
        'Among the shapes: "x,y", "x,y,z" or a saved name. Default "0,0".'
    )

    default_rises_to_a_roof: ClassVar[bool] = False
    """Whether a 0,0 that is inside a building stands for its roof, and is not refused."""

    def vantage(
        self, site: Site, call: Call, wall: Wall | None = None, usual_z_m: float = 0.0
    ) -> Vantage:
        """Put together the scene, and the one spot in it."""
        spots = self.spots_in("spot", self.spot or "0,0", usual_z_m)
        if len(spots) > 1:
            raise Refusal(f"spot has {len(spots)} points. Give one, or give shade_map its spots.")
        return self.vantage_at(spots, spots if self.spot else [], site, call, wall, usual_z_m)

    def vantage_at(
        self,
        spots: list[Spot],
        given: list[Spot],
        site: Site,
        call: Call,
        wall: Wall | None = None,
        usual_z_m: float = 0.0,
    ) -> Vantage:
        """Put together the scene, and several spots in it.

        `given` has those of the spots that the user wrote. The rest are the default, which notes
        and refusals point out.
        """
        obstacles, hills = self._obstacles(wall, call.notes), self.hills(site, call)
        if not self.has_shapes:
            if any(spot[:3] != (0.0, 0.0, usual_z_m) for spot in spots):
                no_shapes = "spot changes nothing, since there are no shapes around it."
                call.notes.append(for_caller(no_shapes))
            return Vantage(hills.around(np.zeros((1, 3)), [], obstacles), wall)
        if len(given) < len(spots) and self.saved and (names := names_of(self.saved.named_spots)):
            no_spot = f"No spot was given, so 0,0 is used. The site's own are: {names}."
            call.notes.append(for_caller(no_spot))
        described = self.described(call)
        layout = self.layout(site, described, call)
        may_rise = self.default_rises_to_a_roof and not given
        if may_rise and (under := layout.buildings.place(spots[0]).inside):
            spots = [Spot(0.0, 0.0, under.roof_m(0.0, 0.0))]
        placed = [self._outside(spot, spot in given, layout, wall, call) for spot in spots]
        self.note_low_shapes(described, min(spot.z_m for spot in spots), "the spot", call)
        if wall and wall.is_upright and not spots[0].z_m:
            fact = "The spot is at the foot of the wall."
            call.notes.append(advised(fact, "For a window, give its height: x,y,z."))
        if wall:
            self._note_shapes_behind(wall, placed[0], described, layout, call)
        if any(is_in_crown(spot, shape) for spot in spots for shape in described):
            advice = (
                "For a spot under the tree, give the tree a base_m: the height at which its crown "
                "starts."
            )
            call.notes.append(advised("The spot is inside a tree's crown.", advice))
        points = np.array([at[:3] for at in placed])
        scene = layout.in_front_of(hills).around(points, layout.shapes, obstacles)
        return Vantage(scene, wall, spots, points)

    def _obstacles(self, wall: Wall | None, notes: list[str]) -> list[ObstacleWall]:
        """Read the obstacles, in a tool that takes them."""
        return []

    def _outside(
        self, spot: Spot, is_given: bool, layout: PlanLayout, wall: Wall | None, call: Call
    ) -> Spot:
        """Place a spot just outside the wall or roof that it is on, or refuse it."""
        facing_deg = wall.facing_deg - layout.plan.bearing_deg if wall else None
        at, inside = layout.buildings.place(spot, facing_deg)
        name = f"spot {sentences.spot_name(spot, self.ruler)}"
        if inside:
            which = quoted(inside.label) if inside.label else "a building"
            which += ", which is proposed" if inside.is_proposed else ""
            roof = self.ruler.length(inside.roof_m(spot.x_m, spot.y_m), ".2f")
            raise Refusal(
                f"{name}{'' if is_given else ', the default,'} is inside {which}. Give a spot in "
                f"the open or on its wall. For its roof, give a z of {roof}."
            )
        if gap_m(spot, at) > _WORTH_TELLING_M:
            moved = (
                f"The {name} is up to {self.ruler.length(ROUNDING_M)} inside a building, so it was "
                "taken to be on its wall or roof."
            )
            call.notes.append(for_caller(moved))
        if wall and wall.is_upright and layout.buildings.is_faced(at, facing_deg or 0.0):
            fact = f"The {name} is on a building's wall that does not look towards"
            advice = "facing is a true bearing, whatever plan_bearing is: check both."
            call.notes.append(advised(f"{fact} {phrases.bearing(wall.facing_deg)}.", advice))
        return at

    def _note_shapes_behind(
        self, wall: Wall, spot: Spot, described: list[Shape], layout: PlanLayout, call: Call
    ) -> None:
        """Note the shapes that are wholly behind the wall, which suggests a wrong facing.

        Buildings that already stand are left out, since the wall's own house is behind it.
        """
        facing_deg = wall.facing_deg - layout.plan.bearing_deg
        behind = [
            (shape.kind != "building" or shape.is_proposed) and is_behind(shape, spot, facing_deg)
            for shape in described
        ]
        if wall.is_upright and (named := self.named(behind)):
            fact = "Wholly behind the wall, and so casting no shade on it:"
            advice = "If that is not meant, check facing and plan_bearing."
            plainly = "Some shapes are wholly behind the wall, and cast no shade on it."
            call.notes.append(for_caller(f"{fact} {named}. {advice}", plainly))


class Obstacle(Request):
    """An upright rectangle, square-on to the point."""

    azimuth_deg: float = required("Bearing to it.", 0, 360)
    distance_m: float = required("To its near face.", 0.01, _FARTHEST_M)
    height_m: float = required("Above the point.", 0, _FARTHEST_M)
    width_m: float = required("Across.", 0.001, _FARTHEST_M)
    offset_m: float = optional("Its middle, to the right.", -_FARTHEST_M, _FARTHEST_M, default=0)


class Surroundings(SpotRequest):
    """A spot among hills and shapes, and the obstacles that it sees."""

    obstacles: Annotated[list[Obstacle] | None, replace(OBSTACLES, is_described_elsewhere=True)] = (
        optional("Rectangles facing the spot, with heights above it. Use shapes instead.")
    )

    def _obstacles(self, wall: Wall | None, notes: list[str]) -> list[ObstacleWall]:
        """Read the obstacles, with a note on any that is behind the wall."""
        read = [ObstacleWall(**dict(obstacle)) for obstacle in self.obstacles or ()]
        for index, obstacle in enumerate(read):
            if wall and wall.is_upright and (wall.aside_deg(obstacle.sides_deg()) > 89.999).all():
                left, right = obstacle.sides_deg() % 360.0
                told = (
                    f"obstacles[{index}] spans bearings {left:.0f}° to {right:.0f}°, behind "
                    "the wall, so it casts no shade here. If it is in front, check facing and the "
                    "sign of offset_m, which is to the right as you look at the obstacle."
                )
                plainly = f"Obstacle {index + 1} is behind the wall, so it casts no shade here."
                notes.append(for_caller(told, plainly))
        return read
