"""Saving a file so that it appears whole or not at all, and replaces another only if asked to."""

import errno
import itertools
import os
import re
import secrets
import shutil
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

from sun_mcp.refusal import Refusal

_STEM_BYTES = 120
_BAD_NAME, _BAD_NAME_ON_WINDOWS = (errno.EINVAL, errno.ENAMETOOLONG, errno.EILSEQ), 123
# Windows keeps these names for devices, whatever their extension.
WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9¹²³]")
_drafts: set[Path] = set()


class Saved(NamedTuple):
    """A file that is now on disk."""

    path: Path
    size_bytes: int
    rows: int


def file_stem(title: str) -> str:
    """Make a file's name of a title's letters and digits, so that it cannot name another folder."""
    # Marks are kept too: in Hindi or Thai they are the vowels.
    kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in title.lower())
    stem = "-".join("".join(kept).split())
    stem = stem.encode()[:_STEM_BYTES].decode(errors="ignore").rstrip("-")
    return f"{stem}-file" if WINDOWS_DEVICE.fullmatch(stem) else stem


def numbered(stem: str, extension: str) -> Iterator[str]:
    """Yield names to try: `day.csv`, `day-2.csv` and so on."""
    yield f"{stem}.{extension}"
    yield from (f"{stem}-{number}.{extension}" for number in itertools.count(2))


def save(folder: Path, names: Iterable[str], write: Callable[[IO[bytes]], int]) -> Saved:
    """Write to a hidden file, then give it the first of `names` that is free."""
    try:
        with drafted(folder, write) as draft:
            return draft._replace(path=claim(draft.path, names))
    except OSError as error:
        raise not_saved(folder, error, "--export-dir, --output") from None


def overwrite(path: Path, write: Callable[[IO[bytes]], int]) -> Saved:
    """Replace the file that the command's user named."""
    try:
        return replace_file(path, write)
    except OSError as error:
        raise not_saved(path.parent, error, "--output") from None


def replace_file(path: Path, write: Callable[[IO[bytes]], int]) -> Saved:
    """Write to a hidden file, then put it in another's place, with its links and permissions."""
    path = path.resolve()
    with drafted(path.parent, write, like=path) as draft:
        if path.exists() and path.stat().st_nlink > 1:
            # A rename is done in one step, but would leave the file's other names with the old.
            shutil.copyfile(draft.path, path)
        else:
            draft.path.replace(path)
        return draft._replace(path=path)


@contextmanager
def drafted(
    folder: Path, write: Callable[[IO[bytes]], int], like: Path | None = None
) -> Iterator[Saved]:
    """Write a hidden file and flush it to the disk, for the caller to give it its real name.

    If the file that it is `like` exists, it takes its permissions before it has any content.
    The hidden name is removed afterwards, whether or not that succeeds.
    """
    draft = folder / f".sun-mcp-{secrets.token_hex(8)}.part"
    _drafts.add(draft)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            if like and like.exists():
                _copy_permissions(like, draft)
            rows = write(file)
            file.flush()
            os.fsync(file.fileno())
            size_bytes = file.tell()
        yield Saved(draft, size_bytes, rows)
    finally:
        with suppress(OSError):
            draft.unlink()
        _drafts.discard(draft)


def claim(draft: Path, names: Iterable[str]) -> Path:
    """Give a draft the first of some names that is free."""
    for name in names:
        with suppress(FileExistsError):
            _link(draft, draft.parent / name)
            return draft.parent / name
    raise already_exists(draft.parent / name)


def not_saved(folder: Path, error: OSError, flags: str) -> Refusal:
    """Make the refusal for a file that could not be written. `flags` choose another folder."""
    if error.errno in _BAD_NAME or getattr(error, "winerror", None) == _BAD_NAME_ON_WINDOWS:
        return Refusal(
            f"The file could not be saved in {folder}: this system does not allow its name. "
            'Nothing was written. Choose a shorter name, with none of < > : " | ? *.'
        )
    cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
    return Refusal(
        f"The file could not be saved in {folder}: {cause}. Nothing was written. Free some "
        f"space, or choose a folder that can be written to ({flags})."
    )


def discard_drafts() -> None:
    """Remove the files that any thread is still writing, as the process is about to end."""
    for draft in _drafts.copy():
        with suppress(OSError):
            draft.unlink()


def already_exists(path: Path) -> Refusal:
    """Make the refusal for a name that is taken."""
    return Refusal(
        f"{path} already exists, and was left as it is. Choose another name, or add --overwrite."
    )


def _copy_permissions(source: Path, target: Path) -> None:
    """Give a file another's mode, and its group and owner as far as this user may."""
    status = source.stat()
    for owner in (-1, status.st_uid) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(target, owner, status.st_gid)
    shutil.copymode(source, target)


def _link(draft: Path, path: Path) -> None:
    """Give the draft its name.

    A hard link fails if the name is taken, where a rename would overwrite.
    """
    try:
        os.link(draft, path)
    except FileExistsError:
        raise
    except OSError:  # FAT and some network drives have no links.
        path.touch(exist_ok=False)
        try:
            draft.replace(path)
        except OSError:
            path.unlink()
            raise
