"""Where the sun falls across a garden, roof or block."""

from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import Annotated

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.requests import Hours, TimeText, WhereAndDates, dates_in
from sun_mcp.common.sky import LocalSky, PlacedResult
from sun_mcp.common.surroundings import Horizon
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.earth import Plan
from sun_mcp.core.shade.suns import Suns, merged
from sun_mcp.core.shade.survey import Survey
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import RarelyZero, optional
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.site import Site, site_at
from sun_mcp.inputs.when import Dates, Moment, resolve_moment
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.drawings import Heading, ShadePlan
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Row, Table
from sun_mcp.tools.shade_map import words
from sun_mcp.tools.shade_map.cells import (
    CoarseGrid,
    MapCell,
    SpotSun,
    Totals,
    cell_features,
    cell_table,
    cell_with,
    coarse_grid,
    coarse_table,
    spot_tables,
    totals_of,
)
from sun_mcp.tools.shade_map.light import MapLight, light_at, light_over
from sun_mcp.tools.shade_map.plan import PlanRequest


class MapRequest(Horizon, PlanRequest, Hours, WhereAndDates):
    time: TimeText = optional("For one moment's shadows, on start_date.")
    threshold_h: Annotated[float, RarelyZero()] = optional(
        "Hours a day that are enough. Default 6.", 0, 24, default=6
    )
    min_elevation_deg: float = optional("A lower Sun does not count.", 0, 90, default=0)

    def when(self, site: Site, call: Call) -> Dates | Moment:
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


@dataclass(frozen=True)
class ShadeMap:
    """The sun on a plan. Each pair is with every shape, and then without the proposed ones."""

    sky: LocalSky
    hours: DayHours | None
    survey: Survey
    plan: Plan
    maps: tuple[Floats, Floats]
    totals: list[Totals]
    mean_open_sky_h: float | None
    area_m2: float
    sunniest: MapCell | None
    shadiest: MapCell | None
    spots: list[Row]
    grid: CoarseGrid
    cells: Table
    sun_deg: tuple[float, float] | None
    """The elevation and azimuth of one moment's Sun."""


def result_of(found: ShadeMap) -> MapResult:
    (after, before), survey = found.totals, found.survey
    return MapResult.at(
        found.sky.site,
        found,
        **dict(after),
        time=found.sky.moment if found.sun_deg else None,
        cell_m=survey.grid.cell_m,
        before=before if survey.has_proposal else None,
    )


