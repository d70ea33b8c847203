"""Sunrise, sunset and twilight, for a date or a range."""

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.calendar_entries import CalendarEntries
from sun_mcp.common.date_spans import DateSpan, day_count, span_tables, spans_of, told_spans
from sun_mcp.common.requests import ObserverHeight, StepDays, WhereAndDates
from sun_mcp.common.results import Day, Location
from sun_mcp.common.sky import LocalSky, SkyResult, precise_sun
from sun_mcp.common.solar_days import (
    Summary,
    day_columns,
    day_sentence,
    missing_events,
    summarise,
    summary_facts,
    sunrise_rule,
)
from sun_mcp.common.thinning import check_days, thinned
from sun_mcp.core.sky.model import SolarDays
from sun_mcp.core.sky.precise import next_crossing_s
from sun_mcp.core.sky.twilight import BANDS_DEG, Twilights, twilights
from sun_mcp.core.units import DAY_S, HOUR_S
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.results import Period, Unlisted, columns_of, rows_of, sliced, unlisted
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, CalendarEvent
from sun_mcp.render.cells import heading
from sun_mcp.render.table import Columns, Table, numbers
from sun_mcp.tools.sun_events import twilight
from sun_mcp.tools.sun_events.condition import Condition, parse_condition
from sun_mcp.tools.sun_events.twilight import (
    Twilight,
    twilight_notes,
    twilight_rows,
    twilight_tables,
)

_TWILIGHT_BY_DEFAULT_DAYS = 7


class EventsRequest(WhereAndDates):
    step_days: StepDays = None
    twilight: bool | None = Field(
        None, description="Add dawn, dusk, golden and blue hours. Default: on for up to 7 days."
    )
    observer_height_m: ObserverHeight = 0
    condition: str | None = Field(
        None, description='Finds the dates on which: "day_length < 14", "sunrise > 08:00".'
    )


class EventDay(Day):
    day_length_change_s: float = Field(description="Since the day before.")
    twilight: Twilight | None = None


class EventsResult(SkyResult):
    days: list[EventDay]
    step_days: int
    summary: Summary | None = Field(description="For a range of dates.")
    date_spans: list[DateSpan] | None = Field(description="The days that meet the condition.")
    matching_days: int | None
    condition: Unlisted[Condition | None] = unlisted()
    polar_until: Unlisted[str | None] = unlisted()
    every_day: Unlisted[SolarDays] = unlisted()
    every_twilight: Unlisted[Twilights | None] = unlisted()


def present(result: EventsResult, request: EventsRequest) -> Answer:
    basis, dates = result.basis, result.basis.dates
    main = columns_of(EventDay, result.days, without=("twilight",))
    tables, dim = [Table.of("Days", **main)], {}
    notes = missing_events(dates, result.every_day)
    if result.every_twilight:
        dim = columns_of(Twilight, [day.twilight for day in result.days if day.twilight])
        tables += twilight_tables(main["date"], dim)
        notes += twilight_notes(result.every_twilight, dates)
    return Answer(
        title=sentences.title("Sun events", dates),
        headline=_headline(result, request),
        facts=summary_facts(result.summary) if result.summary else {},
        tables=span_tables("Dates that match", result.date_spans) + tables,
        data=Table.of("Days", **(main | dim)),
        charts=[basis.chart("year" if result.summary else "day")],
        events=lambda: _events(result),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            sunrise_rule(basis.sun) + " Weather can move them by a minute or more.",
            "A date runs from solar midnight to solar midnight. Azimuth is clockwise from true "
            "north.",
            *([twilight.RULE] if dim else []),
        ],
    )


