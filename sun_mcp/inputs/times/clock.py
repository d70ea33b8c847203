"""Times of day and lengths of time, as people write them."""

import re
from datetime import UTC, datetime, time, timedelta
from typing import Literal, NamedTuple

from sun_mcp.core.day_parts import DayPart
from sun_mcp.core.sky.day_events import Named, SolarEvent
from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.spelling import plain
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Unreadable, Unrecognised

_EVENTS: dict[str, SolarEvent] = {
    "now": "now", "right now": "now",
    "sunrise": "sunrise", "sunset": "sunset", "sundown": "sunset",
    "solar noon": "solar noon", "solar_noon": "solar noon", "transit": "solar noon",
    "dawn": "dawn", "civil dawn": "dawn", "dusk": "dusk", "civil dusk": "dusk",
}  # fmt: skip
_HOURS = r"h(?:ours?|rs?)?"
_DURATION = re.compile(
    rf"(?:(?P<hours>\d\d?(?:[.,]\d+)?) ?(?:{_HOURS}|:) ?(?:and )?)?"
    rf"(?:(?P<minutes>\d{{1,4}})(?::00)? ?(?:m(?:inutes?|ins?)?|(?(hours)(?:{_HOURS})?|(?!))))?"
)
_RANGE = re.compile(
    r"(?:from |between )?\d\d?(?::\d\d){0,2} ?(?:[ap]m)? ?(?:-|to|until|and) ?"
    r"\d\d?(?::\d\d){0,2} ?(?:[ap]m)?"
)
_HEDGE = re.compile(
    r"\b(?:about|around|approx(?:imately|\.)?|roughly|circa) |~ ?|(?<=[\dm])-?ish\b| or so$"
)
_SOLAR_TIME = re.compile(r"(.+?) \(?(?:local )?(?:apparent |true )?(?:solar|sundial)(?: time)?\)?")
_RANGE_WAY_OUT = "Give one time, or ask daily_sun_table for the day."
TIME_FORMS = (
    'Write it as 14:30, "2:30 pm", "now", "sunrise", "solar noon", "sunset", "dusk", '
    '"30 minutes before sunset" or 2026-06-21T14:30:00+02:00.'
)
# These are applied in order, and bring every spelling to `14:30` or `2:30 pm`.
_REWRITES = (
    # Words: "at noon", "2 p.m.".
    (r"^(?:at|um|a) (?=\S{2})", ""),
    (r"^(?:12(?::00)? ?)?(?:noon|midday|mittag|midi|mediodia|正午)", "12:00"),
    (r"^(?:12(?::00)? ?)?midnight", "00:00"),
    (r"(?<![a-z])([ap])(?:\. ?)?m(?:\.|\b|(?=z|utc|gmt)) ?", r"\1m "),
    # Java and JavaScript name the zone in brackets. An offset before that says more.
    (r"(z|[-+][\d:]+) ?[\[(].*[\])]$", r"\1"),
    (r" ?\[!?([^]]*)\].*$", r" \1"),
    # "14 : 30", "9 o'clock in the morning".
    (r"(?<=\d) ?: ?(?=\d)", ":"),
    (r" ?o'clock", ""),
    (r"in the morning$", "am"),
    (r"in the (?:afternoon|evening)$", "pm"),
    # Japanese, Chinese and Korean, which put the half of the day first.
    (r"^(?:午前|上午|오전) ?(.*)", r"\1 am"),
    (r"^(?:午後|下午|오후) ?(.*)", r"\1 pm"),
    (r"^(\d\d?) ?[時时点시] ?(\d\d?) ?[分분]?", lambda found: f"{found[1]}:{found[2]:0>2}"),
    (r"^(\d\d?) ?[時时点시]半", r"\1:30"),
    (r"^(\d\d?) ?[時时点시]", r"\1:00"),
    # "kl. 14.30", "14.30 Uhr", "14h30", "14 h", "1430", "915am".
    (r"^kl\.? ?(\d\d?)\.(\d\d)|^(\d\d?)\.(\d\d)(?= ?(?:[ap]m|uhr|uur|h)\b)", r"\1\3:\2\4"),
    (r"^(\d\d?) ?[hu] ?(\d\d)(?!\d)", r"\1:\2"),
    (r"(?<=:\d\d) ?m(?:in)?\b", ""),
    (r"^(\d\d?) ?(?:h|hrs?|hours?|uhr|uur|heures?)$", r"\1:00"),
    (r"^(\d\d|\d(?=\d\d ?[ap]m))(\d\d)(?!\d)", r"\1:\2"),
    (r"(?<=\d) ?(?:h|hrs?|hours?|uhr|uur)\b", ""),
)
_CLOCK = re.compile(
    r"(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])m\b)? ?([-+a-z(][\w/+:.() -]*)?"
)


class Clock(NamedTuple):
    """A reading of the clock, up to 24:00, and the zone written after it, if any."""

    seconds: float
    zone: str | None
    is_leap_second: bool = False
    """Whether it was written with second 60. `seconds` is then the second before."""
    range_odds: Literal["possible", "likely"] | None = None
    """How likely it is that the zone is really the end of a range, as in 22:00-06:00."""

    @property
    def time_of_day(self) -> time:
        """The reading as a time, in which 24:00 becomes 00:00."""
        return (datetime(2000, 1, 1, tzinfo=UTC) + timedelta(seconds=self.seconds)).time()


