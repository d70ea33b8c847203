"""Times of day as people write them."""

import re
from typing import Literal, NamedTuple

from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal, quoted

Event = Literal["now", "sunrise", "solar noon", "sunset"]

_EVENTS: dict[str, Event] = {
    "now": "now", "right now": "now",
    "sunrise": "sunrise", "sunset": "sunset", "sundown": "sunset",
    "solar noon": "solar noon", "solar_noon": "solar noon", "transit": "solar noon",
}  # fmt: skip
_WAY_OUT = (
    'Write it as 14:30, "2:30 pm", "now", "sunrise", "solar noon", "sunset" or '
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
_ISO_TIMESTAMP = re.compile(r"(\d{4}-\d\d-\d\d)[t ](\d.*?)(?:\[[^]]*\])?")
_PACKED_TIMESTAMP = re.compile(r"(\d{8})t(\d\d)(\d\d)(\d\d)?(.*)")
_DATE_THEN_TIME = re.compile(
    r"(.*?[^\s,:+-]),? (?:at )?(\d\d?(?::\d\d| ?[ap]\.?m\b).*|noon|sunrise|sunset|solar noon)"
)


class Clock(NamedTuple):
    """A reading of the clock, up to 24:00, and the zone written after it, if any."""

    seconds: float
    zone: str | None


def split_timestamp(text: str) -> tuple[str | None, str]:
    """The date in front of a time, if there is one, and the time."""
    written = plain(text)
    if found := _ISO_TIMESTAMP.fullmatch(written):
        return found[1], found[2]
    if found := _PACKED_TIMESTAMP.fullmatch(written):
        return found[1], f"{found[2]}:{found[3]}:{found[4] or '00'}{found[5]}"
    found = _DATE_THEN_TIME.fullmatch(written)
    if found and found[1] not in ("at", "um", "a", "solar", "at solar", "12", "12:00"):
        return found[1], found[2]
    return None, text


def parse_time(text: str, notes: list[str]) -> Event | Clock:
    """A named moment, or a reading of the clock."""
    written = plain(text)
    if event := _EVENTS.get(written.removeprefix("at ")):
        return event
    if "midnight" in written:
        notes.append("Midnight was read as 00:00, the start of the date. For its end, write 24:00.")
    if not re.fullmatch(r"\d\d:\d\d(:\d\d)?(z|[-+]\d\d:\d\d)?", written):
        for pattern, replacement in _REWRITES:
            written = re.sub(pattern, replacement, written)
    try:
        return _clock(written, notes)
    except Refusal as cause:
        raise Refusal(f"time {quoted(text)} {cause}") from None


def _clock(written: str, notes: list[str]) -> Clock:
    if re.fullmatch(r"\d\d?[.,]\d+", written):
        raise Refusal("could be decimal hours or hours and minutes. Use a colon, as in 14:30.")
    found = _CLOCK.fullmatch(written)
    if not found:
        raise Refusal(f"is not a time that can be read. {_WAY_OUT}")
    hours, minutes, seconds = (int(part or 0) for part in found.group(1, 2, 3))
    fraction, half, zone = found.group(4, 5, 6)
    if zone and re.fullmatch(r"- ?\d\d?(:\d\d)?( ?[ap]m)?", zone) and not _is_offset(written, zone):
        raise Refusal("looks like a range. Give one time, or ask daily_sun_table for the day.")
    if half:
        if hours > 12 or (hours == 0 and half == "p"):
            raise Refusal(f"mixes the 12-hour and 24-hour clocks. {_WAY_OUT}")
        hours = hours % 12 + (12 if half == "p" else 0)
    elif found[2] is None and 1 <= hours <= 12 and not found[1].startswith("0"):
        raise Refusal(f'could be morning or evening. Write "{hours} am" or "{hours} pm".')
    elif len(found[1]) == 1 and 1 <= hours <= 7:
        notes.append(f"{hours}:{minutes:02} was read as morning. For later, add pm.")
    total = hours * 3600 + minutes * 60 + seconds + float(f"0.{fraction or 0}")
    if minutes > 59 or seconds > 59 or total > 86_400:
        raise Refusal("is not on the clock, which runs from 00:00 to 24:00.")
    return Clock(total, zone)


def _is_offset(written: str, zone: str) -> bool:
    """Whether `-05:00` after a time is ISO 8601's offset, and not the end of `3-5pm`."""
    two_digits = re.fullmatch(r"-(0\d|1[0-2])(:\d\d)?", zone)
    return bool(two_digits and re.match(r"\d\d:\d\d", written))
