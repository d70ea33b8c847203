"""Runs of consecutive dates, as a result gives them and a headline says them."""

from collections.abc import Iterable
from datetime import date

from sun_mcp.common.sentences import runs_of
from sun_mcp.framework.results import Part, table_of
from sun_mcp.render.phrases import counted
from sun_mcp.render.table import Table

_MOST_NAMED = 6


class DateSpan(Part):
    """Both ends included."""

    start_date: str
    end_date: str

    def __str__(self) -> str:
        first, last = self.start_date, self.end_date
        return first if first == last else f"{first} to {last}"


def spans_of(days: Iterable[str]) -> list[DateSpan]:
    """From dates in order."""
    return [DateSpan(start_date=first, end_date=last) for first, last in runs_of(days)]


def day_count(spans: list[DateSpan]) -> int:
    """How many dates they hold."""
    ends = (map(date.fromisoformat, (span.start_date, span.end_date)) for span in spans)
    return sum((last - first).days + 1 for first, last in ends)


def told_spans(spans: list[DateSpan]) -> str:
    """`on 216 days: 2027-03-06 to 2027-10-07`."""
    named = list(map(str, spans[:_MOST_NAMED]))
    if len(spans) > _MOST_NAMED:
        named.append(f"{counted(len(spans) - _MOST_NAMED, 'more span')} up to {spans[-1].end_date}")
    listed = " and ".join(filter(None, [", ".join(named[:-1]), named[-1]]))
    return f"on {counted(day_count(spans), 'day')}: {listed}"


def span_tables(title: str, spans: list[DateSpan] | None) -> list[Table]:
    """One table, where there are more than a headline names."""
    return [table_of(title, DateSpan, spans)] if spans and len(spans) > _MOST_NAMED else []
