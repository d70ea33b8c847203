"""The stretch of time that words such as "tonight" or "tomorrow morning" stand for."""

from datetime import date, timedelta
from typing import NamedTuple

from sun_mcp.core.day_parts import DayPart, DayParts
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.times.dates import split_day_part


class AskedPart(NamedTuple):
    """A part of a day that was asked about."""

    start_s: float
    end_s: float
    night_of: date | None
    """For a night, the date of its evening."""
    is_from_now: bool = False


def asked_part(text: str | None, day: date, site: Site, now_s: float) -> AskedPart | None:
    """Time the part of the day that a date's text names, if it names one."""
    written, part = split_day_part(text or "")
    if part is None:
        return None
    if (written, part) == ("today", "night"):
        return _tonight(site, now_s)
    return part_of(day, part, site)


def part_of(day: date, part: DayPart, site: Site) -> AskedPart:
    """Time the whole of one part of a date."""
    return AskedPart(*_parts(site, day).span_s(part), day if part == "night" else None)


def _tonight(site: Site, now_s: float) -> AskedPart:
    """Find the first night that is not over. In the small hours, it began yesterday."""
    day = (site.own_zone or site.zone).local(now_s).date() - timedelta(days=1)
    while (parts := _parts(site, day)).next_sunrise_s <= now_s:
        day += timedelta(days=1)
    is_dark = now_s > parts.sunset_s
    return AskedPart(now_s if is_dark else parts.evening_s, parts.next_sunrise_s, day, is_dark)


def _parts(site: Site, day: date) -> DayParts:
    # Evening goes by the place's own clock, whichever zone the answer is to be in.
    return DayParts.on(day, site.latitude, site.longitude, site.own_zone or site.zone)
