"""The one finder of the instants at which a function of time changes sign.

It samples a grid, adds the turning points that could hide two crossings between samples, and then
closes in on every crossing at once.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from sun_mcp.core.periods import Periods
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import HOUR_S, Bools, Floats

Curve = Callable[[Floats], Floats]
"""A continuous function of UTC seconds, with turning points no closer than two grid steps.

It is sampled up to three steps beyond the range asked for.
"""

_TOLERANCE_S = 0.02
_BLOCK_SAMPLES = 16_384
_ZOOM = np.linspace(-1.0, 1.0, 9)


@dataclass(frozen=True)
class Crossings:
    """Where a curve passes through zero within a range."""

    utc_s: Floats
    rising: Bools
    starts_positive: bool
    start_s: float
    end_s: float

    def positive(self) -> Periods:
        """Return the periods in which the curve is above zero."""
        edges = np.concatenate([[self.start_s], self.utc_s, [self.end_s]])
        edges = edges[0 if self.starts_positive else 1 :]
        return Periods(edges[:-1:2], edges[1::2])


def find_crossings(curve: Curve, start_s: float, end_s: float, step_s: float = HOUR_S) -> Crossings:
    """Find every crossing from `start_s` up to `end_s`, however briefly the curve grazes zero."""
    found, starts_positive = [], None
    for grid_s in _blocks(start_s, end_s, step_s):
        times_s, values = _with_hidden_turns(curve, grid_s, curve(grid_s), step_s)
        positive = values > 0.0
        if starts_positive is None:
            starts_positive = bool(positive[0])
        before = (positive[:-1] != positive[1:]).nonzero()[0]
        after = before + 1
        found.append(
            _close_in(curve, times_s[before], times_s[after], values[before], values[after])
        )
    utc_s = found[0] if len(found) == 1 else np.concatenate(found)
    utc_s = utc_s[utc_s < end_s]
    rising = np.zeros(utc_s.size, dtype=bool)
    rising[int(bool(starts_positive)) :: 2] = True
    return Crossings(utc_s, rising, bool(starts_positive), start_s, end_s)


def find_minima(curve: Curve, start_s: float, end_s: float) -> Floats:
    """Find the instant of every local minimum from `start_s` up to `end_s`."""
    grid_s = np.arange(start_s - HOUR_S, end_s + 2.0 * HOUR_S, HOUR_S)
    values = curve(grid_s)
    lowest = (values[1:-1] < values[:-2]) & (values[1:-1] <= values[2:])
    utc_s = find_least(curve, grid_s[1:-1][lowest], HOUR_S)
    return utc_s[(utc_s >= start_s) & (utc_s < end_s)]


def find_least(curve: Curve, around_s: Floats, radius_s: float) -> Floats:
    """Find where a curve is least within `radius_s` of each instant, where it dips only once."""
    return _zoom_in(curve, around_s, np.ones(around_s.size), radius_s)


def find_positive(curve: Curve, within: Periods, step_s: float) -> Periods:
    """Find where a curve is above zero, within short periods that are far apart.

    All are solved at once, and the time between them is never sampled. Each is sampled for as long
    as the longest.
    """
    if not within.start_s.size:
        return within
    checkpoint()
    steps = math.ceil((within.end_s - within.start_s).max() / step_s)
    grid_s = np.add.outer(within.start_s, step_s * np.arange(-1.0, steps + 2.0)).ravel()
    times_s, values = _with_hidden_turns(curve, grid_s, curve(grid_s), step_s)
    positive = values > 0.0
    before = np.flatnonzero(positive[:-1] != positive[1:])
    low_s, high_s = times_s[before], times_s[before + 1]
    # A change from one period to the next is not closed in on, but stays in the gap between them.
    utc_s, is_near = (low_s + high_s) / 2.0, high_s - low_s < 2.0 * step_s
    at_low, at_high = values[before[is_near]], values[before[is_near] + 1]
    utc_s[is_near] = _close_in(curve, low_s[is_near], high_s[is_near], at_low, at_high)
    changes = Crossings(utc_s, ~positive[before], bool(positive[0]), *times_s[[0, -1]])
    return changes.positive() & within


def _blocks(start_s: float, end_s: float, step_s: float) -> Iterator[Floats]:
    """Yield the grid in pieces that share their ends, each with one spare sample on either side."""
    steps = max(math.ceil((end_s - start_s) / step_s), 1)
    for first in range(0, steps, _BLOCK_SAMPLES):
        checkpoint()
        last = min(first + _BLOCK_SAMPLES, steps)
        yield start_s + step_s * np.arange(first - 1.0, last + 2.0)


def _with_hidden_turns(
    curve: Curve, grid_s: Floats, values: Floats, step_s: float
) -> tuple[Floats, Floats]:
    """Drop a block's spare samples, and add each turning point that may reach zero."""
    times_s, inner = grid_s[1:-1], values[1:-1]
    slopes = values[1:] - values[:-1]
    into, out_of = slopes[:-1], slopes[1:]
    # Neither a smooth turn nor a sharp one overshoots its nearest sample by more than this.
    reach = np.abs(into - out_of) * 2.0
    near = ((into * out_of <= 0.0) & (np.abs(inner) < reach)).nonzero()[0]
    if not near.size:
        return times_s, inner
    side = np.where(inner[near] > 0.0, 1.0, -1.0)
    towards_zero = side * (out_of[near] - into[near]) > 0.0
    turns_s = _zoom_in(curve, times_s[near[towards_zero]], side[towards_zero], step_s)
    turns_s = np.sort(turns_s[(turns_s > times_s[0]) & (turns_s < times_s[-1])])
    at = times_s.searchsorted(turns_s)
    return np.insert(times_s, at, turns_s), np.insert(inner, at, curve(turns_s))


