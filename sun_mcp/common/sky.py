"""The place and the sky that an answer is about, as findings hold them and results give them."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Self

from pydantic import Field

from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.sky.atmosphere import sunrise_level_deg
from sun_mcp.core.sky.model import SunModel
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.framework.results import Part, Result
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.render.sky_curves import ChartKind, SkyCurves

Elevation = Annotated[
    float, Field(description="Geometric altitude of the Sun's centre; negative below the horizon.")
]
ApparentElevation = Annotated[float, Field(description="With refraction: where the Sun is seen.")]
Azimuth = Annotated[float, Field(description="Clockwise from true north: 90 east, 180 south.")]


class Location(Part):
    """The place that was used."""

    name: str | None
    latitude: float
    longitude: float
    timezone: str

    @classmethod
    def of(cls, site: Site) -> Self:
        latitude, longitude = round(site.latitude, 8), round(site.longitude, 8)
        return cls(name=site.name, latitude=latitude, longitude=longitude, timezone=site.zone.name)


class PlacedResult(Result):
    """A result about one place."""

    location: Location

    @classmethod
    def at(cls, site: Site, found: object, /, **figures: object) -> Self:
        """Fill the fields as `made_of` does, with the place that was used."""
        return cls.made_of(found, location=Location.of(site), **figures)


@dataclass(frozen=True)
class LocalSky:
    """The dates at the place, the Sun over them, and the moment and skyline, if any."""

    dates: Dates
    sun: SunModel
    moment_s: float | None = None
    obstruction: Obstruction = field(default_factory=Obstruction)

    @property
    def site(self) -> Site:
        return self.dates.site

    @property
    def moment(self) -> datetime:
        """The moment that was asked about, by the local clock."""
        assert self.moment_s is not None
        return self.site.zone.local(self.moment_s)

    @property
    def has_bare_trees(self) -> bool:
        """Whether a deciduous tree is bare on any of the dates."""
        return bool(self.obstruction.is_bare(self.dates.mean_noons_s).any())

    def chart(self, kind: ChartKind) -> SkyCurves:
        """Describe a chart of the first date, or of every year that the dates touch."""
        site, first = self.site, self.dates.first
        last = self.dates.last if kind == "year" else first
        place = site.name, site.coordinates, site.zone
        return SkyCurves(kind, *place, first, last, self.sun, self.moment_s, self.obstruction)


def precise_sun(dates: Dates, observer_height_m: float = 0.0) -> PreciseSun:
    """Prepare the real Sun for these dates."""
    site = dates.site
    level_deg = sunrise_level_deg(observer_height_m)
    return PreciseSun(site.latitude, site.longitude, *dates.span_s, level_deg)
