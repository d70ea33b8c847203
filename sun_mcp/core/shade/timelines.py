"""When a receiver is in sun, and what hides the Sun for the rest of the time.

The Sun is tested each minute, and each change is then closed in on. Time is counted in whole ticks,
so a change is found at the same instant whichever tool asks, and however it is closed in on.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from sun_mcp.core.periods import Periods
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.receivers import Receivers, Vantage
from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.shade.visibility import Layers, layers_hiding
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, Angles, Floats, Ints, wrap_180

_TICKS_PER_S, _BESIDE_AN_EDGE_TICKS = 64, 8
_MOST_EDGES, _SUNS_AT_ONCE, _AT_ONCE_S = 400, 32_768, 200 * DAY_S
_Asking = Callable[[Ints], Layers]


class Timeline(NamedTuple):
    """What hides the Sun from one receiver within some periods. A bare tree hides nothing."""

    within: Periods
    changes_s: Floats
    layers: Layers
    """The layers that hide it from each change on. The first change is before the periods."""

    def lit(self, counted: int = Layer.AFTER) -> Periods:
        """Return the periods in which none of these layers hides the Sun."""
        if not (self.layers & counted).any():
            return self.within
        is_lit = np.concatenate([[False], self.layers & counted == 0, [False]])
        edges_s = np.append(self.changes_s, np.inf)[is_lit[:-1] != is_lit[1:]]
        # A glint of under a second comes between two edges that are meant to be in line.
        lasting = edges_s[1::2] - edges_s[0::2] >= 1.0
        return Periods(edges_s[0::2][lasting], edges_s[1::2][lasting]) & self.within


def sun_up(sun: PreciseSun, start_s: float, end_s: float) -> Periods:
    """Find when the Sun's centre is seen from open, level ground."""
    return sun.crossings(0.0, start_s, end_s, apparent=True).positive()


def timeline(vantage: Vantage, sun: PreciseSun, within: Periods, step_min: int = 1) -> Timeline:
    """Follow the Sun from a vantage of one point, within periods in which it is up."""
    if vantage.is_open:
        return Timeline(within, np.full(1, -np.inf), np.zeros(1, dtype=np.uint8))
    return timelines(vantage.scene, vantage.receivers, sun, within, step_min)[0]


