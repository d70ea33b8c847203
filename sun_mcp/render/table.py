"""The tables of an answer. Columns are named as the result's fields, and hold times as times."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from itertools import pairwise
from types import SimpleNamespace
from typing import Any, NamedTuple, Self

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.periods import Periods
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import Floats

ROW_DECIMALS = 4
SINGLE_DECIMALS = 6
_CHUNK_ROWS = 8_192

Columns = dict[str, Sequence[Any]]

Row = SimpleNamespace
"""One row of a table, with an attribute for each column."""


class Interval(NamedTuple):
    """A stretch of time, by the local clock."""

    start: datetime
    end: datetime


@dataclass(frozen=True)
class TimeColumn(Sequence[datetime | None]):
    """A column of instants, with None for NaN. It stays an array, so a long one prints quickly."""

    zone: Zone
    utc_s: Floats

    def __len__(self) -> int:
        return self.utc_s.size

    def __getitem__(self, rows: Any) -> Any:
        return (
            TimeColumn(self.zone, self.utc_s[rows])
            if isinstance(rows, slice)
            else self._at(self.utc_s[rows])
        )

    def __iter__(self) -> Iterator[datetime | None]:
        return map(self._at, self.utc_s.tolist())

    def stamps(self) -> list[str | None]:
        """Return each as ISO 8601, with its offset."""
        known = ~np.isnan(self.utc_s)
        found = iter(self.zone.stamps(self.utc_s[known]))
        return [next(found) if is_known else None for is_known in known.tolist()]

    def _at(self, utc_s: float) -> datetime | None:
        return None if math.isnan(utc_s) else self.zone.local(utc_s)


@dataclass(frozen=True)
class Table:
    """A titled table whose rows may be computed as they are read, so a million are never held."""

    title: str
    size: int
    read: Callable[[slice], Columns]

    @classmethod
    def of(cls, title: str, /, **columns: Sequence[Any]) -> Self:
        """Make a table from columns that are already at hand."""
        size = len(next(iter(columns.values())))
        table = cls(title, size, lambda rows: {name: each[rows] for name, each in columns.items()})
        vars(table)["columns"] = columns  # The cached property need not copy them.
        return table

    @classmethod
    def of_rows(cls, title: str, names: Iterable[str], rows: Sequence[object]) -> Self:
        """Make a table from the named attributes of some objects."""
        return cls.of(title, **{name: [getattr(row, name) for row in rows] for name in names})

    @classmethod
    def of_row(cls, title: str, record: dict[str, Any]) -> Self:
        """Make a table of one row."""
        return cls.of(title, **{name: [value] for name, value in record.items()})

    def without(self, *names: str) -> "Table":
        """Return the same table, less some columns."""
        return Table.of(
            self.title, **{n: cells for n, cells in self.columns.items() if n not in names}
        )

    @cached_property
    def columns(self) -> Columns:
        """Every row at once, which the text and the structured result share."""
        return self.read(slice(0, self.size))

    def row(self, index: int) -> Row:
        """Return one row."""
        return Row(**{name: cells[index] for name, cells in self.columns.items()})

    def rows(self) -> list[Row]:
        """Return every row."""
        return [Row(**record) for record in records(self.columns)]

    def chunks(self) -> Iterator[Columns]:
        """Yield the rows in at least one chunk, and report progress after each."""
        for first in range(0, max(self.size, 1), _CHUNK_ROWS):
            end = min(first + _CHUNK_ROWS, self.size)
            yield self.read(slice(first, end))
            checkpoint(end, self.size)


def records(columns: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """Turn columns into a dictionary for each row."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def printed(value: Any) -> Any:
    """Turn dates and times into ISO text, and tables and named tuples into dictionaries."""
    if value is None or isinstance(value, (float, str)):
        return value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, TimeColumn):
        return value.stamps()
    if isinstance(value, Table):
        return records(printed(value.columns))
    if isinstance(value, list):
        return value if value and isinstance(value[0], (float, str)) else list(map(printed, value))
    if isinstance(value, Row) or hasattr(value, "_asdict"):
        value = vars(value) if isinstance(value, Row) else value._asdict()
    return {key: printed(part) for key, part in value.items()} if isinstance(value, dict) else value


def intervals(zone: Zone, periods: Periods) -> list[Interval]:
    """Return the periods by the local clock."""
    ends_s = zip(periods.start_s.tolist(), periods.end_s.tolist(), strict=True)
    return [Interval(zone.local(start_s), zone.local(end_s)) for start_s, end_s in ends_s]


def by_day(zone: Zone, periods: Periods, midnights_s: Floats, step: int) -> list[list[Interval]]:
    """Return the parts of the periods that fall in every Nth day between these midnights."""
    days_s = list(pairwise(midnights_s.tolist()))[::step]
    return [intervals(zone, periods.within(*day_s)) for day_s in days_s]


def numbers(values: Floats, decimals: int = ROW_DECIMALS) -> list[float | None]:
    """Round an array for a table, with None for NaN and no minus on a zero."""
    if values.size == 1:  # Most calls ask about one instant, and numpy is slow for one value.
        value = round(values.item(), decimals) + 0.0
        return [value if value == value else None]
    rounded = values.round(decimals) + 0.0
    missing = np.isnan(rounded)
    cells: list[float | None] = rounded.tolist()
    for row in missing.nonzero()[0].tolist():
        cells[row] = None
    return cells


def bearings(values_deg: Floats, decimals: int = ROW_DECIMALS) -> list[float | None]:
    """Round as `numbers` does, for angles that must stay below 360."""
    return [0.0 if cell == 360.0 else cell for cell in numbers(values_deg, decimals)]


def single(values: Floats) -> float:
    """Round the one value of an array, as a result gives it."""
    return round(float(values.item()), SINGLE_DECIMALS) + 0.0


def single_bearing(values_deg: Floats) -> float:
    """Round as `single` does, for an angle that must stay below 360."""
    return single(values_deg) % 360.0
