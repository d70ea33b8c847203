"""Many readings of a local clock, in the order that they were logged, as instants."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.units import DAY_S, Bools, Floats


class PlacedReadings(NamedTuple):
    """The instants of some readings. A skipped one is NaN, and one in doubt is the earlier."""

    utc_s: Floats
    is_repeated: Bools
    is_in_doubt: Bools


def instants_of(clock_s: Floats, zone: Zone) -> PlacedReadings:
    """Turn readings of a zone's clock into instants. They count from 1970, and hold no NaN."""
    before_s, after_s = (zone.offsets_s(clock_s + shift_s) for shift_s in (-DAY_S, DAY_S))
    utc_s, later_s = clock_s - before_s, clock_s - after_s
    is_repeated, is_in_doubt = np.zeros((2, clock_s.size), dtype=bool)
    if (near := np.flatnonzero(before_s != after_s)).size:
        fits_before = zone.offsets_s(np.floor(utc_s[near])) == before_s[near]
        fits_after = zone.offsets_s(np.floor(later_s[near])) == after_s[near]
        is_repeated[near] = fits_before & fits_after
        utc_s[near[~fits_before]] = np.where(fits_after, later_s[near], np.nan)[~fits_before]
    if is_repeated.any():
        forward = slice(None, None, -1 if np.sign(np.diff(clock_s)).sum() < 0 else 1)
        log_s, fold_s = clock_s[forward], (before_s - after_s)[forward]
        for start, end in np.flatnonzero(np.diff(np.r_[0, is_repeated[forward], 0])).reshape(-1, 2):
            if (turn := _second_pass(log_s, start, end, fold_s[start])) is None:
                is_in_doubt[forward][start:end] = True
            else:
                utc_s[forward][turn:end] = later_s[forward][turn:end]
    return PlacedReadings(utc_s, is_repeated, is_in_doubt)


def _second_pass(log_s: Floats, start: int, end: int, fold_s: float) -> int | None:
    """Find the row at which a run through the repeated hour starts over, if its order shows it."""
    steps_s = np.diff(log_s[start:end])
    if (back := np.flatnonzero(steps_s < 0.0)).size:
        return start + int(back[0]) + 1 if back.size == 1 else None
    leads_in = start > 0 and 0.0 < log_s[start] - log_s[start - 1] <= fold_s
    leads_out = end < log_s.size and 0.0 < log_s[end] - log_s[end - 1] <= fold_s
    if not steps_s.any():  # An hourly log shows the same reading twice, for each of its sources.
        beside = start - 1 if leads_in else end if leads_out else None
        each = (end - start) // 2 if beside is None else int((log_s == log_s[beside]).sum())
        if end - start == 2 * each and (beside is not None or end - start == log_s.size):
            return start + each
    else:
        each = end - start
    # A piece of a longer log may stop within the repeated hour, or start within it.
    if leads_in and end == log_s.size:
        return min(start + each, end)
    return max(end - each, start) if leads_out and start == 0 else None
