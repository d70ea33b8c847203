"""Sets of stretches of time, and their algebra."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from sun_mcp.core.units import Bools, Floats


@dataclass(frozen=True)
class Periods:
    """Stretches of time in order, none overlapping."""

    start_s: Floats
    end_s: Floats

    def __and__(self, other: Self) -> "Periods":
        return self._covered(other, weight=1, depth=2)

    def __or__(self, other: Self) -> "Periods":
        return self._covered(other, weight=1, depth=1)

    def __sub__(self, other: Self) -> "Periods":
        return self._covered(other, weight=-1, depth=1)

    @property
    def total_s(self) -> float:
        return float((self.end_s - self.start_s).sum())

    def seconds_between(self, edges_s: Floats) -> Floats:
        """Return how much of each gap between rising `edges_s` the periods cover."""
        if not self.start_s.size:
            return np.zeros(edges_s.size - 1)
        lengths = self.end_s - self.start_s
        last = np.maximum(self.start_s.searchsorted(edges_s) - 1, 0)
        to_come = np.minimum(np.maximum(self.end_s[last] - edges_s, 0.0), lengths[last])
        so_far: Floats = lengths.cumsum()[last] - to_come
        return so_far[1:] - so_far[:-1]

    def holds(self, utc_s: Floats) -> Bools:
        """Say whether each instant is in a period, ends included."""
        return self.start_s.searchsorted(utc_s, side="right") > self.end_s.searchsorted(utc_s)

    def within(self, start_s: float, end_s: float) -> "Periods":
        """Return the parts that lie between two instants."""
        first = self.end_s.searchsorted(start_s, side="right")
        last = self.start_s.searchsorted(end_s)
        return Periods(
            np.maximum(self.start_s[first:last], start_s), np.minimum(self.end_s[first:last], end_s)
        )

    def _covered(self, other: Self, weight: int, depth: int) -> "Periods":
        """Find where the periods add up to `depth`. Our own count 1, and the other's `weight`."""
        edges = (self.start_s, self.end_s, other.start_s, other.end_s)
        instants, which = np.unique(np.concatenate(edges), return_inverse=True)
        changes = np.repeat([1, -1, weight, -weight], [edge.size for edge in edges])
        inside = np.bincount(which, changes, instants.size).cumsum() >= depth
        flips = instants[np.diff(inside, prepend=False)]
        return Periods(flips[0::2], flips[1::2])
