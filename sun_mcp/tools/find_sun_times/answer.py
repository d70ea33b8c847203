"""A search as an answer: its notes, its tables and its calendar."""

from typing import Literal

from sun_mcp.common import sentences
from sun_mcp.common.calendar_uids import CalendarEntries
from sun_mcp.common.date_spans import span_tables
from sun_mcp.notes import advised, joined
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, CalendarEvent
from sun_mcp.tools.find_sun_times.words import (
    Search,
    is_below_the_horizon,
    moonlight,
    search_headline,
)


def present(found: Search) -> Answer:
    sky, dates, table, notes = found.sky, found.sky.dates, found.listed, []
    body: Literal["Sun", "Moon"] = "Moon" if found.body == "moon" else "Sun"
    if table.size < found.total and not found.is_brief:
        notes.append(
            advised(
                f"The first {table.size:,} of {found.total:,} are listed. The dates cover them "
                "all.",
                "For other days' times, search those days, raise max_results or use export_result.",
            )
        )
    if near := found.nearest:
        elevation_deg = near.apparent_elevation_deg if found.sought.apparent else near.elevation_deg
        notes.append(
            f"The {body} gets nearest, {near.separation_deg:.2f}° away, at "
            f"{phrases.clock(near.time)}: elevation {phrases.fixed(elevation_deg)}°, azimuth "
            f"{phrases.bearing(near.azimuth_deg)}."
        )
    headline, method, caveats = _in_words(found)
    return Answer(
        title=sentences.title("UV" if found.find == "uv" else f"{body} times", dates),
        headline=headline,
        tables=span_tables("Dates", found.date_spans) + ([] if found.is_brief else [table]),
        data=table,
        charts=[sky.chart("sun_path")] if found.body == "sun" and found.find != "uv" else [],
        events=lambda: _events(found),
        assumes_flat_horizon=True,
        body=body,
        notes=notes + caveats,
        assumptions=[sentences.place_and_zone(dates), method],
    )


def _in_words(found: Search) -> tuple[str, str, list[str]]:
    """Return the headline, the method and any notes of this kind of search."""
    if found.find == "uv":
        from sun_mcp.common import uv
        from sun_mcp.tools.find_sun_times.uv import uv_headline

        return uv_headline(found), uv.ASSUMPTION, [uv.NOTE]
    kind = "apparent (with refraction)" if found.sought.apparent else "geometric (no refraction)"
    hours: object = found.searched.hours or "from 00:00 to 24:00"
    if (dates := found.searched.dates).first_part or dates.last_part:
        hours = found.searched.in_words
    method = (
        f"The search uses the {kind} elevation of the {found.body.title()}'s centre, "
        f"{hours}. Azimuth is clockwise from true north."
    )
    if found.body == "moon":
        method += " The Moon counts by day and by night, however little of it is lit."
    return joined(search_headline(found), found.sought.caveat), method, []


def _events(found: Search) -> list[CalendarEvent]:
    if found.sought.is_hidden:
        return []
    calendar = CalendarEntries(found.sky.site, found.sought.apparent)
    subject = "Clear-sky UV index" if found.find == "uv" else found.body.title()
    what, rows = f"{subject} {found.sought.phrase}", found.listed.rows()
    for day in found.passed_over:
        calendar.pass_over(what, day)
    if found.has_periods:
        return [calendar.entry(what, row.start.date(), row.start, row.end) for row in rows]
    title = f"{subject} {found.sought.told or found.sought.phrase}"
    return [
        calendar.entry(
            what,
            row.time.date(),
            row.time,
            detail=moonlight(row),
            title=f"{title}, below the horizon" if is_below_the_horizon(row, found) else title,
        )
        for row in rows
    ]
