"""The argument that says which spot of a plan is asked about, and what is seen from there."""

from dataclasses import replace
from typing import Annotated

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.plans import PlanLayout, PlanRequest
from sun_mcp.common.shapes import POINTS
from sun_mcp.core.shade.obstruction import Obstruction, Wall
from sun_mcp.core.shade.outlook import Outlook, outlines_by_layer
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import ROUNDING_M, Buildings, Spot, gap_m, is_behind, is_in_crown
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import optional
from sun_mcp.inputs.plan_points import names_of
from sun_mcp.inputs.site import Site
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render import phrases

SUNS_A_DAY = 1_000
"""About how many directions are tested to find one day's periods of sun."""
_DIRECTIONS_FOR_THE_SKY = 400_000
"""About how many directions are tested to draw the sky, and to weigh its light."""
_WORTH_TELLING_M = 0.01


class SpotRequest(PlanRequest):
    """A plan, and the spot on it that is asked about."""

    spot: Annotated[str | None, POINTS] = optional(
        'Among the shapes: "x,y", "x,y,z" or a saved name. Default "0,0".'
    )

    def among_shapes(
        self, around: Obstruction, site: Site, call: Call, *, suns: int, usual_z_m: float = 0.0
    ) -> Obstruction:
        """Add the plan's shapes, as they are seen from the spot, to what else stands around it.

        `suns` is about how many directions will be tested, so that too much work is refused first.
        """
        spots = self.spots_in("spot", self.spot or "0,0", usual_z_m)
        if len(spots) > 1:
            raise Refusal(f"spot has {len(spots)} points. Give one, or give shade_map its spots.")
        given = spots if self.spot else []
        return self.among_shapes_at(
            spots, given, around, site, call, suns=suns, usual_z_m=usual_z_m
        )

    def among_shapes_at(
        self,
        spots: list[Spot],
        given: list[Spot],
        around: Obstruction,
        site: Site,
        call: Call,
        *,
        suns: int,
        usual_z_m: float = 0.0,
    ) -> Obstruction:
        """Add the plan's shapes, as they are seen from several spots, to what else stands around.

        `given` has those of the spots that the user wrote. The rest are the default, which notes
        and refusals point out.
        """
        if not self.has_shapes:
            if any(spot[:3] != (0.0, 0.0, usual_z_m) for spot in spots):
                no_shapes = "spot changes nothing, since there are no shapes around it."
                call.notes.append(for_caller(no_shapes))
            return around
        if len(given) < len(spots) and self.saved and (names := names_of(self.saved.named_spots)):
            no_spot = f"No spot was given, so 0,0 is used. The site's own are: {names}."
            call.notes.append(for_caller(no_spot))
        described = self.described(call)
        layout = self.layout(site, described, call)
        _check_size(layout.shapes, spots)
        buildings = Buildings(layout.shapes)
        placed = [
            self._outside(spot, spot in given, buildings, around.wall, layout, call)
            for spot in spots
        ]
        self.note_low_shapes(described, min(spot.z_m for spot in spots), "the spot", call)
        if around.wall and around.wall.is_upright and not spots[0].z_m:
            call.notes.append(
                advised(
                    "The spot is at the foot of the wall.", "For a window, give its height: x,y,z."
                )
            )
        if around.wall:
            self._note_shapes_behind(around.wall, placed[0], described, layout, call)
        if any(is_in_crown(spot, shape) for spot in spots for shape in described):
            advice = (
                "For a spot under the tree, give the tree a base_m: the height at which its crown "
                "starts."
            )
            call.notes.append(advised("The spot is inside a tree's crown.", advice))
        outlines = list(outlines_by_layer(layout.shapes, placed))
        outlook = Outlook(layout.shapes, spots, layout.plan.bearing_deg, layout.leaf_fall, outlines)
        _check_work(outlook, suns, call)
        return replace(around, outlook=outlook)

    def _outside(
        self,
        spot: Spot,
        is_given: bool,
        buildings: Buildings,
        wall: Wall | None,
        layout: PlanLayout,
        call: Call,
    ) -> Spot:
        """Place a spot just outside the wall or roof that it is on, or refuse it."""
        facing_deg = wall.facing_deg - layout.plan.bearing_deg if wall else None
        at, inside = buildings.place(spot, facing_deg)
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
        if wall and wall.is_upright and buildings.is_faced(at, facing_deg or 0.0):
            call.notes.append(
                advised(
                    f"The {name} is on a building's wall that does not look towards "
                    f"{phrases.bearing(wall.facing_deg)}.",
                    "facing is a true bearing, whatever plan_bearing is: check both.",
                )
            )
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


def _check_size(shapes: list[Shape], spots: list[Spot]) -> None:
    corners = sum(len(ring) for shape in shapes for ring in shape.rings)
    if corners * len(spots) > limits.CORNERS_TIMES_SPOTS:
        raise Refusal(
            f"spot has {len(spots)} points, too many among {corners:,} corners of shapes. Give at "
            f"most {limits.CORNERS_TIMES_SPOTS // corners}, or fewer buildings."
        )


def share_of_work_limit(outlook: Outlook, suns: int) -> float:
    """Estimate the work of testing so many directions, as a share of what a call may do."""
    passes = 2 if outlook.has_proposal else 1
    # Each outline costs a step for each Sun, even where no edge is near it.
    each = outlook.steps_per_direction() + len(outlook.outlines)
    return passes * (suns + _DIRECTIONS_FOR_THE_SKY) * each / limits.SHADE_STEPS


def _check_work(outlook: Outlook, suns: int, call: Call) -> None:
    if (times := share_of_work_limit(outlook, suns)) > 1.0:
        less = "fewer points in spot" if len(outlook.spots) > 1 else "fewer days"
        raise Refusal(
            f"These shapes are {times:.1f} times the limit of work for this question. Give fewer "
            f"or simpler shapes, or {less}."
        )
    share_shade_work(times, call)


def share_shade_work(share_of_limit: float, call: Call) -> None:
    """Count some work among shapes against what the answers of one PDF may do together."""
    call.share(100.0 * share_of_limit, 100.0, "units of work among shapes")
