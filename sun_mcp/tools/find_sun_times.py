"""When the Sun is at a given place in the sky."""

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.search import SkySearch
from sun_mcp.core.sky.targets import Bearing, Hits, LevelInSector, Point, Reflection, RoughLevel
from sun_mcp.core.units import DAY_S, MINUTE_S
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, Event
from sun_mcp.render.table import bearings, numbers, stamps
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.basis import Basis, SkyResult
from sun_mcp.toolkit.calendar_entries import CalendarEntries
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.date_spans import DateSpan, span_tables, spans_of, told_spans
from sun_mcp.toolkit.declaration import tool
from sun_mcp.toolkit.hours import Hours
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.requests import WhereAndDates
from sun_mcp.toolkit.results import Location, Unlisted, rows_of, table_of, unlisted
from sun_mcp.toolkit.search_request import Find, Sought, TargetRequest

_LISTED_WHOLE = 100
_LISTED_OF_MANY = 12
_TOLD_IN_HEADLINE = 3


class SearchRequest(Hours, TargetRequest, WhereAndDates):
    max_results: int | None = Field(
        None,
        ge=0,
        le=limits.CSV_ROWS,
        description="Most rows listed, up to 2000. Default: all, or 12 if over 100.",
    )


class Match(results.Part):
    time: results.Timestamp
    elevation_deg: results.Elevation
    apparent_elevation_deg: results.ApparentElevation
    azimuth_deg: results.Azimuth
    rising: bool
    separation_deg: float | None = Field(description="From the target, where that is a point.")


class TimedPeriod(results.Period):
    duration_min: float


class SearchResult(SkyResult):
    find: Find
    total: int = Field(description="How many were found, listed or not.")
    date_spans: list[DateSpan] = Field(description="The days with a match, listed or not.")
    best: Match | None = Field(
        default=None, description="The closest, for an alignment or a shadow with a direction."
    )
    matches: list[Match] | None = None
    periods: list[TimedPeriod] | None = Field(
        default=None, description="For a window, in place of matches."
    )
    sought: Unlisted[Sought] = unlisted()
    hours: Unlisted[DayHours | None] = unlisted()
    longest: Unlisted[TimedPeriod | None] = unlisted()
    nearest: Unlisted[Match | None] = unlisted()
    """Where nothing was found."""


def present(result: SearchResult, _request: SearchRequest) -> Answer:
    basis, dates = result.basis, result.basis.dates
    if result.periods is None:
        table = table_of("Matches", Match, result.matches or [])
    else:
        table = table_of("Periods", TimedPeriod, result.periods)
    notes = []
    if table.size < result.total:
        notes.append(
            f"The first {table.size:,} of {result.total:,} are listed. The dates cover them all. "
            "For other days' times, search those days, raise max_results or use export_result."
        )
    if near := result.nearest:
        elevation_deg = (
            near.apparent_elevation_deg if result.sought.apparent else near.elevation_deg
        )
        notes.append(
            f"The Sun gets nearest, {near.separation_deg:.2f}° away, at "
            f"{phrases.clock(near.time)}: elevation {phrases.fixed(elevation_deg)}°, azimuth "
            f"{phrases.bearing(near.azimuth_deg)}."
        )
    kind = "apparent (with refraction)" if result.sought.apparent else "geometric (no refraction)"
    return Answer(
        title=sentences.title("Sun times", dates),
        headline=_headline(result),
        tables=[*span_tables("Dates", result.date_spans), table],
        data=table,
        charts=[basis.chart("sun_path")],
        events=lambda: _events(result),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            f"The search uses the {kind} elevation of the Sun's centre, "
            f"{result.hours or 'from 00:00 to 24:00'}. Azimuth is clockwise from true north.",
        ],
    )


