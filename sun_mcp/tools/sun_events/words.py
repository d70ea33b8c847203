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
from sun_mcp.render import phrases
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Interval, Row, Table, numbers
from sun_mcp.tools.sun_events.condition import Condition
from sun_mcp.tools.sun_events.twilight import twilight_table


@dataclass(frozen=True)
class Events:
    """The events of every day in a range, and how many of those days are listed."""

    sky: LocalSky
    every_day: LocalDays
    change_s: Floats
    twilights: Twilights | None
    summary: Row | None
    condition: Condition | None
    date_spans: list[DateRun] | None
    polar_until: date | None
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
    if found.condition:
        days = told_spans(found.date_spans) if found.date_spans else "on no day"
        return f"{opening}, {found.condition} {days}."
    if found.summary is None:
        day = found.every_day.first
        seen = f"seen from {ruler.length(height_m, ',g')} above" if height_m else "on"
        return (
            f"{opening}, {solar_days.day_sentence(day)}, {seen} a flat horizon.{_polar(found, day)}"
        )
    facts = solar_days.summary_facts(found.summary)
    headline = (
        f"{opening}, the longest day is {facts['Longest day']}, and the shortest is "
        f"{facts['Shortest day']}."
    )
    if polar := {phrases.in_words(period.daylight) for period in found.summary.polar_periods}:
        headline += f" The range includes {' and '.join(sorted(polar))}."
    return headline


def _polar(found: Events, day: Row) -> str:
    """Say when a polar day or night ends. The night is seldom dark all day."""
    if not found.polar_until:
        return ""
    if day.daylight == "polar_day":
        return f" It next sets on {found.polar_until}."
    told = ""
    if found.twilight and (dim := found.twilight.row(0)).civil_dawn and dim.civil_dusk:
        light = sentences.from_to([Interval(dim.civil_dawn, dim.civil_dusk)], day.date)
        told = f" Civil twilight gives usable light from {light}."
    return f"{told} The Sun next rises on {found.polar_until}."
