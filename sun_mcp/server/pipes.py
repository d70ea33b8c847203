"""Standard input and output on the event loop.

The SDK's own streams go through a thread three times a call, about a tenth of a quick call.
"""

import os
import select
import stat
import sys
from collections.abc import AsyncIterator

import anyio

_READ_BYTES = 1 << 18


def are_pipes() -> bool:
    """Whether both are what a client connects, on a system that can wait for them."""
    modes = (os.fstat(descriptor).st_mode for descriptor in (0, 1))
    return sys.platform != "win32" and all(stat.S_ISFIFO(m) or stat.S_ISSOCK(m) for m in modes)


class PipeIn(anyio.AsyncFile[str]):
    """The lines of standard input."""

    def __init__(self) -> None:
        super().__init__(sys.stdin)

    async def __aiter__(self) -> AsyncIterator[str]:
        unfinished: list[bytes] = []
        while True:
            await anyio.wait_readable(0)
            chunk = os.read(0, _READ_BYTES)
            *ends, rest = (chunk or b"\n").split(b"\n")
            for end in ends:
                line, unfinished = b"".join([*unfinished, end]), []
                if line.strip():
                    yield line.decode(errors="replace")
            if not chunk:
                return
            unfinished.append(rest)


class PipeOut(anyio.AsyncFile[str]):
    """Takes standard output for the protocol. Anything else that is printed goes to stderr."""

    def __init__(self) -> None:
        super().__init__(sys.stdout)
        self._descriptor = os.dup(1)
        os.dup2(2, 1)

    async def write(self, text: str) -> int:
        unsent = memoryview(text.encode())
        while unsent:
            # A pipe that is ready takes this much without blocking.
            if not select.select([], [self._descriptor], [], 0.0)[1]:
                await anyio.wait_writable(self._descriptor)
            unsent = unsent[os.write(self._descriptor, unsent[: select.PIPE_BUF]) :]
        return len(text)

    async def flush(self) -> None:
        """Nothing is held back."""
