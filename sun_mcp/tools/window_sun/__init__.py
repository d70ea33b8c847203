"""Sun through one upright window: how much, how far in, and what stops it."""

from typing import Annotated

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.requests import Date, StepMinutes, TimeText, dates_in
from sun_mcp.common.season import DatesAndHours
from sun_mcp.common.shapes import POINTS
from sun_mcp.common.site_report import around_the_spot
from sun_mcp.common.sky import ApparentElevation, Azimuth, LocalSky, PlacedResult, precise_sun
from sun_mcp.common.spot import SpotRequest
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.scene import Layer
from sun_mcp.core.shade.spots import has_overhead
from sun_mcp.core.shade.timelines import sun_up, timeline
from sun_mcp.core.shade.window import Window
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, MINUTE_S, Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import Kind, NeverZero, optional, required
from sun_mcp.framework.results import Part, Period, Timestamp
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.moments import Moment, resolve_moment
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import CHARTED, Answer
from sun_mcp.render.drawings import Heading, Ray, WindowSection
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Table, TimeColumn, intervals
from sun_mcp.tools.window_sun import words
from sun_mcp.tools.window_sun.overhang import OverhangRequest
from sun_mcp.tools.window_sun.rows import GlassSun, Room, solstice_rays
from sun_mcp.tools.window_sun.words import Daylight, Sunlit, WindowSun

_NEAR_EAVE_M = 4.0

Metres = Annotated[float, Field(ge=0, le=50)]
Slat = Annotated[float | None, Field(ge=0, le=5_000), NeverZero()]


class WindowRequest(OverhangRequest, SpotRequest):
    spot: Annotated[str | None, POINTS] = optional(
        'Its middle, among the shapes: "x,y", a saved name, or upstairs "x,y,z". Default "0,0".'
    )
    date: Date = None
    time: TimeText = optional('For one row, lit or not: "now", 15:00.')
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

    def day(self, site: Site, call: Call) -> tuple[Dates, Moment | None]:
        """Resolve the date, and the moment if a time is given."""
        if not self.time:
            return dates_in(self, "date", "end_date", site, call), None
        moment = resolve_moment(site, self.date, self.time, now_s=call.now_s, notes=call.notes)
        return moment.day, moment

    def own_hours(self, notes: list[str]) -> DayHours | None:
        """Read the hours that limit the rows. With shade dates, they size the overhang instead."""
        hours = None if self.shade_start_date else self.hours_of_rows(notes)
        if hours and self.time:
            raise Refusal(
                "time asks for one moment, and from_time and to_time for some hours. Give only one "
                "of the two."
            )
        return hours

    def room(self, compass: Compass) -> Room:
        """Read the window, the desk and the blind's slats."""
        if bool(self.slat_width_mm) != bool(self.slat_spacing_mm):
            raise Refusal("slat_width_mm and slat_spacing_mm go together. Give both, or neither.")
        facing_deg = compass.bearing(self.facing, "facing").azimuth_deg
        around_m = self.sill_m, self.reveal_m, self.overhang_depth_m, self.overhang_gap_m
        desk_m = self.keep_off_depth_m, self.keep_off_height_m
        slats_mm = self.slat_width_mm or 0.0, self.slat_spacing_mm or 0.0
        window = Window(facing_deg, self.width_m, self.height_m, *around_m)
        return Room(window, desk_m if any(desk_m) else None, slats_mm if any(slats_mm) else None)


class WindowRow(Part):
    time: Timestamp
    profile_angle_deg: float = Field(description="The apparent elevation, square to the wall.")
    sunlit_percent: float = Field(description="Of the glass.")
    reach_m: float = Field(description="Along the floor, square from the glass, with no blind.")
    blind_drop_m: float | None = Field(description="Down from the top of the glass.")
    slat_angle_deg: float | None = Field(description="From level, outer edge down.")
    apparent_elevation_deg: ApparentElevation
    azimuth_deg: Azimuth
    blind_percent: float | None = Field(description="That drop, of the glass's height. 0 is open.")


class WindowLight(Part):
    """A window's hours of sun and its daylight."""

    sun_h: float
    sky_component_percent: float


class WindowResult(PlacedResult):
    sun_h: float = Field(description="With any of the glass lit, if there is no cloud.")
    periods: list[Period]
    overhang_needed_m: float | None = Field(description="From the wall, for the shade dates.")
    still_lit_h: float | None = Field(description="The most on any shade date, once it is built.")
    rows: list[WindowRow]
    sky_component_percent: float = Field(
        description="The vertical sky component, at the wall's face. An open view gives 39.6."
    )
    before: WindowLight | None = Field(description="Without the proposed shapes.")


def result_of(found: WindowSun) -> WindowResult:
    sized = found.overhang
    return WindowResult.at(
        found.sky.site,
        found,
        sun_h=found.day.sun_h,
        periods=found.day.periods,
        overhang_needed_m=sized.depth_m if sized else None,
        still_lit_h=sized.still_lit_h if sized else None,
    )


