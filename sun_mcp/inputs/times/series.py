"""A frame's column of times, as seconds since 1970."""

import warnings
from datetime import tzinfo
from functools import cache

import numpy as np

from sun_mcp.core.clock_readings import instants_of
from sun_mcp.core.localtime import MEAN_TIME, UTC_ZONE, Zone
from sun_mcp.core.units import Bools, Floats
from sun_mcp.inputs.times.column import DateOrder, Unreadable, order_shown_by, read_times
from sun_mcp.inputs.times.zones import parse_zone
from sun_mcp.refusal import Refusal, quoted


def from_text_s(cells: list[str], timezone: str | tzinfo | None) -> Floats:
    """In any form that a file's times may have."""

    @cache
    def order() -> DateOrder:
        if shown := order_shown_by(cells):
            return shown
        raise Refusal("The dates read two ways. Make them datetimes first.")

    try:
        seconds, is_naive, _ = read_times(cells, order)
    except Unreadable as fault:
        raise Refusal(f"Row {fault.row}: time {quoted(cells[fault.row])} {fault.cause}.") from None
    return from_clock_s(seconds, timezone, is_naive) if is_naive.any() else seconds


def from_clock_s(
    seconds: Floats, timezone: str | tzinfo | None, is_naive: Bools | bool = True
) -> Floats:
    """Changes `seconds` in place."""
    if (zone := _zone(timezone)) == UTC_ZONE:
        return seconds
    rows = np.flatnonzero(is_naive & ~np.isnan(seconds))
    found = instants_of(seconds[rows], zone)
    if np.isnan(found.utc_s).any():
        skipped = np.datetime64(int(seconds[rows][np.isnan(found.utc_s)][0]), "s")
        raise Refusal(
            f"{skipped} does not exist in {zone.name}: the clocks skip it. If the log ignores "
            'summer time, give timezone as an offset, such as "+01:00".'
        )
    if doubts := int(found.is_in_doubt.sum()):
        message = f"Rows in a repeated hour, whose order does not tell which: {doubts}."
        warnings.warn(f"{message} The first is used.", stacklevel=4)
    seconds[rows] = found.utc_s
    return seconds


def _zone(timezone: str | tzinfo | None) -> Zone:
    if isinstance(timezone, tzinfo):
        return Zone(str(timezone), timezone)
    if timezone is None:
        raise Refusal(
            "The times are naive. Give timezone: the one that the clock "
            'was set to, such as "Europe/Berlin" or "UTC".'
        )
    unknown = Zone("a frame", UTC_ZONE.rules)
    zone = parse_zone(str(timezone), unknown, [])
    if zone is unknown or zone.name == MEAN_TIME:
        raise Refusal(f"timezone {quoted(timezone)} needs one place. Give a name or an offset.")
    return zone
