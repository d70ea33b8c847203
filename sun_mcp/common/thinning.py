"""How many days of a long range an answer lists."""

import json
from dataclasses import replace
from typing import Any

from sun_mcp import limits
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import Tool
from sun_mcp.framework.results import Reply
from sun_mcp.inputs.when import Dates
from sun_mcp.render.text import as_text

_STEPS_DAYS = (1, 7, 14, 30, 60, 90, 180, 365, 730, limits.RANGE_DAYS)
_SHORTEST_DAY_CHARS = 70
# For what is added after the answer is measured: one note, and each day's null fields.
_SPARE_CHARS = 1_300


def check_days(dates: Dates, step_days: int | None, call: Call) -> None:
    """Refuse a range that would list too many days."""
    if step_days or call.is_export:
        call.check_rows(len(range(0, dates.count, step_days or 1)), "Raise step_days")


def fitting_step(tool: Tool, found: Any, request: Any, call: Call) -> int:
    """Return the step that was asked for, or else the least that keeps the answer short."""
    if request.step_days or call.is_export or found.sky.dates.count == 1:
        return request.step_days or 1
    room = limits.DEFAULT_ANSWER_CHARS - _SPARE_CHARS - 2 * sum(map(len, call.notes))
    for step in _STEPS_DAYS:
        if found.sky.dates.count / step * _SHORTEST_DAY_CHARS < room:
            listed = replace(found, step_days=step)
            reply = Reply(tool.result_of(listed), tool.present(listed, request))
            structured = reply.result.model_dump(exclude_unset=True)
            if len(as_text(reply.answer)) + len(json.dumps(structured)) < room:
                break
    if step > 1:
        call.notes.append(
            f"One day in {step} is listed, to keep the answer short; summaries and means use every "
            "day. For more, set step_days or use export_result."
        )
    return step
