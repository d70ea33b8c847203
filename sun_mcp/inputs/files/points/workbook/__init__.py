"""An Excel workbook's sheets as CSV, with each cell as a spreadsheet shows it.

openpyxl reads the workbook's index, strings and styles. The cells are read here, since its
streaming reader hides merged cells and formulas with no value, and keeps every formatted row.
"""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import IO, Any, NamedTuple

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.xml.functions import fromstring

from sun_mcp import limits
from sun_mcp.inputs.files.points.layout import LINES_SEARCHED, NamedColumns
from sun_mcp.inputs.files.points.workbook.shown import NumberFormat, Showing
from sun_mcp.inputs.files.points.workbook.stored import (
    TOO_MANY_CELLS,
    WAY_OUT,
    StoredSheet,
    too_large,
)
from sun_mcp.refusal import Refusal

_STYLES = "xl/styles.xml"
# These formats are dates in East Asian editions of Excel, which each spell them their own way.
_EAST_ASIAN = {
    **dict.fromkeys((*range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((32, 33), "h:mm:ss"),
}
# The library has no error of its own for a broken file. XML's is a SyntaxError.
_FAULTS = (
    LookupError,
    ValueError,
    TypeError,
    AttributeError,
    SyntaxError,
    OverflowError,
    RuntimeError,
)


class SheetText(NamedTuple):
    """One sheet as CSV in UTF-8, with a line for each row."""

    name: str
    csv: bytes
    serial_zero: datetime
    """The day from which the workbook counts its dates."""


class Workbook:
    """A workbook whose sheets are converted as they are wanted."""

    def __init__(self, file: IO[bytes], asked: NamedColumns) -> None:
        with zipfile.ZipFile(file) as archive:
            sizes = {member.filename: member.file_size for member in archive.infolist()}
        shared_bytes = sum(size for name, size in sizes.items() if "/worksheets/" not in name)
        if shared_bytes > limits.WORKBOOK_BYTES:
            raise too_large(limits.WORKBOOK_BYTES)
        if sum(sizes.values()) > limits.WORKBOOK_BYTES_WITH_BLANKS:
            raise too_large(limits.WORKBOOK_BYTES_WITH_BLANKS)
        # The library warns of styles and extensions that it drops, which are not read here.
        with _refusing_damage(), warnings.catch_warnings(action="ignore"):
            reader: Any = ExcelReader(file, read_only=True, keep_links=False)
            reader.read_manifest(), reader.read_strings(), reader.read_workbook()
            self._sheets = list(reader.parser.find_sheets())
            self._formats = _number_formats(reader.archive) if _STYLES in sizes else []
            index = reader.archive.read(reader.parser.workbook_part_name)
        self._reader, self._asked = reader, asked
        # A program that cannot work out its formulas stores 0 for each, and sets this.
        self._is_uncalculated = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', index))

    @property
    def sheet_count(self) -> int:
        return len(self._sheets)

    def visible_sheets(self) -> Generator[SheetText, None, None]:
        """Yield each sheet that is neither hidden nor empty."""
        reader, room_bytes = self._reader, limits.WORKBOOK_BYTES
        for sheet, link in self._sheets:
            if sheet.state not in (None, "visible") or not link.Type.endswith("/worksheet"):
                continue
            with _refusing_damage(), reader.archive.open(link.target) as xml:
                stored = StoredSheet(sheet.name, xml, room_bytes, self._is_uncalculated)
                showing = Showing(
                    reader.shared_strings, self._formats, reader.wb.epoch, self._asked
                )
                text = _as_csv(stored, showing)
                if showing.has_hidden_midnights:  # It took the whole column to learn that.
                    text = _as_csv(stored, showing)
            room_bytes -= stored.size_bytes
            if text.strip():
                yield SheetText(sheet.name, text, reader.wb.epoch)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except Refusal:  # It is a ValueError, and must not be reworded below.
        raise
    except _FAULTS:
        raise Refusal(f"points_file is a damaged or odd workbook. {WAY_OUT}") from None


def _number_formats(archive: zipfile.ZipFile) -> list[NumberFormat]:
    """List the number format of each of the workbook's styles."""
    tree: Any = fromstring(archive.read(_STYLES))
    styles: Any = Stylesheet.from_tree(tree)
    codes = _EAST_ASIAN | BUILTIN_FORMATS | styles.custom_formats
    return [NumberFormat.of(codes.get(style.numFmtId, "General")) for style in styles.cellXfs.xf]


def _as_csv(stored: StoredSheet, showing: Showing) -> bytes:
    """Write a sheet's rows. Those that may be its header are as wide as the widest."""
    top, rest, width, written = list[list[str]](), io.StringIO(), 0, 0
    writer = csv.writer(rest)
    for number, cells in stored.rows():
        texts = showing.row(cells, is_near_the_top=number <= LINES_SEARCHED)
        width = max(width, len(texts))
        if number <= LINES_SEARCHED:
            top += [[] for _ in range(number - written - 1)] + [texts]
        else:
            rest.write("\n" * (number - written - 1))
            writer.writerow(texts)
        written = number
        if rest.tell() > limits.WORKBOOK_BYTES:
            raise Refusal(TOO_MANY_CELLS)
    start = io.StringIO()
    csv.writer(start).writerows(row and row + [""] * (width - len(row)) for row in top)
    return (start.getvalue() + rest.getvalue()).encode(errors="replace")
