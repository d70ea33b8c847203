"""Saving a place and what stands around it, to be asked about by name."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace

from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.plans import PlanLayout
from sun_mcp.common.site_report import what_stands_around
from sun_mcp.common.sites.folder import Kept, SiteFolder
from sun_mcp.common.sites.format import SavedSite
from sun_mcp.common.sites.names import site_name
from sun_mcp.common.sky import PlacedResult
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.results import Part
from sun_mcp.inputs.plan_points import names_of, parse_outline
from sun_mcp.inputs.site import Site
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import quoted
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.drawings import Heading, SitePlan
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Table
from sun_mcp.tools.save_site.request import SiteRequest

_MOST_HORIZON_POINTS = 360


class StoredShape(Part):
    kind: str
    points: str
    height_m: float
    base_m: float
    ridge_height_m: float | None
    ridge_along: str | None
    width_m: float | None
    deciduous: bool
    label: str | None
    proposed: bool


class SiteResult(PlacedResult):
    name: str
    saved: bool = Field(description="False with a name alone.")
    path: str | None = Field(description="Null over HTTP.")
    earlier_path: str | None = Field(description="The copy of what this save replaced.")
    plan_bearing: float = Field(description="Degrees from true north.")
    shapes: list[StoredShape] = Field(description="As they can be given back.")
    area: str | None
    spots: str | None
    buildings_file: str | None = Field(description="The file that the buildings were copied from.")
    buildings: int
    default_height_m: float | None
    horizon: str | None = Field(description='Azimuth,elevation lines, up to 360, or "flat".')
    horizon_points: int


@dataclass(frozen=True)
class StoredSite:
    """A site as it is now stored, and its plan."""

    stored: SavedSite
    site: Site
    layout: PlanLayout
    area: Floats | None
    spots: list[Spot]
    ruler: Ruler
    file: Kept | None
    """The site's file. It is None on a shared server, whose paths are not the caller's to see."""
    is_saved: bool


def result_of(found: StoredSite) -> SiteResult:
    stored, (path, earlier) = found.stored, found.file or (None, None)
    points = stored.horizon if isinstance(stored.horizon, list) else []
    horizon = "flat" if stored.horizon == "flat" else None
    if 0 < len(points) <= _MOST_HORIZON_POINTS:
        horizon = "\n".join(f"{azimuth:.10g},{elevation:.10g}" for azimuth, elevation in points)
    return SiteResult.at(
        found.site,
        stored,
        saved=found.is_saved,
        path=path and str(path),
        earlier_path=earlier and str(earlier),
        plan_bearing=found.layout.plan.bearing_deg,
        shapes=[shape.model_dump() for shape in stored.shapes],
        buildings_file=stored.buildings_from,
        buildings=len(stored.buildings),
        horizon=horizon,
        horizon_points=len(points),
    )


def present(found: StoredSite, _request: SiteRequest) -> Answer:
    stored, site, layout = found.stored, found.site, found.layout
    facts = {"Area": stored.area, "Spots": stored.spots, "Buildings": stored.buildings_from}
    if profile := stored.profile:
        highest_deg = profile.elevation_deg.max()
        facts["Horizon"] = f"{len(profile.azimuth_deg):,} points, up to {highest_deg:.1f}°"
    if found.file:
        facts["File"] = str(found.file.path)
    notes = []
    if found.file and found.file.earlier:
        notes.append(
            for_caller(
                f"It replaces the site of that name, which is kept as {found.file.earlier.name}."
            )
        )
    columns = [
        name for name in StoredShape.model_fields if any(getattr(s, name) for s in stored.shapes)
    ]
    heading = Heading(stored.name, site.coordinates, sentences.place(site))
    plan = SitePlan(
        heading, layout.shapes, found.area, found.spots, layout.plan.bearing_deg, found.ruler
    )
    # It is only described, so it needs no triangles.
    scene = replace(layout.in_front_of(Scene(skyline=profile)), shapes=layout.shapes)
    return Answer(
        title=f"Site: {stored.name}",
        headline=_headline(found),
        facts={name: " ".join(fact.split()) for name, fact in facts.items() if fact},
        tables=[Table.of_rows("Shapes", columns, stored.shapes)] if stored.shapes else [],
        charts=[plan],
        report=lambda: [plan, *what_stands_around(scene, found.ruler)],
        notes=notes,
        assumptions=[
            f"Place: {sentences.place(site)}, which is 0,0 on the plan. Times are "
            f"{site.zone.name}.",
            sentences.plan(scene),
            *sentences.trees(scene),
        ],
    )


def _lock(request: SiteRequest, call: Call) -> AbstractContextManager[None]:
    """Make reading, changing and writing a site one step, so that two changes at once both land."""
    folder = SiteFolder(call.settings)
    site_name(request.name)
    if request.is_name_alone:
        return nullcontext()
    folder.check_can_save()
    call.begin_work(is_heavy=True)  # The server's event loop must not wait for a lock.
    return folder.locked()


@tool(
    "Save a site",
    "shade",
    ("png", "svg", "pdf"),
    result=result_of,
    words=present,
    picture="beside",
    is_read_only=False,
    is_destructive=True,
    lock=_lock,
)
def save_site(request: SiteRequest, call: Call) -> StoredSite:
    """Saves a home or garden under a name, and draws its plan to check. Afterwards place "@name"
    gives any tool its place, shapes and horizon, and a call's own shapes are added. With name
    alone, it shows what is stored. Saving a name again replaces it; to add to it, give place
    "@name"."""
    folder, name = SiteFolder(call.settings), site_name(request.name)
    is_saving = not request.is_name_alone
    if not is_saving:
        request = SiteRequest(name=name, place=f"@{name}").completed(replace(call, notes=[]))
    described, site = request.described(call), request.site(call)
    area = parse_outline(request.area, "area") if request.area else None
    spots = request.spots_in("spots", request.spots, 0.0) if request.spots else []
    call.begin_work(is_heavy=True)
    layout = request.layout(site, described, call)
    for spot in (spot for spot in spots if layout.buildings.place(spot).inside):
        call.notes.append(
            advised(
                f"Spot {sentences.spot_name(spot, request.ruler)} is inside a building.",
                "Put a window on its wall, and give a roof's spot its height as z.",
            )
        )
    if request.saved and not is_saving:
        stored, path = request.saved, folder.find(name)
        file = Kept(path) if path and not call.settings.are_sites_shared else None
    else:
        file = folder.save(stored := request.to_store(site, layout, call))
    call.places[stored.name] = site.coordinates
    return StoredSite(stored, site, layout, area, spots, request.ruler, file, is_saving)


def _headline(found: StoredSite) -> str:
    stored = found.stored
    counts = {
        "shape": len(stored.shapes),
        "imported building": len(stored.buildings),
        "spot": len(found.spots),
    }
    holds = [phrases.counted(count, noun) for noun, count in counts.items() if count]
    holds += ["an area"] if stored.area else []
    holds += ["a horizon"] if stored.profile else []
    names = names_of(found.spots)
    state = "now saved" if found.is_saved else "stored"
    what = phrases.listed(holds) if holds else "nothing around it"
    headline = f"The site {quoted(stored.name)}, {found.site.where}, is {state}, with {what}."
    bearing = phrases.bearing(found.layout.plan.bearing_deg)
    check = f"Check its plan, whose +y points to {bearing}. " if found.layout.shapes else ""
    spot = f", and as spot one of {names}" if names else ""
    return advised(headline, f'{check}To ask about it, give place "@{stored.name}"{spot}.')
