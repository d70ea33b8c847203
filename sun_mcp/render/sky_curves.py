"""The curves that charts and the interactive view draw. No drawing library is needed for them."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.shade.direct_sun import DirectSun
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.shade.outlook import Layer
from sun_mcp.core.sky.model import SolarDays, SunModel
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.triangle import SOLSTICE_DECLINATION_DEG, solve_triangle
from sun_mcp.core.units import DAY_S, HOUR_S, Bools, Floats

ChartKind = Literal["day", "sun_path", "year"]

SILHOUETTE_STRIP_DEG, _ELEVATION_STEP_DEG = 0.5, 0.25
SILHOUETTE_AZIMUTHS_DEG = np.arange(SILHOUETTE_STRIP_DEG / 2.0, 360.0, SILHOUETTE_STRIP_DEG)
SILHOUETTE_ELEVATIONS_DEG = np.arange(_ELEVATION_STEP_DEG / 2.0, 90.0, _ELEVATION_STEP_DEG)


class Track(NamedTuple):
    """A line across the sky."""

    elevation_deg: Floats
    azimuth_deg: Floats


class Silhouette(NamedTuple):
    """The sky that one layer of shapes hides, by elevation (rows) and azimuth (columns)."""

    layer: Layer
    is_hidden: Bools

    @property
    def name(self) -> str:
        name = "deciduous trees" if self.layer.is_deciduous else "shapes"
        return f"Proposed {name}" if self.layer.is_proposed else name.capitalize()

    def strips_deg(self) -> list[list[float]]:
        """List its upright strips, each as an azimuth and the elevations of its foot and top."""
        column, row = np.nonzero(np.diff(self.is_hidden.T, prepend=False, append=False))
        edges_deg = row.reshape(-1, 2) * _ELEVATION_STEP_DEG
        strips: list[list[float]] = np.column_stack(
            [SILHOUETTE_AZIMUTHS_DEG[column[::2]], edges_deg]
        ).tolist()
        return strips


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
    obstruction: Obstruction = field(default_factory=Obstruction)

    @cached_property
    def span_s(self) -> tuple[float, float]:
        return self.zone.span_s(self.day, self.day)

    @cached_property
    def mean_noon_s(self) -> float:
        return float(self.zone.mean_noons_s(self.model.longitude_deg, self.day, self.day)[0])

    @cached_property
    def solar_day(self) -> SolarDays:
        return self.model.day(self.mean_noon_s)

    @cached_property
    def direct_sun(self) -> DirectSun | None:
        """The day behind the skyline. It is None where there is no skyline."""
        if self.obstruction.is_open:
            return None
        assert isinstance(self.model, PreciseSun), "No tool puts a textbook Sun behind a skyline."
        return DirectSun(self.obstruction, self.model, self.mean_noon_s)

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
        return self.obstruction.outlook.leaf_fall.bare_months if self.obstruction.outlook else ()

    @cached_property
    def silhouettes(self) -> list[Silhouette]:
        """What each layer of shapes hides, with what is proposed last. Trees are in leaf."""
        if not (outlook := self.obstruction.outlook):
            return []
        azimuth_deg, elevation_deg = np.meshgrid(SILHOUETTE_AZIMUTHS_DEG, SILHOUETTE_ELEVATIONS_DEG)
        found = []
        for layer in outlook.layers:
            share = outlook.only(**layer._asdict()).open_share(
                elevation_deg.ravel(), azimuth_deg.ravel()
            )
            found.append(Silhouette(layer, share.reshape(azimuth_deg.shape) == 0.0))
        return [each for each in found if each.is_hidden.any()]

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
