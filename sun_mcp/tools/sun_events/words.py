"""What `sun_events` found, and its headline."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from sun_mcp.common import sentences, solar_days
from sun_mcp.common.date_spans import DateRun, told_spans
from sun_mcp.common.sky import LocalSky
from sun_mcp.common.solar_days import LocalDays
from sun_mcp.core.sky.twilight import Twilights
from sun_mcp.core.units import Floats
from sun_mcp.notes import joined
from sun_mcp.render import phrases
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Interval, Row, Table, numbers
from sun_mcp.tools.sun_events.clocks import ClockChange
from sun_mcp.tools.sun_events.condition import Condition
from sun_mcp.tools.sun_events.twilight import twilight_table

_CHANGES_TOLD = 3


@dataclass(frozen=True)
class Events:
    """The events of every day in a range, and how many of those days are listed."""

    sky: LocalSky
    every_day: LocalDays
    change_s: Floats
    twilights: Twilights | None
    summary: solar_days.RangeSummary | None
    condition: Condition | None
    date_spans: list[DateRun] | None
    polar_until: date | None
    civil: Row | None
    """A single day's `dawn` and `dusk`, which its headline gives even if twilight is not listed."""
    clock_changes: list[ClockChange]
    ignores_hills: bool
    is_brief: bool
    step_days: int = 1

    @cached_property
    def days(self) -> Table:
        """The listed days, without their twilight."""
        columns = self.every_day.table.read(listed := slice(None, None, self.step_days))
        return Table.of("Days", **columns, day_length_change_s=numbers(self.change_s[listed], 1))

    @cached_property
    def twilight(self) -> Table | None:
        """The twilight of the listed days."""
        return self.twilights and twilight_table(self.twilights, self.sky.site.zone, self.step_days)


def events_headline(found: Events, height_m: float, ruler: Ruler) -> str:
    """Tell the dates that match, or else the day, or else the range's records."""
    opening = f"{found.sky.site.opening} {found.sky.dates}"
    seen = f"seen from {ruler.length(height_m, ',g')} above" if height_m else "on"
    horizon = f"{seen} a flat horizon"
    if found.condition:
        days = told_spans(found.date_spans) if found.date_spans else "on no day"
        told = [f"{opening}, {horizon}, {found.condition} {days}."]
    elif found.summary:
        told = _range(found, found.summary, f"{opening}, {horizon}")
    else:
        day = found.every_day.first
        told = [f"{opening}, {solar_days.day_sentence(day)}, {horizon}.", *_dark(found, day)]
    hills = sentences.HILLS_IGNORED if found.ignores_hills else ""
    return joined(*told, _clocks(found.clock_changes), hills)


def _range(found: Events, summary: solar_days.RangeSummary, opening: str) -> list[str]:
    """Tell the records that fall inside a range, or with none how its ends differ."""
    first, last = found.every_day.first, found.every_day.at(-1)
    lengths = " to ".join(phrases.duration(day.day_length_h) for day in (first, last))
    records = solar_days.told_records(summary, found.sky.dates)
    told = [f"{opening}, {records or f'the day goes from {lengths}'}."]
    longest, shortest = summary.records["longest_day"], summary.records["shortest_day"]
    if records and longest in (first, last) and shortest in (first, last):
        told.append(f"The day goes from {lengths}.")
    if not records and first.daylight == last.daylight == "regular":
        rises, sets = (
            " to ".join(phrases.clock(getattr(day, event), day.date) for day in (first, last))
            for event in ("sunrise", "sunset")
        )
        told.append(f"Sunrise moves from {rises}, and sunset from {sets}.")
    if polar := {phrases.in_words(period.daylight) for period in summary.polar_periods}:
        told.append(f"The range includes {' and '.join(sorted(polar))}.")
    return told


def _dark(found: Events, day: solar_days.LocalDay) -> list[str]:
    """Say when it gets dark, or when a polar day or night ends.

    A polar night is seldom dark all day, so its civil twilight is told too.
    """
    dawn, dusk = (found.civil.dawn, found.civil.dusk) if found.civil else (None, None)
    if day.daylight == "polar_day":
        return [f"It next sets on {found.polar_until}."]
    if day.daylight == "polar_night":
        light = sentences.from_to([Interval(dawn, dusk)], day.date) if dawn and dusk else ""
        told = f"Civil twilight gives usable light from {light}." if light else ""
        return [told, f"The Sun next rises on {found.polar_until}."]
    if dusk:
        return [f"Civil dusk, when it gets dark, is at {phrases.clock(dusk, day.date)}."]
    return ["There is no civil dusk, so it does not get dark."] if day.sunset else []


def _clocks(changes: list[ClockChange]) -> str:
    """Say when the clocks change, which moves every time after it."""
    if len(changes) > _CHANGES_TOLD:
        return f"The clocks change {len(changes)} times."
    return f"The clocks go {phrases.listed(list(map(str, changes)))}." if changes else ""
