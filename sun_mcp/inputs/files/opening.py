"""The one way to a user's file and its text: any path for scripts, and one folder over MCP."""

import codecs
import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path, PureWindowsPath
from typing import IO, NamedTuple

from sun_mcp import limits
from sun_mcp.refusal import Refusal, quoted

_MOST_LISTED = 20
_MOST_VISITED = 5_000


class FileKind(NamedTuple):
    """What an argument's files look like."""

    suffixes: tuple[str, ...]
    most_bytes: int = limits.FILE_BYTES


class Files(NamedTuple):
    """Which files a call may read. By default, none."""

    folder: Path | None = None
    anywhere: bool = False

    def read(self, argument: str, name: str, kind: FileKind) -> bytes:
        """Read the whole of a file, unzipped."""
        with self.open(argument, name, kind) as file:
            content = file.read(kind.most_bytes + 1)
        if len(content) > kind.most_bytes:
            limit = f"{kind.most_bytes // 1000:,} KB"
            raise Refusal(f"{argument} {quoted(name, 200)} is over the limit of {limit}.")
        if not content.strip():
            raise Refusal(f"{argument} {quoted(name, 200)} is empty.")
        return content

    @contextmanager
    def open(self, argument: str, name: str, kind: FileKind) -> Iterator[IO[bytes]]:
        """Open a file as a stream, unzipped."""
        path = Path(name).expanduser() if self.anywhere else self._inside(argument, name, kind)
        try:
            with path.open("rb") as file, _unzipped(file) as content:
                yield content
        except (OSError, EOFError, zipfile.BadZipFile, zlib.error) as error:
            cause = getattr(error, "strerror", None) or f"it is a damaged or odd archive ({error})"
            raise Refusal(f"{argument} {quoted(name, 200)} cannot be read: {cause}.") from None

    def _inside(self, argument: str, name: str, kind: FileKind) -> Path:
        if self.folder is None:
            raise Refusal(
                f"{argument} cannot be used: this server has no data folder. The user can start it "
                "with --data-dir FOLDER (or SUN_MCP_DATA_DIR), and put the file there."
            )
        folder = self.folder.resolve()
        if path := _file_within(folder, name):
            return path
        # One message for all, so that it tells nothing of what lies outside.
        fitting = sorted(islice(_names_within(folder, kind), _MOST_LISTED))
        there = ", ".join(quoted(name, 200) for name in fitting) or "none"
        raise Refusal(
            f"{argument} {quoted(name, 200)} is not a file in the data folder. Give a name within "
            f"it, not a full path. Its files ending in {', '.join(kind.suffixes)}: {there}."
        )


def _file_within(folder: Path, name: str) -> Path | None:
    """Find a file inside the folder.

    Every step must stay inside, or a way out and back would show what is there.
    """
    written = PureWindowsPath(name)  # It splits at either slash, and knows drives and shares.
    if written.anchor or ".." in written.parts:
        return None
    path = folder
    try:
        for part in written.parts:
            path = (path / part).resolve(strict=True)
            if not path.is_relative_to(folder):
                return None
        return path if path.is_file() else None
    except (OSError, RuntimeError, ValueError):
        return None


def _names_within(folder: Path, kind: FileKind) -> Iterator[str]:
    paths = (Path(top, name) for top, _, names in os.walk(folder) for name in sorted(names))
    for path in islice(paths, _MOST_VISITED):
        name = path.relative_to(folder).as_posix()
        fits = name.lower().removesuffix(".gz").removesuffix(".zip").endswith(kind.suffixes)
        if fits and not name.startswith(".") and _file_within(folder, name):
            yield name


@contextmanager
def _unzipped(file: io.BufferedReader) -> Iterator[IO[bytes]]:
    start = file.peek(4)[:4]
    if start.startswith(b"\x1f\x8b"):
        with gzip.GzipFile(fileobj=file) as content:
            yield content  # type: ignore[misc]
    elif start == b"PK\x03\x04":
        with zipfile.ZipFile(file) as archive, _only_member(archive) as member:
            yield member
    else:
        yield file


def _only_member(archive: zipfile.ZipFile) -> IO[bytes]:
    names = [n for n in archive.namelist() if not n.endswith("/") and not n.startswith("__MACOSX")]
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise OSError(0, "it is a workbook. Save it as CSV")
    if len(names) != 1:
        raise OSError(0, f"it is an archive of {len(names)} files. Unzip the one you need")
    try:
        return archive.open(names[0])
    except (RuntimeError, NotImplementedError):
        raise OSError(0, "it is encrypted, or packed in a rare way. Unzip it first") from None


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    """Decode a file as UTF-8, UTF-16 or UTF-32, or else as Windows-1252.

    Code pages agree on digits, signs and separators, so a wrong guess can only garble words.
    """
    if encoding := wide_encoding(data):
        return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def wide_encoding(start: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32, by a byte-order mark or by the zeros."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[0::2].count(0) else "utf-16-be"
    return None
