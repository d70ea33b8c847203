"""Entries for a calendar, each with an identity that never changes."""

from collections import Counter
from datetime import date, datetime

from sun_mcp.inputs.site import Site
from sun_mcp.render.answer import CalendarEvent


class CalendarEntries:
    """A maker of calendar entries for one question about one place.

    An entry's identity is the place, the question, its name, its date and its number within that
    date, so it is the same in any range. Users' calendars hold these identities: a change to any
    part would duplicate their entries.
    """

    def __init__(self, site: Site, question: object) -> None:
        self._site, self._question = site, question
        self._seen: Counter[str] = Counter()

    def entry(
        self,
        what: str,
        day: date | int,
        start: datetime,
        end: datetime | None = None,
        detail: str = "",
        title: str = "",
    ) -> CalendarEvent:
        """Make the next entry of a day, or of a year for what happens once in it.

        `what` is part of its identity, and is its title too unless one is given.
        """
        identity = self._next_identity(what, day)
        return CalendarEvent(identity, title or what, self._site.label, start, end, detail)

    def pass_over(self, what: str, day: date) -> None:
        """Count an event that gets no entry, so that its day's later ones keep their numbers."""
        self._next_identity(what, day)

    def _next_identity(self, what: str, day: date | int) -> str:
        site = self._site
        key = f"{site.latitude:.6f},{site.longitude:.6f}|{self._question}|{what}|{day}"
        self._seen[key] += 1
        return f"{key}|{self._seen[key]}"
