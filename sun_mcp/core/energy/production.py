"""From the sunlight on a panel to electricity: the glass, the cells and the inverter."""

import numpy as np

from sun_mcp.core.energy.collector import Collector, Round
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.transposition import Irradiance, SkyLight
from sun_mcp.core.units import Floats

# The defaults of NREL's PVWatts (Dobos, 2014, with version 8's module).
RACK_NOCT_C, ROOF_NOCT_C = 45.0, 49.0
_EFFICIENCY, _ABSORBED, _POWER_PER_C = 0.19, 0.9, -0.0037
INVERTER_EFFICIENCY, USUAL_DC_TO_AC = 0.96, 1.2
M2_PER_KW = 5.0
"""About how much roof a kilowatt of panels covers."""

_GLASS_INDEX, _GLASS_ABSORPTION = 1.526, 4.0 * 0.002

_GLASS_STEPS = 2_000


class Production(Collector):
    """The electricity from one kilowatt of panels, in kWh.

    `dc_to_ac` is the kilowatts of panels for each kilowatt of the inverter.
    """

    tilting = (Round(6, 7.5),)  # Every sixth degree, from 0 to 90.
    turning = tuple(Round(0, 0, *steps) for steps in ((30, 6), (10, 2), (3, 2), (1, 1)))
    least_gain = 0.002  # Less is the weather year's own accident.

    def __init__(
        self,
        light: SkyLight,
        noct_c: float = RACK_NOCT_C,
        losses_percent: float = 14.0,
        dc_to_ac: float = USUAL_DC_TO_AC,
    ) -> None:
        self._light, weather, steps = light, light.weather, light.steps
        self._inverter_kw = 1.0 / dc_to_ac
        self.panels_per_chunk = 16_000 // steps.size + 1  # Within the processor's cache.
        # SAM's NOCT model (Gilman, 2015), with the wind near the ground 0.51 of the mast's.
        cooling = 9.5 / (5.7 + 3.8 * 0.51 * weather.wind_m_s[steps])
        rise_c_per_w = (noct_c - 20.0) / 800.0 * (1.0 - _EFFICIENCY / _ABSORBED) * cooling
        kept = (1.0 - losses_percent / 100.0) / 1000.0
        # Power falls linearly as the cells warm, and they warm linearly with the light. So each
        # step's gain is a constant plus a slope, which a search can reuse for every panel.
        self._cold_gain = kept * (1.0 + _POWER_PER_C * (weather.temperature_c[steps] - 25.0))
        self._gain_per_w = kept * _POWER_PER_C * rise_c_per_w

    def dc_kw(self, light: Irradiance) -> Floats:
        """Return the power after the glass, the cells' warmth and the losses."""
        gain = self._cold_gain + self._gain_per_w * light.plane_of_array()
        return _through_glass(light) * gain

    def monthly_kwh(self, mount: Plane | Tracker) -> Floats:
        """Return what one panel makes in each month."""
        kwh: Floats = self._ac_kwh(self._light.on(mount))[0]
        return kwh

    def _kwh(self, tilt_deg: Floats, azimuth_deg: Floats) -> Floats:
        return self._ac_kwh(self._light.on_fixed(tilt_deg, azimuth_deg))

    def _ac_kwh(self, light: Irradiance) -> Floats:
        return ac_kw(self.dc_kw(light), self._inverter_kw) @ self._light.hours_by_month


def ac_kw(dc_kw: Floats, inverter_kw: float) -> Floats:
    """Pass power through PVWatts' inverter, which loses more at a small load and clips a large."""
    load = dc_kw * (INVERTER_EFFICIENCY / inverter_kw)
    output: Floats = ((0.9858 - 0.0162 * load) * load - 0.0059) * (inverter_kw / 0.9637)
    return np.clip(output, 0.0, inverter_kw)


def _through_glass(light: Irradiance) -> Floats:
    """Return the light that reaches the cells, in W/m², after the glass has taken its share."""
    # Diffuse light loses as much as a beam at these angles: Brandemuehl and Beckman (1980).
    as_sky_deg = 59.7 + light.tilt_deg * (0.001497 * light.tilt_deg - 0.1388)
    as_ground_deg = 90.0 + light.tilt_deg * (0.002693 * light.tilt_deg - 0.5788)
    sky, ground = _glass(np.cos(np.radians([as_sky_deg, as_ground_deg])))
    beam = _GLASS[(light.cos_incidence * _GLASS_STEPS + 0.5).astype(np.intp)]
    passed: Floats = light.beam * beam + light.sky * sky + light.ground * ground
    return passed


def _glass(cosine: Floats) -> Floats:
    """Return what passes the glass at an angle, as a share of what passes square-on.

    It is reflection by Fresnel and absorption by Bouguer, after De Soto et al. (2006).
    """

    def passed(outside: Floats) -> Floats:
        inside = np.sqrt(1.0 - (1.0 - outside**2) / _GLASS_INDEX**2)
        across = (outside - _GLASS_INDEX * inside) / (outside + _GLASS_INDEX * inside)
        along = (inside - _GLASS_INDEX * outside) / (inside + _GLASS_INDEX * outside)
        return (1.0 - (across**2 + along**2) / 2.0) * np.exp(-_GLASS_ABSORPTION / inside)

    return passed(cosine) / passed(np.ones(1))


_GLASS = _glass(np.linspace(0.0, 1.0, _GLASS_STEPS + 1))
