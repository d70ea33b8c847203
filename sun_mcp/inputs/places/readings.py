"""A place's text, cut into a town's name and the regions that follow it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Level, Naming, Region, Town
from sun_mcp.inputs.spelling import name_key, tidy

MOST_WORDS = 14
_POSTCODE = re.compile(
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
_PINNED = re.compile(r"(.*) \((-?\d+\.\d+), (-?\d+\.\d+)\)")


class TownMatch(NamedTuple):
    """A town that fits the text, and the regions that the words after its name then mean."""

    town: Town
    regions: tuple[Region, ...]


class Reading(NamedTuple):
    """One way to cut a place's text into a name and regions, and the towns that then fit."""

    name: str
    qualifiers: list[str]
    matches: list[TownMatch]
    postcode: str | None = None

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
    if not reading.matches and (postcode := _POSTCODE.search(written)):
        rest = written[: postcode.start()] + written[postcode.end() :]
        return _first_reading(rest.strip(" ,"))._replace(postcode=postcode[0])
    return reading


def _first_reading(written: str) -> Reading:
    readings = []
    for name, qualifiers in _cuts(written):
        towns = gazetteer.towns_named([name_key(name)])
        matches = _within([TownMatch(town, ()) for town in towns], qualifiers)
        readings.append(Reading(name, qualifiers, matches))
        names_region = not qualifiers and any(
            region.claim for region in gazetteer.regions_named(name_key(name))
        )
        if names_region or any(match.town.naming != Naming.DOUBTFUL for match in matches):
            return readings[-1]
    return readings[0] if readings else Reading(written, [], [])


def _cuts(written: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each way to part a text into a name and the words after it, longest name first.

    A comma ends the name, as does a code in capitals: "Victor IA" is not Victoria.
    """
    words = _words(written)
    if len(words) > MOST_WORDS:
        return
    longest = len(_words(re.split("[,(]", written)[0]))
    if longest > 1 and not written.isupper() and re.fullmatch("[A-Z]{2}", words[longest - 1]):
        longest -= 1
    for length in range(longest, 0, -1):
        yield " ".join(words[:length]), words[length:]
    # A few names hold a comma or a bracket themselves: "Frankfurt (Oder)".
    for length in range(len(words), longest, -1):
        name = " ".join(words[:length])
        named = gazetteer.towns_named([name_key(name)])
        if any(len(_words(town.name)) == length and town.naming == Naming.OWN for town in named):
            yield name, words[length:]


def _words(written: str) -> list[str]:
    return [word for word in re.split(r"[\s,;()/]+", written) if name_key(word)]


def _within(matches: list[TownMatch], words: list[str]) -> list[TownMatch]:
    """Keep the towns that lie in all the regions that the words name, each name taken whole."""
    if not words or not matches:
        return matches
    for length in range(len(words), 0, -1):
        for inside in _narrowings(matches, name_key(" ".join(words[:length]))):
            if found := _within(inside, words[length:]):
                return found
    return []


def _narrowings(matches: list[TownMatch], key: str) -> Iterator[list[TownMatch]]:
    """Narrow the towns to those in a region of this name, in up to three senses of the name.

    First comes what addresses mean by it, then its rarer senses, and then a state's territories.
    """
    regions = gazetteer.regions_named(key)
    usual = [region for region in regions if region.is_usual]
    spells_out_a_country = len(key) > 3 and any(r.level == Level.COUNTRY for r in usual)
    for senses in (usual, [] if spells_out_a_country else regions):
        yield [
            TownMatch(town, (*earlier, region))
            for town, earlier in matches
            if (region := next((r for r in senses if r.id in town.regions), None))
        ]
    yield [
        TownMatch(town, (*earlier, region))
        for town, earlier in matches
        for region in usual
        if region.id == town.sovereign
    ]
