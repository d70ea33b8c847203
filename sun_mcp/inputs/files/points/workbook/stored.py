"""The cells that a sheet's XML stores (ECMA-376, part 1, 18.3), with merged ones filled down."""

import re
from collections.abc import Iterator
from functools import partial
from typing import IO, NamedTuple

from openpyxl.utils.cell import column_index_from_string

from sun_mcp.core.progress import checkpoint
from sun_mcp.inputs.files import xml
from sun_mcp.refusal import Refusal, quoted

WAY_OUT = "Save the sheet as CSV."
_CHUNK_BYTES = 1 << 18
_LAST_ROW, _LAST_COLUMN = 1 << 20, 1 << 14  # Excel's own limits.
_ROW_START = re.compile(rb"<(?:\w+:)?row ")
_NO_ROWS_ALONE = (b"v>", b"is>", b"f>", b"sheetData", b"mergeCell")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')


class StoredCell(NamedTuple):
    """A cell that has a value."""

    kind: str
    """Its type: `n` for a number, `s` for the index of a shared string, `b` for a flag, or text."""
    value: str
    style: int


def too_large(most_bytes: int) -> Refusal:
    """Make the refusal for a workbook that is over a limit."""
    most = f"{most_bytes // 1_000_000:,} MB"
    return Refusal(f"points_file is a workbook of over {most} unzipped. {WAY_OUT}")


class StoredSheet:
    """A sheet's XML, without its long stretches of rows that have nothing but a format."""

    def __init__(self, name: str, file: IO[bytes], most_bytes: int, is_uncalculated: bool) -> None:
        self._name, self._is_uncalculated = name, is_uncalculated
        self._pieces, self.size_bytes = list[bytes](), 0
        for piece in _whole_rows(file):
            # To look for a value's tag is a hundred times as quick as to parse the rows.
            if any(mark in piece for mark in _NO_ROWS_ALONE) or not _ROW_START.match(piece):
                self._pieces.append(piece)
                self.size_bytes += len(piece)
            if self.size_bytes > most_bytes:
                raise too_large(most_bytes)
        # They are listed after the rows, so in the last piece.
        self._last_merged_row = {
            (int(top), column_index_from_string(column.decode()) - 1): int(bottom)
            for column, top, bottom in _MERGED.findall(b"".join(self._pieces[-1:]))
        }

    def rows(self) -> Iterator[tuple[int, dict[int, StoredCell]]]:
        """Yield the number of each row that has a value, and its cells by their columns from 0."""
        merged: dict[int, tuple[StoredCell, int]] = {}
        for number, cells in self._rows():
            if self._last_merged_row:
                merged = {at: held for at, held in merged.items() if number <= held[1]}
                cells |= {at: cell for at, (cell, _) in merged.items()}
                for at, cell in cells.items():
                    if last := self._last_merged_row.get((number, at)):
                        merged[at] = cell, last
            yield number, cells

    def _rows(self) -> Iterator[tuple[int, dict[int, StoredCell]]]:
        number, column, cells, cell = 0, -1, dict[int, StoredCell](), dict[str, str]()
        value, is_formula, is_phonetic = "", False, False
        texts = (piece.decode() for piece in self._pieces)
        for name, attributes, content, _ in xml.tags(texts, "points_file"):
            if attributes is not None:
                if name == "c":
                    cell, value, is_formula = attributes, "", False
                    letters = cell.get("r", "").rstrip("0123456789")
                    column = column_index_from_string(letters) - 1 if letters else column + 1
                elif name == "row":
                    number, column, cells = int(attributes.get("r", number + 1)), -1, {}
                is_formula |= name == "f"
                is_phonetic |= name == "rPh"
            elif name == "v" or (name == "t" and not is_phonetic):
                value += content
            elif name == "c":
                if is_formula:
                    self._check_worked_out(cell, value, number)
                if value:
                    cells[column] = StoredCell(cell.get("t", "n"), value, int(cell.get("s", 0)))
            elif name == "rPh":
                is_phonetic = False
            elif name == "row" and cells:
                if number > _LAST_ROW or max(cells) >= _LAST_COLUMN:
                    raise Refusal(f"points_file is a workbook with too many cells. {WAY_OUT}")
                yield number, cells

    def _check_worked_out(self, cell: dict[str, str], value: str, number: int) -> None:
        """Refuse a formula whose result was never stored. One that gives empty text has a type."""
        if (value == "0" and self._is_uncalculated) or not (value or cell.get("t") == "str"):
            where = cell.get("r") or f"row {number}"
            raise Refusal(
                f"points_file has a formula with no stored value in {where[:12]} of the sheet "
                f"{quoted(self._name)}. Open the workbook in a spreadsheet, recalculate it and "
                "save it again."
            )


def _whole_rows(file: IO[bytes]) -> Iterator[bytes]:
    """Cut a sheet's XML into pieces that each start with a row, but for the first."""
    held: list[bytes] = []
    for chunk in iter(partial(file.read, _CHUNK_BYTES), b""):
        checkpoint()
        if (row := _ROW_START.search(chunk)) and held:
            yield b"".join([*held, chunk[: row.start()]])
            held, chunk = [], chunk[row.start() :]
        held.append(chunk)
    yield b"".join(held)
