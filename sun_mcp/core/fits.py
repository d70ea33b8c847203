"""The orbit as Chebyshev series, one for each 16 days.

The series for 1900–2100 are stored, because fitting one costs more than the rest of a call.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.polynomial import chebyshev

from sun_mcp.core import orbit
from sun_mcp.core.units import DAY_S, HOUR_S, Floats

SEGMENT_S = 16 * DAY_S
"""Segments are counted from 1970."""
STORED_SEGMENTS = range(-1_600, 2_992)
STORED_PATH = Path(__file__).parent.parent / "data" / "orbit.npy"
NODES = 10

# A series reaches past its segment by more than TT ever differs from civil time.
_HALF_SPAN_S = SEGMENT_S / 2.0 + HOUR_S / 2.0
_NODES = chebyshev.chebpts1(NODES)
_FROM_SAMPLES = np.linalg.inv(chebyshev.chebvander(_NODES, NODES - 1))


def fit(segment: int) -> Floats:
    """The coefficients of `orbit.apparent_sun`'s four columns."""
    tt_s = (segment + 0.5) * SEGMENT_S + _HALF_SPAN_S * _NODES
    coefficients: Floats = _FROM_SAMPLES @ orbit.apparent_sun(orbit.days_from_j2000(tt_s))
    return coefficients


def apparent_sun(segment: int, tt_s: Floats) -> Floats:
    """`orbit.apparent_sun` within one segment, to 0.0005″."""
    is_stored = segment in STORED_SEGMENTS
    coefficients = _stored()[segment - STORED_SEGMENTS.start] if is_stored else fit(segment)
    position = (tt_s - (segment + 0.5) * SEGMENT_S) / _HALF_SPAN_S
    columns: Floats = coefficients.T @ chebyshev.chebvander(position, NODES - 1).T
    return columns.T


@cache
def _stored() -> Floats:
    return np.asarray(np.load(STORED_PATH, mmap_mode="r"))
