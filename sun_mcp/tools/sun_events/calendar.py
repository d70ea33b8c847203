"""Sunrises, sunsets, golden hours and seasons, as entries for a calendar."""

from sun_mcp.common.calendar_uids import CalendarEntries
from sun_mcp.common.date_spans import is_within
from sun_mcp.core.sky.twilight import BANDS_DEG
from sun_mcp.render import phrases
from sun_mcp.render.answer import CalendarEvent
from sun_mcp.render.cells import heading
from sun_mcp.tools.sun_events.words import Events


def calendar_of(found: Events) -> list[CalendarEvent]:
    """Make the entries of the listed days, or with a condition of those that meet it."""
    calendar, events = CalendarEntries(found.sky.site, "events"), []
    for index, day in enumerate(found.days.rows()):
        if found.condition and not is_within(day.date, found.date_spans or []):
            continue
        dim = vars(found.twilight.row(index)) if found.twilight else {}
        ends = [
            ("Sunrise", day.sunrise, day.sunrise_azimuth_deg, "_dawn"),
            ("Sunset", day.sunset, day.sunset_azimuth_deg, "_dusk"),
        ]
        for name, time, azimuth_deg, twilight_end in ends:
            if time and azimuth_deg is not None:
                lines = [f"Azimuth {phrases.bearing(azimuth_deg)}."]
                lines += [f"Daylight {phrases.duration(day.day_length_h)}."]
                lines += [
                    f"{heading(key)} {phrases.clock(at, day.date)}."
                    for key, at in dim.items()
                    if key.endswith(twilight_end) and at
                ]
                events.append(calendar.entry(name, day.date, time, detail=" ".join(lines)))
        for name in BANDS_DEG:
            events += [
                calendar.entry(heading(name), day.date, period.start, period.end)
                for period in dim.get(name, ())
            ]
    seasons = found.summary.seasons if found.summary and not found.condition else []
    return events + [calendar.entry(heading(s.name), s.time.year, s.time) for s in seasons]
