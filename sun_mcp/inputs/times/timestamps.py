"""A date and a time of day in one text, and the instant that they name.

This is the one grammar of timestamps. The `time` argument, a list of points, a file's column and
an array of text all come here, so that one text means one instant wherever it is given.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache
from typing import Any

from sun_mcp.core.localtime import MONTH_NAMES, UTC_ZONE, Zone
from sun_mcp.core.sky.timescales import precedes_leap_second
from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.clock import Clock, without_hedges
from sun_mcp.inputs.times.dates import WEEKDAYS, DateOrder, TwoWays
from sun_mcp.inputs.times.zones import check_abbreviation, goes_by, parse_zone
from sun_mcp.notes import advised
from sun_mcp.refusal import Unreadable

MONTH_ABBREVIATIONS = [name[:3].lower() for name in MONTH_NAMES]
# A word before the date is a weekday in some language, unless it would change the meaning.
_WEEKDAY = (
    r"(?:(?P<weekday>sat|(?!(?:[a-z]{2,3}t|utc|\w*night|morning|afternoon|evening)\b)[a-z]{3,9})"
    r",? )??"
)
_MONTH = rf"(?P<name>{'|'.join(MONTH_ABBREVIATIONS)})[a-z]*\.?"
# In a date that ends with its year, `first` and `other` are the day and the month in either order.
# A `year` of two digits may really be the day, in a column whose years come first.
_DATES = (
    r"(?P<year>\d{4})[-/.:](?P<month>\d\d?)[-/.:](?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<first>\d\d?)\. ?(?P<other>\d\d?)\. ?(?P<year>\d{4}|\d\d)",
    r"(?P<first>\d\d?)(?:/|(?P<dash>-)(?=\d\d?-))(?P<other>\d\d?)[-/](?P<year>\d{4}|\d\d)",
    rf"(?P<day>\d\d?)[-/ ]{_MONTH}[-/ ](?P<year>\d{{4}}|\d\d)",
    rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
)
CLOCK_DIGITS = (
    r"(?P<hour>\d\d?)[:.h]?(?P<minute>\d\d)"
    r"(?:[:.]?(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?(?![\d.,:])"
)
_STAMPS = (
    # Unix time in seconds, milliseconds, microseconds or nanoseconds.
    r"@?(?P<unix>\d{9,10}(?:[.,]\d+)?|\d{13}(?:\.\d+)?|\d{16}|\d{19})",
    rf"{_DATES[1]}(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?",
    *(rf"{_WEEKDAY}{day}(?:(?P<joint>[t_:]|,? +){CLOCK_DIGITS}(?P<suffix>.*?))?" for day in _DATES),
    # As C, Java and the date command print it, with the year last.
    rf"{_WEEKDAY}{_MONTH} +(?P<day>\d\d?) {CLOCK_DIGITS}(?P<suffix>.*?) (?P<year>\d{{4}})",
)
# The rest of ISO 8601, such as week dates and a bare hour. A fraction must be of a second.
_RARE_ISO = re.compile(
    r"[\dw-]{7,10}(?:[^\d +-]\d\d| \d\d(?= ?[z+]|:?\d\d))"
    r"(?::?\d\d(?::?\d\d(?:[.,]\d+)?)?)?(?: ?(?:z|[-+].+))?"
)
# The rest are the forms that people write, such as "3pm tomorrow" or "21 June at sunset".
_ISO_THEN_WORDS = re.compile(r"(\d{4}[-:]\d\d[-:]\d\d|\d{8}|\d{4}-?w\d\d-?\d)[t ](\d.*)")
_SHIFT = (
    r"(?:half an hour|an? hour(?: and a half)?|\dh\d\d|\d[\d.]* ?[hm][a-z]*"
    r"(?: (?:and )?\d+ ?m[a-z]*)?) (?:before|after) "
)
_EVENT = r"(?:solar noon|sunrise|sunset|sundown|(?:civil )?(?:dawn|dusk))"
_NAMED = rf"(?:(?:{_SHIFT})?(?:(?:the )?next )?{_EVENT}|noon|midday|midnight)"
_DATE_THEN_TIME = re.compile(
    rf"(.*?[^\s,:+-]),? (?:(?:at )?(\d\d?(?::\d\d|[時时点시]|(?:\d\d)? ?[ap]\.?m\b).*|{_NAMED})"
    r"|at (\d\d?))"
)
_TIME_THEN_DATE = re.compile(
    rf"(?:at )?(\d\d?(?::\d\d){{1,2}}(?: ?[ap]\.?m\b\.?)?|\d{{1,4}} ?[ap]\.?m\b\.?|{_NAMED})"
    r"( (?:[a-z]{2,3}t|utc|solar time))?,?"
    r" (on .*|.*(?:\d{4}|day|morrow|night|morning|afternoon|evening)"
    r"|\d\d?(?:st|nd|rd|th)? [a-z]{3,}|(?!utc|gmt)[a-z]{3,} \d\d?(?:st|nd|rd|th)?)"
)
_IS_ONLY_A_TIME = re.compile(
    rf"(?:at )?(?:{_NAMED}|12(?::00)? ?(?:noon|midnight))|(?:um|a|at) \d.*"
)


@cache
def _stamps() -> list[re.Pattern[str]]:
    """Compile the stamps on first use, so that a call with no timestamp does not wait for them."""
    return [re.compile(rf"[ ']*{stamp} *", re.ASCII) for stamp in _STAMPS]


def match_stamp(written: str) -> re.Match[str] | None:
    """Match lower-case text against the forms that programs write. The time may be absent."""
    matches = (stamp.fullmatch(written) for stamp in _stamps())
    return next(filter(None, matches), None) if 5 < len(written) < 100 else None


def split_timestamp(
    text: str, notes: list[str] | None = None, order: Callable[[], DateOrder | None] | None = None
) -> tuple[str | None, str]:
    """Part a text into its date and its time. Neither is checked yet.

    Unless the text has both, the date is None and the text comes back whole. A file's or a frame's
    column has an `order`, and without one a year of two digits must stand last.
    """
    written = without_hedges(plain(text))
    if found := match_stamp(written):
        fields = {name: value for name, value in found.groupdict().items() if value}
        if "hour" in fields and len(fields["year"]) == 2:
            fields = _with_its_year(fields, order, [] if notes is None else notes)
        if "unix" in fields or "hour" in fields:
            return _respelt(fields, [] if notes is None else notes)
        return None, text
    if _RARE_ISO.fullmatch(written):
        with suppress(ValueError):
            instant = datetime.fromisoformat(written.upper())
            return instant.date().isoformat(), instant.timetz().isoformat()
    if found := _ISO_THEN_WORDS.fullmatch(written):
        return found[1], found[2]
    if _IS_ONLY_A_TIME.fullmatch(written) and not _TIME_THEN_DATE.fullmatch(written):
        return None, text
    found = _TIME_THEN_DATE.fullmatch(written)
    if found and not re.match(r"in the |to |until |(?:utc|gmt)? ?[-+]", found[3]):
        return found[3].removeprefix("on "), found[1] + (found[2] or "")
    found = _DATE_THEN_TIME.fullmatch(written)
    if found and not re.match(r"(?:from |between )?\d\d?(?::\d\d| ?[ap]m\b| to\b)", found[1]):
        return found[1], found[2] or found[3]
    return None, text


def _with_its_year(
    fields: dict[str, str], order: Callable[[], DateOrder | None] | None, notes: list[str]
) -> dict[str, str]:
    """Settle which end of a stamp's date is its year of two digits, and add the century."""
    first, last = fields.get("first") or fields["day"], fields["year"]
    if order and order() == "year_first":
        month = {"month": fields["other"]} if "other" in fields else {}
        rest = {name: text for name, text in fields.items() if name != "first"}
        return rest | month | {"year": str(with_century(int(first))), "day": last}
    year = with_century(int(last))
    could_lead = len(first) == 2 and 1 <= int(fields.get("other", 0)) <= 12 and 1 <= int(last) <= 31
    if order and not order() and could_lead and first != last:
        raise TwoWays(f"could be in {year} or in {with_century(int(first))}")
    if "dash" in fields and not order:
        return {}  # It looks like ISO 8601, whose year is first.
    notes.append(f"The year {last} was taken to stand last, and to mean {year}.")
    return fields | {"year": str(year)}


