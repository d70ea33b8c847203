"""The orbit as Chebyshev series, one for each 16 days.

The series for 1900–2100 are stored, because fitting one costs more than the rest of a call.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.polynomial import chebyshev

from sun_mcp.core.sky import orbit
from sun_mcp.core.units import DAY_S, HOUR_S, Floats

SEGMENT_S = 16 * DAY_S
"""Segments are counted from 1970."""
STORED_SEGMENTS = range(-1_600, 2_992)
STORED_PATH = Path(__file__).parents[2] / "data" / "orbit.npy"
NODES = 10

# A series is least exact at its ends, so it reaches a little past its segment.
_HALF_SPAN_S = SEGMENT_S / 2.0 + HOUR_S / 2.0
_NODES = chebyshev.chebpts1(NODES)
_FROM_SAMPLES = np.linalg.inv(chebyshev.chebvander(_NODES, NODES - 1))


def fit(segment: int) -> Floats:
    """Fit one segment, and return the coefficients of `orbit.apparent_sun`'s four columns."""
    tt_s = (segment + 0.5) * SEGMENT_S + _HALF_SPAN_S * _NODES
    return _FROM_SAMPLES @ orbit.apparent_sun(orbit.days_from_j2000(tt_s))


class Sampler:
    """A reader of the series at the same civil times in any segment. It is right to 0.0005″."""

    def __init__(self, since_start_s: Floats) -> None:
        position = (since_start_s - SEGMENT_S / 2.0) / _HALF_SPAN_S
        per_second = chebyshev.chebder(np.eye(NODES), scl=1.0 / _HALF_SPAN_S)
        self._values = chebyshev.chebval(position, np.eye(NODES))
        self._rates = chebyshev.chebval(position, per_second)

    def apparent_sun(self, segment: int, tt_minus_utc_s: Floats) -> Floats:
        """Return `orbit.apparent_sun` at this sampler's times in one segment.

        A straight line bridges the step from UTC to TT. The orbit bends from that line only in
        distance, and by under 10 km.
        """
        is_stored = segment in STORED_SEGMENTS
        series = (_stored()[segment - STORED_SEGMENTS.start] if is_stored else fit(segment)).T
        columns: Floats = series @ self._values + (series @ self._rates) * tt_minus_utc_s
        return columns.T


@cache
def _stored() -> Floats:
    return np.asarray(np.load(STORED_PATH, mmap_mode="r"))
