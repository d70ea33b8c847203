"""A user's table of times and places, read a block at a time and as often as needed."""

import io
import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain, islice, pairwise
from typing import IO, TYPE_CHECKING

from sun_mcp.core.progress import checkpoint
from sun_mcp.inputs.files.delimited import Block, csv_blocks
from sun_mcp.inputs.files.opening import FileKind, Files, Rereading
from sun_mcp.inputs.files.points.gpx import GPX_LAYOUT, gpx_blocks
from sun_mcp.inputs.files.points.layout import (
    LINES_SEARCHED,
    ROWS_SAMPLED,
    NamedColumns,
    find_layout,
    holds_data,
)
from sun_mcp.inputs.files.points.other_rows import MOST_LAST_ROWS, totals_at_end
from sun_mcp.inputs.files.text import LONGEST_LINE_CHARS, TextStream, encoding_of, unwrapped
from sun_mcp.refusal import Refusal, quoted

if TYPE_CHECKING:
    from sun_mcp.inputs.files.points.workbook import SheetText

_ARGUMENT = "points_file"
_POINTS_FILE = FileKind(
    (".csv", ".gpx", ".tsv", ".txt", ".dat", ".xlsx"),
    is_reread=True,
    for_a_photo="Give its time and place in points, or list them as CSV with exiftool -csv",
)
_JSON = re.compile(r'\{\s*["}]|\[\s*[\[\]{"]')


class PointsTable:
    """A user's file of points: CSV, GPX or a workbook, as its content shows."""

    def __init__(self, files: Files, name: str, asked: NamedColumns, notes: list[str]) -> None:
        opening = partial(files.open, _ARGUMENT, name, _POINTS_FILE)
        with opening() as file:
            sheet = _sheet_of_data(file, asked, notes) if file.read(4) == b"PK\x03\x04" else None
        self._file = Rereading(partial(io.BytesIO, sheet.csv) if sheet else opening, _ARGUMENT)
        with closing(self._file.chunks()) as chunks:
            self.encoding = encoding_of(chunks)
        with self._text() as text:
            start = text.piece().lstrip("\ufeff \t\r\n")
        if not start:
            raise Refusal(f"{_ARGUMENT} {quoted(name, 200)} is empty.")
        if _JSON.match(unwrapped(start).lstrip()) and not sheet:
            raise Refusal(
                f"{_ARGUMENT} {quoted(name, 200)} is JSON, which is not read. Convert it to CSV or "
                "GPX, or give its times and places in points."
            )
        self.is_gpx = start.startswith("<") and not sheet
        self.layout = GPX_LAYOUT if self.is_gpx else find_layout(self._first_lines(), asked)
        if sheet:
            times = self.layout.times._replace(serial_zero=sheet.serial_zero)
            self.layout = self.layout._replace(times=times)

    def blocks(self, reading: int = 0, readings: int = 0) -> Generator[Block, None, None]:
        """Read the rows, a block at a time.

        For the report of progress, this is pass number `reading`, from 0, of `readings` passes over
        the file. With no `readings`, no progress is reported.
        """
        layout = self.layout
        with self._text() as text:
            rows = csv_blocks(text, layout.separator, len(layout.header), layout.lines_above)
            for block in gpx_blocks(text) if self.is_gpx else _marked(rows, layout.unit_rows):
                yield block
                size = self._file.size_bytes if readings else 0
                checkpoint(reading * size + min(text.bytes_read, size), readings * size)

    @contextmanager
    def _text(self) -> Iterator[TextStream]:
        with closing(self._file.chunks()) as chunks:
            yield TextStream(chunks, self.encoding, _ARGUMENT)

    def _first_lines(self) -> list[str]:
        """Read enough lines to find the header and to sample the rows below it."""
        lines, chars = list[str](), 0
        with self._text() as text:
            while len(lines) < LINES_SEARCHED + ROWS_SAMPLED and chars < 4 * LONGEST_LINE_CHARS:
                if not (line := text.line()):
                    break
                lines.append(line)
                chars += len(line)
        return lines


def _sheet_of_data(workbook: IO[bytes], asked: NamedColumns, notes: list[str]) -> "SheetText":
    """Choose the first visible sheet that has a table of times, or else the first with anything."""
    from sun_mcp.inputs.files.points.workbook import Workbook

    book, chosen = Workbook(workbook, asked), None
    with closing(book.visible_sheets()) as sheets:
        for sheet in sheets:
            chosen = chosen or sheet
            lines = islice(io.BytesIO(sheet.csv), LINES_SEARCHED + ROWS_SAMPLED)
            if holds_data([line.decode() for line in lines], asked):
                chosen = sheet
                break
    if chosen is None:
        raise Refusal(f"{_ARGUMENT} is a workbook whose visible sheets are empty.")
    if book.sheet_count > 1:
        notes.append(f"Of the workbook's sheets, only {quoted(chosen.name)} was read.")
    return chosen


def _marked(blocks: Iterator[Block], unit_rows: int) -> Iterator[Block]:
    """Put the rows of units at the start, and of totals at the end, in blocks of their own."""
    for block, following in pairwise(chain(blocks, [None])):
        assert block is not None
        units = min(unit_rows, len(block))
        near_the_end = max(units, len(block) - MOST_LAST_ROWS)
        totals = 0 if following else totals_at_end(block.split_rows(near_the_end))
        unit_rows -= units
        if not units and not totals:
            yield block
            continue
        rows, end = block.split_rows(), len(block) - totals
        for part, is_data in (
            (slice(units), False),
            (slice(units, end), True),
            (slice(end, None), False),
        ):
            if rows[part]:
                yield Block(block.argument, block.line_numbers[part], rows[part], is_data=is_data)
