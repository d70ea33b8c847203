"""The reader of NREL's TMY3 files, as published or as a spreadsheet has saved them again."""

import numpy as np

from sun_mcp.inputs.files.weather.records import (
    Quantity,
    Records,
    Sheet,
    columns_named,
    parts_in,
    values_in,
)

_NAMES: dict[Quantity, list[str]] = {
    "GHI": ["ghi"],
    "DNI": ["dni"],
    "DHI": ["dhi"],
    "temperature": ["dry-bulb"],
    "wind speed": ["wspd"],
    "albedo": ["alb"],
}
_DATE = r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:[ T]0?0:00.*)?"
_TIME = r"(?:\S+ )?(\d\d?):(\d\d)(?::00)?(?: ?[aApP][mM])?"  # Excel may add a date to 24:00.


def read(sheet: Sheet) -> Records | None:
    """Read a TMY3 file, or return None for another kind.

    Each row is stamped at its end, from 01:00 to 24:00.
    """
    if not (heading := sheet.find("date", "time (hh", "ghi")):
        return None
    place = sheet.head[max(sheet.head.index(heading) - 1, 0)]
    columns = columns_named(heading, _NAMES)
    body = sheet.body(heading, [0, 1, *columns.values()])
    first, second, third = parts_in(body, 0, _DATE, "date")
    month, day = (second, third) if first.max() > 31 else (first, second)
    if month.max() > 12 >= day.max():  # A spreadsheet has put the day first.
        month, day = day, month
    hour, minute = parts_in(body, 1, _TIME, "time")
    halves = [text.strip().lower()[-2:] for text in body.column(1)]
    if "pm" in halves:
        hour = hour % 12 + 12 * (np.array(halves) == "pm")
    # A spreadsheet turns 24:00 into 00:00, and leaves it on the date of the row before.
    hour[(hour + minute == 0) & (day == np.roll(day, 1)) & (month == np.roll(month, 1))] = 24
    return Records(
        form="TMY3",
        latitude=place.value(4, "latitude"),
        longitude=place.value(5, "longitude"),
        utc_offset_h=place.value(3, "time zone"),
        name=place.cells[1],
        lines=body.line_numbers,
        month=month,
        day=day,
        clock_h=hour + minute / 60.0,
        stamped_at=1.0,
        values=values_in(body, columns),
    )
