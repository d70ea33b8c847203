"""An answer's events as an iCalendar file."""

import uuid
from datetime import UTC, datetime
from typing import IO

import icalendar

from sun_mcp import __version__, limits
from sun_mcp.core.progress import checkpoint
from sun_mcp.refusal import Refusal
from sun_mcp.render.answer import Answer

# Changing this, or an event's identity, would duplicate what people have already imported.
_UID_NAMESPACE = uuid.UUID("6d1f0c52-7a0e-4b59-9a53-5c0e2f6b8a41")


def write_ics(answer: Answer, file: IO[bytes]) -> int:
    """Write the events, and return their number.

    Times are UTC, which every calendar shows in its own zone.
    """
    events = answer.events()
    if not events:
        raise Refusal(" ".join(["There is nothing to put in a calendar.", answer.headline]))
    if len(events) > limits.DOCUMENT_ROWS:
        raise Refusal(
            f"That is {len(events):,} events, over the limit of {limits.DOCUMENT_ROWS:,} for a "
            "calendar. Shorten the range, or export CSV."
        )
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//sun-mcp//{__version__}//EN")
    calendar.add("x-wr-calname", icalendar.vText(answer.title))
    now = datetime.now(UTC)
    for done, event in enumerate(events):
        checkpoint(done, len(events))
        entry = icalendar.Event()
        entry.add("uid", f"{uuid.uuid5(_UID_NAMESPACE, event.identity)}@sun-mcp")
        entry.add("dtstamp", now)
        entry.add("summary", event.summary)
        entry.add("dtstart", start := event.start.astimezone(UTC))
        if event.end and (end := event.end.astimezone(UTC)) != start:
            entry.add("dtend", end)
        entry.add(
            "description", "\n".join(filter(None, (event.description, answer.assumptions[0])))
        )
        entry.add("transp", "TRANSPARENT")
        calendar.add_component(entry)
    file.write(calendar.to_ical())
    return len(events)