def _zoom_in(curve: Curve, around_s: Floats, sign: Floats, radius_s: float) -> Floats:
    """Find where `sign × curve` is least within `radius_s` of each instant."""
    while around_s.size and radius_s > _TOLERANCE_S:
        trials_s = around_s[:, None] + radius_s * _ZOOM
        values = curve(trials_s.ravel()).reshape(trials_s.shape) * sign[:, None]
        around_s = around_s + radius_s * _ZOOM[values.argmin(axis=1)]
        radius_s *= 2.0 / (_ZOOM.size - 1)
    return around_s


def _close_in(
    curve: Curve, low_s: Floats, high_s: Floats, at_low: Floats, at_high: Floats
) -> Floats:
    """Find the root in each bracket, by Newton's method with bisection as its guard.

    Each round samples a pair of instants one tolerance apart. The pair gives the slope, and a
    change of sign across it proves the root, so no root is accepted on an estimate alone.
    """
    roots_s = np.empty(low_s.size)
    pending = np.arange(low_s.size)
    low_positive = at_low > 0.0
    guess_s = low_s + (high_s - low_s) * at_low / (at_low - at_high)
    rounds = 0
    while pending.size:
        early_s = np.maximum(guess_s - _TOLERANCE_S, low_s)
        late_s = np.minimum(guess_s + _TOLERANCE_S, high_s)
        values = curve(np.concatenate([early_s, late_s]))
        at_early, at_late = values[: pending.size], values[pending.size :]
        low_s = np.where((at_late > 0.0) == low_positive, late_s, low_s)
        high_s = np.where((at_early > 0.0) != low_positive, early_s, high_s)
        open_ = ((at_early > 0.0) == (at_late > 0.0)) & (high_s - low_s > _TOLERANCE_S)
        roots_s[pending] = guess_s

        change = at_early - at_late
        change[change == 0.0] = np.nan
        guess_s = early_s + (late_s - early_s) * at_early / change
        rounds += 1
        trusted = (guess_s > low_s) & (guess_s < high_s) & (rounds < 6 or rounds % 2 == 0)
        guess_s = np.where(trusted, guess_s, (low_s + high_s) * 0.5)
        if not open_.all():
            pending, guess_s, low_positive = pending[open_], guess_s[open_], low_positive[open_]
            low_s, high_s = low_s[open_], high_s[open_]
    return roots_s
