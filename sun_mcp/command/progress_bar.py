"""A progress bar for long exports."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sun_mcp.core.progress import watched_by

_WIDTH = 30


@contextmanager
def progress_bar() -> Iterator[None]:
    """On a terminal only, and wiped when the work ends."""
    next_draw_s = 0.0

    def draw(done: int, total: int) -> None:
        nonlocal next_draw_s
        if 0 < done < total and time.monotonic() >= next_draw_s and sys.stderr.isatty():
            next_draw_s = time.monotonic() + 0.1
            bar = "#" * (_WIDTH * done // total)
            print(f"\r[{bar:{_WIDTH}}] {done / total:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        with watched_by(draw):
            yield
    finally:
        if next_draw_s:
            print("\r" + " " * (_WIDTH + 7) + "\r", end="", file=sys.stderr, flush=True)
