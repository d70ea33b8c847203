"""The textbook exercise: the Sun's position from latitude, declination and hour angle."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from sun_mcp.common.models import StepShown, steps_table
from sun_mcp.common.requests import ShowSteps
from sun_mcp.common.sky import Azimuth, Elevation
from sun_mcp.core.sky.model import Daylight, Step
from sun_mcp.core.sky.triangle import latitude_from_noon_deg, solve_half_day, solve_triangle
from sun_mcp.core.units import DEG_PER_RAD, compass_point, wrap_180
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import Coordinate, Request, optional, required
from sun_mcp.framework.results import Result
from sun_mcp.notes import advised
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import SINGLE_DECIMALS, Row, Table, single, single_bearing

_LARGEST_REAL_DECLINATION_DEG = 23.5


class AnglesRequest(Request):
    latitude: Annotated[float | None, Coordinate(axis="y")] = optional(
        "Always degrees; south is negative.", -90, 90
    )
    declination: float = required("In unit; south is negative.", -90, 90)
    hour_angle: float = required(
        "In unit: 0 at solar noon, negative before it, 15° an hour. For day length alone, give 0.",
        -360,
        360,
    )
    unit: Literal["degrees", "radians"] = optional(
        "Of declination and hour_angle. Default degrees.", default="degrees"
    )
    show_steps: ShowSteps = False
    noon_elevation_deg: float = optional(
        "In place of latitude, to find it from the noon Sun.", 0, 90, default=0
    )
    noon_sun_in: Literal["south", "north"] | None = optional("Where it stands at noon.")

    def latitude_deg(self, declination_deg: float) -> float:
        """Return the latitude that was given, or else find it from the noon Sun."""
        if not self.noon_elevation_deg:
            if self.latitude is None:
                raise Refusal("latitude is required, or noon_elevation_deg to find it from.")
            return self.latitude
        if self.latitude:
            raise Refusal("noon_elevation_deg stands for latitude. Give one of them.")
        if not self.noon_sun_in:
            raise Refusal('noon_elevation_deg needs noon_sun_in: "south" or "north".')
        is_south = self.noon_sun_in == "south"
        found_deg = latitude_from_noon_deg(self.noon_elevation_deg, declination_deg, is_south)
        if abs(found_deg) > 90.0:
            raise Refusal(
                f"Nowhere is the noon Sun {self.noon_elevation_deg:g}° high in the "
                f"{self.noon_sun_in} at declination {declination_deg:g}°. Check their signs."
            )
        return round(found_deg, SINGLE_DECIMALS)

    def in_degrees(self, name: str, largest_deg: float) -> float:
        """Convert an angle from the call's unit. A rounded π/2, such as 1.5708, is allowed."""
        value = float(getattr(self, name))
        if self.unit == "degrees":
            return value
        if abs(value) > math.radians(largest_deg) + 1e-4:
            raise Refusal(
                f"{name} {value:g} radians is {math.degrees(value):.0f}°, out of range. "
                'If it is in degrees, set unit to "degrees".'
            )
        return max(-largest_deg, min(math.degrees(value), largest_deg))


class AnglesResult(Result):
    elevation_deg: Elevation
    zenith_deg: float
    azimuth_deg: Azimuth
    elevation_rad: float
    zenith_rad: float
    azimuth_rad: float
    compass: str
    solar_time: str
    daylight: Daylight
    sunrise_hour_angle_deg: float | None = Field(
        description="H0: sunrise is at −H0, sunset at +H0."
    )
    sunrise_solar_time: str | None
    sunset_solar_time: str | None
    day_length_h: float
    steps: list[StepShown] | None
    latitude: float


@dataclass(frozen=True)
class SolvedAngles:
    """The three angles that were given, in degrees, and the Sun that follows from them."""

    latitude: float
    declination_deg: float
    hour_angle_deg: float
    sun: Row
    """The fields of the result up to `day_length_h`, which are also the CSV's columns."""
    steps: Table | None


