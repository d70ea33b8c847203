"""Tables of an answer: columns named as the result's fields, read a slice at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypedDict

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.periods import Periods
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import Floats

ROW_DECIMALS = 4
SINGLE_DECIMALS = 6
_CHUNK_ROWS = 8_192

Columns = dict[str, list[Any]]


class Span(TypedDict):
    """Two timestamps."""

    start: str
    end: str


class Stamps(list[str | None]):
    """A column of ISO timestamps, which a page may shorten."""


class Spans(list[list[Span]]):
    """A column that holds several periods in each cell."""


@dataclass(frozen=True)
class Table:
    """Rows are computed as they are read, so `chunks` never holds a million of them together."""

    title: str
    size: int
    read: Callable[[slice], Columns]

    @classmethod
    def of(cls, title: str, columns: Columns) -> Self:
        """From columns already at hand."""
        size = len(next(iter(columns.values())))
        return cls(title, size, lambda rows: sliced(columns, rows))

    @classmethod
    def of_row(cls, title: str, record: dict[str, Any]) -> Self:
        """From one row."""
        return cls.of(title, {name: [value] for name, value in record.items()})

    @cached_property
    def columns(self) -> Columns:
        """Every row at once, shared by the text and the structured result."""
        return self.read(slice(0, self.size))

    def chunks(self) -> Iterator[Columns]:
        """At least one chunk, with progress reported after each."""
        for first in range(0, max(self.size, 1), _CHUNK_ROWS):
            end = min(first + _CHUNK_ROWS, self.size)
            yield self.read(slice(first, end))
            checkpoint(end, self.size)


def sliced(columns: Columns, rows: slice) -> Columns:
    """Some rows of each column."""
    return {name: type(cells)(cells[rows]) for name, cells in columns.items()}


def records(columns: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """The same cells, row by row."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def numbers(values: Floats, decimals: int = ROW_DECIMALS) -> list[float | None]:
    """Rounded, with None for NaN and no minus on a zero."""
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
    """`numbers` for angles that must stay below 360 when rounded."""
    return [0.0 if cell == 360.0 else cell for cell in numbers(values_deg, decimals)]


def single(values: Floats) -> float:
    """The one value of an array, as a result gives it."""
    return round(float(values.item()), SINGLE_DECIMALS) + 0.0


def single_bearing(values_deg: Floats) -> float:
    """`single`, below 360."""
    return single(values_deg) % 360.0


def stamps(zone: Zone, utc_s: Floats) -> Stamps:
    """Timestamps, with None for NaN."""
    known = ~np.isnan(utc_s)
    found = zone.stamps(utc_s[known])
    if len(found) == utc_s.size:
        return Stamps(found)
    each = iter(found)
    return Stamps(next(each) if is_known else None for is_known in known.tolist())


def spans(zone: Zone, periods: Periods, starts_s: Floats, ends_s: Floats) -> Spans:
    """For each day, given by its two ends, the parts of the periods that fall in it."""
    days = [periods.within(*day) for day in zip(starts_s.tolist(), ends_s.tolist(), strict=True)]
    starts = iter(zone.stamps(np.concatenate([day.start_s for day in days])))
    ends = iter(zone.stamps(np.concatenate([day.end_s for day in days])))
    return Spans([Span(start=next(starts), end=next(ends)) for _ in day.start_s] for day in days)
