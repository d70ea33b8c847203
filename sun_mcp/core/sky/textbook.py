"""The three models of web calculators and coursework, exactly as they are printed."""

from abc import abstractmethod
from dataclasses import dataclass, field

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky import model
from sun_mcp.core.sky.atmosphere import STANDARD_AIR, Air, refraction_deg
from sun_mcp.core.sky.model import SolarDays, Solution, Step, SunModel
from sun_mcp.core.sky.orbit import days_from_j2000
from sun_mcp.core.sky.triangle import solve_half_day, solve_triangle
from sun_mcp.core.units import DAY_S, HOUR_S, SECONDS_PER_DEGREE, Floats, wrap_180


class _Working(list[Step]):
    """A list that notes each quantity as it is computed, so the steps are the calculation."""

    def __call__(self, name: str, formula: str, value: Floats, unit: str = "deg") -> Floats:
        self.append(Step(name, formula, value, unit))
        return value


@dataclass(frozen=True)
class _Equatorial:
    declination_deg: Floats
    hour_angle_deg: Floats
    right_ascension_deg: Floats | None = None
    equation_of_time_min: Floats | None = None


@dataclass
class TextbookSun(SunModel):
    """A model that finds declination and hour angle its own way, then solves the triangle."""

    latitude_deg: float
    longitude_deg: float
    sunrise_deg: float = field(default=0.0, init=False)

    @abstractmethod
    def _equatorial(self, utc_s: Floats, step: _Working) -> _Equatorial: ...

    def _refraction(self, elevation_deg: Floats, air: Air) -> tuple[str, Floats]:
        return model.refraction_formula(air), refraction_deg(elevation_deg, air)

    def solve(self, utc_s: Floats, air: Air = STANDARD_AIR) -> Solution:
        working = _Working()
        sun = self._equatorial(utc_s, working)
        sky = solve_triangle(self.latitude_deg, sun.declination_deg, sun.hour_angle_deg)
        formula, lift_deg = self._refraction(sky.elevation_deg, air)
        apparent_deg = sky.elevation_deg + lift_deg
        steps = [*working, *sky.steps, *model.refraction_steps(formula, lift_deg, apparent_deg)]
        return Solution(
            elevation_deg=sky.elevation_deg,
            apparent_elevation_deg=apparent_deg,
            azimuth_deg=sky.azimuth_deg,
            steps=lambda: steps,
            **vars(sun),
        )

    def days(self, mean_noons_s: Floats) -> SolarDays:
        noon_s = self.transits_s(mean_noons_s)
        noon = self.solve(noon_s)
        half = solve_half_day(self.latitude_deg, noon.declination_deg)
        half_deg = np.where(np.array(half.daylight) == "regular", half.hour_angle_deg, np.nan)
        sunset = solve_triangle(self.latitude_deg, noon.declination_deg, half_deg)
        return SolarDays(
            daylight=half.daylight,
            sunrise_s=noon_s - half_deg * SECONDS_PER_DEGREE,
            noon_s=noon_s,
            sunset_s=noon_s + half_deg * SECONDS_PER_DEGREE,
            length_h=half.length_h,
            noon_elevation_deg=noon.elevation_deg,
            sunrise_azimuth_deg=360.0 - sunset.azimuth_deg,
            sunset_azimuth_deg=sunset.azimuth_deg,
            extra_events_s=np.empty(0),
        )


class SimpleSun(TextbookSun):
    """The simplest model: a sine for declination, and UTC with no equation of time."""

    def _equatorial(self, utc_s: Floats, step: _Working) -> _Equatorial:
        day = step("Day of the year N", "of the UTC date; 1 January is 1", _day_of_year(utc_s), "")
        declination = step(
            "Declination δ",
            "23.5 sin(360 / 365.25 × (N − 81))",
            23.5 * _sin(360 / 365.25 * (day - 81)),
        )
        hours = step("UTC hours", "hours + minutes / 60 + seconds / 3600", _hours(utc_s), "h")
        hour_angle = step(
            "Hour angle H",
            "(UTC hours − 12) × 15 + λ",
            wrap_180((hours - 12) * 15 + self.longitude_deg),
        )
        return _Equatorial(declination, hour_angle)

    def _refraction(self, elevation_deg: Floats, air: Air) -> tuple[str, Floats]:
        low = (elevation_deg >= -1.0) & (elevation_deg < 10.0)
        return "0.5 for h from −1 up to 10, else 0", np.where(low, 0.5, 0.0)


