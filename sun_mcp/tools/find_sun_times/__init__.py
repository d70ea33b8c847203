"""When the Sun is at a given place in the sky."""

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.calendar_entries import CalendarEntries
from sun_mcp.common.date_spans import DateSpan, span_tables, spans_of
from sun_mcp.common.requests import Hours, WhereAndDates
from sun_mcp.common.results import Location
from sun_mcp.common.sky import LocalSky, precise_sun
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.search import ElevationInSector, Hits, Reflection, SkyPoint, SkySearch
from sun_mcp.core.units import DAY_S, MINUTE_S
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.results import rows_of, stamps, table_of
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, CalendarEvent
from sun_mcp.render.table import bearings, numbers
from sun_mcp.tools.find_sun_times.request import Sought, TargetRequest
from sun_mcp.tools.find_sun_times.words import Match, SearchResult, TimedPeriod, search_headline

_LISTED_WHOLE = 100
_LISTED_OF_MANY = 12


class SearchRequest(Hours, TargetRequest, WhereAndDates):
    max_results: int | None = Field(
        None,
        ge=0,
        le=limits.CSV_ROWS,
        description="Most rows listed, up to 2000. Default: all, or 12 if over 100.",
    )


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
        headline=search_headline(result),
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
    words=present,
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

    matches = periods = best = longest = spell = None
    spans, closest = spans_of(_days_with(found, dates)), []
    if isinstance(found, Periods):
        periods = _periods(site, found, listed)
        if total:
            at = int((found.end_s - found.start_s).argmax())
            (longest,) = _periods(site, found, slice(at, at + 1))
    else:
        matches = _matches(site, sun, found.only(listed))
        if total and isinstance(sought.target, SkyPoint | ElevationInSector):
            closest = _matches(site, sun, _closest_by_span(found, spans, site))
            nearest = found.only(found.separation_deg.argsort()[:1])
            (best,) = _matches(site, sun, nearest)
            if request.find == "alignment" and isinstance(sought.target, SkyPoint):
                lasts = sought.target.spell(search, nearest.utc_s.item())
                (spell,) = _periods(site, lasts, slice(1))
    return SearchResult(
        location=Location.of(site),
        find=request.find,
        total=total,
        date_spans=spans,
        best=best,
        best_period=spell,
        closest_by_span=closest,
        matches=matches,
        periods=periods,
        basis=LocalSky(dates, sun),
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


def _closest_by_span(hits: Hits, spans: list[DateSpan], site: Site) -> Hits:
    days = np.array([stamp[:10] for stamp in site.zone.stamps(hits.utc_s)])
    groups = np.split(np.arange(days.size), days.searchsorted([s.start_date for s in spans[1:]]))
    return hits.only(np.array([rows[hits.separation_deg[rows].argmin()] for rows in groups]))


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


def _events(result: SearchResult) -> list[CalendarEvent]:
    calendar = CalendarEntries(result.basis.site, result.sought.apparent)
    what = f"Sun {result.sought.phrase}"
    return [calendar.entry(what, match.time[:10], match.time) for match in result.matches or ()] + [
        calendar.entry(what, period.start[:10], period.start, period.end)
        for period in result.periods or ()
    ]
