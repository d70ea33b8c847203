"""When a receiver is in sun, and what hides the Sun for the rest of the time.

The Sun is tested each minute, and each change is then closed in on. Time is counted in whole ticks,
so a change is found at the same instant whichever tool asks, and however it is closed in on.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from sun_mcp.core.periods import Periods
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.receivers import Receivers, Vantage
from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.shade.visibility import Layers, layers_hiding
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DEG_PER_RAD, MINUTE_S, Floats, Ints, wrap_180

_TICKS_PER_S = 64
_BESIDE_AN_EDGE_TICKS = 8
_MOST_EDGES = 400
_SUNS_AT_ONCE = 32_768


class Timeline(NamedTuple):
    """What hides the Sun from one receiver within some periods. A bare tree hides nothing."""

    within: Periods
    changes_s: Floats
    layers: Layers
    """The layers that hide it before the first change, and after each."""

    def lit(self, counted: int = Layer.AFTER) -> Periods:
        """Return the periods in which none of these layers hides the Sun."""
        if not (self.layers & counted).any():
            return self.within
        is_lit = np.concatenate([[False], self.layers & counted == 0, [False]])
        edges_s = np.concatenate([[-np.inf], self.changes_s, [np.inf]])[is_lit[:-1] != is_lit[1:]]
        return Periods(edges_s[0::2], edges_s[1::2]) & self.within


def sun_up(sun: PreciseSun, start_s: float, end_s: float) -> Periods:
    """Find when the Sun's centre is seen from open, level ground."""
    return sun.crossings(0.0, start_s, end_s, apparent=True).positive()


def timeline(
    vantage: Vantage, sun: PreciseSun, within: Periods, step_s: float = MINUTE_S
) -> Timeline:
    """Follow the Sun from a vantage of one point, within periods in which it is up."""
    if vantage.is_open:
        return Timeline(within, np.empty(0), np.zeros(1, dtype=np.uint8))
    return timelines(vantage.scene, vantage.receivers, sun, within, step_s)[0]


