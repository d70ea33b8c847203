"""Lengths with their units, such as `20 ft`, `6'6"` and `150 cm`, and the pitch of a roof."""

import math
import re
from typing import NamedTuple

from sun_mcp.core.units import FOOT_M
from sun_mcp.inputs.spelling import tidy

_METRES_IN = {
    r"m|met(?:er|re)s?": 1.0,
    r"cm|centimet(?:er|re)s?": 0.01,
    r"mm|millimet(?:er|re)s?": 0.001,
    r"km|kilomet(?:er|re)s?": 1_000.0,
}
_FEET, _INCHES = r"'|ft\.?|feet|foot", r"\"|''|in\.?|inch(?:es)?"
_FEET_IN = {_FEET: 1.0, _INCHES: 1.0 / 12.0, r"yds?\.?|yards?": 3.0, r"mi|miles?": 5_280.0}
UNIT = "|".join([*_METRES_IN, *_FEET_IN])
"""A pattern that matches any unit of length, in lower case."""
_NUMBER = r"(?:\d{1,9}(?:\.\d*|,\d+)?|\.\d+)"
_LENGTH = re.compile(
    rf"(?P<sign>[-+])?(?:(?P<number>{_NUMBER}) ?(?P<unit>{UNIT})"
    rf"|(?P<feet>\d{{1,9}}) ?(?:{_FEET})[ -]?(?P<inches>\d\d?(?:\.\d+)?) ?(?:{_INCHES})?)"
)
_PITCH = re.compile(r"(\d\d?(?:\.\d+)?) ?(?::|/|in|on) ?12(?: pitch)?")


class Length(NamedTuple):
    """A length, and whether it was written in feet, inches or their like."""

    metres: float
    is_imperial: bool


def parse_length(text: str) -> Length | None:
    """Read a number with its unit. Any other text, a bare number included, gives None."""
    if not (found := _LENGTH.fullmatch(tidy(text).lower())):
        return None
    sign = -1.0 if found["sign"] == "-" else 1.0
    if found["feet"]:
        feet = int(found["feet"]) + float(found["inches"]) / 12.0
        return Length(sign * feet * FOOT_M, True) if float(found["inches"]) < 12.0 else None
    unit_m, is_imperial = unit_named(found["unit"])
    has_thousands = re.fullmatch(r"[1-9]\d{0,2},\d{3}", found["number"])
    if has_thousands and not is_imperial:
        return None  # 1,200 m is either over a kilometre or just over a metre.
    number = float(found["number"].replace(",", "" if has_thousands else "."))
    return Length(sign * number * unit_m, is_imperial)


def unit_named(written: str) -> Length:
    """Return the length of a unit that matches `UNIT`."""
    for pattern, metres in _METRES_IN.items():
        if re.fullmatch(pattern, written):
            return Length(metres, False)
    feet = next(feet for pattern, feet in _FEET_IN.items() if re.fullmatch(pattern, written))
    return Length(feet * FOOT_M, True)


def parse_pitch_deg(text: str) -> float | None:
    """Read a roof's rise in twelve, such as `6:12`, as its angle from level."""
    found = _PITCH.fullmatch(tidy(text).lower())
    return round(math.degrees(math.atan(float(found[1]) / 12.0)), 2) if found else None
