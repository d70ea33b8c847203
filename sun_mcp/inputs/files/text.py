"""From a file's bytes to its text, with no byte lost, whichever program saved it."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from sun_mcp.refusal import Refusal

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

LONGEST_LINE_CHARS = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 1 << 18
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
# As Windows reads them: the five bytes that the code page leaves out are control characters.
_WINDOWS_1252 = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]
_AS_WINDOWS = "sun-mcp.windows-1252"
_WRAPPING = re.compile(r"^```.*|\A//.*+(?=\s*[{[])", re.MULTILINE)


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """Read a byte that is not UTF-8 as Windows-1252, since files are often pasted together."""
    assert isinstance(error, UnicodeDecodeError)
    return _WINDOWS_1252[error.object[error.start]], error.start + 1


codecs.register_error(_AS_WINDOWS, _as_windows)


class Encoding(NamedTuple):
    """How a file's bytes are read, and what to tell the user if that was a guess."""

    codec: str
    errors: str = _AS_WINDOWS
    """The name of the handler for bytes that the codec cannot read."""
    is_ascii: bool = False
    note: str | None = None


_WESTERN = Encoding(
    "utf-8-sig",
    note="Some of the file is not Unicode, and those letters were read as Windows-1252. If they "
    "are garbled, save it as UTF-8.",
)
_JAPANESE = Encoding("cp932", note="The file is not Unicode, and was read as Shift-JIS.")
UNKNOWN = Encoding(
    "latin-1",
    note="The file's letters are in an unknown code page, so labels are left out. An export keeps "
    "their bytes as they are. To have the labels, save it as UTF-8.",
)
"""The stand-in for an unknown code page. Each byte is one character, so it can be written back."""


def decode(data: bytes) -> str:
    """Decode a whole file. Code pages agree on digits, so a wrong guess only garbles words."""
    encoding = encoding_of([data])
    return data.decode(encoding.codec, encoding.errors)


def unwrapped(text: str) -> str:
    """Drop a chat's code fences, and a comment above JSON. Each line keeps its number."""
    text = text.lstrip("\ufeff")
    return _WRAPPING.sub("", text) if "```" in text or text.startswith("//") else text


def encoding_of(chunks: Iterable[bytes]) -> Encoding:
    """Find a file's encoding. It is read as far as its first byte that is not UTF-8."""
    rest = iter(chunks)
    start = next(rest, b"")
    if wide := _wide_codec(start[:4096]):
        return Encoding(wide, "replace")
    decoder, is_ascii = codecs.getincrementaldecoder("utf-8")(), True
    for chunk in chain([start], rest):
        try:
            is_ascii &= decoder.decode(chunk).removeprefix("\ufeff").isascii()
        except UnicodeDecodeError as error:
            # Another code page's first few bytes may pass as UTF-8 by chance. If there was sound
            # UTF-8 before those, the file is UTF-8 with some stray bytes.
            doubt_starts = max(error.start - 8, 0)
            is_ascii &= error.object[:doubt_starts].isascii()
            sample = error.object[doubt_starts : error.start + _SAMPLE_BYTES]
            return _code_page(sample) if is_ascii else _WESTERN
    return Encoding("utf-8-sig", is_ascii=is_ascii and not decoder.getstate()[0])


def _wide_codec(start: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32, by a byte-order mark or by the zeros."""
    for mark, codec in _MARKS:
        if start.startswith(mark):
            return codec
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[0::2].count(0) else "utf-16-be"
    return None


def _code_page(sample: bytes) -> Encoding:
    """Tell the code page of some bytes that are not all UTF-8, as far as that can be done.

    Western text has its accents one or two at a time, where other scripts have whole words. Of
    those, only Shift-JIS is easy to know: most of its characters start with a byte under 0xA0.
    """
    with suppress(UnicodeDecodeError):
        text = codecs.getincrementaldecoder("cp932")().decode(sample)
        firsts = [character.encode("cp932")[0] for character in text if not character.isascii()]
        is_mostly_so = sum(first < 0xA0 for first in firsts) > 0.7 * len(firsts)
        if is_mostly_so and re.search("[\u3040-\u9fff]{2}", text):
            return _JAPANESE
    runs = re.findall(rb"[\x80-\xff]+", sample)
    high = sum(map(len, runs))
    strays = sum(map(len, _STRAY_BYTES.findall(sample.decode("utf-8", "surrogateescape"))))
    is_mostly_utf8 = 3 * strays < high
    # Two of Windows' signs in a row, such as ¥«, are no Western text either.
    in_words = sum(len(run) for run in runs if len(run) > 2 or re.match(rb"[\xa1-\xbf]{2}", run))
    return _WESTERN if is_mostly_utf8 or 3 * in_words < high else UNKNOWN


class TextStream:
    """The text of a file's chunks, by lines or in pieces."""

    def __init__(self, chunks: Iterator[bytes], encoding: Encoding, argument: str) -> None:
        self.argument = argument
        self._chunks = _Chunks(chunks)
        content = io.BufferedReader(self._chunks)
        self._stream = io.TextIOWrapper(content, encoding.codec, encoding.errors, newline="")

    @property
    def bytes_read(self) -> int:
        return self._chunks.bytes_read

    def read(self, chars: int) -> str:
        """Read so many characters, and the rest of their last line."""
        return self._stream.read(chars) + self.line()

    def line(self) -> str:
        """Read the next line with its ending. At the end of the file it is empty."""
        if len(line := self._stream.readline(LONGEST_LINE_CHARS)) == LONGEST_LINE_CHARS:
            raise Refusal(
                f"{self.argument} has a line of over a million characters. Is it a table?"
            )
        return line

    def piece(self) -> str:
        """Read on with no regard to lines, since XML may be one long line."""
        return self._stream.read(LONGEST_LINE_CHARS // 2)


class _Chunks(io.RawIOBase):
    """Chunks of bytes, as a file that can be read."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._left, self.bytes_read = chunks, memoryview(b""), 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        self._left = self._left or memoryview(next(self._chunks, b""))
        size = min(len(room := memoryview(buffer)), len(self._left))
        room[:size], self._left = self._left[:size], self._left[size:]
        self.bytes_read += size
        return size
