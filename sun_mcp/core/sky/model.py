"""What every model of the Sun's motion offers, precise or textbook."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.sky.atmosphere import STANDARD_AIR, Air
from sun_mcp.core.units import SECONDS_PER_DEGREE, Floats, wrap_180

Daylight = Literal["regular", "polar_day", "polar_night", "rise_only", "set_only"]


class Step(NamedTuple):
    """One quantity on the way to an answer."""

    name: str
    formula: str
    value: Floats
    unit: str


@dataclass(frozen=True)
class Solution:
    """A model's Sun at an array of instants. None is a quantity that the model does not compute."""

    elevation_deg: Floats
    apparent_elevation_deg: Floats
    azimuth_deg: Floats
    declination_deg: Floats
    hour_angle_deg: Floats
    steps: Callable[[], list[Step]]
    right_ascension_deg: Floats | None = None
    equation_of_time_min: Floats | None = None
    distance_au: Floats | None = None


@dataclass(frozen=True)
class SolarDays:
    """The events of consecutive solar days. NaN is an event that does not happen."""

    daylight: list[Daylight]
    sunrise_s: Floats
    noon_s: Floats
    sunset_s: Floats
    length_h: Floats
    noon_elevation_deg: Floats
    sunrise_azimuth_deg: Floats
    sunset_azimuth_deg: Floats
    extra_events_s: Floats
    """Second sunrises or sunsets within one solar day, which happen only near the poles."""


class SunModel(ABC):
    """The Sun as one model sees it from one place."""

    latitude_deg: float
    longitude_deg: float
    sunrise_deg: float
    """The geometric elevation at which this model's day begins."""
    _last_day: tuple[float, SolarDays] | None = None

    @abstractmethod
    def solve(self, utc_s: Floats, air: Air = STANDARD_AIR) -> Solution:
        """Compute all that the model can tell of the Sun at these instants."""

    @abstractmethod
    def days(self, mean_noons_s: Floats) -> SolarDays:
        """Solve the solar days around consecutive mean noons."""

    def day(self, mean_noon_s: float) -> SolarDays:
        """Solve one solar day.

        It is remembered, since a call's moment, result and chart share it.
        """
        if self._last_day is None or self._last_day[0] != mean_noon_s:
            self._last_day = mean_noon_s, self.days(np.array([mean_noon_s]))
        return self._last_day[1]

    def hour_angle_deg(self, utc_s: Floats) -> Floats:
        """Return the hour angle, from -180 to 180."""
        return self.solve(utc_s).hour_angle_deg

    def transits_s(self, near_s: Floats, hour_angle_deg: Floats | float = 0.0) -> Floats:
        """Find when the Sun reaches an hour angle: 0 is solar noon, and 180 solar midnight."""
        # The hour angle's rate is within 0.04% of the mean, so each round gains three digits.
        for _ in range(2):
            past_deg = self.hour_angle_deg(near_s) - hour_angle_deg
            near_s = near_s - wrap_180(past_deg) * SECONDS_PER_DEGREE
        return near_s


def refraction_steps(formula: str, lift_deg: Floats, apparent_deg: Floats) -> list[Step]:
    """Return the last two steps of any model."""
    return [
        Step("Refraction R", formula, lift_deg, "deg"),
        Step("Apparent elevation", "h + R", apparent_deg, "deg"),
    ]


def refraction_formula(air: Air) -> str:
    """Write `atmosphere.refraction_deg` as a student would key it in."""
    return (
        f"({air.pressure_hpa:g} / 1010) × 283 / (273 + {air.temperature_c:g})"
        " × 1.02 / (60 tan(h + 10.3 / (h + 5.11))); below h = −0.833 it fades linearly to 0 at −4"
    )
