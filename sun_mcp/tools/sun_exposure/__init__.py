"""Hours of direct sun on a spot, wall or window."""

from functools import partial

from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.calendar_uids import CalendarEntries, question_about
from sun_mcp.common.date_spans import (
    DateRun,
    DateSpan,
    check_days,
    day_count,
    is_within,
    on_dates,
    runs_of,
    span_tables,
    with_fitting_step,
)
from sun_mcp.common.site_report import around_the_spot
from sun_mcp.common.sky import LocalSky, PlacedResult, precise_sun
from sun_mcp.common.spot import SUNS_A_DAY
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.sky.precise import hours_by_day
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.results import Part, Period
from sun_mcp.render import phrases
from sun_mcp.render.answer import DATED, Answer, CalendarEvent, ReportPart, figures_of
from sun_mcp.render.table import Row, Table, numbers
from sun_mcp.tools.sun_exposure.loss import Loss, loss_of
from sun_mcp.tools.sun_exposure.report import by_month, charts_of, monthly_means
from sun_mcp.tools.sun_exposure.request import ExposureRequest
from sun_mcp.tools.sun_exposure.words import (
    Exposure,
    exposure_headline,
    exposure_subject,
    obstacle_facts,
)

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
    return ExposureResult.at(
        found.sky.site,
        found,
        days=[] if found.is_brief else found.days,
        matching_days=_days_in(found.date_spans),
    )


def present(found: Exposure, request: ExposureRequest) -> Answer:
    sky, dates = found.sky, found.sky.dates
    subject = exposure_subject(sky.obstruction, request.ruler)
    months, notes = [found.months] if dates.count > 1 else [], []
    if found.dark_dates and not found.hours:
        notes.append(f"The Sun's centre stays below the horizon {on_dates(found.dark_dates)}.")
    tables = [
        *([found.by_facing] if found.by_facing else []),
        *span_tables("Dates with enough sun", found.date_spans),
        *span_tables("No sun", found.sunless_spans),
    ]
    days = [] if found.is_brief else [found.days]
    open_ground = "Open, level ground" + (", on average" if dates.count > 1 else "")
    facts = {open_ground: phrases.duration(found.mean_open_sky_h)}
    facts |= obstacle_facts(sky.obstruction.obstacles)
    charts = charts_of(found, subject, request.threshold_h)

    def report() -> list[ReportPart]:
        # The chart and the months say more than pages of days, unless a step was asked for.
        listed = days if dates.count <= _A_MONTH_DAYS or request.step_days else []
        first, *others = charts
        figures = [*by_month(found), *figures_of(facts)]
        return [first, *figures, *others, *around_the_spot(sky, request.ruler), *tables, *listed]

    return Answer(
        title=sentences.title(subject, dates),
        headline=exposure_headline(found, request.threshold_h, request.ruler),
        tables=tables + months + days,
        facts=facts,
        data=found.days,
        charts=charts,
        report=report,
        events=lambda: _events(found, subject),
        assumes_flat_horizon=sky.obstruction.is_flat,
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            sentences.surroundings(sky.obstruction),
            *sentences.outlook(sky.obstruction.outlook, request.ruler),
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
    check_days(dates, request, call)
    is_open = not (request.has_hills(call) or request.obstacles or request.has_shapes)
    call.begin_work(is_heavy=dates.count > 1 or not is_open or request.faces_every_way)
    around = request.obstruction(site, call, wall)
    obstruction = request.among_shapes(around, site, call, suns=dates.count * SUNS_A_DAY)

    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    allowed = hours.periods(site, dates.first, dates.last) if hours else None

    daily_h = partial(hours_by_day, midnights_s=midnights_s)

    def sun_behind(around: Obstruction) -> tuple[Periods, Floats]:
        lit = around.sunlit_periods(sun, midnights_s[0], midnights_s[-1])
        lit = lit & allowed if allowed else lit
        return lit, daily_h(lit)

    def spans_with_enough(sun_h: Floats) -> list[DateRun] | None:
        threshold_h = request.threshold_h
        return runs_of(dates.where(sun_h.round(4) >= threshold_h)) if threshold_h else None

    lit, sun_h = sun_behind(obstruction.before or obstruction)
    before = by_facing = without = None
    if obstruction.before and obstruction.outlook:
        # What is proposed can only take from that, so nothing else is worked out again.
        lit_before, before_h = lit, sun_h
        lit = obstruction.outlook.only(is_proposed=True).sunlit_within(sun, lit_before)
        sun_h, without = daily_h(lit), ("the proposal", before_h)
        before = Row(
            mean_sun_h=_mean(before_h),
            matching_days=_days_in(spans_with_enough(before_h)),
            loss=loss_of(lit_before - lit, dates, midnights_s),
        )
    if walls := request.every_wall():
        means_h = [_mean(daily_h(lit & sun_behind(Obstruction(wall=each))[0])) for each in walls]
        facings_deg = [each.facing_deg for each in walls]
        by_facing = Table.of("Upright walls", azimuth_deg=facings_deg, mean_sun_h=means_h)
    unobstructed, unobstructed_h = (
        (lit, sun_h) if obstruction.is_flat else sun_behind(Obstruction(wall=wall))
    )
    if not (without or obstruction.is_flat):
        without = "the skyline", unobstructed_h
    open_h = sun_behind(Obstruction())[1] if wall else unobstructed_h
    months, monthly_h = monthly_means(dates, sun_h)
    found = Exposure(
        sky=LocalSky(dates, sun, obstruction=obstruction),
        hours=hours,
        lit=lit,
        midnights_s=midnights_s,
        sun_h=sun_h,
        without=without,
        mean_sun_h=_mean(sun_h),
        mean_open_sky_h=_mean(open_h),
        mean_unobstructed_h=_mean(unobstructed_h),
        sunless_spans=runs_of(dates.where(sun_h == 0.0)),
        dark_dates=dates.where(open_h == 0.0),
        loss=loss_of(unobstructed - lit, dates, midnights_s),
        months=Table.of("By month", month=months, mean_sun_h=numbers(monthly_h)),
        before=before,
        date_spans=spans_with_enough(sun_h),
        by_facing=by_facing,
        is_brief=request.brief,
    )
    return with_fitting_step(sun_exposure, found, request, call)


def _mean(daily_h: Floats) -> float:
    return round(float(daily_h.mean()), 4)


def _days_in(spans: list[DateRun] | None) -> int | None:
    return None if spans is None else day_count(spans)


def _events(found: Exposure, title: str) -> list[CalendarEvent]:
    """Make an entry of each period of sun. With a threshold, only days that reach it count."""
    question = question_about(found.sky.obstruction, found.hours)
    calendar = CalendarEntries(found.sky.site, question)
    return [
        calendar.entry("Direct sun", day.date, period.start, period.end, title=title)
        for day in found.days.rows()
        if found.date_spans is None or is_within(day.date, found.date_spans)
        for period in day.periods
    ]
