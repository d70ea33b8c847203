"""Two shortcuts for regular input: one place at even steps of time, and one instant on a grid.

In both, the Sun's direction is a weighted sum of a few samples of it, so that one matrix product
gives many results.
"""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial import chebyshev

from sun_mcp.core import trigonometry
from sun_mcp.core.sky.ephemeris import CHUNK_ROWS, Aim, HourlyTable
from sun_mcp.core.sky.topocentric import Direction, Observer
from sun_mcp.core.units import HOUR_S, Floats

_NODES = chebyshev.chebpts1(6)
_FROM_SAMPLES = np.linalg.inv(chebyshev.chebvander(_NODES, _NODES.size - 1))
_FEWEST_ROWS = 8_192  # With fewer, making the weights costs more than they save.
_STEPS_S = (1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 60.0, 120.0)
FEWEST_ALONG_A_GRID = 32  # A narrower grid has hardly more places than samples.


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
    parts = samples.east, samples.north, samples.up

    elevation, azimuth = np.empty((2, hours.size, in_hour.size))
    for rows in _chunks(*elevation.shape):
        direction = Direction(*(part[rows] @ weights for part in parts))
        direction.put_angles_deg(elevation[rows], azimuth[rows])
    asked = slice(int(rows_before), int(rows_before) + utc_s.size)
    return elevation.ravel()[asked], azimuth.ravel()[asked]


def grid_angles_deg(aim: Aim, latitude_deg: Floats, longitude_deg: Floats) -> tuple[Floats, Floats]:
    """Return elevation and azimuth, with a row for each latitude and a column for each longitude.

    Along a parallel, the direction's east and north are each a + b cos λ + c sin λ, which three
    samples give exactly. Parallax adds small harmonics to the sine of the elevation, so it takes
    nine.
    """
    coarse, coarse_weights = _on_meridians(3, aim, latitude_deg, longitude_deg)
    fine, fine_weights = _on_meridians(9, aim, latitude_deg, longitude_deg)
    sines = fine.up / fine.length()

    elevation, azimuth = np.empty((2, latitude_deg.size, longitude_deg.size))
    for rows in _chunks(*elevation.shape):
        trigonometry.arcsin_deg(sines[rows] @ fine_weights, out=elevation[rows])
        east, north = coarse.east[rows] @ coarse_weights, coarse.north[rows] @ coarse_weights
        trigonometry.azimuth_deg(east, north, out=azimuth[rows])
    return elevation, azimuth


def _on_meridians(
    count: int, aim: Aim, latitude_deg: Floats, longitude_deg: Floats
) -> tuple[Direction, Floats]:
    """Sample each parallel on an odd number of even meridians, and give each longitude's weights.

    This is trigonometric interpolation, whose weights are the Dirichlet kernel.
    """
    meridians_deg = np.linspace(0.0, 360.0, count, endpoint=False)
    apart_rad = np.radians(longitude_deg - meridians_deg[:, None])
    weights = np.ones(apart_rad.shape)
    for harmonic in range(1, count // 2 + 1):
        weights += 2.0 * np.cos(harmonic * apart_rad)
    return Observer(latitude_deg[:, None], meridians_deg).look(aim), weights / count


def _chunks(rows: int, columns: int) -> Iterator[slice]:
    """Split a table's rows into runs that fit the processor's cache."""
    step = max(CHUNK_ROWS // columns, 1)
    return (slice(first, first + step) for first in range(0, rows, step))
