"""Coordinates as they are pasted: decimal, degrees and minutes, geo: URIs and map links."""

import re
from typing import NamedTuple
from urllib.parse import unquote_plus

from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal, quoted

_WAY_OUT = 'Write latitude, then longitude, as in "48.14, 11.58" or "33.87 S, 151.21 E".'
_DECIMAL = r"([-+]?\d{1,3}(?:\.\d+)?)"
_PAIR = rf"{_DECIMAL}\s*,\s*{_DECIMAL}(?!\d)"
# In order of trust: a link's pin comes before the middle of its view.
_IN_LINKS = (
    rf"!3d{_DECIMAL}!4d{_DECIMAL}",
    rf"[?&]mlat={_DECIMAL}&mlon={_DECIMAL}",
    rf"[?&](?:q|query|ll|coordinate|destination)=(?:loc:)?{_PAIR}",
    rf"/(?:place|search)/{_PAIR}",
    rf"@{_PAIR}",
    rf"[#&]map=[\d.]+/{_DECIMAL}/{_DECIMAL}",
    rf"[?&]cp={_DECIMAL}~{_DECIMAL}",
    rf"^geo:\s*(?!0,0\?){_PAIR}",
)
_LINK = re.compile(r"https?://|geo:|www\.|maps\.|(?:[a-z0-9-]+\.)+[a-z]{2,}[/?#]")
# Whole numbers run together by a hyphen (31-042), or grouped as in Sweden (114 55, 85 001), or
# among letters that are also hemispheres (N1 9EW, E1 6AN).
_POSTCODE = re.compile(
    r"\d+-\d+|\d{3} \d\d|\d+ 0\d+|\d{4,}|[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d"
)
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
    r"(?P<label>[xy])? ?(?P<before>[nsewo])? ?(?P<sign>[-+])? ?(?P<degrees>\d{1,3}(?:[.,]\d+)?)"
    r"(?:(?: ?[°:] ?| )(?P<minutes>\d{1,2}(?:[.,]\d+)?)"
    r"(?:(?: ?[':] ?| )(?P<seconds>\d{1,2}(?:[.,]\d+)?) ?\"?| ?')?| ?°)?"
    r" ?(?P<after>[nsewo])?"
)
_LONGEST = 120


class _Angle(NamedTuple):
    degrees: float
    axis: str | None
    """y for latitude and x for longitude, where the text says which."""
    parts: int
    style: tuple[bool, bool]


def parse_coordinates(text: str) -> tuple[float, float] | None:
    """Latitude and longitude, or None if the text is no attempt at coordinates."""
    written = plain(text)
    if _POSTCODE.fullmatch(written):
        raise Refusal(
            f"place {quoted(text)} looks like a postcode, and those are not looked up. Give its "
            f"town, or coordinates. {_WAY_OUT}"
        )
    if _LINK.match(written):
        return checked(*_from_link(text, unquote_plus(written)))
    if point := re.fullmatch(rf"point ?\( ?{_DECIMAL} {_DECIMAL} ?\)", written):
        return checked(float(point[2]), float(point[1]))
    symbols = _symbols(written)
    if re.search(r"[a-z]{3}|(?<![\d.,])\d{4}", symbols):
        return None  # A town that is spelt with the hemispheres' letters: 45127 Essen.
    if not re.search(r"\d", symbols) or re.search(r"[^\d\snsewoxy.,;:/|°'\"+-]", symbols):
        return None
    readings = _readings(symbols) if len(symbols) <= _LONGEST else set()
    if len(readings) != 1 or re.fullmatch(r"[-+]?\d+,\d*[1-9]\d*", symbols):
        raise Refusal(f"place {quoted(text)} is not one clear pair of coordinates. {_WAY_OUT}")
    latitude, longitude = checked(*readings.pop())
    if re.fullmatch(rf"\[ ?{_PAIR} ?\]", written) and abs(longitude) <= 90:
        raise Refusal(f"place {quoted(text)} may be GeoJSON, with longitude first. {_WAY_OUT}")
    return latitude, longitude


def parse_degrees(text: str, axis: str) -> float | None:
    """One coordinate with a hemisphere, minutes or a decimal comma. `axis` is y or x."""
    angle = _angle(_symbols(plain(text)))
    return angle.degrees if angle and angle.axis in (None, axis) else None


def checked(latitude: float, longitude: float, where: str = "") -> tuple[float, float]:
    """The same pair, if it is on Earth."""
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


def _from_link(text: str, link: str) -> tuple[float, float]:
    # Yandex and 2GIS put longitude first, and Baidu uses a projection.
    if not re.search(r"yandex\.|2gis\.|baidu\.", link):
        for pattern in _IN_LINKS:
            if found := re.search(pattern, link):
                return float(found[1]), float(found[2])
    raise Refusal(
        f"place {quoted(text)} is a link with no clear coordinates in it, and links are not "
        f"opened. {_WAY_OUT}"
    )


def _symbols(written: str) -> str:
    for pattern, replacement in _WORDS:
        written = re.sub(pattern, replacement, written)
    return " ".join(written.strip("()[]{} ").split()).rstrip("/.")


def _readings(symbols: str) -> set[tuple[float, float]]:
    """Try every place to cut the text in two. One clear reading means no guess was needed."""
    readings = set()
    for cut in range(1, len(symbols)):
        if re.fullmatch(r"[\d.]{2}|\d[°'\"]", symbols[cut - 1 : cut + 1]):
            continue
        left, right = symbols[:cut].strip(), symbols[cut:].strip()
        first, second = _angle(left), _angle(re.sub(r"^[,;/|] ?", "", right))
        if not first or not second or first.style != second.style:
            continue
        unmarked = not re.search(r"[°':nsew;]", symbols)
        if unmarked and first.parts != second.parts:
            continue
        if unmarked and re.fullmatch(r"[-+]?\d+(,\d+){2}", symbols):
            return set()
        if (first.axis, second.axis) == ("x", "y"):
            readings.add((second.degrees, first.degrees))
        elif first.axis != "x" and second.axis != "y":
            readings.add((first.degrees, second.degrees))
    return readings


def _angle(text: str) -> _Angle | None:
    found = _ANGLE.fullmatch(text)
    if not found or (found["before"] and found["after"]):
        return None
    parts = [
        part.replace(",", ".") for part in found.group("degrees", "minutes", "seconds") if part
    ]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None
    letter = found["before"] or found["after"]
    if letter == "o":
        raise Refusal(
            '"O" is east in German and Dutch, and west in French and Spanish. Use E or W.'
        )
    axis = {"n": "y", "s": "y", "e": "x", "w": "x"}.get(letter, found["label"])
    contradicts = found["sign"] == ("-" if letter in ("n", "e") else "+") and letter
    if contradicts or found["label"] not in (None, axis):
        return None
    size = sum(float(part) / 60**place for place, part in enumerate(parts))
    negative = found["sign"] == "-" or letter in ("s", "w")
    style = (bool(found["before"]), bool(found["after"]))
    return _Angle(-size if negative else size, axis, len(parts), style)
