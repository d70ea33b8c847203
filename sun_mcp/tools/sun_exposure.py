"""Hours of direct sun on a spot, wall or window."""

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.calendar_entries import CalendarEntries
from sun_mcp.common.date_spans import (
    DateSpan,
    day_count,
    on_dates,
    span_tables,
    spans_of,
    told_spans,
)
from sun_mcp.common.requests import DirectionText, Hours, StepDays, WhereAndDates
from sun_mcp.common.results import Location
from sun_mcp.common.sentences import from_to
from sun_mcp.common.sky import LocalSky, SkyResult, precise_sun
from sun_mcp.common.surroundings import Surroundings
from sun_mcp.common.thinning import check_days, thinned
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Obstruction, Screen, Wall
from sun_mcp.core.sky.precise import whole_days_as_24
from sun_mcp.core.units import HOUR_S, MINUTE_S, Floats
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.results import Part, Period, Unlisted, rows_of, spans, table_of, unlisted
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.when import Dates
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, CalendarEvent
from sun_mcp.render.phrases import duration
from sun_mcp.render.table import numbers

_PERIODS_TOLD, _OBSTACLES_TOLD = 4, 5


class Loss(Part):
    date_spans: list[DateSpan] = Field(description="The days that lose half a minute or more.")
    worst_date: str
    worst_lost_h: float
    worst_periods: list[Period] = Field(description="When the Sun is hidden on that day.")


def loss_of(hidden: Periods, dates: Dates, midnights_s: Floats) -> Loss | None:
    """None if no day loses anything."""
    lost_s = hidden.seconds_between(midnights_s)
    days = [day for day, s in zip(dates.labels, lost_s, strict=True) if s >= MINUTE_S / 2]
    if not days:
        return None
    worst = int(lost_s.argmax())
    (periods,) = spans(dates.site.zone, hidden, *midnights_s[worst : worst + 2, None])
    return Loss(
        date_spans=spans_of(days),
        worst_date=dates.labels[worst],
        worst_lost_h=round(lost_s[worst] / HOUR_S, 4),
        worst_periods=[Period(**each) for each in periods if each["start"] != each["end"]],
    )


def told_loss(loss: Loss, dates: Dates) -> str:
    """For a range. An average alone hides a short season of deep shade."""
    days = "every day" if day_count(loss.date_spans) == dates.count else told_spans(loss.date_spans)
    told = f"It takes some {days}, and most on {loss.worst_date}: {duration(loss.worst_lost_h)}"
    if len(loss.worst_periods) <= _PERIODS_TOLD:
        told += f" ({from_to(loss.worst_periods, loss.worst_date)})"
    return f"{told}."


def obstacle_facts(obstacles: tuple[Screen, ...]) -> dict[str, str]:
    """The angles that rules of thumb ask for, and that show a misplaced obstacle."""
    facts = {}
    for number, obstacle in enumerate(obstacles[:_OBSTACLES_TOLD], 1):
        left_deg, right_deg = obstacle.sides_deg() % 360.0
        facts[f"Obstacle {number}"] = (
            f"azimuth {left_deg:.1f}° to {right_deg:.1f}°, up to {obstacle.top_deg():.1f}° high"
        )
    return facts


_TOLD_IN_HEADLINE = 4


class ExposureRequest(Hours, Surroundings, WhereAndDates):
    step_days: StepDays = None
    facing: DirectionText = Field(
        None, description='For a window or wall: where it looks, "SW" or degrees. Omit for ground.'
    )
    overhang_depth_m: float = Field(
        0, ge=0, le=1_000, description="How far an eave or balcony above sticks out. Needs facing."
    )
    overhang_height_m: float = Field(0, ge=0, le=1_000, description="Its height above the point.")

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


class ExposureResult(SkyResult):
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
    hours: Unlisted[DayHours | None] = unlisted()
    daily_sun_h: Unlisted[Floats] = unlisted()
    daily_open_h: Unlisted[Floats] = unlisted()


def present(result: ExposureResult, _request: ExposureRequest) -> Answer:
    basis, dates = result.basis, result.basis.dates
    days = table_of("By day", SunnyDay, result.days)
    months = [table_of("By month", SunnyMonth, result.months)] if dates.count > 1 else []
    dark = np.array(dates.labels)[result.daily_open_h == 0].tolist()
    return Answer(
        title=sentences.title("Direct sun", dates),
        headline=_headline(result),
        tables=[*span_tables("No sun", result.sunless_spans), *months, days],
        facts={"Open, level ground": phrases.duration(result.mean_open_sky_h)}
        | obstacle_facts(basis.obstruction.obstacles),
        data=days,
        charts=[basis.chart("sun_path")],
        events=lambda: _events(result),
        notes=[f"The Sun's centre stays below the horizon {on_dates(dark)}."]
        * bool(dark and not result.hours),
        assumptions=[
            sentences.place_and_zone(dates),
            sentences.surroundings(basis.obstruction),
            "The Sun counts while its centre, with refraction, is above the horizon and the "
            "skyline. Cloud is not counted.",
        ],
    )


