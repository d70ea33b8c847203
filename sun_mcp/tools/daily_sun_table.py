"""The Sun's angles through a day, or through many."""

from datetime import time

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.models import (
    ModelChoice,
    ModelName,
    error_vs_precise_deg,
    listed_steps,
    steps_tables,
)
from sun_mcp.common.requests import Date, DateText, StepMinutes, Where
from sun_mcp.common.results import ApparentElevation, Azimuth, Day, Elevation, Location, StepShown
from sun_mcp.common.sky import LocalSky, SkyResult
from sun_mcp.common.solar_days import day_sentence, first_day, first_day_notes, sunrise_rule
from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.model import SunModel
from sun_mcp.core.units import MINUTE_S, Floats
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.results import Part, Timestamp, Unlisted, rows_of, unlisted
from sun_mcp.inputs.when import resolve_dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import Columns, Table, TimeColumn, bearings, numbers, printed

_QUICK_ROWS = 200
_ERROR_SAMPLES = 2_000


class _Series(Where):
    date: Date = None
    end_date: DateText = Field(None, description="Last date of a longer series. Omit for one day.")
    step_minutes: StepMinutes = 60


class TableRequest(ModelChoice, _Series):
    pass


class PositionRow(Part):
    time: Timestamp
    elevation_deg: Elevation
    apparent_elevation_deg: ApparentElevation
    azimuth_deg: Azimuth
    zenith_deg: float
    declination_deg: float
    hour_angle_deg: float


class TableResult(SkyResult):
    rows: list[PositionRow]
    clock_noon: PositionRow = Field(description="12:00 on the first date, whatever the step.")
    day: Day
    model: ModelName
    error_vs_precise_deg: float | None = Field(
        description="For a textbook model, its largest angle on the sky to the real Sun."
    )
    steps: list[StepShown] | None = Field(description="The working for 12:00.")
    series: Unlisted[Table] = unlisted()
    """The rows, computed as they are read. An export has these alone, and may have a million."""


def present(result: TableResult, request: TableRequest) -> Answer:
    basis, day, noon = result.basis, result.day, result.clock_noon
    dates, zone = basis.dates, basis.site.zone
    noon_clock = phrases.clock(day.solar_noon, day.date)
    headline = (
        f"{basis.site.opening} on {dates.first}, {day_sentence(day)}. At solar noon, "
        f"{noon_clock}, it is {phrases.height(day.noon_elevation_deg)}."
    )
    if dates.count > 1:
        headline += f" The table runs to the end of {dates.last}."
    if (error_deg := result.error_vs_precise_deg) is not None:
        headline += f" That is the {result.model} model, up to {error_deg:.3f}° from the real Sun."
    notes, (start_s, end_s) = first_day_notes(basis), dates.span_s
    if changes_s := zone.changes_s(start_s - 1, end_s):
        notes.append(
            f"The clocks change at {zone.stamp(changes_s[0])}. Rows are evenly spaced in elapsed "
            "time, so clock times jump there."
        )
    at_noon = f"{phrases.height(noon.elevation_deg)}, azimuth {phrases.bearing(noon.azimuth_deg)}"
    return Answer(
        title=sentences.title("Sun table", dates),
        headline=headline,
        facts=facts_of(vars(day)) | {"At 12:00 by the clock": at_noon},
        tables=[*steps_tables(result.steps, "Steps for 12:00"), result.series],
        data=result.series,
        charts=[basis.chart("day")],
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            request.model_assumption(start_s),
            sentences.ANGLES,
            sunrise_rule(basis.sun),
        ],
    )


@tool(
    "Daily sun table",
    toolset="angles",
    formats=("csv", "pdf", "png", "svg"),
    words=present,
    has_view=True,
)
def daily_sun_table(request: TableRequest, call: Call) -> TableResult:
    """A table of the Sun's elevation (altitude) and azimuth from 00:00 to 24:00, hourly or at any
    step, with sunrise, solar noon and sunset. Call it for "through the day", "hour by hour" or a
    time series. Up to 2000 rows; for more, use export_result."""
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

    title = f"Every {phrases.counted(request.step_minutes, 'minute')}"
    series = Table(title, size, lambda rows: _columns(model, site.zone, instants_s(rows)))
    noon_s = np.array([site.zone.instant_s(dates.first, time(12))])
    sampled_s = instants_s(slice(None, None, size // _ERROR_SAMPLES + 1))
    return TableResult(
        location=Location.of(site),
        rows=[] if call.is_export else rows_of(PositionRow, **printed(series.columns)),
        clock_noon=rows_of(PositionRow, **printed(_columns(model, site.zone, noon_s)))[0],
        day=first_day(dates, model),
        model=request.model,
        error_vs_precise_deg=error_vs_precise_deg(model, dates, sampled_s),
        steps=listed_steps(model.solve(noon_s).steps()) if request.show_steps else None,
        basis=LocalSky(dates, model),
        series=series,
    )


def _columns(model: SunModel, zone: Zone, utc_s: Floats) -> Columns:
    sun = model.solve(utc_s)
    return {
        "time": TimeColumn(zone, utc_s),
        "elevation_deg": numbers(sun.elevation_deg),
        "apparent_elevation_deg": numbers(sun.apparent_elevation_deg),
        "azimuth_deg": bearings(sun.azimuth_deg),
        "zenith_deg": numbers(90.0 - sun.elevation_deg),
        "declination_deg": numbers(sun.declination_deg),
        "hour_angle_deg": numbers(sun.hour_angle_deg),
    }
