"""A user's table of times and places, CSV or GPX, read a block at a time and as often as needed."""

import io
import os
from collections.abc import Generator
from contextlib import suppress
from typing import IO

from sun_mcp.core.progress import checkpoint
from sun_mcp.inputs.files.delimited import Block, TextStream, csv_blocks
from sun_mcp.inputs.files.opening import FileKind, Files
from sun_mcp.inputs.files.points.gpx import GPX_HEADER, gpx_blocks
from sun_mcp.inputs.files.points.layout import Layout, find_layout
from sun_mcp.refusal import Refusal, quoted

_POINTS_FILE = FileKind((".csv", ".gpx", ".tsv", ".txt"))
_START_CHARS = 65_536
_GPX = Layout(GPX_HEADER, [1], {"label": 0, "latitude": 2, "longitude": 3})


class PointsTable:
    """A user's file of points, whose content tells its format.

    `is_ascii` and `is_unicode` are known once it has been read through.
    """

    def __init__(self, files: Files, name: str) -> None:
        self._files, self._name = files, name
        self.is_ascii = self.is_unicode = True
        with files.open("points_file", name, _POINTS_FILE) as file:
            text = TextStream(file, "points_file")
            start = text.piece()[:_START_CHARS]
        if not start.strip():
            raise Refusal(f"points_file {quoted(name, 200)} is empty.")
        self.is_gpx = start.lstrip("\ufeff \t\r\n").startswith("<")
        self.layout = _GPX if self.is_gpx else find_layout(start)

    def blocks(self, reading: int = 0, readings: int = 0) -> Generator[Block, None, None]:
        """Read the rows, a block at a time. Progress is reported as for one of so many readings."""
        layout = self.layout
        with self._files.open("points_file", self._name, _POINTS_FILE) as file:
            text = TextStream(file, "points_file")
            rows = csv_blocks(text, layout.separator, len(layout.header), layout.lines_above)
            for block in gpx_blocks(text) if self.is_gpx else rows:
                yield block
                done, size = _bytes_read(file) if readings else (0, 0)
                checkpoint(reading * size + done, readings * size)
            self.is_ascii, self.is_unicode = text.is_ascii, text.is_unicode


def _bytes_read(file: IO[bytes]) -> tuple[int, int]:
    """Return how many bytes of the file on disk have been read, and its size.

    A member of a zip archive tells neither.
    """
    with suppress(io.UnsupportedOperation):
        return os.lseek(file.fileno(), 0, os.SEEK_CUR), os.fstat(file.fileno()).st_size
    return 0, 0
