"""Times of day as people write them."""

import re
from datetime import UTC, datetime, time, timedelta
from typing import Literal, NamedTuple

from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.timestamps import DayPart
from sun_mcp.refusal import Refusal, quoted

SolarEvent = Literal["now", "dawn", "sunrise", "solar noon", "sunset", "dusk"]

_EVENTS: dict[str, SolarEvent] = {
    "now": "now", "right now": "now",
    "sunrise": "sunrise", "sunset": "sunset", "sundown": "sunset",
    "solar noon": "solar noon", "solar_noon": "solar noon", "transit": "solar noon",
    "dawn": "dawn", "civil dawn": "dawn", "dusk": "dusk", "civil dusk": "dusk",
}  # fmt: skip
_SHIFTED = re.compile(
    r"(?:(\d{1,2}(?:\.\d+)?) ?h(?:ours?|rs?)? )?(?:and )?(?:(\d{1,3}) ?m(?:inutes?|ins?)? )?"
    r"(before|after) (.+)"
)
_RANGE = re.compile(
    r"(?:from |between )?\d\d?(?::\d\d){0,2} ?(?:[ap]m)? ?(?:-|to|until|and) ?"
    r"\d\d?(?::\d\d){0,2} ?(?:[ap]m)?"
)
RANGE_WAY_OUT = "Give one time, or ask daily_sun_table for the day."
_WAY_OUT = (
    'Write it as 14:30, "2:30 pm", "now", "sunrise", "solar noon", "sunset", '
    '"dusk", "30 minutes before sunset" or '
    "2026-06-21T14:30:00+02:00."
)
_REWRITES = (
    (r"^(?:at|um|a) (?=\S{2})", ""),
    (r"^(?:12(?::00)? ?)?(?:noon|midday|mittag|midi|mediodia|正午)", "12:00"),
    (r"^(?:12(?::00)? ?)?midnight", "00:00"),
    (r"\b([ap])\. ?m\b\.?|(?<=\d)([ap])\.m\b\.?", r"\1\2m"),
    (r" ?o'clock", ""),
    (r"in the morning$", "am"),
    (r"in the (?:afternoon|evening)$", "pm"),
    (r"^(?:午前|上午|오전) ?(.*)", r"\1 am"),
    (r"^(?:午後|下午|오후) ?(.*)", r"\1 pm"),
    (r"^(\d\d?) ?[時时点시] ?(\d\d?) ?[分분]?", lambda found: f"{found[1]}:{found[2]:0>2}"),
    (r"^(\d\d?) ?[時时点시]半", r"\1:30"),
    (r"^(\d\d?) ?[時时点시]", r"\1:00"),
    (r"^kl\.? ?(\d\d?)\.(\d\d)|^(\d\d?)\.(\d\d)(?= ?(?:[ap]m|uhr|uur|h)\b)", r"\1\3:\2\4"),
    (r"^(\d\d?) ?[hu] ?(\d\d)(?:min|m)?\b", r"\1:\2"),
    (r"^(\d\d?) ?(?:h|uhr|uur|heures?)$", r"\1:00"),
    (r"^(\d\d)(\d\d)(?!\d)", r"\1:\2"),
    (r"(?<=\d) ?(?:h|hrs?|uhr|uur)\b", ""),
)
_CLOCK = re.compile(
    r"(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])m\b)? ?([-+a-z(][\w/+:.() -]*)?"
)


class Clock(NamedTuple):
    """A reading of the clock, up to 24:00, and the zone written after it, if any."""

    seconds: float
    zone: str | None
    is_leap_second: bool = False
    """Then `seconds` is the second before it."""
    may_be_range: bool = False
    """As 22:00-06:00 may, unless that is the place's own offset."""

    @property
    def time_of_day(self) -> time:
        """24:00 is the next day's 00:00."""
        return (datetime(2000, 1, 1, tzinfo=UTC) + timedelta(seconds=self.seconds)).time()