@dataclass
class EngineeringSun(TextbookSun):
    """The local clock, a standard meridian and the equation of time, with Cooper's (1969) δ."""

    zone: Zone
    standard_meridian_deg: float | None = None

    def _equatorial(self, utc_s: Floats, step: _Working) -> _Equatorial:
        offset_s = self.zone.offsets_s(utc_s)
        local_s = utc_s + offset_s
        day = step(
            "Day of the year N", "of the local date; 1 January is 1", _day_of_year(local_s), ""
        )
        declination = step(
            "Declination δ",
            "23.45 sin(360 / 365 × (284 + N))",
            23.45 * _sin(360 / 365 * (284 + day)),
        )
        b = step("Day angle B", "360 / 365 × (N − 81)", 360 / 365 * (day - 81))
        equation = step(
            "Equation of time EoT",
            "9.87 sin 2B − 7.53 cos B − 1.5 sin B",
            9.87 * _sin(2 * b) - 7.53 * _cos(b) - 1.5 * _sin(b),
            "min",
        )
        if self.standard_meridian_deg is None:
            meridian = step("Standard meridian", "15 × UTC offset in force", 15 * offset_s / HOUR_S)
        else:
            given = np.full(utc_s.shape, self.standard_meridian_deg)
            meridian = step("Standard meridian", "as given", given)
        correction = step(
            "Time correction",
            "4 (λ − meridian) + EoT",
            4 * (self.longitude_deg - meridian) + equation,
            "min",
        )
        clock = step("Clock time", "hours + minutes / 60 + seconds / 3600", _hours(local_s), "h")
        solar = step("Solar time", "clock time + correction / 60", clock + correction / 60, "h")
        hour_angle = step("Hour angle H", "15 (solar time − 12)", wrap_180(15 * (solar - 12)))
        return _Equatorial(declination, hour_angle, equation_of_time_min=equation)


class AlmanacSun(TextbookSun):
    """The Astronomical Almanac's low-precision series."""

    def _equatorial(self, utc_s: Floats, step: _Working) -> _Equatorial:
        n = step("Days from J2000 n", "JD(UTC) − 2451545.0", days_from_j2000(utc_s), "d")
        mean = step("Mean longitude L", "280.460 + 0.9856474 n", (280.460 + 0.9856474 * n) % 360)
        anomaly = step("Mean anomaly g", "357.528 + 0.9856003 n", (357.528 + 0.9856003 * n) % 360)
        ecliptic = step(
            "Ecliptic longitude ℓ",
            "L + 1.915 sin g + 0.020 sin 2g",
            (mean + 1.915 * _sin(anomaly) + 0.020 * _sin(2 * anomaly)) % 360,
        )
        obliquity = step("Obliquity ε", "23.439 − 0.0000004 n", 23.439 - 0.0000004 * n)
        right_ascension = step(
            "Right ascension α",
            "atan2(cos ε sin ℓ, cos ℓ)",
            np.degrees(np.arctan2(_cos(obliquity) * _sin(ecliptic), _cos(ecliptic))) % 360,
        )
        declination = step(
            "Declination δ",
            "asin(sin ε sin ℓ)",
            np.degrees(np.arcsin(_sin(obliquity) * _sin(ecliptic))),
        )
        sidereal = step(
            "Sidereal time GMST",
            "280.46061837 + 360.98564736629 n",
            (280.46061837 + 360.98564736629 * n) % 360,
        )
        hour_angle = step(
            "Hour angle H",
            "GMST + λ − α",
            wrap_180(sidereal + self.longitude_deg - right_ascension),
        )
        return _Equatorial(declination, hour_angle, right_ascension)


def _sin(angle_deg: Floats) -> Floats:
    return np.sin(np.radians(angle_deg))


def _cos(angle_deg: Floats) -> Floats:
    return np.cos(np.radians(angle_deg))


def _hours(clock_s: Floats) -> Floats:
    return clock_s % DAY_S / HOUR_S


def _day_of_year(clock_s: Floats) -> Floats:
    dates = (clock_s // DAY_S).astype("datetime64[D]")
    elapsed: Floats = (dates - dates.astype("datetime64[Y]")).astype(float)
    return elapsed + 1.0
