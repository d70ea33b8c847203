"""Long ranges of dates in an answer: their runs, and how many of their days are listed."""

import json
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple, TypeVar

from sun_mcp import limits
from sun_mcp.framework.declaration import Call, Tool
from sun_mcp.framework.results import Part, Reply
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller
from sun_mcp.render import phrases
from sun_mcp.render.phrases import counted
from sun_mcp.render.table import Table
from sun_mcp.render.text import as_text

_NAMED_IN_A_HEADLINE, _NAMED_IN_A_NOTE = 6, 3


class DateRun(NamedTuple):
    """Consecutive dates, with both ends included."""

    start_date: date
    end_date: date

    @property
    def in_words(self) -> str:
        """The run as `on 2025-05-17` or `from 2025-05-18 to 2025-07-25`."""
        first, last = self
        return f"on {first}" if first == last else f"from {first} to {last}"


class DateSpan(Part):
    """A `DateRun` as a result gives it."""

    start_date: str
    end_date: str

    def __str__(self) -> str:
        return _told(self)


def runs_of(days: Iterable[date]) -> list[DateRun]:
    """Join dates, which must be in order, into unbroken runs."""
    runs: list[DateRun] = []
    for day in days:
        if runs and (day - runs[-1].end_date).days <= 1:
            runs[-1] = DateRun(runs[-1].start_date, day)
        else:
            runs.append(DateRun(day, day))
    return runs


def day_count(runs: list[DateRun]) -> int:
    """Count the dates in some runs."""
    return sum((last - first).days + 1 for first, last in runs)


def is_within(day: date, runs: list[DateRun]) -> bool:
    """Say whether a date is in any of some runs."""
    return any(first <= day <= last for first, last in runs)


def told_spans(runs: list[DateRun]) -> str:
    """Say runs for a headline, as `on 216 days: 2027-03-06 to 2027-10-07`."""
    named = list(map(_told, runs[:_NAMED_IN_A_HEADLINE]))
    if more := len(runs) - len(named):
        named.append(f"{counted(more, 'more span')} up to {runs[-1].end_date}")
    return f"on {counted(day_count(runs), 'day')}: {phrases.listed(named)}"


def on_dates(days: Iterable[date]) -> str:
    """Say dates for a note, as `on 2025-05-17` or `from 2025-05-18 to 2025-07-25`."""
    runs = [run.in_words for run in runs_of(days)]
    named, more = ", ".join(runs[:_NAMED_IN_A_NOTE]), len(runs) - _NAMED_IN_A_NOTE
    return f"{named} and {counted(more, 'more time')}" if more > 0 else named


def span_tables(title: str, runs: list[DateRun] | None) -> list[Table]:
    """List the runs in a table, if there are more than a headline names."""
    is_long = len(runs or ()) > _NAMED_IN_A_HEADLINE
    return [Table.of_rows(title, DateRun._fields, runs)] if runs and is_long else []


def _told(run: DateRun | DateSpan) -> str:
    first, last = run.start_date, run.end_date
    return str(first) if first == last else f"{first} to {last}"


_STEPS_DAYS = (1, 7, 14, 30, 60, 90, 180, 365, 730, limits.RANGE_DAYS)
_SHORTEST_DAY_CHARS = 70
# For what is added after the answer is measured: one note, and each day's null fields.
_SPARE_CHARS = 1_300
_Found = TypeVar("_Found", bound=Any)


def check_days(dates: Dates, request: Any, call: Call) -> None:
    """Refuse a range that would list too many days."""
    if (request.step_days and not request.brief) or call.is_export:
        call.check_rows(len(range(0, dates.count, request.step_days or 1)), "Raise step_days")


def with_fitting_step(tool: Tool, found: _Found, request: Any, call: Call) -> _Found:
    """Set how often a day is listed: as was asked, or else as often as keeps the answer short.

    Each step is tried in turn, by making the answer and measuring it.
    """
    if call.is_export and (request.step_days or 1) > 1:
        call.notes.append(
            f"The file lists one day in {request.step_days}. Its summaries use every day."
        )
    if request.step_days or request.brief or call.is_export or found.sky.dates.count == 1:
        return replace(found, step_days=request.step_days or 1)
    # A note counts twice, since both the text and the structured result carry it.
    room = limits.DEFAULT_ANSWER_CHARS - _SPARE_CHARS - 2 * sum(map(len, call.notes))
    for step in _STEPS_DAYS:
        listed = replace(found, step_days=step)
        if found.sky.dates.count / step * _SHORTEST_DAY_CHARS < room:
            reply = Reply(tool.result_of(listed), tool.present(listed, request))
            structured = reply.result.model_dump(exclude_unset=True)
            if len(as_text(reply.answer)) + len(json.dumps(structured)) < room:
                break
    if step > 1:
        call.notes.append(
            for_caller(
                f"One day in {step} is listed, to keep the answer short; summaries and means use "
                "every day. For more, set step_days or use export_result."
            )
        )
    return listed
