"""The readers of PVGIS's typical years, as CSV and as JSON."""

import json

from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.files.weather import records
from sun_mcp.inputs.files.weather.records import Line, Quantity, Records, Sheet

_NAMES: dict[Quantity, list[str]] = {
    "GHI": ["g(h)"],
    "DNI": ["gb(n)"],
    "DHI": ["gd(h)"],
    "temperature": ["t2m"],
    "wind speed": ["ws10m"],
}
_STAMP = r"\d{4}(\d\d)(\d\d):(\d\d)(\d\d)"


def read(sheet: Sheet) -> Records | None:
    """Read PVGIS's CSV, or return None for another kind.

    Times are UTC, and the sunlight is for an instant a little after each.
    """
    if not (heading := sheet.find("time", "g(h)")):
        return None

    def stated(label: str) -> float | None:
        if not (row := sheet.find(label)):
            return None
        written = ",".join(row.cells).partition(":")[2].strip(", ")
        return Line(row.number, [written]).value(0, label)

    latitude, longitude = stated("latitude"), stated("longitude")
    if latitude is None or longitude is None:
        raise records.at_line(
            heading.number, "has no latitude and longitude above it. Keep PVGIS's header."
        )
    body = sheet.body(heading, range(len(heading.cells)))
    return _records(heading, body, latitude, longitude, stated("irradiance time offset") or 0.0)


def read_json(text: str) -> Records | None:
    """Read PVGIS's JSON, or return None for another kind.

    Where a refusal names a line, it is the row's place in the list of hours.
    """
    try:
        document = json.loads(text)
        place, hours = document["inputs"]["location"], document["outputs"]["tmy_hourly"]
        names = [name for name in hours[0] if name.lower().startswith(("time", "g", "t2m", "ws"))]
        rows = [[str(hour.get(name)) for name in names] for hour in hours]
        latitude, longitude = float(place["latitude"]), float(place["longitude"])
        late_h = float(place.get("irradiance_time_offset") or 0.0)
        has_hills = bool(document["inputs"].get("meteo_data", {}).get("use_horizon", True))
    except json.JSONDecodeError as error:
        raise records.at_line(
            error.lineno, f"is not valid JSON ({error.msg}). Is it cut short?"
        ) from None
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError, OverflowError):
        return None
    body = Block(records.ARGUMENT, range(1, len(rows) + 1), rows)
    found = _records(Line(0, names), body, latitude, longitude, late_h)
    return found._replace(may_have_hills=has_hills)


def _records(
    heading: Line, body: Block, latitude: float, longitude: float, late_h: float
) -> Records:
    stamps = records.column_of(heading, ["time(utc)", "time"]) or 0
    month, day, hour, minute = records.parts_in(body, stamps, _STAMP, "time such as 20180131:2300")
    return Records(
        form="PVGIS",
        name=None,
        latitude=latitude,
        longitude=longitude,
        # The sunlight was measured `late_h` after each stamp, as if the clock were behind UTC.
        utc_offset_h=-late_h,
        lines=body.line_numbers,
        month=month,
        day=day,
        clock_h=hour + minute / 60.0,
        stamped_at=0.5,
        values=records.values_in(body, records.columns_named(heading, _NAMES)),
        may_have_hills=True,
    )
