"""What a tool has to say, in no particular format."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from sun_mcp.render.sky_curves import SkyCurves
from sun_mcp.render.table import Table


class Event(NamedTuple):
    """An entry for a calendar. Times are ISO timestamps."""

    identity: str
    """The same for the same event in any export, and different for any other."""
    summary: str
    start: str
    end: str | None = None
    description: str = ""


@dataclass
class Answer:
    """Text, CSV, PDF, calendars and charts are all renderings of this."""

    title: str
    headline: str
    """The answer as a sentence that can be passed on."""
    assumptions: list[str]
    facts: dict[str, str] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    data: Table | None = None
    """What a CSV holds, where that is not the first table."""
    scene: SkyCurves | None = None
    events: Callable[[], list[Event]] = list
    notes: list[str] = field(default_factory=list)
    inputs: dict[str, str] = field(default_factory=dict)
    """The arguments as they were given."""

    @property
    def main_table(self) -> Table:
        return self.data or self.tables[0]
