"""The Sun's position for many places and times at once."""

import re
from datetime import datetime
from typing import Annotated

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.sky.position import sun_position
from sun_mcp.inputs.times.timestamps import unix_time
from sun_mcp.inputs.when import era_notes
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.table import Columns, Stamps, Table, bearings, numbers, stamps
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import tool
from sun_mcp.toolkit.kinds import Items, Kind, Label
from sun_mcp.toolkit.requests import Latitude, Longitude, Request
from sun_mcp.toolkit.results import own_fields

_POINTS = Items(most=limits.BATCH_POINTS, way_round="Split them over several calls.")
_QUICK_POINTS = 20
_LEAP = re.compile(":59:60")
_EXAMPLE = "2026-06-21T14:30:00+02:00"


class Point(Request):
    latitude: Latitude
    longitude: Longitude
    time: Annotated[str, Kind("str | DateTime")] = Field(
        description=f"ISO timestamp with offset or Z: {_EXAMPLE}."
    )
    label: Annotated[str | None, Label()] = None


class BatchRequest(Request):
    points: Annotated[list[Point], _POINTS] = Field(
        description=f"1 to {limits.BATCH_POINTS} places and times."
    )


class BatchResult(results.Result):
    label: list[str | None]
    time_utc: list[str]
    elevation_deg: list[results.Elevation]
    apparent_elevation_deg: list[results.ApparentElevation]
    azimuth_deg: list[results.Azimuth]


def present(result: BatchResult, _request: BatchRequest) -> Answer:
    elevations_deg = result.elevation_deg
    above = sum(elevation_deg > 0 for elevation_deg in elevations_deg)
    columns = own_fields(result) | {"time_utc": Stamps(result.time_utc)}
    return Answer(
        title="Sun positions",
        headline=f"The Sun is above the horizon at {above:,} of "
        f"{phrases.counted(len(elevations_deg), 'point')}, with elevations from "
        f"{phrases.fixed(min(elevations_deg))}° to {phrases.fixed(max(elevations_deg))}°.",
        tables=[Table.of("In the order given", columns)],
        assumptions=[sentences.ANGLES],
    )


@tool("Many sun positions", toolset="angles", formats=("csv", "pdf"), presented_by=present)
def batch_solar_positions(request: BatchRequest, call: Call) -> BatchResult:
    """Elevation (altitude) and azimuth for a list of coordinates and timestamps in one call: a GPS
    track, photos, several sites. Returns columns in the order given. For even steps at one place
    use daily_sun_table."""
    points = request.points
    if not points:
        raise Refusal("points is empty. Give at least one latitude, longitude and time.")
    if call.is_export:
        call.check_rows(len(points), "Give fewer points")
    times = [_timestamp(point.time, index) for index, point in enumerate(points)]
    call.begin_work(is_heavy=len(points) > _QUICK_POINTS)
    call.notes += era_notes(min(times).year, max(times).year)

    sun = sun_position(times, [p.latitude for p in points], [p.longitude for p in points])
    columns: Columns = {
        "label": [point.label for point in points],
        "time_utc": stamps(UTC_ZONE, np.array([time.timestamp() for time in times])),
        "elevation_deg": numbers(sun.elevation_deg),
        "apparent_elevation_deg": numbers(sun.apparent_elevation_deg),
        "azimuth_deg": bearings(sun.azimuth_deg),
    }
    return BatchResult.model_validate(columns)


def _timestamp(text: str, index: int) -> datetime:
    where = f"points[{index}]: time {quoted(text)}"
    try:
        # A leap second is taken as the second before it.
        time = unix_time(text) or datetime.fromisoformat(_LEAP.sub(":59:59", text.upper()))
    except ValueError:
        raise Refusal(f"{where} is not a whole ISO timestamp, such as {_EXAMPLE}.") from None
    if time.tzinfo is None:
        raise Refusal(f"{where} has no UTC offset. Add one, or Z for UTC, as in {_EXAMPLE}.")
    if not limits.FIRST_YEAR <= time.year <= limits.LAST_YEAR:
        raise Refusal(f"{where} is outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}.")
    return time