def _respelt(fields: dict[str, str], notes: list[str]) -> tuple[str, str]:
    """Spell a matched stamp as the readers of dates and of clocks expect it."""
    if unix := fields.get("unix"):
        notes.append(f"{unix} was read as Unix time, counted from 1970 in UTC.")
        whole, _, fraction = unix.replace(",", ".").partition(".")
        instant = UTC_ZONE.local(int(whole[:10]))  # Further digits are parts of a second.
        return instant.date().isoformat(), f"{instant:%H:%M:%S}.{whole[10:]}{fraction}0z"
    year = fields["year"]
    if "first" in fields:
        day = f"{fields['first']}/{fields['other']}/{year}"
    else:
        month = fields.get("month") or MONTH_ABBREVIATIONS.index(fields["name"]) + 1
        day = f"{year}-{month}-{fields['day']}"
    clock = f"{fields['hour']}:{fields['minute']}"
    if "second" in fields or fields.get("joint") in ("t", "_"):  # Seconds rule out a range.
        clock += f":{fields.get('second', '00')}"
    clock += f".{fields['fraction']}" if "fraction" in fields else ""
    weekday = fields["weekday"] if fields.get("weekday") in WEEKDAYS else ""
    return f"{weekday} {day}".strip(), clock + fields.get("suffix", "")


