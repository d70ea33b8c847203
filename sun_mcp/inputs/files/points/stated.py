"""What a table says of its own clock and dates: in a heading, in a column, or above its header."""

import re
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.units import DAY_S, HOUR_S, MINUTE_S
from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.files.points.headings import words_in
from sun_mcp.inputs.spelling import is_missing, plain, without_camel_case
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.inputs.times.zones import parse_zone, zone_name_in
from sun_mcp.refusal import Refusal

Keeps = Literal["standard", "mean", "solar"]

_OFFSET = r"(?:utc|gmt) ?[-+] ?\d\d?(?:[:.]?\d\d?)?(?!\d)"
# "(UTC+01:00) Amsterdam, Berlin" is a zone with summer time, and not that offset.
_WINDOWS_LABEL = rf"\({_OFFSET}\) [a-z]"
# A heading or a remark may say what kind of time a clock keeps. The first that fits counts.
_KINDS_OF_TIME: dict[Keeps, str] = {
    "mean": r"\blmt\b|\blocal mean time|\bmean solar time",
    "solar": r"\bsolar time|\btime \(solar\)",
    "standard": r"\blst\b|\b(?:standard|std|winter) time|\blocal (?:standard|std)\b"
    r"|\b(?:no|without) (?:dst|daylight saving)|\b(?:winter|normal)zeit|\bheure normale",
}
_EITHER_SEASON = r"\bldt\b|(?:/|\bor |\band )(?:local )?(?:daylight|summer|sommer)"
# Above the header, only what is said of the times counts. In a title, MT may be a mountain and LST
# the land's surface temperature.
_ON_TIMES = re.compile(
    r"(?i)\b(?:time(?:s|stamps?)?(?! series)|dates?|clock|hours|zeit\w*)(?: \w+){0,3}?"
    r"(?: (?:are|is|in) | ?[:(\[])(.*)|local standard time.*"
)
_ZONE_LABEL = r"(?:(?:utc|gmt|tz) offset|time ?zone|tz)(?: (?:seconds?|minutes?|hours?|s|min|h))?"


class Stated(NamedTuple):
    """What a table says of its times."""

    zone: str | None = None
    is_in_heading: bool = False
    """Whether the zone is stated in the heading of the times, and not above the header."""
    zone_hint: str | None = None
    """Words such as EST, which may or may not include summer time."""
    zone_name: str | None = None
    """Those words, if they are an abbreviation or a long name that some zones go by."""
    keeps: Keeps | None = None
    order: DateOrder | None = None


def stated_by(heading: str, above: list[list[str]]) -> Stated:
    """Read the heading and units of the time's columns, and the rows above the header."""
    in_heading, labelled = _zone_in_heading(heading), _labelled_zones(above)
    order = _order_in(heading)
    zone = in_heading or next(filter(_is_known, labelled), None) or _zone_in_words(above)
    if zone:
        return Stated(zone, bool(in_heading), order=order)
    heading = without_camel_case(heading)
    told = [found[1] or found[0] for line in _remarks(above) if (found := _ON_TIMES.search(line))]
    name = next(filter(None, map(zone_name_in, (heading, *labelled, *told))), None)
    # Eastern Standard Time is a zone's name, which people use in summer too.
    texts = (plain(text) for text in (heading, *labelled, *told))
    texts = (text.replace(name, " ") if name else text for text in texts)
    keeps = next(filter(None, map(_kind_of_time, texts)), None)
    return Stated(None, False, name or next(iter(labelled), None), name, keeps, order)


def _kind_of_time(written: str) -> Keeps | None:
    if re.search(_EITHER_SEASON, written := written.replace("_", " ")):
        return None
    return next((kind for kind, form in _KINDS_OF_TIME.items() if re.search(form, written)), None)


def _zone_in_heading(heading: str) -> str | None:
    """Find a zone in a heading such as `Time (UTC+2)`. GPS's own stamps are in UTC."""
    written = plain(heading)
    if found := re.search(_OFFSET, written.replace("_", " ")):
        return found[0]
    bracketed = re.findall(r"[(\[]([-+]\d\d:\d\d|z|zulu|[a-z]+/[\w/-]+)[)\]]", written)
    if zone := next(filter(_is_known, bracketed), None):
        return str(zone)
    says_utc = re.search(
        r"\b(?:utc|gmt|(?:universal|greenwich mean) time|gps (?:date|time) (?:stamp|time))\b",
        words_in(heading, True),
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


def _remarks(rows: list[list[str]]) -> list[str]:
    """List the lines that may tell of the rows' clock.

    One with a time of day tells when the file was made, perhaps by another clock.
    """
    lines = (" ".join(row) for row in rows)
    return [
        line
        for line in lines
        if not re.search(rf"(?<![-+\d])\d\d?:\d\d|{_WINDOWS_LABEL}", plain(line))
    ]


def _zone_in_words(rows: list[list[str]]) -> str | None:
    """Find the zone in a remark such as "times are in UTC", unless remarks name several."""
    written = "\n".join(map(plain, _remarks(rows)))
    if re.search(r"(?m)^radiation database:\s*pvgis", written):
        return "utc"  # PVGIS does not say so.
    stated = set(re.findall(rf"{_OFFSET}|(?:(?<=\bin )|(?<=\bare ))(?:utc|gmt)\b", written))
    return stated.pop() if len(stated) == 1 else None


def _is_known(zone: str) -> bool:
    """Say whether a text names a zone wherever it is read."""
    with suppress(Refusal):
        return bool(parse_zone(zone, None, []))
    return False


def _order_in(heading: str) -> DateOrder | None:
    """Find the order of a date in a heading such as `dd.MM.yyyy`."""
    patterns: dict[DateOrder, str] = {
        "year_first": r"\byy[-/. ]?mm?[-/. ]?dd?",
        "day_first": r"\bdd?[-/. ]?mm?[-/. ]?yy",
        "month_first": r"\bmm?[-/. ]?dd?[-/. ]?yy",
    }
    written = plain(heading).replace("_", " ")
    return next((order for order, form in patterns.items() if re.search(form, written)), None)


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
