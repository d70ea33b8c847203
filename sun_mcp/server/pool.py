"""The few threads that heavy calls share."""

import time
from collections.abc import Callable, Coroutine
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import anyio
from anyio import from_thread, to_thread

from sun_mcp import limits
from sun_mcp.core.progress import watched_by
from sun_mcp.framework.call import Call, NeedsWorker
from sun_mcp.refusal import Refusal

T = TypeVar("T")
Report = Callable[[float, float], Coroutine[Any, Any, None]]

_REPORT_EVERY_S = 0.2


class Busy(Refusal):
    """The queue is full."""


class Pool:
    """Two threads, because more would only take turns at the interpreter's lock."""

    def __init__(self) -> None:
        self._threads = anyio.CapacityLimiter(limits.HEAVY_CALLS_RUNNING)
        self._admitted = 0

    async def answer(self, work: Callable[[Call], T], call: Call, report: Report) -> T:
        """On the spot if the work is quick or is refused, and else in a thread."""
        try:
            return work(replace(call, must_be_quick=True, notes=[]))
        except NeedsWorker:
            pass
        return await self._run(partial(work, call), report)

    async def _run(self, work: Callable[[], T], report: Report) -> T:
        """Cancelling the caller stops the work at its next checkpoint."""
        if self._admitted >= limits.HEAVY_CALLS_RUNNING + limits.HEAVY_CALLS_WAITING:
            raise Busy(
                "The server is busy with other long calculations. Try the same call again in a few "
                "seconds."
            )
        self._admitted += 1
        try:
            return await to_thread.run_sync(_watched, work, report, limiter=self._threads)
        finally:
            self._admitted -= 1


def _watched(work: Callable[[], T], report: Report) -> T:
    reported, next_report_s = 0, 0.0

    def watch(done: int, total: int) -> None:
        nonlocal reported, next_report_s
        from_thread.check_cancelled()
        if done > reported and (done == total or time.monotonic() >= next_report_s):
            reported, next_report_s = done, time.monotonic() + _REPORT_EVERY_S
            from_thread.run(report, done, total)

    with watched_by(watch):
        return work()
