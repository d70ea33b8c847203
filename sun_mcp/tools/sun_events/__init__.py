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
from sun_mcp.core.sky.precise import next_crossing_s
from sun_mcp.core.sky.twilight import BANDS_DEG, twilights
from sun_mcp.core.units import DAY_S, HOUR_S
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.render.answer import DATED, Answer
from sun_mcp.render.table import Table, printed, records
from sun_mcp.tools.sun_events import twilight
from sun_mcp.tools.sun_events.calendar import calendar_of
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
        'Finds the dates on which: "day_length >= 14", "sunrise > 08:00", "dusk < 18:00".'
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


def result_of(found: Events) -> EventsResult:
    dim = {"twilight": found.twilight} if found.twilight else {}
    days = [] if found.is_brief else records(printed(found.days.columns | dim))
    matching = None if found.date_spans is None else day_count(found.date_spans)
    return EventsResult.at(found.sky.site, found, days=days, matching_days=matching)


def present(found: Events, request: EventsRequest) -> Answer:
    sky, dates, dim = found.sky, found.sky.dates, found.twilight
    lists = [found.days]
    notes = found.every_day.missing_events()
    if found.twilights and dim:  # One table would be too wide for a page.
        day, bands = found.days.columns["date"], {name: dim.columns[name] for name in BANDS_DEG}
        lists.append(Table.of("Twilight", date=day, **dim.without(*BANDS_DEG).columns))
        lists.append(Table.of("Light", date=day, **bands))
        notes += twilight_notes(found.twilights, dates)
    headline = events_headline(found, request.observer_height_m, request.ruler)
    if found.ignores_hills:
        headline += f" {sentences.HILLS_IGNORED}"
        notes.append(sentences.HILLS_IGNORED_NOTE)
    return Answer(
        title=sentences.title("Sun events", dates),
        headline=headline,
        facts=solar_days.summary_facts(found.summary) if found.summary else {},
        tables=span_tables("Dates that match", found.date_spans)
        + ([] if found.is_brief else lists),
        data=Table.of("Days", **found.days.columns, **dim.columns) if dim else found.days,
        charts=[sky.chart("year" if found.summary else "day")],
        events=lambda: calendar_of(found),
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
    wants_twilight = is_short if request.twilight is None else request.twilight
    if request.twilight is None and not is_short and not request.brief:
        call.notes.append(
            f"Over {_TWILIGHT_BY_DEFAULT_DAYS} days, dawn, dusk and the golden and blue hours are "
            "left out. To have them, set twilight to true."
        )
    spans = polar_until = None
    if dates.count == 1 and days.daylight[0] in ("polar_day", "polar_night"):
        polar_until = dates.site.zone.local(next_crossing_s(sun, days.noon_s.item())).date()
    if condition:
        spans = runs_of(dates.where(condition.holds(sun, days, dates, call.notes)))
    found = Events(
        sky=LocalSky(dates, sun),
        every_day=every_day,
        change_s=np.diff(days.length_h, prepend=day_before.length_h) * HOUR_S,
        twilights=twilights(sun, dates.mean_noons_s) if wants_twilight else None,
        summary=solar_days.summarise(every_day) if dates.count > 1 else None,
        condition=condition,
        date_spans=spans,
        polar_until=polar_until,
        ignores_hills=request.knows_hills(call),
        is_brief=request.brief,
    )
    return with_fitting_step(sun_events, found, request, call)
