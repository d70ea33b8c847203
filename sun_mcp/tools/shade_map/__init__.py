"""Where the sun falls across a garden, roof or block."""

from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.requests import Hours, TimeText, WhereAndDates, dates_in
from sun_mcp.common.sky import PlacedResult
from sun_mcp.common.spot import share_shade_work
from sun_mcp.common.surroundings import Horizon
from sun_mcp.core.shade.suns import Suns, merged
from sun_mcp.core.shade.survey import Survey
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import RarelyZero, optional
from sun_mcp.inputs.moments import Moment, resolve_moment
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.drawings import Heading, MappedPlan, ShadePlan
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Row
from sun_mcp.tools.shade_map import words
from sun_mcp.tools.shade_map.cells import (
    CoarseGrid,
    MapCell,
    SpotSun,
    Totals,
    WorstDay,
    cell_features,
    cell_table,
    cell_with,
    coarse_grid,
    coarse_table,
    spot_tables,
    totals_before,
    totals_of,
)
from sun_mcp.tools.shade_map.light import MapLight, highest_and_lowest, light_at, light_over
from sun_mcp.tools.shade_map.plan import AreaRequest
from sun_mcp.tools.shade_map.report import report_of
from sun_mcp.tools.shade_map.words import ShadeMap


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
    grid: CoarseGrid
    area_over_threshold_m2: float | None
    sunlit_m2: float | None = Field(description="With time.")
    built_over_m2: float | None = Field(description="Of the area, by the proposed buildings.")
    worst_day: WorstDay | None = Field(
        description="Of a range's days with the highest and lowest Sun, that with the lower mean."
    )


def result_of(found: ShadeMap) -> MapResult:
    return MapResult.at(
        found.sky.site,
        found,
        **dict(found.after),
        time=found.sky.moment if found.sun_deg else None,
        cell_m=found.survey.grid.cell_m,
        worst_day=found.worst_day and WorstDay.made_of(found.worst_day),
    )


