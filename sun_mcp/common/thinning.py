"""How many days of a long range an answer lists."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from sun_mcp import limits
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import Tool
from sun_mcp.framework.results import Reply, Result
from sun_mcp.inputs.when import Dates
from sun_mcp.render.answer import Answer
from sun_mcp.render.text import as_text

R = TypeVar("R", bound=Result)

_STEPS_DAYS = (1, 7, 14, 30, 60, 90, 180, 365, 730, limits.RANGE_DAYS)
_SHORTEST_DAY_CHARS = 70
# For what is added after the answer is measured: one note, and each day's null fields.
_SPARE_CHARS = 1_300


def check_days(dates: Dates, step_days: int | None, call: Call) -> None:
    """Refuse a range that would list too many days."""
    if step_days or call.is_export:
        call.check_rows(len(range(0, dates.count, step_days or 1)), "Raise step_days")


def thinned(
    result_at: Callable[[int], R],
    present: Callable[[R], Answer],
    dates: Dates,
    step_days: int | None,
    call: Call,
) -> R:
    """The result at the step asked for, or else at the smallest that keeps it short enough."""
    if step_days or call.is_export or dates.count == 1:
        return result_at(step_days or 1)
    room = limits.DEFAULT_ANSWER_CHARS - _SPARE_CHARS - 2 * sum(map(len, call.notes))
    for step in _STEPS_DAYS:
        if dates.count / step * _SHORTEST_DAY_CHARS < room:
            result = result_at(step)
            answer = present(result)
            structured = Reply(result, answer).result.model_dump(exclude_unset=True)
            if len(as_text(answer)) + len(json.dumps(structured)) < room:
                break
    if step > 1:
        call.notes.append(
            f"One day in {step} is listed, to keep the answer short; summaries and means use every "
            "day. For more, set step_days or use export_result."
        )
    return result


def listed_to_fit(tool: Tool, found: Any, request: Any, call: Call) -> Any:
    """Give findings the step that was asked for, or else the least that keeps the answer short.

    The request and the findings both have a `step_days`.
    """
    if request.step_days or call.is_export or found.sky.dates.count == 1:
        return replace(found, step_days=request.step_days or 1)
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
    return listed
