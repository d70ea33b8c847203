"""Transposition: from the sunlight on level ground to the sunlight on a panel."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.weather import Weather, air_mass, extraterrestrial_w_m2
from sun_mcp.core.shade.leaves import THROUGH_BARE_TWIGS
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.sky_view import ViewFactors, open_share, sky_view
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
_SHADE_SAMPLES = 6


class SkyModel(NamedTuple):
    """A way to divide diffuse light between the Sun's surroundings, the horizon and an even sky."""

    shares: Callable[[Floats, Floats, Floats, Floats], Floats]
    """Takes DNI, DHI, extraterrestrial light and elevation, and returns two rows of shares.

    The first is the circumsolar share of the diffuse light, and the second the horizon's.
    """
    lowest_sine: float
    """A floor under the sine of the elevation, which keeps circumsolar light finite at sunrise."""


def _perez(dni: Floats, dhi: Floats, extraterrestrial: Floats, elevation_deg: Floats) -> Floats:
    """Return Perez's brightening coefficients F1 (circumsolar) and F2 (horizon)."""
    zenith = np.radians(90.0 - elevation_deg)
    brightness = dhi * air_mass(elevation_deg) / extraterrestrial
    clearness = 1.0 + dni / np.maximum(dhi, 1e-6) / (1.0 + 1.041 * zenith**3)
    constant, by_brightness, by_zenith = (
        _PEREZ[np.digitize(clearness, _CLEARNESS_EDGES)].reshape(-1, 2, 3).T
    )
    shares: Floats = constant + by_brightness * brightness + by_zenith * zenith
    shares[0] = np.clip(shares[0], 0.0, 1.0)
    return shares


def _hay_davies(dni: Floats, _dhi: Floats, extraterrestrial: Floats, _elevation: Floats) -> Floats:
    """Return the anisotropy index as the circumsolar share. This model has no horizon band."""
    return np.array([dni / extraterrestrial, np.zeros(dni.size)])


PEREZ = SkyModel(_perez, lowest_sine=0.087)
"""The model of Perez et al. (1990), which PVWatts uses for real weather. Its floor is at 5°."""
HAY_DAVIES = SkyModel(_hay_davies, lowest_sine=0.01745)
"""The model of Hay and Davies (1980), which is used for a cloudless sky. Its floor is at 1°."""


class Irradiance(NamedTuple):
    """The light on some panels in W/m², with a row for each panel and a column for each step."""

    beam: Floats
    sky: Floats
    ground: Floats
    cos_incidence: Floats
    tilt_deg: Floats

    def plane_of_array(self) -> Floats:
        """Return all the light that falls on the panels."""
        return self.beam + self.sky + self.ground


