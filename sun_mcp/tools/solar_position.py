"""Where the Sun is at one moment."""

from typing import Any

from pydantic import Field

from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.sky.atmosphere import STANDARD_AIR, Air, Phase, phase_of
from sun_mcp.core.sky.model import Solution
from sun_mcp.core.units import Floats, compass_point
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import SINGLE_DECIMALS, Table, bearings, numbers
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.model_choice import ModelChoice, ModelName, error_vs_precise_deg
from sun_mcp.toolkit.requests import ObserverHeight, WhereAndWhen
from sun_mcp.toolkit.solar_days import first_day, sunrise_rule

_THINNEST_AIR_HPA = 300


class PositionRequest(ModelChoice, WhereAndWhen):
    pressure_hpa: float | None = Field(
        None, ge=0, le=1200, description="Air pressure in hPa, for refraction. Default 1010."
    )
    temperature_c: float | None = Field(
        None, ge=-100, le=60, description="Air temperature in °C, for refraction. Default 10."
    )
    observer_height_m: ObserverHeight = 0

    def air(self, notes: list[str]) -> Air:
        pressure_hpa, temperature_c = self.pressure_hpa, self.temperature_c
        if pressure_hpa == 0:
            notes.append(
                "pressure_hpa 0 was taken as not given. elevation_deg is the airless value."
            )
            pressure_hpa, temperature_c = None, temperature_c or None
        elif pressure_hpa and pressure_hpa < _THINNEST_AIR_HPA:
            notes.append(f"{pressure_hpa:g} hPa is thinner than on any summit. Is it kPa or inHg?")
        return Air(
            STANDARD_AIR.pressure_hpa if pressure_hpa is None else pressure_hpa,
            STANDARD_AIR.temperature_c if temperature_c is None else temperature_c,
        )


class PositionResult(results.PlacedResult):
    time: results.Timestamp
    time_utc: str
    elevation_deg: results.Elevation
    apparent_elevation_deg: results.ApparentElevation
    zenith_deg: float
    azimuth_deg: results.Azimuth
    compass: str
    declination_deg: float
    right_ascension_deg: float | None
    hour_angle_deg: float = Field(description="Negative before solar noon.")
    equation_of_time_min: float | None = Field(description="Sundial minus mean solar time.")
    solar_time: str
    distance_au: float | None
    phase: Phase
    day: results.Day
    model: ModelName
    error_vs_precise_deg: float | None = Field(
        None, description="For a textbook model, the angle on the sky to the real Sun."
    )
    steps: list[results.Step] | None


@tool(
    "Sun position",
    "Where the Sun is at one place and moment: elevation (altitude), azimuth, zenith, declination, "
    "hour angle, equation of time, solar (sundial) time, and that day's sunrise and sunset. Call "
    'it for "how high is the Sun" and "where is it at 3 pm", or to show the working of a textbook '
    "model.",
    result=PositionResult,
    formats=("csv", "pdf", "png", "svg"),
)
def solar_position(request: PositionRequest, call: Call) -> Reply:
    moment = request.moment(call)
    dates, site = moment.day, moment.day.site
    model = request.sun_model(dates, call.notes, request.observer_height_m)
    air = request.air(call.notes)

    utc_s = moment.utc_s(model)
    at_s = utc_s.item()
    sun = model.solve(utc_s, air)
    position = {"time": site.zone.stamp(at_s), "time_utc": UTC_ZONE.stamp(at_s), **_angles(sun)}
    position["phase"] = (
        "day" if moment.is_on_horizon else phase_of(sun.elevation_deg.item(), model.sunrise_deg)
    )
    day = first_day(dates, model, call.notes)
    steps = sentences.steps_table(sun.steps()) if request.show_steps else None

    headline = (
        f"At {phrases.moment(site.zone, at_s)} {site.where}, the Sun is "
        f"{phrases.height(sun.elevation_deg.item())}, at azimuth "
        f"{phrases.bearing(sun.azimuth_deg.item())}."
    )
    if (error_deg := error_vs_precise_deg(model, dates, utc_s)) is not None:
        position["error_vs_precise_deg"] = error_deg
        headline += f" That is the {request.model} model, {error_deg:.3f}° from the real Sun."
    refraction = f"Refraction is for {air.pressure_hpa:g} hPa and {air.temperature_c:g} °C."
    answer = Answer(
        title=sentences.title("Sun position", dates),
        headline=headline,
        facts=facts_of(position | day),
        tables=[steps] if steps else [],
        data=Table.of_row("Position", position | day),
        scene=sentences.scene("day", dates, model, at_s),
        assumptions=[
            sentences.place_and_zone(dates),
            request.model_assumption(at_s),
            sentences.ANGLES,
            "Refraction is a flat 0.5° from −1° to 10°."
            if request.model == "simple"
            else refraction,
            sunrise_rule(model),
        ],
    )
    return Reply(answer, site, position | {"day": day, "model": request.model, "steps": steps})


def _angles(sun: Solution) -> dict[str, Any]:
    def number(values: Floats | None) -> float | None:
        return None if values is None else numbers(values, SINGLE_DECIMALS)[0]

    def bearing(values: Floats | None) -> float | None:
        return None if values is None else bearings(values, SINGLE_DECIMALS)[0]

    return {
        "elevation_deg": number(sun.elevation_deg),
        "apparent_elevation_deg": number(sun.apparent_elevation_deg),
        "zenith_deg": number(90.0 - sun.elevation_deg),
        "azimuth_deg": bearing(sun.azimuth_deg),
        "compass": compass_point(sun.azimuth_deg.item()),
        "declination_deg": number(sun.declination_deg),
        "right_ascension_deg": bearing(sun.right_ascension_deg),
        "hour_angle_deg": number(sun.hour_angle_deg),
        "equation_of_time_min": number(sun.equation_of_time_min),
        "solar_time": phrases.solar_time(sun.hour_angle_deg.item()),
        "distance_au": number(sun.distance_au),
    }
