"""A place's text, cut into a town's name and the regions that follow it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Level, Naming, Region, Town
from sun_mcp.inputs.places.landmarks import landmark_named
from sun_mcp.inputs.spelling import name_key, tidy

MOST_WORDS = 14
POSTCODE = re.compile(
    r"""(?<![\w-])(?:
        [A-Z]{1,2}\d[A-Z\d]?\ ?\d[A-Z]{2}             # SW1A 1AA
      | [A-Z]\d[A-Z]\ ?\d[A-Z]\d                      # M5V 3L9
      | [A-Z]\d\d\ ?[A-Z\d]\d[A-Z\d]{2} | [A-Z]\d\d\ [A-Z\d]{4}  # D02 AF30
      | (?:(?<=^)|(?<=,\ ))\d{4}\ ?(?-i:[A-Z]{2})(?=\ \w)      # 1012 AB Amsterdam
      | (?:[A-Z]{1,2}-)?\d{3}\ \d\d                   # 114 55
      | 〒?\d{2,5}-\d{3,4}                            # 31-042, 100-0001, 94110-1234
      | (?:[A-Z]{1,2}-)?\d{4,7}                       # 75001, D-10115
    )(?![\w-])""",
    re.VERBOSE | re.IGNORECASE,
)
NEAR_KM = 40.0
"""How far a district, a suburb or a ZIP code may lie from the town that it is named with."""
# A label that only coordinates make unique ends with them, and must lead back to its town.
_PINNED = re.compile(r"(.*) \((-?\d+\.\d+), (-?\d+\.\d+)\)")


class TownMatch(NamedTuple):
    """A town that fits the text, and the regions that the words after its name then mean."""

    town: Town
    regions: tuple[Region, ...]


class Reading(NamedTuple):
    """One way to cut a place's text into a name and regions, and the towns that then fit."""

    name: str
    qualifiers: list[str]
    """The words after the name, which should name its regions."""
    matches: list[TownMatch]
    postcode: str | None = None
    is_zip_code: bool = False
    """Whether the postcode is a US ZIP code that lies near the towns matched."""

    @property
    def towns(self) -> list[Town]:
        return [match.town for match in self.matches]


def read_place(text: str) -> Reading:
    """Cut a text after the longest name that has towns in the regions that follow it.

    The reading may have no matches.
    """
    written = tidy(text)
    if pinned := _PINNED.fullmatch(written):
        reading, point = _first_reading(pinned[1]), (float(pinned[2]), float(pinned[3]))
        there = [m for m in reading.matches if (m.town.latitude, m.town.longitude) == point]
        return reading._replace(matches=there[:1])
    reading = _first_reading(written)
    if not reading.matches and (postcode := POSTCODE.search(written)):
        rest = written[: postcode.start()] + written[postcode.end() :]
        return _with_postcode(_first_reading(rest.strip(" ,")), postcode[0])
    return reading


def regions_called(name: str) -> list[Region]:
    """Find the regions that bear a name or a code, which may start with "the"."""
    found = gazetteer.regions_named(name_key(name))
    first, _, rest = name.partition(" ")
    return found or (gazetteer.regions_named(name_key(rest)) if first.lower() == "the" else [])


def within(towns: list[Town], qualifiers: list[str]) -> list[TownMatch]:
    """Keep the towns that lie in the regions that some words name."""
    return _within([TownMatch(town, ()) for town in towns], qualifiers)


def _lacks_its_state(match: TownMatch) -> bool:
    """Say whether a US village is named with no state. Too many share a name, here and abroad."""
    says_no_more = all(r.country_code == "US" and r.level == Level.COUNTRY for r in match.regions)
    return match.town.is_village and says_no_more