class SkyLight:
    """The light that reaches a vantage in each step of some weather, ready to fall on any panel.

    Steps with no light are left out, and `steps` gives the indices of those that are kept.
    """

    def __init__(
        self,
        weather: Weather,
        vantage: Vantage,
        albedo: float | Floats,
        model: SkyModel = PEREZ,
    ) -> None:
        self.weather, self.steps = weather, np.flatnonzero(weather.ghi + weather.dni > 0.0)
        dni, dhi = weather.dni[self.steps], weather.dhi[self.steps]
        utc_s, up_s = _sunlit_part_s(weather, weather.utc_s[self.steps])
        elevation_deg, azimuth_deg = weather.sun.angles_deg(utc_s, apparent=True)
        is_up = ((up_s > 0.0) | (weather.step_s == 0.0)) & (elevation_deg > 0.0)
        elevation_deg = np.maximum(elevation_deg, 0.0)
        self._utc_s, self._sun_deg = utc_s, (elevation_deg, azimuth_deg)
        self._towards_sun = unit_vector(elevation_deg, azimuth_deg)
        extraterrestrial = extraterrestrial_w_m2(weather.sun, utc_s)
        circumsolar, horizon = is_up * model.shares(dni, dhi, extraterrestrial, elevation_deg)
        through_twigs = vantage.scene.through_twigs(utc_s)
        is_bare = through_twigs > 0.0
        seen = is_up * _share_seen(weather, vantage, utc_s, up_s, through_twigs)
        sine = np.maximum(self._towards_sun[:, 2], model.lowest_sine)
        self._beam, self._circumsolar = seen * dni, seen * dhi * circumsolar / sine
        # A panel sees more of the sky while the trees are bare, so each season has its own view.
        seasons = {0.0: ~is_bare} | ({THROUGH_BARE_TWIGS: is_bare} if is_bare.any() else {})
        self._views = [sky_view(vantage, passed) for passed in seasons]
        reflected = (albedo * weather.ghi)[self.steps]
        diffuse = np.array([dhi * (1.0 - circumsolar), dhi * horizon, reflected])
        self._diffuse = [diffuse * is_in for is_in in seasons.values()]

    def on(self, mount: Plane | Tracker) -> Irradiance:
        """Return the light on one panel, fixed or tracking."""
        if isinstance(mount, Plane):
            return self.on_fixed(np.array([mount.tilt_deg]), np.array([mount.azimuth_deg]))
        rotation_deg = mount.rotation_deg(self._towards_sun)
        cosine = (unit_vector(90.0 - rotation_deg, 270.0) * self._towards_sun).sum(axis=1)
        # View factors change slowly, so they are worked out once for each whole degree.
        whole_deg, which = np.unique(rotation_deg.round(), return_inverse=True)
        each = self.view_factors(np.abs(whole_deg), np.where(whole_deg < 0.0, 90.0, 270.0))
        factors = [ViewFactors(*(part[which] for part in season)) for season in each]
        return self._on(cosine[None], np.abs(whole_deg)[which], factors)

    def on_fixed(self, tilt_deg: Floats, azimuth_deg: Floats) -> Irradiance:
        """Return the light on several fixed panels."""
        cosine = unit_vector(90.0 - tilt_deg, azimuth_deg) @ self._towards_sun.T
        each = self.view_factors(tilt_deg, azimuth_deg)
        factors = [ViewFactors(*(part[:, None] for part in season)) for season in each]
        return self._on(cosine, tilt_deg[:, None], factors)

    def beams_on(self, mount: Plane | Tracker) -> tuple[Floats, Floats, Floats]:
        """List the steps with direct light on a panel: their instants, Suns and Wh/m².

        The Suns are two rows, of elevation and of azimuth.
        """
        wh_m2 = self.on(mount).beam[0] * self.weather.hours[self.steps]
        lit = np.flatnonzero(wh_m2)
        return self._utc_s[lit], np.array(self._sun_deg)[:, lit], wh_m2[lit]

    def summed_wh_m2(self, month: int | None = None) -> tuple[Floats, Floats]:
        """Return the energy of the year or of a month, in the form that a search is quickest on.

        The first part has a column for each step, which points to the Sun and is as long as its
        direct and circumsolar light. The second has, by season, the sums that `view_factors` weigh.
        """
        rows = slice(None) if month is None else self.weather.month[self.steps] == month
        hours = self.weather.hours[self.steps][rows]
        beams = self._towards_sun[rows].T * ((self._beam + self._circumsolar)[rows] * hours)
        diffuse = [season[:, rows] @ hours for season in self._diffuse]
        return np.ascontiguousarray(beams), np.array(diffuse)

    @cached_property
    def hours_by_month(self) -> Floats:
        """A matrix that turns a power in each step into an energy in each month."""
        month, hours = self.weather.month[self.steps], self.weather.hours[self.steps]
        return np.eye(12)[month] * hours[:, None]

    def view_factors(self, tilt_deg: Floats, azimuth_deg: Floats) -> list[ViewFactors]:
        """Return the view factors of some panels in leaf, and then in any season of bare trees."""
        return [view.factors(tilt_deg, azimuth_deg) for view in self._views]

    def _on(self, cosine: Floats, tilt_deg: Floats, factors: list[ViewFactors]) -> Irradiance:
        """Add up the light on some panels, from their cosines of incidence and view factors."""
        cosine = np.maximum(cosine, 0.0)
        sky, ground = self._circumsolar * cosine, np.zeros(cosine.shape)
        for (even, horizon, reflected), seen in zip(self._diffuse, factors, strict=True):
            sky += even * seen.sky
            sky += horizon * seen.horizon
            ground += reflected * seen.ground
        return Irradiance(self._beam * cosine, np.maximum(sky, 0.0), ground, cosine, tilt_deg)


def _sunlit_part_s(weather: Weather, utc_s: Floats) -> tuple[Floats, Floats]:
    """Return the middle and the length of the part of each step in which the Sun is up."""
    if not (half_s := weather.step_s / 2.0):
        return utc_s, np.zeros(utc_s.size)
    # The elevation is taken to change linearly through the step.
    early, late = (weather.sun.elevation_deg(utc_s + s, apparent=True) for s in (-half_s, half_s))
    up = (np.maximum(early, 0) + np.maximum(late, 0)) / (np.abs(early) + np.abs(late) + 1e-12)
    return utc_s + np.sign(late - early) * half_s * (1.0 - up), up * weather.step_s


def _share_seen(
    weather: Weather, vantage: Vantage, utc_s: Floats, up_s: Floats, through_twigs: Floats
) -> Floats:
    """Return the share of the Sun's beam that arrives in each step's sunlit part."""
    if vantage.is_open:
        return np.ones(utc_s.size)
    # A skyline may hide the Sun for only part of a step, so each step is sampled several times.
    samples = _SHADE_SAMPLES if weather.step_s else 1
    samples_s = utc_s + ((np.arange(samples)[:, None] + 0.5) / samples - 0.5) * up_s
    angles_deg = weather.sun.angles_deg(samples_s.ravel(), apparent=True)
    shares = open_share(vantage, angles_deg, np.tile(through_twigs, samples))
    seen: Floats = shares.reshape(samples, -1).mean(axis=0)
    return seen
