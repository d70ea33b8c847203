"""Any other tool's answer as a file."""

import io
from collections import Counter
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import Field

from sun_mcp import limits
from sun_mcp.common.date_spans import DateRun
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.exporting import EMBEDDED, TOO_BIG, contents_for_file
from sun_mcp.framework.links import Linked, link_to
from sun_mcp.framework.results import Result
from sun_mcp.refusal import Refusal
from sun_mcp.render.answer import Answer, Attachment, FileContents, Format
from sun_mcp.render.formats import write_file
from sun_mcp.render.phrases import counted, listed
from sun_mcp.render.saving import Saved, file_stem, numbered, save
from sun_mcp.tools.export_result.request import ExportRequest

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

# Some calendar apps import no more of a file than this.
_LARGE_CALENDAR_BYTES = 1_000_000


class ExportResult(Result):
    path: str | None = Field(description="Null over HTTP, where the file is linked or embedded.")
    url: str | None = Field(description="A link for the user to open, where the server has those.")
    name: str
    format: Format
    size_bytes: int
    rows: int = Field(description="Table rows or calendar events; 0 for a picture.")


@dataclass(frozen=True)
class Exported:
    """A file that was made of another tool's answer.

    It is saved on this machine, unless it has `content` to embed or a `url` to be fetched from.
    """

    contents: FileContents
    file: Saved
    content: bytes | None = None
    url: str | None = None

    @property
    def path(self) -> str | None:
        """Where the file is on this machine, if it was saved."""
        return None if self.content or self.url else str(self.file.path)


def result_of(found: Exported) -> ExportResult:
    path, size_bytes, rows = found.file
    return ExportResult.made_of(
        found, name=path.name, format=found.contents.format, size_bytes=size_bytes, rows=rows
    )


def file_answer(found: Exported) -> Answer:
    """Say where the file is and what it holds, and repeat the headlines of its answers."""
    contents, (path, size_bytes, rows) = found.contents, found.file
    answers, notes = contents.answers, list(contents.notes)
    outcome = f"Saved {path}" if found.path else f"{path.name} is embedded in this result"
    if found.url:
        outcome = f"Give the user this link to {path.name}: {found.url}"
    attachment = Attachment(path.name, contents.format, size_bytes, found.content, found.url)
    holds = f"{counted(rows, 'event' if contents.events else 'row')}, " if rows else ""
    told = [str(answer.headline) for answer in answers]
    if contents.format == "pdf":
        holds = f"{len(answers)} answers, " if len(answers) > 1 else ""
    if len(answers) > 1:
        told = [f"({number}) {headline}" for number, headline in enumerate(told, start=1)]
    if contents.events:
        told.insert(0, _told_events(contents))
        if size_bytes > _LARGE_CALENDAR_BYTES:
            notes.append(
                "The calendar is over 1 MB, and some apps cut or refuse such a file. Shorten the "
                'range, or choose fewer with events, such as "sunset".'
            )
    return Answer(
        title=contents.title,
        headline=" ".join([f"{outcome} ({holds}{counted(size_bytes, 'byte')}).", *told]),
        assumptions=list(dict.fromkeys(text for each in answers for text in each.assumptions)),
        notes=list(dict.fromkeys([*notes, *(note for each in answers for note in each.notes)])),
        attachment=None if found.path else attachment,
    )


def _told_events(contents: FileContents) -> str:
    """Count a calendar's events from the events themselves, so that this cannot differ from it."""
    counts = Counter(event.title for event in contents.events)
    each = listed([f'{count:,} × "{title}"' for title, count in counts.items()])
    first, last = (pick(event.start for event in contents.events).date() for pick in (min, max))
    told = f"It holds {each}, {DateRun(first, last).in_words}"
    if (minutes := contents.reminder_minutes) is not None:
        told += (
            f", each with an alert {counted(minutes, 'minute')} before. Google Calendar is "
            "reported to drop imported alerts, so there set one for the whole calendar"
        )
    if (answer := contents.answers[0]).assumes_flat_horizon:
        return f"{told}. Hills or buildings, which it does not count, may hide the {answer.body}."
    return f"{told}."


def stem_of(contents: FileContents) -> str:
    """Name a file for the user's title, or for its answer's if that has no letter or digit."""
    return file_stem(contents.title) or file_stem(contents.answers[0].title)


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
    url = link_to(Linked(request.model_dump(exclude_none=True), call.now_s), call.settings)
    contents = contents_for_file(
        request.sources(), request.format, request, call, is_embedded=not (folder or url)
    )
    stem, write = stem_of(contents), partial(write_file, contents)
    if folder:
        return Exported(contents, save(folder, numbered(stem, request.format), write))
    name = Path(f"{stem}.{request.format}")
    if url:
        rows = write(measured := MeasuredFile())
        return Exported(contents, Saved(name, measured.size_bytes, rows), url=url)
    rows = write(file := CappedFile())
    return Exported(contents, Saved(name, file.tell(), rows), file.getvalue())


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
