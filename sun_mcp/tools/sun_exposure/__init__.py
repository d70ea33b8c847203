"""Hours of direct sun on a spot, wall or window."""

from functools import partial

import numpy as np
from pydantic import Field

from sun_mcp.common import date_spans, sentences
from sun_mcp.common.calendar_uids import CalendarEntries, question_about
from sun_mcp.common.date_spans import DateSpan, is_within, on_dates, runs_of, span_tables
from sun_mcp.common.site_report import around_the_spot
from sun_mcp.common.sky import LocalSky, PlacedResult, precise_sun
from sun_mcp.core.shade.receivers import Receivers
from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.shade.timelines import sun_up, timeline, timelines
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.results import Part, Period
from sun_mcp.render import phrases
from sun_mcp.render.answer import DATED, Answer, CalendarEvent, ReportPart, figures_of
from sun_mcp.render.table import Table
from sun_mcp.tools.sun_exposure import words
from sun_mcp.tools.sun_exposure.findings import DailySun, DaySun, Exposure
from sun_mcp.tools.sun_exposure.request import ExposureRequest

_A_MONTH_DAYS = 31


class SunnyDay(Part):
    date: str
    sun_h: float
    periods: list[Period]


class SunnyMonth(Part):
    month: str = Field(description="YYYY-MM.")
    mean_sun_h: float


class FacingSun(Part):
    azimuth_deg: float
    mean_sun_h: float


class Loss(Part):
    date_spans: list[DateSpan] = Field(description="The days that lose half a minute or more.")
    worst_date: str
    worst_lost_h: float
    worst_periods: list[Period] = Field(description="When the Sun is hidden on that day.")


class ExposureBefore(Part):
    mean_sun_h: float
    matching_days: int | None
    loss: Loss | None = Field(description="What the proposal takes.")


class ExposureResult(PlacedResult):
    mean_sun_h: float = Field(description="Hours of direct sun a day, if there is no cloud.")
    mean_open_sky_h: float = Field(description="The same on open, level ground.")
    mean_unobstructed_h: float = Field(
        description="The same wall and eave, with no horizon, obstacles or shapes."
    )
    sunless_spans: list[DateSpan] = Field(description="The days with no direct sun at all.")
    loss: Loss | None = Field(description="What those take.")
    days: list[SunnyDay]
    step_days: int
    months: list[SunnyMonth]
    before: ExposureBefore | None = Field(description="Without the proposed shapes.")
    date_spans: list[DateSpan] | None = Field(description="The days with at least threshold_h.")
    matching_days: int | None
    by_facing: list[FacingSun] | None = Field(
        description='With facing "all": upright walls. The other figures are then for level ground.'
    )


def result_of(found: Exposure) -> ExposureResult:
    after, before = found.after, found.before
    return ExposureResult.at(
        found.sky.site,
        found,
        mean_sun_h=after.mean_sun_h,
        mean_open_sky_h=found.open_sky.mean_sun_h,
        mean_unobstructed_h=found.unobstructed.mean_sun_h,
        days=[] if found.is_brief else found.days,
        months=_months(found),
        by_facing=_walls(found) if found.by_facing else None,
        before=before and ExposureBefore.made_of(before, loss=found.proposals_loss),
        date_spans=after.date_spans,
        matching_days=after.matching_days,
    )


def _months(found: Exposure) -> Table:
    months = found.after.months
    return Table.of("By month", month=[*months], mean_sun_h=[*months.values()])


def _walls(found: Exposure) -> Table:
    walls = found.by_facing
    return Table.of("Upright walls", azimuth_deg=[*walls], mean_sun_h=[*walls.values()])