def present(found: ShadeMap, request: MapRequest) -> Answer:
    sky, site, survey, plan = found.sky, found.sky.site, found.survey, found.layout.plan
    notes = []
    threshold_h = told_h = None if request.time else request.threshold_h
    if found.mean_open_sky_h and found.mean_open_sky_h < request.threshold_h:
        told_h = None  # Its share would say nothing.
        notes.append(
            f"Even open ground gets only {phrases.duration(found.mean_open_sky_h)} then, so no "
            f"part can get {request.threshold_h:g} h."
        )
    elif told_h and found.before and not found.before.area_over_threshold_m2:
        told_h = None  # Nothing against nothing would hide the loss.
        notes.append(f"No part gets {request.threshold_h:g} h, even without the proposal.")
    ruler, heading = request.ruler, Heading(site.name, site.coordinates, found.when)
    mapped = MappedPlan(heading, survey, plan.bearing_deg, ruler)
    chart = ShadePlan(mapped, *found.maps, words.captions(found, told_h, ruler), threshold_h)
    facts = {"Area mapped": for_caller(f"{found.area_m2:,.10g} m²", ruler.area(found.area_m2))}
    if found.mean_open_sky_h is not None:
        facts["Open, level ground"] = phrases.duration(found.mean_open_sky_h)
    if found.most_lost and found.sunniest and found.shadiest:
        facts["Sunniest, after"] = words.told_cell(found.sunniest, found, ruler)
        facts["Shadiest, after"] = words.told_cell(found.shadiest, found, ruler)
    if found.built_over_m2:
        facts["Built over"] = for_caller(
            f"{found.built_over_m2:,.10g} m² more", f"{ruler.area(found.built_over_m2)} more"
        )
    if threshold_h:
        notes += request.zero_note("threshold_h", f"{threshold_h:g} is used")
    if buildings_from := request.buildings_from:
        facts["Buildings"] = buildings_from
    return Answer(
        title=sentences.title("Shade map", sky.dates),
        headline=words.map_headline(found, told_h, request.min_elevation_deg, request.ruler),
        facts=facts,
        tables=[*spot_tables(found.spots, sky.dates.each[0]), coarse_table(found.grid)],
        data=found.cells,
        charts=[chart],
        report=lambda: report_of(found, chart, facts),
        features=lambda: cell_features(found.cells, plan, survey.grid.cell_m),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(sky.dates),
            words.scene(found, request.ruler),
            *sentences.trees(survey.shapes, found.layout.leaf_fall),
            sentences.surroundings(sky.obstruction, has_own_plan=True),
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
    layout, hills = request.layout(site, described, call), request.hills(site, call)
    lowest_m = min([request.level_m, *(spot.z_m for spot in spots)])
    request.note_low_shapes(described, lowest_m, "the map", call)

    survey = Survey(layout.shapes, area, grid, request.level_m, spots)
    light_on = partial(
        light_over, hours=hours, hills=hills, lowest_deg=request.min_elevation_deg, layout=layout
    )
    if isinstance(when, Moment):
        light, threshold_h = light_at(when, hills, request.min_elevation_deg, layout), None
    else:
        light, threshold_h = light_on(when), request.threshold_h
    suns, steps_a_sun = _affordable_suns(survey, light, call)
    after, area_m2 = survey.cell_hours(suns), round(survey.area_m2, 2)
    before, before_totals, built_over_m2 = after, None, None
    if survey.has_proposal:
        before = survey.cell_hours(suns, is_before=True)
        built_over_m2 = round(survey.built_over_m2, 2)
        before_totals = totals_before(before, survey.cells, (area_m2, built_over_m2), threshold_h)
    worst_day, is_moment = None, threshold_h is None
    if light.sky.dates.count > 1:
        days = list(map(light_on, highest_and_lowest(light.sky.dates)))
        worst_day = _worse_of(days, survey, steps_a_sun, request.threshold_h)
    return ShadeMap(
        sky=light.sky,
        hours=hours,
        survey=survey,
        layout=layout,
        maps=(after, before),
        after=totals_of(after, area_m2, threshold_h),
        before=before_totals,
        mean_open_sky_h=light.open_sky_h,
        area_m2=area_m2,
        built_over_m2=built_over_m2,
        worst_day=worst_day,
        sunniest=None if is_moment else cell_with(np.nanmax(after), after, grid),
        shadiest=None if is_moment else cell_with(np.nanmin(after), after, grid),
        spots=_spots(survey, light, request.ruler, call.notes),
        grid=coarse_grid(after, grid, is_moment=is_moment),
        cells=cell_table(survey, layout.plan, after, before, is_moment=is_moment),
        sun_deg=light.sun_deg,
        has_bare_trees=bool(suns.is_bare.any()),
        most_lost=None if is_moment else _most_lost(before - after, survey),
    )


def _most_lost(lost_h: Floats, survey: Survey) -> MapCell | None:
    """Find the cell that a proposal takes the most from, if it takes any to speak of."""
    most_h = float(np.nanmax(lost_h))
    return cell_with(most_h, lost_h, survey.grid) if most_h >= phrases.LEAST_TOLD_H else None


def _affordable_suns(survey: Survey, light: MapLight, call: Call) -> tuple[Suns, float]:
    """Merge the Suns until the map is within the limit of work, or else refuse it.

    The result is those Suns, and the steps of work that each one costs.
    """
    if not survey.cells.any():
        raise Refusal(
            "No cell of area is outside the buildings. Check area and cell_m, or for a flat roof "
            "set level_m to its height."
        )
    suns = merged(light.suns)
    for_cells, for_spots = survey.steps(suns, light.suns)
    each = max(for_cells / max(len(suns.hours), 1), 1.0)
    if for_cells + for_spots > limits.SHADE_STEPS:
        suns = merged(light.suns, (limits.SHADE_STEPS - for_spots) / each)
        for_cells = each * len(suns.hours)
    if (times := (for_cells + for_spots) / limits.SHADE_STEPS) > 1.0:
        less = "fewer spots" if for_spots > for_cells else "a larger cell_m, a smaller area"
        raise Refusal(
            f"{survey.cells.size:,} cells and {len(survey.spots)} spots under {len(suns.hours):,} "
            f"Suns, among these shapes, are {times:.1f} times the limit of work. Give {less}, "
            "fewer days or fewer buildings."
        )
    share_shade_work(times, call)
    return suns, each


def _worse_of(days: list[MapLight], survey: Survey, steps_a_sun: float, threshold_h: float) -> Row:
    """Map the days with the highest and the lowest Sun, and sum up the one with the lower mean.

    A few Suns are enough to choose between them. That day then has all of its own, unless they
    would take over a quarter of the limit of work.
    """
    highest, lowest = days
    high_h, low_h = (np.nanmean(survey.cell_hours(merged(day.suns, most=0))) for day in days)
    is_lowest = bool(low_h <= high_h)
    day = lowest if is_lowest else highest
    hours = survey.cell_hours(merged(day.suns, limits.SHADE_STEPS / 4 / steps_a_sun))
    totals = totals_of(hours, survey.area_m2, threshold_h)
    return Row(date=day.sky.dates.first, is_lowest=is_lowest, **dict(totals))


def _spots(survey: Survey, light: MapLight, ruler: Ruler, notes: list[str]) -> list[Row]:
    """Make a row for each spot, with the fields of `SpotSun`."""
    rows: list[Row] = []
    for spot, placed, after, before in zip(
        survey.spots, survey.placed, *survey.spots_lit(light.suns), strict=True
    ):
        if placed.inside:
            name = sentences.spot_name(spot._replace(z_m=0.0), ruler)
            inside = f"Spot {name} is inside a building. Put a window on its wall."
            notes.append(for_caller(inside, f"Spot {len(rows) + 1} is inside a building."))
        fields = dict.fromkeys(SpotSun.model_fields) | spot._asdict()
        seen = {"": after} | ({"before_": before} if survey.has_proposal else {})
        if light.sky.moment_s is None:
            sun = {f"{k}sun_h": round(float(light.suns.hours @ v), 4) for k, v in seen.items()}
        else:
            sun = {f"{prefix}sunlit": bool(is_seen.any()) for prefix, is_seen in seen.items()}
        rows.append(Row(**fields | sun | {"periods": light.periods(after)}))
    return rows