def timelines(
    scene: Scene, receivers: Receivers, sun: PreciseSun, within: Periods, step_min: int = 1
) -> list[Timeline]:
    """Follow the Sun from each of a few receivers, a year's daylight at a time to save memory."""
    years = np.flatnonzero(np.diff((within.end_s - within.start_s).cumsum() // _AT_ONCE_S)) + 1
    parts = map(Periods, np.split(within.start_s, years), np.split(within.end_s, years))
    by_year = [list(_SunTrack(sun, part, step_min).seen_from(scene, receivers)) for part in parts]
    by_receiver = (zip(*own, strict=True) for own in zip(*by_year, strict=True))
    return [Timeline(within, *map(np.concatenate, own)) for own in by_receiver]


class _SunTrack:
    """The Sun at each step of some periods in which it is up, to be followed from anywhere."""

    def __init__(self, sun: PreciseSun, within: Periods, step_min: int = 1) -> None:
        self._sun, self._step = sun, step_min * 60 * _TICKS_PER_S
        first = np.ceil(within.start_s * _TICKS_PER_S).astype(np.int64)
        last = np.maximum(np.floor(within.end_s * _TICKS_PER_S).astype(np.int64), first)
        counts = last // self._step - first // self._step + 2
        self._ticks = _joined_ranges(first // self._step, counts) * self._step
        self._ticks[counts.cumsum() - counts], self._ticks[counts.cumsum() - 1] = first, last
        self._sky = self._angles(self._ticks)

    def seen_from(self, scene: Scene, receivers: Receivers) -> Iterator[tuple[Floats, Layers]]:
        """Yield, for each receiver, the changes and the layers of its `Timeline`."""

        def layers_at(some: Receivers, ticks: Ints) -> Layers:
            sky = self._sky if ticks is self._ticks else self._angles(ticks)
            bare = scene.is_bare(ticks / _TICKS_PER_S) * np.uint8(Layer.LEAVES)
            return layers_hiding(scene, some, sky, Layer.ALL) & ~bare

        for index, layers in enumerate(layers_at(receivers, self._ticks)):
            one = partial(layers_at, Receivers(*(part[index : index + 1] for part in receivers)))
            ticks = self._ticks
            if not scene.is_flat:
                at = ticks.searchsorted(more := self._beside_edges(scene, receivers.points[index]))
                ticks, layers = np.insert(ticks, at, more), np.insert(layers, at, one(more)[0])
            yield _changes(one, ticks, layers, self._step)

    def _angles(self, ticks: Ints) -> Angles:
        angles_deg = np.empty((2, ticks.size))
        for part in (slice(at, at + _SUNS_AT_ONCE) for at in range(0, ticks.size, _SUNS_AT_ONCE)):
            checkpoint()
            angles_deg[:, part] = self._sun.angles_deg(ticks[part] / _TICKS_PER_S, apparent=True)
        # The Sun is known to be up, even at the very ends of a day.
        return np.maximum(angles_deg[0], 1e-4), angles_deg[1]

    def _beside_edges(self, scene: Scene, point: Floats) -> Ints:
        """Return ticks just before and after the Sun passes the highest upright edges and peaks.

        Those catch the shade of a pole, and the light through a gap, that last less than a step.
        """
        x_m, y_m, z_m = (scene.uprights - point).T
        edges = np.degrees([np.arctan2(x_m, y_m), np.arctan2(z_m, np.hypot(x_m, y_m))])
        edges[0] += scene.bearing_deg
        edges_deg, tops_deg = np.hstack([edges, scene.skyline]) if scene.skyline else edges
        # They are listed three times round, so that a step may cross north.
        edges_deg = edges_deg[tops_deg.argsort()[-_MOST_EDGES:]] % 360.0 + [[-360], [0], [360]]
        edges_deg, gaps = np.unique(edges_deg), np.diff(self._ticks)
        is_low = self._sky[0][1:] < tops_deg.max(initial=0.0) + 1.0
        steps = np.flatnonzero(is_low & (gaps <= self._step))
        from_deg = self._sky[1][steps]
        turn_deg = wrap_180(self._sky[1][steps + 1] - from_deg)
        start, end = edges_deg.searchsorted([from_deg, from_deg + turn_deg])
        counts = np.abs(end - start)
        passed_deg = edges_deg[_joined_ranges(np.minimum(start, end), counts)]
        late = (passed_deg - from_deg.repeat(counts)) * gaps[steps].repeat(counts)
        passing = self._ticks[steps].repeat(counts) + (late // turn_deg.repeat(counts)).astype(int)
        return np.sort(np.append(passing - _BESIDE_AN_EDGE_TICKS, passing + _BESIDE_AN_EDGE_TICKS))


def _changes(ask: _Asking, ticks: Ints, layers: Layers, step: int) -> tuple[Floats, Layers]:
    """Close in on each change between two ticks, by cutting its bracket up again and again."""
    at = np.flatnonzero(layers[:-1] != layers[1:])
    low, high, before, after = ticks[at], ticks[at + 1], layers[at], layers[at + 1]
    # A change from one period to the next is not closed in on, but stays in the gap between them.
    low, high = np.where(high - low > step, (low + high) // 2, [low, high])
    while (high - low).max(initial=0) > 1:
        # A round has a fixed cost, so a few brackets are cut finely and many are halved.
        parts = min(max(2_048 // low.size, 2), 64)
        cuts = low[:, None] + (high - low)[:, None] * np.arange(parts + 1) // parts
        values = np.column_stack([before, ask(cuts[:, 1:-1].ravel()).reshape(low.size, -1), after])
        row, part = np.nonzero(values[:, :-1] != values[:, 1:])
        low, high = cuts[row, part], cuts[row, part + 1]
        before, after = values[row, part], values[row, part + 1]
    return (np.append(ticks[:1] - 1, high) - 0.5) / _TICKS_PER_S, np.append(layers[:1], after)


def _joined_ranges(first: Ints, counts: Ints) -> Ints:
    """Join end to end the ranges of whole numbers that start at each `first`."""
    numbers: Ints = (first - counts.cumsum() + counts).repeat(counts) + np.arange(counts.sum())
    return numbers
