"""The rows of a table that are not data: units under its header, and totals at its end."""

import re
from collections.abc import Sequence
from itertools import takewhile

from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.files.points.time_cells import without_range_end
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.column import content_of

MOST_UNIT_ROWS = 3
MOST_LAST_ROWS, _CELLS_LOOKED_AT = 20, 300
_LIKE_A_DATE = re.compile(r"\d[-/.: 年년]\w*[-/., ]*\d")
_TOTALS = re.compile(
    r"\W*(?:(?:grand |sub)?total[es]?|totaal|sum|summe|somme|suma|gesamt\w*|average|avg|mean"
    r"|mittel\w*|min(?:imum)?|max(?:imum)?|count|合[计計]|总计|합계|итого)\b.*|```"
)
_SENTENCE = re.compile(r"[^\W\d]{2}.* .*[^\W\d]{3}")


def has_dates(row: list[str]) -> bool:
    """Say whether any of a row's cells is a date, with a time of day or without."""
    cells = filter(_LIKE_A_DATE.search, row[:_CELLS_LOOKED_AT])
    return any(content_of(without_range_end(cell)) in ("moment", "date") for cell in cells)


def is_words(row: list[str]) -> bool:
    """Say whether a row has no number and no date, as a header or a row of units has none."""
    numbers = (number_in(cell.strip()) for cell in row[:_CELLS_LOOKED_AT])
    return all(number is None for number in numbers) and not has_dates(row)


def units_at_start(rows: list[list[str]]) -> int:
    """Count the first rows that hold units. At least one row is left for the data."""
    return len(list(takewhile(is_words, rows[: min(MOST_UNIT_ROWS, len(rows) - 1)])))


def totals_at_end(rows: Sequence[list[str]]) -> int:
    """Count the last rows that hold totals, a legend or the like, and no time."""
    return len(list(takewhile(_is_total_or_remark, reversed(rows[-MOST_LAST_ROWS:]))))


def _is_total_or_remark(row: list[str]) -> bool:
    """Say whether a row starts with a word such as "Total", or is a sentence with no figures."""
    first = next((cell[:100] for cell in row if cell.strip()), "")
    if _TOTALS.fullmatch(plain(first)):
        # A row of data may be named "Max", and a total may have as many digits as Unix time.
        return not any(":" in cell and content_of(cell) for cell in row[:_CELLS_LOOKED_AT])
    return first == row[0][:100] and bool(_SENTENCE.search(first)) and is_words(row)
