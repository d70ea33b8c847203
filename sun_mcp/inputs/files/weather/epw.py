"""EnergyPlus weather files."""

from sun_mcp.inputs.files.weather.records import ColumnOf, Records, Sheet, required, values_in

_COLUMNS: ColumnOf = {
    "temperature": 6,
    "GHI": 13,
    "DNI": 14,
    "DHI": 15,
    "wind speed": 21,
    "albedo": 32,
}


def read(sheet: Sheet) -> Records | None:
    """Read an EPW file, or return None for another kind. Each row is stamped at its end."""
    place, periods = sheet.find("location"), sheet.find("data periods")
    if not place or not periods:
        return None
    body = sheet.body(periods, [1, 2, 3, 4, *_COLUMNS.values()])
    month, day, hour = (
        required(body, column, name)
        for column, name in enumerate(("month", "day", "hour"), start=1)
    )
    if periods.value(2, "number of rows an hour") > 1:
        hour += required(body, 4, "minute") / 60.0 - 1.0
    latitude, longitude = place.value(6, "latitude"), place.value(7, "longitude")
    where = place.cells[1], latitude, longitude, place.value(8, "time zone")
    is_from_pvgis = "ecmwf/era" in place.words() or bool(sheet.find("irradiance time offset"))
    when = month, day, hour, 1.0
    return Records(
        "EPW", *where, body.line_numbers, *when, values_in(body, _COLUMNS), is_from_pvgis
    )