def present(found: WindowSun, request: WindowRequest) -> Answer:
    dates, sized, room = found.sky.dates, found.overhang, found.room
    window, ruler, length = room.window, request.ruler, request.ruler.length
    asked = {"blind_drop_m": room.desk_m, "blind_percent": room.desk_m}
    asked["slat_angle_deg"] = room.slats_mm
    overhang = f" An overhang is {length(window.gap_m)} above it, and runs far past both sides."
    title = "At that time" if found.is_one_moment else "While the glass is lit"
    names = [name for name in GlassSun._fields if asked.get(name, True)]
    vantage, notes = found.sky.vantage, []
    if room.slats_mm and any(row.slat_angle_deg is None for row in found.rows):
        notes.append("The slats are narrower than their spacing, so no angle stops a low Sun.")
    if found.is_one_moment and not (room.desk_m or room.slats_mm):
        advice = "For a blind's drop and blind_percent, give keep_off_depth_m or keep_off_height_m."
        notes.append(for_caller(advice))
    if any(has_overhead(spot, vantage.scene.shapes, _NEAR_EAVE_M) for spot in vantage.spots):
        fact = "A shape just above the window counts as shading all the glass or none."
        advice = "For the part that it shades, give it as overhang_depth_m and overhang_gap_m"
        notes.append(advised(fact, f"{advice} instead."))
    return Answer(
        title=sentences.title("Window", dates),
        headline=words.window_headline(found, ruler),
        facts={"Vertical sky component": f"{found.sky_component_percent:.1f}%"}
        | words.angle_limits(window.wall),
        tables=[Table.of_rows(title, names, found.rows)],
        charts=[_section(found, found.solstices, ruler)] if found.solstices else [],
        surroundings=lambda: around_the_spot(found.sky, ruler),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            f"The glass is {length(window.width_m)} wide and {length(window.height_m)} high, "
            f"{length(window.sill_m)} above the floor and {length(window.reveal_m)} into the wall."
            + (overhang if window.overhang_m or sized else ""),
            *words.told_surroundings(found, ruler),
            "The Sun is its centre, with refraction. There is no cloud, and the room has no end.",
            "The sky component is for a CIE overcast sky, with trees in leaf, and is no test of "
            "any planning rule.",
        ],
    )


def _section(found: WindowSun, solstices: tuple[Ray, Ray], ruler: Ruler) -> WindowSection:
    """Describe the drawing of the window, at the moment that the headline tells of."""
    site, day, row, window = found.sky.site, found.sky.dates.first, found.quoted, found.room.window
    asked, details = Ray(str(day), day, None, None), f"Facing {phrases.bearing(window.facing_deg)}"
    if row:
        profile_deg = row.profile_angle_deg if row.reach_m else None
        asked = Ray(str(row.time.date()), day, f"{row.time:%H:%M}", profile_deg)
    return WindowSection(
        heading=Heading(site.name, site.coordinates, details),
        window=window,
        solstices=solstices,
        asked=asked,
        blind_drop_m=row.blind_drop_m if row else None,
        slat_angle_deg=row.slat_angle_deg if row else None,
        needed_m=found.overhang.depth_m if found.overhang else None,
        desk_m=found.room.desk_m,
        ruler=ruler,
    )


@tool("Sun through a window", "shade", CHARTED, result=result_of, words=present)
def window_sun(request: WindowRequest, call: Call) -> WindowSun:
    """Sun through one window on a date: when it enters, how far into the room, how far to lower a
    blind or tilt its slats each hour, and how deep an overhang or eave to build. Behind shapes
    or hills, also the sun and daylight (vertical sky component) that a proposal takes. For hours
    over a season, use sun_exposure."""
    site = request.site(call)
    dates, moment = request.day(site, call)
    room = request.room(call.compass(site, dates.first))
    window = room.window
    season, hours = request.season(site, window, call), request.own_hours(call.notes)
    is_open = not (request.has_hills(call) or request.has_shapes)
    call.begin_work(is_heavy=bool(season) or request.step_minutes < 5 or not is_open)
    vantage = request.vantage(site, call, window.wall, usual_z_m=window.middle_m)

    sun = precise_sun(dates)
    day_s = sun.midnights_s(dates.mean_noons_s[:1])
    utc_s = _times_s(dates, moment or hours, sun, request.step_minutes * MINUTE_S)
    is_one_moment = bool(moment or (hours and hours.is_one_moment))
    told_s = utc_s[[0, -1]] if hours and not is_one_moment else day_s

    def light_in(lit: Periods, span_s: Floats) -> Sunlit:
        sun_h = round(lit.seconds_between(span_s).item() / HOUR_S, 4)
        return Sunlit(sun_h, intervals(site.zone, lit.within(*span_s)))

    # What was asked about may lie in the next solar day, or the last.
    span_s = day_s
    if moment or hours:
        span_s = np.array([min(day_s[0], utc_s[0] - MINUTE_S), max(day_s[1], utc_s[-1] + MINUTE_S)])
    seen, times = timeline(vantage, sun, sun_up(sun, *span_s)), TimeColumn(site.zone, utc_s)
    lit = seen.lit()
    if is_one_moment:
        rows = room.rows(sun, times, lit.holds(utc_s))
        quoted: GlassSun | None = rows[0]
    else:
        rows, quoted = room.while_lit(sun, times, lit, told_s)

    before, told_before = None, None
    if vantage.before:
        lit_before = seen.lit(Layer.BEFORE)
        told_before = light_in(lit_before, told_s)
        sky_percent = window.sky_component_percent(vantage.before)
        before = Daylight(light_in(lit_before, day_s).sun_h, sky_percent)
    rays = solstice_rays(window, dates) if season or call.is_drawn else None
    return WindowSun(
        sky=LocalSky(dates, sun, vantage=vantage),
        room=room,
        day=light_in(lit, day_s),
        hours=None if is_one_moment else hours,
        told=light_in(lit, told_s),
        told_before=told_before,
        rows=rows,
        is_one_moment=is_one_moment,
        quoted=quoted,
        solstices=rays,
        overhang=season.overhang(window, vantage, rays[1], call) if season and rays else None,
        sky_component_percent=window.sky_component_percent(vantage),
        before=before,
    )


def _times_s(day: Dates, when: Moment | DayHours | None, sun: PreciseSun, step_s: float) -> Floats:
    """Return the instants that may get a row."""
    if isinstance(when, Moment):
        return when.utc_s(sun)
    return DatesAndHours(day, when).steps_s(sun, step_s) if when else day.steps_s(step_s)
