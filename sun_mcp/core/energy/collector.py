"""What a panel gathers, and the one search for the angles at which it gathers most."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.energy.transposition import SkyLight
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import Floats, unit_vector


class Round(NamedTuple):
    """One round of a search: a grid of so many steps to each side of the best panel so far."""

    tilt_step_deg: float
    tilt_steps: float
    azimuth_step_deg: float = 0.0
    azimuth_steps: int = 0

    def around(self, plane: Plane) -> tuple[Floats, Floats]:
        """Return the tilts and the azimuths to try."""
        tilts = self.tilt_step_deg * np.arange(-self.tilt_steps, self.tilt_steps + 1)
        azimuths = self.azimuth_step_deg * np.arange(-self.azimuth_steps, self.azimuth_steps + 1)
        return np.unique((plane.tilt_deg + tilts).clip(0.0, 90.0)), plane.azimuth_deg + azimuths


class Collector(ABC):
    """Something that gathers energy from the light at a point: sunlight itself, or electricity.

    Each kind sets the rounds of the search, since a trial of sunlight is far cheaper.
    """

    tilting: tuple[Round, ...]
    """The rounds that find the best tilt for a given azimuth."""
    turning: tuple[Round, ...]
    """The rounds that find the best azimuth."""
    least_gain: float
    """A panel is turned from the equator only to gain this share. Less is noise."""
    panels_per_chunk: int

    @abstractmethod
    def _kwh(self, tilt_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Return what each of several fixed panels gathers, in one column or one for each month."""

    def total_kwh(self, plane: Plane) -> float:
        """Return all that one fixed panel gathers."""
        return float(self._kwh(np.array([plane.tilt_deg]), np.array([plane.azimuth_deg])).sum())

    def grid_kwh(self, tilts_deg: Floats, azimuths_deg: Floats) -> Floats:
        """Return what fixed panels gather, by tilt, azimuth and column."""
        tilt, azimuth = (g.ravel() for g in np.meshgrid(tilts_deg, azimuths_deg, indexing="ij"))
        kwh, at_once = [], self.panels_per_chunk
        for at in range(0, tilt.size, at_once):
            checkpoint()
            kwh.append(self._kwh(tilt[at : at + at_once], azimuth[at : at + at_once]))
        return np.concatenate(kwh).reshape(tilts_deg.size, azimuths_deg.size, -1)

    def best_tilt(self, azimuth_deg: float) -> tuple[Plane, list[float | None]]:
        """Find the best panel that faces one way, and the best tilt for each column with light."""
        _, tilts_deg, kwh = self._search(Plane(45.0, azimuth_deg), self.tilting)
        each = [_peak_deg(tilts_deg, column) if column.any() else None for column in kwh[:, 0].T]
        return Plane(_peak_deg(tilts_deg, kwh.sum(axis=(1, 2))), azimuth_deg), each

    def best_plane(self, equator_deg: float) -> Plane:
        """Find the best of all fixed panels. Its azimuth is a whole degree."""
        plain = self.best_tilt(equator_deg)[0]
        # A panel that is nearly flat is the same facing any way, so it is raised to choose.
        best, *_ = self._search(Plane(max(plain.tilt_deg, 15.0), equator_deg), self.turning)
        if (azimuth_deg := round(best.azimuth_deg) % 360.0) == equator_deg:
            return plain
        turned = self.best_tilt(azimuth_deg)[0]
        gains = self.total_kwh(turned) > self.total_kwh(plain) * (1.0 + self.least_gain)
        return turned if gains else plain

    def plane_with(
        self, tilt_deg: float | None, facing_deg: float | None, equator_deg: float
    ) -> Plane:
        """Choose the best of the angles that are left out. A tilt alone faces the equator."""
        if tilt_deg is not None:
            return Plane(tilt_deg, equator_deg if facing_deg is None else facing_deg)
        if facing_deg is not None:
            return self.best_tilt(facing_deg)[0]
        return self.best_plane(equator_deg)

    def _search(self, best: Plane, rounds: tuple[Round, ...]) -> tuple[Plane, Floats, Floats]:
        """Try ever finer grids. Return the best panel, and the last grid's tilts and energies."""
        for each in rounds:
            tilts_deg, azimuths_deg = each.around(best)
            kwh = self.grid_kwh(tilts_deg, azimuths_deg)
            row, column = divmod(kwh.sum(axis=2).argmax(), azimuths_deg.size)
            best = Plane(tilts_deg[row], azimuths_deg[column])
        return best, tilts_deg, kwh


class Sunlight(Collector):
    """The sunlight that falls on a square metre of panel in the year or in a month, in kWh."""

    tilting = Round(3, 15), Round(1, 6), Round(0.1, 6)
    turning = Round(10, 8, 20, 9), *(Round(step, 3, 2 * step, 3) for step in (3, 1, 0.3, 0.1))
    least_gain = 1e-4
    panels_per_chunk = 32

    def __init__(self, light: SkyLight, month: int | None = None) -> None:
        self._light, (self._beams, self._diffuse) = light, light.summed_wh_m2(month)

    def _kwh(self, tilt_deg: Floats, azimuth_deg: Floats) -> Floats:
        wh_m2 = np.tensordot(self._diffuse, self._light.view_factors(tilt_deg, azimuth_deg))
        normals = unit_vector(90.0 - tilt_deg, azimuth_deg)
        # View factors are quickest for many panels, and beams for as many as fit the cache.
        at_once = 100_000 // (self._beams.shape[1] + 1) + 1
        for at in range(0, len(normals), at_once):
            direct = normals[at : at + at_once] @ self._beams
            wh_m2[at : at + at_once] += np.maximum(direct, 0.0, out=direct).sum(axis=1)
        return wh_m2[:, None] / 1000.0


def _peak_deg(tilts_deg: Floats, kwh: Floats) -> float:
    """Return the top of a parabola through the best of some even tilts and its neighbours."""
    best = int(kwh.argmax())
    middle = min(max(best, 1), kwh.size - 2)
    before, at, after = kwh[middle - 1 : middle + 2]
    bend = 2.0 * at - before - after
    top = middle + (after - before) / (2.0 * bend) if bend > 0.0 else best
    return round(float(np.interp(top, np.arange(kwh.size), tilts_deg)), 1)
