"""An answer's main table as CSV that opens cleanly in Excel and pandas."""

import codecs
import csv
import io
import re
from typing import IO, Any

from sun_mcp.render.answer import Answer
from sun_mcp.render.table import Spans

_USER_TEXT = ("label",)
# Excel in much of Europe splits at semicolons, so a cell can start in the middle of a text.
_BEFORE_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@＝＋－＠])""")


def write_csv(answer: Answer, file: IO[bytes]) -> int:
    """One header row, then the rows in chunks. Returns their number."""
    table = answer.main_table
    for index, columns in enumerate(table.chunks()):
        text = io.StringIO()
        writer = csv.writer(text)
        if index == 0:
            # Excel reads UTF-8 only after a byte-order mark, which other readers may trip on.
            if columns.keys() & _USER_TEXT and not _is_ascii(answer):
                file.write(codecs.BOM_UTF8)
            writer.writerow(columns)
        writer.writerows(zip(*(_cells(*column) for column in columns.items()), strict=True))
        file.write(text.getvalue().encode())
    return table.size


def _is_ascii(answer: Answer) -> bool:
    columns = answer.main_table.columns
    return all((cell or "").isascii() for name in _USER_TEXT for cell in columns[name])


def _cells(name: str, cells: list[Any]) -> list[Any]:
    if isinstance(cells, Spans):
        return [" ".join(f"{span['start']}/{span['end']}" for span in cell) for cell in cells]
    if name in _USER_TEXT:
        return [cell and _BEFORE_FORMULA.sub("'", cell) for cell in cells]
    return cells
