"""What a tool knows about the call besides its arguments."""

import time
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from sun_mcp import limits
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.files.opening import Files
from sun_mcp.inputs.site import Site
from sun_mcp.refusal import Refusal
from sun_mcp.settings import Settings


class RowLimit(NamedTuple):
    """The most rows that the answer's destination takes."""

    rows: int
    destination: str
    way_round: str


IN_AN_ANSWER = RowLimit(limits.ANSWER_ROWS, "an answer", "or save a CSV with export_result")


class NeedsWorker(Exception):
    """The call is sound but heavy, and is to be made again off the server's event loop."""


@dataclass
class Call:
    """One run of one tool."""

    settings: Settings = field(default_factory=Settings)
    now_s: float = field(default_factory=time.time)
    must_be_quick: bool = False
    row_limit: RowLimit = IN_AN_ANSWER
    wants_picture: bool = True
    notes: list[str] = field(default_factory=list)

    @property
    def is_export(self) -> bool:
        return self.row_limit is not IN_AN_ANSWER

    @property
    def files(self) -> Files:
        return Files(self.settings.data_dir, self.settings.reads_any_path)

    def compass(self, site: Site, day: date | None = None) -> Compass:
        """For the date that is asked about, or else today."""
        today = site.zone.local(self.now_s).date()
        return Compass(site, day or today, today, self.notes)

    def check_rows(self, rows: int, fewer: str) -> None:
        """Refuse too many rows. `fewer` says how to ask for fewer."""
        limit = self.row_limit
        if rows > limit.rows:
            raise Refusal(
                f"That is {rows:,} rows, over the limit of {limit.rows:,} for {limit.destination}. "
                f"{fewer}, {limit.way_round}."
            )

    def begin_work(self, *, is_heavy: bool) -> None:
        """Mark the end of the checks, so that what they refuse does not wait for a worker."""
        if is_heavy and self.must_be_quick:
            raise NeedsWorker
