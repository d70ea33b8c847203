"""Two shortcuts for regular input: one place at even steps of time, and one instant on a grid.

In both, the Sun's direction is a weighted sum of a few samples of it, so that one matrix product
gives many results.
"""

import numpy as np
from numpy.polynomial import chebyshev

from sun_mcp.core.sky.ephemeris import CHUNK_ROWS, Aim, HourlyTable
from sun_mcp.core.sky.topocentric import Direction, Observer
from sun_mcp.core.units import HOUR_S, Floats

_NODES = chebyshev.chebpts1(6)
_FROM_SAMPLES = np.linalg.inv(chebyshev.chebvander(_NODES, _NODES.size - 1))
_FEWEST_ROWS = 8_192  # With fewer, making the weights costs more than they save.
_MERIDIANS_DEG = np.array([-120.0, 0.0, 120.0])
_STEPS_S = (1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 60.0, 120.0)


def is_even(utc_s: Floats) -> bool:
    """Say whether the instants are many, and one short step apart."""
    if utc_s.size < _FEWEST_ROWS or (step_s := utc_s[1] - utc_s[0]) not in _STEPS_S:
        return False
    return bool((np.diff(utc_s) == step_s).all())


def series_angles_deg(utc_s: Floats, observer: Observer) -> tuple[Floats, Floats]:
    """Return elevation and azimuth at even steps, from six samples in each hour, to 0.0001″.

    Whole hours are worked out, so none spans a leap second.
    """
    step_s = utc_s[1] - utc_s[0]
    rows_before, phase_s = divmod(utc_s[0] % HOUR_S, step_s)
    in_hour = (phase_s + np.arange(0.0, HOUR_S, step_s)) / HOUR_S
    weights = (chebyshev.chebvander(2.0 * in_hour - 1.0, _NODES.size - 1) @ _FROM_SAMPLES).T

    hours = np.arange(utc_s[0] // HOUR_S, utc_s[-1] // HOUR_S + 1)
    nodes_s = np.add.outer(hours, (_NODES + 1.0) / 2.0) * HOUR_S
    samples = observer.look(HourlyTable(utc_s[0], utc_s[-1]).aim(nodes_s))
    elevation, azimuth = _between_samples(samples, weights)
    asked = slice(int(rows_before), int(rows_before) + utc_s.size)
    return elevation.ravel()[asked], azimuth.ravel()[asked]


def grid_angles_deg(aim: Aim, latitude_deg: Floats, longitude_deg: Floats) -> tuple[Floats, Floats]:
    """Return elevation and azimuth, with a row for each latitude and a column for each longitude.

    Along a parallel, each part of the direction is a + b cos λ + c sin λ. Three samples give that
    exactly, with these weights.
    """
    samples = Observer(latitude_deg[:, None], _MERIDIANS_DEG).look(aim)
    apart_rad = np.radians(longitude_deg - _MERIDIANS_DEG[:, None])
    return _between_samples(samples, (1.0 + 2.0 * np.cos(apart_rad)) / 3.0)


def _between_samples(samples: Direction, weights: Floats) -> tuple[Floats, Floats]:
    """Return the angles of each row of samples, summed with each column of weights."""
    parts = samples.east, samples.north, samples.up
    rows, columns = len(samples.up), weights.shape[1]
    elevation, azimuth = np.empty((2, rows, columns))
    rows_a_chunk = max(CHUNK_ROWS // columns, 1)
    for first in range(0, rows, rows_a_chunk):
        chunk = slice(first, first + rows_a_chunk)
        direction = Direction(*(part[chunk] @ weights for part in parts))
        direction.put_angles_deg(elevation[chunk], azimuth[chunk])
    return elevation, azimuth
