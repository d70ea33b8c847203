"""The Sun's angles through a day, or through many."""

from datetime import time

import numpy as np
from pydantic import Field

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.model import SunModel
from sun_mcp.core.units import MINUTE_S, Floats
from sun_mcp.inputs.when import resolve_dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import Columns, Table, bearings, numbers, records, stamps
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.model_choice import ModelChoice, ModelName, error_vs_precise_deg
from sun_mcp.toolkit.requests import Date, StepMinutes, Where
from sun_mcp.toolkit.solar_days import day_sentence, first_day, sunrise_rule

_QUICK_ROWS = 200
_ERROR_SAMPLES = 2_000


class _Series(Where):
    date: Date = None
    end_date: str | None = Field(
        None, description="Last date of a longer series. Omit for one day."
    )
    step_minutes: StepMinutes = 60


class TableRequest(ModelChoice, _Series):
    pass


class Row(results.Part):
    time: results.Timestamp
    elevation_deg: results.Elevation
    apparent_elevation_deg: results.ApparentElevation
    azimuth_deg: results.Azimuth
    zenith_deg: float
    declination_deg: float
    hour_angle_deg: float


class TableResult(results.PlacedResult):
    rows: list[Row]
    clock_noon: Row = Field(description="12:00 on the first date, whatever the step.")
    day: results.Day
    model: ModelName
    error_vs_precise_deg: float | None = Field(
        description="For a textbook model, its largest angle on the sky to the real Sun."
    )
    steps: list[results.Step] | None = Field(description="The working for 12:00.")


@tool(
    "Daily sun table",
    "A table of the Sun's elevation (altitude) and azimuth from 00:00 to 24:00, hourly or at any "
    'step, with sunrise, solar noon and sunset. Call it for "through the day", "hour by hour" or a '
    "time series. Up to 2000 rows; for more, use export_result.",
    result=TableResult,
    formats=("csv", "pdf", "png", "svg"),
    has_view=True,
)
def daily_sun_table(request: TableRequest, call: Call) -> Reply:
    site = request.site(call)
    dates = resolve_dates(
        site, request.date, request.end_date, now_s=call.now_s, notes=call.notes, start_name="date"
    )
    (start_s, end_s), step_s = dates.span_s, request.step_minutes * MINUTE_S
    size = int((end_s - start_s) // step_s) + 1
    call.check_rows(size, "Raise step_minutes, shorten the range")
    call.begin_work(is_heavy=size > _QUICK_ROWS or dates.count > 7)
    model = request.sun_model(dates, call.notes)

    def instants_s(rows: slice) -> Floats:
        return start_s + step_s * np.arange(*rows.indices(size))

    table = Table(
        f"Every {phrases.counted(request.step_minutes, 'minute')}",
        size,
        lambda rows: _columns(model, site.zone, instants_s(rows)),
    )
    noon_s = np.array([site.zone.instant_s(dates.first, time(12))])
    (noon,) = records(_columns(model, site.zone, noon_s))
    day = first_day(dates, model, call.notes)
    steps = None
    if request.show_steps:
        steps = sentences.steps_table(model.solve(noon_s).steps(), "Steps for 12:00")
    if changes_s := site.zone.changes_s(start_s - 1, end_s):
        call.notes.append(
            f"The clocks change at {site.zone.stamp(changes_s[0])}. Rows are evenly spaced in "
            "elapsed time, so clock times jump there."
        )

    headline = (
        f"{site.opening} on {dates.first}, {day_sentence(day)}. At solar noon, "
        f"{phrases.clock(day['solar_noon'], day['date'])}, it is "
        f"{phrases.height(day['noon_elevation_deg'])}."
    )
    if dates.count > 1:
        headline += f" The table runs to the end of {dates.last}."
    sampled_s = instants_s(slice(None, None, size // _ERROR_SAMPLES + 1))
    if (error_deg := error_vs_precise_deg(model, dates, sampled_s)) is not None:
        headline += f" That is the {request.model} model, up to {error_deg:.3f}° from the real Sun."
    at_noon = (
        f"{phrases.height(noon['elevation_deg'])}, azimuth {phrases.bearing(noon['azimuth_deg'])}"
    )
    answer = Answer(
        title=sentences.title("Sun table", dates),
        headline=headline,
        facts=facts_of(day) | {"At 12:00 by the clock": at_noon},
        tables=[steps, table] if steps else [table],
        data=table,
        scene=sentences.scene("day", dates, model),
        assumptions=[
            sentences.place_and_zone(dates),
            request.model_assumption(start_s),
            sentences.ANGLES,
            sunrise_rule(model),
        ],
    )
    fields = {"rows": table, "clock_noon": noon, "day": day, "model": request.model}
    return Reply(answer, site, fields | {"error_vs_precise_deg": error_deg, "steps": steps})


def _columns(model: SunModel, zone: Zone, utc_s: Floats) -> Columns:
    sun = model.solve(utc_s)
    return {
        "time": stamps(zone, utc_s),
        "elevation_deg": numbers(sun.elevation_deg),
        "apparent_elevation_deg": numbers(sun.apparent_elevation_deg),
        "azimuth_deg": bearings(sun.azimuth_deg),
        "zenith_deg": numbers(90.0 - sun.elevation_deg),
        "declination_deg": numbers(sun.declination_deg),
        "hour_angle_deg": numbers(sun.hour_angle_deg),
    }
