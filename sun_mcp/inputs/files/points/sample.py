"""A table's header and first rows, from which its columns are told."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.spelling import is_missing, tidy

# Columns with no telling name are looked into only so far, since there may be thousands.
_MOST_COLUMNS, _FEW_ROWS = 300, 20


class Sample(NamedTuple):
    """A header, any rows of units under it, and the first rows of data."""

    header: list[str]
    units: list[list[str]]
    rows: list[list[str]]

    @property
    def block(self) -> Block:
        return Block("points_file", range(1, len(self.rows) + 1), self.rows)

    @property
    def columns(self) -> range:
        """The columns that are worth looking into, whatever their names."""
        return range(min(len(self.header), _MOST_COLUMNS))

    def heading(self, index: int) -> str:
        """Give a column's heading, with its units after it."""
        return " ".join(row[index] for row in (self.header, *self.units) if index < len(row))

    def filled(self, index: int, *, few: bool = False) -> list[str]:
        """Give a column's cells that are not empty, or only the first few."""
        rows = self.rows[:_FEW_ROWS] if few else self.rows
        cells = (row[index] for row in rows if index < len(row))
        return [tidy(cell[:100]) for cell in cells if not is_missing(cell)]

    def holding(self, test: Callable[[str], object], among: Iterable[int]) -> list[int]:
        """Find the columns whose first cells all pass a test."""
        filled = {index: self.filled(index, few=True) for index in among}
        return [index for index, cells in filled.items() if cells and all(map(test, cells))]
