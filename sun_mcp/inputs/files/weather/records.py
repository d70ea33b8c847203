"""What every weather reader returns."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.weather.sheet import Body, Row, column_of

Quantity = Literal["GHI", "DNI", "DHI", "temperature", "wind speed"]
ColumnOf = dict[Quantity, int]


class Records(NamedTuple):
    """Rows as the file has them, before any check."""

    form: str
    name: str | None
    latitude: float
    longitude: float
    utc_offset_h: float
    lines: Sequence[int]
    month: Floats
    day: Floats
    clock_h: Floats
    stamped_at: float
    """Where in its step a row's time is: 0 at the start, 0.5 in the middle and 1 at the end."""
    values: dict[Quantity, Floats]


def columns_named(heading: Row, names: Mapping[Quantity, Sequence[str]]) -> ColumnOf:
    """Those that the file has."""
    found = {quantity: column_of(heading, known) for quantity, known in names.items()}
    return {quantity: column for quantity, column in found.items() if column is not None}


def values_in(body: Body, columns: ColumnOf) -> dict[Quantity, Floats]:
    """Missing-value codes are still in them."""
    return {quantity: body.numbers(column, quantity) for quantity, column in columns.items()}
