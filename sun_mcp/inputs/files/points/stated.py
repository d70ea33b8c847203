"""What a table says of its own clock and dates: in a heading, in a column, or above its header."""

import re
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.files.points.headings import words_in
from sun_mcp.inputs.spelling import is_missing, plain
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.inputs.times.zones import parse_zone
from sun_mcp.refusal import Refusal

_OFFSET = r"(?:utc|gmt) ?[-+] ?\d\d?(?:[:.]?\d\d?)?(?!\d)"
_ZONE_LABEL = r"(?:(?:utc|gmt|tz) offset|time ?zone|tz)(?: (?:seconds?|minutes?|hours?|s|min|h))?"


def zone_in_headings(headings: list[str]) -> str | None:
    """Find the offset in the headings or units of the time's columns: `Date Time, GMT-05:00`."""
    written = plain(" ".join(headings)).replace("_", " ")
    if found := re.search(rf"{_OFFSET}|(?<=[(\[])[-+]\d\d:\d\d(?=[)\]])", written):
        return found[0]
    words = " ".join(words_in(heading, True) for heading in headings)
    return "utc" if re.search(r"\b(?:utc|gmt|gps (?:date|time) (?:stamp|time))\b", words) else None


def zone_above(rows: list[list[str]]) -> str | None:
    """Find the offset or the zone that the rows above a header state."""
    labelled = [pair for above, below in pairwise(rows) for pair in zip(above, below, strict=False)]
    for row in rows:
        labelled += pairwise(row)
        labelled += [
            (label, value)
            for cell in row
            for label, value in re.findall(r"([^:=]+)[:=] ?(.+)", cell[:200])
        ]
    # An offset is what the rows were written in. A zone's name beside it is only where they are.
    for label, value in sorted(labelled, key=lambda pair: "offset" not in pair[0].lower()):
        if re.fullmatch(_ZONE_LABEL, words_in(label, True)) and (
            zone := offset_in_cell(value, label)
        ):
            with suppress(Refusal):
                parse_zone(zone, None, [])
                return zone
    # A line with a time of day in it tells when the file was made, by another clock perhaps.
    lines = [
        line
        for row in rows
        if not re.search(r"(?<![-+\d])\d\d?:\d\d", line := plain(" ".join(row)))
    ]
    stated = {
        zone
        for line in lines
        for zone in re.findall(rf"{_OFFSET}|(?:(?<=\bin )|(?<=\bare ))(?:utc|gmt)\b", line)
    }
    return stated.pop() if len(stated) == 1 else None


@lru_cache(maxsize=1_024)
def offset_in_cell(cell: str, heading: str) -> str:
    """Spell a cell's offset or zone as it would follow a time. The heading may give its unit."""
    written = plain(cell).lstrip("'")
    if is_missing(written):
        return ""
    if found := re.search(_OFFSET, written):  # Windows writes "(UTC+01:00) Amsterdam, Berlin".
        return found[0]
    if (number := number_in(written)) is not None:
        unit = re.search(r"\b(?:(seconds?|secs?|s)|minutes?|mins?)$", words_in(heading, True))
        offset_s = number * (3600 if not unit else 1 if unit[1] else 60)
        if abs(offset_s) < DAY_S and offset_s % 900 == 0:
            return f"utc{offset_text(offset_s)}"
    if re.match(r"\d\d?:", written):
        return f"utc+{written}"
    return (
        f"utc{written}" if written[0] in "+-" else f"({written})" if number is not None else written
    )


def order_in_headings(headings: list[str]) -> DateOrder | None:
    """Find the order of a date in a heading such as `dd.MM.yyyy`."""
    found = re.search(r"\b(dd?[-/. ]mm?|mm?[-/. ]dd?)[-/. ]yy", plain(" ".join(headings)))
    return None if not found else "day_first" if found[1][0] == "d" else "month_first"