def timelines(
    scene: Scene, receivers: Receivers, sun: PreciseSun, within: Periods, step_s: float = MINUTE_S
) -> list[Timeline]:
    """Follow the Sun from each of a few receivers, within periods in which it is up."""

    def layers_at(some: Receivers, ticks: Ints, angles_deg: Floats | None = None) -> Layers:
        angles_deg = _angles_deg(sun, ticks) if angles_deg is None else angles_deg
        layers = layers_hiding(scene, some, angles_deg[0], angles_deg[1])
        if scene.layers & Layer.LEAVES:
            layers &= ~(scene.is_bare(ticks / _TICKS_PER_S) * np.uint8(Layer.LEAVES))
        return layers

    step = round(step_s * _TICKS_PER_S)
    first = np.ceil(within.start_s * _TICKS_PER_S).astype(np.int64)
    last = np.maximum(np.floor(within.end_s * _TICKS_PER_S).astype(np.int64), first)
    counts = last // step - first // step + 2
    ticks = _joined_ranges(first // step, counts) * step
    ticks[counts.cumsum() - counts], ticks[counts.cumsum() - 1] = first, last
    angles_deg, found = _angles_deg(sun, ticks), []
    for index, layers in enumerate(layers_at(receivers, ticks, angles_deg)):
        one = partial(layers_at, Receivers(*(part[index : index + 1] for part in receivers)))
        own = ticks
        if (more := _beside_edges(scene, receivers.points[index], ticks, angles_deg, step)).size:
            at = ticks.searchsorted(more)
            own, layers = np.insert(ticks, at, more), np.insert(layers, at, one(more)[0])
        found.append(Timeline(within, *_changes(one, own, layers, step)))
    return found


def _angles_deg(sun: PreciseSun, ticks: Ints) -> Floats:
    """Return the Sun's elevations and azimuths. It is known to be up, even at the ends of a day."""
    angles_deg = np.empty((2, ticks.size))
    for at in range(0, ticks.size, _SUNS_AT_ONCE):
        checkpoint()
        part = slice(at, at + _SUNS_AT_ONCE)
        angles_deg[:, part] = sun.angles_deg(ticks[part] / _TICKS_PER_S, apparent=True)
    np.maximum(angles_deg[0], 1e-4, out=angles_deg[0])
    return angles_deg


def _beside_edges(scene: Scene, point: Floats, ticks: Ints, angles_deg: Floats, step: int) -> Ints:
    """Return the ticks just before and after the Sun passes the highest upright edges and peaks.

    Those catch the shade of a pole, and the light through a gap, that last less than a step.
    """
    if not (scene.skyline or scene.uprights.size):
        return ticks[:0]
    x_m, y_m, z_m = (scene.uprights - point).T
    edges_deg = np.arctan2(x_m, y_m) * DEG_PER_RAD + scene.bearing_deg
    tops_deg = np.arctan2(z_m, np.hypot(x_m, y_m)) * DEG_PER_RAD
    if hills := scene.skyline:  # A notch matters up to the height of the peaks beside it.
        peaks_deg = np.maximum.reduce([np.roll(hills.elevation_deg, by) for by in (-1, 0, 1)])
        edges_deg, tops_deg = (
            np.append(edges_deg, hills.azimuth_deg),
            np.append(tops_deg, peaks_deg),
        )
    highest = np.argpartition(-tops_deg, min(_MOST_EDGES, tops_deg.size) - 1)[:_MOST_EDGES]
    # They are listed three times round, so that a step may cross north.
    edges_deg, first = np.unique(
        edges_deg[highest] % 360.0 + [[-360.0], [0.0], [360.0]], return_index=True
    )
    tops_deg = np.tile(tops_deg[highest], 3)[first]

    from_deg, turn_deg = angles_deg[1, :-1], wrap_180(np.diff(angles_deg[1]))
    start, end = edges_deg.searchsorted(from_deg), edges_deg.searchsorted(from_deg + turn_deg)
    steps = np.flatnonzero((start != end) & (np.diff(ticks) <= step))
    counts = np.abs(end[steps] - start[steps])
    edge, steps = _joined_ranges(np.minimum(start[steps], end[steps]), counts), steps.repeat(counts)
    passing = (
        ticks[steps]
        + (ticks[steps + 1] - ticks[steps]) * (edges_deg[edge] - from_deg[steps]) / turn_deg[steps]
    )
    passing = passing[angles_deg[0, steps] < tops_deg[edge] + 1.0].astype(np.int64)
    beside = passing[:, None] + (-_BESIDE_AN_EDGE_TICKS, _BESIDE_AN_EDGE_TICKS)
    return np.sort(beside.ravel())


def _changes(
    layers_at: Callable[[Ints], Layers], ticks: Ints, layers: Layers, step: int
) -> tuple[Floats, Layers]:
    """Close in on each change between two ticks, by cutting its bracket up again and again."""
    at = np.flatnonzero(layers[:-1] != layers[1:])
    low, high, before, after = ticks[at], ticks[at + 1], layers[at], layers[at + 1]
    # A change from one period to the next is not closed in on, but stays in the gap between them.
    high = np.where(high - low > step, low + 1, high)
    while (high - low).max(initial=0) > 1:
        # A round has a fixed cost, so a few brackets are cut finely and many are halved.
        parts = min(max(2_048 // low.size, 2), 64)
        cuts = low[:, None] + (high - low)[:, None] * np.arange(parts + 1) // parts
        values = np.column_stack(
            [before, layers_at(cuts[:, 1:-1].ravel()).reshape(low.size, -1), after]
        )
        row, part = np.nonzero(values[:, :-1] != values[:, 1:])
        low, high = cuts[row, part], cuts[row, part + 1]
        before, after = values[row, part], values[row, part + 1]
    return (high - 0.5) / _TICKS_PER_S, np.concatenate([layers[:1], after])


def _joined_ranges(first: Ints, counts: Ints) -> Ints:
    """Join end to end the ranges of whole numbers that start at each `first`."""
    numbers: Ints = (first - counts.cumsum() + counts).repeat(counts) + np.arange(counts.sum())
    return numbers
