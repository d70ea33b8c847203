"""The place and the sky that an answer is about, as findings hold them and results give them."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Annotated, Self

from pydantic import Field

from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.sky_picture import SkyPicture, picture_of
from sun_mcp.core.shade.timelines import sun_up, timeline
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
    vantage: Vantage = field(default_factory=Vantage)
    picture: SkyPicture | None = None
    """What a chart shows of the vantage. It is worked out only if a chart will be drawn."""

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
        return bool(self.vantage.scene.is_bare(self.dates.mean_noons_s).any())

    def chart(self, kind: ChartKind) -> SkyCurves:
        """Describe a chart of the first date, or of every year that the dates touch."""
        site, first = self.site, self.dates.first
        last = self.dates.last if kind == "year" else first
        place = site.name, site.coordinates, site.zone
        return SkyCurves(kind, *place, first, last, self.sun, self.moment_s, self.picture)

    def pictured(self, *, with_year: bool = False) -> Self:
        """Return the same sky, with its picture if anything stands in it."""
        if self.vantage.is_open:
            return self
        assert isinstance(self.sun, PreciseSun), "No tool puts a textbook Sun behind a skyline."
        curves = self.chart("day")
        picture = picture_of(self.vantage, self.sun, curves.mean_noon_s, curves.span_s)
        if with_year:  # A chart of a year cannot show a step of under ten minutes.
            up = sun_up(curves.year_sun, *curves.year_span_s)
            picture = picture._replace(year=timeline(self.vantage, curves.year_sun, up, 10))
        return replace(self, picture=picture)


def precise_sun(dates: Dates, observer_height_m: float = 0.0) -> PreciseSun:
    """Prepare the real Sun for these dates."""
    site = dates.site
    level_deg = sunrise_level_deg(observer_height_m)
    return PreciseSun(site.latitude, site.longitude, *dates.span_s, level_deg)
