"""Any other tool's answer as a file."""

import io
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

from sun_mcp import limits
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.answer import Answer
from sun_mcp.render.formats import Format, write_file
from sun_mcp.render.phrases import counted
from sun_mcp.render.saving import Saved, file_stem, numbered, save
from sun_mcp.toolkit import results
from sun_mcp.toolkit.arguments import from_json
from sun_mcp.toolkit.call import Call, RowLimit
from sun_mcp.toolkit.declaration import Attachment, Reply, Tool, tool
from sun_mcp.toolkit.kinds import Document
from sun_mcp.toolkit.requests import Request
from sun_mcp.tools.catalogue import ANSWERING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_JSON = Document("str | Mapping[str, object]", max_bytes=limits.REQUEST_BODY_BYTES)
_TOO_BIG = f"{limits.EMBEDDED_FILE_BYTES // 1000} KB"
_SHORTEST_ROW_BYTES = 50
_IN_A_CSV = RowLimit(limits.CSV_ROWS, "a CSV", "or split it over several files")
_IN_A_DOCUMENT = RowLimit(limits.DOCUMENT_ROWS, "a PDF or calendar", "or export CSV")
_EMBEDDED = RowLimit(
    limits.EMBEDDED_FILE_BYTES // _SHORTEST_ROW_BYTES,
    f"a file sent over HTTP ({_TOO_BIG})",
    "or run sun-mcp locally, where files are saved",
)


class ExportRequest(Request):
    tool: str = Field(description="Whose answer to save.", json_schema_extra={"enum": [*ANSWERING]})
    arguments: Annotated[str, _JSON] = Field(
        "{}",
        description='That tool\'s arguments as JSON text: {"place":"Oslo","date":"2026-06-21"}',
    )
    format: Format = Field(
        description="csv: the table. pdf: a report. ics: a calendar, from sun_events, "
        "find_sun_times or sun_exposure. png, svg: a chart, from sun_chart."
    )

    def inner(self) -> tuple[Tool, dict[str, Any]]:
        arguments = from_json(self.arguments, "arguments")
        if not isinstance(arguments, dict):
            raise Refusal(f"arguments {quoted(self.arguments)} must be a JSON object, in braces.")
        return ANSWERING[self.tool], arguments


class ExportResult(results.Result):
    path: str | None = Field(
        description="Null over HTTP, where the file is embedded in the result."
    )
    name: str
    format: Format
    size_bytes: int
    rows: int = Field(description="Table rows or calendar events; 0 for a picture.")


@tool(
    "Save as a file",
    "Runs another tool and saves its whole answer as a file: CSV for a spreadsheet (up to 1000000 "
    "rows), a PDF report, an ICS calendar, or a PNG or SVG chart. Call it directly when the user "
    "wants a file, download or export; the other tool need not be called first. Returns the path.",
    result=ExportResult,
    formats=(),
    is_read_only=False,
)
def export_result(request: ExportRequest, call: Call) -> Reply:
    source = answer_for_file(*request.inner(), request.format, call)
    call.begin_work(is_heavy=True)
    stem, write = file_stem(source.title), partial(write_file, source, request.format)

    if folder := call.settings.export_dir:
        return file_reply(
            source, request.format, save(folder, numbered(stem, request.format), write)
        )
    file = _CappedFile()
    rows = write(file)
    attachment = Attachment(f"{stem}.{request.format}", request.format, file.getvalue())
    return file_reply(
        source, request.format, Saved(Path(attachment.name), file.tell(), rows), attachment
    )


def file_reply(
    source: Answer, file_format: Format, file: Saved, attachment: Attachment | None = None
) -> Reply:
    """Say where the file is, and what it answers."""
    outcome = f"{file.path} is embedded in this result" if attachment else f"Saved {file.path}"
    sizes = [counted(file.rows, "event" if file_format == "ics" else "row")] if file.rows else []
    size = ", ".join([*sizes, counted(file.size_bytes, "byte")])
    headline = f"{outcome} ({size}). {source.headline}"
    fields = {
        "path": None if attachment else str(file.path),
        "name": file.path.name,
        "format": file_format,
        "size_bytes": file.size_bytes,
        "rows": file.rows,
    }
    answer = Answer(source.title, headline, source.assumptions, notes=source.notes)
    return Reply(answer, fields=fields, attachment=attachment)


def answer_for_file(
    source: Tool, arguments: dict[str, Any], file_format: Format, call: Call
) -> Answer:
    """Run a tool under the limits of a file rather than those of a chat."""
    if file_format not in source.formats:
        raise Refusal(
            f'format "{file_format}" does not suit {source.name}. Use {", ".join(source.formats)}.'
        )
    limit = _IN_A_DOCUMENT if file_format in ("pdf", "ics") else _IN_A_CSV
    if file_format == "csv" and call.settings.export_dir is None:
        limit = _EMBEDDED
    request = source.parse(arguments)
    answer = source.run(request, replace(call, row_limit=limit)).answer
    answer.inputs = {
        name: _shown(name, value) for name, value in request if name in request.model_fields_set
    }
    return answer


def _shown(name: str, value: object) -> str:
    if name == "horizon":
        return f"a profile of {counted(len(str(value)), 'character')}"
    if name == "points" and isinstance(value, list):
        return f"{len(value):,}"
    if isinstance(value, list):
        return "; ".join(", ".join(f"{key} {number:g}" for key, number in item) for item in value)
    return f"{value:.10g}" if isinstance(value, float) else str(value)


class _CappedFile(io.BytesIO):
    def write(self, data: "ReadableBuffer") -> int:
        written = super().write(data)
        if self.tell() > limits.EMBEDDED_FILE_BYTES:
            raise Refusal(
                f"The file is over the limit of {_TOO_BIG} for one sent over HTTP. Ask for fewer "
                f"rows, {_EMBEDDED.way_round}."
            )
        return written
