"""Standard input and output, read and written on the event loop.

The SDK hands each read, write and flush to a thread, which is about a sixth of a quick call's
time. A client's pipes need no thread. Terminals, files and Windows are left to the SDK.
"""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import anyio

_STDIN, _STDOUT, _STDERR = 0, 1, 2
_READ_BYTES = 1 << 16


class _Pipe(anyio.AsyncFile[str]):
    """One end of a pipe, with the methods of a text file that the SDK calls."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor, self._unread = descriptor, bytearray()

    async def readline(self) -> str:
        """Return the next line, or an empty text once the client has closed its end."""
        searched = 0
        while not (end := self._unread.find(b"\n", searched) + 1):
            searched = len(self._unread)
            await anyio.wait_readable(self._descriptor)
            if not (more := os.read(self._descriptor, _READ_BYTES)):
                end = searched
                break
            self._unread += more
        line = self._unread[:end].decode(errors="replace")
        del self._unread[:end]
        return line

    async def write(self, b: Any) -> int:
        """Send a text. While the client is slow to take it, other calls go on."""
        unsent = memoryview(b.encode())
        while unsent:
            try:
                unsent = unsent[os.write(self._descriptor, unsent) :]
            except BlockingIOError:
                await anyio.wait_writable(self._descriptor)
        return len(b)

    async def flush(self) -> None:
        """Do nothing, since `write` keeps nothing back."""


@contextmanager
def client_pipes() -> Iterator[tuple[_Pipe, _Pipe] | tuple[None, None]]:
    """Give the two files for the SDK's `stdio_server`, or None for it to open its own."""
    if sys.platform == "win32" or not (sys.stderr and _is_pipe(_STDIN) and _is_pipe(_STDOUT)):
        yield None, None
        return
    # The protocol moves to a descriptor of its own, so that a stray print goes to the log.
    to_client, was_blocking = os.dup(_STDOUT), os.get_blocking(_STDOUT)
    os.dup2(_STDERR, _STDOUT)
    os.set_blocking(to_client, False)
    try:
        yield _Pipe(_STDIN), _Pipe(to_client)
    finally:
        sys.stdout.flush()
        os.set_blocking(to_client, was_blocking)
        os.dup2(to_client, _STDOUT)
        os.close(to_client)


def _is_pipe(descriptor: int) -> bool:
    """Say whether a descriptor is a pipe, or the socket that Node gives a child in its place."""
    mode = os.fstat(descriptor).st_mode
    return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)
