"""Where the Sun is at one moment."""

from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.models import (
    ModelChoice,
    ModelName,
    error_vs_precise_deg,
    listed_steps,
    steps_tables,
)
from sun_mcp.common.requests import ObserverHeight, WhereAndWhen
from sun_mcp.common.results import ApparentElevation, Azimuth, Day, Elevation, Location, StepShown
from sun_mcp.common.sky import LocalSky, SkyResult
from sun_mcp.common.solar_days import first_day, first_day_notes, sunrise_rule
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.sky.atmosphere import STANDARD_AIR, Air, Phase, phase_of
from sun_mcp.core.units import compass_point
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.results import Timestamp, Unlisted, own_fields, unlisted
from sun_mcp.inputs.directions import told_declination
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import Table, single, single_bearing

_THINNEST_AIR_HPA = 300


class PositionRequest(ModelChoice, WhereAndWhen):
    pressure_hpa: float | None = Field(
        None, ge=0, le=1200, description="Air pressure in hPa, for refraction. Default 1010."
    )
    temperature_c: float | None = Field(
        None, ge=-100, le=60, description="Air temperature in °C, for refraction. Default 10."
    )
    observer_height_m: ObserverHeight = 0
    magnetic: bool = Field(False, description="Add the bearing that a compass shows.")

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


class PositionResult(SkyResult):
    time: Timestamp
    time_utc: str
    elevation_deg: Elevation
    apparent_elevation_deg: ApparentElevation
    zenith_deg: float
    azimuth_deg: Azimuth
    compass: str
    declination_deg: float
    right_ascension_deg: float | None
    hour_angle_deg: float = Field(description="Negative before solar noon.")
    equation_of_time_min: float | None = Field(description="Sundial minus mean solar time.")
    solar_time: str
    distance_au: float | None
    phase: Phase
    day: Day
    model: ModelName
    error_vs_precise_deg: float | None = Field(
        description="For a textbook model, the angle on the sky to the real Sun."
    )
    steps: list[StepShown] | None
    magnetic_declination_deg: float | None = Field(description="With magnetic. East is positive.")
    magnetic_azimuth_deg: float | None
    air: Unlisted[Air] = unlisted()


def present(result: PositionResult, request: PositionRequest) -> Answer:
    basis, air = result.basis, result.air
    height = phrases.height(result.elevation_deg)
    if result.phase == "day" and result.elevation_deg <= -0.005:
        height_m = request.observer_height_m if result.model == "precise" else 0
        why = f"from {height_m:,g} m the horizon is lower" if height_m else "the air lifts its rim"
        height = f"{-result.elevation_deg:.2f}° below level but still in view ({why})"
    headline = (
        f"At {phrases.moment(result.time)} {basis.site.where}, the Sun is "
        f"{height}, at azimuth {phrases.bearing(result.azimuth_deg)}."
    )
    row = own_fields(result, without=("day", "model", "steps", "error_vs_precise_deg"))
    if (error_deg := result.error_vs_precise_deg) is not None:
        row["error_vs_precise_deg"] = error_deg
        headline += f" That is the {result.model} model, {error_deg:.3f}° from the real Sun."
    row |= vars(result.day)
    magnetic = {
        name: row.pop(name) for name in ("magnetic_declination_deg", "magnetic_azimuth_deg")
    }
    row |= magnetic if request.magnetic else {}
    if result.magnetic_declination_deg is not None:
        headline += (
            f" A compass shows it at {result.magnetic_azimuth_deg:.1f}°, since the needle points "
            f"{told_declination(result.magnetic_declination_deg)}."
        )
    return Answer(
        title=sentences.title("Sun position", basis.dates),
        headline=headline,
        facts=facts_of(row),
        tables=steps_tables(result.steps),
        data=Table.of_row("Position", row),
        charts=[basis.chart("day")],
        notes=first_day_notes(basis),
        assumptions=[
            sentences.place_and_zone(basis.dates),
            request.model_assumption(basis.moment_s or 0.0),
            sentences.ANGLES,
            "Refraction is a flat 0.5° from −1° to 10°."
            if result.model == "simple"
            else f"Refraction is for {air.pressure_hpa:g} hPa and {air.temperature_c:g} °C.",
            sunrise_rule(basis.sun),
        ],
    )


@tool("Sun position", toolset="angles", formats=("csv", "pdf", "png", "svg"), words=present)
def solar_position(request: PositionRequest, call: Call) -> PositionResult:
    """Where the Sun is at one place and moment: elevation (altitude), azimuth, zenith, declination,
    hour angle, equation of time, solar (sundial) time, and that day's sunrise and sunset. Call it
    for "how high is the Sun" and "where is it at 3 pm", or to show the working of a textbook
    model. For a whole day use daily_sun_table."""
    moment = request.moment(call)
    dates, site = moment.day, moment.day.site
    model = request.sun_model(dates, call.notes, request.observer_height_m)
    air = request.air(call.notes)

    utc_s = moment.utc_s(model)
    sun = model.solve(utc_s, air)
    ascension, equation, distance = (
        sun.right_ascension_deg,
        sun.equation_of_time_min,
        sun.distance_au,
    )
    phase = phase_of(sun.elevation_deg.item(), model.sunrise_deg)
    needle_deg = call.compass(site, dates.first).declination_deg() if request.magnetic else None
    return PositionResult(
        location=Location.of(site),
        time=site.zone.stamp(utc_s.item()),
        time_utc=UTC_ZONE.stamp(utc_s.item()),
        elevation_deg=single(sun.elevation_deg),
        apparent_elevation_deg=single(sun.apparent_elevation_deg),
        zenith_deg=single(90.0 - sun.elevation_deg),
        azimuth_deg=single_bearing(sun.azimuth_deg),
        compass=compass_point(sun.azimuth_deg.item()),
        declination_deg=single(sun.declination_deg),
        right_ascension_deg=None if ascension is None else single_bearing(ascension),
        hour_angle_deg=single(sun.hour_angle_deg),
        equation_of_time_min=None if equation is None else single(equation),
        solar_time=phrases.solar_time(sun.hour_angle_deg.item()),
        distance_au=None if distance is None else single(distance),
        phase="day" if moment.is_on_horizon else phase,
        day=first_day(dates, model),
        model=request.model,
        error_vs_precise_deg=error_vs_precise_deg(model, dates, utc_s),
        steps=listed_steps(sun.steps()) if request.show_steps else None,
        magnetic_declination_deg=None if needle_deg is None else round(needle_deg, 2),
        magnetic_azimuth_deg=None
        if needle_deg is None
        else round(sun.azimuth_deg.item() - needle_deg, 2) % 360.0,
        basis=LocalSky(dates, model, utc_s.item()),
        air=air,
    )
