"""The Sun's angles through a day, or through many."""

from dataclasses import dataclass
from datetime import time
from functools import partial

import numpy as np
from pydantic import Field

from sun_mcp.common import models, sentences
from sun_mcp.common.models import ModelChoice, ModelName, StepShown
from sun_mcp.common.requests import ClockText, Date, DateText, Hours, StepMinutes, Where, dates_in
from sun_mcp.common.season import DatesAndHours
from sun_mcp.common.sky import (
    ApparentElevation,
    Azimuth,
    Elevation,
    LocalSky,
    PlacedResult,
    precise_sun,
)
from sun_mcp.common.solar_days import Day, LocalDays, day_sentence, sunrise_rule
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.model import SunModel
from sun_mcp.core.units import MINUTE_S, Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller
from sun_mcp.render import phrases
from sun_mcp.render.answer import CHARTED, Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.table import Columns, Row, Table, TimeColumn, bearings, numbers

_QUICK_ROWS, _QUICK_DAYS = 200, 7
_ERROR_SAMPLES = 2_000


class _Series(Where):
    date: Date = None
    end_date: DateText = optional("Last date of a longer series. Omit for one day.")
    step_minutes: StepMinutes = 60


class TableRequest(Hours, ModelChoice, _Series):
    to_time: ClockText = optional("Their end, included.")


class PositionRow(Part):
    time: Timestamp
    elevation_deg: Elevation
    apparent_elevation_deg: ApparentElevation
    azimuth_deg: Azimuth
    zenith_deg: float
    declination_deg: float
    hour_angle_deg: float


class TableResult(PlacedResult):
    rows: list[PositionRow]
    clock_noon: PositionRow = Field(description="12:00 on the first date, whatever the step.")
    day: Day
    model: ModelName
    error_vs_precise_deg: float | None = Field(
        description="For a textbook model, its largest angle on the sky to the real Sun."
    )
    steps: list[StepShown] | None = Field(description="The working for 12:00.")


@dataclass(frozen=True)
class SunSeries:
    """The Sun at even steps, and the first solar day among them."""

    sky: LocalSky
    rows: Table
    """They are computed as they are read, since an export may have a million."""
    hours: DayHours | None
    ends: tuple[Row, Row] | None
    """With hours, the first row and the last of the first date."""
    clock_noon: Row
    day: LocalDays
    clock_changes_s: list[float]
    model: ModelName
    error_vs_precise_deg: float | None
    steps: Table | None


def result_of(found: SunSeries) -> TableResult:
    return TableResult.at(found.sky.site, found, day=found.day.first)


def present(found: SunSeries, request: TableRequest) -> Answer:
    sky, dates, day, noon = found.sky, found.sky.dates, found.day.first, found.clock_noon
    noon_clock = phrases.clock(day.solar_noon, day.date)
    at_its_noon = f"At solar noon, {noon_clock}, it is {phrases.height(day.noon_elevation_deg)}."
    headline = f"{sky.site.opening} on {dates.first}, {day_sentence(day)}. {at_its_noon}"
    if found.ends:
        first, last = (
            f"{phrases.height(row.elevation_deg)} at azimuth {phrases.bearing(row.azimuth_deg)}"
            for row in found.ends
        )
        goes = f"is {first}" if first == last else f"goes from {first} to {last}"
        headline = (
            f"{sky.site.opening} on {dates.first}, {found.hours}, the Sun {goes}. That day "
            f"{day_sentence(day)}. {at_its_noon}"
        )
    if dates.count > 1:
        headline += f" The table runs to the end of {dates.last}."
    if (error_deg := found.error_vs_precise_deg) is not None:
        headline += f" That is the {found.model} model, up to {error_deg:.3f}° from the real Sun."
    notes = found.day.missing_events()
    if found.clock_changes_s:
        change = sky.site.zone.local(found.clock_changes_s[0])
        even = "Rows are evenly spaced in elapsed time, so clock times jump there."
        told = (
            f"The clocks change at {at}. {even}"
            for at in (change.isoformat(), phrases.moment(change))
        )
        notes.append(for_caller(*told))
    at_noon = f"{phrases.height(noon.elevation_deg)}, azimuth {phrases.bearing(noon.azimuth_deg)}"
    return Answer(
        title=sentences.title("Sun table", dates),
        headline=headline,
        facts=facts_of(day._asdict()) | {"At 12:00 by the clock": at_noon},
        tables=[found.steps, found.rows] if found.steps else [found.rows],
        data=found.rows,
        charts=[sky.chart("day")],
        notes=notes,
        assumptions=[
            sentences.place_and_zone(dates),
            request.model_assumption(dates.span_s[0]),
            sentences.ANGLES,
            sunrise_rule(sky.sun),
        ],
    )


@tool("Daily sun table", "angles", CHARTED, result=result_of, words=present, has_view=True)
def daily_sun_table(request: TableRequest, call: Call) -> SunSeries:
    """A table of the Sun's elevation (altitude) and azimuth through a day or some hours, at any
    step, with sunrise, solar noon and sunset. Call it for "through the day", "hour by hour" or a
    time series. Up to 2000 rows; for more, use export_result."""
    site = request.site(call)
    dates = dates_in(request, "date", "end_date", site, call)
    (start_s, end_s), step_s = dates.span_s, request.step_minutes * MINUTE_S
    check_rows = partial(call.check_rows, fewer="Raise step_minutes, shorten the range")
    size, within_s = int((end_s - start_s) // step_s) + 1, None
    if hours := request.hours_of_rows(call.notes):
        call.begin_work(is_heavy=dates.count > _QUICK_DAYS)
        within_s = DatesAndHours(dates, hours).steps_s(precise_sun(dates), step_s, check_rows)
        size, start_s, end_s = within_s.size, within_s[0], within_s[-1]
    check_rows(size)
    call.begin_work(is_heavy=size > _QUICK_ROWS or dates.count > _QUICK_DAYS)
    model = request.sun_model(dates, call.notes)

    def instants_s(rows: slice) -> Floats:
        if within_s is not None:
            return within_s[rows]
        return start_s + step_s * np.arange(*rows.indices(size))

    title = f"Every {phrases.counted(request.step_minutes, 'minute')}"
    series = Table(title, size, lambda rows: _columns(model, site.zone, instants_s(rows)))
    noon_s = np.array([site.zone.instant_s(dates.first, time(12))])
    sampled_s = instants_s(slice(None, None, size // _ERROR_SAMPLES + 1))
    steps = model.solve(noon_s).steps() if request.show_steps else None
    return SunSeries(
        sky=LocalSky(dates, model),
        rows=series,
        hours=hours,
        ends=_ends(hours, dates, model) if hours else None,
        clock_noon=Table.of("Noon", **_columns(model, site.zone, noon_s)).row(0),
        day=LocalDays.first_of(dates, model),
        clock_changes_s=site.zone.changes_s(start_s - 1, end_s),
        model=request.model,
        error_vs_precise_deg=models.error_vs_precise_deg(model, dates, sampled_s),
        steps=models.steps_table(steps, "Steps for 12:00") if steps else None,
    )


def _ends(hours: DayHours, dates: Dates, model: SunModel) -> tuple[Row, Row] | None:
    """Find the Sun at each end of the first date's hours, unless that date has none."""
    utc_s = np.rint(np.concatenate(hours.spans_s(dates.site, dates.first, dates.first)))
    if not utc_s.size:
        return None
    ends = Table.of("Ends", **_columns(model, dates.site.zone, utc_s))
    return ends.row(0), ends.row(1)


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
