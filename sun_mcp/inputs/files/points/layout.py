"""Where a table's header is, and what the rows around it say."""

import csv
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from sun_mcp.inputs.files.delimited import cells_of, csv_rows, separators_in
from sun_mcp.inputs.files.points import headings
from sun_mcp.inputs.files.points.other_rows import (
    MOST_UNIT_ROWS,
    has_dates,
    is_words,
    totals_at_end,
    units_at_start,
)
from sun_mcp.inputs.files.points.place_cells import AXES, PlaceColumns
from sun_mcp.inputs.files.points.place_columns import find_places
from sun_mcp.inputs.files.points.sample import Sample
from sun_mcp.inputs.files.points.stated import Stated, stated_by
from sun_mcp.inputs.files.points.time_cells import TimeColumns, without_range_end
from sun_mcp.inputs.files.points.time_columns import find_times
from sun_mcp.inputs.spelling import is_missing
from sun_mcp.inputs.times.column import content_of
from sun_mcp.refusal import Refusal, quoted

LINES_SEARCHED, ROWS_SAMPLED = 60, 200


class NamedColumns(NamedTuple):
    """The columns that the user named, and whether the file must give the place."""

    time_column: str | None = None
    latitude_column: str | None = None
    longitude_column: str | None = None
    needs_place: bool = True


class Layout(NamedTuple):
    """Where a table's header is, and the columns that are used."""

    header: list[str]
    times: TimeColumns
    places: PlaceColumns | None
    label: int | None
    separator: str = ","
    lines_above: int = 0
    """How many lines come before the first row, counting the header's own."""
    unit_rows: int = 0
    """How many of the first rows hold units, and not data."""
    stated: Stated = Stated()


class _TopRow(NamedTuple):
    """A row that may be the header, with the lines that it starts on and ends before."""

    cells: list[str]
    separator: str
    start: int
    end: int


def find_layout(lines: list[str], asked: NamedColumns) -> Layout:
    """Find the layout from a file's first lines.

    The header is the row that names most of the columns wanted and has times below it, or else the
    row above the first times.
    """
    headers = _headers(lines, asked)
    for header, sample, times in _tables(headers, lines, asked):
        return _layout(header, sample, times, lines, asked)
    # No times were found, but reading a column that is named for them will say what is wrong.
    for header in headers[:1]:
        named = _chosen(header.cells, asked)[0]
        if named := named or headings.surest(headings.ranks_of(header.cells, "time")):
            sample = _sample_under(header, lines)._replace(units=[])
            return _layout(header, sample, TimeColumns({"moment": named[0]}), lines, asked)
    start = quoted("".join(lines[:3]).strip())
    raise Refusal(
        f"points_file has no header with a column of times. It starts {start}. Give CSV with "
        "columns named time, latitude and longitude, or GPX."
    )


def holds_data(lines: list[str], asked: NamedColumns) -> bool:
    """Say whether some lines start a table of times, and are no cover with a date on it."""
    for header, sample, times in _tables(_headers(lines, asked), lines, asked):
        is_named = asked.time_column and headings.columns_called(header.cells, asked.time_column)
        named = headings.ranks_of(header.cells, "time") | headings.ranks_of(header.cells, "year")
        stamps = map(without_range_end, times.cells(sample.block))
        moments = sum(content_of(stamp) == "moment" for stamp in stamps)
        is_mostly_times = moments > max(1, len(sample.rows) / 2)
        return bool(is_named or named.keys() & set(times.columns) or is_mostly_times)
    return False


def _headers(lines: list[str], asked: NamedColumns) -> list[_TopRow]:
    """List the rows that may be the header, the likeliest first."""
    rows = list(_rows_near_the_top(lines))
    return _named_headers(rows, asked) + _headers_above_times(rows)


def _tables(
    headers: list[_TopRow], lines: list[str], asked: NamedColumns
) -> Iterator[tuple[_TopRow, Sample, TimeColumns]]:
    """Yield each header that has times below it, with its first rows and their columns."""
    for header in headers:
        sample = _sample_under(header, lines)
        times = find_times(sample, headings.columns_called(header.cells, asked.time_column or ""))
        if times and not _heads_other_rows(times, sample):
            yield header, sample, times


