"""A place's address, found among the `addr:` tags of a file of buildings."""

import math
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
import shapely

from sun_mcp.core.earth import distance_km
from sun_mcp.inputs.files.buildings.footprints import Feature, Footprints
from sun_mcp.inputs.files.buildings.tags import Tags
from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.places.gazetteer import Town
from sun_mcp.inputs.places.readings import (
    MOST_WORDS,
    NEAR_KM,
    POSTCODE,
    read_place,
    within,
    words_of,
)
from sun_mcp.inputs.spelling import name_key, plain, tidy
from sun_mcp.refusal import Refusal, quoted

# Features with one address that lie further apart than this are different houses.
_ONE_HOUSE_KM = 0.15
_MOST_OFFERED = 12
_FLAT = re.compile(r"(?i)^(?:[a-z]|apt\.?|flat|unit|#) ?\d+\b")  # "A 12" is a stair and a flat.
# "St" is a street or a saint, and `name_key` makes it the saint.
_SHORT_WORDS = {
    "rd": "road", "street": "st", "ave": "avenue", "av": "avenue", "blvd": "boulevard",
    "dr": "drive", "ln": "lane", "pl": "place", "sq": "square", "ct": "court", "cres": "crescent",
    "north": "n", "south": "s", "east": "e", "west": "w",
}  # fmt: skip


class _Cut(NamedTuple):
    """A place's text, parted into what may be an address and the words after it."""

    address: str
    rest: str
    is_at_a_comma: bool


def find_address(text: str, found: Footprints) -> Locality | None:
    """Find the middle of the house that a text names, if the words after it fit where it is."""
    if not (text and found.addressed):
        return None
    by_key: dict[str, list[Feature]] = {}
    for feature in found.addressed:
        for key in set(map(_key, _spellings(feature.tags))):
            by_key.setdefault(key, []).append(feature)
    for cut in _cuts(text):
        postcode = POSTCODE.search(cut.rest)
        features = [
            feature
            for feature in by_key.get(_key(cut.address), [])
            if not postcode or _may_have_postcode(feature.tags, postcode[0])
        ]
        if point := _middle(features, cut.address):
            parts = _FLAT.sub("", POSTCODE.sub("", cut.rest)).split(",")
            fits = [_fits(part, point, features) if name_key(part) else "" for part in parts]
            # An unknown word before a comma could change the street, as in "Acacia Road North".
            is_whole = cut.is_at_a_comma or fits[0] != "unknown"
            if is_whole and "no" not in fits and ("yes" in fits or not any(fits)):
                known = (
                    words.strip() for words, fit in zip(parts, fits, strict=True) if fit == "yes"
                )
                return Locality(", ".join([cut.address, *known]), *point)
    return None


def offered_addresses(text: str, found: Footprints) -> str:
    """Say which numbers the file has on the street that a text names, if it has that street."""
    typed = _key(text)
    streets = {_street(feature.tags) for feature in found.addressed} - {""}
    if not (named := [street for street in streets if _key(street) in typed]):
        return ""
    street = max(sorted(named), key=len)
    tags = (feature.tags for feature in found.addressed if _street(feature.tags) == street)
    numbers = {each.get("addr:housenumber", "") for each in tags} - {""}
    first = sorted(numbers, key=lambda number: (len(number), number))[:_MOST_OFFERED]
    more = " and more" if len(numbers) > len(first) else ""
    return (
        f"On that street buildings_file has {', '.join(map(quoted, first)) or 'no numbers'}{more}."
    )


def _street(tags: Tags) -> str:
    return tags.get("addr:street") or tags.get("addr:place", "")


def _spellings(tags: Tags) -> Iterator[str]:
    """Yield the ways to write an address. It may have several numbers, as in `1;3` or `1-3`."""
    street, written = _street(tags), tags.get("addr:housenumber", "")
    for number in (
        {written, *re.split(r"[;,]|(?<=\d)[-–](?=\d)", written)} if street and written else ()
    ):
        yield from (f"{number} {street}", f"{street} {number}")
    if name := tags.get("addr:housename"):
        yield f"{name} {street}"


def _key(address: str) -> str:
    """Return the form in which addresses are compared. `14 A` is `14a`, but `1-3` is not `13`."""
    written = re.sub(r"str\b", "strasse", plain(address))
    words = [_SHORT_WORDS.get(word, word) for word in re.findall(r"\d+|[^\W\d_]+", written)]
    return "".join(f"{word} " if word.isdigit() else name_key(word) for word in words)


def _cuts(text: str) -> Iterator[_Cut]:
    """Yield each run of words that starts the text or follows a comma, the longest first."""
    words = re.sub(" ?, ?", ", ", tidy(text)).split()[: 2 * MOST_WORDS]
    for start in (at for at in range(len(words)) if not at or words[at - 1].endswith(",")):
        for end in range(len(words), start, -1):
            address, rest = " ".join(words[start:end]), " ".join(words[end:])
            yield _Cut(address.rstrip(","), rest, address.endswith(",") or not rest)


def _may_have_postcode(tags: Tags, postcode: str) -> bool:
    """Say whether a feature's postcode is unknown, or is a form of the one that was typed."""
    theirs, typed = name_key(tags.get("addr:postcode", "")), name_key(postcode)
    return theirs in typed or typed in theirs


def _fits(
    part: str, point: tuple[float, float], features: list[Feature]
) -> Literal["yes", "no", "unknown"]:
    """Say whether the words between two commas name a town or a region that holds a house."""
    if any(name_key(each.tags.get("addr:city", "")) == name_key(part) for each in features):
        return "yes"
    towns = read_place(part).towns
    if any(town.km_from(*point) < _reach_km(town) for town in towns):
        return "yes"
    if within(gazetteer.towns_around(*point, NEAR_KM, most=1), words_of(part)):
        return "yes"
    return "no" if towns else "unknown"


def _reach_km(town: Town) -> float:
    """Estimate how far a town reaches from its centre: 5 km, or 15 km with a million people."""
    return max(5.0, 0.015 * math.sqrt(town.population))


def _middle(features: list[Feature], address: str) -> tuple[float, float] | None:
    """Return the latitude and longitude of a house. Its outline wins over a door's or a shop's."""
    rings = (polygon[0] for each in features for polygon in each.polygons() if polygon)
    outlines = [ring for ring in rings if len(ring) > 2 and np.isfinite(ring).all()]
    points = [shapely.Polygon(ring).centroid.coords[0] for ring in outlines] or [
        each.point[0] for each in features if each.point is not None
    ]
    if not (points := [point for point in points if abs(point[0]) <= 180 and abs(point[1]) <= 90]):
        return None
    longitude, latitude = np.array(points).T
    away_km = distance_km((latitude, longitude), (latitude[0], longitude[0]))
    if away_km.max() > _ONE_HOUSE_KM:
        choices = (f"{latitude[at]:.6f}, {longitude[at]:.6f}" for at in (0, away_km.argmax()))
        raise Refusal(
            f"buildings_file has {quoted(address)} in several places, such as "
            f"{' and '.join(choices)}. Give the latitude and longitude of the one you mean."
        )
    return round(float(latitude.mean()), 7), round(float(longitude.mean()), 7)
