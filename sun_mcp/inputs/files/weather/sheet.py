"""A weather file's cells, as its maker wrote them or as a spreadsheet saved them."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.refusal import Refusal, quoted

_HEAD_LINES = 60
_EMPTY = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--"}


class Row(NamedTuple):
    """`line` counts from 1."""

    line: int
    cells: list[str]

    def words(self) -> list[str]:
        """In lower case, with single spaces."""
        return [" ".join(cell.lower().replace("_", " ").split()) for cell in self.cells]

    def number(self, column: int, name: str) -> float:
        return float(Body([self]).numbers(column, name, is_required=True)[0])


class Body(NamedTuple):
    """The rows of data."""

    rows: list[Row]

    @property
    def lines(self) -> list[int]:
        return [row.line for row in self.rows]

    def texts(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def numbers(self, column: int, name: str, *, is_required: bool = False) -> Floats:
        """An empty cell is NaN."""
        texts = self.texts(column)
        try:
            values = np.array(texts, dtype=float)
        except ValueError:
            values = np.array(
                [_number(*cell, name) for cell in zip(texts, self.lines, strict=True)]
            )
        if is_required and not np.isfinite(values).all():
            raise at_line(self.lines[np.isfinite(values).argmin()], f"has no {name}.")
        return values

    def parts(self, column: int, pattern: str, name: str) -> Floats:
        """The numbers that a pattern's groups find in each cell, a row for each group."""
        texts, shape = self.texts(column), re.compile(pattern, re.ASCII)
        read = {}
        for text in dict.fromkeys(texts):
            if not (found := shape.fullmatch(text.strip())):
                line = self.lines[texts.index(text)]
                raise at_line(line, f"has {quoted(text)} where a {name} should be.")
            read[text] = found.groups("0")
        return np.array([read[text] for text in texts], dtype=float).T


class Sheet:
    """Blank lines, comments, and a title above or notes below the data change nothing."""

    def __init__(self, text: str) -> None:
        self._lines = text.splitlines()
        sample = "".join(self._lines[:_HEAD_LINES])
        self._separator = next((s for s in "\t;|" if sample.count(s) > len(sample) / 40), ",")
        self.head = self._rows(0, _HEAD_LINES, -1)

    def find(self, *wanted: str) -> Row | None:
        """The first row near the top in which a cell starts with each of these."""
        for row in self.head:
            words = "\n".join(["", *map(str.strip, row.cells)]).lower().replace("_", " ")
            if all(f"\n{start}" in words for start in wanted):
                return row
        return None

    def body(self, below: Row, last_column: int) -> Body:
        """The rows that have numbers. One that is lost among them shows as a gap."""
        rows = self._rows(below.line, len(self._lines), last_column + 1)
        numeric = [row for row in rows if next(filter(None, row.cells)).lstrip()[:1].isdigit()]
        if not numeric:
            raise at_line(below.line, "has no rows of weather below it.")
        return Body(numeric)

    def _rows(self, first: int, end: int, most_cuts: int) -> list[Row]:
        rows = []
        for number, line in enumerate(self._lines[first:end], start=first + 1):
            cells = line.split(self._separator, most_cuts)
            if '"' in line:
                try:
                    cells = next(
                        csv.reader([line], delimiter=self._separator, skipinitialspace=True)
                    )
                except csv.Error:
                    raise at_line(number, "cannot be split into cells.") from None
            if any(cells):
                rows.append(Row(number, cells))
        return rows


def column_of(heading: Row, names: Sequence[str]) -> int | None:
    """The first column with one of these names, with or without a unit after it."""
    words = [re.sub(r" [(\[].*", "", word) for word in heading.words()]
    return next((words.index(name) for name in names if name in words), None)


def at_line(line: int, cause: str) -> Refusal:
    """A refusal that names the place in the file."""
    return Refusal(f"weather_file line {line} {cause}")


def _number(text: str, line: int, name: str) -> float:
    try:
        return (
            np.nan
            if text.strip().lower() in _EMPTY
            else float(text.replace(",", ".").replace("−", "-"))
        )
    except ValueError:
        raise at_line(line, f"has {quoted(text)} for {name}, which is not a number.") from None
