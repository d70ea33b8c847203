"""Runs of consecutive dates, as a result gives them and a sentence says them."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from sun_mcp.framework.results import Part
from sun_mcp.render.phrases import counted
from sun_mcp.render.table import Table

_NAMED_IN_A_HEADLINE, _NAMED_IN_A_NOTE = 6, 3


class DateRun(NamedTuple):
    """Consecutive dates, with both ends included."""

    start_date: date
    end_date: date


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


def told_spans(runs: list[DateRun]) -> str:
    """Say runs for a headline, as `on 216 days: 2027-03-06 to 2027-10-07`."""
    named = list(map(_told, runs[:_NAMED_IN_A_HEADLINE]))
    if more := len(runs) - len(named):
        named.append(f"{counted(more, 'more span')} up to {runs[-1].end_date}")
    listed = " and ".join(filter(None, [", ".join(named[:-1]), named[-1]]))
    return f"on {counted(day_count(runs), 'day')}: {listed}"


def on_dates(days: Iterable[date]) -> str:
    """Say dates for a note, as `on 2025-05-17` or `from 2025-05-18 to 2025-07-25`."""
    runs = [f"on {a}" if a == b else f"from {a} to {b}" for a, b in runs_of(days)]
    named, more = ", ".join(runs[:_NAMED_IN_A_NOTE]), len(runs) - _NAMED_IN_A_NOTE
    return f"{named} and {counted(more, 'more time')}" if more > 0 else named


def span_tables(title: str, runs: list[DateRun] | None) -> list[Table]:
    """List the runs in a table, if there are more than a headline names."""
    is_long = len(runs or ()) > _NAMED_IN_A_HEADLINE
    return [Table.of_rows(title, DateRun._fields, runs)] if runs and is_long else []


def _told(run: DateRun | DateSpan) -> str:
    first, last = run.start_date, run.end_date
    return str(first) if first == last else f"{first} to {last}"
