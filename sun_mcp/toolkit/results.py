"""The parts that results share."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from sun_mcp.core.sky.model import Daylight

Elevation = Annotated[
    float, Field(description="Geometric altitude of the Sun's centre; negative below the horizon.")
]
ApparentElevation = Annotated[float, Field(description="With refraction: where the Sun is seen.")]
Azimuth = Annotated[float, Field(description="Clockwise from true north: 90 east, 180 south.")]
Timestamp = Annotated[str, Field(description="ISO 8601, with its UTC offset.")]


class Part(BaseModel):
    """No NaN leaves the server, and a field that is left unset goes out as null."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        json_schema_serialization_defaults_required=True,
    )


class Result(Part):
    """What every tool returns."""

    headline: str = Field(description="The answer in a sentence.")
    notes: list[str] = Field(description="What was guessed, missing or doubtful. Pass these on.")
    assumptions: list[str]


class Location(Part):
    """The place that was used."""

    name: str | None
    latitude: float
    longitude: float
    timezone: str


class PlacedResult(Result):
    """A result about one place."""

    location: Location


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


class Period(Part):
    """A stretch of time."""

    start: str
    end: str


class Step(Part):
    """One quantity on the way to an answer."""

    name: str
    formula: str
    value: float
    unit: str
