"""What a search found, and its headline."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sun_mcp.common import sentences
from sun_mcp.common.date_spans import DateRun, told_spans
from sun_mcp.common.sky import LocalSky
from sun_mcp.core.sky.atmosphere import ASTRONOMICAL_DEG, GOLDEN_HOUR_DEG, SUNRISE_DEG
from sun_mcp.core.sky.search import AtAzimuth, NearElevation
from sun_mcp.render import phrases
from sun_mcp.render.table import Interval, Row, Table
from sun_mcp.tools.find_sun_times.request import BodyName, Find, Sought
from sun_mcp.tools.find_sun_times.searched import SearchedTime

BRIGHT_PERCENT = 80
_TOLD_IN_HEADLINE = 3
_SKIES = {
    GOLDEN_HOUR_DEG[1]: "in daylight",
    SUNRISE_DEG: "with a low Sun",
    ASTRONOMICAL_DEG: "in twilight",
    -90.0: "at night",
}


@dataclass(frozen=True)
class Search:
    """What a search found. Its rows are periods for a window or UV, and otherwise matches."""

    sky: LocalSky
    find: Find
    body: BodyName
    sought: Sought
    searched: SearchedTime
    total: int
    date_spans: list[DateRun]
    listed: Table
    is_brief: bool
    passed_over: Sequence[date]
    """For a calendar, the date of each hit between 00:00 and the start of the search."""
    best: Row | None = None
    best_period: Row | None = None
    closest_by_span: Sequence[Row] = ()
    longest: Row | None = None
    nearest: Row | None = None
    """How near the body comes, where nothing was found."""
    best_in_twilight: Row | None = None
    highest_uv: Row | None = None
    next_period: Row | None = None
    """The first period with that much UV after the range, if the range has none."""

    @property
    def has_periods(self) -> bool:
        return self.find in ("window", "uv")


def search_headline(found: Search) -> str:
    """Tell every match where there are few, and otherwise their dates."""
    dates, phrase = found.sky.dates, found.sought.told or found.sought.phrase
    opening = f"{dates.site.opening} {found.searched.in_words}, the {found.body.title()} is"
    if not found.total:
        headline = f"{opening} never {phrase.rstrip(',')}."
        if near := found.nearest:
            headline += (
                f" Its nearest is {near.separation_deg:.2f}° off, at {phrases.clock(near.time)}."
            )
        return headline
    on_date = found.searched.lone_date
    rows = map(found.listed.row, range(min(found.listed.size, _TOLD_IN_HEADLINE)))
    times = [_when(row, found, on_date) for row in rows]
    if len(times) == found.total:
        headline = f"{opening} {phrase} {' and '.join(times)}."
    else:
        headline = f"{opening} {phrase} {told_spans(found.date_spans)}."
        if found.longest:
            headline += f" The longest spell is {_when(found.longest, found, on_date)}."
        elif not found.best:
            headline += f" The first of {found.total:,} times is {times[0]}."
    return headline + _closest(found, on_date) + _in_twilight(found, on_date)


def _closest(found: Search, on_date: date | None) -> str:
    """Tell the closest pass.

    Where there are two or three spans of dates, each has its own told. The Sun passes a point in
    spring and again in autumn, and the asker may mean either.
    """
    if not found.best:
        return ""
    told = ""
    if 1 < len(found.closest_by_span) <= _TOLD_IN_HEADLINE:
        each = [
            f"{_when(row, found, on_date)} ({row.separation_deg:.2f}° off)"
            for row in found.closest_by_span
        ]
        told = f" The closest of each span is {' and '.join(each)}."
    elif found.total > 1:
        when = _when(found.best, found, on_date)
        told = f" The closest is {when}, {found.best.separation_deg:.2f}° off."
    if spell := found.best_period:
        day = found.best.time.date()
        times = sentences.from_to([Interval(spell.start, spell.end)], day)
        told += f" On {day} it lasts {phrases.duration(spell.duration_min / 60.0)} ({times})."
    return told


def _in_twilight(found: Search, on_date: date | None) -> str:
    """Tell the Moon's pass that a photographer wants, which is seldom the closest."""
    is_all_told = found.total <= min(found.listed.size, 1 if found.best else _TOLD_IN_HEADLINE)
    if found.body == "sun" or found.has_periods or is_all_told:
        return ""
    if not (row := found.best_in_twilight):
        return f" At none of them is the Moon both up and {BRIGHT_PERCENT}% lit."
    off = f", {row.separation_deg:.2f}° off" if row.separation_deg is not None else ""
    return f" The one with a bright Moon nearest twilight is {_when(row, found, on_date)}{off}."


def _when(row: Row, found: Search, on_date: date | None) -> str:
    """Say when a match or a period is, with whatever a reader must know about it."""
    if found.find == "window":
        return phrases.period(row.start, row.end, on_date)
    target, when = found.sought.target, f"at {phrases.clock(row.time, on_date)}"
    if is_below_the_horizon(row, found):
        return f"{when} (below the horizon)"
    if isinstance(target, NearElevation) and row.separation_deg:
        return f"{when} (at its nearest, {row.separation_deg:.2f}° off)"
    return f"{when} ({light})" if (light := moonlight(row)) else when


def is_below_the_horizon(match: Row, found: Search) -> bool:
    """Say whether a match cannot be seen, in a search that said nothing of the elevation."""
    return isinstance(found.sought.target, AtAzimuth) and match.apparent_elevation_deg < 0


def moonlight(match: Row) -> str:
    """Say how a match shows the Moon, as `29% lit, in daylight`. It is empty for the Sun."""
    if not hasattr(match, "illumination_percent"):
        return ""
    sun_deg = match.sun_elevation_deg
    sky = next(words for least_deg, words in _SKIES.items() if sun_deg >= least_deg)
    return f"{phrases.lit(match.illumination_percent)}, {sky}"