def present(found: Exposure, request: ExposureRequest) -> Answer:
    sky, dates = found.sky, found.sky.dates
    subject = words.exposure_subject(sky.vantage, request.ruler)
    by_day, notes = Table.of_rows("By day", DaySun._fields, found.days), []
    if (dark_dates := dates.where(found.open_sky.sun_h == 0.0)) and not found.hours:
        notes.append(f"The Sun's centre stays below the horizon {on_dates(dark_dates)}.")
    tables = [_walls(found)] if found.by_facing else []
    tables += span_tables("Dates with enough sun", found.after.date_spans)
    tables += span_tables("No sun", found.sunless_spans)
    days = [] if found.is_brief else [by_day]
    open_ground = "Open, level ground" + (", on average" if dates.count > 1 else "")
    facts = {open_ground: phrases.duration(found.open_sky.mean_sun_h)}
    facts |= words.obstacle_facts(sky.vantage.scene.obstacles)
    charts = words.charts_of(found, subject, request.threshold_h)

    def report() -> list[ReportPart]:
        # The chart and the months say more than pages of days, unless a step was asked for.
        listed = days if dates.count <= _A_MONTH_DAYS or request.step_days else []
        first, *others = charts
        figures = [*words.by_month(found), *figures_of(facts)]
        return [first, *figures, *others, *around_the_spot(sky, request.ruler), *tables, *listed]

    return Answer(
        title=sentences.title(subject, dates),
        headline=words.exposure_headline(found, request.threshold_h, request.ruler),
        tables=tables + ([_months(found)] if dates.count > 1 else []) + days,
        facts=facts,
        data=by_day,
        charts=charts,
        report=report,
        events=lambda: _events(found, subject),
        assumes_flat_horizon=sky.vantage.scene.is_flat,
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            sentences.surroundings(sky.vantage.scene),
            *sentences.plan_and_spot(sky.vantage, request.ruler),
            "The Sun counts while its centre, with refraction, is above the horizon and the "
            "skyline. Cloud is not counted.",
        ],
    )


@tool("Hours of direct sun", "shade", DATED, result=result_of, words=present)
def sun_exposure(request: ExposureRequest, call: Call) -> Exposure:
    """How many hours of direct sun one spot (a bed, balcony, wall or window) gets, and from when to
    when, behind buildings, trees, hills or an eave; by day and month, before and after a proposal.
    Call it for "on which dates does it get six hours", "when does that tower take my sun", "which
    way should it face" and "when does the Sun clear the mountain" (give horizon). For an area use
    shade_map; for blinds, eaves and daylight, window_sun."""
    dates = request.dates(call)
    site = dates.site
    wall = request.wall(call.compass(site, dates.first), call.notes)
    hours = request.hours(call.notes)
    date_spans.check_days(dates, request, call)
    is_open = not (request.has_hills(call) or request.obstacles or request.has_shapes)
    call.begin_work(is_heavy=dates.count > 1 or not is_open or request.faces_every_way)
    vantage, sun = request.vantage(site, call, wall), precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    up = sun_up(sun, midnights_s[0], midnights_s[-1])
    if hours:
        up &= hours.periods(site, dates.first, dates.last)
    seen = timeline(vantage, sun, up)
    daily = partial(DailySun, dates, midnights_s, request.threshold_h)
    after, unobstructed = daily(seen.lit()), daily(seen.lit(Layer.OWN_WALL))
    before, by_facing = daily(seen.lit(Layer.BEFORE)) if vantage.before else None, {}
    if walls := request.every_wall():
        turned = Receivers.at(np.zeros((len(walls), 3)), np.array([w.normals() for w in walls]))
        on_each = zip(walls, timelines(Scene(), turned, sun, after.lit), strict=True)
        by_facing = {each.facing_deg: daily(own.lit()).mean_sun_h for each, own in on_each}
    sky = LocalSky(dates, sun, vantage=vantage)
    found = Exposure(
        sky=sky.pictured() if call.is_drawn else sky,
        hours=hours,
        after=after,
        before=before,
        unobstructed=unobstructed,
        open_sky=daily(up),
        loss=unobstructed.lost_by(after),
        proposals_loss=before.lost_by(after) if before else None,
        sunless_spans=runs_of(dates.where(after.sun_h == 0.0)),
        by_facing=by_facing,
        is_brief=request.brief,
    )
    return date_spans.with_fitting_step(sun_exposure, found, request, call)


def _events(found: Exposure, title: str) -> list[CalendarEvent]:
    """Make an entry of each period of sun. With a threshold, only days that reach it count."""
    calendar = CalendarEntries(found.sky.site, question_about(found.sky.vantage, found.hours))
    spans = found.after.date_spans
    days = [day for day in found.days if spans is None or is_within(day.date, spans)]
    return [calendar.entry("Direct sun", d.date, *p, title=title) for d in days for p in d.periods]
