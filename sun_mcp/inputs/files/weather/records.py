"""What the weather readers share: the sheet that they search, and the records that they return."""

import math
import re
import sys
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.delimited import Block, cells_of, separators_in
from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal, quoted

ARGUMENT = "weather_file"
_HEAD_LINES = 60

Quantity = Literal["GHI", "DNI", "DHI", "temperature", "wind speed", "albedo"]
ColumnOf = dict[Quantity, int]


class Records(NamedTuple):
    """The place and the rows of a weather file as it has them, before any check."""

    form: str
    """The format, as an answer names it."""
    name: str | None
    """The station or the town, if the file gives one."""
    latitude: float
    longitude: float
    utc_offset_h: float
    lines: Sequence[int]
    """The line of the file that each row is on, for refusals."""
    month: Floats
    day: Floats
    clock_h: Floats
    stamped_at: float
    """Where in its step a row's time is: 0 at the start, 0.5 in the middle and 1 at the end."""
    values: dict[Quantity, Floats]
    may_have_hills: bool = False
    """Whether its sunlight may already be that behind the place's hills, as PVGIS's is."""


class Line(NamedTuple):
    """A line near the top of a file, such as its heading or its place. Lines count from 1."""

    number: int
    cells: list[str]

    def words(self) -> list[str]:
        """Give the cells in lower case, with single spaces."""
        return [" ".join(cell.lower().replace("_", " ").split()) for cell in self.cells]

    def value(self, column: int, name: str) -> float:
        """Read the number in one cell, or refuse the line for having no `name`."""
        return float(required(Block(ARGUMENT, [self.number], [self.cells]), column, name)[0])


class Sheet:
    """A weather file's lines. Blank ones, titles above the data and notes below change nothing."""

    def __init__(self, text: str) -> None:
        self._lines = text.splitlines()
        marks = [mark for mark in separators_in(self._lines[:_HEAD_LINES]) if mark != " "]
        self._separator = marks[0] if marks else ","
        self.head = list(self._split(0, _HEAD_LINES, -1))

    def find(self, *wanted: str) -> Line | None:
        """Find the first line near the top in which a cell starts with each of these."""
        for line in self.head:
            words = "\n".join(["", *map(str.strip, line.cells)]).lower().replace("_", " ")
            if all(f"\n{start}" in words for start in wanted):
                return line
        return None

    def body(self, below: Line, columns: Iterable[int]) -> Block:
        """Give some columns of the rows below a line, passing over any that starts with no number.

        A damaged row that is passed over leaves a gap in the year, which is refused later.
        """
        kept, numbers = {column: list[str]() for column in columns}, array("l")
        for number, cells in self._split(below.number, len(self._lines), max(kept) + 1):
            if next(filter(None, cells)).lstrip()[:1].isdigit():
                numbers.append(number)
                for column, texts in kept.items():
                    # A year by the minute repeats the same few texts millions of times.
                    texts.append(sys.intern(cells[column]) if column < len(cells) else "")
        if not numbers:
            raise at_line(below.number, "has no rows of weather below it.")
        return Block(ARGUMENT, numbers, kept_columns=kept)

    def _split(self, first: int, end: int, most_cuts: int) -> Iterator[Line]:
        for number, line in enumerate(islice(self._lines, first, end), first + 1):
            if number % 10_000 == 0:
                checkpoint()
            if any(cells := cells_of(line, self._separator, most_cuts)):
                yield Line(number, cells)


def column_of(heading: Line, names: Sequence[str]) -> int | None:
    """Find the first column with one of these names, with or without a unit after it."""
    words = [
        word if word in names else re.sub(r" ?[(\[][^(\[]*$", "", word) for word in heading.words()
    ]
    return next((words.index(name) for name in names if name in words), None)


def at_line(line: int, cause: str) -> Refusal:
    """Make a refusal that names a line of the file."""
    return Refusal(f"{ARGUMENT} line {line} {cause}")


def columns_named(heading: Line, names: Mapping[Quantity, Sequence[str]]) -> ColumnOf:
    """Find the column of each quantity that the file has."""
    found = {quantity: column_of(heading, known) for quantity, known in names.items()}
    return {quantity: column for quantity, column in found.items() if column is not None}


def values_in(body: Block, columns: ColumnOf) -> dict[Quantity, Floats]:
    """Read the columns of numbers. Codes for missing values are left in them."""
    return {quantity: _numbers(body, column, quantity) for quantity, column in columns.items()}


def required(body: Block, column: int, name: str) -> Floats:
    """Read a column that must have a number in every row."""
    values = _numbers(body, column, name)
    if not np.isfinite(values).all():
        raise Refusal(f"{body.where(int(np.isfinite(values).argmin()))} has no {name}.")
    return values


def parts_in(body: Block, column: int, pattern: str, name: str) -> Floats:
    """Read the numbers that a pattern's groups find in each cell, as a row for each group."""
    texts, shape, read = body.column(column), re.compile(pattern, re.ASCII), {}
    for text in dict.fromkeys(texts):
        if not (found := shape.fullmatch(text.strip())):
            where = body.where(texts.index(text))
            raise Refusal(f"{where} has {quoted(text)} where a {name} should be.")
        read[text] = found.groups("0")
    return np.array([read[text] for text in texts], dtype=float).T


def _numbers(body: Block, column: int, name: str) -> Floats:
    def read_odd_cell(row: int, text: str) -> float:
        # A spreadsheet may group the thousands, as in 1 013.
        if re.fullmatch(r"\d[ ']\d{3}(?:[.,]\d+)?", written := tidy(text)):
            return float(written[0] + written[2:].replace(",", "."))
        if name == "albedo":  # It matters little, and the usual value stands in for a bad cell.
            return math.nan
        raise Refusal(f"{body.where(row)} has {quoted(text)} for {name}, which is not a number.")

    values = body.numbers(column, read_odd_cell)
    if name in ("GHI", "DNI", "DHI"):
        values[_grouped_rows(body.column(column), values)] *= 1000.0
    return values


def _grouped_rows(texts: list[str], w_m2: Floats) -> list[int]:
    """Find the sunlight that is written as 1,013 or 1.013, where that mark is no decimal one."""
    near_one = np.flatnonzero((w_m2 >= 1.0) & (w_m2 < 2.0)).tolist()
    for mark in ",.":
        rows = [row for row in near_one if re.fullmatch(rf" *1[{mark}]\d{{3}} *", texts[row])]
        if rows and len(rows) == sum(mark in text for text in texts):
            return rows
    return []
