"""Coordinates as they are pasted: decimal, degrees and minutes, geo: URIs and map links."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sun_mcp.inputs.places.angles import Angle, as_symbols, read_angle
from sun_mcp.inputs.places.links import is_link, pair_in_link
from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal, Unreadable

DECIMAL = r"([-+]?\d{1,3}(?:\.\d+)?)"
_PAIR = rf"{DECIMAL}\s*,\s*{DECIMAL}(?!\d)"


class Locality(NamedTuple):
    """The point that a place's text stands for.

    A town or an airport has a name, and the zone that its record lists. Coordinates have neither.
    """

    name: str | None
    latitude: float
    longitude: float
    timezone: str | None = None
    is_airport: bool = False
    unfound: str | None = None
    """The words of an address or a landmark that was not found, so that this is only its town."""

    @property
    def point(self) -> tuple[float, float]:
        return self.latitude, self.longitude


_WAY_OUT = 'Write latitude, then longitude, as in "48.14, 11.58" or "33.87 S, 151.21 E".'
# Whole numbers run together by a hyphen (31-042), or grouped as in Sweden (114 55, 85 001), or
# among letters that are also hemispheres (N1 9EW, E1 6AN).
_POSTCODE = re.compile(
    r"\d+-\d+|\d{3} \d\d|\d+ 0\d+|\d{4,}|[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d"
)
_WKT_POINT = re.compile(rf"point ?\( ?{DECIMAL} {DECIMAL} ?\)")
_JSON_PAIR = re.compile(rf"\[ ?{_PAIR} ?\]")
_ONE_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d*[1-9]\d*")  # 48,14 may be one number or two.
_THREE_WHOLE_NUMBERS = re.compile(r"[-+]?\d+(,\d+){2}")  # Which comma of 48,14,11 separates?
_INSEPARABLE = re.compile(r"[\d.]{2}|\d[°'\"]")  # Within a number, or before its unit.
_LONGEST_CHARS = 120


def parse_coordinates(text: str, where: str = "") -> tuple[float, float] | None:
    """Read latitude and longitude. It is None if the text is no attempt at coordinates.

    `where` starts the refusal of a pair that is not on Earth, to say which argument held it.
    """
    written = plain(text)
    if not any(map(str.isdigit, written)) and not is_link(written):
        return None
    if re.fullmatch(r"\d{5}(-\d{4})?", written):
        way_out = f'For a US ZIP code, write "{written}, US". Else give its town, or coordinates.'
        raise Unreadable(
            "looks like a postcode, which many countries could have", f"{way_out} {_WAY_OUT}"
        )
    if _POSTCODE.fullmatch(written):
        cause = "looks like a postcode, and only US ZIP codes are looked up"
        raise Unreadable(cause, f"Give its town, or coordinates. {_WAY_OUT}")
    if is_link(written):
        angles = [read_angle(as_symbols(text)) for text in pair_in_link(written) or ()]
        if angles and angles[0] and angles[1]:
            return checked(angles[0].degrees, angles[1].degrees, where)
        cause = "is a link with no clear coordinates in it, and links are not opened"
        raise Unreadable(cause, _WAY_OUT)
    if point := _WKT_POINT.fullmatch(written):
        return checked(float(point[2]), float(point[1]), where)

    symbols = as_symbols(written)
    if not _is_attempt(symbols):
        return None
    readings = _readings(symbols) if len(symbols) <= _LONGEST_CHARS else set()
    if len(readings) != 1 or _ONE_DECIMAL_COMMA.fullmatch(symbols):
        raise Unreadable("is not one clear pair of coordinates", _WAY_OUT)
    latitude, longitude = checked(*readings.pop(), where)
    if _JSON_PAIR.fullmatch(written) and abs(longitude) <= 90:
        raise Unreadable("may be GeoJSON, with longitude first", _WAY_OUT)
    return latitude, longitude


def checked(latitude: float, longitude: float, where: str = "") -> tuple[float, float]:
    """Return the same pair, or refuse it if it is not on Earth."""
    if abs(latitude) > 90:
        hint = "North is positive and south negative."
        if abs(latitude) <= 180 and abs(longitude) <= 90:
            hint = f"With longitude {longitude:.10g}, the two look swapped."
        raise Refusal(f"{where}latitude {latitude:.10g} is outside -90 to 90. {hint}")
    if abs(longitude) > 180:
        hint = "East is positive and west negative."
        if 180 < longitude <= 360:
            hint = f"If that is degrees east, write {longitude - 360:.10g}."
        raise Refusal(f"{where}longitude {longitude:.10g} is outside -180 to 180. {hint}")
    return latitude, longitude


def _is_attempt(symbols: str) -> bool:
    """Say whether a text is meant as coordinates.

    "45127 Essen" has only digits and the hemispheres' letters, so a word or a postcode rules it
    out.
    """
    has_word_or_postcode = re.search(r"[a-z]{3}|(?<![\d.,])\d{4}", symbols)
    has_other_signs = re.search(r"[^\d\snsewoxy.,;:/|°'\"+-]", symbols)
    return bool(re.search(r"\d", symbols)) and not has_word_or_postcode and not has_other_signs


def _readings(symbols: str) -> set[tuple[float, float]]:
    """List the pairs of latitude and longitude that come of cutting a text in two at any place.

    People write both angles of a pair alike, which rules out most cuts. If one pair is left, no
    guess was needed.
    """
    # With no sign between them, only an equal count of numbers shows where one angle ends.
    is_bare = not re.search(r"[°':nsew;]", symbols)
    readings = set()
    for first, second in _cuts(symbols):
        if first.letter_sides != second.letter_sides or (is_bare and first.parts != second.parts):
            continue
        if is_bare and _THREE_WHOLE_NUMBERS.fullmatch(symbols):
            return set()
        if (first.axis, second.axis) == ("x", "y"):
            readings.add((second.degrees, first.degrees))
        elif first.axis != "x" and second.axis != "y":
            readings.add((first.degrees, second.degrees))
    return readings


def _cuts(symbols: str) -> Iterator[tuple[Angle, Angle]]:
    """Yield each way to read the text as two angles."""
    for cut in range(1, len(symbols)):
        if _INSEPARABLE.fullmatch(symbols[cut - 1 : cut + 1]):
            continue
        first = read_angle(symbols[:cut].strip())
        second = read_angle(re.sub(r"^[,;/|] ?", "", symbols[cut:].strip()))
        if first and second:
            yield first, second
