"""Running a tool for a file, under a file's limits rather than a chat's."""

from dataclasses import replace
from typing import Any

from sun_mcp import limits
from sun_mcp.framework.declaration import Call, RowLimit, Tool
from sun_mcp.refusal import Refusal
from sun_mcp.render.answer import Answer, Format
from sun_mcp.render.phrases import counted

TOO_BIG = f"{limits.EMBEDDED_FILE_BYTES // 1000} KB"
_SHORTEST_ROW_BYTES = 50
_MOST_ITEMS_SHOWN = 12
_IN_A_CSV = RowLimit(limits.CSV_ROWS, "a CSV", "or split it over several files")
_IN_A_DOCUMENT = RowLimit(limits.DOCUMENT_ROWS, "a PDF or calendar", "or export CSV")
EMBEDDED = RowLimit(
    limits.EMBEDDED_FILE_BYTES // _SHORTEST_ROW_BYTES,
    f"a file sent over HTTP ({TOO_BIG})",
    "or run sun-mcp locally, where files are saved",
)


def answer_for_file(
    source: Tool,
    arguments: dict[str, Any],
    file_format: Format,
    call: Call,
    *,
    is_embedded: bool = False,
) -> Answer:
    """Run a tool for a file, and add to its answer the arguments as they were given."""
    if file_format not in source.formats:
        raise Refusal(
            f'format "{file_format}" does not suit {source.name}. Use {", ".join(source.formats)}.'
        )
    limit = _IN_A_DOCUMENT if file_format in ("pdf", "ics") else _IN_A_CSV
    if file_format == "csv" and is_embedded:
        limit = EMBEDDED
    request = source.parse(arguments, is_scripted=call.settings.is_local)
    _, answer = source.answer(request, replace(call, row_limit=limit))
    given = request.model_dump(exclude_unset=True)
    return replace(answer, inputs={name: _shown(value) for name, value in given.items()})


def _shown(value: object) -> str:
    if isinstance(value, list):
        too_many = len(value) > _MOST_ITEMS_SHOWN
        return counted(len(value), "item") if too_many else "; ".join(map(_shown, value))
    if isinstance(value, dict):
        return ", ".join(f"{key} {_shown(part)}" for key, part in value.items())
    if isinstance(value, str) and (len(value) > limits.TEXT_CHARS or "\n" in value):
        return f"text of {counted(len(value), 'character')}"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
