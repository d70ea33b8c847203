"""Serving many clients over stateless Streamable HTTP."""

import hmac
import ipaddress
import logging
import os
import re
from dataclasses import dataclass
from urllib.parse import urlsplit

import anyio
import uvicorn
from mcp.server.transport_security import TransportSecurityMiddleware, TransportSecuritySettings
from starlette.datastructures import Headers
from starlette.responses import JSONResponse, PlainTextResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sun_mcp import __version__, limits
from sun_mcp.framework import links
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.server.app import build_server
from sun_mcp.server.calls import Pool
from sun_mcp.server.downloads import Downloads
from sun_mcp.settings import Options, options_from_environment, settings_from, token, variable

_LOOPBACK_NAMES = ("127.0.0.1", "localhost", "[::1]")
_HOST_NAME = re.compile(r"([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d+)?", re.ASCII)
_HEALTH_PATH = "/healthz"
_DRAIN_S = 60
# Longer than a balancer keeps an idle connection, so that the balancer is the one to close it.
_KEEP_ALIVE_S = 75


def serve_http(
    host: str, port: int, workers: int, allowed_hosts: list[str], options: Options, *, no_auth: bool
) -> None:
    """Serve until SIGTERM or Ctrl-C, and return once the running calls have finished."""
    for name in allowed_hosts:
        if not _HOST_NAME.fullmatch(name):
            raise Refusal(
                f"--allowed-host {quoted(name)} must be one name, such as sun.example.com."
            )
    if public_url := settings_from(options, saves_files=False).public_url:  # It tells any fault.
        allowed_hosts = [*allowed_hosts, urlsplit(public_url).netloc]
    if _is_loopback(host):
        allowed_hosts = [*allowed_hosts, f"[{host}]" if ":" in host else host]
    else:
        missing = [] if allowed_hosts else ["--allowed-host NAME (the name that clients use)"]
        missing += [] if token() or no_auth else ["a token in SUN_MCP_TOKEN, or else --no-auth"]
        if missing:
            raise Refusal(
                f"Serving on {quoted(host)}, beyond loopback, needs {' and '.join(missing)}."
            )
    # uvicorn's workers are new processes, which find their settings in the environment.
    os.environ["SUN_MCP_ALLOWED_HOSTS"] = ",".join(allowed_hosts)
    os.environ.update({variable(option): value or "" for option, value in options.items()})
    uvicorn.run(
        f"{__name__}:{worker_app.__name__}",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        access_log=False,
        server_header=False,
        timeout_keep_alive=_KEEP_ALIVE_S,
        timeout_graceful_shutdown=_DRAIN_S,
    )


def worker_app() -> ASGIApp:
    """Build the application of one worker process."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("sun_mcp").setLevel(logging.INFO)
    names = (*_LOOPBACK_NAMES, *os.environ["SUN_MCP_ALLOWED_HOSTS"].split(","))
    hosts = [form for name in names for form in (name, f"{name}:*")]
    origins = [f"{scheme}://{host}" for host in hosts for scheme in ("http", "https")]
    settings = settings_from(options_from_environment(), saves_files=False)
    security = TransportSecuritySettings(allowed_hosts=hosts, allowed_origins=origins)
    pool, routes = Pool(), [Route(_HEALTH_PATH, _health)]
    if settings.public_url:
        downloads = Downloads(settings, pool, TransportSecurityMiddleware(security))
        routes.append(Route(links.ROUTE + "{link}", downloads.get))
    app = build_server(settings, pool).streamable_http_app(
        stateless_http=True,
        # A whole JSON reply lets a balancer try another replica when one dies during a call.
        json_response=True,
        max_request_body_size=limits.REQUEST_BODY_BYTES,
        transport_security=security,
        custom_starlette_routes=routes,
    )
    watched = CancelOnDisconnect(app)
    open_paths = (_HEALTH_PATH, links.ROUTE) if settings.public_url else (_HEALTH_PATH,)
    return RequireToken(watched, token(), open_paths) if token() else watched


async def _health(_request: object) -> JSONResponse:
    return JSONResponse({"status": "ok", "version": __version__})


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


@dataclass(frozen=True)
class RequireToken:
    """Middleware that asks for the bearer token everywhere but under `open_paths`."""

    app: ASGIApp
    token: bytes
    open_paths: tuple[str, ...]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self.app
        if scope["type"] != "lifespan" and not scope["path"].startswith(self.open_paths):
            scheme, _, given = Headers(scope=scope).get("authorization", "").partition(" ")
            is_right = hmac.compare_digest(given.strip().encode("latin-1"), self.token)
            if not is_right or scheme.lower() != "bearer":
                message = "Send the header Authorization: Bearer, with this server's token."
                app = PlainTextResponse(message, 401, {"WWW-Authenticate": "Bearer"})
        await app(scope, receive, send)


@dataclass(frozen=True)
class CancelOnDisconnect:
    """Middleware that cancels a call when its client leaves.

    With no session, that is how a client cancels. The SDK's own option for this covers only clients
    of the newest protocol.
    """

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def watch() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            tasks.cancel_scope.cancel()

        async def read_body() -> Message:
            message = await receive()
            if message["type"] == "http.request" and not message.get("more_body"):
                tasks.start_soon(watch)
            return message

        async with anyio.create_task_group() as tasks:
            await self.app(scope, read_body, send)
            tasks.cancel_scope.cancel()
