"""Sunrise, sunset and twilight, for a date or a range."""

from typing import Any

import numpy as np
from pydantic import Field

from sun_mcp.core.units import DAY_S, HOUR_S
from sun_mcp.inputs.site import Site
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, Event
from sun_mcp.render.cells import heading
from sun_mcp.render.table import Columns, Table, numbers, records, sliced
from sun_mcp.toolkit import results, sentences, twilight
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.range_summary import Summary, summarise, summary_facts
from sun_mcp.toolkit.requests import ObserverHeight, StepDays, WhereAndDates
from sun_mcp.toolkit.solar_days import day_columns, day_sentence, sunrise_rule
from sun_mcp.toolkit.thinning import check_days, thinned
from sun_mcp.toolkit.twilight import Twilight

_TWILIGHT_BY_DEFAULT_DAYS = 7


class EventsRequest(WhereAndDates):
    step_days: StepDays = None
    twilight: bool | None = Field(
        None, description="Add dawn, dusk, golden and blue hours. Default: on for up to 7 days."
    )
    observer_height_m: ObserverHeight = 0


class EventDay(results.Day):
    day_length_change_s: float = Field(description="Since the day before.")
    twilight: Twilight | None = None


class EventsResult(results.PlacedResult):
    days: list[EventDay]
    step_days: int
    summary: Summary | None = Field(description="For a range of dates.")


@tool(
    "Sunrise, sunset and twilight",
    "Sunrise, sunset, solar noon, day length, dawn and dusk (civil, nautical, astronomical), "
    "golden hour and blue hour, for one date or a range. A range adds the longest and shortest "
    "day, earliest and latest sunrise and sunset, midnight sun and polar night, and the times of "
    "equinoxes and solstices. Assumes a flat horizon; behind hills or buildings use sun_exposure.",
    result=EventsResult,
    formats=("csv", "pdf", "ics", "png", "svg"),
)
def sun_events(request: EventsRequest, call: Call) -> Reply:
    dates = request.dates(call)
    site = dates.site
    check_days(dates, request.step_days, call)
    call.begin_work(is_heavy=dates.count > _TWILIGHT_BY_DEFAULT_DAYS)
    wants_twilight = request.twilight
    if wants_twilight is None:
        wants_twilight = dates.count <= _TWILIGHT_BY_DEFAULT_DAYS

    sun = precise_sun(dates, request.observer_height_m)
    days = sun.days(dates.mean_noons_s)
    day_before = sun.days(dates.mean_noons_s[:1] - DAY_S)
    columns = day_columns(site.zone, dates.labels, days, call.notes)
    plain_days = records(columns)
    change_s = np.diff(days.length_h, prepend=day_before.length_h) * HOUR_S
    columns["day_length_change_s"] = numbers(change_s, 1)
    dim = twilight.twilight_columns(sun, dates, call.notes) if wants_twilight else {}

    if dates.count == 1:
        summary, facts = None, {}
        headline = f"{site.opening} {dates}, {day_sentence(plain_days[0])}."
    else:
        summary = summarise(dates, plain_days, days.length_h.tolist())
        facts = summary_facts(summary)
        headline = (
            f"{site.opening} {dates}, the longest day is {facts['Longest day']}, and the shortest "
            f"is {facts['Shortest day']}."
        )
        if polar := {period["daylight"].replace("_", " ") for period in summary["polar_periods"]}:
            headline += f" The range includes {' and '.join(sorted(polar))}."
    assumptions = [
        sentences.place_and_zone(dates),
        sunrise_rule(sun) + " Weather can move them by a minute or more.",
        "A date runs from solar midnight to solar midnight. Azimuth is clockwise from true north.",
        *([twilight.RULE] if dim else []),
    ]

    def reply_at(step_days: int) -> Reply:
        main, extra = (sliced(part, slice(None, None, step_days)) for part in (columns, dim))
        tables = [Table.of("Days", main)]
        if extra:
            tables += twilight.tables(main["date"], extra)
        answer = Answer(
            title=sentences.title("Sun events", dates),
            headline=headline,
            facts=facts,
            tables=tables,
            data=Table.of("Days", main | extra),
            scene=sentences.scene("year" if summary else "day", dates, sun),
            events=lambda: _events(site, main | extra, summary["seasons"] if summary else []),
            assumptions=assumptions,
        )
        listed = records(main | {"twilight": records(extra)} if extra else main)
        return Reply(answer, site, {"days": listed, "step_days": step_days, "summary": summary})

    return thinned(reply_at, dates, request.step_days, call)


def _events(site: Site, columns: Columns, seasons: list[dict[str, Any]]) -> list[Event]:
    diary = sentences.Diary(site, "events")
    events = []
    for day in records(columns):
        date = day["date"]
        for name, dim in (("sunrise", "_dawn"), ("sunset", "_dusk")):
            if day[name]:
                lines = [f"Azimuth {phrases.bearing(day[f'{name}_azimuth_deg'])}."]
                lines += [f"Daylight {phrases.duration(day['day_length_h'])}."]
                lines += [
                    f"{heading(key)} {phrases.clock(stamp, date)}."
                    for key, stamp in day.items()
                    if key.endswith(dim) and stamp
                ]
                events.append(diary.entry(heading(name), date, day[name], detail=" ".join(lines)))
        for name in twilight.BANDS_DEG:
            events += [diary.entry(heading(name), date, **period) for period in day.get(name, ())]
    return events + [diary.entry(heading(s["name"]), s["time"][:4], s["time"]) for s in seasons]
