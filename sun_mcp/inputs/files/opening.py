"""The one way to a user's file: any path for scripts, and one folder over MCP."""

import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import count, islice
from pathlib import Path, PureWindowsPath
from typing import IO, Any, NamedTuple

from sun_mcp import limits
from sun_mcp.core.progress import checkpoint
from sun_mcp.refusal import Refusal, quoted

_CHUNK_BYTES = 1 << 19
_MOST_LISTED = 20
_MOST_VISITED = 5_000
_A_PIPE = "it is a pipe, which can be read only once. Save it as a file first"
_PHOTO = "a photograph or a picture"
_OTHER_KINDS = {
    rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|RIFF....WEBP|....ftyp(?:hei|mif|avif|crx)": _PHOTO,
    rb"II\*\0|MM\0\*": "a TIFF picture or raster",
    rb"\0...ftyp": "a video",
    rb"%PDF-": "a PDF",
    rb"PAR1\x15": "a Parquet table",
    rb"SQLite format": "a database",
    rb"[\x0c\x0e].{7}\.FIT": "a FIT recording",
}


class FileKind(NamedTuple):
    """What an argument's files look like."""

    suffixes: tuple[str, ...]
    most_bytes: int = limits.FILE_BYTES
    has_companions: bool = False
    """Whether it comes zipped with other files. It is then the one with the earliest suffix."""
    is_reread: bool = False
    """Whether it is read more than once, which a pipe does not allow."""
    for_a_photo: str = ""
    """What to do with a photograph, where one could hold what is wanted."""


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
            if kind.is_reread and (path.is_fifo() or path.is_char_device()):
                raise OSError(0, _A_PIPE)
            with path.open("rb") as file, _unzipped(file, kind) as content:
                _check_kind(content, kind)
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
    """Yield the folder's files of one kind, for a refusal to list. A huge folder is cut short."""
    paths = (Path(top, name) for top, _, names in os.walk(folder) for name in sorted(names))
    for path in islice(paths, _MOST_VISITED):
        name = path.relative_to(folder).as_posix()
        fits = name.lower().removesuffix(".gz").removesuffix(".zip").endswith(kind.suffixes)
        if fits and not name.startswith(".") and _file_within(folder, name):
            yield name


@contextmanager
def _unzipped(file: io.BufferedReader, kind: FileKind) -> Iterator[IO[bytes]]:
    """Open the content of a gzip or zip file, told by its first bytes. Any other is left as it is.

    A fault is raised as an OSError, to which `Files.open` adds the argument and the file's name.
    """
    start = file.peek(4)[:4]
    if start.startswith(b"\x1f\x8b"):
        with gzip.GzipFile(fileobj=file) as content:
            yield content  # type: ignore[misc]
    elif start == b"PK\x03\x04":
        if not file.seekable():
            raise OSError(0, _A_PIPE)
        with zipfile.ZipFile(file) as archive:
            if "xl/workbook.xml" in archive.namelist() and ".xlsx" in kind.suffixes:
                file.seek(0)
                yield file
            else:
                with _only_member(archive, kind) as member:
                    yield member
    elif start == b"\xd0\xcf\x11\xe0":
        raise OSError(0, "it is an old or a password-protected workbook. Save it as CSV")
    else:
        yield file


def _check_kind(content: Any, kind: FileKind) -> None:
    """Refuse a file whose first bytes show what it is, and that no reader takes it."""
    start = content.peek(16)[:16]
    for signature, what in _OTHER_KINDS.items():
        if re.match(signature, start, re.DOTALL):
            way_out = what == _PHOTO and kind.for_a_photo
            raise OSError(0, f"it is {what}. {way_out or 'Give ' + ' or '.join(kind.suffixes)}")


def _only_member(archive: zipfile.ZipFile, kind: FileKind) -> IO[bytes]:
    """Open the one file of an archive that can be meant, or refuse to guess among several."""
    names = [n for n in archive.namelist() if not n.endswith("/") and not n.startswith("__MACOSX")]
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise OSError(0, "it is a workbook. Save it as CSV")
    if kind.has_companions:
        by_suffix = (
            [name for name in names if name.lower().endswith(end)] for end in kind.suffixes
        )
        names = next(filter(None, by_suffix), names)
    if len(names) != 1:
        raise OSError(0, f"it is an archive of {len(names)} files. Unzip the one you need")
    try:
        return archive.open(names[0])
    except (RuntimeError, NotImplementedError):
        raise OSError(0, "it is encrypted, or packed in a rare way. Unzip it first") from None


class Rereading:
    """A file that is read several times, and must hold the same each time.

    A log may grow meanwhile, and is then cut where the first reading ended.
    """

    def __init__(
        self, opening: Callable[[], AbstractContextManager[IO[bytes]]], argument: str
    ) -> None:
        self._opening, self._argument = opening, argument
        self._seen: list[tuple[int, int]] = []
        """The length and the checksum of each chunk. The one at the end is short."""

    @property
    def size_bytes(self) -> int:
        """The file's size unzipped, or 0 until it has been read to its end."""
        is_whole = self._seen and self._seen[-1][0] < _CHUNK_BYTES
        return sum(length for length, _ in self._seen) if is_whole else 0

    def chunks(self) -> Generator[bytes, None, None]:
        """Read the file from its start, and refuse a chunk that has changed before it is used."""
        with self._opening() as file:
            for index in count():
                checkpoint()
                is_new = index == len(self._seen)
                chunk = file.read(_CHUNK_BYTES if is_new else self._seen[index][0])
                if is_new:
                    self._seen.append((len(chunk), zlib.crc32(chunk)))
                elif self._seen[index] != (len(chunk), zlib.crc32(chunk)):
                    raise Refusal(
                        f"{self._argument} changed while it was being read. Try again on a copy."
                    )
                yield chunk
                if len(chunk) < _CHUNK_BYTES:
                    return
