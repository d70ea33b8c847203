"""When deciduous trees are bare, and how much light they then let through."""

from datetime import date
from typing import NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.triangle import SOLSTICE_DECLINATION_DEG
from sun_mcp.core.units import Bools, Floats

THROUGH_BARE_TWIGS = 0.5
"""The share of the light that a bare crown passes to a panel."""


class LeafFall(NamedTuple):
    """The season in which the deciduous trees of a place are bare."""

    latitude: float
    zone: Zone

    @property
    def bare_months(self) -> tuple[int, ...]:
        """The months from 1 to 12, in the season's order. The tropics have none."""
        if abs(self.latitude) <= SOLSTICE_DECLINATION_DEG:
            return ()
        return (11, 12, 1, 2, 3, 4) if self.latitude > 0.0 else (5, 6, 7, 8, 9, 10)

    def is_bare(self, utc_s: Floats) -> Bools:
        """Say for each instant whether it is in a bare month, by the local calendar."""
        if not utc_s.size:
            return np.zeros(0, dtype=bool)
        first, last = (self.zone.local(at_s).year for at_s in (utc_s.min(), utc_s.max()))
        months = [date(year, n, 1) for year in range(first, last + 1) for n in range(1, 13)]
        which = np.searchsorted([*map(self.zone.instant_s, months[1:])], utc_s, side="right")
        is_bare: Bools = np.array([start.month in self.bare_months for start in months])[which]
        return is_bare
