"""A place's address, found among the `addr:` tags of a file of buildings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from sun_mcp.core.earth import distance_km
from sun_mcp.inputs.files.buildings.footprints import Feature, Footprints
from sun_mcp.inputs.files.buildings.tags import Tags
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.places.readings import MOST_WORDS, NEAR_KM, read_place
from sun_mcp.inputs.spelling import name_key, plain, tidy
from sun_mcp.refusal import Refusal, quoted

# Features with one address that lie further apart than this are different houses.
_ONE_HOUSE_KM = 0.15
_MOST_OFFERED = 12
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
    """Find the middle of the house that a text names, unless the town after it lies elsewhere."""
    if not (text and found.addressed):
        return None
    by_key: dict[str, list[Feature]] = {}
    for feature in found.addressed:
        for key in set(map(_key, _spellings(feature.tags))):
            by_key.setdefault(key, []).append(feature)
    for cut in _cuts(text):
        if point := _middle(by_key.get(_key(cut.address), []), cut.address):
            towns = read_place(cut.rest).towns
            if near := [town for town in towns if town.km_from(*point) < NEAR_KM]:
                return Locality(f"{cut.address}, {near[0].label}", *point)
            # Words after a comma may be a district. Others could change the street: "Road North".
            if cut.is_at_a_comma and not _names_only_far_towns(cut.rest, point):
                return Locality(cut.address, *point)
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
    """Yield the ways to write a feature's address. It may have several numbers, as in `1;3`."""
    street, written = _street(tags), tags.get("addr:housenumber", "")
    for number in {written, *re.split("[;,]", written)} if street and written else ():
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


def _names_only_far_towns(rest: str, point: tuple[float, float]) -> bool:
    """Say whether the words after an address name a town, and none near the point."""
    parts = rest.split(",")
    towns = [town for at in range(len(parts)) for town in read_place(",".join(parts[at:])).towns]
    return bool(towns) and all(town.km_from(*point) >= NEAR_KM for town in towns)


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
