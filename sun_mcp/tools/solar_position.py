"""Where the Sun is at one moment."""

from dataclasses import dataclass
from datetime import UTC
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from sun_mcp.common import models, sentences
from sun_mcp.common.models import ModelChoice, ModelName, StepShown
from sun_mcp.common.requests import ObserverHeight, WhereAndWhen
from sun_mcp.common.sky import ApparentElevation, Azimuth, Elevation, LocalSky, PlacedResult
from sun_mcp.common.solar_days import Day, LocalDays, sunrise_rule
from sun_mcp.core.sky.atmosphere import PHASES, STANDARD_AIR, Air, Phase, phase_indexes
from sun_mcp.core.sky.model import Solution
from sun_mcp.core.units import compass_point
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import RarelyZero, optional
from sun_mcp.framework.results import Timestamp
from sun_mcp.inputs.directions import told_declination
from sun_mcp.notes import advised, for_caller
from sun_mcp.render import phrases
from sun_mcp.render.answer import CHARTED, Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import Row, Table, single, single_bearing

if TYPE_CHECKING:
    from sun_mcp.common.uv import DayOfUv

_THINNEST_AIR_HPA = 300


class PositionRequest(ModelChoice, WhereAndWhen):
    pressure_hpa: Annotated[float | None, RarelyZero()] = optional(
        "Air pressure in hPa, for refraction. Default 1010.", 0, 1200
    )
    temperature_c: float | None = optional("Celsius, for refraction. Default 10.", -100, 60)
    observer_height_m: ObserverHeight = 0
    magnetic: bool = optional("Add the bearing that a compass shows.", default=False)
    uv: bool = optional("Add the clear-sky UV index.", default=False)

    def air(self, notes: list[str]) -> Air:
        pressure_hpa, temperature_c = self.pressure_hpa, self.temperature_c
        if "pressure_hpa" in self.written.zeros:
            notes.append(
                for_caller(
                    "pressure_hpa 0 was taken as not given. elevation_deg is the airless value."
                )
            )
            temperature_c = temperature_c or None
        elif pressure_hpa and pressure_hpa < _THINNEST_AIR_HPA:
            notes.append(
                advised(
                    f"{pressure_hpa:g} hPa is thinner than on any summit.", "Is it kPa or inHg?"
                )
            )
        return Air(
            STANDARD_AIR.pressure_hpa if pressure_hpa is None else pressure_hpa,
            STANDARD_AIR.temperature_c if temperature_c is None else temperature_c,
        )


class PositionResult(PlacedResult):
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
    magnetic_declination_deg: float | None = Field(
        None, description="With magnetic. East is positive."
    )
    magnetic_azimuth_deg: float | None = None
    clear_sky_uv_index: float | None = Field(None, description="With uv. At sea level.")


@dataclass(frozen=True)
class PositionFindings:
    """The Sun at one moment, and the solar day around it."""

    sky: LocalSky
    air: Air
    sun: Row
    """The fields of the result from `time` to `phase`, which are also the CSV's first columns."""
    day: LocalDays
    model: ModelName
    error_vs_precise_deg: float | None
    steps: Table | None
    magnetic: dict[str, float]
    uv: "DayOfUv | None"


def result_of(found: PositionFindings) -> PositionResult:
    figures = vars(found.sun) | found.magnetic | (found.uv.figures if found.uv else {})
    return PositionResult.at(found.sky.site, found, day=found.day.first, **figures)