def present(found: ShadeMap, request: MapRequest) -> Answer:
    sky, site, survey, plan, notes = found.sky, found.sky.site, found.survey, found.plan, []
    threshold_h = told_h = None if request.time else request.threshold_h
    if found.mean_open_sky_h and found.mean_open_sky_h < request.threshold_h:
        told_h = None  # Its share would say nothing.
        notes.append(
            f"Even open ground gets only {phrases.duration(found.mean_open_sky_h)} then, so no "
            f"cell can reach threshold_h, {request.threshold_h:g}."
        )
    heading = Heading(site.name, site.coordinates, _when(found))
    captions = [words.caption(each, told_h) for each in found.totals]
    facts = {"Area mapped": f"{found.area_m2:,.10g} m²"}
    if found.mean_open_sky_h is not None:
        facts["Open, level ground"] = phrases.duration(found.mean_open_sky_h)
    if threshold_h:
        notes += request.zero_note("threshold_h", f"{threshold_h:g} is used")
    if request.buildings_file:
        facts["Buildings"] = PureWindowsPath(request.buildings_file).name
    return Answer(
        title=sentences.title("Shade map", sky.dates),
        headline=_headline(found, told_h, request.min_elevation_deg, request.ruler),
        facts=facts,
        tables=[*spot_tables(found.spots, sky.dates.each[0]), coarse_table(found.grid)],
        data=found.cells,
        charts=[
            ShadePlan(
                heading, survey, plan.bearing_deg, *found.maps, captions, threshold_h, request.ruler
            )
        ],
        features=lambda: cell_features(found.cells, plan, survey.grid.cell_m),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(sky.dates),
            words.scene(survey, plan),
            sentences.surroundings(sky.obstruction),
            f"The Sun counts while its centre, with refraction, is above "
            f"{request.min_elevation_deg:g}° and in view. Trees are opaque all year, and cloud is "
            "not counted. This is no test of any planning rule.",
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
    survey, plan, when = _resolved(request, call)
    dates = when.day if isinstance(when, Moment) else when
    hills, hours = request.hills(dates.site, call), request.hours(call.notes)
    if isinstance(when, Moment):
        light = light_at(when, hills, request.min_elevation_deg, plan.bearing_deg)
    else:
        light = light_over(dates, hours, hills, request.min_elevation_deg, plan.bearing_deg)
    after = before = survey.cell_hours(suns := _affordable_suns(survey, light))
    if survey.has_proposal:
        before = np.where(survey.cells, survey.cell_hours(suns, is_before=True), np.nan)
    threshold_h = None if request.time else request.threshold_h
    is_moment, grid = isinstance(when, Moment), survey.grid
    return ShadeMap(
        sky=light.sky,
        hours=hours,
        survey=survey,
        plan=plan,
        maps=(after, before),
        totals=[totals_of(cells, threshold_h) for cells in (after, before)],
        mean_open_sky_h=light.open_sky_h,
        area_m2=round(survey.area_m2(), 2),
        sunniest=None if is_moment else cell_with(np.nanmax(after), after, grid),
        shadiest=None if is_moment else cell_with(np.nanmin(after), after, grid),
        spots=_spots(survey, light, call.notes),
        grid=coarse_grid(after, grid, is_moment=is_moment),
        cells=cell_table(survey, plan, after, before, is_moment=is_moment),
        sun_deg=light.sun_deg,
    )


def _resolved(request: MapRequest, call: Call) -> tuple[Survey, Plan, Dates | Moment]:
    """Resolve the plan, the place and the time. What needs no file is refused first."""
    shapes, spots = request.described(call.notes), request.spot_points()
    area = request.outline(shapes, call.notes)
    grid = request.grid(area)
    if not request.buildings_file:
        when = request.when(site := request.site(call), call)
        plan = request.plan(call.compass(site))
        call.begin_work(is_heavy=True)
        return Survey(shapes, area, grid, request.level_m, spots), plan, when

    call.begin_work(is_heavy=True)
    from sun_mcp.inputs.files import buildings

    found = buildings.read_buildings(call.files, request.buildings_file)
    if request.place or request.latitude or request.longitude:
        site = request.site(call)
    else:
        site = site_at(Locality(None, *buildings.middle_of(found)), request.timezone, call.notes)
    if not (request.latitude or request.longitude) and (site.name or not request.place):
        middle = f"the middle of {site.name or 'the buildings'}"
        call.notes.append(f"0,0 on the plan is {middle}. For another site, give its coordinates.")
    plan = request.plan(call.compass(site))
    shapes += buildings.shapes_on(plan, found, request.default_height_m, call.notes)
    return Survey(shapes, area, grid, request.level_m, spots), plan, request.when(site, call)


def _affordable_suns(survey: Survey, light: MapLight) -> Suns:
    """Merge the Suns until the map is within the limit of work, or else refuse it."""
    if not survey.cells.any():
        raise Refusal(
            "No cell of area is outside the buildings. Check area and cell_m, or for a flat roof "
            "set level_m to its height."
        )
    suns = merged(light.suns)
    for_cells, for_spots = survey.steps(suns, light.suns)
    if for_cells + for_spots > limits.SHADE_STEPS:
        each = for_cells / max(len(suns.hours), 1)
        suns = merged(light.suns, (limits.SHADE_STEPS - for_spots) / max(each, 1.0))
        for_cells = each * len(suns.hours)
    if (times := (for_cells + for_spots) / limits.SHADE_STEPS) > 1.0:
        less = "fewer spots" if for_spots > for_cells else "a larger cell_m, a smaller area"
        raise Refusal(
            f"{survey.cells.size:,} cells and {len(survey.spots)} spots under {len(suns.hours):,} "
            f"Suns, among these shapes, are {times:.1f} times the limit of work. Give {less}, "
            "fewer days or fewer buildings."
        )
    return suns


def _spots(survey: Survey, light: MapLight, notes: list[str]) -> list[Row]:
    spots = []
    for (x_m, y_m, z_m, _), (_, is_inside), after, before in zip(
        survey.spots, survey.placed, *survey.spots_lit(light.suns), strict=True
    ):
        if is_inside:
            notes.append(f"Spot {x_m:g},{y_m:g} is inside a building. Put a window on its wall.")
        spot = dict.fromkeys(SpotSun.model_fields) | {"x_m": x_m, "y_m": y_m, "z_m": z_m}
        seen = {"": after} | ({"before_": before} if survey.has_proposal else {})
        if light.sky.moment_s is None:
            sun = {f"{k}sun_h": round(float(light.suns.hours @ v), 4) for k, v in seen.items()}
        else:
            sun = {f"{prefix}sunlit": bool(is_seen.any()) for prefix, is_seen in seen.items()}
        spots.append(Row(**spot | sun | {"periods": light.periods(after)}))
    return spots


def _when(found: ShadeMap) -> str:
    if found.sun_deg:
        return f"at {phrases.moment(found.sky.moment)}"
    return f"{found.sky.dates}, {found.hours}" if found.hours else str(found.sky.dates)


def _headline(found: ShadeMap, threshold_h: float | None, lowest_deg: float, ruler: Ruler) -> str:
    (after, before), has_proposal = found.totals, found.survey.has_proposal
    daily = " a day" if found.sky.dates.count > 1 else ""
    above = f" above {lowest_deg:g}°" if lowest_deg else ""
    headline = (
        f"{found.sky.site.opening} {_when(found)}, under a clear sky, of the "
        f"{ruler.area(found.area_m2)} mapped, "
        + words.caption(after, threshold_h, f"of direct sun{above}{daily}").joined()
    )
    if has_proposal:
        without = words.caption(before, threshold_h).joined()
        headline += f" with what is proposed. Without it, {without}"
    if found.sunniest and found.shadiest and found.sunniest.sun_h > found.shadiest.sun_h:
        most, least = (
            words.whereabouts(cell, found.survey, found.plan, ruler)
            for cell in (found.sunniest, found.shadiest)
        )
        headline += f". The most{' after' if has_proposal else ''} is {most}, and the least {least}"
    if sun_deg := found.sun_deg:
        headline += f". The Sun is {phrases.height(sun_deg[0])} at {phrases.bearing(sun_deg[1])}"
    return f"{headline}.{words.told_spots(found.spots, ruler)}"
