"""A year of weather at one place, and the check of its clock against the Sun."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, MINUTE_S, Floats, Ints

SOLAR_CONSTANT_W_M2 = 1366.1  # ASTM E490.
USUAL_WIND_M_S = 2.0
_SHIFTS_S = np.arange(-DAY_S / 2, DAY_S / 2, 5 * MINUTE_S)


@dataclass(frozen=True)
class Weather:
    """The sunlight, warmth and wind of a year. Each array has a value for each step.

    Sunlight is in W/m².
    """

    sun: PreciseSun
    step_s: float
    """The length of time that each value is a mean over. It is 0 for values at instants."""
    utc_s: Floats
    """The instant at the middle of each step."""
    hours: Floats
    """How many hours of the year each step stands for."""
    month: Ints
    """The month of each step, where 0 is January."""
    ghi: Floats
    """Global horizontal irradiance: all the sunlight on level ground."""
    dni: Floats
    """Direct normal irradiance: the beam, on a surface square to the Sun."""
    dhi: Floats
    """Diffuse horizontal irradiance: the light of the sky alone, on level ground."""
    temperature_c: Floats
    wind_m_s: Floats

    @property
    def annual_ghi_kwh_m2(self) -> float:
        return float(self.ghi @ self.hours) / 1000.0


class ClockFit(NamedTuple):
    """The shift of a weather file's times that best fits the Sun, and the misfits before and after.

    A misfit is the RMS error of global = beam × sin elevation + diffuse, in W/m², over the lit
    steps.
    """

    shift_s: float
    as_stamped: float
    when_shifted: float


def fit_clock(weather: Weather) -> ClockFit:
    """Find the shift of the weather's times that best fits the Sun, to five minutes."""
    lit = weather.ghi > 0.0
    utc_s, dni = weather.utc_s[lit], weather.dni[lit]
    # Within a day, sin elevation = mean + now × cos(turn) + later × sin(turn).
    now, later, opposite = (
        np.sin(np.radians(weather.sun.elevation_deg(utc_s + part * DAY_S)))
        for part in (0.0, 0.25, 0.5)
    )
    mean = (now + opposite) / 2.0
    unexplained = weather.ghi[lit] - weather.dhi[lit] - dni * mean
    terms = np.array([unexplained, -dni * (now - mean), -dni * (later - mean)])
    turn = _SHIFTS_S * (2.0 * np.pi / DAY_S)
    weights = np.array([np.ones(turn.size), np.cos(turn), np.sin(turn)])
    # The error is linear in those three terms, so one 3 × 3 matrix gives it for every shift.
    squares = np.einsum("is,ij,js->s", weights, terms @ terms.T, weights)
    rms = np.sqrt(np.maximum(squares, 0.0) / utc_s.size)
    return ClockFit(float(_SHIFTS_S[rms.argmin()]), float(rms[rms.size // 2]), float(rms.min()))


def extraterrestrial_w_m2(sun: PreciseSun, utc_s: Floats) -> Floats:
    """Return the strength of the beam before it meets the atmosphere."""
    return SOLAR_CONSTANT_W_M2 / sun.distance_au(utc_s) ** 2


def air_mass(elevation_deg: Floats) -> Floats:
    """Return the relative air mass at an apparent elevation, by Kasten and Young (1989)."""
    sine = np.sin(np.radians(elevation_deg))
    return 1.0 / (sine + 0.50572 * (elevation_deg + 6.07995) ** -1.6364)


def split_global(ghi: Floats, sine: Floats, extraterrestrial: Floats) -> tuple[Floats, Floats]:
    """Split global light into beam and diffuse, by Erbs, Klein and Duffie (1982).

    `sine` is the sine of the elevation.
    """
    is_high = sine > 0.05
    sine = np.maximum(sine, 0.05)
    clearness = np.minimum(ghi / (extraterrestrial * sine), 1.0)
    partly_cloudy = np.polyval([12.336, -16.638, 4.388, -0.1604, 0.9511], clearness)
    share = np.select(
        [~is_high, clearness <= 0.22, clearness <= 0.8],
        [1.0, 1.0 - 0.09 * clearness, partly_cloudy],
        0.165,
    )
    return ghi * (1.0 - share) / sine, ghi * share
