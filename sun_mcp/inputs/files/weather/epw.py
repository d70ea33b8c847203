"""The reader of EnergyPlus weather (EPW) files, whose columns have fixed places and no headings."""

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
        # Hour 1 is the one that ends at 01:00, so its minute 15 is 00:15.
        hour += required(body, 4, "minute") / 60.0 - 1.0
    return Records(
        form="EPW",
        latitude=place.value(6, "latitude"),
        longitude=place.value(7, "longitude"),
        utc_offset_h=place.value(8, "time zone"),
        name=place.cells[1],
        lines=body.line_numbers,
        month=month,
        day=day,
        clock_h=hour,
        stamped_at=1.0,
        values=values_in(body, _COLUMNS),
        # These are the marks of an EPW file that PVGIS made.
        may_have_hills="ecmwf/era" in place.words() or bool(sheet.find("irradiance time offset")),
    )
