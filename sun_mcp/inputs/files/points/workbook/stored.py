"""The cells that a sheet's XML stores (ECMA-376, part 1, 18.3), with merged ones filled down."""

import re
from collections.abc import Iterator
from functools import partial
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element, XMLPullParser

from openpyxl.utils.cell import column_index_from_string, get_column_letter
from openpyxl.xml.constants import SHEET_MAIN_NS

from sun_mcp.core.progress import checkpoint
from sun_mcp.refusal import Refusal, quoted

WAY_OUT = "Save the sheet as CSV."
TOO_MANY_CELLS = f"points_file is a workbook with too many cells. {WAY_OUT}"
# In larger pieces, parsed cells live long enough to cost the garbage collector dearly.
_CHUNK_BYTES = 1 << 13
_LAST_ROW, _LAST_COLUMN = 1 << 20, 1 << 14  # Excel's own limits.
_ROW, _CELL, _VALUE, _FORMULA = (f"{{{SHEET_MAIN_NS}}}{name}" for name in ("row", "c", "v", "f"))
_TEXTS = "{*}is/{*}t", "{*}is/{*}r/{*}t"  # Plain text, and text in several styles.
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
        parser: Any = XMLPullParser()
        number = 0
        for piece in (*self._pieces, None):
            checkpoint()
            if piece is None:
                parser.close()  # It complains if the sheet is cut short.
            else:
                parser.feed(piece)
            for row in (element for _, element in parser.read_events() if element.tag == _ROW):
                number = int(row.get("r", number + 1))
                if cells := self._cells(row, number):
                    yield number, cells
                row.clear()

    def _cells(self, row: Element, number: int) -> dict[int, StoredCell]:
        cells, column = dict[int, StoredCell](), 0
        for cell in row.findall(_CELL):
            letters, kind = cell.get("r", "").rstrip("0123456789"), cell.get("t", "n")
            column = column_index_from_string(letters) if letters else column + 1
            value = cell.findtext(_VALUE) or ""
            if kind == "inlineStr":
                value = "".join(text.text or "" for path in _TEXTS for text in cell.findall(path))
            # A formula that gives empty text has the type of text.
            is_unknown = (value == "0" and self._is_uncalculated) or not (value or kind == "str")
            if is_unknown and cell.find(_FORMULA) is not None:
                raise Refusal(
                    f"points_file has a formula with no stored value in {get_column_letter(column)}"
                    f"{number} of the sheet {quoted(self._name)}. Open the workbook in a "
                    "spreadsheet, recalculate it and save it again."
                )
            if value:
                cells[column - 1] = StoredCell(kind, value, int(cell.get("s", 0)))
        if cells and (number > _LAST_ROW or max(cells) >= _LAST_COLUMN):
            raise Refusal(TOO_MANY_CELLS)
        return cells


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
