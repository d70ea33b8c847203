"""When the Sun is at a given place in the sky."""

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.search import SkySearch
from sun_mcp.core.sky.targets import Bearing, Hits
from sun_mcp.core.units import MINUTE_S
from sun_mcp.inputs.site import Site
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, Event
from sun_mcp.render.table import bearings, numbers, stamps
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.basis import Basis, SkyResult
from sun_mcp.toolkit.calendar_entries import CalendarEntries
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import tool
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.requests import WhereAndDates
from sun_mcp.toolkit.results import Location, Unlisted, rows_of, table_of, unlisted
from sun_mcp.toolkit.search_request import Find, Sought, TargetRequest

_DEFAULT_RESULTS = 100
_TOLD_IN_HEADLINE = 3


class SearchRequest(TargetRequest, WhereAndDates):
    max_results: int | None = Field(
        None, ge=0, le=limits.CSV_ROWS, description="Most rows listed, up to 2000. Default 100."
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
    matches: list[Match] | None = None
    periods: list[TimedPeriod] | None = Field(
        default=None, description="For a window, in place of matches."
    )
    sought: Unlisted[Sought] = unlisted()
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
            f"The first {table.size:,} of {result.total:,} are listed. For the rest, raise "
            "max_results or use export_result."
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
        headline=f"{basis.site.opening} {dates}, the Sun {_told(result)}.",
        tables=[table],
        charts=[basis.chart("sun_path")],
        events=lambda: _events(result),
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            f"The search uses the {kind} elevation of the Sun's centre, from 00:00 to 24:00. "
            "Azimuth is clockwise from true north.",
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
    street or behind that peak? shadow: when was this photo taken, from a shadow's length? window:
    when is it within a band of elevations and azimuths (glare, higher than 45°)?"""
    dates = request.dates(call)
    site = dates.site
    sought = request.sought(call.notes)
    call.check_rows(request.max_results or 0, "Lower max_results")
    call.begin_work(is_heavy=dates.count > 31)

    sun = precise_sun(dates)
    search = SkySearch(sun, *dates.span_s, sought.apparent)
    found = sought.target.find(search)
    total = (found.start_s if isinstance(found, Periods) else found.utc_s).size
    listed = slice(request.max_results or (total if call.is_export else _DEFAULT_RESULTS))
    call.check_rows(len(range(total)[listed]), "Set max_results, shorten the range")
    return SearchResult(
        location=Location.of(site),
        find=request.find,
        total=total,
        matches=_matches(site, sun, found, listed) if isinstance(found, Hits) else None,
        periods=_periods(site, found, listed) if isinstance(found, Periods) else None,
        basis=Basis(dates, sun),
        sought=sought,
        nearest=None if total else _nearest(site, search, sought),
    )


def _matches(site: Site, sun: PreciseSun, hits: Hits, listed: slice) -> list[Match]:
    utc_s = hits.utc_s[listed]
    found = sun.solve(utc_s)
    return rows_of(
        Match,
        time=stamps(site.zone, utc_s),
        elevation_deg=numbers(found.elevation_deg),
        apparent_elevation_deg=numbers(found.apparent_elevation_deg),
        azimuth_deg=bearings(found.azimuth_deg),
        rising=(sun.elevation_deg(utc_s + 0.01) > sun.elevation_deg(utc_s - 0.01)).tolist(),
        separation_deg=numbers(hits.separation_deg[listed]),
    )


def _periods(site: Site, periods: Periods, listed: slice) -> list[TimedPeriod]:
    start_s, end_s = periods.start_s[listed], periods.end_s[listed]
    return rows_of(
        TimedPeriod,
        start=stamps(site.zone, start_s),
        end=stamps(site.zone, end_s),
        duration_min=numbers((end_s - start_s) / MINUTE_S, 2),
    )


def _nearest(site: Site, search: SkySearch, sought: Sought) -> Match:
    gap_deg = sought.target.gap_deg(search)
    utc_s = np.array([search.nearest_s(gap_deg)])
    return _matches(site, search.sun, Hits(utc_s, gap_deg(utc_s)), slice(1))[0]


def _told(result: SearchResult) -> str:
    phrase, dates, matches = result.sought.phrase, result.basis.dates, result.matches or []
    if not result.total:
        return f"is never {phrase}"
    on_date = dates.first.isoformat() if dates.count == 1 else None
    any_height = isinstance(result.sought.target, Bearing)
    times = [
        f"from {phrases.clock(period.start, on_date)} to {phrases.clock(period.end, on_date)}"
        for period in (result.periods or [])[:_TOLD_IN_HEADLINE]
    ] + [
        f"at {phrases.clock(match.time, on_date)}"
        + (" (below the horizon)" if any_height and match.apparent_elevation_deg < 0 else "")
        for match in matches[:_TOLD_IN_HEADLINE]
    ]
    if len(times) == result.total:
        return f"is {phrase} {' and '.join(times)}"
    told = f"is {phrase} {result.total:,} times, first {times[0]}"
    if len(matches) == result.total and matches[0].separation_deg is not None:
        closest = min(matches, key=lambda match: match.separation_deg or 0.0)
        told += f", and most exactly at {phrases.clock(closest.time, on_date)}"
    return told


def _events(result: SearchResult) -> list[Event]:
    calendar = CalendarEntries(result.basis.site, result.sought.apparent)
    what = f"Sun {result.sought.phrase}"
    return [calendar.entry(what, match.time[:10], match.time) for match in result.matches or ()] + [
        calendar.entry(what, period.start[:10], period.start, period.end)
        for period in result.periods or ()
    ]
