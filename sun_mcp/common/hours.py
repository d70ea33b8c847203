"""The arguments that keep only part of each day."""

from typing import Annotated

from pydantic import Field

from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.units import DAY_S
from sun_mcp.framework.kinds import Kind, Request
from sun_mcp.inputs.times.clock import Clock, parse_time
from sun_mcp.refusal import Refusal, quoted

ClockText = Annotated[str | None, Kind("str | Time")]


class Hours(Request):
    """They may cross midnight."""

    from_time: ClockText = Field(None, description="Only these clock hours of each day: 15:00.")
    to_time: ClockText = None

    def hours(self, notes: list[str]) -> DayHours | None:
        """None for the whole day. An end that is left out is the day's own."""
        if self.from_time == self.to_time:
            return None
        from_s = _clock_s("from_time", self.from_time, notes) if self.from_time else 0
        to_s = _clock_s("to_time", self.to_time, notes) if self.to_time else 0
        if (to_s - from_s) % DAY_S == 0:
            return None
        hours = DayHours(from_s % int(DAY_S), to_s or int(DAY_S))
        if hours.to_s < hours.from_s:
            notes.append(f"The hours {hours} run through midnight. For an afternoon, add pm.")
        return hours


def _clock_s(name: str, text: str, notes: list[str]) -> int:
    try:
        clock = parse_time(text, notes if "midnight" not in text.lower() else [])
    except Refusal as cause:
        raise Refusal(name + str(cause).removeprefix("time").partition(" Write it as")[0]) from None
    if not isinstance(clock, Clock) or clock.zone:
        raise Refusal(
            f"{name} {quoted(text)} must be a plain local clock time, such as 15:00. Leave it out "
            "to keep that end of the day."
        )
    return round(clock.seconds)
