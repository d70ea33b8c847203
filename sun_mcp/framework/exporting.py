"""Running tools for a file, under a file's limits rather than a chat's."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from sun_mcp import limits
from sun_mcp.framework.allowance import Allowance
from sun_mcp.framework.declaration import Call, NeedsWorker, RowLimit, Tool
from sun_mcp.framework.kinds import Prose, RarelyZero, Request, optional
from sun_mcp.inputs.event_words import EventWords, parse_event_words
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.answer import Answer, CalendarEvent, FileContents, Foreword, Format
from sun_mcp.render.formats import can_show
from sun_mcp.render.phrases import listed

TOO_BIG = f"{limits.EMBEDDED_FILE_BYTES // 1000} KB"
_SHORTEST_ROW_BYTES = 50
_FOUR_WEEKS_MIN = 40_320
_IN_A_CSV = RowLimit(limits.CSV_ROWS, "a CSV", "or split it over several files")
_IN_A_DOCUMENT = RowLimit(limits.DOCUMENT_ROWS, "a PDF or calendar", "or export CSV")
EMBEDDED = RowLimit(
    limits.EMBEDDED_FILE_BYTES // _SHORTEST_ROW_BYTES,
    f"a file sent over HTTP ({TOO_BIG})",
    "or run sun-mcp locally, where files are saved",
)


class FileOptions(Request):
    """The arguments that are about the file, and not about the answer in it."""

    title: str | None = optional("Heads a PDF or picture, and names the file.")
    note: Annotated[str | None, Prose()] = optional("The user's own text, under the title.")
    events: str | None = optional('For ics, only titles with these words: "golden hour, sunset".')
    reminder_minutes: Annotated[int | None, RarelyZero()] = optional(
        "For ics: an alert this long before each event.", 0, _FOUR_WEEKS_MIN
    )


class Source(NamedTuple):
    """A call whose answer goes into a file."""

    tool: Tool
    arguments: dict[str, Any]
    where: str = ""
    """What starts its refusals, where there are several."""


def contents_for_file(
    sources: list[Source],
    file_format: Format,
    options: FileOptions,
    call: Call,
    *,
    is_embedded: bool = False,
) -> FileContents:
    """Run the tools for a file, and choose a calendar's events."""
    limit = _IN_A_DOCUMENT if file_format in ("pdf", "ics") else _IN_A_CSV
    if file_format == "csv" and is_embedded:
        limit = EMBEDDED
    is_calendar = file_format == "ics"
    wanted = parse_event_words(options.events) if is_calendar and options.events else None
    is_drawn = file_format in ("pdf", "png", "svg")
    call = replace(
        call, row_limit=limit, wanted_events=wanted, allowance=Allowance(), is_drawn=is_drawn
    )
    requests = [_request(source, file_format, call) for source in sources]
    if len(sources) > 1:
        _check_together(sources, requests, call)
        call.begin_work(is_heavy=True)
    answers = [_answer(*each, call) for each in zip(sources, requests, strict=True)]
    call.begin_work(is_heavy=True)
    if file_format in ("png", "svg") and not answers[0].charts:
        raise Refusal(f"There is nothing to draw. {answers[0].headline}")
    notes = list(_passed_over(options, file_format))
    events = _chosen_events(answers[0], wanted, notes) if is_calendar else []
    foreword = Foreword(options.title, options.note)
    return FileContents(file_format, answers, foreword, events, options.reminder_minutes, notes)


@contextmanager
def _refusing_as(source: Source) -> Iterator[None]:
    try:
        yield
    except Refusal as cause:
        if not source.where:
            raise
        raise Refusal(f"{source.where}{cause}") from None


def _request(source: Source, file_format: Format, call: Call) -> Request:
    tool = source.tool
    with _refusing_as(source):
        if file_format not in tool.formats:
            formats = ", ".join(tool.formats)
            raise Refusal(f'format "{file_format}" does not suit {tool.name}. Use {formats}.')
        return tool.parse(source.arguments, is_scripted=call.settings.is_local)


def _check_together(sources: list[Source], requests: list[Request], call: Call) -> None:
    """Take each call as far as its heavy work, so that a fault in the last is told at once."""
    quick = replace(call, must_be_quick=True, allowance=Allowance())
    for source, request in zip(sources, requests, strict=True):
        with suppress(NeedsWorker):
            _answer(source, request, quick)


def _answer(source: Source, request: Request, call: Call) -> Answer:
    """Answer a call with notes of its own, within what those before it left of the limits."""
    assert call.allowance
    call.allowance.next_answer()
    with _refusing_as(source):
        _, answer = source.tool.answer(request, replace(call, notes=[]))
        rows = max((table.size for table in answer.tables), default=0)
        call.share(rows, call.row_limit.rows, "rows")
    return answer


def _chosen_events(
    answer: Answer, wanted: EventWords | None, notes: list[str]
) -> list[CalendarEvent]:
    """Keep the events that were asked for, and refuse a calendar with none or too many."""
    events = answer.events()
    if not events:
        raise Refusal(f"There is nothing to put in a calendar. {answer.headline}")
    if wanted:
        fitting = {title: wanted.fitting(title) for title in dict.fromkeys(e.title for e in events)}
        events = [event for event in events if fitting[event.title]]
        met = {choice for choices in fitting.values() for choice in choices}
        if unmet := [quoted(choice) for choice in wanted.choices if choice not in met]:
            titles = listed([*map(quoted, fitting)])
            fault = f"No event's title holds {' or '.join(unmet)}. The titles are {titles}."
            if not events:
                raise Refusal(f"{fault} Give events as words of those, with commas between them.")
            notes.append(fault)
    if len(events) > limits.DOCUMENT_ROWS:
        raise Refusal(
            f"That is {len(events):,} events, over the limit of {limits.DOCUMENT_ROWS:,} for a "
            "calendar. Shorten the range, choose some with events, or export CSV."
        )
    return events


def _passed_over(options: FileOptions, file_format: Format) -> Iterator[str]:
    """Write a note on each option that the format cannot honour."""
    if file_format == "csv" and options.note:
        yield "note was left out: a CSV holds only its table."
    for name in ("events", "reminder_minutes"):
        if file_format != "ics" and getattr(options, name):
            yield f"{name} was ignored: it is for a calendar."
    if file_format == "ics" and "reminder_minutes" in options.written.zeros:
        yield "reminder_minutes 0 was taken as not given, so there are no alerts. For some, give 1."
    for name in ("title", "note"):
        lines = (getattr(options, name) or "").splitlines()
        if not all(can_show(line, file_format) for line in lines):
            yield f"Some characters of {name} have no font here, and are printed as �."
