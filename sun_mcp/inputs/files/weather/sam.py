"""The reader of the System Advisor Model's (SAM's) CSV files.

NREL's NSRDB comes in that form too.
"""

from sun_mcp.inputs.files.weather.records import (
    Line,
    Quantity,
    Records,
    Sheet,
    at_line,
    column_of,
    columns_named,
    required,
    values_in,
)

# These are all the headings that SAM itself accepts, its misspelling included.
_NAMES: dict[Quantity, list[str]] = {
    "GHI": ["ghi", "gh", "global", "global horizontal", "global horizontal irradiance"],
    "DNI": [
        *("dni", "dn", "beam", "direct normal", "direct normal irradiance"),
        "direct (beam) normal irradiance",
    ],
    "DHI": ["dhi", "df", "diffuse", "diffuse horizontal", "diffuse horizontal irradiance"],
    "temperature": [
        *("temperature", "tdry", "dry bulb", "dry bulb temp", "dry bulb temperature", "tamb"),
        *("ambient", "ambient temp", "ambient temperature", "air temperature", "air temerature"),
    ],
    "wind speed": ["wind speed", "wspd", "windspeed", "ws", "windvel"],
    "albedo": ["albedo", "alb", "surface albedo"],
}
_WHEN = {"month": ["month", "mo"], "day": ["day"], "hour": ["hour", "hr"]}
_PLACE = {
    "latitude": ["latitude", "lat"],
    "longitude": ["longitude", "lon", "lng", "long"],
    "time zone": ["time zone", "timezone", "tz"],
}


def read(sheet: Sheet) -> Records | None:
    """Read a SAM or NSRDB file, or return None for another kind.

    With a minute, a row is for that instant. Without, it is stamped at its hour's start.
    """
    labels = sheet.find("lat", "lon") or sheet.find("lat", "lng")
    heading = sheet.find("mo", "day", "hour") or sheet.find("mo", "day", "hr")
    if not labels or not heading or labels.number >= heading.number:
        return None
    place = sheet.head[sheet.head.index(labels) + 1]
    latitude, longitude, offset_h = (
        place.value(_needed(labels, names), name) for name, names in _PLACE.items()
    )
    city = column_of(labels, ["city"])
    columns, minute = columns_named(heading, _NAMES), column_of(heading, ["minute", "min"])
    when = {name: _needed(heading, names) for name, names in _WHEN.items()}
    body = sheet.body(heading, [minute or 0, *when.values(), *columns.values()])
    month, day, hour = (required(body, at, name) for name, at in when.items())
    if minute is not None:
        hour += required(body, minute, "minute") / 60.0
    return Records(
        form="NSRDB" if "nsrdb" in place.words() else "SAM CSV",
        name=None if city is None else "".join(place.cells[city : city + 1]),
        latitude=latitude,
        longitude=longitude,
        utc_offset_h=offset_h,
        lines=body.line_numbers,
        month=month,
        day=day,
        clock_h=hour,
        stamped_at=0.0 if minute is None else 0.5,
        values=values_in(body, columns),
    )


def _needed(heading: Line, names: list[str]) -> int:
    if (column := column_of(heading, names)) is None:
        raise at_line(heading.number, f"has no column named {names[0]}.")
    return column
