"""An Excel workbook's first sheet, as CSV."""

import csv
import io
import warnings
import zipfile
from datetime import datetime, time, timedelta
from typing import IO, Any

from sun_mcp import limits
from sun_mcp.core.progress import checkpoint
from sun_mcp.refusal import Refusal

_WAY_OUT = "Save the sheet as CSV."
_MOST_ROWS = 1 << 20  # Excel's own limit.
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


def write_first_sheet(workbook: IO[bytes], target: IO[bytes]) -> list[str]:
    """Write each row of the first sheet as CSV, and return the names of all the sheets."""
    import openpyxl

    with zipfile.ZipFile(workbook) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
            most = f"{limits.WORKBOOK_BYTES // 1_000_000} MB"
            raise Refusal(f"points_file is a workbook of over {most} unzipped. {_WAY_OUT}")
    text = io.TextIOWrapper(target, "utf-8", "replace", newline="")
    try:
        # The library warns of styles and extensions that it drops, which are not read here.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                workbook, read_only=True, data_only=True, keep_links=False
            )
            sheet, writer = book.worksheets[0], csv.writer(text)
            sheet.reset_dimensions()  # Some programs state them wrongly.
            for number, row in enumerate(sheet.iter_rows(), start=1):
                checkpoint()
                writer.writerow(map(_text, row))
                if number > _MOST_ROWS or target.tell() > limits.WORKBOOK_BYTES:
                    raise Refusal(f"points_file is a workbook with too many cells. {_WAY_OUT}")
    except Refusal:  # It is a ValueError, and must not be reworded below.
        raise
    except _FAULTS:
        raise Refusal(f"points_file is a damaged or odd workbook. {_WAY_OUT}") from None
    finally:
        text.detach()
    return [each.title for each in book.worksheets]


def _text(cell: Any) -> str:
    """Write a cell's value. Excel's dates have no zone, so they are naive times."""
    value = cell.value
    if isinstance(value, timedelta):
        total_s = round(value.total_seconds())
        minutes, seconds = divmod(abs(total_s), 60)
        return f"{'-' if total_s < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        is_a_date = value.time() == time() and "h" not in cell.number_format.lower()
        return value.date().isoformat() if is_a_date else value.isoformat(" ")
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return "" if value is None else str(value)
