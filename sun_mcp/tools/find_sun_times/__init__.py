"""When the Sun or the Moon is at a given place in the sky, and when UV is strong.

The Moon and UV are imported on first use, so that a search for the Sun loads neither.
"""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from sun_mcp import limits
from sun_mcp.common.date_spans import runs_of
from sun_mcp.common.requests import Brief, Hours, WhereAndDates
from sun_mcp.common.sky import (
    LocalSky,
    precise_sun,
)
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.body import Body
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.search import Hits, Reflection, SkyPoint, SkySearch, Target
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.inputs.when import Dates
from sun_mcp.render.table import Table
from sun_mcp.tools.find_sun_times.answer import present
from sun_mcp.tools.find_sun_times.request import BodyName, TargetRequest, UvAbove
from sun_mcp.tools.find_sun_times.result import result_of
from sun_mcp.tools.find_sun_times.rows import days_with, matches_table, periods_table
from sun_mcp.tools.find_sun_times.searched import SearchedTime
from sun_mcp.tools.find_sun_times.words import Search

_LISTED_WHOLE = 100
_LISTED_OF_MANY = 12


class SearchRequest(Hours, TargetRequest, WhereAndDates):
    max_results: int | None = optional(
        "Most rows listed, up to 2000. Default: all, or 12 if over 100.", 0, limits.CSV_ROWS
    )
    brief: Brief = False

    @property
    def is_about_the_sun(self) -> bool:
        return self.body == "sun"


@tool(
    "Find when the Sun is somewhere",
    "times",
    ("csv", "pdf", "ics"),
    result=result_of,
    words=lambda found, _: present(found),
)
def find_sun_times(request: SearchRequest, call: Call) -> Search:
    """Finds WHEN the Sun or Moon is at a given place in the sky, on a date or over a range.
    find=elevation: when is it 30° up? azimuth: due west? alignment: on which days does it set along
    this street or behind that peak, or glare off that window? shadow: when was this photo taken?
    window: within a band of angles (a driver's glare, higher than 45°)? uv: which hours and months
    are over a UV index (sunscreen, vitamin D)? A range also gives the spans of dates."""
    dates = request.dates(call)
    site = dates.site
    sought = request.sought(call.compass(site, dates.first), call)
    hours = request.hours(call.notes)
    searched = SearchedTime.of(dates, hours, (bool(request.from_time), bool(request.to_time)))
    call.check_rows(request.max_results or 0, "Lower max_results")
    call.begin_work(is_heavy=dates.count > 31)

    sun, target = precise_sun(dates), sought.target
    body, matches = _body_and_rows(request.body, dates, sun)
    search, allowed = SkySearch(body, *searched.span_s, sought.apparent), searched.periods
    hits = _hits(target, search, sun, allowed)
    total = hits.start_s.size if isinstance(hits, Periods) else hits.utc_s.size
    by_default = total if call.is_export or total <= _LISTED_WHOLE else _LISTED_OF_MANY
    listed = slice(request.max_results or by_default)
    call.check_rows(len(range(total)[listed]), "Set max_results, shorten the range")

    every = periods_table(site, hits) if isinstance(hits, Periods) else matches(hits)
    days, table = days_with(hits, site.zone), Table.of(every.title, **every.read(listed))
    found = Search(
        sky=LocalSky(dates, sun),
        find=request.find,
        body=request.body,
        sought=sought,
        searched=searched,
        total=total,
        date_spans=runs_of(days),
        listed=table,
        is_brief=request.brief,
        passed_over=_passed_over(target, search, sun, dates, hours) if call.is_export else [],
    )
    if isinstance(hits, Periods) and total:
        found = replace(found, longest=every.row(int((hits.end_s - hits.start_s).argmax())))
    if isinstance(target, UvAbove):
        from sun_mcp.tools.find_sun_times.uv import with_highest_and_next

        return with_highest_and_next(found, sun, target.level)
    # With no match, say how near the body comes. That means nothing for a spot behind a mirror.
    is_possible = not isinstance(target, Reflection) or target.is_possible
    if not total and is_possible and allowed.start_s.size:
        return replace(found, nearest=matches(search.nearest(target.gap_deg, allowed)).row(0))
    if not total or isinstance(hits, Periods):
        return found
    if request.body == "moon":
        from sun_mcp.tools.find_sun_times.moon import best_in_twilight

        found = replace(found, best_in_twilight=best_in_twilight(every))
    return (
        _with_closest(found, search, hits, days, every) if isinstance(target, SkyPoint) else found
    )


def _body_and_rows(
    name: BodyName, dates: Dates, sun: PreciseSun
) -> tuple[Body, Callable[[Hits], Table]]:
    """Return the body that is searched for, and what makes rows of its hits."""
    site = dates.site
    if name == "sun":
        return sun, partial(matches_table, site, sun)
    from sun_mcp.core.sky.moon import Moon
    from sun_mcp.tools.find_sun_times.moon import moon_matches

    moon = Moon.over(site.latitude, site.longitude, *dates.span_s)
    return moon, partial(moon_matches, site, moon, sun)


def _hits(
    target: Target | UvAbove, search: SkySearch, sun: PreciseSun, allowed: Periods
) -> Hits | Periods:
    """Find the target within the allowed periods."""
    if isinstance(target, UvAbove):
        from sun_mcp.core.energy.uv import periods_above

        return periods_above(sun, target.level, search.start_s, search.end_s) & allowed
    hits = target.find(search)
    return hits.only(allowed.holds(hits.utc_s)) if isinstance(hits, Hits) else hits & allowed


def _passed_over(
    target: Target | UvAbove,
    search: SkySearch,
    sun: PreciseSun,
    dates: Dates,
    hours: DayHours | None,
) -> list[date]:
    """Give the date of each hit that comes before the search, on a date that it starts late in."""
    span_s = dates.span_s[0], search.start_s
    if span_s[0] >= span_s[1]:
        return []
    earlier = replace(search, start_s=span_s[0], end_s=span_s[1])
    hits = _hits(target, earlier, sun, SearchedTime(dates, span_s, hours).periods)
    # A period that lasts until the search starts goes on in it.
    utc_s = hits.utc_s if isinstance(hits, Hits) else hits.start_s[hits.end_s < search.start_s]
    return dates.site.zone.dates(utc_s)


def _with_closest(
    found: Search, search: SkySearch, hits: Hits, days: list[date], every: Table
) -> Search:
    """Add the closest pass of all, and that of each span of dates.

    For an alignment, also add how long the closest pass stays within the tolerance.
    """
    site, target = found.sky.site, found.sought.target
    starts = [bisect_left(days, span.start_date) for span in found.date_spans]
    gaps_deg = np.split(hits.separation_deg, starts[1:])
    closest = [every.row(at + int(gap.argmin())) for at, gap in zip(starts, gaps_deg, strict=True)]
    best, spell = int(hits.separation_deg.argmin()), None
    if found.find == "alignment" and isinstance(target, SkyPoint):
        spell = periods_table(site, target.spell(search, hits.utc_s[best])).row(0)
    return replace(found, best=every.row(best), best_period=spell, closest_by_span=closest)
