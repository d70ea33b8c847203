"""Delimited text, as programs write it and spreadsheets save it.

Every table that a user gives is cut into cells here: horizons, weather and points. This finds the
separator, splits the lines and reads the numbers. What the rows mean is up to each format's reader.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.text import LONGEST_LINE_CHARS, TextStream
from sun_mcp.inputs.spelling import is_missing, tidy
from sun_mcp.refusal import Refusal

BLOCK_CHARS = 1 << 19
# Surest first. A comma may be a decimal one, and a space may be within a cell.
SEPARATORS = ";\t|, "
# The csv module's own limit is an eighth of this, and is shared by the whole process.
csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE_CHARS))
NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,2})?")
_BLANKS = ", \t\n\x1a"
_IS_BLANK = np.array([chr(code) in _BLANKS for code in range(256)])


@dataclass
class Block:
    """Some rows of a table, with the line of the file that each starts on.

    The cells are held in just one of `rows`, `plain` and `kept_columns`, whichever was quickest to
    make. The methods read all three alike.
    """

    argument: str
    """The argument that named the file, for refusals."""
    line_numbers: Sequence[int]
    rows: Sequence[list[str]] = ()
    plain: str | None = None
    """In place of `rows`, where all are equally wide and need no quotes: as lines with commas."""
    kept_columns: Mapping[int, list[str]] | None = None
    """In place of `rows`, where only some columns are wanted."""
    is_data: bool = True
    """False for rows of units or of totals."""

    def __len__(self) -> int:
        return len(self.line_numbers)

    def split_rows(self, start: int = 0) -> Sequence[list[str]]:
        """Give the cells of each row from `start` on. A row may be shorter than the header."""
        if self.plain is None:
            return self.rows[start:]
        return [line.split(",") for line in self.plain.split("\n")[start:]]

    def where(self, row: int) -> str:
        return f"{self.argument} line {self.line_numbers[row]}"

    def column(self, index: int) -> list[str]:
        """Give one cell of each row, which is empty where a row is too short."""
        if self.kept_columns is not None:
            return self.kept_columns[index]
        if self.plain is None:
            return [row[index] if index < len(row) else "" for row in self.rows]
        return self._plain_cells[index :: len(self._plain_cells) // len(self)]

    def numbers(self, index: int, otherwise: Callable[[int, str], float]) -> Floats:
        """Read a column of numbers, with NaN for an empty cell.

        `otherwise` gets the row and the text of any other cell, to read it or to refuse it.
        """
        cells = self.column(index)
        for texts in (cells, (cell.replace(",", ".") for cell in cells)):
            with suppress(ValueError):
                return np.fromiter(map(float, texts), float, len(cells))
        values = np.full(len(cells), np.nan)
        for row, cell in enumerate(cells):
            if (number := number_in(tidy(cell))) is not None:
                values[row] = number
            elif not is_missing(cell):
                values[row] = otherwise(row, cell)
        return values

    @cached_property
    def _plain_cells(self) -> list[str]:
        return (self.plain or "").replace("\n", ",").split(",")


def separators_in(lines: Iterable[str]) -> list[str]:
    """Find the separators that most of these lines hold, surest first."""
    filled = [line.strip() for line in lines if line.strip()]
    return [mark for mark in SEPARATORS if 2 * sum(mark in line for line in filled) > len(filled)]


def cells_of(line: str, separator: str, most_cuts: int = -1) -> list[str]:
    """Split one line. A quote that is left open ends with the line."""
    if '"' in line:
        with suppress(csv.Error):
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(None if separator == " " else separator, most_cuts)


def number_in(cell: str) -> float | None:
    """Read a number with a decimal point or a decimal comma. Anything else gives None."""
    return float(cell.replace(",", ".")) if NUMBER.fullmatch(cell) else None


def csv_rows(lines: Iterator[str], separator: str) -> Any:
    """Make a strict CSV reader, since a quote that is never closed would swallow later rows."""
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator == " ", strict=True)


def csv_blocks(text: TextStream, separator: str, width: int, lines_above: int) -> Iterator[Block]:
    """Read the rows below a header, a block at a time.

    Rows that are wholly empty are passed over.
    """
    for _ in range(lines_above):
        text.line()
    first = lines_above + 1
    while piece := text.read(BLOCK_CHARS):
        plain, lines = _plain(piece, separator, width)
        if lines:
            block = Block(text.argument, range(first, first + lines), plain=plain)
        else:
            block, lines = _parsed(piece, text, separator, width, first)
        first += lines
        if block:
            yield block


def _plain(piece: str, separator: str, width: int) -> tuple[str, int]:
    """Return a piece as lines with commas, and their number, which is 0 if it needs the CSV reader.

    Most files have no quotes and no ragged or empty rows, and are read far faster for it.
    """
    if "\r" in piece:
        piece = piece.replace("\r\n", "\n")
    if '"' in piece or "\r" in piece or separator == " " or (separator != "," and "," in piece):
        return "", 0
    piece = piece.removesuffix("\n").replace(separator, ",")
    codes = np.frombuffer(f"{piece}\n".encode(errors="replace"), np.uint8)
    marks = np.flatnonzero((codes == ord(",")) | (codes == ord("\n")))
    is_end, lines = codes[marks] == ord("\n"), marks.size // width
    if marks.size % width or is_end.sum() != lines or not is_end[width - 1 :: width].all():
        return "", 0
    # Only a row that starts with a blank can be wholly empty.
    starts = np.r_[0, marks[width - 1 : -1 : width] + 1]
    if _IS_BLANK[codes[starts]].any() and not all(row.strip(_BLANKS) for row in piece.split("\n")):
        return "", 0
    return piece, lines


def _parsed(
    piece: str, text: TextStream, separator: str, width: int, first: int
) -> tuple[Block, int]:
    """Parse a piece as CSV, and return its rows with the number of lines taken.

    That is more than the piece holds if a quoted cell runs past its end.
    """
    lines = list(io.StringIO(piece, newline=""))
    reader = csv_rows(chain(lines, iter(text.line, "")), separator)
    rows, numbers = list[list[str]](), list[int]()
    while reader.line_num < len(lines):
        number = first + reader.line_num
        try:
            row = next(reader)
        except csv.Error as error:
            cause = "a stray or unclosed quote"
            if "field limit" in str(error):
                cause = "a cell of over a million characters, or a quote that is never closed"
            raise Refusal(f"{text.argument} line {number} has {cause}.") from None
        if len(row) > width and "".join(row[width:]).strip():
            raise Refusal(
                f"{text.argument} line {number} has {len(row)} cells, and the header {width}. Put "
                f'quotes around a cell that holds "{separator}".'
            )
        if "".join(row).strip(" \t\x1a"):
            rows.append(row[:width])
            numbers.append(number)
    return Block(text.argument, numbers, rows), reader.line_num
