"""Any other tool's answer as a file."""

import io
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

from sun_mcp import limits, tools
from sun_mcp.framework.arguments import from_json
from sun_mcp.framework.declaration import Call, Tool, tool
from sun_mcp.framework.exporting import EMBEDDED, TOO_BIG, answer_for_file
from sun_mcp.framework.kinds import Document, Request, optional, required
from sun_mcp.framework.links import Linked, link_to
from sun_mcp.framework.results import Result
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.answer import Answer, Attachment, Format
from sun_mcp.render.formats import write_file
from sun_mcp.render.phrases import counted
from sun_mcp.render.saving import Saved, file_stem, numbered, save

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_JSON = Document("str | Mapping[str, object]", max_bytes=limits.REQUEST_BODY_BYTES)


class ExportRequest(Request):
    tool: str = Field(
        description="Whose answer to save.",
        json_schema_extra={"enum": [name for name in tools.NAMES if name != "export_result"]},
    )
    arguments: Annotated[str, _JSON] = optional(
        'That tool\'s arguments as JSON text: {"place":"Oslo"}', default="{}"
    )
    format: Format = required(
        "csv: the table. pdf: a report. ics: a calendar, from sun_events, "
        "find_sun_times or sun_exposure. png, svg: a chart. geojson: from shade_map."
    )

    def inner(self) -> tuple[Tool, dict[str, Any]]:
        arguments = from_json(self.arguments, "arguments")
        if not isinstance(arguments, dict):
            raise Refusal(f"arguments {quoted(self.arguments)} must be a JSON object, in braces.")
        return tools.TOOLS[self.tool], arguments


class ExportResult(Result):
    path: str | None = Field(description="Null over HTTP, where the file is linked or embedded.")
    url: str | None = Field(description="A link for the user to open, where the server has those.")
    name: str
    format: Format
    size_bytes: int
    rows: int = Field(description="Table rows or calendar events; 0 for a picture.")


@dataclass(frozen=True)
class Exported:
    """A file that was made of another tool's answer. With `content` or `url`, it was not saved."""

    source: Answer
    format: Format
    file: Saved
    content: bytes | None = None
    url: str | None = None

    @property
    def path(self) -> str | None:
        """Where the file is on this machine, if it was saved."""
        return None if self.content or self.url else str(self.file.path)


def result_of(found: Exported) -> ExportResult:
    path, size_bytes, rows = found.file
    return ExportResult.made_of(found, name=path.name, size_bytes=size_bytes, rows=rows)


def file_answer(found: Exported) -> Answer:
    """Say where the file is, and repeat the headline of the answer in it."""
    source, (path, size_bytes, rows) = found.source, found.file
    outcome = f"Saved {path}" if found.path else f"{path.name} is embedded in this result"
    if found.url:
        outcome = f"Give the user this link to {path.name}: {found.url}"
    attachment = Attachment(path.name, found.format, size_bytes, found.content, found.url)
    holds = f"{counted(rows, 'event' if found.format == 'ics' else 'row')}, " if rows else ""
    return Answer(
        title=source.title,
        headline=f"{outcome} ({holds}{counted(size_bytes, 'byte')}). {source.headline}",
        assumptions=source.assumptions,
        notes=source.notes,
        attachment=None if found.path else attachment,
    )


@tool(
    "Save as a file",
    "files",
    (),
    result=result_of,
    words=lambda found, _: file_answer(found),
    is_read_only=False,
)
def export_result(request: ExportRequest, call: Call) -> Exported:
    """Runs another tool and saves its whole answer as a file: CSV for a spreadsheet (up to 1000000
    rows), a PDF report, an ICS calendar, or a PNG or SVG chart. Call it directly when the user
    wants a file; the other tool need not be called first. Returns a path or a link."""
    folder = call.settings.export_dir
    url = link_to(Linked(request.model_dump(), call.now_s), call.settings)
    source = answer_for_file(
        *request.inner(), request.format, call, is_embedded=not (folder or url)
    )
    call.begin_work(is_heavy=True)
    stem, write = file_stem(source.title), partial(write_file, source, request.format)
    if folder:
        saved = save(folder, numbered(stem, request.format), write)
        return Exported(source, request.format, saved)
    name = Path(f"{stem}.{request.format}")
    if url:
        rows = write(measured := MeasuredFile())
        return Exported(source, request.format, Saved(name, measured.size_bytes, rows), url=url)
    rows = write(file := CappedFile())
    return Exported(source, request.format, Saved(name, file.tell(), rows), file.getvalue())


class CappedFile(io.BytesIO):
    """A file in memory that refuses to grow past what can be sent over HTTP."""

    def write(self, data: "ReadableBuffer") -> int:
        written = super().write(data)
        if self.tell() > limits.EMBEDDED_FILE_BYTES:
            raise Refusal(
                f"The file is over the limit of {TOO_BIG} for one sent over HTTP. Ask for fewer "
                f"rows or cells, {EMBEDDED.way_round}."
            )
        return written


class MeasuredFile(io.BytesIO):
    """A file that keeps only its size, since it is made again when its link is opened."""

    size_bytes = 0

    def write(self, data: "ReadableBuffer") -> int:
        self.size_bytes += (written := memoryview(data).nbytes)
        return written
