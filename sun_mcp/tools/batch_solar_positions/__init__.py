"""The Sun's position for many places and times at once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Annotated, Literal

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.requests import Latitude, Longitude, ZoneText
from sun_mcp.common.sky import ApparentElevation, Azimuth, Elevation
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.sky.atmosphere import PHASES, Phase, phase_indexes
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import FileName, Items, Kind, Label, Request, optional, required
from sun_mcp.framework.results import Result
from sun_mcp.inputs.times.rules_age import old_rules_notes
from sun_mcp.inputs.when import era_notes
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.table import Table, TimeColumn, bearings, numbers
from sun_mcp.tools.batch_solar_positions.sun_rows import Tally, sun_rows

if TYPE_CHECKING:
    from sun_mcp.tools.batch_solar_positions.users_table import SunTable

_POINTS = Items(most=limits.BATCH_POINTS, way_round="Split them over several calls.")
_QUICK_POINTS = 20
_EXAMPLE = "2026-06-21T14:30:00+02:00"


class Point(Request):
    latitude: Latitude
    longitude: Longitude
    time: Annotated[str, Kind("str | DateTime")] = required(
        f"ISO timestamp with offset or Z: {_EXAMPLE}."
    )
    label: Annotated[str | None, Label()] = optional("A name for it.")


class BatchRequest(Request):
    points: Annotated[list[Point] | None, _POINTS] = optional(
        f"1 to {limits.BATCH_POINTS} places and times."
    )
    points_file: Annotated[str | None, FileName()] = optional("Or a CSV, XLSX or GPX file.")
    timezone: ZoneText = optional('Of times with no offset. "local": each row\'s.')
    latitude: Latitude | None = optional("For a file of times alone.")
    longitude: Longitude | None = None
    time_column: str | None = optional("Its heading, if a refusal asks.")
    latitude_column: str | None = optional("Likewise.")
    longitude_column: str | None = optional("Likewise.")
    date_order: Literal["auto", "day_first", "month_first", "year_first"] = optional(
        "Only if the user has said.", default="auto"
    )

    def place(self) -> tuple[float, float] | None:
        if not (self.latitude or self.longitude):
            return None
        if self.latitude is None or self.longitude is None:
            raise Refusal("Give both latitude and longitude, or neither.")
        return self.latitude, self.longitude


class BatchResult(Result):
    row: list[int] = Field(description="From 1. It skips a file's rows with no time or place.")
    label: list[str | None]
    time_utc: list[str]
    elevation_deg: list[Elevation]
    apparent_elevation_deg: list[ApparentElevation]
    azimuth_deg: list[Azimuth]
    phase: list[Phase]
    total: int = Field(description="Rows, listed or not. Of a file, the first 100 are listed.")
    empty_rows: int = Field(description="Those with no time or place.")


@dataclass(frozen=True)
class Positions:
    """The Sun at the listed points, and a tally of all of them."""

    listed: Table
    tally: Tally
    write_csv: Callable[[IO[bytes]], int] | None
    """For a file, writes its own columns with ours beside them."""


def result_of(found: Positions) -> BatchResult:
    tally = found.tally
    return BatchResult.made_of(**found.listed.columns, total=tally.total, empty_rows=tally.empty)


def present(found: Positions, request: BatchRequest) -> Answer:
    tally, notes = found.tally, []
    headline = (
        f"The Sun is above the horizon at {tally.sunlit:,} of "
        f"{phrases.counted(tally.total - tally.empty, 'point')}, with elevations from "
        f"{phrases.fixed(tally.lowest_deg)}° to {phrases.fixed(tally.highest_deg)}°."
    )
    if request.points_file:
        first, last = UTC_ZONE.local(tally.first_s), UTC_ZONE.local(tally.last_s)
        headline += f" They run from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} UTC."
    if tally.empty:
        notes.append(
            f"{phrases.counted(tally.empty, 'row')} had no time or place, so got no angles."
        )
    if found.listed.size < tally.total - tally.empty:
        notes.append(
            f"The first {found.listed.size} of {tally.total:,} rows are listed. A CSV export has "
            "them all, beside the file's own columns."
        )
    return Answer(
        title="Sun positions",
        headline=headline,
        tables=[found.listed if tally.empty else found.listed.without("row")],
        write_csv=found.write_csv,
        notes=notes,
        assumptions=[sentences.ANGLES],
    )


@tool("Many sun positions", "angles", ("csv", "pdf"), result=result_of, words=present)
def batch_solar_positions(request: BatchRequest, call: Call) -> Positions:
    """Elevation (altitude) and azimuth for a list or file of coordinates and timestamps: a GPS
    track, photos, an inverter's log. Exported as CSV, it adds them to the file's own columns. For
    even steps at one place use daily_sun_table."""
    if bool(request.points) == bool(request.points_file):
        fault = "were both given" if request.points else "are both empty"
        raise Refusal(f"points and points_file {fault}. Give one: latitude, longitude and time.")
    if request.points_file:
        table = _from_file(request, request.points_file, call)
        rows, labels, tally = table.first_rows, table.first_labels, table.tally
    else:
        rows, tally = _from_points(request, request.points or [], call), Tally()
        labels = [point.label for point in request.points or ()]
        tally.add(rows)
    call.notes += era_notes(UTC_ZONE.local(tally.first_s).year, UTC_ZONE.local(tally.last_s).year)
    known = np.flatnonzero(~np.isnan(rows[:, 1]))
    utc_s, elevation_deg, apparent_deg, azimuth_deg = rows[known].T
    listed = Table.of(
        "In the order given",
        row=(known + 1).tolist(),
        label=[labels[index] for index in known],
        time_utc=TimeColumn(UTC_ZONE, utc_s),
        elevation_deg=numbers(elevation_deg),
        apparent_elevation_deg=numbers(apparent_deg),
        azimuth_deg=bearings(azimuth_deg),
        phase=[PHASES[index] for index in phase_indexes(elevation_deg)],
    )
    return Positions(listed, tally, table.write_csv if request.points_file else None)


def _from_points(request: BatchRequest, points: list[Point], call: Call) -> Floats:
    if request.timezone or request.place():
        call.notes.append(
            for_caller("timezone, latitude and longitude were ignored: they are for a file.")
        )
    if request.time_column or request.latitude_column or request.longitude_column:
        call.notes.append(for_caller("The names of columns were ignored: they are for a file."))
    if call.is_export:
        call.check_rows(len(points), "Give fewer points")
    from sun_mcp.inputs.times.column import TimeReader

    places, times = np.array([(point.latitude, point.longitude) for point in points]), TimeReader()
    utc_s = times.read([point.time for point in points], places, "points[{}]".format)
    call.notes += times.notes + [f"Times were read as: {form}." for form in sorted(times.forms)]
    call.begin_work(is_heavy=len(points) > _QUICK_POINTS)
    return sun_rows(utc_s, *places.T)


def _from_file(request: BatchRequest, name: str, call: Call) -> "SunTable":
    place, order = request.place(), None if request.date_order == "auto" else request.date_order
    call.begin_work(is_heavy=True)
    from sun_mcp.inputs.files.points import PointsTable
    from sun_mcp.inputs.files.points.layout import NamedColumns
    from sun_mcp.inputs.files.points.reader import PointsReader
    from sun_mcp.tools.batch_solar_positions.users_table import SunTable

    columns = request.time_column, request.latitude_column, request.longitude_column
    points = PointsTable(
        call.files, name, NamedColumns(*columns, needs_place=not place), call.notes
    )
    reader = PointsReader(points, place, request.timezone, order, call.notes)
    table = SunTable(reader, is_export=call.is_export)
    if table.tally.empty == table.tally.total:
        raise Refusal(
            "points_file has no row with a date, a time of day and a place. "
            + reader.columns_used()
        )
    call.notes += reader.assumptions()
    for zone in reader.zones[:1]:
        call.notes += old_rules_notes(zone, table.tally.last_s, call.now_s)
    if lines := table.lines_of_no_data:
        call.notes.append(
            f"Lines taken as units or totals, and not as data: {', '.join(map(str, lines))}."
        )
    return table