@tool(
    "Hours of direct sun",
    toolset="shade",
    formats=("csv", "pdf", "ics", "png", "svg"),
    words=present,
)
def sun_exposure(request: ExposureRequest, call: Call) -> ExposureResult:
    """How many hours of direct sun a garden, balcony, wall or window gets, and from when to when,
    behind buildings, trees, hills or an eave; by day and by month, with the sunless dates. Call it
    for "does this spot get six hours", "when does that tower take my sun" and "when does the Sun
    clear the mountain" (give its height as horizon or an obstacle). For an area, a canopy or before
    and after, use shade_map; for blinds and eaves, window_sun."""
    dates = request.dates(call)
    site = dates.site
    wall, hours = (
        request.wall(call.compass(site, dates.first), call.notes),
        request.hours(call.notes),
    )
    check_days(dates, request.step_days, call)
    call.begin_work(is_heavy=dates.count > 1 or request.has_hills(call) or bool(request.obstacles))
    obstruction = request.obstruction(site, call, wall)

    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    allowed = hours.periods(site.zone, dates.first, dates.last) if hours else None

    def sun_behind(around: Obstruction) -> tuple[Periods, Floats]:
        lit = around.sunlit_periods(sun, midnights_s[0], midnights_s[-1])
        lit = lit & allowed if allowed else lit
        return lit, whole_days_as_24(lit.seconds_between(midnights_s) / HOUR_S, midnights_s)

    lit, sun_h = sun_behind(obstruction)
    unobstructed, unobstructed_h = (
        (lit, sun_h) if obstruction.is_flat else sun_behind(Obstruction(wall=wall))
    )
    loss = loss_of(unobstructed - lit, dates, midnights_s)
    open_h = sun_behind(Obstruction())[1] if wall else unobstructed_h

    def result_at(step_days: int) -> ExposureResult:
        listed = slice(None, None, step_days)
        periods = spans(site.zone, lit, midnights_s[:-1][listed], midnights_s[1:][listed])
        return ExposureResult(
            location=Location.of(site),
            mean_sun_h=round(float(sun_h.mean()), 4),
            mean_open_sky_h=round(float(open_h.mean()), 4),
            mean_unobstructed_h=round(float(unobstructed_h.mean()), 4),
            sunless_spans=spans_of(np.array(dates.labels)[sun_h == 0.0].tolist()),
            loss=loss,
            hours=hours,
            days=rows_of(
                SunnyDay, date=dates.labels[listed], sun_h=numbers(sun_h[listed]), periods=periods
            ),
            step_days=step_days,
            months=_months(dates, sun_h),
            basis=LocalSky(dates, sun, obstruction=obstruction),
            daily_sun_h=sun_h,
            daily_open_h=open_h,
        )

    return thinned(
        result_at, lambda result: present(result, request), dates, request.step_days, call
    )


def _months(dates: Dates, sun_h: Floats) -> list[SunnyMonth]:
    months, which = np.unique([label[:7] for label in dates.labels], return_inverse=True)
    means_h = np.bincount(which, sun_h) / np.bincount(which)
    return rows_of(SunnyMonth, month=months.tolist(), mean_sun_h=numbers(means_h))


def _headline(result: ExposureResult) -> str:
    dates, wall, sun_h = result.basis.dates, result.basis.obstruction.wall, result.daily_sun_h
    spot = f"a wall or window facing {phrases.bearing(wall.facing_deg)}" if wall else "this spot"
    if wall and wall.eave_depth_m:
        spot += f", {wall.eave_height_m:g} m below an eave {wall.eave_depth_m:g} m deep,"
    gets = (
        f"{phrases.duration(result.mean_sun_h)} of direct sun" if sun_h.any() else "no direct sun"
    )
    day = result.days[0]
    if dates.count > 1 and sun_h.any():
        least, most = phrases.duration(sun_h.min()), phrases.duration(sun_h.max())
        gets += f" a day on average (least {least}, most {most})"
    elif 0 < len(day.periods) <= _TOLD_IN_HEADLINE:
        gets += f" ({sentences.from_to(day.periods, day.date)})"
    hours = f", {result.hours}" if result.hours else ""
    sky = "under a clear sky"
    if result.basis.obstruction.is_flat:
        sky += ", with a flat horizon (no hills or buildings were given)"
    headline = f"{dates.site.opening} {dates}{hours}, {spot} gets {gets} {sky}."
    if not result.basis.obstruction.is_flat:
        lost = phrases.duration(max(result.mean_unobstructed_h - result.mean_sun_h, 0.0))
        headline += (
            f" The skyline takes {lost}{' a day' if dates.count > 1 else ''}: without it, the same "
            f"{'wall' if wall else 'spot'} would get "
            f"{phrases.duration(result.mean_unobstructed_h)}."
        )
    if result.loss and dates.count > 1:
        headline += f" {told_loss(result.loss, dates)}"
    if result.sunless_spans and sun_h.any():
        headline += f" The spot has no sun at all {told_spans(result.sunless_spans)}."
    return headline


def _events(result: ExposureResult) -> list[CalendarEvent]:
    question = result.basis.obstruction.fingerprint() + str(result.hours or "")
    calendar = CalendarEntries(result.basis.site, question)
    return [
        calendar.entry("Direct sun", day.date, period.start, period.end)
        for day in result.days
        for period in day.periods
    ]
