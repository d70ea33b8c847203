"""The changes of the clocks within some dates."""

from datetime import datetime
from typing import NamedTuple

from pydantic import Field

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.units import HOUR_S
from sun_mcp.framework.results import Part
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import round_duration


class ChangeOfClocks(Part):
    time: str = Field(description="The first moment of the new offset.")
    from_offset: str = Field(description="Such as -04:00.")
    to_offset: str


class ClockChange(NamedTuple):
    """A moment at which a zone's offset from UTC changes."""

    time: datetime
    from_s: float
    to_s: float

    def __str__(self) -> str:
        by = round_duration(abs(self.to_s - self.from_s) / HOUR_S)
        return f"{'forward' if self.to_s > self.from_s else 'back'} {by} on {self.time.date()}"

    def result(self) -> ChangeOfClocks:
        offsets = {"from_offset": offset_text(self.from_s), "to_offset": offset_text(self.to_s)}
        return ChangeOfClocks.made_of(self, **offsets)


def clock_changes(dates: Dates) -> list[ClockChange]:
    """Find the changes of the clocks within some dates.

    One at 00:00 on the first date counts. One at 24:00 on the last belongs to the next day.
    """
    zone, (start_s, end_s) = dates.site.zone, dates.span_s
    return [
        ClockChange(zone.local(at_s), zone.offset_s(at_s - 1), zone.offset_s(at_s))
        for at_s in zone.changes_s(start_s - 1, end_s - 1)
    ]
