"""Lets whoever started a long calculation watch it and stop it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[int, int], None]
"""Called with rows done and rows in all (0, 0 where there is no count). It raises to cancel."""

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def checkpoint(done: int = 0, total: int = 0) -> None:
    """Mark a place where work can be reported and abandoned."""
    if watcher := _watcher.get():
        watcher(done, total)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send this thread's checkpoints to `watcher`."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
