"""The orbit made fast: its series, turned with the Earth and tabulated as one line an hour."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.sky import fits, orbit
from sun_mcp.core.sky.fits import SEGMENT_S
from sun_mcp.core.sky.timescales import time_offsets
from sun_mcp.core.units import HOUR_S, Floats, Ints

_SEGMENT_HOURS = round(SEGMENT_S / HOUR_S)
# A line through these two points of an hour strays half as far as one through its ends, and
# neither point touches a leap second.
_EARLY, _LATE = 0.5 - np.sqrt(0.125), 0.5 + np.sqrt(0.125)
_SAMPLES_S = np.add.outer([_EARLY, _LATE], np.arange(_SEGMENT_HOURS)).ravel() * HOUR_S
_SAMPLER = fits.Sampler(_SAMPLES_S)


_CACHED_SEGMENTS = 256  # Eleven years, 9 MB.
# Each temporary array then stays under 128 KiB, above which malloc may ask the system for it.
CHUNK_ROWS = 12_000
_EXACT_CHUNK_ROWS = 512  # About 0.1 s between checkpoints.


class Aim(NamedTuple):
    """What the horizon needs. Lengths are in units of the body's distance from Earth's axis."""

    greenwich_hour_angle_rad: Floats
    tan_declination: Floats
    sec_declination: Floats
    au: Floats


class Ephemeris(Protocol):
    """A source of a body's place as seen from Earth's centre."""

    def aim(self, utc_s: Floats) -> Aim: ...

    def read(self, utc_s: Floats) -> Floats:
        """Return every row of `orbit.earth_fixed`."""


class _HourLines(NamedTuple):
    """A straight line through each hour, for each row of `orbit.earth_fixed`."""

    starts: Floats
    slopes: Floats
    sec_declination: Floats
    """This and `au` only scale small corrections, so their values at mid-hour are enough."""
    au: Floats


class HourlyTable:
    """An ephemeris for one stretch of time."""

    def __init__(self, start_s: float, end_s: float) -> None:
        first, last = int(start_s // SEGMENT_S), int(end_s // SEGMENT_S)
        segments = [_segment(index) for index in range(first, last + 1)]
        self._lines = segments[0]
        if first != last:
            self._lines = _HourLines(
                *(np.concatenate(each, -1) for each in zip(*segments, strict=True))
            )
        self._start_s = first * SEGMENT_S

    def aim(self, utc_s: Floats) -> Aim:
        """Return the Sun's `Aim` at an array of instants, or at a lone number."""
        hour, fraction = self._locate(utc_s)
        starts, slopes, secant, au = self._lines

        def along_line(row: int) -> Floats:
            value: Floats = slopes[row][hour]
            value *= fraction
            value += starts[row][hour]
            return value

        angle_rad, tangent = along_line(orbit.HOUR_ANGLE), along_line(orbit.TAN_DECLINATION)
        return Aim(angle_rad, tangent, secant[hour], au[hour])

    def read(self, utc_s: Floats) -> Floats:
        hour, fraction = self._locate(utc_s)
        starts, slopes, *_ = self._lines
        rows: Floats = slopes.take(hour, axis=1)
        rows *= fraction
        rows += starts.take(hour, axis=1)
        return rows

    def _locate(self, utc_s: Floats) -> tuple[Ints | int, Floats]:
        hours = utc_s - self._start_s
        hours /= HOUR_S
        # numpy would count an hour before the table from its end. One after it fails by itself.
        if (hours.min(initial=0.0) if hours.ndim else hours) < 0.0:
            raise IndexError("An instant lies before the span that the Sun was prepared for.")
        if not hours.ndim:
            return int(hours), hours % 1.0
        whole = np.floor(hours)
        hours -= whole
        return whole.astype(np.int64), hours


class _Exact:
    """An ephemeris for instants too far apart to share a table."""

    def aim(self, utc_s: Floats) -> Aim:
        return aim_of(orbit.exact(utc_s))

    def read(self, utc_s: Floats) -> Floats:
        return orbit.exact(utc_s)


def in_chunks(utc_s: Floats) -> Iterator[tuple[slice | Ints, Ephemeris]]:
    """Split instants in any order into chunks of rows, each with its cheapest ephemeris.

    The choice depends on the instants alone, never on what is cached, so a call always gives the
    same digits.
    """
    if not utc_s.size:
        return
    start_s, end_s = float(utc_s.min()), float(utc_s.max())
    segments = int((end_s - start_s) // SEGMENT_S)
    if segments < _CACHED_SEGMENTS - 1 and segments * fits.NODES <= utc_s.size:
        table = HourlyTable(start_s, end_s)
        for first in range(0, utc_s.size, CHUNK_ROWS):
            yield slice(first, first + CHUNK_ROWS), table
        return

    segment = utc_s // SEGMENT_S
    order = np.argsort(segment)
    sparse = [order[:0]]
    for rows in np.split(order, np.flatnonzero(np.diff(segment[order])) + 1):
        if rows.size > fits.NODES:
            yield rows, HourlyTable(utc_s[rows[0]], utc_s[rows[0]])
        else:
            sparse.append(rows)
    alone = np.concatenate(sparse)
    for first in range(0, alone.size, _EXACT_CHUNK_ROWS):
        checkpoint()
        yield alone[first : first + _EXACT_CHUNK_ROWS], _Exact()


def aim_at(utc_s: Floats) -> Aim:
    """Return the Sun's `Aim` at instants in any order, however far apart."""
    parts = np.empty((len(Aim._fields), utc_s.size))
    for rows, ephemeris in in_chunks(utc_s):
        parts[:, rows] = ephemeris.aim(utc_s[rows])
    return Aim(*parts)


def clear_cache() -> None:
    """Forget every segment, as in a new process."""
    _segment.cache_clear()


@lru_cache(maxsize=_CACHED_SEGMENTS)
def _segment(index: int) -> _HourLines:
    """Tabulate one stretch of the orbit's series, hour by hour."""
    checkpoint()
    utc_s = index * SEGMENT_S + _SAMPLES_S
    offsets = time_offsets(utc_s)
    sun = orbit.earth_fixed(utc_s, offsets, _SAMPLER.apparent_sun(index, offsets.tt_s))
    early, late = sun[:, :_SEGMENT_HOURS], sun[:, _SEGMENT_HOURS:]
    # Only an angle that wraps round changes by anything near π within an hour.
    slopes = orbit.wrap_pi(late - early) * (1.0 / (_LATE - _EARLY))
    starts = early - slopes * _EARLY
    return _HourLines(starts, slopes, *_scales(starts + slopes * 0.5))


def aim_of(body: Floats) -> Aim:
    """Make an `Aim` from the rows of `orbit.earth_fixed`."""
    return Aim(body[orbit.HOUR_ANGLE], body[orbit.TAN_DECLINATION], *_scales(body))


def _scales(body: Floats) -> tuple[Floats, Floats]:
    secant = np.sqrt(1.0 + body[orbit.TAN_DECLINATION] ** 2)
    return secant, secant / body[orbit.DISTANCE]
