"""What a search found, and its headline."""

from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.date_spans import DateSpan, told_spans
from sun_mcp.common.results import ApparentElevation, Azimuth, Elevation
from sun_mcp.common.sky import SkyResult
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.sky.search import AtAzimuth, NearElevation
from sun_mcp.framework.results import Part, Period, Timestamp, Unlisted, unlisted
from sun_mcp.render import phrases
from sun_mcp.tools.find_sun_times.request import Find, Sought

_TOLD_IN_HEADLINE = 3


class Match(Part):
    time: Timestamp
    elevation_deg: Elevation
    apparent_elevation_deg: ApparentElevation
    azimuth_deg: Azimuth
    rising: bool
    separation_deg: float | None = Field(description="From the target, where that is a point.")


class TimedPeriod(Period):
    duration_min: float


class SearchResult(SkyResult):
    find: Find
    total: int = Field(description="How many were found, listed or not.")
    date_spans: list[DateSpan] = Field(description="The days with a match, listed or not.")
    best: Match | None = Field(
        default=None, description="The closest, for an alignment or a shadow with a direction."
    )
    best_period: TimedPeriod | None = Field(description="How long an alignment's closest lasts.")
    matches: list[Match] | None = None
    periods: list[TimedPeriod] | None = Field(
        default=None, description="For a window, in place of matches."
    )
    sought: Unlisted[Sought] = unlisted()
    hours: Unlisted[DayHours | None] = unlisted()
    closest_by_span: Unlisted[list[Match]] = unlisted()
    longest: Unlisted[TimedPeriod | None] = unlisted()
    nearest: Unlisted[Match | None] = unlisted()
    """Where nothing was found."""


def search_headline(result: SearchResult) -> str:
    """Every match where there are few, and otherwise their dates."""
    dates, phrase = result.basis.dates, result.sought.phrase
    hours = f", {result.hours}" if result.hours else ""
    opening = f"{dates.site.opening} {dates}{hours}, the Sun is"
    if not result.total:
        headline = f"{opening} never {phrase.rstrip(',')}."
        if near := result.nearest:
            headline += (
                f" Its nearest is {near.separation_deg:.2f}° off, at {phrases.clock(near.time)}."
            )
        return headline
    on_date = dates.first.isoformat() if dates.count == 1 else None
    rows = [*(result.periods or ()), *(result.matches or ())][:_TOLD_IN_HEADLINE]
    times = [_when(row, result, on_date) for row in rows]
    if len(times) == result.total:
        headline = f"{opening} {phrase} {' and '.join(times)}."
    else:
        headline = f"{opening} {phrase} {told_spans(result.date_spans)}."
        if result.longest:
            headline += f" The longest spell is {_when(result.longest, result, on_date)}."
        elif not result.best:
            headline += f" The first of {result.total:,} times is {times[0]}."
    return headline + _closest(result, on_date)


def _closest(result: SearchResult, on_date: str | None) -> str:
    """The Sun passes each point in spring and in autumn, and neither is the likelier answer."""
    if not result.best:
        return ""
    told = ""
    if 1 < len(result.closest_by_span) <= _TOLD_IN_HEADLINE:
        each = [
            f"{_when(row, result, on_date)} ({row.separation_deg:.2f}° off)"
            for row in result.closest_by_span
        ]
        told = f" The closest of each span is {' and '.join(each)}."
    elif result.total > 1:
        when = _when(result.best, result, on_date)
        told = f" The closest is {when}, {result.best.separation_deg:.2f}° off."
    if spell := result.best_period:
        day = result.best.time[:10]
        times = sentences.from_to([spell], day)
        told += f" On {day} it lasts {phrases.duration(spell.duration_min / 60.0)} ({times})."
    return told


def _when(row: Match | TimedPeriod, result: SearchResult, on_date: str | None) -> str:
    if isinstance(row, TimedPeriod):
        start_date = row.end[:10] if row.end[:10] == row.start[:10] else on_date
        return f"from {phrases.clock(row.start, start_date)} to {phrases.clock(row.end, on_date)}"
    target, when = result.sought.target, f"at {phrases.clock(row.time, on_date)}"
    if isinstance(target, AtAzimuth) and row.apparent_elevation_deg < 0:
        return f"{when} (below the horizon)"
    if isinstance(target, NearElevation) and row.separation_deg:
        return f"{when} (at its nearest, {row.separation_deg:.2f}° off)"
    return when
