"""The Sun's places in the sky over some periods, and the hours that they give to many receivers.

Hours of sun are a sum over time, which is taken one minute at a time. A year has 260,000 lit
minutes, but the Sun keeps coming back to the same places, and shade depends only on the place. So
the sky is cut into patches half a degree or more across, and the minutes in each patch become one
Sun, at their mean angles and with all their hours. A few thousand Suns then stand for the year.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.receivers import Receivers
from sun_mcp.core.shade.scene import Layer, Scene
from sun_mcp.core.shade.visibility import visibility
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import MINUTE_S, Bools, Floats

_LOWEST_DEG = 0.01
_MOST_SUNS = 2_500
_MERGE_DEG = (0.5, 1.0, 1.5, 2.0)


class Suns(NamedTuple):
    """Some Suns that are above the skyline, with the hours that each stands for."""

    elevation_deg: Floats
    azimuth_deg: Floats
    hours: Floats
    is_bare: Bools
    """Whether deciduous trees are bare under each."""


def suns_of(scene: Scene, sun: PreciseSun, lit: Periods, total_h: float) -> Suns:
    """Merge the Suns of some periods, in the smallest patches that leave few enough.

    They share `total_h` by the time that each stands for.
    """
    first_s, last_s = (lit.start_s[0], lit.end_s[-1]) if lit.start_s.size else (0.0, 0.0)
    edges_s = np.arange(first_s // MINUTE_S, last_s / MINUTE_S + 1.0) * MINUTE_S
    lit_s = lit.seconds_between(edges_s)
    middles_s, lit_s = edges_s[:-1][lit_s > 1e-3] + MINUTE_S / 2.0, lit_s[lit_s > 1e-3]
    elevation_deg, azimuth_deg = sun.angles_deg(middles_s, apparent=True)
    # A Sun on the horizon is raised a little, so that its shadows have an end.
    elevation_deg, is_bare = np.maximum(elevation_deg, _LOWEST_DEG), scene.is_bare(middles_s)
    for size_deg in _MERGE_DEG:
        band = (elevation_deg / size_deg).astype(np.int64)
        # Bands are staggered, or their Suns would line up and stripe the map.
        along = azimuth_deg / size_deg + band * 382 % 1000 / 1000.0
        patch = band * round(360.0 / size_deg + 2.0) + along.astype(np.int64)
        # Odd patches hold the Suns of the bare months, and even ones the rest.
        patch = 2 * patch + is_bare
        seconds = np.bincount(patch, lit_s)
        if (kept := np.flatnonzero(seconds)).size <= _MOST_SUNS:
            break
    sums = np.array([np.bincount(patch, angle * lit_s) for angle in (elevation_deg, azimuth_deg)])
    means, hours = sums[:, kept] / seconds[kept], seconds[kept] * total_h / (lit_s.sum() or 1.0)
    return Suns(means[0], means[1], hours, kept % 2 == 1)


def hours_of_sun(scene: Scene, receivers: Receivers, sets: list[Suns], stages: list[int]) -> Floats:
    """Sum the hours of each set of Suns that each receiver sees, past each set of layers.

    The result is by set of Suns, stage and receiver. The skyline is left to whoever chose the Suns.
    """
    elevation_deg, azimuth_deg, hours, is_bare = map(np.concatenate, zip(*sets, strict=True))
    set_of = np.arange(len(sets)).repeat([suns.hours.size for suns in sets])
    sums = np.zeros((len(sets), len(stages), len(receivers.points)))
    for are_bare in np.unique(is_bare).tolist():
        own = np.flatnonzero(is_bare == are_bare)
        counted = ~(Layer.SKYLINE | Layer.LEAVES * are_bare)
        for block in visibility(scene, receivers, (elevation_deg[own], azimuth_deg[own]), counted):
            suns = own[block.directions]
            for (stage, layers), index in product(enumerate(stages), np.unique(set_of[suns])):
                weights = (hours[suns] * (set_of[suns] == index)).astype(np.float32)
                is_lit = block.layers & layers == 0
                sums[index, stage, block.receivers] += np.einsum("d,dr->r", weights, is_lit)
    return sums
