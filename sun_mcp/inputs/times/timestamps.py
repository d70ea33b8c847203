"""A date and a time in one text: ISO 8601, EXIF, Unix time, or words in either order."""

import re
from datetime import UTC, datetime, timedelta
from typing import Literal

from sun_mcp.inputs.spelling import plain

DayPart = Literal["morning", "afternoon", "evening", "night"]

EVENT_WORDS = r"(?:solar noon|sunrise|sunset|sundown|(?:civil )?(?:dawn|dusk))"
_ISO = re.compile(r"(\d{4})[-:](\d\d)[-:](\d\d)([t ])(\d.*?)(?:\[[^]]*\])?")
_PACKED = re.compile(r"(\d{8})t(\d\d)(\d\d)(\d\d)?(.*)")
_UNIX = re.compile(r"@?(\d{9,10}(?:\.\d+)?)|(\d{13})")
_SHIFT = (
    r"(?:half an hour|an? hour|\d[\d.]* ?[hm][a-z]*(?: (?:and )?\d+ ?m[a-z]*)?) (?:before|after) "
)
_NAMED = rf"(?:(?:{_SHIFT})?{EVENT_WORDS}|noon|midday|midnight)"
_DATE_THEN_TIME = re.compile(
    rf"(.*?[^\s,:+-]),? (?:(?:at )?(\d\d?(?::\d\d| ?[ap]\.?m\b).*|{_NAMED})|at (\d\d?))"
)
_TIME_THEN_DATE = re.compile(
    rf"(?:at )?(\d\d?(?::\d\d){{1,2}}(?: ?[ap]\.?m\b\.?)?|\d\d? ?[ap]\.?m\b\.?|{_NAMED})"
    r"( (?:[a-z]{2,3}t|utc))?,? (on .*|.*(?:\d{4}|day|morrow|night|morning|afternoon|evening)"
    r"|\d\d?(?:st|nd|rd|th)? [a-z]{3,}|(?!utc|gmt)[a-z]{3,} \d\d?(?:st|nd|rd|th)?)"
)
_IS_ONLY_A_TIME = re.compile(
    rf"(?:at )?(?:{_NAMED}|12(?::00)? ?(?:noon|midnight))|(?:um|a|at) \d.*"
)
_DAY_PARTS = re.compile(
    r"(?:this )?(morning|afternoon|evening)|(.+)(?<! in the) (morning|afternoon|evening|night)"
)


def split_timestamp(text: str) -> tuple[str | None, str]:
    """The date in a time's text, if there is one, and the time."""
    written = plain(text)
    if found := _ISO.fullmatch(written):
        year, month, day, separator, clock = found.groups()
        if separator == "t":  # With its seconds, it cannot be mistaken for a range.
            clock = re.sub(r"^(\d\d:\d\d)(?=-)", r"\1:00", clock)
        return f"{year}-{month}-{day}", clock
    if found := _PACKED.fullmatch(written):
        return found[1], f"{found[2]}:{found[3]}:{found[4] or '00'}{found[5]}"
    if instant := unix_time(written):
        return instant.date().isoformat(), f"{instant.time().isoformat()}z"
    if _IS_ONLY_A_TIME.fullmatch(written) and not _TIME_THEN_DATE.fullmatch(written):
        return None, text
    found = _TIME_THEN_DATE.fullmatch(written)
    if found and not re.match(r"in the |to |until |(?:utc|gmt)? ?[-+]", found[3]):
        return found[3].removeprefix("on "), found[1] + (found[2] or "")
    found = _DATE_THEN_TIME.fullmatch(written)
    if found and not re.match(r"(?:from |between )?\d\d?(?::\d\d| ?[ap]m\b| to\b)", found[1]):
        return found[1], found[2] or found[3]
    return None, text


def unix_time(written: str) -> datetime | None:
    """Seconds or milliseconds since 1970, of a length that no clock or date has."""
    if not (found := _UNIX.fullmatch(written)):
        return None
    seconds = float(found[1]) if found[1] else int(found[2]) / 1000.0
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)


def split_day_part(text: str) -> tuple[str, DayPart | None]:
    """`tomorrow evening` is a date and a part of it."""
    written = plain(text)
    if written in ("tonight", "last night"):
        return "today" if written == "tonight" else "yesterday", "night"
    if found := _DAY_PARTS.fullmatch(written):
        parts: dict[str, DayPart] = {"morning": "morning", "afternoon": "afternoon"}
        parts |= {"evening": "evening", "night": "night"}
        return "today" if found[1] else found[2], parts[found[1] or found[3]]
    return text, None
