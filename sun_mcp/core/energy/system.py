"""Several arrays of panels behind one inverter."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from sun_mcp.core.energy.production import INVERTER_EFFICIENCY, ac_kw
from sun_mcp.core.units import Floats


@dataclass(frozen=True)
class System:
    """The power of some arrays in each lit step of a year, and the inverter that they share.

    The inverter clips their sum, so the yields of arrays that were worked out apart do not add up.
    """

    dc_kw: Floats
    """The DC power after losses, with a row for each array and a column for each step."""
    inverter_kw: float
    hours_by_month: Floats
    """A matrix that turns a power in each step into an energy in each month."""

    @cached_property
    def ac_kw(self) -> Floats:
        """The inverter's output in each step."""
        return ac_kw(self._all_dc_kw, self.inverter_kw)

    @cached_property
    def monthly_kwh(self) -> Floats:
        """The inverter's output in each month."""
        return self.ac_kw @ self.hours_by_month

    @property
    def kwh(self) -> float:
        """The inverter's output in the year."""
        return float(self.monthly_kwh.sum())

    @cached_property
    def arrays_monthly_kwh(self) -> Floats:
        """Each array's part of the output, by month. In each step it is its part of the input."""
        passed = self.ac_kw / np.maximum(self._all_dc_kw, 1e-12)
        kwh: Floats = (self.dc_kw * passed) @ self.hours_by_month
        return kwh

    @cached_property
    def clipped_monthly_kwh(self) -> Floats:
        """The output that the inverter's limit cuts off in each month."""
        over_kw = np.maximum(self._all_dc_kw * INVERTER_EFFICIENCY - self.inverter_kw, 0.0)
        kwh: Floats = over_kw @ self.hours_by_month
        return kwh

    @property
    def dc_kwh(self) -> float:
        """The inverter's input in the year."""
        return float((self._all_dc_kw @ self.hours_by_month).sum())

    @property
    def clipping_loss_percent(self) -> float:
        """The DC energy above what the inverter can take, as a share of all DC energy."""
        clipped_dc_kwh = float(self.clipped_monthly_kwh.sum()) / INVERTER_EFFICIENCY
        return 100.0 * clipped_dc_kwh / self.dc_kwh if self.dc_kwh else 0.0

    def with_array_of(self, other: Self, index: int) -> Self:
        """Return this system with one array's power taken from another, such as an unshaded one."""
        dc_kw = self.dc_kw.copy()
        dc_kw[index] = other.dc_kw[index]
        return replace(self, dc_kw=dc_kw)

    @cached_property
    def _all_dc_kw(self) -> Floats:
        summed: Floats = self.dc_kw.sum(axis=0)
        return summed
