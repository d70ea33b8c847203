"""A stretch of a table's rows, and CSV read into them."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from typing import IO, Any

from sun_mcp.inputs.files.decoding import wide_encoding
from sun_mcp.refusal import Refusal

BLOCK_CHARS = 1 << 19
_LONGEST_LINE = 1 << 20
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


@dataclass
class Block:
    """Rows of one width, with the line of the file that each starts on."""

    line_numbers: Sequence[int]
    width: int
    plain: str | None = None
    """The rows with commas and newlines between, where no cell needs quotes. Else `rows` is set."""
    rows: Sequence[list[str]] = ()

    def __len__(self) -> int:
        return len(self.line_numbers)

    def column(self, index: int) -> list[str]:
        return self.cells[index :: self.width]

    @cached_property
    def cells(self) -> list[str]:
        if self.plain is None:
            return list(chain.from_iterable(self.rows))
        return self.plain.replace("\n", ",").split(",")


class Text:
    """A stream of whole lines. What is not Unicode is read as Windows-1252."""

    def __init__(self, file: IO[bytes]) -> None:
        wide = wide_encoding(file.read(4096))
        file.seek(0)
        errors = "replace" if wide else "surrogateescape"
        self._stream = io.TextIOWrapper(file, wide or "utf-8-sig", errors, newline="")
        self.is_ascii = self.is_unicode = True

    def read(self, chars: int) -> str:
        """So many characters, and the rest of their last line."""
        return self._mended(self._stream.read(chars)) + self.line()

    def line(self) -> str:
        if len(line := self._stream.readline(_LONGEST_LINE)) == _LONGEST_LINE:
            raise Refusal("points_file has a line of over a million characters. Is it CSV or GPX?")
        return self._mended(line)

    def piece(self) -> str:
        """For XML, which may be one long line."""
        return self._mended(self._stream.read(BLOCK_CHARS))

    def _mended(self, text: str) -> str:
        if text.isascii():
            return text
        self.is_ascii = False
        if not _STRAY_BYTE.search(text):
            return text
        self.is_unicode = False
        return text.encode(errors="surrogateescape").decode("cp1252", errors="replace")


def csv_rows(lines: Iterator[str], separator: str) -> Any:
    """Strict, since a quote that is never closed would swallow the rows after it."""
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator == " ", strict=True)


def csv_blocks(text: Text, separator: str, width: int, lines_above: int) -> Iterator[Block]:
    """Rows that are wholly empty are passed over."""
    for _ in range(lines_above):
        text.line()
    first = lines_above + 1
    while piece := text.read(BLOCK_CHARS):
        if plain := _plain(piece, separator, width):
            lines = plain.count("\n") + 1
            block = Block(range(first, first + lines), width, plain)
        else:
            block, lines = _parsed(piece, text, separator, width, first)
        first += lines
        if block:
            yield block


def _plain(piece: str, separator: str, width: int) -> str | None:
    """Most files have no quotes and no ragged or empty rows, and are read far faster for it."""
    if '"' in piece or separator == " " or (separator != "," and "," in piece):
        return None
    piece = piece.replace("\r\n", "\n").removesuffix("\n").replace(separator, ",")
    lines = piece.split("\n")
    is_even = set(map(str.count, lines, repeat(","))) == {width - 1} and "\r" not in piece
    return piece if is_even and all(map(str.strip, lines, repeat(", \t\x1a"))) else None


def _parsed(piece: str, text: Text, separator: str, width: int, first: int) -> tuple[Block, int]:
    """With the number of lines taken, which is more than the piece's if a cell runs past it."""
    lines = list(io.StringIO(piece, newline=""))
    reader = csv_rows(chain(lines, iter(text.line, "")), separator)
    rows, numbers = list[list[str]](), list[int]()
    while reader.line_num < len(lines):
        number = first + reader.line_num
        try:
            row = next(reader)
        except csv.Error:
            raise Refusal(f"points_file line {number} has a stray or unclosed quote.") from None
        if len(row) > width and "".join(row[width:]).strip():
            raise Refusal(
                f"points_file line {number} has {len(row)} cells, and the header {width}. Put "
                f'quotes around a cell that holds "{separator}".'
            )
        if "".join(row).strip(" \t\x1a"):
            rows.append(row if len(row) == width else [*row, *[""] * width][:width])
            numbers.append(number)
    return Block(numbers, width, rows=rows), reader.line_num
