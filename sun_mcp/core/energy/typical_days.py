"""A year of hourly weather from monthly means."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy.weather import USUAL_WIND_M_S, Weather, extraterrestrial_w_m2, split_global
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, HOUR_S, SECONDS_PER_DEGREE, Floats

_MONTH_EDGES = np.arange("2023-01", "2024-02", dtype="datetime64[M]").astype("datetime64[s]")
_MONTH_EDGES_S = _MONTH_EDGES.astype(float)
MONTH_DAYS = np.diff(_MONTH_EDGES_S) / DAY_S
_DAYS_OF_MONTH = np.array([5, 15, 25])
_STEP_S = HOUR_S / 2
_KINDS_OF_DAY = 5
_WARMEST_HOUR_ANGLE_DEG = 45.0
_DAILY_SWING_C = 9.0  # Either side of the mean, for a clearness of 1.


class Warmth(NamedTuple):
    """The year's mean air temperature, and how far July's is above it."""

    mean_c: float
    july_rise_c: float

    def by_month_c(self) -> Floats:
        """Return each month's mean temperature, on a cosine through July's."""
        return self.mean_c + self.july_rise_c * np.cos((np.arange(12) - 6) * np.pi / 6)


class TypicalDays:
    """Three sample days of each month at one place, from which a year of weather is made.

    Its arrays have four axes: the month, the day, the kind of day (dull to clear) and the time.
    """

    def __init__(self, latitude_deg: float, longitude_deg: float) -> None:
        self._sun = PreciseSun(latitude_deg, longitude_deg, _MONTH_EDGES_S[0], _MONTH_EDGES_S[-1])
        days_s = _MONTH_EDGES_S[:-1, None] + _DAYS_OF_MONTH * DAY_S
        clock_s = np.arange(_STEP_S / 2, DAY_S, _STEP_S) - longitude_deg * SECONDS_PER_DEGREE
        self._utc_s = days_s[:, :, None, None] + clock_s
        self._sine = np.maximum(np.sin(np.radians(self._sun.elevation_deg(self._utc_s))), 0.0)
        self._extraterrestrial = extraterrestrial_w_m2(self._sun, self._utc_s.ravel()).reshape(
            self._utc_s.shape
        )

    def extraterrestrial_kwh_m2(self) -> Floats:
        """Return each month's sunlight on level ground, if there were no atmosphere."""
        return _monthly_kwh_m2(self._extraterrestrial * self._sine)

    def weather(self, monthly_ghi_kwh_m2: Floats, warmth: Warmth) -> Weather:
        """Make hourly weather that keeps each month's sum, unless the Sun never rises then."""
        clearness = _kinds_of_day(
            monthly_ghi_kwh_m2 / np.maximum(self.extraterrestrial_kwh_m2(), 1e-9)
        )
        clearness = clearness[:, None, :, None]
        hour_angle = np.radians(self._sun.hour_angle_deg(self._utc_s))
        ghi = clearness * self._extraterrestrial * self._sine * self._through_the_day(hour_angle)
        ghi *= (monthly_ghi_kwh_m2 / np.maximum(_monthly_kwh_m2(ghi), 1e-9)).reshape(12, 1, 1, 1)
        dni, dhi = split_global(ghi, self._sine, self._extraterrestrial)
        afternoon = np.cos(hour_angle - np.radians(_WARMEST_HOUR_ANGLE_DEG))
        month = np.arange(12).reshape(12, 1, 1, 1)

        def flat(values: Floats | float) -> Floats:
            return np.broadcast_to(values, ghi.shape).ravel()

        return Weather(
            sun=self._sun,
            step_s=_STEP_S,
            utc_s=flat(self._utc_s),
            hours=flat(MONTH_DAYS[month] * 24.0 / ghi[0].size),
            month=np.arange(12).repeat(ghi[0].size),
            ghi=flat(ghi),
            dni=flat(dni),
            dhi=flat(dhi),
            temperature_c=flat(warmth.by_month_c()[month] + _DAILY_SWING_C * clearness * afternoon),
            wind_m_s=flat(USUAL_WIND_M_S),
        )

    def _through_the_day(self, hour_angle: Floats) -> Floats:
        """Weigh noon as clearer than the day's ends, by Collares-Pereira and Rabl (1979)."""
        sunset = np.pi * (self._sine > 0.0).mean(axis=-1, keepdims=True)
        season = np.sin(sunset - np.pi / 3.0)
        shape: Floats = 0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(hour_angle)
        return np.maximum(shape, 0.0)


def _monthly_kwh_m2(w_m2: Floats) -> Floats:
    sums: Floats = w_m2.mean(axis=(1, 2, 3)) * MONTH_DAYS * 24.0 / 1000.0
    return sums


def _kinds_of_day(monthly_clearness: Floats) -> Floats:
    """Return the clearness of equally likely days in each month, from dull to clear.

    The method is that of Bendt, Collares-Pereira and Rabl (1981). A day's clearness is spread
    exponentially, up to the limit of Hollands and Huget (1983).
    """
    slopes = np.linspace(-30.0, 30.0, 300)[:, None]
    shares = (np.arange(_KINDS_OF_DAY) + 0.5) / _KINDS_OF_DAY
    spreads = np.log1p(shares * np.expm1(slopes)) / slopes  # Quantiles from 0 to 1, by slope.
    mean = np.clip(monthly_clearness, 0.1, 0.8)[:, None]
    dullest, clearest = 0.05, 0.6313 + 0.267 * mean - 11.9 * (np.maximum(mean, 0.2) - 0.75) ** 8
    wanted = (mean - dullest) / (clearest - dullest)
    nearest = np.abs(spreads.mean(axis=1) - wanted).argmin(axis=1)
    kinds: Floats = dullest + (clearest - dullest) * spreads[nearest]
    return kinds
