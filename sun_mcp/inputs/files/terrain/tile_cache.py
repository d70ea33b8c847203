"""Tiles kept on disk, within a bound. A cache that cannot be used only costs time."""

import hashlib
import os
import secrets
from contextlib import suppress
from pathlib import Path

from sun_mcp import limits


def read(url: str) -> bytes | None:
    """Reading a tile makes it the last to go."""
    with suppress(OSError, RuntimeError):
        os.utime(path := _path(url))
        return path.read_bytes()
    return None


def write(url: str, tile: bytes) -> None:
    """Whole or not at all, since other processes share the folder."""
    with suppress(OSError, RuntimeError):
        _folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = _folder() / f"{secrets.token_hex(8)}.tile"
        draft.write_bytes(tile)
        draft.replace(_path(url))


def trim() -> None:
    """Drop those that have gone unused longest."""
    with suppress(OSError, RuntimeError):
        files = {path: path.stat() for path in _folder().glob("*.tile")}
        kept_bytes = 0
        for path in sorted(files, key=lambda path: -files[path].st_mtime):
            kept_bytes += files[path].st_size
            if kept_bytes > limits.TILE_CACHE_BYTES:
                path.unlink(missing_ok=True)


def _path(url: str) -> Path:
    return _folder() / f"{hashlib.sha256(url.encode()).hexdigest()[:32]}.tile"


def _folder() -> Path:
    given = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(given or Path.home() / ".cache", "sun-mcp", "tiles")
