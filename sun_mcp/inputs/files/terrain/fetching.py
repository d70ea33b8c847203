"""The product's only use of the network: one tile from the operator's server."""

import time
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from sun_mcp import __version__, limits
from sun_mcp.refusal import Refusal


class _SameServer(HTTPRedirectHandler):
    """The operator chose who may learn the location."""

    def redirect_request(self, request: Request, *details: Any) -> Request | None:
        is_same = urlsplit(details[-1])[:2] == urlsplit(request.full_url)[:2]
        return super().redirect_request(request, *details) if is_same else None


def fetch(url: str, deadline_s: float) -> bytes | None:
    """None where the server says that it has no such tile. No message holds the address."""
    request, body = Request(url, headers={"User-Agent": f"sun-mcp/{__version__}"}), b""
    try:
        with build_opener(_SameServer).open(request, timeout=limits.TILE_SILENCE_S) as reply:
            while piece := reply.read1(65_536):
                body += piece
                if len(body) > limits.TILE_BYTES or time.monotonic() > deadline_s:
                    raise Refusal("the server is too slow, or its reply is too large for a tile.")
            return None if reply.status == 204 else body
    except Refusal:
        raise
    except HTTPError as error:
        error.close()
        if error.code == 404:
            return None
        raise Refusal(f"the server answered with status {error.code}.") from None
    except (OSError, HTTPException, ValueError):
        raise Refusal("the server did not answer.") from None
