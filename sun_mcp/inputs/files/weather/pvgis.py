"""PVGIS's typical years, as CSV and as JSON."""

import json

from sun_mcp.inputs.files.weather.records import Quantity, Records, columns_named, values_in
from sun_mcp.inputs.files.weather.sheet import Body, Row, Sheet, at_line, column_of

_NAMES: dict[Quantity, list[str]] = {
    "GHI": ["g(h)"],
    "DNI": ["gb(n)"],
    "DHI": ["gd(h)"],
    "temperature": ["t2m"],
    "wind speed": ["ws10m"],
}
_STAMP = r"\d{4}(\d\d)(\d\d):(\d\d)(\d\d)"


def read(sheet: Sheet) -> Records | None:
    """Times are UTC, and the sunlight is for an instant a little after each."""
    if not (heading := sheet.find("time", "g(h)")):
        return None

    def stated(label: str) -> float | None:
        if not (row := sheet.find(label)):
            return None
        written = ",".join(row.cells).partition(":")[2].strip(", ")
        return Row(row.line, [written]).number(0, label)

    latitude, longitude = stated("latitude"), stated("longitude")
    if latitude is None or longitude is None:
        raise at_line(heading.line, "has no latitude and longitude above it. Keep PVGIS's header.")
    body = sheet.body(heading, len(heading.cells))
    return _records(heading, body, latitude, longitude, stated("irradiance time offset") or 0.0)


def read_json(text: str) -> Records | None:
    """A row's place in the list stands for its line."""
    try:
        document = json.loads(text)
        place, hours = document["inputs"]["location"], document["outputs"]["tmy_hourly"]
        names = [name for name in hours[0] if name.lower().startswith(("time", "g", "t2m", "ws"))]
        rows = [Row(at, [str(hour.get(n)) for n in names]) for at, hour in enumerate(hours, 1)]
        latitude, longitude = float(place["latitude"]), float(place["longitude"])
        late_h = float(place.get("irradiance_time_offset") or 0.0)
    except json.JSONDecodeError as error:
        raise at_line(error.lineno, f"is not valid JSON ({error.msg}). Is it cut short?") from None
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError, OverflowError):
        return None
    return _records(Row(0, names), Body(rows), latitude, longitude, late_h)


def _records(heading: Row, body: Body, latitude: float, longitude: float, late_h: float) -> Records:
    stamps = column_of(heading, ["time(utc)", "time"]) or 0
    month, day, hour, minute = body.parts(stamps, _STAMP, "time such as 20180131:2300")
    values = values_in(body, columns_named(heading, _NAMES))
    where = None, latitude, longitude, -late_h
    return Records("PVGIS", *where, body.lines, month, day, hour + minute / 60.0, 0.5, values)
