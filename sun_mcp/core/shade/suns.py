"""The Sun's places in the sky over some periods, each with the hours that it stands for.

Hours of sun are a sum over time, which is taken one minute at a time. A year has 260,000 lit
minutes, but the Sun keeps coming back to the same places, and shade depends only on the place. So
the sky is cut into patches half a degree or more across, and the minutes in each patch become one
Sun, at their mean direction and with all their hours. A few thousand Suns then stand for the year.
"""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.leaves import LeafFall
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, MINUTE_S, Bools, Floats, unit_vector

_LOWEST_DEG = 0.01
_MOST_DAYS = 366
_MOST_SUNS = 2_500
_MERGE_DEG = (0.5, 1.0, 1.5, 2.0)


class Suns(NamedTuple):
    """Some Suns, as unit vectors on the plan's axes. Their hours add up to the mean hours a day."""

    directions: Floats
    hours: Floats
    is_bare: Bools
    """Whether deciduous trees are bare under each."""


def direction_on_plan(elevation_deg: Floats, azimuth_deg: Floats, bearing_deg: float) -> Floats:
    """Return unit vectors on a plan whose +y points to `bearing_deg`.

    A Sun on the horizon is raised a little, so that its shadows have an end.
    """
    return unit_vector(np.maximum(elevation_deg, _LOWEST_DEG), azimuth_deg - bearing_deg)


def each_minute(
    sun: PreciseSun,
    lit: Periods,
    midnights_s: Floats,
    bearing_deg: float,
    leaf_fall: LeafFall | None = None,
) -> tuple[Floats, Suns]:
    """Return when each lit minute starts, and its Sun.

    Past a year, every Nth day stands for the rest. With no `leaf_fall`, no tree is ever bare.
    """
    edges_s = np.arange(midnights_s[0] // MINUTE_S, midnights_s[-1] / MINUTE_S + 1.0) * MINUTE_S
    days = midnights_s.size - 1
    lit_s = lit.seconds_between(edges_s)
    kept = lit_s > 1e-3
    # Past a year the Sun repeats itself. The hours of the days kept are scaled up below.
    if days > _MOST_DAYS:
        sampled = kept & (midnights_s.searchsorted(edges_s[:-1]) % -(-days // _MOST_DAYS) == 0)
        kept = sampled if sampled.any() else kept
    starts_s = edges_s[:-1][kept]
    angles_deg = sun.angles_deg(starts_s + MINUTE_S / 2.0, apparent=True)
    hours = lit_s[kept] * (lit_s.sum() / max(lit_s[kept].sum(), 1e-3) / HOUR_S / days)
    is_bare = leaf_fall.is_bare(starts_s) if leaf_fall else np.zeros(hours.size, dtype=bool)
    return starts_s, Suns(direction_on_plan(*angles_deg, bearing_deg), hours, is_bare)


def merged(suns: Suns, most: float = _MOST_SUNS) -> Suns:
    """Merge the Suns in each patch of sky, with the smallest patches that leave at most `most`.

    Those of the bare months are kept apart from the rest.
    """
    x, y, z = suns.directions.T
    elevation_deg, angle_deg = np.degrees(np.arcsin(z)), np.degrees(np.arctan2(x, y)) + 180.0
    for size_deg in _MERGE_DEG:
        band = (elevation_deg / size_deg).astype(np.int64)
        # Bands are staggered, or their Suns would line up and stripe the map.
        along = angle_deg / size_deg + band * 0.382 % 1.0
        patch = band * round(360.0 / size_deg + 2.0) + along.astype(np.int64)
        # Odd patches hold the Suns of the bare months, and even ones the rest.
        patch = 2 * patch + suns.is_bare
        hours = np.bincount(patch, suns.hours).astype(float)
        if np.count_nonzero(hours) <= most:
            break
    sums = np.column_stack([np.bincount(patch, part * suns.hours)[hours > 0] for part in (x, y, z)])
    directions = sums / np.linalg.norm(sums, axis=1, keepdims=True)
    return Suns(directions, hours[hours > 0], np.flatnonzero(hours > 0) % 2 == 1)
