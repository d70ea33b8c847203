"""Each town's fame, and how it bears each of its names. GeoNames does not label them."""

import re
from collections import defaultdict
from difflib import SequenceMatcher

from opencc import OpenCC

from scripts.gazetteer.sources import Record, apart_deg, geonames
from scripts.gazetteer.villages import PostTown
from sun_mcp.inputs.places.gazetteer import WELL_KNOWN_POPULATION, Naming
from sun_mcp.inputs.spelling import name_key

# Here a small town has one name, and its others are mostly those of villages it outlived.
ONE_NAME_COUNTRIES = {"US", "CA", "AU"}
# What people leave off: Frankfurt am Main, New York City, Halle (Saale).
TAIL = re.compile(
    r"[ -](?:am|an|im|in|ob|bei|by|upon|on|under|sur|en|de|del|della|di|da|do|nad|na)[ -].*"
    r"| City$| ?[(/,].*"
)
HEAD = re.compile(r".* upon |^(?:The|City of|Ciudad de) ")
# GeoNames has some Chinese names only in traditional characters: 紐約, not 纽约.
CHINESE, SIMPLIFIED = re.compile("[\u4e00-\u9fff]+"), OpenCC("t2s")
FEWEST_NAMES = 5
ELSEWHERE_DEG = 0.5
SAME_NAME_LIKENESS = 0.8  # Foxboro is Foxborough.


def fame(town: Record, place: Record | None) -> int:
    """Its number of names, raised up to five times by how soon a map shows it."""
    boost = 1.0
    if place:
        boost += (10 - place["scalerank"]) / 5 + 2 * bool(place["adm0cap"])
    return round((FEWEST_NAMES + len(town["alternatenames"])) * boost)


def own_keys(town: Record, place: Record | None, cities: set[tuple[str, str]]) -> set[str]:
    """Its main name, its name on the map, its initials and its short forms.

    `cities` holds each well-known town's main name and country: Caxias is not Caxias do Sul.
    """
    name, others = town["name"], alternate_keys(town)
    keys = {name_key(name), name_key(re.split("[(/]", name)[0])}
    if place:
        keys.add(name_key(place["nameascii"]))
    if not (has_one_name(town) and name.endswith(" City")):
        short = others & {name_key(TAIL.sub("", name)), name_key(HEAD.sub("", name))}
        keys |= {key for key in short if (key, town["countrycode"]) not in cities}
    if town["population"] >= WELL_KNOWN_POPULATION and initials(town) in town["alternatenames"]:
        keys.add(name_key(initials(town)))
    return keys - {""}


def alternate_keys(town: Record) -> set[str]:
    """Airport codes and machine romanisations ("rome" for Lomé) collide with real names."""
    noise = re.compile("[A-Z]{2,5}|[^A-Z\x80-\U0010ffff]+")
    names = [name for name in town["alternatenames"] if not noise.fullmatch(name)]
    names += [SIMPLIFIED.convert(name) for name in names if CHINESE.fullmatch(name)]
    return {name_key(name) for name in names} - {""}


class Namesakes:
    """Places too small to be among the towns, or that only a map or the post knows, by name."""

    def __init__(self, mapped: list[Record], post_towns: list[PostTown]) -> None:
        self._on_a_map, self._small = defaultdict(list), defaultdict(list)
        for place in mapped:
            self._on_a_map[name_key(place["nameascii"])].append(place)
        for place in geonames("cities500").values():
            self._small[name_key(place["name"]), place["countrycode"]].append(place)
        for post in post_towns:
            self._small[name_key(post.name), post.country_code].append(post.middle)

    def place_of(self, post: PostTown) -> Record:
        """A village's own position, where GeoNames or a map has it, or else that of its code."""
        key = name_key(post.name)
        known = [*self._small[key, post.country_code], *self._on_a_map.get(key, [])]
        surveyed = (place for place in known if "code" not in place and post.is_near(place))
        return min(surveyed, key=lambda place: apart_deg(place, post.middle), default=post.middle)

    def claim(self, key: str, town: Record) -> bool:
        """Whether another place is what people mean by one of this town's alternate names."""
        mapped, small = self._on_a_map.get(key, []), self._small.get((key, town["countrycode"]), [])
        if any(apart_deg(place, town) < ELSEWHERE_DEG for place in mapped + small):
            return False
        if town["population"] >= WELL_KNOWN_POPULATION:
            return any(place["iso_a2"] == town["countrycode"] for place in mapped) or (
                town["countrycode"] in ONE_NAME_COUNTRIES and bool(small)
            )
        return bool(mapped or small)


def naming(key: str, town: Record, taken: set[tuple[str, str]], namesakes: Namesakes) -> Naming:
    """Of an alternate name. `taken` holds each own name, with its town's country."""
    likeness = SequenceMatcher(None, key, name_key(town["name"])).ratio
    if has_one_name(town) and key.isascii() and likeness() < SAME_NAME_LIKENESS:
        return Naming.DOUBTFUL
    is_anothers = (key, town["countrycode"]) in taken or namesakes.claim(key, town)
    return Naming.DOUBTFUL if is_anothers else Naming.ALTERNATE


def has_one_name(town: Record) -> bool:
    return town["countrycode"] in ONE_NAME_COUNTRIES and town["population"] < WELL_KNOWN_POPULATION


def initials(town: Record) -> str:
    return "".join(word[0] for word in town["name"].split())