def with_century(year: Any) -> Any:
    """Put a year of two digits, or an array of them, between 1970 and 2069."""
    return 1970 + (year - 70) % 100


def instant_s(day: date, clock: Clock, zone: Zone, own: Zone | None, notes: list[str]) -> float:
    """Find when a clock shows a time. A skipped time is refused, and a repeated one is the first.

    `zone` is the clock's, unless the time names another. `own` is the place's, where there is one:
    it tells an offset from the end of a range. An abbreviation is of the place's zone, or else of
    the clock's.
    """
    if clock.zone:
        zones = (each for each in (own, zone) if each and clock.zone.isalpha())
        user = next((each for each in zones if goes_by(each, clock.zone, day.year)), own)
        zone = parse_zone(clock.zone, user, notes)
        check_abbreviation(clock.zone, user, day)
    if clock.seconds == DAY_S:
        return zone.span_s(day, day)[1]
    shown = zone.reading(day, clock.time_of_day)
    if clock.range_odds and not _is_own_offset(shown, own):
        in_full = f"{shown:%H:%M:%S}{clock.zone}"
        if clock.range_odds == "likely":
            raise Unreadable(
                "looks like a range", f"Give one time. If it has a UTC offset, write {in_full}."
            )
        notes.append(f"{clock.zone} was read as a UTC offset, and not as the end of a range.")
    if clock.is_leap_second:
        if not precedes_leap_second(shown.timestamp()):
            raise Unreadable(f"does not exist: there was no leap second then in {zone.name}")
        notes.append("The leap second is taken as the second before it, at most 0.004° away.")
    first_s, second_s = shown.timestamp(), shown.replace(fold=1).timestamp()
    # By PEP 495, fold 0 is the later instant in a gap, and the earlier in a repeated hour.
    if first_s > second_s:
        raise Unreadable(skipped(zone, shown), "Give a time outside that gap.")
    if first_s < second_s:
        # An abbreviation can tell which is meant, as in 01:30 EST against 01:30 EDT.
        named = re.sub(r"\W", "", clock.zone or "").upper()
        if named and named == zone.local(second_s).tzname() != zone.local(first_s).tzname():
            return second_s
        notes.append(
            advised(
                f"{shown:%H:%M} happens twice on {day}, and the first is used.",
                f"For the second, give time {zone.stamp(second_s)}.",
            )
        )
    return first_s


def skipped(zone: Zone, shown: datetime) -> str:
    """Say why a reading that falls where the clocks go forward does not exist."""
    before_s, after_s = shown.replace(fold=1).timestamp(), shown.timestamp()
    lands = zone.local((zone.changes_s(before_s, after_s) or [after_s])[0])
    leaves = lands - timedelta(seconds=round(after_s - before_s))
    return (
        f"does not exist on {shown.date()} in {zone.name}: clocks jump from {leaves:%H:%M} to "
        f"{lands:%H:%M}"
    )


def _is_own_offset(shown: datetime, own: Zone | None) -> bool:
    """Say whether a time's offset is one that the place itself uses.

    Loggers often keep winter time all year, so either season's offset counts.
    """
    days = shown.date(), date(shown.year, 1, 15), date(shown.year, 7, 15)
    return own is not None and any(
        own.reading(day, shown.time()).utcoffset() == shown.utcoffset() for day in days
    )