def result_of(found: SolvedAngles) -> AnglesResult:
    return AnglesResult.made_of(found, **vars(found.sun))


def present(found: SolvedAngles, request: AnglesRequest) -> Answer:
    sun, row, opening, notes = found.sun, dict(vars(found.sun)), "", []
    if abs(found.declination_deg) > _LARGEST_REAL_DECLINATION_DEG + 0.01:
        notes.append(
            advised("The real Sun's declination stays within ±23.44°.", "Check the value and unit.")
        )
    if sun.daylight != "regular":
        notes.append(f"There is no sunrise or sunset: it is {phrases.in_words(sun.daylight)}.")
    if abs(sun.elevation_deg) > 90.0 - 1e-6:
        notes.append("Straight up or down, azimuth has no meaning.")
    if request.noon_elevation_deg:
        row["latitude"] = found.latitude
        sign = "+" if request.noon_sun_in == "south" else "−"
        opening = (
            f"The latitude is {abs(found.latitude):g}°{'S' if found.latitude < 0 else 'N'}: "
            f"declination {sign} (90° − {request.noon_elevation_deg:g}°). "
        )
    return Answer(
        title="Sun position from angles",
        headline=f"{opening}At latitude {found.latitude:g}°, with declination "
        f"{found.declination_deg:g}° and hour angle {found.hour_angle_deg:g}°, the Sun is "
        f"{phrases.height(sun.elevation_deg)}, at azimuth {phrases.bearing(sun.azimuth_deg)}.",
        facts=facts_of(row),
        tables=[found.steps] if found.steps else [],
        data=Table.of_row("Position", row),
        notes=notes,
        assumptions=[
            "Pure geometry: no refraction or parallax, and sunrise puts the Sun's centre on the "
            "horizon. Azimuth is clockwise from true north."
        ],
    )


@tool("Sun position from angles", "angles", ("csv", "pdf"), result=result_of, words=present)
def solar_position_from_angles(request: AnglesRequest, call: Call) -> SolvedAngles:
    """Elevation (altitude), zenith and azimuth from a given latitude, declination and hour angle,
    with the sunrise hour angle and day length; or latitude from the noon Sun. Call it for exercises
    that state those angles; for a real place and time use solar_position."""
    declination_deg = np.array([request.in_degrees("declination", 90.0)])
    hour_angle_deg = wrap_180(np.array([request.in_degrees("hour_angle", 360.0)]))
    latitude_deg = request.latitude_deg(declination_deg.item())
    sky = solve_triangle(latitude_deg, declination_deg, hour_angle_deg)
    half = solve_half_day(latitude_deg, declination_deg)
    half_deg, rises = half.hour_angle_deg.item(), half.daylight[0] == "regular"
    given = [
        Step("Declination δ", "as given", declination_deg, "deg"),
        Step("Hour angle H", "as given, from −180 to 180", hour_angle_deg, "deg"),
    ]
    sun = Row(
        elevation_deg=single(sky.elevation_deg),
        zenith_deg=single(90.0 - sky.elevation_deg),
        azimuth_deg=single_bearing(sky.azimuth_deg),
        elevation_rad=single(sky.elevation_deg / DEG_PER_RAD),
        zenith_rad=single((90.0 - sky.elevation_deg) / DEG_PER_RAD),
        azimuth_rad=single(sky.azimuth_deg.round(SINGLE_DECIMALS) % 360.0 / DEG_PER_RAD),
        compass=compass_point(sky.azimuth_deg.item()),
        solar_time=phrases.solar_time(hour_angle_deg.item()),
        daylight=half.daylight[0],
        sunrise_hour_angle_deg=single(half.hour_angle_deg) if rises else None,
        sunrise_solar_time=phrases.solar_time(-half_deg) if rises else None,
        sunset_solar_time=phrases.solar_time(half_deg) if rises else None,
        day_length_h=single(half.length_h),
    )
    steps = steps_table(given + sky.steps + half.steps) if request.show_steps else None
    return SolvedAngles(latitude_deg, declination_deg.item(), hour_angle_deg.item(), sun, steps)
