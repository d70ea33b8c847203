"""Ragged ranges of whole numbers, laid end to end."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from sun_mcp.core.units import Ints

# Small enough to stay in the processor's cache.
_PIECE = 32_768


def runs(first: Ints, count: Ints) -> Iterator[tuple[slice, Ints]]:
    """The numbers from each `first` on, a piece at a time, with the ranges that the piece holds."""
    ends = count.cumsum()
    total = int(ends[-1]) if ends.size else 0
    cuts = ends.searchsorted(np.arange(0, total, _PIECE), side="right").tolist()
    for start, stop in pairwise(dict.fromkeys([*cuts, count.size])):
        part = slice(start, stop)
        numbers = (first[part] - ends[part] + count[part]).repeat(count[part])
        numbers += np.arange(ends[start] - count[start], ends[stop - 1])
        yield part, numbers
