"""The textbook exercise: the Sun's position from latitude, declination and hour angle."""

import math
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from sun_mcp.core.sky.model import Daylight, Step
from sun_mcp.core.sky.triangle import solve_half_day, solve_triangle
from sun_mcp.core.units import compass_point, wrap_180
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import SINGLE_DECIMALS, Table, bearings, numbers
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.kinds import Coordinate
from sun_mcp.toolkit.requests import Request, ShowSteps

_LARGEST_REAL_DECLINATION_DEG = 23.5


class AnglesRequest(Request):
    latitude: Annotated[float, Coordinate(axis="y")] = Field(
        ge=-90, le=90, description="Always degrees; south is negative."
    )
    declination: float = Field(ge=-90, le=90, description="In unit; south is negative.")
    hour_angle: float = Field(
        ge=-360,
        le=360,
        description="In unit: 0 at solar noon, negative before it, 15° an hour. For day length "
        "alone, give 0.",
    )
    unit: Literal["degrees", "radians"] = Field(
        "degrees", description="Of declination and hour_angle. Default degrees."
    )
    show_steps: ShowSteps = False

    def in_degrees(self, name: str, largest_deg: float) -> float:
        value = float(getattr(self, name))
        if self.unit == "degrees":
            return value
        if abs(value) > math.radians(largest_deg) + 1e-4:
            raise Refusal(
                f"{name} {value:g} radians is {math.degrees(value):.0f}°, out of range. "
                'If it is in degrees, set unit to "degrees".'
            )
        return max(-largest_deg, min(math.degrees(value), largest_deg))


class AnglesResult(results.Result):
    elevation_deg: results.Elevation
    zenith_deg: float
    azimuth_deg: results.Azimuth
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
    steps: list[results.Step] | None


@tool(
    "Sun position from angles",
    "Elevation (altitude), zenith and azimuth from a given latitude, declination and hour angle, "
    "with the sunrise hour angle and day length. Call it for exercises that state those angles; "
    "for a real place and time use solar_position.",
    result=AnglesResult,
    formats=("csv", "pdf"),
)
def solar_position_from_angles(request: AnglesRequest, call: Call) -> Reply:
    declination_deg = np.array([request.in_degrees("declination", 90.0)])
    hour_angle_deg = wrap_180(np.array([request.in_degrees("hour_angle", 360.0)]))
    if abs(declination_deg.item()) > _LARGEST_REAL_DECLINATION_DEG + 0.01:
        call.notes.append(
            "The real Sun's declination stays within ±23.44°. Check the value and unit."
        )

    sky = solve_triangle(request.latitude, declination_deg, hour_angle_deg)
    half = solve_half_day(request.latitude, declination_deg)
    elevation_deg, azimuth_deg = sky.elevation_deg.item(), sky.azimuth_deg.item()
    half_deg, daylight = half.hour_angle_deg.item(), half.daylight[0]
    rises = daylight == "regular"
    if not rises:
        call.notes.append(f"There is no sunrise or sunset: it is {daylight.replace('_', ' ')}.")
    if abs(elevation_deg) > 90.0 - 1e-6:
        call.notes.append("Straight up or down, azimuth has no meaning.")

    record: dict[str, Any] = {
        "elevation_deg": numbers(sky.elevation_deg, SINGLE_DECIMALS)[0],
        "zenith_deg": numbers(90.0 - sky.elevation_deg, SINGLE_DECIMALS)[0],
        "azimuth_deg": bearings(sky.azimuth_deg, SINGLE_DECIMALS)[0],
    }
    for name in ("elevation", "zenith", "azimuth"):
        record[f"{name}_rad"] = round(math.radians(record[f"{name}_deg"]), SINGLE_DECIMALS) + 0.0
    record |= {
        "compass": compass_point(azimuth_deg),
        "solar_time": phrases.solar_time(hour_angle_deg.item()),
        "daylight": daylight,
        "sunrise_hour_angle_deg": round(half_deg, SINGLE_DECIMALS) if rises else None,
        "sunrise_solar_time": phrases.solar_time(-half_deg) if rises else None,
        "sunset_solar_time": phrases.solar_time(half_deg) if rises else None,
        "day_length_h": numbers(half.length_h, SINGLE_DECIMALS)[0],
    }
    given = [
        Step("Declination δ", "as given", declination_deg, "deg"),
        Step("Hour angle H", "as given, from −180 to 180", hour_angle_deg, "deg"),
    ]
    steps = sentences.steps_table(given + sky.steps + half.steps) if request.show_steps else None
    answer = Answer(
        title="Sun position from angles",
        headline=f"At latitude {request.latitude:g}°, with declination {declination_deg.item():g}° "
        f"and hour angle {hour_angle_deg.item():g}°, the Sun is {phrases.height(elevation_deg)}, "
        f"at azimuth {phrases.bearing(azimuth_deg)}.",
        facts=facts_of(record),
        tables=[steps] if steps else [],
        data=Table.of_row("Position", record),
        assumptions=[
            "Pure geometry: no refraction or parallax, and sunrise puts the Sun's centre on the "
            "horizon. Azimuth is clockwise from true north."
        ],
    )
    return Reply(answer, fields=record | {"steps": steps})
