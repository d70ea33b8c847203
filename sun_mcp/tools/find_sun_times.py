"""When the Sun is at a given place in the sky."""

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.search import SkySearch
from sun_mcp.core.units import MINUTE_S
from sun_mcp.inputs.site import Site
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, Event
from sun_mcp.render.table import Columns, Table, bearings, numbers, records, stamps
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.requests import WhereAndDates
from sun_mcp.toolkit.search_request import Find, Hits, Target, TargetRequest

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


class SearchResult(results.PlacedResult):
    find: Find
    total: int = Field(description="How many were found, listed or not.")
    matches: list[Match] | None = None
    periods: list[TimedPeriod] | None = Field(
        None, description="For a window, in place of matches."
    )


@tool(
    "Find when the Sun is somewhere",
    "Finds WHEN the Sun is at a given place in the sky, on a date or over a range. find=elevation: "
    "when is it 30° up? azimuth: when is it due west? alignment: on which days does it set along "
    "this street or behind that peak? shadow: when was this photo taken, from a shadow's length? "
    "window: when is it within a band of elevations and azimuths (glare, higher than 45°)?",
    result=SearchResult,
    formats=("csv", "pdf", "ics"),
)
def find_sun_times(request: SearchRequest, call: Call) -> Reply:
    dates = request.dates(call)
    site = dates.site
    target = request.target(call.notes)
    call.check_rows(request.max_results or 0, "Lower max_results")
    call.begin_work(is_heavy=dates.count > 31)

    sun = precise_sun(dates)
    search = SkySearch(sun, *dates.span_s, target.apparent)
    found = target.find(search)
    total = (found.start_s if isinstance(found, Periods) else found.utc_s).size
    listed = slice(request.max_results or (total if call.is_export else _DEFAULT_RESULTS))
    call.check_rows(len(range(total)[listed]), "Set max_results, shorten the range")
    if isinstance(found, Periods):
        field, columns = "periods", _periods(site, found, listed)
    else:
        field, columns = "matches", _matches(site, sun, found, listed)
    table = Table.of(field.capitalize(), columns)
    if table.size < total:
        call.notes.append(
            f"The first {table.size:,} of {total:,} are listed. For the rest, raise max_results or "
            "use export_result."
        )
    if not total:
        call.notes.append(_nearest(site, search, target))

    on_date = dates.first.isoformat() if dates.count == 1 else None
    kind = "apparent (with refraction)" if target.apparent else "geometric (no refraction)"
    answer = Answer(
        title=sentences.title("Sun times", dates),
        headline=f"{site.opening} {dates}, the Sun {_told(target, columns, total, on_date)}.",
        tables=[table],
        scene=sentences.scene("sun_path", dates, sun),
        events=lambda: _events(site, target, columns),
        assumptions=[
            sentences.place_and_zone(dates),
            f"The search uses the {kind} elevation of the Sun's centre, from 00:00 to 24:00. "
            "Azimuth is clockwise from true north.",
        ],
    )
    return Reply(answer, site, {"find": request.find, "total": total, field: table})


def _matches(site: Site, sun: PreciseSun, hits: Hits, listed: slice) -> Columns:
    utc_s = hits.utc_s[listed]
    found = sun.solve(utc_s)
    return {
        "time": stamps(site.zone, utc_s),
        "elevation_deg": numbers(found.elevation_deg),
        "apparent_elevation_deg": numbers(found.apparent_elevation_deg),
        "azimuth_deg": bearings(found.azimuth_deg),
        "rising": (sun.elevation_deg(utc_s + 0.01) > sun.elevation_deg(utc_s - 0.01)).tolist(),
        "separation_deg": numbers(hits.separation_deg[listed]),
    }


def _periods(site: Site, periods: Periods, listed: slice) -> Columns:
    start_s, end_s = periods.start_s[listed], periods.end_s[listed]
    return {
        "start": stamps(site.zone, start_s),
        "end": stamps(site.zone, end_s),
        "duration_min": numbers((end_s - start_s) / MINUTE_S, 2),
    }


def _told(target: Target, columns: Columns, total: int, on_date: str | None) -> str:
    if not total:
        return f"is never {target.phrase}"
    rows = records(columns)
    times = [
        f"from {phrases.clock(row['start'], on_date)} to {phrases.clock(row['end'], on_date)}"
        if "end" in row
        else f"at {phrases.clock(row['time'], on_date)}"
        + (
            " (below the horizon)"
            if target.is_bearing and row["apparent_elevation_deg"] < 0
            else ""
        )
        for row in rows[:_TOLD_IN_HEADLINE]
    ]
    if len(times) == total:
        return f"is {target.phrase} {' and '.join(times)}"
    told = f"is {target.phrase} {total:,} times, first {times[0]}"
    if len(rows) == total and rows[0].get("separation_deg") is not None:
        closest = min(rows, key=lambda row: row["separation_deg"])
        told += f", and most exactly at {phrases.clock(closest['time'], on_date)}"
    return told


def _nearest(site: Site, search: SkySearch, target: Target) -> str:
    gap_deg = target.gap_deg(search)
    utc_s = np.array([search.nearest_s(gap_deg)])
    elevation_deg, azimuth_deg = search.sun.angles_deg(utc_s, apparent=target.apparent)
    return (
        f"The Sun gets nearest, {gap_deg(utc_s).item():.2f}° away, at "
        f"{phrases.clock(site.zone.stamp(utc_s.item()))}: elevation "
        f"{phrases.fixed(elevation_deg.item())}°, azimuth {phrases.bearing(azimuth_deg.item())}."
    )


def _events(site: Site, target: Target, columns: Columns) -> list[Event]:
    diary, what = sentences.Diary(site, target.apparent), f"Sun {target.phrase}"
    starts = columns.get("time") or columns.get("start") or []
    ends = columns.get("end") or [None] * len(starts)
    return [
        diary.entry(what, start[:10], start, end) for start, end in zip(starts, ends, strict=True)
    ]
