"""The route that makes an export again from its link."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import IO
from urllib.parse import quote

from mcp.server.transport_security import TransportSecurityMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response, StreamingResponse

from sun_mcp.framework.declaration import Call
from sun_mcp.framework.exporting import contents_for_file
from sun_mcp.framework.links import BadLink, ExpiredLink, read_link
from sun_mcp.refusal import Refusal
from sun_mcp.render.formats import MEDIA_TYPES, write_file
from sun_mcp.server.calls import FAULT, Busy, Pool, log_fault
from sun_mcp.settings import Settings
from sun_mcp.tools.export_result import export_result, stem_of
from sun_mcp.tools.export_result.request import ExportRequest

_STATUS = {BadLink: 403, ExpiredLink: 410, Busy: 503}
_HEADERS = {"X-Content-Type-Options": "nosniff", "Cache-Control": "private, no-store"}
_CHUNK_BYTES = 1 << 18


@dataclass(frozen=True)
class Downloads:
    """A link passes the same guard, limits and queue as a call."""

    settings: Settings
    pool: Pool
    guard: TransportSecurityMiddleware

    async def get(self, request: Request) -> Response:
        if turned_away := await self.guard.validate_request(request):
            return turned_away
        await request.receive()  # From here on, a client that leaves cancels the work.
        call = Call(self.settings)
        try:
            arguments, call.now_s = read_link(
                request.path_params["link"], self.settings, call.now_s
            )
            export = export_result.parse(arguments)
            assert isinstance(export, ExportRequest)
            return await self.pool.answer(partial(_file, export), call, _no_progress)
        except Refusal as refusal:
            return PlainTextResponse(str(refusal), _STATUS.get(type(refusal), 422), _HEADERS)
        except Exception as fault:
            log_fault(fault)
            return PlainTextResponse(FAULT, 500, _HEADERS)


def _file(export: ExportRequest, call: Call) -> Response:
    export_result.check_offered(call)
    contents = contents_for_file(export.sources(), export.format, export, call)
    with ExitStack() as on_failure:
        # It has no name, and goes when it is closed. A million rows would not fit in memory.
        file = on_failure.enter_context(tempfile.SpooledTemporaryFile(_CHUNK_BYTES))
        write_file(contents, file)
        on_failure.pop_all()
    name = quote(f"{stem_of(contents)}.{export.format}")
    headers = _HEADERS | {
        "Content-Disposition": f"attachment; filename*=UTF-8''{name}",
        "Content-Length": str(file.tell()),
    }
    return StreamingResponse(_chunks(file), 200, headers, MEDIA_TYPES[export.format])


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        yield from iter(partial(file.read, _CHUNK_BYTES), b"")


async def _no_progress(_done: float, _total: float) -> None:
    pass
