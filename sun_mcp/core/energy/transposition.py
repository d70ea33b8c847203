"""From sunlight on level ground to sunlight on a panel, and through its glass."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy.tracker import Tracker
from sun_mcp.core.energy.weather import Weather, above_air_w_m2, air_mass
from sun_mcp.core.shade.obstruction import SKY_AZIMUTHS_DEG, Obstruction
from sun_mcp.core.units import Floats, unit_vector

# Perez, Ineichen, Seals, Michalsky and Stewart (1990), table 6. A row for each class of sky
# clearness: circumsolar, then horizon, each as a constant, by brightness and by zenith angle.
_CLEARNESS_EDGES = (1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2)
_PEREZ = np.array([
    [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022],
    [0.130, 0.683, -0.151, -0.019, 0.066, -0.029],
    [0.330, 0.487, -0.221, 0.055, -0.064, -0.026],
    [0.568, 0.187, -0.295, 0.109, -0.152, -0.014],
    [0.873, -0.392, -0.362, 0.226, -0.462, 0.001],
    [1.132, -1.237, -0.412, 0.288, -0.823, 0.056],
    [1.060, -1.600, -0.359, 0.264, -1.127, 0.131],
    [0.678, -0.327, -0.250, 0.156, -1.377, 0.251],
])  # fmt: skip
_HORIZON_BAND_DEG = 6.5
_LOWEST_SINE = 0.087  # Of 5°. It keeps circumsolar light finite at the horizon.
_GLASS_INDEX, _GLASS_ABSORPTION = 1.526, 4.0 * 0.002
_GLASS_STEPS = 2_000
_SHADE_SAMPLES = 6


class OnPanel(NamedTuple):
    """W/m², with a row for each panel and a column for each step."""

    falling: Floats
    through_glass: Floats


class _View(NamedTuple):
    """What each panel gets of each diffuse light, and how much of that passes its glass."""

    sky: Floats
    band: Floats
    ground: Floats
    sky_passed: Floats
    ground_passed: Floats


class SkyLight:
    """The steps that have light, with the sky split as Perez splits it, behind a skyline."""

    def __init__(self, weather: Weather, obstruction: Obstruction, albedo: float) -> None:
        self.steps = np.flatnonzero(weather.ghi + weather.dni > 0.0)
        ghi, dni, dhi = (each[self.steps] for each in (weather.ghi, weather.dni, weather.dhi))
        utc_s, up_s = _sunlit_part_s(weather, weather.utc_s[self.steps])
        elevation_deg, azimuth_deg = weather.sun.angles_deg(utc_s, apparent=True)
        is_up = (up_s > 0.0) & (elevation_deg > 0.0)
        elevation_deg = np.maximum(elevation_deg, 0.0)
        self.towards_sun = unit_vector(elevation_deg, azimuth_deg)

        brightness = dhi * air_mass(elevation_deg) / above_air_w_m2(weather.sun, utc_s)
        near_sun, band = is_up * _perez_shares(dni, dhi, brightness, elevation_deg)
        seen = is_up * _share_seen(weather, obstruction, utc_s, up_s)
        self._beam = seen * dni
        self._near_sun = seen * dhi * near_sun / np.maximum(self.towards_sun[:, 2], _LOWEST_SINE)
        self._sky, self._band, self._ground = dhi * (1.0 - near_sun), dhi * band, albedo * ghi
        self._obstruction = obstruction
        self._open_band = obstruction.open_below(_HORIZON_BAND_DEG)

    def on_fixed(self, tilt_deg: Floats, azimuth_deg: Floats) -> OnPanel:
        normals = unit_vector(90.0 - tilt_deg, azimuth_deg)
        view = _View(*(part[:, None] for part in self._view(tilt_deg, azimuth_deg)))
        return self._on(normals @ self.towards_sun.T, view)

    def on_tracker(self, tracker: Tracker) -> OnPanel:
        rotation_deg = tracker.rotation_deg(self.towards_sun)
        normals = unit_vector(90.0 - rotation_deg, 270.0)
        whole_deg, which = np.unique(rotation_deg.round(), return_inverse=True)
        views = self._view(np.abs(whole_deg), np.where(whole_deg < 0.0, 90.0, 270.0))
        cosine = (normals * self.towards_sun).sum(axis=1)
        return self._on(cosine[None], _View(*(part[which] for part in views)))

    def _on(self, cosine: Floats, view: _View) -> OnPanel:
        cosine = np.maximum(cosine, 0.0)
        beam, ground = self._beam * cosine, self._ground * view.ground
        sky = np.maximum(self._near_sun * cosine + self._sky * view.sky + self._band * view.band, 0)
        passed = beam * _GLASS[(cosine * _GLASS_STEPS + 0.5).astype(np.intp)]
        passed += sky * view.sky_passed + ground * view.ground_passed
        return OnPanel(beam + sky + ground, passed)

    def _view(self, tilt_deg: Floats, azimuth_deg: Floats) -> _View:
        tilt = np.radians(tilt_deg)
        sky = self._obstruction.sky_share(unit_vector(90.0 - tilt_deg, azimuth_deg))
        ahead = np.maximum(np.cos(np.radians(SKY_AZIMUTHS_DEG - azimuth_deg[:, None])), 0.0)
        band = np.sin(tilt) * (ahead @ self._open_band) / ahead.sum(axis=1)
        # The beam's angles that lose as much at the glass: Brandemuehl and Beckman (1980).
        as_sky_deg = np.polyval([0.001497, -0.1388, 59.7], tilt_deg)
        as_ground_deg = np.polyval([0.002693, -0.5788, 90.0], tilt_deg)
        passed = (_glass(np.cos(np.radians(angle))) for angle in (as_sky_deg, as_ground_deg))
        return _View(sky, band, (1.0 - np.cos(tilt)) / 2.0, *passed)


def _sunlit_part_s(weather: Weather, utc_s: Floats) -> tuple[Floats, Floats]:
    """The middle and the length of the part of each step in which the Sun is up."""
    half_s = weather.step_s / 2.0
    early, late = (weather.sun.elevation_deg(utc_s + s, apparent=True) for s in (-half_s, half_s))
    up = (np.maximum(early, 0) + np.maximum(late, 0)) / (np.abs(early) + np.abs(late) + 1e-12)
    return utc_s + np.sign(late - early) * half_s * (1.0 - up), up * weather.step_s


def _share_seen(weather: Weather, obstruction: Obstruction, utc_s: Floats, up_s: Floats) -> Floats:
    seen = np.ones(utc_s.size)
    for part in () if obstruction.is_open else (np.arange(_SHADE_SAMPLES) + 0.5) / _SHADE_SAMPLES:
        angles_deg = weather.sun.angles_deg(utc_s + (part - 0.5) * up_s, apparent=True)
        seen -= ~obstruction.is_clear(*angles_deg) / _SHADE_SAMPLES
    return seen


def _perez_shares(dni: Floats, dhi: Floats, brightness: Floats, elevation_deg: Floats) -> Floats:
    """Two rows: the diffuse light's share from near the Sun, and from the horizon."""
    zenith = np.radians(90.0 - elevation_deg)
    clearness = 1.0 + dni / np.maximum(dhi, 1e-6) / (1.0 + 1.041 * zenith**3)
    constant, by_brightness, by_zenith = (
        _PEREZ[np.digitize(clearness, _CLEARNESS_EDGES)].reshape(-1, 2, 3).T
    )
    shares: Floats = constant + by_brightness * brightness + by_zenith * zenith
    shares[0] = np.clip(shares[0], 0.0, 1.0)
    return shares


def _glass(cosine: Floats) -> Floats:
    """What passes, against square-on light: Fresnel and Bouguer, after De Soto et al. (2006)."""

    def passed(outside: Floats) -> Floats:
        inside = np.sqrt(1.0 - (1.0 - outside**2) / _GLASS_INDEX**2)
        across = (outside - _GLASS_INDEX * inside) / (outside + _GLASS_INDEX * inside)
        along = (inside - _GLASS_INDEX * outside) / (inside + _GLASS_INDEX * outside)
        share: Floats = (1.0 - (across**2 + along**2) / 2.0) * np.exp(-_GLASS_ABSORPTION / inside)
        return share

    return passed(cosine) / passed(np.ones(1))


_GLASS = _glass(np.linspace(0.0, 1.0, _GLASS_STEPS + 1))