@tool(
    "Find when the Sun is somewhere",
    toolset="times",
    formats=("csv", "pdf", "ics"),
    presented_by=present,
)
def find_sun_times(request: SearchRequest, call: Call) -> SearchResult:
    """Finds WHEN the Sun is at a given place in the sky, on a date or over a range. find=elevation:
    when is it 30° up? azimuth: when is it due west? alignment: on which days does it set along this
    street or behind that peak, or glare off that window? shadow: when was this photo taken, from a
    shadow's length? window: when is it within a band of elevations and azimuths (a driver's glare,
    higher than 45°)? A range also gives the spans of dates."""
    dates = request.dates(call)
    site = dates.site
    sought, hours = (
        request.sought(call.compass(site, dates.first), call.notes),
        request.hours(call.notes),
    )
    call.check_rows(request.max_results or 0, "Lower max_results")
    call.begin_work(is_heavy=dates.count > 31)

    sun = precise_sun(dates)
    search = SkySearch(sun, *dates.span_s, sought.apparent)
    found = sought.target.find(search)
    allowed = hours.periods(site.zone, dates.first, dates.last) if hours else None
    if allowed:
        found = found.during(allowed) if isinstance(found, Hits) else found & allowed
    total = found.start_s.size if isinstance(found, Periods) else found.utc_s.size
    by_default = total if call.is_export or total <= _LISTED_WHOLE else _LISTED_OF_MANY
    listed = slice(request.max_results or by_default)
    call.check_rows(len(range(total)[listed]), "Set max_results, shorten the range")

    matches = periods = best = longest = None
    if isinstance(found, Periods):
        periods = _periods(site, found, listed)
        if total:
            at = int((found.end_s - found.start_s).argmax())
            (longest,) = _periods(site, found, slice(at, at + 1))
    else:
        matches = _matches(site, sun, found.only(listed))
        if total and isinstance(sought.target, Point | LevelInSector):
            (best,) = _matches(site, sun, found.only(found.separation_deg.argsort()[:1]))
    return SearchResult(
        location=Location.of(site),
        find=request.find,
        total=total,
        date_spans=spans_of(_days_with(found, dates)),
        best=best,
        matches=matches,
        periods=periods,
        basis=Basis(dates, sun),
        sought=sought,
        hours=hours,
        longest=longest,
        nearest=None if total else _nearest(site, search, sought, allowed),
    )


def _days_with(found: Hits | Periods, dates: Dates) -> list[str]:
    """By the clock. A period counts for each date that it touches."""
    zone = dates.site.zone
    if isinstance(found, Hits):
        return [stamp[:10] for stamp in zone.stamps(found.utc_s)]
    ends_s = zip(found.start_s.tolist(), (found.end_s - 1.0).tolist(), strict=True)
    within_s = [
        np.append(np.arange(start_s, end_s, DAY_S / 2), max(start_s, end_s))
        for start_s, end_s in ends_s
    ]
    return [stamp[:10] for stamp in zone.stamps(np.concatenate([[], *within_s]))]


def _matches(site: Site, sun: PreciseSun, hits: Hits) -> list[Match]:
    utc_s = hits.utc_s
    found = sun.solve(utc_s)
    return rows_of(
        Match,
        time=stamps(site.zone, utc_s),
        elevation_deg=numbers(found.elevation_deg),
        apparent_elevation_deg=numbers(found.apparent_elevation_deg),
        azimuth_deg=bearings(found.azimuth_deg),
        rising=(sun.elevation_deg(utc_s + 0.01) > sun.elevation_deg(utc_s - 0.01)).tolist(),
        separation_deg=numbers(hits.separation_deg),
    )


def _periods(site: Site, periods: Periods, listed: slice) -> list[TimedPeriod]:
    start_s, end_s = periods.start_s[listed], periods.end_s[listed]
    return rows_of(
        TimedPeriod,
        start=stamps(site.zone, start_s),
        end=stamps(site.zone, end_s),
        duration_min=numbers((end_s - start_s) / MINUTE_S, 2),
    )


def _nearest(
    site: Site, search: SkySearch, sought: Sought, allowed: Periods | None
) -> Match | None:
    if isinstance(sought.target, Reflection) and not sought.target.is_possible:
        return None
    gap_deg = sought.target.gap_deg(search)
    utc_s = np.array([search.nearest_s(gap_deg, allowed)])
    return _matches(site, search.sun, Hits(utc_s, gap_deg(utc_s)))[0]


def _headline(result: SearchResult) -> str:
    dates, phrase = result.basis.dates, result.sought.phrase
    hours = f", {result.hours}" if result.hours else ""
    opening = f"{dates.site.opening} {dates}{hours}, the Sun is"
    if not result.total:
        return f"{opening} never {phrase.rstrip(',')}."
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
    if result.best and result.total > 1:
        when = _when(result.best, result, on_date)
        headline += f" The closest is {when}, {result.best.separation_deg:.2f}° off."
    return headline


def _when(row: Match | TimedPeriod, result: SearchResult, on_date: str | None) -> str:
    if isinstance(row, TimedPeriod):
        start_date = row.end[:10] if row.end[:10] == row.start[:10] else on_date
        return f"from {phrases.clock(row.start, start_date)} to {phrases.clock(row.end, on_date)}"
    target, when = result.sought.target, f"at {phrases.clock(row.time, on_date)}"
    if isinstance(target, Bearing) and row.apparent_elevation_deg < 0:
        return f"{when} (below the horizon)"
    if isinstance(target, RoughLevel) and row.separation_deg:
        return f"{when} (at its nearest, {row.separation_deg:.2f}° off)"
    return when


def _events(result: SearchResult) -> list[Event]:
    calendar = CalendarEntries(result.basis.site, result.sought.apparent)
    what = f"Sun {result.sought.phrase}"
    return [calendar.entry(what, match.time[:10], match.time) for match in result.matches or ()] + [
        calendar.entry(what, period.start[:10], period.start, period.end)
        for period in result.periods or ()
    ]
