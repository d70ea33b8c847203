"""The path of one tool call: where it runs, and how its result or its failure is sent."""

import base64
import logging
import time
import traceback
from collections.abc import Callable, Coroutine
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar
from urllib.parse import quote

import anyio
from anyio import from_thread, to_thread
from mcp import MCPError, types
from mcp.server import ServerRequestContext

from sun_mcp import limits
from sun_mcp.core.progress import watched_by
from sun_mcp.framework.declaration import Call, NeedsWorker, Tool
from sun_mcp.framework.kinds import Request
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.answer import Attachment
from sun_mcp.render.formats import MEDIA_TYPES
from sun_mcp.render.text import as_text
from sun_mcp.server.listing import Offer
from sun_mcp.server.view.message import VIEW_KEY, view_message
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS

T = TypeVar("T")
Report = Callable[[float, float], Coroutine[Any, Any, None]]

_REPORT_EVERY_S = 0.2


class Busy(Refusal):
    """The refusal of a call for which the queue has no room."""


class Pool:
    """The two threads that heavy calls share.

    More would only take turns at the interpreter's lock.
    """

    def __init__(self) -> None:
        self._threads = anyio.CapacityLimiter(limits.HEAVY_CALLS_RUNNING)
        self._admitted = 0

    async def answer(self, work: Callable[[Call], T], call: Call, report: Report) -> T:
        """Do the work on the spot if it is quick or is refused, and otherwise in a thread."""
        try:
            return work(replace(call, must_be_quick=True, notes=[]))
        except NeedsWorker:
            pass
        return await self._run(partial(work, call), report)

    async def _run(self, work: Callable[[], T], report: Report) -> T:
        """Queue the work for a thread.

        Cancelling the caller stops the work at its next checkpoint.
        """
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


FAULT = "sun-mcp failed on this call. That is a fault in the server, not in the arguments."

_log = logging.getLogger("sun_mcp")


class Caller:
    """The handler of tool calls. It logs each, and turns a tool's failure into a tool error."""

    def __init__(self, settings: Settings, offer: Offer, pool: Pool) -> None:
        self._settings, self._offer, self._pool = settings, offer, pool

    async def call_tool(
        self, context: ServerRequestContext[Any], params: types.CallToolRequestParams
    ) -> types.CallToolResult:
        started_s, outcome = time.perf_counter(), "cancelled"
        tool = TOOLS.get(params.name)
        try:
            if tool is None:
                names = ", ".join(self._offer.tools)
                message = f"There is no tool {quoted(params.name)}. They are: {names}."
                raise MCPError(types.INVALID_PARAMS, message)
            result, outcome = await self._run(tool, params.arguments or {}, context), "ok"
        except MCPError:
            outcome = "refused"
            raise
        except Refusal as refusal:
            result = _error(self._offer.marked(str(refusal)))
            outcome = "busy" if isinstance(refusal, Busy) else "refused"
        except Exception as fault:
            log_fault(fault)
            result, outcome = _error(FAULT), "failed"
        finally:
            elapsed_ms = (time.perf_counter() - started_s) * 1000.0
            _log.info("tool=%s ms=%.1f outcome=%s", tool.name if tool else "?", elapsed_ms, outcome)
        return result

    async def _run(
        self, tool: Tool, arguments: dict[str, Any], context: ServerRequestContext[Any]
    ) -> types.CallToolResult:
        answer = partial(_result, self._offer, tool, tool.parse(arguments))
        return await self._pool.answer(
            answer, Call(self._settings), context.session.report_progress
        )


def log_fault(fault: Exception) -> None:
    """Log a fault's traceback without its message, which could hold the user's location."""
    _log.error("%s in\n%s", type(fault).__name__, "".join(traceback.format_tb(fault.__traceback__)))


def _result(offer: Offer, tool: Tool, request: Request, call: Call) -> types.CallToolResult:
    reply = tool.run(request, call)
    answer = reply.answer
    if offer.switched_off:
        notes = list(map(offer.marked, answer.notes))
        answer = replace(answer, headline=offer.marked(answer.headline), notes=notes)
    content: list[types.ContentBlock] = [types.TextContent(text=as_text(answer))]
    if reply.png:
        content.append(types.ImageContent(data=_base64(reply.png), mime_type=MEDIA_TYPES["png"]))
    if answer.attachment:
        content.append(_attached(answer.attachment))
    sent = types.CallToolResult(content=content)
    if tool.picture != "alone":
        sent.structured_content = reply._replace(answer=answer).result.model_dump()
    if tool.has_view:
        # Hosts hand _meta to the view, and not to the model.
        offers_table = "daily_sun_table" in offer.tools
        sent.meta = {VIEW_KEY: view_message(request, answer, offers_table=offers_table)}
    return sent


def _attached(file: Attachment) -> types.ContentBlock:
    media_type, for_user = MEDIA_TYPES[file.format], types.Annotations(audience=["user"])
    if file.url:
        return types.ResourceLink(
            uri=file.url,
            name=file.name,
            mime_type=media_type,
            size=file.size_bytes,
            annotations=for_user,
        )
    uri, content = f"sun-mcp://export/{quote(file.name)}", _base64(file.content or b"")
    blob = types.BlobResourceContents(uri=uri, mime_type=media_type, blob=content)
    return types.EmbeddedResource(resource=blob, annotations=for_user)


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _error(message: str) -> types.CallToolResult:
    return types.CallToolResult(content=[types.TextContent(text=message)], is_error=True)
