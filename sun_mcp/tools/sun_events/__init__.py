"""Sunrise, sunset and twilight, for a date or a range."""

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences, solar_days
from sun_mcp.common.date_spans import (
    DateSpan,
    check_days,
    day_count,
    runs_of,
    span_tables,
    with_fitting_step,
)
from sun_mcp.common.requests import Brief, ObserverHeight, StepDays, WhereAndDates
from sun_mcp.common.sky import LocalSky, PlacedResult, precise_sun
from sun_mcp.common.solar_days import Day, LocalDays, Summary
from sun_mcp.core.sky.atmosphere import CIVIL_DEG
from sun_mcp.core.sky.precise import PreciseSun, next_crossing_s
from sun_mcp.core.sky.twilight import BANDS_DEG, Twilights, twilights
from sun_mcp.core.units import DAY_S, HOUR_S
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller
from sun_mcp.render.answer import DATED, Answer
from sun_mcp.render.cells import heading
from sun_mcp.render.table import Row, Table, TimeColumn, printed, records
from sun_mcp.tools.sun_events import twilight
from sun_mcp.tools.sun_events.calendar import calendar_of
from sun_mcp.tools.sun_events.clocks import ChangeOfClocks, clock_changes
from sun_mcp.tools.sun_events.condition import parse_condition
from sun_mcp.tools.sun_events.twilight import Twilight, twilight_notes
from sun_mcp.tools.sun_events.words import Events, events_headline

_TWILIGHT_BY_DEFAULT_DAYS = 7


class EventsRequest(WhereAndDates):
    step_days: StepDays = None
    twilight: bool | None = optional(
        "Add dawn, dusk, golden and blue hours. Default: on for up to 7 days."
    )
    observer_height_m: ObserverHeight = 0
    condition: str | None = optional(
        'Finds the dates on which: "day_length >= 14", "sunrise > 08:00", "dawn < 06:00" (civil).'
    )
    brief: Brief = False


class EventDay(Day):
    day_length_change_s: float = Field(description="Since the day before.")
    twilight: Twilight | None = None


class EventsResult(PlacedResult):
    days: list[EventDay]
    step_days: int
    summary: Summary | None = Field(description="For a range of dates.")
    date_spans: list[DateSpan] | None = Field(description="The days that meet the condition.")
    matching_days: int | None
    clock_changes: list[ChangeOfClocks]


def result_of(found: Events) -> EventsResult:
    dim = {"twilight": found.twilight} if found.twilight else {}
    days = [] if found.is_brief else records(printed(found.days.columns | dim))
    matching = None if found.date_spans is None else day_count(found.date_spans)
    changes = [change.result() for change in found.clock_changes]
    return EventsResult.at(
        found.sky.site,
        found,
        days=days,
        summary=solar_days.summary_result(found.summary),
        matching_days=matching,
        clock_changes=changes,
    )


def present(found: Events, request: EventsRequest) -> Answer:
    sky, dates, dim = found.sky, found.sky.dates, found.twilight
    lists = [found.days]
    notes = found.every_day.missing_events()
    if found.twilights and dim:  # One table would be too wide for a page.
        day, bands = found.days.columns["date"], {name: dim.columns[name] for name in BANDS_DEG}
        lists.append(Table.of("Twilight", date=day, **dim.without(*BANDS_DEG).columns))
        lists.append(Table.of("Light", date=day, **bands))
        notes += twilight_notes(found.twilights, dates)
    if found.ignores_hills:
        notes.append(sentences.HILLS_IGNORED_NOTE)
    return Answer(
        title=sentences.title("Sun events", dates),
        headline=events_headline(found, request.observer_height_m, request.ruler),
        facts=solar_days.summary_facts(found.summary) if found.summary else {},
        tables=span_tables("Dates that match", found.date_spans)
        + ([] if found.is_brief else lists),
        data=Table.of("Days", **found.days.columns, **dim.columns) if dim else found.days,
        charts=[sky.chart("year" if found.summary else "day")],
        events=lambda: calendar_of(found),
        assumes_flat_horizon=True,
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            solar_days.sunrise_rule(sky.sun) + " Weather can move them by a minute or more.",
            "A date runs from solar midnight to solar midnight. Azimuth is clockwise from true "
            "north.",
            *([twilight.RULE] if dim else []),
        ],
    )


@tool("Sunrise, sunset and twilight", "times", DATED, result=result_of, words=present)
def sun_events(request: EventsRequest, call: Call) -> Events:
    """Sunrise, sunset, solar noon, day length, dawn and dusk (civil, nautical, astronomical),
    golden hour and blue hour, for one date or a range. A range adds the longest and shortest day,
    earliest and latest sunrise and sunset, midnight sun and polar night, and the times of equinoxes
    and solstices. Assumes a flat horizon; behind hills or buildings use sun_exposure."""
    dates = request.dates(call)
    check_days(dates, request, call)
    condition = parse_condition(request.condition) if request.condition else None
    is_short = dates.count <= _TWILIGHT_BY_DEFAULT_DAYS
    call.begin_work(is_heavy=not is_short)

    sun = precise_sun(dates, request.observer_height_m)
    days = sun.days(dates.mean_noons_s)
    day_before = sun.days(dates.mean_noons_s[:1] - DAY_S)
    every_day = LocalDays(dates, days)
    chosen = call.wanted_events
    is_chosen = bool(chosen and any(chosen.fitting(heading(band)) for band in BANDS_DEG))
    wants_twilight = is_short or is_chosen if request.twilight is None else request.twilight
    if request.twilight is None and not (wants_twilight or request.brief or chosen):
        call.notes.append(
            for_caller(
                f"Over {_TWILIGHT_BY_DEFAULT_DAYS} days, dawn, dusk and the golden and blue "
                "hours are left out. To have them, set twilight to true."
            )
        )
    spans = polar_until = None
    if dates.count == 1 and days.daylight[0] in ("polar_day", "polar_night"):
        polar_until = dates.site.zone.local(next_crossing_s(sun, float(days.noon_s[0]))).date()
    if condition:
        spans = runs_of(dates.where(condition.holds(sun, days, dates, call.notes)))
    dim = twilights(sun, dates.mean_noons_s) if wants_twilight else None
    found = Events(
        sky=LocalSky(dates, sun),
        every_day=every_day,
        change_s=np.diff(days.length_h, prepend=day_before.length_h) * HOUR_S,
        twilights=dim,
        summary=solar_days.summarise(every_day) if dates.count > 1 else None,
        condition=condition,
        date_spans=spans,
        polar_until=polar_until,
        civil=_civil(sun, dates, dim) if dates.count == 1 else None,
        clock_changes=clock_changes(dates),
        ignores_hills=request.knows_hills(call),
        is_brief=request.brief,
    )
    return with_fitting_step(sun_events, found, request, call)


def _civil(sun: PreciseSun, day: Dates, found: Twilights | None) -> Row:
    """Find a day's civil dawn and dusk, unless they are among the twilights already found."""
    if found:
        civil = found.levels["civil"]
    else:
        civil = sun.daily_crossings(CIVIL_DEG, sun.midnights_s(day.mean_noons_s))
    dawn, dusk = (TimeColumn(day.site.zone, at_s)[0] for at_s in (civil.rise_s, civil.set_s))
    return Row(dawn=dawn, dusk=dusk)