def _with_postcode(reading: Reading, postcode: str) -> Reading:
    """Add a postcode to a reading. If it is the ZIP code of one of the towns, it settles which."""
    digits = re.fullmatch(r"(\d{5})(?:-\d{4})?", postcode)
    if digits and (code := gazetteer.zip_code(digits[1])):
        towns = gazetteer.towns_named([name_key(reading.name)])
        near = [
            town
            for town in towns
            if town.naming != Naming.DOUBTFUL
            and town.km_from(code.latitude, code.longitude) < NEAR_KM
        ]
        if matches := within(near, reading.qualifiers or ["US"]):
            return Reading(reading.name, reading.qualifiers or ["US"], matches, postcode, True)
    return reading._replace(postcode=postcode)


def _first_reading(written: str) -> Reading:
    """Return the first cut that fits a town or names a region, or else the longest name's."""
    readings = []
    for name, qualifiers in _cuts(written):
        matches = within(gazetteer.towns_named([name_key(name)]), qualifiers)
        matches = [match for match in matches if not _lacks_its_state(match)]
        readings.append(Reading(name, qualifiers, matches))
        names_region = not qualifiers and any(region.claim for region in regions_called(name))
        if names_region or any(match.town.naming != Naming.DOUBTFUL for match in matches):
            return readings[-1]
    return readings[0] if readings else Reading(written, [], [])


def _cuts(written: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each way to part a text into a name and the words after it, longest name first.

    A comma ends the name, as does a code in capitals: "Victor IA" is not Victoria.
    """
    words = words_of(written)
    if len(words) > MOST_WORDS:
        return
    longest = len(words_of(re.split("[,(]", written)[0]))
    if longest > 1 and not written.isupper() and re.fullmatch("[A-Z]{2}", words[longest - 1]):
        longest -= 1
    for length in range(longest, 0, -1):
        yield " ".join(words[:length]), words[length:]
    # A few names hold a comma or a bracket themselves: "Frankfurt (Oder)".
    for length in range(len(words), longest, -1):
        name = " ".join(words[:length])
        named = gazetteer.towns_named([name_key(name)])
        if any(len(words_of(town.name)) == length and town.naming == Naming.OWN for town in named):
            yield name, words[length:]


def words_of(written: str) -> list[str]:
    """Split a place's text into words, and drop any that are only punctuation."""
    return [word for word in re.split(r"[\s,;()/]+", written) if name_key(word)]


def _within(matches: list[TownMatch], words: list[str]) -> list[TownMatch]:
    """Keep the towns that lie in all the regions that the words name, each name taken whole."""
    if not words or not matches:
        return matches
    for length in range(len(words), 0, -1):
        for inside in _narrowings(matches, " ".join(words[:length])):
            if found := _within(inside, words[length:]):
                return found
    return []


def _narrowings(matches: list[TownMatch], name: str) -> Iterator[list[TownMatch]]:
    """Narrow the towns to those in a region of this name, in up to four senses of the name.

    First comes what addresses mean by it, then an island or another area with no government, then
    its rarer senses, and last a state's territories.
    """
    regions = regions_called(name)
    usual = [region for region in regions if region.is_usual]
    yield _inside(matches, usual)
    if landmark := landmark_named(name):
        # On one island, an old name can hardly be some other village's.
        yield [
            TownMatch(town._replace(naming=max(town.naming, Naming.ALTERNATE)), earlier)
            for town, earlier in matches
            if landmark.holds(town)
        ]
    # A country's full name means the country, and not some county that is named after it.
    if len(name_key(name)) <= 3 or all(region.level != Level.COUNTRY for region in usual):
        yield _inside(matches, regions)
    yield [
        TownMatch(town, (*earlier, region))
        for town, earlier in matches
        for region in usual
        if region.id == town.sovereign
    ]


def _inside(matches: list[TownMatch], regions: list[Region]) -> list[TownMatch]:
    """Keep the towns that lie in any of these regions, and add that region to each match."""
    return [
        TownMatch(town, (*earlier, region))
        for town, earlier in matches
        if (region := next((r for r in regions if r.id in town.regions), None))
    ]
