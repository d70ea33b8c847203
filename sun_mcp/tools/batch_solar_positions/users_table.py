"""The Sun for every row of a user's table, in bounded memory.

The first reading checks every row and finds the angles, which an export keeps in a temporary file.
The second copies the user's cells beside them.
"""

import codecs
import weakref
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from sun_mcp.core.sky.atmosphere import PHASES, phase_indexes
from sun_mcp.core.units import Floats, Ints
from sun_mcp.inputs.files.points.reader import PointsReader
from sun_mcp.inputs.files.text import UNKNOWN
from sun_mcp.refusal import Refusal
from sun_mcp.render.spreadsheet import may_hold_formula, users_lines
from sun_mcp.tools.batch_solar_positions.sun_rows import OUR_COLUMNS, Tally, sun_rows

FIRST_ROWS = 100
_MOST_BLANK_COLUMNS = 100


class SunTable:
    """The Sun for each row of a user's file. Making one reads the whole file."""

    def __init__(self, reader: PointsReader, *, is_export: bool) -> None:
        self._table, self.tally = reader.table, Tally()
        self.first_rows, self.first_labels = np.empty((0, len(OUR_COLUMNS))), list[str | None]()
        self._kept = SpooledTemporaryFile(1 << 22)  # noqa: SIM115 - It lives as long as this does.
        weakref.finalize(self, self._kept.close)
        self.lines_of_no_data: list[int] = []
        header, label = self._table.layout.header, self._table.layout.label
        # A spreadsheet may save thousands of columns that have no name and no cells.
        filled = _filled_width(header)
        self._width = len(header) if filled + _MOST_BLANK_COLUMNS > len(header) else filled
        for block in self._table.blocks(0, 2 if is_export else 1):
            if is_export and self._width < len(header):
                self._width = max(self._width, *map(_filled_width, block.split_rows()))
            if not block.is_data:
                self.lines_of_no_data += block.line_numbers
                continue
            self.tally.add(rows := sun_rows(*reader.points(block)))
            if is_export:
                self._keep(rows)
            if room := min(FIRST_ROWS - len(self.first_rows), len(rows)):
                self.first_rows = np.vstack([self.first_rows, rows[:room]])
                labels = [""] * room if label is None else block.column(label)[:room]
                if self._table.encoding == UNKNOWN:
                    labels = [text if text.isascii() else "" for text in labels]
                self.first_labels += [" ".join(text.split())[:60] or None for text in labels]

    def write_csv(self, file: IO[bytes]) -> int:
        """Write the user's columns and then ours, which are renamed where a name is taken."""
        header, encoding = self._table.layout.header[: self._width], self._table.encoding
        for name in (*OUR_COLUMNS, "phase"):
            while name in header:
                name = f"sun_{name}"
            header.append(name)
        codec = encoding.codec if encoding == UNKNOWN else "utf-8"
        mark = b"" if encoding.is_ascii or encoding == UNKNOWN else codecs.BOM_UTF8
        file.write(mark + f"{users_lines([header])[0]}\r\n".encode(codec))
        self._kept.seek(0)
        for block in self._table.blocks(1, 2):
            rows = np.full((len(block), len(OUR_COLUMNS)), np.nan)
            if block.is_data:
                rows = np.frombuffer(self._kept.read(rows.nbytes)).reshape(rows.shape)
            ends = line_ends(rows[:, 0], rows[:, 1:])
            if block.plain is not None and self._width == len(self._table.layout.header):
                file.write(_side_by_side(_escaped(block.plain).encode(codec), ends))
                continue
            theirs = [row[: self._width] for row in block.split_rows()]
            # One at a time, since short rows under a wide header grow a great deal.
            for row, line, end in zip(theirs, users_lines(theirs), ends, strict=True):
                padded = line + "," * (self._width - len(row))
                file.write(b"%b%b\r\n" % (padded.encode(codec), end))
        return self.tally.total

    def _keep(self, rows: Floats) -> None:
        try:
            self._kept.write(rows.tobytes())
        except OSError as error:
            raise Refusal(f"The temporary folder cannot be written to: {error.strerror}.") from None


def _filled_width(row: list[str]) -> int:
    """Count a row's cells, up to the last that is not empty."""
    return len(row) - next((blanks for blanks, cell in enumerate(reversed(row)) if cell), len(row))


def _escaped(plain: str) -> str:
    if not may_hold_formula(plain):
        return plain
    return "\n".join(users_lines(line.split(",") for line in plain.split("\n")))


def _side_by_side(lines: bytes, ends: list[bytes]) -> bytes:
    """Put an end on each line. As one template, the lines need not be taken apart."""
    return (lines + b"\n").replace(b"%", b"%%").replace(b"\n", b"%b\r\n") % tuple(ends)


_MINUTES = np.array([f"T{minute // 60:02}:{minute % 60:02}:" for minute in range(1440)], "S")
_SECONDS = np.array([f"{second:02}+00:00" for second in range(60)], "S")
# By whole degrees, and then the same with a minus. An azimuth may round up to 360, which is 0.
_DEGREES = np.array([f",{sign}{whole % 360}." for sign in ("", "-") for whole in range(361)], "S")
_DECIMALS = np.array([f"{part:04}" for part in range(10_000)], "S")
_PHASES = np.array([f",{phase}" for phase in PHASES], "S")


def line_ends(utc_s: Floats, angles_deg: Floats) -> list[bytes]:
    """Print our cells for each row, as `,2026-06-21T12:00:00+00:00,-3.1416,night`.

    The cells are empty where the time is NaN. They are put together from tables of digits, which is
    over three times as fast as formatting each number.
    """
    is_empty = np.isnan(utc_s)
    if is_empty.any():
        utc_s, angles_deg = np.nan_to_num(utc_s), np.nan_to_num(angles_deg)
    day, second = _split(np.rint(utc_s).astype(np.int64), 86_400)
    minute, second = _split(second, 60)
    days, which = np.unique(day, return_inverse=True)
    dates = np.char.add(b",", days.astype("datetime64[D]").astype("S10"))
    pieces = [dates.take(which), _MINUTES.take(minute), _SECONDS.take(second)]
    for degrees in angles_deg.T:
        steps = np.rint(degrees * _DECIMALS.size).astype(np.int64)
        whole, part = _split(np.abs(steps), _DECIMALS.size)
        pieces += [_DEGREES.take(whole + 361 * (steps < 0)), _DECIMALS.take(part)]
    pieces += [_PHASES.take(phase_indexes(angles_deg[:, 0])), np.full(utc_s.size, b"\n")]
    # Each piece is padded to its table's width with zero bytes.
    text = np.rec.fromarrays(pieces).view(np.ndarray).view(np.uint8).reshape(utc_s.size, -1)
    text[is_empty, :-1] = 0
    text[is_empty, : 2 + angles_deg.shape[1]] = ord(",")
    return text.tobytes().translate(None, b"\0").split(b"\n")[:-1]


def _split(values: Ints, unit: int) -> tuple[Ints, Ints]:
    """Return what `np.divmod` does, in a fifth of its time."""
    whole = values // unit
    return whole, values - whole * unit
