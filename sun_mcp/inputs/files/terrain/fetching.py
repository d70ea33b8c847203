"""The product's only use of the network: tiles from the operator's server, and their cache.

The cache is kept on disk, within a bound. Where it cannot be used, that only costs time.
"""

import hashlib
import os
import secrets
import time
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from sun_mcp import __version__, limits
from sun_mcp.refusal import Refusal


class _SameServer(HTTPRedirectHandler):
    """A follower of redirects that stays on the one server that the operator chose to trust."""

    def redirect_request(self, request: Request, *details: Any) -> Request | None:
        is_same = urlsplit(details[-1])[:2] == urlsplit(request.full_url)[:2]
        return super().redirect_request(request, *details) if is_same else None


def fetch(url: str, deadline_s: float) -> bytes | None:
    """Download a tile, or return None if the server has none.

    No message holds the address, which may contain the operator's key. `deadline_s` is on the
    monotonic clock.
    """
    request, body = Request(url, headers={"User-Agent": f"sun-mcp/{__version__}"}), b""
    try:
        with build_opener(_SameServer).open(request, timeout=limits.TILE_SILENCE_S) as reply:
            while piece := reply.read1(65_536):
                body += piece
                if len(body) > limits.TILE_BYTES or time.monotonic() > deadline_s:
                    raise Refusal("the server is too slow, or its reply is too large for a tile.")
            return body or None
    except Refusal:  # It is a ValueError, and must not be reworded below.
        raise
    except HTTPError as error:
        error.close()
        if error.code in (403, 404):  # A bucket that may not be listed says 403 for both.
            return None
        raise Refusal(f"the server answered with status {error.code}.") from None
    except (OSError, HTTPException, ValueError):
        raise Refusal("the server did not answer.") from None


def read_cached(url: str) -> bytes | None:
    """Read a tile from the cache, which makes it the last to be dropped."""
    with suppress(OSError, RuntimeError):
        os.utime(path := _path(url))
        return path.read_bytes()
    return None


def write_cached(url: str, tile: bytes) -> None:
    """Keep a tile in the cache, whole or not at all, since other processes share the folder."""
    with suppress(OSError, RuntimeError):
        _folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = _folder() / f"{secrets.token_hex(8)}.tile"
        draft.write_bytes(tile)
        draft.replace(_path(url))


def trim_cache() -> None:
    """Bring the cache within its limit, by dropping the tiles that have gone unused longest."""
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
