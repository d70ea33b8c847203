"""What a tool has to say, in no particular format."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import IO, Any, Literal, NamedTuple, Protocol

from sun_mcp.render.table import Table

Format = Literal["csv", "pdf", "ics", "png", "svg", "geojson"]

CHARTED: tuple[Format, ...] = ("csv", "pdf", "png", "svg")
"""The formats of an answer that has a table and a chart."""
DATED: tuple[Format, ...] = ("csv", "pdf", "ics", "png", "svg")
"""The formats of one that also has events for a calendar."""


class Chart(Protocol):
    """What a chart shows. The module of that name in `charts` draws it."""

    @property
    def kind(self) -> str: ...


class Listing(NamedTuple):
    """A table that is already in words: its cells, by their headings."""

    title: str
    columns: dict[str, list[str]]


class Attachment(NamedTuple):
    """A file that travels inside the result, or a link to it."""

    name: str
    format: Format
    size_bytes: int
    content: bytes | None
    url: str | None


class CalendarEvent(NamedTuple):
    """An entry for a calendar. With no end, it is an instant."""

    identity: str
    """The same for the same event in any export, and different for any other."""
    summary: str
    start: datetime
    end: datetime | None = None
    description: str = ""


@dataclass
class Answer:
    """What a tool has to say: its words, tables, charts and events.

    Text, CSV, PDF, calendars and charts are all renderings of this.
    """

    title: str
    headline: str
    """The answer as a sentence that can be passed on."""
    assumptions: list[str]
    facts: dict[str, str] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    data: Table | None = None
    """What a CSV holds, where that is not the first table."""
    write_csv: Callable[[IO[bytes]], int] | None = None
    """Where the CSV is not the main table, such as a user's own, extended. Returns its rows."""
    charts: list[Chart] = field(default_factory=list)
    """A picture is the first, and a PDF has them all."""
    report: Callable[[], list[Listing | Chart]] | None = None
    """Where the PDF is for someone who did not make the call: its parts, in place of the charts,
    inputs, facts and tables. Its notes and assumptions are then those for a reader."""
    events: Callable[[], list[CalendarEvent]] = list
    features: Callable[[], Iterable[dict[str, Any]]] = list
    """For GeoJSON."""
    notes: list[str] = field(default_factory=list)
    inputs: dict[str, str] = field(default_factory=dict)
    """The arguments as they were given."""
    attachment: Attachment | None = None

    @property
    def main_table(self) -> Table:
        return self.data or self.tables[0]
