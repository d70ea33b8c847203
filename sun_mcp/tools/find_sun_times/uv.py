"""The search for the hours and the dates of strong UV."""

from dataclasses import replace

import numpy as np

from sun_mcp.common import uv
from sun_mcp.common.date_spans import told_spans
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.energy.uv import periods_above, uv_index
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.render import phrases
from sun_mcp.render.table import Interval, Row
from sun_mcp.tools.find_sun_times.rows import periods_table
from sun_mcp.tools.find_sun_times.words import Search

_TOLD_IN_HEADLINE = 3


def with_highest_and_next(found: Search, sun: PreciseSun, level: float) -> Search:
    """Add the highest index of the dates, and if that is too low, when the level is next passed."""
    dates = found.sky.dates
    asked = found.searched.periods
    # Within any hours, the index is highest at solar noon or at one of their ends.
    noons_s = sun.transits_s(dates.mean_noons_s)
    utc_s = np.r_[noons_s[asked.holds(noons_s)], asked.start_s, asked.end_s]
    if utc_s.size:
        index = uv_index(sun, utc_s)
        time = dates.site.zone.local(utc_s[index.argmax()])
        found = replace(found, highest_uv=Row(time=time, clear_sky_uv_index=index.max().item()))
    if found.total:
        return found
    later = found.searched.year_after()
    coming = periods_above(precise_sun(later.dates), level, *later.span_s) & later.periods
    if not coming.start_s.size:
        return found
    return replace(found, next_period=periods_table(dates.site, coming).row(0))


def uv_headline(found: Search) -> str:
    """Tell the periods or the dates above the level, and how high the index gets."""
    dates, above = found.sky.dates, found.sought.phrase
    on_date = found.searched.lone_date

    def period(row: Row) -> str:
        return uv.told_period(Interval(row.start, row.end), on_date)

    when = f"never {above}"
    if 0 < found.total <= min(found.listed.size, _TOLD_IN_HEADLINE):
        when = f"{above} {' and '.join(map(period, found.listed.rows()))}"
    elif found.total:
        when = f"{above} {told_spans(found.date_spans)}"
    told = [f"{dates.site.opening} {found.searched.in_words}, the UV index is {when}."]
    if peak := found.highest_uv:
        at = f", at {phrases.minute(peak.time, on_date)}" if peak.clear_sky_uv_index else ""
        told.append(f"Its highest is {uv.told_index(peak.clear_sky_uv_index)}{at}.")
    if found.longest and found.total > _TOLD_IN_HEADLINE:
        told.append(f"The longest spell is {period(found.longest)}.")
    if found.next_period:
        told.append(f"It is next {above} {period(found.next_period)}.")
    elif not found.total:
        it = "In those hours it" if found.searched.hours else "It"
        told.append(f"{it} stays below for the next year too.")
    return " ".join([*told, uv.CAVEAT])
