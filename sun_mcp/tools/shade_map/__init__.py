"""Where the sun falls across a garden, roof or block."""

from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.horizon import Horizon
from sun_mcp.common.requests import Hours, TimeText, WhereAndDates, dates_in
from sun_mcp.common.sky import PlacedResult
from sun_mcp.core.shade.solids import has_a_wood
from sun_mcp.core.shade.spots import Buildings, Spot
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import RarelyZero, optional
from sun_mcp.framework.results import Part, Period
from sun_mcp.inputs.moments import Moment, resolve_moment
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.drawings import Heading, MappedPlan, ShadePlan
from sun_mcp.render.ruler import Ruler
from sun_mcp.tools.shade_map import cells, words
from sun_mcp.tools.shade_map.findings import ShadeMap, ShadiestDay, light_on, open_ground
from sun_mcp.tools.shade_map.light import highest_and_lowest, light_at, light_over, study_lights
from sun_mcp.tools.shade_map.plan import AreaRequest
from sun_mcp.tools.shade_map.report import report_of


class MapRequest(Horizon, AreaRequest, Hours, WhereAndDates):
    time: TimeText = optional("For one moment's shadows, on start_date.")
    threshold_h: Annotated[float, RarelyZero()] = optional(
        "Hours a day that are enough. Default 6.", 0, 24, default=6
    )
    min_elevation_deg: float = optional("A lower Sun does not count.", 0, 90, default=0)

    def when(self, site: Site, call: Call) -> Dates | Moment:
        """Resolve the dates to map, or with `time` the one moment."""
        if not self.time:
            return dates_in(self, "start_date", "end_date", site, call)
        if self.end_date not in (None, self.start_date) or self.hours([]):
            raise Refusal(
                "time is for one moment's shadows on start_date. Leave it out, or leave out "
                "end_date, from_time and to_time."
            )
        return resolve_moment(site, self.start_date, self.time, now_s=call.now_s, notes=call.notes)


class MapCell(Part):
    x_m: float
    y_m: float
    sun_h: float


class Totals(Part):
    """The sun over all the cells. Hours are null for one moment, and `sunlit_percent` otherwise."""

    mean_sun_h: float | None = None
    percent_over_threshold: float | None = None
    sunlit_percent: float | None = None
    area_over_threshold_m2: float | None = Field(
        default=None, description="In `before`, it counts the ground that the proposal will cover."
    )
    sunlit_m2: float | None = Field(default=None, description="Likewise, with time.")


class WorstDay(Part):
    date: str
    mean_sun_h: float
    percent_over_threshold: float


class SpotSun(Part):
    x_m: float
    y_m: float
    z_m: float
    sun_h: float | None = None
    before_sun_h: float | None = None
    periods: list[Period] | None = Field(default=None, description="For a single day.")
    sunlit: bool | None = None
    before_sunlit: bool | None = None
    label: str | None = None


class MapResult(PlacedResult):
    mean_sun_h: float | None = Field(description="Hours a day, with no cloud. Null with time.")
    mean_open_sky_h: float | None = Field(description="The same on open, level ground.")
    percent_over_threshold: float | None
    sunlit_percent: float | None = Field(description="With time.")
    time: str | None
    area_m2: float = Field(description="Of the area, less the buildings in it.")
    cell_m: float
    sunniest: MapCell | None
    shadiest: MapCell | None
    before: Totals | None = Field(description="The same cells, without the proposed shapes.")
    spots: list[SpotSun]
    grid: cells.CoarseGrid
    area_over_threshold_m2: float | None
    sunlit_m2: float | None = Field(description="With time.")
    built_over_m2: float | None = Field(description="Of the area, by the proposed buildings.")
    worst_day: WorstDay | None = Field(
        description="Of a range's days with the highest and lowest Sun, that with the lower mean."
    )


def result_of(found: ShadeMap) -> MapResult:
    light, ground, worst = found.light, found.ground, found.worst_day
    return MapResult.at(
        light.dates.site,
        found,
        **found.after._asdict(),
        mean_open_sky_h=light.open_sky_h,
        time=light.sky.moment if light.sun_deg else None,
        area_m2=ground.open_m2,
        built_over_m2=ground.built_over_m2 if found.before else None,
        cell_m=ground.grid.cell_m,
        grid=cells.coarse_grid(found),
        worst_day=worst and WorstDay.made_of(worst.totals, date=worst.date),
    )


