"""Sun through one upright window: how much, how far in, and what stops it."""

from dataclasses import replace
from datetime import date
from typing import Annotated

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.requests import Date, StepMinutes, dates_in
from sun_mcp.common.shapes import POINTS
from sun_mcp.common.sky import ApparentElevation, Azimuth, LocalSky, PlacedResult, precise_sun
from sun_mcp.common.spot import SUNS_A_DAY, SpotRequest
from sun_mcp.common.surroundings import Horizon
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.shade.window import Window, slat_angle_deg
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, MINUTE_S
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import Kind, NeverZero, optional, required
from sun_mcp.framework.results import Part, Period, Timestamp
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.when import Dates
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import CHARTED, Answer
from sun_mcp.render.drawings import Heading, Ray, WindowSection
from sun_mcp.render.table import Table, TimeColumn, bearings, intervals, numbers
from sun_mcp.tools.window_sun.overhang import OverhangRequest
from sun_mcp.tools.window_sun.words import (
    WindowLight,
    WindowSun,
    angle_limits,
    told_blinds,
    told_day,
    told_surroundings,
)

_NEAR_EAVE_M = 4.0

Metres = Annotated[float, Field(ge=0, le=50)]
Slat = Annotated[float | None, Field(ge=0, le=5_000), NeverZero()]


class WindowRequest(OverhangRequest, Horizon, SpotRequest):
    spot: Annotated[str | None, POINTS] = optional(
        'Its middle, among the shapes: "x,y", a saved name, or upstairs "x,y,z". Default "0,0".'
    )
    date: Date = None
    step_minutes: StepMinutes = 60
    facing: Annotated[str, Kind("str | float")] = required('Outward: "SW" or degrees.')
    width_m: float = required("Of the glass. If unknown, 1.2, and say so.", 0.01, 50)
    height_m: float = required("Likewise.", 0.01, 50)
    sill_m: Metres = optional("Above the floor. Default 0.9; 0 is a glass door.", default=0.9)
    reveal_m: Metres = optional("How far the glass is set into the wall.", default=0)
    overhang_depth_m: Metres = optional("Of an existing eave, from the wall.", default=0)
    overhang_gap_m: Metres = optional("Eave's height above the glass's top.", default=0)
    keep_off_depth_m: Metres = optional("For a blind: how far in the desk starts.", default=0)
    keep_off_height_m: Metres = optional("The desk's height.", default=0)
    slat_width_mm: Slat = optional("For a venetian blind's angle.")
    slat_spacing_mm: Slat = optional("Between its slats.")

    @property
    def desk_m(self) -> tuple[float, float] | None:
        desk_m = self.keep_off_depth_m, self.keep_off_height_m
        return desk_m if any(desk_m) else None

    def window(self, compass: Compass) -> Window:
        if bool(self.slat_width_mm) != bool(self.slat_spacing_mm):
            raise Refusal("slat_width_mm and slat_spacing_mm go together. Give both, or neither.")
        facing_deg = compass.bearing(self.facing, "facing").azimuth_deg
        around_m = self.sill_m, self.reveal_m, self.overhang_depth_m, self.overhang_gap_m
        return Window(facing_deg, self.width_m, self.height_m, *around_m)


class WindowRow(Part):
    time: Timestamp
    profile_angle_deg: float = Field(description="The apparent elevation, square to the wall.")
    sunlit_percent: float = Field(description="Of the glass.")
    reach_m: float = Field(description="Along the floor, square from the glass, with no blind.")
    blind_drop_m: float | None = Field(description="Down from the top of the glass.")
    slat_angle_deg: float | None = Field(description="From level, outer edge down.")
    apparent_elevation_deg: ApparentElevation
    azimuth_deg: Azimuth


class WindowResult(PlacedResult):
    sun_h: float = Field(description="With any of the glass lit, if there is no cloud.")
    periods: list[Period]
    overhang_needed_m: float | None = Field(description="From the wall, for the shade dates.")
    rows: list[WindowRow]
    sky_component_percent: float = Field(
        description="The vertical sky component, at the wall's face. An open view gives 39.6."
    )
    before: WindowLight | None = Field(description="Without the proposed shapes.")


def result_of(found: WindowSun) -> WindowResult:
    needed_m = found.overhang and found.overhang.depth_m
    return WindowResult.at(found.sky.site, found, overhang_needed_m=needed_m)


def present(found: WindowSun, request: WindowRequest) -> Answer:
    dates, site, window, sized = found.sky.dates, found.sky.site, found.window, found.overhang
    asked = {"blind_drop_m": request.desk_m, "slat_angle_deg": request.slat_width_mm}
    ruler, length = request.ruler, request.ruler.length
    told = sized and sized.sentence(ruler), told_day(found, ruler), told_blinds(found, ruler)
    overhang = f" An overhang is {length(window.gap_m)} above it, and runs far past both sides."
    heading = Heading(site.name, site.coordinates, f"Facing {phrases.bearing(window.facing_deg)}")
    notes, needed_m = [], sized.depth_m if sized else None
    if request.slat_width_mm and None in found.rows.columns["slat_angle_deg"]:
        notes.append("The slats are narrower than their spacing, so no angle stops a low Sun.")
    if (outlook := found.sky.obstruction.outlook) and outlook.has_overhead(_NEAR_EAVE_M):
        notes.append(
            "A shape just above the window counts as shading all the glass or none. For the part "
            "that it shades, give it as overhang_depth_m and overhang_gap_m instead."
        )
    return Answer(
        title=sentences.title("Window", dates),
        headline=" ".join(filter(None, told)),
        facts={"Vertical sky component": f"{found.sky_component_percent:.1f}%"}
        | angle_limits(window.wall),
        tables=[found.rows.without(*(name for name in asked if not asked[name]))],
        charts=[WindowSection(heading, window, found.rays, needed_m, request.desk_m, ruler)],
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            f"The glass is {length(window.width_m)} wide and {length(window.height_m)} high, "
            f"{length(window.sill_m)} above the floor and {length(window.reveal_m)} into the wall."
            + (overhang if window.overhang_m or sized else ""),
            *told_surroundings(found, ruler),
            "The Sun is its centre, with refraction. There is no cloud, and the room has no end.",
            "The sky component is for a CIE overcast sky, with trees in leaf, and is no test of "
            "any planning rule.",
        ],
    )


