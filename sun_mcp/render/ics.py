"""An answer's events as an iCalendar file."""

from datetime import UTC, datetime, timedelta
from typing import IO

import icalendar

from sun_mcp import __version__
from sun_mcp.core.progress import checkpoint
from sun_mcp.notes import as_read
from sun_mcp.render.answer import FileContents

_FLAT_HORIZON = "This is for a flat horizon: hills or buildings may hide the {}."


class _Verbatim(icalendar.vText):
    """A text that keeps its backslashes. The library takes one before an N for a line break."""

    def to_ical(self) -> bytes:
        pieces = (icalendar.vText(piece).to_ical() for piece in self.split("\\"))
        return b"\\\\".join(pieces)


def write_ics(contents: FileContents, file: IO[bytes]) -> int:
    """Write the events, and return their number.

    Times are UTC, which every calendar shows in its own zone.
    """
    answer, events = contents.answers[0], contents.events
    caveat = _FLAT_HORIZON.format(answer.body) if answer.assumes_flat_horizon else ""
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//sun-mcp//{__version__}//EN")
    calendar.add("x-wr-calname", _Verbatim(contents.title))
    about = _lines(contents.foreword.note, as_read(answer.headline), caveat)
    calendar.add("x-wr-caldesc", _Verbatim(about))
    now = datetime.now(UTC)
    for done, event in enumerate(events):
        checkpoint(done, len(events))
        entry = icalendar.Event()
        entry.add("uid", event.uid)
        entry.add("dtstamp", now)
        entry.add("summary", summary := _Verbatim(f"{event.title} ({event.place})"))
        entry.add("dtstart", start := event.start.astimezone(UTC))
        if event.end and (end := event.end.astimezone(UTC)) != start:
            entry.add("dtend", end)
        description = _lines(event.description, caveat, answer.assumptions[0])
        entry.add("description", _Verbatim(description))
        entry.add("transp", "TRANSPARENT")
        if contents.reminder_minutes is not None:
            entry.add_component(_reminder(summary, contents.reminder_minutes))
        calendar.add_component(entry)
    file.write(calendar.to_ical())
    return len(events)


def _reminder(summary: _Verbatim, minutes: int) -> icalendar.Alarm:
    alarm = icalendar.Alarm()
    alarm.add("action", "DISPLAY")
    alarm.add("description", summary)
    alarm.add("trigger", -timedelta(minutes=minutes))
    return alarm


def _lines(*texts: str | None) -> str:
    return "\n".join(filter(None, texts))
