"""Cloudless sunlight on a tilted plane, and the plane that gathers most."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy.weather import above_air_w_m2, air_mass
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, Floats, separation_deg, unit_vector

# About ten minutes, but no divisor of a day, so samples do not meet a skyline at the same
# points every day.
_SAMPLE_S = 613.0
# Differences below this share are sampling noise, not a reason to turn from the equator.
_NEGLIGIBLE = 1e-4
_PLANES_PER_CHUNK = 16


class Conditions(NamedTuple):
    """What the light depends on besides the Sun."""

    obstruction: Obstruction
    linke_turbidity: float
    albedo: float


class Plane(NamedTuple):
    """Tilt from level, and the azimuth that the face looks towards."""

    tilt_deg: float
    azimuth_deg: float


@dataclass(frozen=True)
class Light:
    """Sunlight split as Hay and Davies (1980) split it. W/m² at an instant, kWh/m² when summed."""

    beams: Floats
    """Direct and circumsolar light: one vector a row, towards the Sun."""
    sky: float
    """Isotropic light on a level plane."""
    ground: float
    """Light that the ground reflects."""

    def on(self, tilt_deg: Floats | float, azimuth_deg: Floats | float) -> Floats:
        """The total on each plane."""
        normals = unit_vector(90.0 - np.atleast_1d(tilt_deg), azimuth_deg)
        beam = np.empty(len(normals))
        for first in range(0, len(normals), _PLANES_PER_CHUNK):
            checkpoint()
            rows = slice(first, first + _PLANES_PER_CHUNK)
            beam[rows] = np.maximum(normals[rows] @ self.beams.T, 0.0).sum(axis=1)
        sky_share = (1.0 + normals[:, 2]) / 2.0
        return beam + self.sky * sky_share + self.ground * (1.0 - sky_share)

    def on_plane(self, plane: Plane) -> float:
        return float(self.on(*plane)[0])

    def best_tilt(self, azimuth_deg: float) -> Plane:
        """The best plane that faces one way, to a tenth of a degree."""
        best = self._best_of(np.arange(0.0, 91.0, 3.0), np.array([azimuth_deg]))
        return self._refine(best, tilt_steps_deg=(1.0, 0.1), turn=0.0)

    def best_plane(self, preferred_azimuth_deg: float) -> Plane:
        """The best of all planes. It faces the preferred way unless turning gains something."""
        coarse = self._best_of(np.arange(5.0, 90.0, 10.0), np.arange(0.0, 360.0, 20.0))
        free = self._refine(coarse, tilt_steps_deg=(3.0, 1.0, 0.3, 0.1), turn=2.0)
        free = self.best_tilt(round(free.azimuth_deg) % 360.0)
        preferred = self.best_tilt(preferred_azimuth_deg)
        gains = self.on_plane(free) > self.on_plane(preferred) * (1.0 + _NEGLIGIBLE)
        return free if gains else preferred

    def _refine(self, plane: Plane, tilt_steps_deg: tuple[float, ...], turn: float) -> Plane:
        for step_deg in tilt_steps_deg:
            around = step_deg * (np.arange(-4.0, 5.0) if turn else np.arange(-6.0, 7.0))
            tilts_deg = np.clip(np.round(plane.tilt_deg + around, 1), 0.0, 90.0)
            plane = self._best_of(tilts_deg, np.unique(plane.azimuth_deg + turn * around))
        return plane

    def _best_of(self, tilts_deg: Floats, azimuths_deg: Floats) -> Plane:
        tilt_deg, azimuth_deg = (grid.ravel() for grid in np.meshgrid(tilts_deg, azimuths_deg))
        best = self.on(tilt_deg, azimuth_deg).argmax()
        return Plane(float(tilt_deg[best]), float(azimuth_deg[best]))


def light_at(sun: PreciseSun, utc_s: Floats, conditions: Conditions, weight: float = 1.0) -> Light:
    """The light at these instants, each counted `weight` times."""
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    up = elevation_deg > 0.0
    elevation_deg, azimuth_deg = elevation_deg[up], azimuth_deg[up]
    towards_sun = unit_vector(elevation_deg, azimuth_deg)
    sine = towards_sun[:, 2]
    above_air = above_air_w_m2(sun, utc_s[up])
    total, direct = _clear_sky(elevation_deg, sine, above_air, conditions.linke_turbidity)
    diffuse, anisotropy = total - direct * sine, direct / above_air
    # The floor, sin 1°, keeps circumsolar light finite at the horizon.
    beam = direct + diffuse * anisotropy / np.maximum(sine, 0.01745)
    seen = conditions.obstruction.is_clear(elevation_deg, azimuth_deg)
    return Light(
        beams=(weight * beam[:, None] * towards_sun)[seen],
        sky=weight * float(np.sum(diffuse * (1.0 - anisotropy))),
        ground=weight * conditions.albedo * float(total.sum()),
    )


def energy_between(sun: PreciseSun, start_s: float, end_s: float, conditions: Conditions) -> Light:
    """The light of a stretch of time, in kWh/m²."""
    count = round((end_s - start_s) / _SAMPLE_S)
    step_s = (end_s - start_s) / count
    utc_s = start_s + step_s * (np.arange(count) + 0.5)
    return light_at(sun, utc_s, conditions, weight=step_s / HOUR_S / 1000.0)


def combined(parts: list[Light]) -> Light:
    """The light of several stretches together."""
    return Light(
        np.concatenate([part.beams for part in parts]),
        sum(part.sky for part in parts),
        sum(part.ground for part in parts),
    )


def incidence_deg(sun: PreciseSun, utc_s: Floats, plane: Plane) -> Floats:
    """From the plane's normal to the apparent Sun. Over 90 the Sun is behind it."""
    normal = unit_vector(90.0 - plane.tilt_deg, plane.azimuth_deg)
    return separation_deg(unit_vector(*sun.angles_deg(utc_s, apparent=True)), normal)


def _clear_sky(
    elevation_deg: Floats, sine: Floats, above_air: Floats, turbidity: float
) -> tuple[Floats, Floats]:
    """Global horizontal and direct normal W/m² at sea level: Ineichen and Perez (2002)."""
    mass = air_mass(elevation_deg)
    total = 0.868 * above_air * sine * np.exp(-0.0387 * mass * turbidity)
    direct = 0.827 * above_air * np.exp(-0.09 * mass * (turbidity - 1.0))
    most_direct = total / sine * (1.0 - (0.1 - 0.2 * np.exp(-turbidity)) / 0.982)
    return total, np.minimum(direct, most_direct)
