"""What a table says of its own clock and dates: in a heading, in a column, or above its header."""

import re
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.units import DAY_S, HOUR_S, MINUTE_S
from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.files.points.headings import words_in
from sun_mcp.inputs.spelling import is_missing, plain
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.inputs.times.zones import parse_zone
from sun_mcp.refusal import Refusal

_OFFSET = r"(?:utc|gmt) ?[-+] ?\d\d?(?:[:.]?\d\d?)?(?!\d)"
# "(UTC+01:00) Amsterdam, Berlin" is a zone with summer time, and not that offset.
_WINDOWS_LABEL = rf"\({_OFFSET}\) [a-z]"
_HINT = re.compile(
    r"(?:(?<=[(\[])|(?<=\bin ))(?:[A-Z]{1,3}[SDE]T|MES?Z)\b|(?i:standard|solar) [Tt]ime"
)
_ZONE_LABEL = r"(?:(?:utc|gmt|tz) offset|time ?zone|tz)(?: (?:seconds?|minutes?|hours?|s|min|h))?"


class Stated(NamedTuple):
    """What a table says of its times."""

    zone: str | None = None
    is_in_heading: bool = False
    """Whether the zone is stated in the heading of the times, and not above the header."""
    zone_hint: str | None = None
    """Words such as EST or LST, which may or may not include summer time."""
    order: DateOrder | None = None


def stated_by(heading: str, above: list[list[str]]) -> Stated:
    """Read the heading and units of the time's columns, and the rows above the header."""
    in_heading, labelled = _zone_in_heading(heading), _labelled_zones(above)
    zone = in_heading or next(filter(_is_known, labelled), None) or _zone_in_words(above)
    hints = _HINT.findall("\n".join([heading, *map(" ".join, above)])) or labelled
    hint = hints[0] if hints and not zone else None
    return Stated(zone, bool(in_heading), hint, _order_in(heading))


def _zone_in_heading(heading: str) -> str | None:
    """Find a zone in a heading such as `Time (UTC+2)`. GPS's own stamps are in UTC."""
    written = plain(heading)
    if found := re.search(_OFFSET, written.replace("_", " ")):
        return found[0]
    bracketed = re.findall(r"[(\[]([-+]\d\d:\d\d|z|zulu|[a-z]+/[\w/-]+)[)\]]", written)
    if zone := next(filter(_is_known, bracketed), None):
        return str(zone)
    says_utc = re.search(
        r"\b(?:utc|gmt|gps (?:date|time) (?:stamp|time))\b", words_in(heading, True)
    )
    return "utc" if says_utc else None


def _labelled_zones(rows: list[list[str]]) -> list[str]:
    """List what stands under or beside a label such as "time zone", offsets first.

    An offset is what the rows were written in. A zone's name beside it is only where they are.
    """
    pairs = [pair for above, below in pairwise(rows) for pair in zip(above, below, strict=False)]
    for row in rows:
        pairs += pairwise(row)
        pairs += [pair for cell in row for pair in re.findall(r"([^:=]+)[:=] ?(.+)", cell[:200])]
    pairs = [pair for pair in pairs if re.fullmatch(_ZONE_LABEL, words_in(pair[0], True))]
    pairs.sort(key=lambda pair: "offset" not in pair[0].lower())
    return [offset_in_cell(value, label) or value for label, value in pairs if value.strip()]


def _zone_in_words(rows: list[list[str]]) -> str | None:
    """Find the zone in a remark such as "times are in UTC", unless remarks name several."""
    lines = [plain(" ".join(row)) for row in rows]
    if any(re.match(r"radiation database:\s*pvgis", line) for line in lines):
        return "utc"  # PVGIS does not say so.
    # A line with a time of day tells when the file was made, perhaps by another clock.
    lines = [
        line for line in lines if not re.search(rf"(?<![-+\d])\d\d?:\d\d|{_WINDOWS_LABEL}", line)
    ]
    stated = set(
        re.findall(rf"{_OFFSET}|(?:(?<=\bin )|(?<=\bare ))(?:utc|gmt)\b", "\n".join(lines))
    )
    return stated.pop() if len(stated) == 1 else None


def _is_known(zone: str) -> bool:
    """Say whether a text names a zone wherever it is read."""
    with suppress(Refusal):
        return bool(parse_zone(zone, None, []))
    return False


def _order_in(heading: str) -> DateOrder | None:
    """Find the order of a date in a heading such as `dd.MM.yyyy`."""
    if not (found := re.search(r"\b(dd?[-/. ]mm?|mm?[-/. ]dd?)[-/. ]yy", plain(heading))):
        return None
    return "day_first" if found[1].startswith("d") else "month_first"


@lru_cache(maxsize=1_024)
def offset_in_cell(cell: str, heading: str) -> str:
    """Spell a cell's offset or zone as it would follow a time. The heading may give its unit."""
    written = plain(cell).lstrip("'")
    if is_missing(written) or re.match(_WINDOWS_LABEL, written):
        return ""
    if found := re.search(_OFFSET, written):
        return found[0]
    if (number := number_in(written)) is not None:
        unit = re.search(
            r"\b(?:(?P<seconds>seconds?|secs?|s)|minutes?|mins?)$", words_in(heading, True)
        )
        unit_s = HOUR_S
        if unit:
            unit_s = 1.0 if unit["seconds"] else MINUTE_S
        offset_s = number * unit_s
        # Real offsets are whole quarters of an hour.
        if abs(offset_s) < DAY_S and offset_s % 900 == 0:
            return f"utc{offset_text(offset_s)}"
    if written[0] in "+-":
        return f"utc{written}"
    # Bare digits after a time would be read as a part of it.
    return f"utc+{written}" if written[0].isdigit() else written