def parse_time(
    text: str, notes: list[str], part: DayPart | None = None, *, is_dated: bool = False
) -> Named | Clock:
    """Read a clock time or an event of the solar day.

    `part` settles a clock that has no am or pm, as in "tonight at 9". `is_dated` says that a date
    came with it, which makes a UTC offset likelier than a range.
    """
    written = without_hedges(plain(text))
    if named := _named(written.removeprefix("at ")):
        return named
    if (solar := _SOLAR_TIME.fullmatch(written)) and not solar[1].endswith("mean"):
        if (clock := parse_clock(solar[1], notes)).zone:
            raise Unreadable("gives both a zone and solar time", "Give one of them.")
        return Named("solar time", clock.seconds - DAY_S / 2.0)
    if "midnight" in written and part != "night":
        notes.append(
            advised(
                "Midnight was read as 00:00, the start of the date.", "For its end, write 24:00."
            )
        )
    if part and (open_hour := re.fullmatch(r"([1-9]|1[0-2])(?::\d\d){0,2}", _respelt(written))):
        small_hours = part == "night" and int(open_hour[1]) % 12 < 5
        written = open_hour[0] + (" am" if part == "morning" or small_hours else " pm")
    return parse_clock(written, notes, is_dated=is_dated)


def parse_clock(
    text: str, notes: list[str], *, is_dated: bool = False, latest_h: int = 24
) -> Clock:
    """Read a clock time, which may run past midnight up to `latest_h`."""
    written = _respelt(without_hedges(plain(text)))
    if re.fullmatch(r"\d\d?[.,]\d+", written):
        raise Unreadable("could be decimal hours or hours and minutes", "Use a colon, as in 14:30.")
    odds = _range_odds(written, is_dated) if _RANGE.fullmatch(written) else None
    if not (found := _CLOCK.fullmatch(written)):
        raise Unrecognised("is not a time that can be read")
    hours, minutes, seconds = (int(part or 0) for part in found.group(1, 2, 3))
    fraction, half, zone = found.group(4, 5, 6)
    if half:
        if hours > 12:
            raise Unrecognised("mixes the 12-hour and 24-hour clocks")
        hours = hours % 12 + (12 if half == "p" else 0)
    elif found[2] is None and 1 <= hours <= 12 and not found[1].startswith("0"):
        raise Unreadable("could be morning or evening", f'Write "{hours} am" or "{hours} pm".')
    elif len(found[1]) == 1 and 1 <= hours <= 7:
        notes.append(for_caller(f"{hours}:{minutes:02} was read as morning. For later, add pm."))
    total_s = hours * 3600 + minutes * 60 + min(seconds, 59) + float(f"0.{fraction or 0}")
    if minutes > 59 or seconds > 60 or total_s > latest_h * 3600:
        raise Unreadable(f"is not on the clock, which runs from 00:00 to {latest_h}:00")
    return Clock(total_s, zone, seconds == 60, odds)


def without_hedges(written: str) -> str:
    """Drop words such as "about", which do not change the time that is meant."""
    return _HEDGE.sub("", written)


def duration_s(written: str) -> float | None:
    """Read a length such as "1 h 30 min", "90 minutes" or "1:30". Other text gives None."""
    written = re.sub("^half an hour", "30 min", re.sub("^(?:an?|one) hour", "1 hour", written))
    written = written.replace("hour and a half", "hour 30 min")
    if not written or not (found := _DURATION.fullmatch(written)):
        return None
    return float((found["hours"] or "0").replace(",", ".")) * 3600 + int(found["minutes"] or 0) * 60


def _respelt(written: str) -> str:
    """Rewrite the many ways to spell a time as `14:30` or `2:30 pm`."""
    # Most times are in that form already, and are spared the patterns.
    if not re.fullmatch(r"\d\d:\d\d(:\d\d)?(z|[-+]\d\d:\d\d)?", written):
        for pattern, replacement in _REWRITES:
            written = re.sub(pattern, replacement, written).strip()
    return written


def _named(written: str) -> Named | None:
    """Read an event such as "sunset", "next sunrise" or "30 minutes before dusk", if it is one."""
    written, nexts = re.subn(r"\b(?:the )?next ", "", written, count=1)
    if event := _EVENTS.get(written):
        return None if nexts and event == "now" else Named(event, is_next=bool(nexts))
    found = re.fullmatch(r"(.+) (before|after) (.+)", written)
    if not found or _EVENTS.get(found[3], "now") == "now":
        return None
    if (shift_s := duration_s(found[1])) is None or shift_s >= DAY_S:
        return None
    return Named(_EVENTS[found[3]], shift_s if found[2] == "after" else -shift_s, bool(nexts))


def _range_odds(written: str, is_dated: bool) -> Literal["possible", "likely"] | None:
    """Weigh a text such as `10:00-12:00`, which is either a range or a time west of Greenwich.

    What can only be a range is refused. The rest is settled once the place's own offset is known.
    """
    found = re.fullmatch(r"(\d\d?):(\d\d)(:\d\d)? ?(?:[ap]m)? ?-(\d\d?)(?::\d\d){0,2}", written)
    is_iso = re.fullmatch(r"\d\d:\d\d(:\d\d)? ?-(0\d|1[0-2])(:\d\d)?", written)
    if found and found[3] and (is_dated or is_iso):
        return None  # Nobody gives the seconds of a range.
    if found and int(found[4]) <= 12:
        hour, runs_forward = int(found[1]), int(found[1]) < int(found[4])
        if 13 <= hour < 18 and (is_dated or is_iso):
            return None  # Few ranges run from the afternoon to the next morning.
        if is_dated:
            is_round = int(found[2]) % 5 == 0 and not re.search("m -0", written)
            return "likely" if runs_forward and is_round else "possible"
        if is_iso and written[:5] > written.rpartition("-")[2]:
            return "likely"
    raise Unreadable("looks like a range", _RANGE_WAY_OUT)
