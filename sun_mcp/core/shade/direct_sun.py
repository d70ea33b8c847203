"""One solar day at a point behind a skyline: when the Sun clears it, and when it is hidden."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.sky.precise import PreciseSun, hours_by_day
from sun_mcp.core.units import Floats


@dataclass(frozen=True)
class DirectSun:
    """The direct sun of the solar day around a mean noon."""

    obstruction: Obstruction
    sun: PreciseSun
    mean_noon_s: float

    @cached_property
    def midnights_s(self) -> Floats:
        """The two solar midnights that bound the day."""
        return self.sun.midnights_s(np.array([self.mean_noon_s]))

    @cached_property
    def lit(self) -> Periods:
        """The periods in which the Sun's centre is seen."""
        return self.obstruction.sunlit_periods(self.sun, *self.midnights_s)

    @property
    def total_h(self) -> Floats:
        """The length of those periods, as an array of one."""
        return hours_by_day(self.lit, self.midnights_s)

    @property
    def clears_s(self) -> Floats:
        """The instants at which the Sun comes out. Being out already at midnight does not count."""
        return self.lit.start_s[self.lit.start_s > float(self.midnights_s[0])]

    @property
    def goes_behind_s(self) -> Floats:
        """The instants at which the Sun goes behind the skyline."""
        return self.lit.end_s[self.lit.end_s < float(self.midnights_s[1])]

    def hidden_between(self, start_s: float, end_s: float) -> Periods:
        """Find when the Sun has risen on a flat horizon, but its centre is not seen.

        A date by the clock holds part of the next solar day or the last, where the Sun may be up.
        """
        lit, (first_s, last_s) = self.lit, self.midnights_s
        for from_s, to_s in ((start_s, first_s), (last_s, end_s)):
            if from_s < to_s:
                lit |= self.obstruction.sunlit_periods(self.sun, from_s, to_s)
        return self.sun.crossings(self.sun.sunrise_deg, start_s, end_s).positive() - lit