@tool("Sun through a window", "shade", CHARTED, result=result_of, words=present)
def window_sun(request: WindowRequest, call: Call) -> WindowSun:
    """Sun through one window on a date: when it enters, how far into the room, how far to lower a
    blind or tilt its slats each hour, and how deep an overhang or eave to build. Behind shapes
    or hills, also the sun and daylight (vertical sky component) that a proposal takes. For hours
    over a season, use sun_exposure."""
    site = request.site(call)
    dates = dates_in(request, "date", "end_date", site, call)
    window = request.window(call.compass(site, dates.first))
    season = request.season(site, window, call)
    is_open = not (request.has_hills(call) or request.has_shapes)
    call.begin_work(is_heavy=bool(season) or request.step_minutes < 5 or not is_open)
    around = replace(request.hills(site, call), wall=window.wall)
    around = request.among_shapes(around, site, call, suns=SUNS_A_DAY, usual_z_m=window.middle_m)

    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s[:1])

    def light_behind(around: Obstruction) -> tuple[Periods, WindowLight]:
        lit = around.sunlit_periods(sun, *midnights_s).within(*midnights_s)
        return lit, WindowLight(
            sun_h=round(lit.seconds_between(midnights_s).item() / HOUR_S, 4),
            sky_component_percent=round(100.0 * window.sky_component(around), 1),
        )

    lit, light = light_behind(around)
    utc_s = dates.steps_s(request.step_minutes * MINUTE_S)
    rows = _rows(request, window, sun, TimeColumn(site.zone, utc_s[lit.holds(utc_s)]))
    aside_deg = window.wall.aside_deg(np.array(rows.columns["azimuth_deg"]))
    return WindowSun(
        sky=LocalSky(dates, sun, obstruction=around),
        window=window,
        sun_h=light.sun_h,
        periods=intervals(site.zone, lit),
        rows=rows,
        most_in_front=rows.row(int(aside_deg.argmin())) if rows.size else None,
        rays=(rays := section_rays(window, dates)),
        overhang=season.overhang(window, rays[1], call.notes) if season else None,
        sky_component_percent=light.sky_component_percent,
        before=light_behind(around.before)[1] if around.before else None,
    )


def _rows(request: WindowRequest, window: Window, sun: PreciseSun, times: TimeColumn) -> Table:
    elevation_deg, azimuth_deg = sun.angles_deg(times.utc_s, apparent=True)
    profile_deg = window.profile_deg(np.maximum(elevation_deg, 1e-4), azimuth_deg)
    drop_m = slats_deg = np.full(profile_deg.shape, np.nan)
    if request.desk_m:
        drop_m = window.blind_drop_m(profile_deg, *request.desk_m)
    if request.slat_width_mm and request.slat_spacing_mm:
        slats_deg = slat_angle_deg(profile_deg, request.slat_width_mm, request.slat_spacing_mm)
    return Table.of(
        "While the glass is lit",
        time=times,
        profile_angle_deg=numbers(profile_deg),
        sunlit_percent=numbers(100.0 * window.lit_share(profile_deg, azimuth_deg), 2),
        reach_m=numbers(window.reach_m(profile_deg), 3),
        blind_drop_m=numbers(drop_m, 3),
        slat_angle_deg=numbers(slats_deg, 2),
        apparent_elevation_deg=numbers(elevation_deg),
        azimuth_deg=bearings(azimuth_deg),
    )


_LOWEST_DEG = 5.0


def section_rays(window: Window, dates: Dates) -> list[Ray]:
    """Find the Sun's rays at midsummer, at midwinter and on the date, in that order."""
    solstices = [date(dates.first.year, month, 21) for month in (6, 12)]
    summer, winter = solstices if dates.site.latitude >= 0 else solstices[::-1]
    days = {summer: "Midsummer", winter: "Midwinter"}
    days.setdefault(dates.first, dates.first.isoformat())
    return [_ray(name, window, Dates(dates.site, day, day)) for day, name in days.items()]


def _ray(name: str, window: Window, day: Dates) -> Ray:
    sun = precise_sun(day)
    utc_s = np.arange(*day.span_s, MINUTE_S)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    is_high_enough = elevation_deg > max(min(_LOWEST_DEG, elevation_deg.max(initial=0.0) / 2), 0.0)
    aside_deg = np.where(is_high_enough, window.wall.aside_deg(azimuth_deg), 180.0)
    if aside_deg.min(initial=180.0) >= window.wall.widest_deg:
        return Ray(name, None, None)
    at = aside_deg.argmin()
    profile_deg = float(window.profile_deg(elevation_deg, azimuth_deg)[at])
    return Ray(name, f"{day.site.zone.local(utc_s[at]):%H:%M}", profile_deg)
