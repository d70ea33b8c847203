"""The Sun at one place, at close and even steps.

Its direction changes smoothly, so six samples in each hour give all that hour's rows in one matrix
product, to 0.0001″.
"""

import numpy as np
from numpy.polynomial import chebyshev

from sun_mcp.core.sky.ephemeris import CHUNK_ROWS, HourlyTable
from sun_mcp.core.sky.topocentric import Direction, Observer
from sun_mcp.core.units import HOUR_S, Floats

_NODES = chebyshev.chebpts1(6)
_FROM_SAMPLES = np.linalg.inv(chebyshev.chebvander(_NODES, _NODES.size - 1))
_FEWEST_ROWS = 8_192  # With fewer, making the weights costs more than they save.
_STEPS_S = (1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 60.0, 120.0)


def is_even(utc_s: Floats) -> bool:
    """Say whether the instants are many, and one short step apart."""
    if utc_s.size < _FEWEST_ROWS or (step_s := utc_s[1] - utc_s[0]) not in _STEPS_S:
        return False
    return bool((np.diff(utc_s) == step_s).all())


def angles_deg(utc_s: Floats, observer: Observer) -> tuple[Floats, Floats]:
    """Return elevation and azimuth. Whole hours are worked out, so none spans a leap second."""
    step_s = utc_s[1] - utc_s[0]
    rows_before, phase_s = divmod(utc_s[0] % HOUR_S, step_s)
    in_hour = (phase_s + np.arange(0.0, HOUR_S, step_s)) / HOUR_S
    weights = (chebyshev.chebvander(2.0 * in_hour - 1.0, _NODES.size - 1) @ _FROM_SAMPLES).T

    hours = np.arange(utc_s[0] // HOUR_S, utc_s[-1] // HOUR_S + 1)
    nodes_s = np.add.outer(hours, (_NODES + 1.0) / 2.0) * HOUR_S
    samples = observer.look(HourlyTable(utc_s[0], utc_s[-1]).aim(nodes_s))
    parts = samples.east, samples.north, samples.up

    elevation, azimuth = np.empty((2, hours.size, in_hour.size))
    hours_a_chunk = CHUNK_ROWS // in_hour.size
    for first in range(0, hours.size, hours_a_chunk):
        chunk = slice(first, first + hours_a_chunk)
        direction = Direction(*(part[chunk] @ weights for part in parts))
        elevation[chunk], azimuth[chunk] = direction.elevation_deg(), direction.azimuth_deg()
    asked = slice(int(rows_before), int(rows_before) + utc_s.size)
    return elevation.ravel()[asked], azimuth.ravel()[asked]
