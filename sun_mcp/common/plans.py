"""The arguments that describe a plan: its shapes, its bearing and its file of buildings."""

import math
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from sun_mcp import limits
from sun_mcp.common.requests import Where
from sun_mcp.common.shapes import SHAPES, DescribedShape
from sun_mcp.common.sites.folder import SiteFolder
from sun_mcp.core.earth import Plan
from sun_mcp.core.shade.leaves import LeafFall
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import ROUNDING_M, Buildings, Spot
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import FileName, RarelyZero, optional
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.plan_points import parse_spots
from sun_mcp.inputs.site import Site, check_found, site_at
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, quoted

if TYPE_CHECKING:
    from sun_mcp.inputs.files.buildings.footprints import Footprints

_MOST_NAMED = 5


class PlanLayout(NamedTuple):
    """A plan's axes on the Earth, and all that stands on it."""

    plan: Plan
    shapes: list[Shape]
    leaf_fall: LeafFall
    buildings: Buildings

    def in_front_of(self, hills: Scene) -> Scene:
        """Return the empty plan in front of some hills, ready for what stands on it."""
        return replace(hills, bearing_deg=self.plan.bearing_deg, leaf_fall=self.leaf_fall)


class PlanRequest(Where):
    """A place, and a scene on the user's own axes around it."""

    shapes: Annotated[list[DescribedShape] | None, replace(SHAPES, is_described_elsewhere=True)] = (
        optional("Buildings, walls and trees, as in shade_map.")
    )
    plan_bearing: Annotated[str | None, RarelyZero("str | float")] = optional(
        "Where +y points: NE or degrees. +x is to its right. Default N."
    )
    buildings_file: Annotated[str | None, FileName()] = optional("GeoJSON or OSM.")
    default_height_m: float = optional("For those with none.", 0.1, 1_000, default=9)
    _footprints: Any = None

    @property
    def has_shapes(self) -> bool:
        """Whether anything stands on the plan."""
        is_saved = self.saved and (self.saved.shapes or self.saved.buildings)
        return bool(self.shapes or self.buildings_file or is_saved)

    @property
    def buildings_from(self) -> str | None:
        """The name of the file that the buildings are from, without its folder."""
        if self.buildings_file:
            return PureWindowsPath(self.buildings_file).name
        return self.saved.buildings_from if self.saved else None

    def site(self, call: Call) -> Site:
        """Resolve the place. A file of buildings gives its own addresses, or else its middle."""
        if self.saved or not self.buildings_file:
            return super().site(call)
        from sun_mcp.inputs.files.buildings import middle_of
        from sun_mcp.inputs.files.buildings.addresses import find_address, offered_addresses

        footprints = self._footprints_of(self.buildings_file, call)
        text = "" if self.latitude or self.longitude else self.place or ""
        if house := find_address(text, footprints):
            call.notes.append(f"0,0 on the plan is {house.name}, where the map has that address.")
            return call.placed(site_at(house, self.timezone, call.notes))
        if self.has_place:
            try:
                site = super().site(call)
                check_found("place", site, "among the buildings of buildings_file")
            except Refusal as cause:
                raise Refusal(f"{cause} {offered_addresses(text, footprints)}".strip()) from None
        else:
            site = site_at(Locality(None, *middle_of(footprints)), self.timezone, call.notes)
        if not (self.latitude or self.longitude) and (site.name or not self.place):
            middle_is = f"0,0 on the plan is the middle of {site.name or 'the buildings'}."
            call.notes.append(advised(middle_is, "For another site, give its coordinates."))
        return site

    def described(self, call: Call) -> list[Shape]:
        """Read the shapes that were described: the call's own, and then the saved site's."""
        shapes = [
            each.shape(f"shapes[{n}]", call.notes) for n, each in enumerate(self.shapes or ())
        ]
        if site := self.saved:
            with SiteFolder(call.settings).reading(site.name):
                shapes += [each.shape(f"shapes[{n}]", []) for n, each in enumerate(site.shapes)]
        return shapes

    def footprints(self, call: Call) -> "Footprints | None":
        """Read the buildings of the call's file, or else those that the saved site copied."""
        if self.buildings_file:
            return self._footprints_of(self.buildings_file, call)
        if not (self.saved and self.saved.buildings):
            return None
        from sun_mcp.common.sites.buildings import footprints_of

        with SiteFolder(call.settings).reading(self.saved.name):
            return footprints_of(self.saved.buildings)

    def layout(self, site: Site, described: list[Shape], call: Call) -> PlanLayout:
        """Put the described shapes and the file's buildings on one plan."""
        bearing = call.compass(site).bearing(self.plan_bearing or "N", "plan_bearing")
        plan, shapes = Plan(site.latitude, site.longitude, bearing.azimuth_deg), described.copy()
        if footprints := self.footprints(call):
            from sun_mcp.inputs.files.buildings import shapes_on

            shapes += shapes_on(plan, footprints, self.default_height_m, call.notes)
        leaf_fall = LeafFall(site.latitude, site.own_zone or site.zone)
        if not leaf_fall.bare_months and any(shape.is_deciduous for shape in described):
            call.notes.append("In the tropics, a deciduous tree is taken to be in leaf all year.")
        return PlanLayout(plan, shapes, leaf_fall, Buildings(shapes))

    def spots_in(self, name: str, text: str, usual_z_m: float) -> list[Spot]:
        """Read an argument's spots, and give a height to those that have none."""
        spots = parse_spots(text, name, self.saved.named_spots if self.saved else ())
        if len(spots) > limits.SPOTS:
            raise Refusal(f"{name} has {len(spots)} points, over the limit of {limits.SPOTS}.")
        return [spot._replace(z_m=usual_z_m) if math.isnan(spot.z_m) else spot for spot in spots]

    def note_low_shapes(self, described: list[Shape], level_m: float, of: str, call: Call) -> None:
        """Note the call's shapes that reach no higher than a level, unless they are its floor."""
        low = [
            shape.highest_m <= level_m
            and not (shape.kind == "building" and level_m - shape.highest_m <= ROUNDING_M)
            for shape in described
        ]
        if named := self.named(low):
            note = (
                f"Wholly below {of}, {self.ruler.length(level_m)} up, and so casting no shade on "
                f"it: {named}. Every height is from the ground, so give a parapet's as the roof's "
                "plus its own."
            )
            call.notes.append(for_caller(note))

    def named(self, is_meant: list[bool]) -> str:
        """Name some of the call's own shapes for a note, by a flag for each described shape."""
        names = [
            f"shapes[{n}] ({quoted(given.label) if given.label else given.kind})"
            for n, (given, is_named) in enumerate(zip(self.shapes or (), is_meant, strict=False))
            if is_named
        ]
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        return ", ".join(names[:_MOST_NAMED]) + more

    def _footprints_of(self, name: str, call: Call) -> "Footprints":
        call.begin_work(is_heavy=True)
        from sun_mcp.inputs.files.buildings import read_buildings

        # It is kept, since the place and the plan may both need it.
        footprints: Footprints = self._footprints or read_buildings(call.files, name)
        self._footprints = footprints
        return footprints
