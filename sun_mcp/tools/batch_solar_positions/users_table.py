"""The Sun for every row of a user's table, in bounded memory.

The first reading checks every row and finds the angles, which an export keeps in a temporary file.
The second copies the user's cells beside them.
"""

import codecs
import weakref
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.files.points.reader import PointsReader
from sun_mcp.refusal import Refusal
from sun_mcp.render.spreadsheet import may_hold_formula, users_lines
from sun_mcp.tools.batch_solar_positions.sun_rows import OUR_COLUMNS, Tally, sun_rows

FIRST_ROWS = 100
_ROW_BYTES = 8 * len(OUR_COLUMNS)


class SunTable:
    """The Sun for each row of a user's file. Making one reads the whole file."""

    def __init__(self, reader: PointsReader, *, is_export: bool) -> None:
        self._table, self.tally = reader.table, Tally()
        self.first_rows, self.first_labels = np.empty((0, len(OUR_COLUMNS))), list[str | None]()
        self._kept = SpooledTemporaryFile(1 << 22)  # noqa: SIM115 - It lives as long as this does.
        weakref.finalize(self, self._kept.close)
        label = self._table.layout.others.get("label")
        for block in self._table.blocks(0, 2 if is_export else 1):
            self.tally.add(rows := sun_rows(*reader.points(block)))
            if is_export:
                self._keep(rows)
            if room := min(FIRST_ROWS - len(self.first_rows), len(rows)):
                self.first_rows = np.vstack([self.first_rows, rows[:room]])
                labels = [""] * room if label is None else block.column(label)[:room]
                self.first_labels += [" ".join(text.split())[:60] or None for text in labels]

    def write_csv(self, file: IO[bytes]) -> int:
        """Write the user's columns and then ours, which are renamed where a name is taken."""
        header, written = list(self._table.layout.header), 0
        for name in OUR_COLUMNS:
            while name in header:
                name = f"sun_{name}"
            header.append(name)
        mark = b"" if self._table.is_ascii else codecs.BOM_UTF8
        file.write(mark + f"{users_lines([header])[0]}\r\n".encode())
        self._kept.seek(0)
        for block in self._table.blocks(1, 2):
            rows = np.frombuffer(self._kept.read(len(block) * _ROW_BYTES)).reshape(-1, 4)
            # A log that has grown since the first reading is cut where that ended.
            pairs = zip(_their_cells(block), line_ends(rows[:, 0], rows[:, 1:]), strict=False)
            file.write("".join(chain.from_iterable(pairs)).encode())
            written += len(rows)
        if written < self.tally.total:
            raise Refusal("points_file changed while it was being read. Try again on a copy.")
        return written

    def _keep(self, rows: Floats) -> None:
        try:
            self._kept.write(rows.tobytes())
        except OSError as error:
            raise Refusal(f"The temporary folder cannot be written to: {error.strerror}.") from None


def _their_cells(block: Block) -> list[str]:
    if block.plain is None:
        return users_lines(block.rows)
    lines = block.plain.split("\n")
    return (
        users_lines(line.split(",") for line in lines) if may_hold_formula(block.plain) else lines
    )


_MINUTES = np.array([f"T{minute // 60:02}:{minute % 60:02}:" for minute in range(1440)], "S")
_SECONDS = np.array([f"{second:02}+00:00" for second in range(60)], "S")
_DEGREES = np.array([[f",{sign}{whole}." for whole in range(360)] for sign in ("", "-")], "S")
_DECIMALS = np.array([f"{part:04}" for part in range(10_000)], "S")


def line_ends(utc_s: Floats, angles_deg: Floats) -> list[str]:
    """Print our cells for each row, as `,2026-06-21T12:00:00+00:00,-3.1416` and a line break.

    The cells are empty where the time is NaN. They are put together from tables of digits, which is
    over three times as fast as formatting each number.
    """
    day, second = np.divmod(np.rint(np.nan_to_num(utc_s)).astype(np.int64), 86_400)
    days, which = np.unique(day, return_inverse=True)
    dates = np.char.add(b",", days.astype("datetime64[D]").astype("S10"))
    pieces = [dates[which], _MINUTES[second // 60], _SECONDS[second % 60]]
    for steps in np.rint(np.nan_to_num(angles_deg.T) * _DECIMALS.size).astype(np.int64):
        whole, part = np.divmod(np.abs(steps), _DECIMALS.size)
        pieces += [_DEGREES[(steps < 0) * 1, whole % 360], _DECIMALS[part]]
    pieces.append(np.full(utc_s.size, b"\r\n"))
    # Each piece is padded to its table's width with zero bytes.
    text = np.hstack([piece.view(np.uint8).reshape(-1, piece.itemsize) for piece in pieces])
    is_empty, cells = np.isnan(utc_s), 1 + angles_deg.shape[1]
    text[is_empty, :-2] = 0
    text[is_empty, :cells] = ord(",")
    return text.tobytes().replace(b"\0", b"").decode().splitlines(keepends=True)
