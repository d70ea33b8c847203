"""A table as CSV that opens cleanly in Excel and pandas."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import IO, Any

import numpy as np

from sun_mcp.render.table import Columns, Table, printed

_USER_TEXT = ("label",)
# Excel in much of Europe splits at semicolons, so a cell can start in the middle of a text.
_BEFORE_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@＝＋－＠])""")
_ANY_SIGN = re.compile("[-=+@＝＋－＠]").search
# A number, an offset or a coordinate, or a pair of them, can do nothing in a spreadsheet.
_FIGURES = r"""[\d.](?:[\d.,: °º'"′″%NSEW]|deg|(?<=°)[CF]|(?<=[, eE])[-+]|(?<=\d)e)*"""
_BEFORE_USERS_FORMULA = re.compile(
    rf"{_BEFORE_FORMULA.pattern}(?!\s*[-+](?:{_FIGURES})?\s*(?:$|[;\t\r\n]))"
)
# By byte: a separator or white space. One that is not ASCII may be part of a wide space.
_MAY_PRECEDE_CELL = np.array([not 32 < code < 128 or chr(code) in ",;" for code in range(256)])
_OPENING_SIGN = 0xFF  # UTF-8 never has this byte.


def write_table(table: Table, file: IO[bytes]) -> int:
    """Write a header and then the rows, in chunks, and return their number."""
    for index, columns in enumerate(table.chunks()):
        text = io.StringIO()
        writer = csv.writer(text)
        if index == 0:
            # Excel reads UTF-8 only after a byte-order mark, which other readers may trip on.
            if columns.keys() & _USER_TEXT and not _is_ascii(table.columns):
                file.write(codecs.BOM_UTF8)
            writer.writerow(columns)
        writer.writerows(zip(*(_cells(*column) for column in columns.items()), strict=True))
        file.write(text.getvalue().encode())
    return table.size


def _is_ascii(columns: Columns) -> bool:
    return all((cell or "").isascii() for name in _USER_TEXT for cell in columns[name])


def _cells(name: str, cells: Sequence[Any]) -> Sequence[Any]:
    if name in _USER_TEXT:
        return [cell and _BEFORE_FORMULA.sub("'", cell) for cell in cells]
    texts: list[Any] = printed(cells)
    if texts and isinstance(texts[0], list):
        return [" ".join(f"{span['start']}/{span['end']}" for span in cell) for cell in texts]
    return texts


def users_lines(rows: Iterable[Sequence[str]]) -> list[str]:
    """Write a user's rows as lines of CSV with no ends. Text stays text, and numbers numbers."""
    lines = _Lines()
    csv.writer(lines).writerows([*map(_as_text, row), ""] for row in rows)
    return [line.removesuffix(",\r\n") for line in lines]


def may_hold_formula(plain: str) -> bool:
    """Say whether lines of CSV without quotes need escaping before they are written."""
    if any(sign in plain for sign in "=@＝＋－＠"):
        return True
    codes = np.frombuffer(f"\n{plain}\n".encode(errors="replace"), np.uint8).copy()
    signs = np.flatnonzero((codes == ord("-")) | (codes == ord("+")))
    codes[signs[_MAY_PRECEDE_CELL[codes[signs - 1]]]] = _OPENING_SIGN
    # A sign that opens a cell is harmless if, without its digits, the cell ends there.
    rest = np.frombuffer(codes.tobytes().translate(None, b"0123456789."), np.uint8)
    ends_cell = (rest == ord(",")) | (rest == ord("\n"))
    return bool(((rest[:-1] == _OPENING_SIGN) & ~ends_cell[1:]).any())


def _as_text(cell: str) -> str:
    return _BEFORE_USERS_FORMULA.sub("'", cell) if _ANY_SIGN(cell) else cell


class _Lines(list[str]):
    """A list that a CSV writer can write its rows to."""

    def write(self, line: str) -> None:
        self.append(line)