@tool(
    "Sunrise, sunset and twilight",
    toolset="times",
    formats=("csv", "pdf", "ics", "png", "svg"),
    words=present,
)
def sun_events(request: EventsRequest, call: Call) -> EventsResult:
    """Sunrise, sunset, solar noon, day length, dawn and dusk (civil, nautical, astronomical),
    golden hour and blue hour, for one date or a range. A range adds the longest and shortest day,
    earliest and latest sunrise and sunset, midnight sun and polar night, and the times of equinoxes
    and solstices. Assumes a flat horizon; behind hills or buildings use sun_exposure."""
    dates = request.dates(call)
    check_days(dates, request.step_days, call)
    condition = parse_condition(request.condition) if request.condition else None
    is_short = dates.count <= _TWILIGHT_BY_DEFAULT_DAYS
    call.begin_work(is_heavy=not is_short)

    sun = precise_sun(dates, request.observer_height_m)
    days = sun.days(dates.mean_noons_s)
    day_before = sun.days(dates.mean_noons_s[:1] - DAY_S)
    columns = day_columns(dates, days)
    summary = summarise(dates, days, columns) if dates.count > 1 else None
    change_s = np.diff(days.length_h, prepend=day_before.length_h) * HOUR_S
    wants_twilight = is_short if request.twilight is None else request.twilight
    dim = twilights(sun, dates.mean_noons_s) if wants_twilight else None
    spans = polar_until = None
    if dates.count == 1 and days.daylight[0] in ("polar_day", "polar_night"):
        polar_until = dates.site.zone.stamp(next_crossing_s(sun, days.noon_s.item()))
    if condition:
        holds = condition.holds(days, dates.site.zone, dates.mean_noons_s)
        spans = spans_of(np.array(dates.labels)[holds].tolist())

    def result_at(step_days: int) -> EventsResult:
        listed = slice(None, None, step_days)
        more: Columns = {"day_length_change_s": numbers(change_s[listed], 1)}
        if dim:
            more["twilight"] = twilight_rows(dim, dates, listed)
        return EventsResult(
            location=Location.of(dates.site),
            days=rows_of(EventDay, **sliced(columns, listed), **more),
            step_days=step_days,
            summary=summary,
            date_spans=spans,
            matching_days=None if spans is None else day_count(spans),
            condition=condition,
            basis=LocalSky(dates, sun),
            polar_until=polar_until,
            every_day=days,
            every_twilight=dim,
        )

    return thinned(
        result_at, lambda result: present(result, request), dates, request.step_days, call
    )


def _headline(result: EventsResult, request: EventsRequest) -> str:
    opening = f"{result.basis.site.opening} {result.basis.dates}"
    if result.condition:
        days = told_spans(result.date_spans) if result.date_spans else "on no day"
        return f"{opening}, {result.condition} {days}."
    if result.summary is None:
        height_m = request.observer_height_m
        seen = f"seen from {height_m:,g} m above" if height_m else "on"
        return f"{opening}, {day_sentence(result.days[0])}, {seen} a flat horizon.{_polar(result)}"
    facts = summary_facts(result.summary)
    headline = (
        f"{opening}, the longest day is {facts['Longest day']}, and the shortest is "
        f"{facts['Shortest day']}."
    )
    if polar := {period.daylight.replace("_", " ") for period in result.summary.polar_periods}:
        headline += f" The range includes {' and '.join(sorted(polar))}."
    return headline


def _polar(result: EventsResult) -> str:
    """Polar night is seldom dark all day."""
    day, told = result.days[0], ""
    if not result.polar_until:
        return told
    if day.daylight == "polar_day":
        return f" It next sets on {result.polar_until[:10]}."
    if day.twilight and day.twilight.civil_dawn and day.twilight.civil_dusk:
        light = Period(start=day.twilight.civil_dawn, end=day.twilight.civil_dusk)
        told = f" Civil twilight gives usable light from {sentences.from_to([light], day.date)}."
    return f"{told} The Sun next rises on {result.polar_until[:10]}."


def _events(result: EventsResult) -> list[CalendarEvent]:
    calendar, events = CalendarEntries(result.basis.site, "events"), []
    for day in result.days:
        dim = vars(day.twilight) if day.twilight else {}
        ends = [
            ("Sunrise", day.sunrise, day.sunrise_azimuth_deg, "_dawn"),
            ("Sunset", day.sunset, day.sunset_azimuth_deg, "_dusk"),
        ]
        for name, time, azimuth_deg, twilight_end in ends:
            if time and azimuth_deg is not None:
                lines = [f"Azimuth {phrases.bearing(azimuth_deg)}."]
                lines += [f"Daylight {phrases.duration(day.day_length_h)}."]
                lines += [
                    f"{heading(key)} {phrases.clock(stamp, day.date)}."
                    for key, stamp in dim.items()
                    if key.endswith(twilight_end) and stamp
                ]
                events.append(calendar.entry(name, day.date, time, detail=" ".join(lines)))
        for name in BANDS_DEG:
            events += [
                calendar.entry(heading(name), day.date, period.start, period.end)
                for period in dim.get(name, ())
            ]
    seasons = result.summary.seasons if result.summary else []
    return events + [calendar.entry(heading(s.name), s.time[:4], s.time) for s in seasons]
