"""The parts that the results of several tools share."""

from typing import Annotated, Self

from pydantic import Field

from sun_mcp.core.sky.model import Daylight
from sun_mcp.framework.results import Part, Result
from sun_mcp.inputs.site import Site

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


class Day(Part):
    """One solar day. An event that does not happen is null."""

    date: str
    daylight: Daylight
    sunrise: str | None
    solar_noon: str
    sunset: str | None
    day_length_h: float
    noon_elevation_deg: float
    sunrise_azimuth_deg: float | None
    sunset_azimuth_deg: float | None


class StepShown(Part):
    """One quantity on the way to an answer."""

    name: str
    formula: str
    value: float
    unit: str
