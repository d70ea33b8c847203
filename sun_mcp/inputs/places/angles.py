"""One latitude or longitude: decimal, or in degrees, minutes and seconds, with its hemisphere."""

import re
from typing import NamedTuple

from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal

# Words become one symbol each: y and x for the axes, and n, s, e and w for the hemispheres.
_WORDS = (
    (r"\b(?:latitude|lat)\b\.?\"?\s*[:=]?", " y "),
    (r"\b(?:longitude|long|lon|lng)\b\.?\"?\s*[:=]?", " x "),
    (r"(?<![a-z])(n)(?:orth|ord|orte)\b|(?<![a-z])(s)(?:outh|ud|ur|ul)\b", r"\1\2"),
    (r"(?<![a-z])(?:east|este?|ost)\b", "e"),
    (r"(?<![a-z])(?:west|ouest|oeste|ovest)\b", "w"),
    (r"(?<![a-z])deg(?:rees?)?\b", "°"),
    (r"(\d)d ?(\d+)m ?([\d.]+)s", r"\1°\2'\3 "),
    (r"''", '"'),
    (r'"\s*([xy]) ', r" \1 "),
)
_ANGLE = re.compile(
    r"""
    (?P<label>[xy])? \ ? (?P<before>[nsewo])? \ ? (?P<sign>[-+])? \ ?
    (?P<degrees>\d{1,3} (?:[.,]\d+)?)
    (?:
        (?:\ ?[°:]\ ? | \ ) (?P<minutes>\d{1,2} (?:[.,]\d+)?)
        (?:
            (?:\ ?[':]\ ? | \ ) (?P<seconds>\d{1,2} (?:[.,]\d+)?) \ ?"?
          | \ ?'
        )?
      | \ ?°
    )?
    \ ? (?P<after>[nsewo])?
    """,
    re.VERBOSE,
)
_AXES = {"n": "y", "s": "y", "e": "x", "w": "x"}
# "-33 S" says south twice, and is accepted. "-33 N" contradicts itself.
_CONTRARY_SIGNS = {"n": "-", "e": "-", "s": "+", "w": "+"}


class Angle(NamedTuple):
    """One coordinate, with how it was written, since the two of a pair are written alike."""

    degrees: float
    axis: str | None
    """The axis is y for latitude and x for longitude. It is None unless the text says which."""
    parts: int
    """How many numbers it has: 1 for degrees alone, 2 with minutes, and 3 with seconds."""
    letter_sides: tuple[bool, bool]
    """Whether a hemisphere stands before it, and after it."""


def parse_degrees(text: str, axis: str) -> float | None:
    """Read one coordinate with a hemisphere, minutes or a decimal comma. `axis` is y or x."""
    angle = read_angle(as_symbols(plain(text)))
    return angle.degrees if angle and angle.axis in (None, axis) else None


def as_symbols(written: str) -> str:
    """Rewrite the words in some coordinates as single letters and signs, and drop brackets."""
    for pattern, replacement in _WORDS:
        written = re.sub(pattern, replacement, written)
    return " ".join(written.strip("()[]{} ").split()).rstrip("/.")


def read_angle(symbols: str) -> Angle | None:
    """Read one angle. It is None if the text is no angle, or contradicts itself."""
    found = _ANGLE.fullmatch(symbols)
    if not found or (found["before"] and found["after"]):
        return None
    written = found.group("degrees", "minutes", "seconds")
    parts = [part.replace(",", ".") for part in written if part]
    has_early_fraction = any("." in part for part in parts[:-1])
    if has_early_fraction or any(float(part) >= 60 for part in parts[1:]):
        return None

    letter = found["before"] or found["after"]
    if letter == "o":
        raise Refusal(
            '"O" is east in German and Dutch, and west in French and Spanish. Use E or W.'
        )
    axis = _AXES.get(letter, found["label"])
    if (letter and found["sign"] == _CONTRARY_SIGNS[letter]) or found["label"] not in (None, axis):
        return None
    size_deg = sum(float(part) / 60**place for place, part in enumerate(parts))
    is_negative = found["sign"] == "-" or letter in ("s", "w")
    letter_sides = bool(found["before"]), bool(found["after"])
    return Angle(-size_deg if is_negative else size_deg, axis, len(parts), letter_sides)
