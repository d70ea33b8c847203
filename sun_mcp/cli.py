"""The command: serve, or run one tool."""

import argparse
import errno
import gc
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from sun_mcp import __version__
from sun_mcp.command.parser import Parser, add_settings
from sun_mcp.refusal import Refusal
from sun_mcp.settings import OPTIONS, options_from_environment, settings_from

_WAITING = """\
sun-mcp is waiting for an MCP client on standard input. Press Ctrl-C to stop.
To try it by hand:  sun-mcp daily-sun-table --place Tokyo
For everything:     sun-mcp --help"""
_OUTPUT_LOST = (errno.EPIPE, errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
_HTTP_ONLY = ("host", "port", "workers", "allowed_host", "no_auth", "public_url")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status, which is 2 for a refusal."""
    # Our matrices are tiny. BLAS threads would only slow the start and reserve memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _write_utf_8()
    try:
        try:
            _run(_options(list(sys.argv[1:] if argv is None else argv)))
        finally:
            if sys.stdout and not sys.stdout.closed:
                sys.stdout.flush()
    except Refusal as refusal:
        print(f"sun-mcp: {refusal}", file=sys.stderr)
        return 2
    except OSError as error:
        if error.errno not in _OUTPUT_LOST:
            raise
        # Or Python would try to flush it again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 141
        print(f"sun-mcp: The answer could not be written: {error.strerror}.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _write_utf_8() -> None:
    """Make answers, help and refusals UTF-8, wherever they are sent.

    Windows gives a pipe or a file the system's code page, which may have no "ź" or "²".
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A refusal may repeat a word whose bytes were not valid text.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _options(argv: list[str]) -> argparse.Namespace:
    parser = _parser()
    options = parser.read(argv)
    given = [name for name in _HTTP_ONLY if getattr(options, name) != parser.get_default(name)]
    if given and not options.http:
        parser.error(f"--{given[0].replace('_', '-')} needs --http")
    if options.http and options.tool:
        parser.error("--http serves every tool, so it takes no subcommand")
    return options


def _run(options: argparse.Namespace) -> None:
    shared = {option: getattr(options, option) for option in OPTIONS}
    if options.tool:
        from sun_mcp.command.subcommand import run_subcommand

        with _leaving_no_drafts():
            run_subcommand(options.tool[0], options.tool[1:], shared)
    elif options.http:
        with _quick_imports():
            from sun_mcp.server.http import serve_http
        allowed = options.allowed_host or os.environ.get("SUN_MCP_ALLOWED_HOSTS", "").split(",")
        allowed = [name.strip() for name in allowed if name.strip()]
        address = options.host, options.port
        serve_http(*address, options.workers, allowed, shared, no_auth=options.no_auth)
    else:
        if sys.stdin.isatty():
            print(_WAITING, file=sys.stderr)
            # The SDK reads in a thread that an exception cannot interrupt.
            signal.signal(signal.SIGINT, _end_by)
        with _quick_imports():
            from sun_mcp.server.app import serve_stdio
        with _leaving_no_drafts():
            serve_stdio(settings_from(shared, saves_files=True))


@contextmanager
def _leaving_no_drafts() -> Iterator[None]:
    """Remove half-written files if SIGTERM comes, since it ends the process on the spot."""
    if threading.current_thread() is not threading.main_thread():  # Only that one may handle it.
        yield
        return
    before = signal.signal(signal.SIGTERM, _end_by)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _end_by(number: int, _frame: object) -> None:
    if saving := sys.modules.get("sun_mcp.render.saving"):
        saving.discard_drafts()
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


@contextmanager
def _quick_imports() -> Iterator[None]:
    """Pause the garbage collector.

    Imports make many objects and no garbage, so collecting during them is wasted time.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _tools_help() -> str:
    from sun_mcp.command.subcommand import listing

    return listing()


def _parser() -> Parser:
    parser = Parser(
        _tools_help,
        prog="sun-mcp",
        usage="sun-mcp [--http] [options]\n       sun-mcp TOOL [arguments]",
        description="Sun angles, sunrise, shade, panels, windows, journeys, Moon, eclipses and UV. "
        "With no TOOL, serves MCP over standard input and output.",
    )
    parser.add_argument("--version", action="version", version=f"sun-mcp {__version__}")
    add_settings(parser, options_from_environment())
    http = parser.add_argument_group("HTTP (set SUN_MCP_TOKEN to require a bearer token)")
    http.add_argument("--http", action="store_true", help="serve Streamable HTTP at /mcp")
    http.add_argument(
        "--host", default="127.0.0.1", help="the address to bind (default: 127.0.0.1)"
    )
    http.add_argument("--port", type=_between(0, 65_535), default=8000, help="(default: 8000)")
    http.add_argument(
        "--workers", type=_between(1, 256), default=1, metavar="N", help="processes (default: 1)"
    )
    http.add_argument(
        "--allowed-host",
        action="append",
        metavar="NAME",
        help="a name that clients reach the server by; repeat for more (SUN_MCP_ALLOWED_HOSTS)",
    )
    http.add_argument("--no-auth", action="store_true", help="serve beyond loopback with no token")
    parser.add_argument("tool", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    return parser


def _between(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not text.isdecimal() or not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not a whole number from {low} to {high}")
        return int(text)

    return read