def present(found: PositionFindings, request: PositionRequest) -> Answer:
    sky, air, sun = found.sky, found.air, found.sun
    height, row = phrases.height(sun.elevation_deg), dict(vars(sun))
    if sun.phase == "day" and sun.elevation_deg <= -0.005:
        height_m = request.observer_height_m if found.model == "precise" else 0
        why = "the air lifts its rim"
        if height_m:
            why = f"from {request.ruler.length(height_m, ',g')} the horizon is lower"
        height = f"{-sun.elevation_deg:.2f}° below level but still in view ({why})"
    headline = (
        f"At {phrases.moment(sun.time)} {sky.site.where}, the Sun is "
        f"{height}, at azimuth {phrases.bearing(sun.azimuth_deg)}."
    )
    if (error_deg := found.error_vs_precise_deg) is not None:
        row["error_vs_precise_deg"] = error_deg
        headline += f" That is the {found.model} model, {error_deg:.3f}° from the real Sun."
    row |= found.day.first._asdict() | found.magnetic
    if found.magnetic:
        needle_deg = found.magnetic["magnetic_declination_deg"]
        bearing_deg = found.magnetic["magnetic_azimuth_deg"]
        headline += (
            f" A compass shows it at {bearing_deg:.1f}°, since the needle points "
            f"{told_declination(needle_deg)}."
        )
    notes, of_uv = found.day.missing_events(), []
    if found.uv:
        row |= found.uv.figures
        headline += f" {found.uv.told}"
        notes.append(found.uv.note)
        if request.observer_height_m:
            notes.append(for_caller("observer_height_m does not change the UV index."))
        of_uv.append(found.uv.assumption)
    return Answer(
        title=sentences.title("Sun position", sky.dates),
        headline=headline,
        facts=facts_of(row),
        tables=[found.steps] if found.steps else [],
        data=Table.of_row("Position", row),
        charts=[sky.chart("day")],
        notes=notes,
        assumptions=[
            sentences.place_and_zone(sky.dates),
            request.model_assumption(sky.moment_s or 0.0),
            sentences.ANGLES,
            "Refraction is a flat 0.5° from −1° to 10°."
            if found.model == "simple"
            else f"Refraction is for {air.pressure_hpa:g} hPa and {air.temperature_c:g} °C.",
            sunrise_rule(sky.sun),
            *of_uv,
        ],
    )


@tool("Sun position", "angles", CHARTED, result=result_of, words=present)
def solar_position(request: PositionRequest, call: Call) -> PositionFindings:
    """Where the Sun is at one place and moment: elevation (altitude), azimuth, zenith, declination,
    hour angle, equation of time, solar (sundial) time, and that day's sunrise and sunset. Call it
    for "how high is the Sun" and "where is it at 3 pm", for the UV index (sunscreen, vitamin D), or
    for a textbook model's working. For a whole day use daily_sun_table."""
    moment = request.moment(call)
    dates, site = moment.day, moment.day.site
    model = request.sun_model(dates, call.notes, request.observer_height_m)
    air = request.air(call.notes)

    utc_s = moment.utc_s(model)
    sun = model.solve(utc_s, air)
    magnetic = {}
    needle_deg = call.compass(site, dates.first).declination_deg() if request.magnetic else None
    if needle_deg is not None:
        magnetic["magnetic_declination_deg"] = round(needle_deg, 2)
        magnetic["magnetic_azimuth_deg"] = round(sun.azimuth_deg.item() - needle_deg, 2) % 360.0
    phase = (
        "day"
        if moment.is_on_horizon
        else PHASES[phase_indexes(sun.elevation_deg, model.sunrise_deg)[0]]
    )
    return PositionFindings(
        sky=(sky := LocalSky(dates, model, utc_s.item())),
        air=air,
        sun=Row(time=sky.moment, time_utc=sky.moment.astimezone(UTC), **_angles(sun), phase=phase),
        day=LocalDays.first_of(dates, model),
        model=request.model,
        error_vs_precise_deg=models.error_vs_precise_deg(model, dates, utc_s),
        steps=models.steps_table(sun.steps()) if request.show_steps else None,
        magnetic=magnetic,
        uv=_uv(sky) if request.uv else None,
    )


def _uv(sky: LocalSky) -> "DayOfUv":
    from sun_mcp.common.uv import DayOfUv  # A plain question loads nothing of UV.

    return DayOfUv.of(sky)


def _angles(sun: Solution) -> dict[str, object]:
    ascension_deg, equation_min = sun.right_ascension_deg, sun.equation_of_time_min
    return {
        "elevation_deg": single(sun.elevation_deg),
        "apparent_elevation_deg": single(sun.apparent_elevation_deg),
        "zenith_deg": single(90.0 - sun.elevation_deg),
        "azimuth_deg": single_bearing(sun.azimuth_deg),
        "compass": compass_point(sun.azimuth_deg.item()),
        "declination_deg": single(sun.declination_deg),
        "right_ascension_deg": None if ascension_deg is None else single_bearing(ascension_deg),
        "hour_angle_deg": single(sun.hour_angle_deg),
        "equation_of_time_min": None if equation_min is None else single(equation_min),
        "solar_time": phrases.solar_time(sun.hour_angle_deg.item()),
        "distance_au": None if sun.distance_au is None else single(sun.distance_au),
    }
