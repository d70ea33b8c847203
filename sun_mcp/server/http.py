"""Serving many clients over stateless Streamable HTTP."""

import ipaddress
import logging
import os
import re

import uvicorn
from mcp.server.transport_security import TransportSecuritySettings
from starlette.responses import JSONResponse
from starlette.routing import Route
from starlette.types import ASGIApp

from sun_mcp import __version__, limits
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.server.app import build_server
from sun_mcp.server.middleware import CancelOnDisconnect, RequireToken
from sun_mcp.settings import Options, options_from_environment, settings_from, variable

_LOOPBACK_NAMES = ("127.0.0.1", "localhost", "[::1]")
_HOST_NAME = re.compile(r"([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d+)?", re.ASCII)
_HEALTH_PATH = "/healthz"
_DRAIN_S = 60
# Longer than a balancer keeps an idle connection, so that the balancer is the one to close it.
_KEEP_ALIVE_S = 75


def serve_http(
    host: str, port: int, workers: int, allowed_hosts: list[str], options: Options, *, no_auth: bool
) -> None:
    """Returns after SIGTERM or Ctrl-C, once the running calls have finished."""
    for name in allowed_hosts:
        if not _HOST_NAME.fullmatch(name):
            raise Refusal(
                f"--allowed-host {quoted(name)} must be one name, such as sun.example.com."
            )
    if _is_loopback(host):
        allowed_hosts = [*allowed_hosts, f"[{host}]" if ":" in host else host]
    else:
        missing = [] if allowed_hosts else ["--allowed-host NAME (the name that clients use)"]
        missing += [] if _token() or no_auth else ["a token in SUN_MCP_TOKEN, or else --no-auth"]
        if missing:
            raise Refusal(
                f"Serving on {quoted(host)}, beyond loopback, needs {' and '.join(missing)}."
            )
    build_server(settings_from(options, saves_files=False))  # A fault is told once, and here.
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
    """The application of one worker process."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("sun_mcp").setLevel(logging.INFO)
    names = (*_LOOPBACK_NAMES, *os.environ["SUN_MCP_ALLOWED_HOSTS"].split(","))
    hosts = [form for name in names for form in (name, f"{name}:*")]
    origins = [f"{scheme}://{host}" for host in hosts for scheme in ("http", "https")]
    settings = settings_from(options_from_environment(), saves_files=False)
    app = build_server(settings).streamable_http_app(
        stateless_http=True,
        # A whole JSON reply lets a balancer try another replica when one dies during a call.
        json_response=True,
        max_request_body_size=limits.REQUEST_BODY_BYTES,
        transport_security=TransportSecuritySettings(allowed_hosts=hosts, allowed_origins=origins),
        custom_starlette_routes=[Route(_HEALTH_PATH, _health)],
    )
    token, watched = _token(), CancelOnDisconnect(app)
    return RequireToken(watched, token, _HEALTH_PATH) if token else watched


async def _health(_request: object) -> JSONResponse:
    return JSONResponse({"status": "ok", "version": __version__})


def _token() -> bytes:
    return os.fsencode(os.environ.get("SUN_MCP_TOKEN", "").strip())


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
