"""The arguments of `save_site`, and the site that they make."""

from dataclasses import replace
from typing import Annotated, Self

from sun_mcp import limits
from sun_mcp.common.horizon import Horizon
from sun_mcp.common.plans import PlanLayout, PlanRequest
from sun_mcp.common.requests import Where
from sun_mcp.common.shapes import POINTS
from sun_mcp.common.sites.folder import SiteFolder
from sun_mcp.common.sites.format import SavedSite
from sun_mcp.common.sites.names import site_name
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Label, optional, required
from sun_mcp.inputs.plan_points import names_in, parse_spots, spots_called, written_spots
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.zones import zone_at
from sun_mcp.refusal import Refusal, quoted


class SiteRequest(Horizon, PlanRequest):
    name: Annotated[str, Label()] = required("Letters, digits, spaces and hyphens.")
    area: Annotated[str | None, POINTS] = optional("As in shade_map.")
    spots: Annotated[str | None, POINTS] = optional('"kitchen: 1.5,0,1.6; bed: 3,4"')

    @property
    def is_name_alone(self) -> bool:
        """Whether nothing but the name is given, or only values that fill the arguments."""
        given = self.model_dump(exclude_defaults=True, exclude={"name", "horizon_zero"})
        return not any(value and value != "0" for value in given.values())

    def completed(self, call: Call) -> Self:
        """Start from the saved site that `place` names, if it names one.

        The configured home is never started from, since its shapes would be added unasked. The
        call's shapes and spots join the site's, and a spot replaces any of the same name.
        """
        _check_names_differ(self.spots)
        if not self.place:
            return self
        request = super().completed(call)
        if not (site := request.saved):
            return request
        stored = [shape.model_dump() for shape in site.shapes]
        shapes = [shape for shape in self.shapes or () if shape.model_dump() not in stored]
        spots = request.spots
        if self.spots and site.spots:
            new = parse_spots(self.spots, "spots")
            names = {spot.label for spot in new if spot.label}
            old = site.named_spots
            replaced = {spot.label for name in names for spot in spots_called(name, old)}
            kept = [spot for spot in old if spot.label not in replaced]
            spots = written_spots([*kept, *new])
        if len(spots or "") > limits.POINTS_CHARS:
            raise Refusal(f"With the site's own, spots is over {limits.POINTS_CHARS:,} characters.")
        return request.model_copy(update={"shapes": shapes, "spots": spots})

    def site(self, call: Call) -> Site:
        """Resolve the place.

        With none given, a new site is at the configured home. An existing one is refused, since
        saving it would move it there.
        """
        if self.has_place or self.buildings_file:
            return super().site(call)
        if SiteFolder(call.settings).find(name := site_name(self.name)):
            raise Refusal(
                f'No place was given. To add to {quoted(name)}, give place "@{name}". To replace '
                "it, give where it is and all that it holds."
            )
        home = Where.model_validate(self.model_dump(include={"timezone"}, exclude_unset=True))
        if (home := home.completed(replace(call, notes=[]))).saved:
            call.notes.append("No location was given, so the place of the configured home is used.")
        return home.site(call)

    def to_store(self, site: Site, layout: PlanLayout, call: Call) -> SavedSite:
        """Put the call, and the site that it builds on, into the form that is stored."""
        shapes = [*(self.saved.shapes if self.saved else ()), *(self.shapes or ())]
        if len(shapes) > limits.SHAPES:
            raise Refusal(f"That makes {len(shapes)} shapes, over the limit of {limits.SHAPES}.")
        horizon = self.saved.horizon if self.saved else None
        if self.horizon or self.horizon_file:
            horizon = "flat"
            if profile := self.hills(site, call).skyline:
                # A profile's azimuths are spread a hair apart, which the rounding undoes.
                azimuths_deg = profile.azimuth_deg.round(5).tolist()
                horizon = list(zip(azimuths_deg, profile.elevation_deg.tolist(), strict=True))
        buildings = self.saved.buildings if self.saved else []
        if self.buildings_file and (footprints := self.footprints(call)):
            from sun_mcp.common.sites.buildings import saved_buildings

            buildings = saved_buildings(footprints)
        is_own_zone = site.zone.name == zone_at(site.latitude, site.longitude, [], None).name
        return SavedSite(
            version=1,
            name=site_name(self.name),
            label=site.name,
            latitude=site.latitude,
            longitude=site.longitude,
            timezone=site.zone_text or (None if is_own_zone else site.zone.name),
            answer_in="ft" if self.written.in_feet else "m",
            plan_bearing=layout.plan.bearing_deg if self.plan_bearing else None,
            area=self.area,
            spots=self.spots,
            shapes=shapes,
            horizon=horizon,
            default_height_m=self.default_height_m if buildings else None,
            buildings_from=self.buildings_from,
            buildings=buildings,
        )


def _check_names_differ(spots: str | None) -> None:
    """Refuse spots such as "bed" and "Bed", since a name is asked for in any case."""
    spelt: dict[str, str] = {}
    for name in names_in(spots or ""):
        if (earlier := spelt.setdefault(plain(name), name)) != name:
            raise Refusal(
                f"spots has {quoted(earlier)} and {quoted(name)}, which are one name, since case "
                f'and accents do not count. Call one of them something else, such as "{name} 2".'
            )