def _rows_near_the_top(lines: list[str]) -> Iterator[_TopRow]:
    """Yield each of the first lines as a row, once for each separator that it could have."""
    for at, line in enumerate(lines[:LINES_SEARCHED]):
        for separator in dict.fromkeys([*separators_in([line]), ","]):  # One column has none.
            reader = csv_rows(iter(lines[at:]), separator)
            with suppress(csv.Error):
                if any(cells := next(reader)):
                    yield _TopRow(cells, separator, at, at + reader.line_num)


def _named_headers(rows: list[_TopRow], asked: NamedColumns) -> list[_TopRow]:
    """List the rows that name a column of times, the likeliest first."""
    ranked = []
    for row in (row for row in rows if not has_dates(row.cells)):
        ranks = list(headings.ranks_of(row.cells, "time").values())
        if is_split := bool(headings.ranks_of(row.cells, "year")):
            ranks.append(headings.PLAIN_TIME_RANKS - 1)
        if asked.time_column and headings.columns_called(row.cells, asked.time_column):
            ranks.append(-1)
        if not ranks:
            continue
        axes = sum(bool(headings.ranks_of(row.cells, axis.name)) for axis in AXES)
        # Any title has spaces, so they part columns only where the names leave no doubt.
        is_spaced = row.separator == " "
        if not is_spaced or axes == len(AXES) or is_split:
            # The likeliest names both coordinates, then has the surest name for its time.
            ranked.append(((-axes, is_spaced, min(ranks), -len(row.cells), row.start), row))
    return [row for _, row in sorted(ranked)]


def _headers_above_times(rows: list[_TopRow]) -> list[_TopRow]:
    """Find the highest row of words in each run of them that stands above a row with a date."""
    found = []
    for separator in ";\t|,":
        words: list[_TopRow] = []
        for row in (row for row in rows if row.separator == separator):
            if is_words(row.cells):
                words.append(row)
                continue
            as_wide = [above for above in words if len(above.cells) >= len(row.cells)]
            if has_dates(row.cells):
                found += as_wide[-1 - MOST_UNIT_ROWS :][:1]
            words = []
    return found


def _sample_under(header: _TopRow, lines: list[str]) -> Sample:
    """Read the first rows below a header, with units set apart and totals left out."""
    reader, rows = csv_rows(iter(lines[header.end :]), header.separator), list[list[str]]()
    with suppress(csv.Error):
        rows.extend(islice((row for row in reader if "".join(row).strip()), ROWS_SAMPLED))
    units = units_at_start(rows)
    return Sample(header.cells, rows[:units], rows[units : len(rows) - totals_at_end(rows[1:])])


def _heads_other_rows(times: TimeColumns, sample: Sample) -> bool:
    """Say whether a header is that of some facts about the file, with the real one below them."""
    stamps = TimeColumns(times.parts).cells(sample.block)
    for at, (row, stamp) in enumerate(zip(sample.rows, stamps, strict=True)):
        if content_of(without_range_end(stamp)) == "moment":
            return False
        if at and is_words(row) and not is_missing(stamp):
            return True
    return False


def _layout(
    header: _TopRow, sample: Sample, times: TimeColumns, lines: list[str], asked: NamedColumns
) -> Layout:
    """Complete a layout whose header and times are known: its place, its label and its zone."""
    places = find_places(sample, _chosen(header.cells, asked)[1:], is_needed=asked.needs_place)
    separator = "," if header.separator == " " else header.separator
    above = [cells_of(line.strip(), separator) for line in lines[: header.start]]
    stated = stated_by(" ".join(map(sample.heading, times.columns)), above)
    if stated.is_in_heading:  # A column of zones then only tells where each row was.
        times = times._replace(offset=None)
    labels = headings.surest(headings.ranks_of(header.cells, "label"))
    return Layout(
        header.cells,
        times,
        places,
        label=labels[0] if labels else None,
        separator=header.separator,
        lines_above=header.end,
        unit_rows=len(sample.units),
        stated=stated,
    )


def _chosen(header: list[str], asked: NamedColumns) -> list[list[int]]:
    """Find the columns that the user named, for the time and for each axis."""
    chosen = []
    for argument, name in zip(asked._fields, asked[:3], strict=False):
        chosen.append(headings.columns_called(header, name) if name else [])
        if name and not chosen[-1]:
            raise Refusal(
                f"{argument} {quoted(name)} is not a column of points_file, which has "
                f"{headings.listed_columns(header)}."
            )
    return chosen
