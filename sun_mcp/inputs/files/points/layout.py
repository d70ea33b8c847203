"""Where a table's header is, and which of its rows are not data."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, takewhile
from typing import NamedTuple

from sun_mcp.inputs.files.delimited import Block, cells_of, csv_rows, number_in, separators_in
from sun_mcp.inputs.files.points import headings, stated
from sun_mcp.inputs.files.points.place_columns import PlaceColumns, find_places
from sun_mcp.inputs.files.points.time_columns import TimeColumns, find_times, without_range_end
from sun_mcp.inputs.spelling import is_missing, plain
from sun_mcp.inputs.times.column import content_of
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.refusal import Refusal, quoted

LINES_SEARCHED, ROWS_SAMPLED = 60, 200
_MOST_UNIT_ROWS, _MOST_TOTAL_ROWS, _CELLS_LOOKED_AT = 3, 6, 300
_TOTALS = re.compile(
    r"\W*(?:(?:grand |sub)?total[es]?|totaal|sum|summe|somme|suma|gesamt\w*|average|avg|mean"
    r"|mittel\w*|min(?:imum)?|max(?:imum)?|count|合[计計]|总计|합계|итого)\b.*|```"
)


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
    """Above the first row, so with the header's."""
    unit_rows: int = 0
    stated_zone: str | None = None
    stated_order: DateOrder | None = None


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
    rows = list(_rows_near_the_top(lines))
    headers = _named_headers(rows, asked)
    for header in headers + _headers_above_times(rows):
        if layout := _layout_under(header, lines, asked):
            return layout
    for header in (headers or _headers_above_times(rows))[:1]:  # Reading names the line at fault.
        chosen = _chosen(header.cells, asked)
        index = (chosen[0] or headings.surest(headings.ranks_of(header.cells, "time")) or [0])[0]
        return _layout(
            header, TimeColumns({"moment": index}), [], _sample(header, lines), lines, asked
        )
    raise Refusal(
        "points_file has no header with a column of times. It starts "
        f"{quoted(''.join(lines[:3]).strip())}. Give CSV with columns named time, latitude and "
        "longitude, or GPX."
    )


def _rows_near_the_top(lines: list[str]) -> Iterator[_TopRow]:
    for at, line in enumerate(lines[:LINES_SEARCHED]):
        for separator in dict.fromkeys([*separators_in([line]), ","]):  # One column has none.
            reader = csv_rows(iter(lines[at:]), separator)
            with suppress(csv.Error):
                if any(cells := next(reader)):
                    yield _TopRow(cells, separator, at, at + reader.line_num)


def _named_headers(rows: list[_TopRow], asked: NamedColumns) -> list[_TopRow]:
    """List the rows that name a column of times, the likeliest first."""
    ranked = []
    for row in rows:
        if _has_times(row.cells):
            continue
        ranks = headings.ranks_of(row.cells, "time") | dict.fromkeys(
            headings.ranks_of(row.cells, "hour"), 1
        )
        if asked.time_column:
            ranks |= dict.fromkeys(headings.columns_called(row.cells, asked.time_column), -1)
        known = ranks and sum(
            bool(headings.ranks_of(row.cells, part)) for part in ("latitude", "longitude")
        )
        is_spaced = row.separator == " "
        if ranks and (
            known == 2 or not is_spaced or len(headings.ranks_of(row.cells, "year")) == 1
        ):
            ranked.append(
                ((-(known or 0), is_spaced, min(ranks.values()), -len(row.cells), row.start), row)
            )
    return [row for _, row in sorted(ranked)]


def _headers_above_times(rows: list[_TopRow]) -> list[_TopRow]:
    """Find the highest row of words in each run of them that stands above a row with a time."""
    found = []
    for separator in ";\t|,":
        same = [row for row in rows if row.separator == separator]
        for at, row in enumerate(same):
            if _has_times(row.cells):
                above = reversed(same[max(at - 1 - _MOST_UNIT_ROWS, 0) : at])
                words = takewhile(partial(_may_head, row), above)
                found += list(words)[-1:]
    return found


def _may_head(row: _TopRow, above: _TopRow) -> bool:
    return len(above.cells) >= len(row.cells) and _is_words(above.cells)


def _has_times(cells: list[str]) -> bool:
    texts = (
        cell for cell in cells[:_CELLS_LOOKED_AT] if re.search(r"\d[-/.: ]\w*[-/., ]*\d", cell)
    )
    return any(content_of(without_range_end(cell)) in ("moment", "date") for cell in texts)


def _is_words(cells: list[str]) -> bool:
    """Say whether a row has no number and no time, as a header or a row of units has none."""
    return not _has_times(cells) and all(
        number_in(cell.strip()) is None for cell in cells[:_CELLS_LOOKED_AT]
    )


def _sample(header: _TopRow, lines: list[str]) -> list[list[str]]:
    rows = list[list[str]]()
    with suppress(csv.Error):
        filled = (
            row
            for row in csv_rows(iter(lines[header.end :]), header.separator)
            if "".join(row).strip()
        )
        rows.extend(islice(filled, ROWS_SAMPLED))
    return rows


def _layout_under(header: _TopRow, lines: list[str], asked: NamedColumns) -> Layout | None:
    """Work out the layout that a header would mean, if the rows under it bear that out."""
    rows = _sample(header, lines)
    units = list(takewhile(_is_words, rows[: min(_MOST_UNIT_ROWS, len(rows) - 1)]))
    rows = rows[len(units) : len(rows) - totals_at_end(rows)]
    chosen = headings.columns_called(header.cells, asked.time_column or "")
    if not (times := find_times(header.cells, _block(rows), chosen)):
        return None
    # Rows of other figures before the first time show that this is the header of those.
    first = next((cell for cell in times.cells(_block(rows)) if not is_missing(cell)), "")
    if number_in(first.strip()) is not None and not content_of(first):
        return None
    return _layout(header, times, units, rows, lines, asked)


def _layout(
    header: _TopRow,
    times: TimeColumns,
    units: list[list[str]],
    rows: list[list[str]],
    lines: list[str],
    asked: NamedColumns,
) -> Layout:
    cells, separator = header.cells, header.separator
    places = find_places(
        cells, _block(rows), _chosen(cells, asked)[1:], is_needed=asked.needs_place
    )
    about_time = [
        row[index] for row in (cells, *units) for index in times.columns if index < len(row)
    ]
    if zone := stated.zone_in_headings(about_time):
        times = times._replace(offset=None)
    mark = separator if separator != " " else ","
    zone = zone or stated.zone_above(
        [cells_of(line.strip(), mark) for line in lines[: header.start]]
    )
    label = next(iter(headings.surest(headings.ranks_of(cells, "label"))), None)
    where = separator, header.end, len(units)
    return Layout(cells, times, places, label, *where, zone, stated.order_in_headings(about_time))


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


def _block(rows: list[list[str]]) -> Block:
    return Block("points_file", range(1, len(rows) + 1), rows)


def totals_at_end(rows: list[list[str]]) -> int:
    """Count the last rows that hold totals or the like, and no time."""

    def is_total(row: list[str]) -> bool:
        first = next((cell for cell in row if cell.strip()), "")
        return bool(_TOTALS.fullmatch(plain(first[:100]))) and not any(
            content_of(cell) == "moment" or (":" in cell and content_of(cell))
            for cell in row[:_CELLS_LOOKED_AT]
        )

    return len(list(takewhile(is_total, reversed(rows[-_MOST_TOTAL_ROWS:]))))
