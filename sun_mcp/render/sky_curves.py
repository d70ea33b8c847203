"""The curves that charts and the interactive view draw. No drawing library is needed for them."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.sky_picture import DirectSun, SkyPicture
from sun_mcp.core.sky.model import SolarDays, SunModel
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.triangle import SOLSTICE_DECLINATION_DEG, solve_triangle
from sun_mcp.core.units import DAY_S, HOUR_S, Floats

ChartKind = Literal["day", "sun_path", "year"]


class Track(NamedTuple):
    """A line across the sky."""

    elevation_deg: Floats
    azimuth_deg: Floats


@dataclass(frozen=True)
class SkyCurves:
    """The Sun's curves at one place on one date, and the kind of chart that is to show them."""

    kind: ChartKind
    name: str | None
    coordinates: str
    zone: Zone
    day: date
    last_day: date
    """The last date asked about. A year's curves run to the end of its year."""
    model: SunModel
    moment_s: float | None = None
    picture: SkyPicture | None = None
    """What stands around. It is None under an open sky."""

    @cached_property
    def span_s(self) -> tuple[float, float]:
        return self.zone.span_s(self.day, self.day)

    @cached_property
    def mean_noon_s(self) -> float:
        return float(self.zone.mean_noons_s(self.model.longitude_deg, self.day, self.day)[0])

    @cached_property
    def solar_day(self) -> SolarDays:
        return self.model.day(self.mean_noon_s)

    @property
    def direct_sun(self) -> DirectSun | None:
        return self.picture.day if self.picture else None

    @cached_property
    def year_span_s(self) -> tuple[float, float]:
        return self.zone.span_s(date(self.day.year, 1, 1), date(self.last_day.year, 12, 31))

    @cached_property
    def year_sun(self) -> PreciseSun:
        return PreciseSun(self.model.latitude_deg, self.model.longitude_deg, *self.year_span_s)

    @cached_property
    def year_days_s(self) -> Floats:
        """The instant of 00:00 on each date of the year, as if the clock showed UTC."""
        first, end = (np.datetime64(f"{y}-01-01") for y in (self.day.year, self.last_day.year + 1))
        days: Floats = np.arange(first, end).astype(float)
        return days * DAY_S

    @property
    def standard_offset_s(self) -> float:
        return self.zone.standard_offset_s(self.day)

    @property
    def bare_months(self) -> tuple[int, ...]:
        return self.picture.vantage.scene.bare_months if self.picture else ()

    def clock(self, utc_s: float) -> str:
        """Say a time to the nearest minute, and whether it is on another date."""
        local = self.zone.local(utc_s + 29.5)
        days = (local.date() - self.day).days
        return f"{local:%H:%M}" + {1: " next day", -1: " the day before"}.get(days, "")

    def instants_s(self, step_s: float) -> Floats:
        """Return even steps from 00:00 to 24:00."""
        start_s, end_s = self.span_s
        return np.append(np.arange(start_s, end_s, step_s), end_s)

    def arcs(self, step_deg: float) -> dict[str, Track]:
        """Return the Sun's paths at the solstices and the equinoxes."""
        hour_angle_deg = np.arange(-180.0, 180.0 + step_deg, step_deg)
        sides = {"June solstice": 1.0, "Equinoxes": 0.0, "December solstice": -1.0}
        arcs = {}
        for name, side in sides.items():
            declination_deg = np.full(hour_angle_deg.shape, side * SOLSTICE_DECLINATION_DEG)
            sky = solve_triangle(self.model.latitude_deg, declination_deg, hour_angle_deg)
            arcs[name] = Track(sky.elevation_deg, sky.azimuth_deg)
        return arcs

    def analemma(self, hour: int) -> Track:
        """Trace where the Sun is at one hour of standard time, all year."""
        utc_s = self.year_days_s + hour * HOUR_S - self.standard_offset_s
        return Track(*self.year_sun.angles_deg(np.append(utc_s, utc_s[0]), apparent=False))

    def year_by_clock(self, hours: Floats) -> Floats:
        """Return the instant of each clock hour (rows) on each date (columns)."""
        noons_s = self.year_days_s + 12.0 * HOUR_S
        offsets_s = self.zone.offsets_s(noons_s - self.standard_offset_s)
        return self.year_days_s - offsets_s + hours[:, None] * HOUR_S

    def strips_h(self, periods: Periods) -> Floats:
        """List periods of the year as strips, each a date's number and two hours of its clock."""
        strips = []
        for day, start_s in enumerate(self.year_by_clock(np.zeros(1))[0].tolist()):
            own = periods.within(start_s, start_s + DAY_S)
            strips += [
                (day, a - start_s, b - start_s) for a, b in zip(own.start_s, own.end_s, strict=True)
            ]
        in_hours: Floats = np.reshape(strips, (-1, 3)) / (1.0, HOUR_S, HOUR_S)
        return in_hours
