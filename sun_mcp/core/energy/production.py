"""From sunlight on a panel to electricity, and the panel that makes most."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy.irradiance import Plane
from sun_mcp.core.energy.tracker import Tracker
from sun_mcp.core.energy.transposition import OnPanel, SkyLight
from sun_mcp.core.energy.weather import Weather
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.units import Floats

# The defaults of NREL's PVWatts (Dobos, 2014, with version 8's module).
RACK_NOCT_C, ROOF_NOCT_C = 45.0, 49.0
_EFFICIENCY, _ABSORBED, _POWER_PER_C = 0.19, 0.9, -0.0037
_INVERTER_EFFICIENCY, _DC_TO_AC = 0.96, 1.2
_VALUES_PER_CHUNK = 16_000  # Within the processor's cache.
_TILTS_DEG = np.arange(0.0, 91.0, 6.0)
# A smaller gain is the weather year's own accident, and no reason to turn from the equator.
_NEGLIGIBLE = 0.002


class System(NamedTuple):
    """What the yield depends on besides the weather and the panel's angles."""

    obstruction: Obstruction
    albedo: float = 0.2
    noct_c: float = RACK_NOCT_C
    losses_percent: float = 14.0


class Months(NamedTuple):
    """Twelve values each."""

    kwh_per_kw: Floats
    sunlight_kwh_m2: Floats


class Production:
    """The output of one kilowatt of panels, at any angles."""

    def __init__(self, weather: Weather, system: System) -> None:
        self._light = SkyLight(weather, system.obstruction, system.albedo)
        steps = self._light.steps
        self._by_month = np.zeros((steps.size, 12))
        self._by_month[np.arange(steps.size), weather.month[steps]] = weather.hours[steps]
        # SAM's NOCT model (Gilman, 2015), with the wind near the ground 0.51 of the mast's.
        cooling = 9.5 / (5.7 + 3.8 * 0.51 * weather.wind_m_s[steps])
        rise_c_per_w = (system.noct_c - 20.0) / 800.0 * (1.0 - _EFFICIENCY / _ABSORBED) * cooling
        kept = (1.0 - system.losses_percent / 100.0) / 1000.0
        self._cold_gain = kept * (1.0 + _POWER_PER_C * (weather.temperature_c[steps] - 25.0))
        self._gain_per_w = kept * _POWER_PER_C * rise_c_per_w

    def months(self, mount: Plane | Tracker) -> Months:
        if isinstance(mount, Tracker):
            light = self._light.on_tracker(mount)
        else:
            light = self._light.on_fixed(np.array([mount.tilt_deg]), np.array([mount.azimuth_deg]))
        falling_kw_m2 = light.falling[0] / 1000.0
        return Months(self._ac_kw(light)[0] @ self._by_month, falling_kw_m2 @ self._by_month)

    def grid_kwh(self, tilts_deg: Floats, azimuths_deg: Floats) -> Floats:
        """By tilt, azimuth and month."""
        tilt, azimuth = (g.ravel() for g in np.meshgrid(tilts_deg, azimuths_deg, indexing="ij"))
        kwh, at_once = [], _VALUES_PER_CHUNK // len(self._by_month) + 1
        for at in range(0, tilt.size, at_once):
            checkpoint()
            light = self._light.on_fixed(tilt[at : at + at_once], azimuth[at : at + at_once])
            kwh.append(self._ac_kw(light) @ self._by_month)
        return np.concatenate(kwh).reshape(tilts_deg.size, azimuths_deg.size, 12)

    def best_tilts_deg(self, azimuth_deg: float) -> tuple[float, list[float | None]]:
        """Facing one way: for the year, and for each month that has any output."""
        kwh = self.grid_kwh(_TILTS_DEG, np.array([azimuth_deg]))[:, 0]
        monthly = [_peak_deg(month) if month.any() else None for month in kwh.T]
        return _peak_deg(kwh.sum(axis=1)), monthly

    def best_plane(self, equator_deg: float) -> Plane:
        """It faces the equator unless turning gains something."""
        plain = Plane(self.best_tilts_deg(equator_deg)[0], equator_deg)
        tilt_deg = np.array([max(plain.tilt_deg, 15.0)])
        azimuth_deg = equator_deg
        for step_deg, each_side in ((30.0, 6), (10.0, 2), (3.0, 2), (1.0, 1)):
            tried_deg = (azimuth_deg + step_deg * np.arange(-each_side, each_side + 1)) % 360.0
            azimuth_deg = float(tried_deg[self.grid_kwh(tilt_deg, tried_deg)[0].sum(1).argmax()])
        turned = Plane(self.best_tilts_deg(azimuth_deg)[0], azimuth_deg)
        plain_kwh, turned_kwh = (self.months(each).kwh_per_kw.sum() for each in (plain, turned))
        return turned if turned_kwh > plain_kwh * (1.0 + _NEGLIGIBLE) else plain

    def _ac_kw(self, light: OnPanel) -> Floats:
        """Through PVWatts' inverter, whose efficiency falls at a small load."""
        dc_kw = light.through_glass * (self._cold_gain + self._gain_per_w * light.falling)
        load = dc_kw * (_DC_TO_AC * _INVERTER_EFFICIENCY)
        output: Floats = ((0.9858 - 0.0162 * load) * load - 0.0059) / (0.9637 * _DC_TO_AC)
        return np.clip(output, 0.0, 1.0 / _DC_TO_AC)


def _peak_deg(kwh: Floats) -> float:
    """The top of a parabola through the best of `_TILTS_DEG` and its neighbours."""
    best = int(kwh.argmax())
    middle = min(max(best, 1), kwh.size - 2)
    before, at, after = kwh[middle - 1 : middle + 2]
    bend = 2.0 * at - before - after
    top = middle + (after - before) / (2.0 * bend) if bend > 0.0 else best
    return round(float(np.interp(top, np.arange(kwh.size), _TILTS_DEG)), 1)