def present(found: ShadeMap, request: MapRequest) -> Answer:
    dates, scene, ground = found.light.dates, found.scene, found.ground
    site, open_sky_h, notes = dates.site, found.light.open_sky_h, []
    threshold_h = told_h = None if request.time else request.threshold_h
    if open_sky_h and open_sky_h < request.threshold_h:
        told_h = None  # Its share would say nothing.
        notes.append(
            f"Even open ground gets only {phrases.duration(open_sky_h)} then, so no "
            f"part can get {request.threshold_h:g} h."
        )
    elif told_h and found.before and not found.before.area_over_threshold_m2:
        told_h = None  # Nothing against nothing would hide the loss.
        notes.append(f"No part gets {request.threshold_h:g} h, even without the proposal.")
    ruler, heading = request.ruler, Heading(site.name, site.coordinates, found.when)
    spots, table = [Spot(*spot[:4]) for spot in found.spots], cells.cell_table(found)
    mapped = MappedPlan(heading, scene, ground.area, ground.grid, ground.level_m, spots, ruler)
    chart = ShadePlan(mapped, *found.maps[1:], words.captions(found, told_h, ruler), threshold_h)
    facts = {"Area mapped": for_caller(f"{ground.open_m2:,.10g} m²", ruler.area(ground.open_m2))}
    if open_sky_h is not None:
        facts["Open, level ground"] = phrases.duration(open_sky_h)
    if found.most_lost and found.sunniest and found.shadiest:
        facts["Sunniest, after"] = words.told_cell(found.sunniest, found, ruler)
        facts["Shadiest, after"] = words.told_cell(found.shadiest, found, ruler)
    if built_m2 := ground.built_over_m2:
        facts["Built over"] = for_caller(
            f"{built_m2:,.10g} m² more", f"{ruler.area(built_m2)} more"
        )
    if threshold_h:
        notes += request.zero_note("threshold_h", f"{threshold_h:g} is used")
    if buildings_from := request.buildings_from:
        facts["Buildings"] = buildings_from
    return Answer(
        title=sentences.title("Shade map", dates),
        headline=words.map_headline(found, told_h, request.min_elevation_deg, request.ruler),
        facts=facts,
        tables=[*cells.spot_tables(found.spots, dates.first), cells.coarse_table(found)],
        data=table,
        charts=[chart],
        report=lambda: report_of(found, chart, facts),
        features=lambda: cells.cell_features(table, found.plan, ground.grid.cell_m),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            words.scene(found, request.ruler),
            *sentences.trees(scene),
            sentences.surroundings(scene, has_own_plan=True),
            f"The Sun counts while its centre, with refraction, is above "
            f"{request.min_elevation_deg:g}° and in view. Cloud is not counted. "
            "This is no test of any planning rule.",
        ],
    )


@tool(
    "Shade map",
    "shade",
    ("csv", "pdf", "png", "svg", "geojson"),
    result=result_of,
    words=present,
    picture="beside",
)
def shade_map(request: MapRequest, call: Call) -> ShadeMap:
    """Maps hours of sun, or one moment's shadows, across a garden, patio, roof or block, with a
    picture. Call it for "which part gets six hours", "would a tree here shade the patio" and "how
    much sun will the extension take" (mark it proposed). Lay out shapes in metres on any handy
    axes, with the place at 0,0. For one spot's dates and times in shade use sun_exposure."""
    described, spots = request.described(call), request.spot_points()
    area = request.outline(described, call.notes)
    grid, site = request.grid(area), request.site(call)
    when, hours = request.when(site, call), request.hours(call.notes)
    call.share(grid.columns * grid.rows, limits.CELLS, "cells")
    call.begin_work(is_heavy=True)
    layout = request.layout(site, described, call)
    empty = layout.in_front_of(request.hills(site, call))
    # Cells cannot show a finer outline than this, so a wood may need fewer triangles.
    scene = for_spots = empty.among(layout.shapes, true_to_m=grid.cell_m / 10.0)
    if spots and has_a_wood(layout.shapes):
        for_spots = empty.among(layout.shapes)
    lowest_m = min([request.level_m, *(spot.z_m for spot in spots)])
    request.note_low_shapes(described, lowest_m, "the map", call)
    ground = open_ground(area, grid, request.level_m, layout.buildings)

    light_of = partial(light_over, hours=hours, lowest_deg=request.min_elevation_deg, scene=scene)
    if isinstance(when, Moment):
        light, threshold_h = light_at(when, request.min_elevation_deg, scene), None
    else:
        light, threshold_h = light_of(when), request.threshold_h
    # A range is also mapped on its two extreme days, and one day's PDF shows some moments.
    is_range = light.dates.count > 1
    more = list(map(light_of, highest_and_lowest(light.dates))) if is_range else []
    study = study_lights(light.dates, scene) if call.is_drawn and not is_range else []
    maps, *others = ground.maps(scene, [light, *more, *study])
    worst_day = sunniest = shadiest = most_lost = None
    if is_range:
        worst = min(reversed(others), key=lambda day: float(np.nanmean(day.after)))
        totals = ground.totals(worst.after, threshold_h)
        worst_day = ShadiestDay(worst.light.dates.first, worst is others[1], totals)
    if threshold_h is not None:
        sunniest = ground.cell_with(np.nanmax(maps.after), maps.after)
        shadiest = ground.cell_with(np.nanmin(maps.after), maps.after)
        if (most_h := np.nanmax(lost_h := maps.before - maps.after)) >= phrases.LEAST_TOLD_H:
            most_lost = ground.cell_with(most_h, lost_h)
    before = partial(ground.totals, maps.before, threshold_h, ground.built_over_m2)
    points = _placed(spots, layout.buildings, request.ruler, call.notes)
    return ShadeMap(
        plan=layout.plan,
        scene=scene,
        ground=ground,
        hours=hours,
        maps=maps,
        after=ground.totals(maps.after, threshold_h),
        before=before() if scene.has_proposal else None,
        worst_day=worst_day,
        sunniest=sunniest,
        shadiest=shadiest,
        most_lost=most_lost,
        spots=light_on(spots, points, for_spots, light) if spots else [],
        study=[] if is_range else others,
    )


def _placed(spots: list[Spot], buildings: Buildings, ruler: Ruler, notes: list[str]) -> Floats:
    """Return where each spot is taken to be, with a note on any that is inside a building."""
    placed = [buildings.place(spot) for spot in spots]
    for number, (spot, (_, inside)) in enumerate(zip(spots, placed, strict=True), 1):
        if inside:
            name = sentences.spot_name(spot._replace(z_m=0.0), ruler)
            told = f"Spot {name} is inside a building. Put a window on its wall."
            notes.append(for_caller(told, f"Spot {number} is inside a building."))
    return np.array([at[:3] for at, _ in placed])