class Named(NamedTuple):
    """A moment of the solar day, or some time before or after it."""

    event: SolarEvent
    shift_s: float = 0.0


def parse_time(text: str, notes: list[str], part: DayPart | None = None) -> Named | Clock:
    """`part` settles a clock with no am or pm: tonight at 9."""
    written = plain(text)
    if named := _named(written.removeprefix("at ")):
        return named
    if "midnight" in written and part != "night":
        notes.append("Midnight was read as 00:00, the start of the date. For its end, write 24:00.")
    if not re.fullmatch(r"\d\d:\d\d(:\d\d)?(z|[-+]\d\d:\d\d)?", written):
        for pattern, replacement in _REWRITES:
            written = re.sub(pattern, replacement, written)
    if part and (open_hour := re.fullmatch(r"([1-9]|1[0-2])(?::\d\d){0,2}", written)):
        small_hours = part == "night" and int(open_hour[1]) % 12 < 5
        written += " am" if part == "morning" or small_hours else " pm"
    try:
        return _clock(written, notes)
    except Refusal as cause:
        raise Refusal(f"time {quoted(text)} {cause}") from None


def _named(written: str) -> Named | None:
    if event := _EVENTS.get(written):
        return Named(event)
    written = re.sub("^half an hour", "30 min", re.sub("^(?:an?|one) hour", "1 hour", written))
    found = _SHIFTED.fullmatch(written)
    if not found or not (found[1] or found[2]) or _EVENTS.get(found[4], "now") == "now":
        return None
    shift_s = float(found[1] or 0) * 3600 + int(found[2] or 0) * 60
    if shift_s >= 86_400:
        return None
    return Named(_EVENTS[found[4]], shift_s if found[3] == "after" else -shift_s)


def _clock(written: str, notes: list[str]) -> Clock:
    if re.fullmatch(r"\d\d?[.,]\d+", written):
        raise Refusal("could be decimal hours or hours and minutes. Use a colon, as in 14:30.")
    looks_like_range = bool(_RANGE.fullmatch(written))
    if looks_like_range and not _may_be_offset(written):
        raise Refusal(f"looks like a range. {RANGE_WAY_OUT}")
    found = _CLOCK.fullmatch(written)
    if not found:
        raise Refusal(f"is not a time that can be read. {_WAY_OUT}")
    hours, minutes, seconds = (int(part or 0) for part in found.group(1, 2, 3))
    fraction, half, zone = found.group(4, 5, 6)
    if half:
        if hours > 12 or (hours == 0 and half == "p"):
            raise Refusal(f"mixes the 12-hour and 24-hour clocks. {_WAY_OUT}")
        hours = hours % 12 + (12 if half == "p" else 0)
    elif found[2] is None and 1 <= hours <= 12 and not found[1].startswith("0"):
        raise Refusal(f'could be morning or evening. Write "{hours} am" or "{hours} pm".')
    elif len(found[1]) == 1 and 1 <= hours <= 7:
        notes.append(f"{hours}:{minutes:02} was read as morning. For later, add pm.")
    total = hours * 3600 + minutes * 60 + min(seconds, 59) + float(f"0.{fraction or 0}")
    if minutes > 59 or seconds > 60 or total > 86_400:
        raise Refusal("is not on the clock, which runs from 00:00 to 24:00.")
    # No range that people mean starts in the afternoon and ends next morning: 14:30-05:00.
    may_be_range = looks_like_range and not found[3] and not 13 <= hours < 18
    return Clock(total, zone, seconds == 60, may_be_range)


def _may_be_offset(written: str) -> bool:
    """Whether `-05:00` after a time can be ISO 8601's offset, and not the end of a range."""
    found = re.fullmatch(r"(\d\d:\d\d)(:\d\d)? ?-((?:0\d|1[0-2])(?::\d\d)?)", written)
    return bool(found and (found[2] or found[3] < found[1]))
