"""A link that carries an export's call, so that any replica can make the file again."""

import base64
import hmac
import json
import zlib
from typing import Any, NamedTuple

from sun_mcp import limits
from sun_mcp.refusal import Refusal
from sun_mcp.settings import Settings

ROUTE = "/files/"
_SIGNATURE_BYTES = 16


class Linked(NamedTuple):
    """The arguments of `export_result`, and the moment that "today" and "now" meant."""

    arguments: dict[str, Any]
    now_s: float


class BadLink(Refusal):
    """A link that this server did not make."""


class ExpiredLink(Refusal):
    """A link that this server made, but too long ago."""


def link_to(linked: Linked, settings: Settings) -> str | None:
    """Make a signed link to an export. It is None if links are off, or this one is too long."""
    if not settings.public_url:
        return None
    packed = _text(zlib.compress(json.dumps(linked, separators=(",", ":")).encode(), 9))
    name = f"{packed}.{linked.arguments['format']}"
    url = f"{settings.public_url}{ROUTE}{_signature(name, settings)}.{name}"
    return url if len(url) <= limits.LINK_CHARS else None


def read_link(written: str, settings: Settings, now_s: float) -> Linked:
    """Unpack the part of a link after the route.

    With no token anyone can sign one, so nothing in it is trusted.
    """
    signature, _, name = written.partition(".")
    fault = BadLink("This link is incomplete or was altered. Ask for the export again.")
    is_signed = hmac.compare_digest(signature.encode(), _signature(name, settings).encode())
    if len(written) > limits.LINK_CHARS or not is_signed:
        raise fault
    try:
        packed = base64.urlsafe_b64decode(name.partition(".")[0] + "==")
        arguments, made_s = json.loads(zlib.decompress(packed))
        linked = Linked(dict(arguments), float(made_s))
    except (ValueError, TypeError, OverflowError, RecursionError, zlib.error):
        raise fault from None
    if not 0 < linked.now_s < now_s + limits.LINK_LIFE_S:
        raise fault
    if settings.link_key and now_s > linked.now_s + limits.LINK_LIFE_S:
        raise ExpiredLink("This link is over a day old. Ask for the export again.")
    return linked


def _signature(name: str, settings: Settings) -> str:
    digest = hmac.digest(settings.link_key, b"export link\0" + name.encode(), "sha256")
    return _text(digest[:_SIGNATURE_BYTES])


def _text(content: bytes) -> str:
    return base64.urlsafe_b64encode(content).decode().rstrip("=")
