"""What a tool has to say, in no particular format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import IO, Any, Literal, NamedTuple, Protocol

from sun_mcp.notes import as_read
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
    is_of_the_site: bool = False
    """Whether several answers may share it, so that one PDF needs it only once."""


class Attachment(NamedTuple):
    """A file that travels inside the result, or a link to it."""

    name: str
    format: Format
    size_bytes: int
    content: bytes | None
    url: str | None


class CalendarEvent(NamedTuple):
    """An entry for a calendar. With no end, it is an instant."""

    uid: str
    """The same for the same event in any export, and different for any other."""
    title: str
    place: str
    start: datetime
    end: datetime | None = None
    description: str = ""


ReportPart = Listing | Chart | Table
"""What a PDF shows of an answer. A `Table` may be long, and so follows the assumptions."""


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
    """Writes a CSV that is no `Table`, such as a user's own, and counts its rows."""
    charts: list[Chart] = field(default_factory=list)
    """A picture is the first, and a PDF has them all."""
    surroundings: Callable[[], list[ReportPart]] = list
    """What stands around the place. The caller gave it, so only a PDF's reader is shown it."""
    report: Callable[[], Sequence[ReportPart]] | None = None
    """What a PDF shows, where that is not the charts, facts, surroundings and tables."""
    events: Callable[[], list[CalendarEvent]] = list
    assumes_flat_horizon: bool = False
    """Whether its events take no account of hills or buildings, which a calendar must say."""
    body: Literal["Sun", "Moon", "Sun or Moon"] = "Sun"
    """What those hills or buildings may hide."""
    features: Callable[[], Iterable[dict[str, Any]]] = list
    """Lists the features of a GeoJSON file."""
    notes: list[str] = field(default_factory=list)
    attachment: Attachment | None = None
    places: dict[str, str] = field(default_factory=dict)
    """The coordinates of the places that it names, for a PDF that has no font for a name."""

    @property
    def main_table(self) -> Table:
        return self.data or self.tables[0]

    def report_parts(self) -> list[ReportPart]:
        """List what a PDF shows under the headline."""
        if self.report:
            return list(self.report())
        return [*self.charts, *figures_of(self.facts), *self.surroundings(), *self.tables]


def figures_of(facts: dict[str, str]) -> list[Listing]:
    """List some facts as a PDF gives them. With none there is no table."""
    read = {name: as_read(fact) for name, fact in facts.items() if as_read(fact)}
    columns = {"Quantity": list(read), "Value": list(read.values())}
    return [Listing("Figures", columns)] if read else []


class Foreword(NamedTuple):
    """The user's own words at the head of a file. They are text, and never markup."""

    title: str | None = None
    note: str | None = None


class FileContents(NamedTuple):
    """What a file is made of. Only a PDF has more than one answer."""

    format: Format
    answers: list[Answer]
    foreword: Foreword
    events: list[CalendarEvent]
    """For a calendar, those of the answer that were asked for."""
    reminder_minutes: int | None
    notes: list[str]
    """About the file, for the caller."""

    @property
    def title(self) -> str:
        return self.foreword.title or self.answers[0].title
