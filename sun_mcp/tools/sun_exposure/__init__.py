"""Hours of direct sun on a spot, wall or window."""

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.calendar_entries import CalendarEntries
from sun_mcp.common.date_spans import (
    DateSpan,
    check_days,
    on_dates,
    runs_of,
    span_tables,
    with_fitting_step,
)
from sun_mcp.common.requests import DirectionText, Hours, StepDays, WhereAndDates
from sun_mcp.common.sky import LocalSky, PlacedResult, precise_sun
from sun_mcp.common.surroundings import Surroundings
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Obstruction, Wall
from sun_mcp.core.sky.precise import whole_days_as_24
from sun_mcp.core.units import HOUR_S, Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Period
from sun_mcp.inputs.directions import Compass
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import DATED, Answer, CalendarEvent
from sun_mcp.render.table import Table, numbers
from sun_mcp.tools.sun_exposure.loss import Loss, loss_of
from sun_mcp.tools.sun_exposure.words import Exposure, exposure_headline, obstacle_facts


class ExposureRequest(Hours, Surroundings, WhereAndDates):
    step_days: StepDays = None
    facing: DirectionText = optional(
        'For a window or wall: where it looks, "SW" or degrees. Omit for ground.'
    )
    overhang_depth_m: float = optional(
        "How far an eave or balcony above sticks out. Needs facing.", 0, 1_000, default=0
    )
    overhang_height_m: float = optional("Its height above the point.", 0, 1_000, default=0)

    def wall(self, compass: Compass, notes: list[str]) -> Wall | None:
        if self.overhang_depth_m and self.facing is None:
            raise Refusal('overhang_depth_m needs facing, such as "S": the way the wall looks.')
        if self.overhang_depth_m and not self.overhang_height_m:
            raise Refusal(
                "overhang_depth_m needs overhang_height_m: the eave's height above the point."
            )
        if self.overhang_height_m and not self.overhang_depth_m:
            notes.append("overhang_height_m was ignored: there is no overhang_depth_m.")
        if self.facing is None:
            return None
        facing_deg = compass.bearing(self.facing, "facing").azimuth_deg
        return Wall(facing_deg, self.overhang_depth_m, self.overhang_height_m)


class SunnyDay(Part):
    date: str
    sun_h: float
    periods: list[Period]


class SunnyMonth(Part):
    month: str = Field(description="YYYY-MM.")
    mean_sun_h: float


class ExposureResult(PlacedResult):
    mean_sun_h: float = Field(description="Hours of direct sun a day, if there is no cloud.")
    mean_open_sky_h: float = Field(description="The same on open, level ground.")
    mean_unobstructed_h: float = Field(
        description="The same wall and eave, with no horizon or obstacles."
    )
    sunless_spans: list[DateSpan] = Field(description="The days with no direct sun at all.")
    loss: Loss | None = Field(description="What the horizon and obstacles take.")
    days: list[SunnyDay]
    step_days: int
    months: list[SunnyMonth]


def result_of(found: Exposure) -> ExposureResult:
    return ExposureResult.at(found.sky.site, found)


def present(found: Exposure, request: ExposureRequest) -> Answer:
    sky, dates = found.sky, found.sky.dates
    months, notes = [found.months] if dates.count > 1 else [], []
    if found.dark_dates and not found.hours:
        notes.append(f"The Sun's centre stays below the horizon {on_dates(found.dark_dates)}.")
    return Answer(
        title=sentences.title("Direct sun", dates),
        headline=exposure_headline(found, request.ruler),
        tables=[*span_tables("No sun", found.sunless_spans), *months, found.days],
        facts={"Open, level ground": phrases.duration(found.mean_open_sky_h)}
        | obstacle_facts(sky.obstruction.obstacles),
        data=found.days,
        charts=[sky.chart("sun_path")],
        events=lambda: _events(found),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            sentences.surroundings(sky.obstruction),
            "The Sun counts while its centre, with refraction, is above the horizon and the "
            "skyline. Cloud is not counted.",
        ],
    )


@tool("Hours of direct sun", "shade", DATED, result=result_of, words=present)
def sun_exposure(request: ExposureRequest, call: Call) -> Exposure:
    """How many hours of direct sun a garden, balcony, wall or window gets, and from when to when,
    behind buildings, trees, hills or an eave; by day and by month, with the sunless dates. Call it
    for "does this spot get six hours", "when does that tower take my sun" and "when does the Sun
    clear the mountain" (give its height as horizon or an obstacle). For an area, a canopy or before
    and after, use shade_map; for blinds and eaves, window_sun."""
    dates = request.dates(call)
    site = dates.site
    wall = request.wall(call.compass(site, dates.first), call.notes)
    hours = request.hours(call.notes)
    check_days(dates, request.step_days, call)
    call.begin_work(is_heavy=dates.count > 1 or request.has_hills(call) or bool(request.obstacles))
    obstruction = request.obstruction(site, call, wall)

    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    allowed = hours.periods(site, dates.first, dates.last) if hours else None

    def sun_behind(around: Obstruction) -> tuple[Periods, Floats]:
        lit = around.sunlit_periods(sun, midnights_s[0], midnights_s[-1])
        lit = lit & allowed if allowed else lit
        return lit, whole_days_as_24(lit.seconds_between(midnights_s) / HOUR_S, midnights_s)

    lit, sun_h = sun_behind(obstruction)
    unobstructed, unobstructed_h = (
        (lit, sun_h) if obstruction.is_flat else sun_behind(Obstruction(wall=wall))
    )
    open_h = sun_behind(Obstruction())[1] if wall else unobstructed_h
    months, which = np.unique([f"{day:%Y-%m}" for day in dates.each], return_inverse=True)
    monthly_h = numbers(np.bincount(which, sun_h) / np.bincount(which))
    found = Exposure(
        sky=LocalSky(dates, sun, obstruction=obstruction),
        hours=hours,
        lit=lit,
        midnights_s=midnights_s,
        sun_h=sun_h,
        mean_sun_h=round(float(sun_h.mean()), 4),
        mean_open_sky_h=round(float(open_h.mean()), 4),
        mean_unobstructed_h=round(float(unobstructed_h.mean()), 4),
        sunless_spans=runs_of(dates.where(sun_h == 0.0)),
        dark_dates=dates.where(open_h == 0.0),
        loss=loss_of(unobstructed - lit, dates, midnights_s),
        months=Table.of("By month", month=months.tolist(), mean_sun_h=monthly_h),
    )
    return with_fitting_step(sun_exposure, found, request, call)


def _events(found: Exposure) -> list[CalendarEvent]:
    question = found.sky.obstruction.fingerprint() + str(found.hours or "")
    calendar = CalendarEntries(found.sky.site, question)
    return [
        calendar.entry("Direct sun", day.date, period.start, period.end)
        for day in found.days.rows()
        for period in day.periods
    ]
