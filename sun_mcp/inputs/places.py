"""From a name to one town, or to a refusal that lists what it could be."""

import difflib
import re
import string
from collections import Counter

from sun_mcp.inputs import gazetteer
from sun_mcp.inputs.gazetteer import Level, Region, Town
from sun_mcp.inputs.spelling import name_key, tidy
from sun_mcp.refusal import Refusal, quoted

_CLEAR_LEAD = 3
# An old name or a nickname needs a far greater lead to rival a known town really called that.
_CLEAR_LEAD_OVER_MAIN_NAME = 30
_WELL_KNOWN_POPULATION = 100_000
_SAME_PLACE_DEG = 0.1
_ABBREVIATED = re.compile(r"st[. ]", re.IGNORECASE)
_MOST_WORDS = 12
_SUGGESTED_FROM_LARGEST = 12_000
_WAY_OUT = "Give a town, or latitude and longitude."

# In these countries a state's name means the state, with a few exceptions.
_STATES_COME_FIRST = {"US", "CA", "AU"}
_CITY_BEFORE_STATE = {"newyork", "quebec", "washingtondc"}
# Well-known places that are not towns, though some village may bear the name.
_NOT_TOWNS = frozenset(
    name_key(name)
    for name in (  # noqa: SIM905
        "Africa, America, Asia, Europe, Oceania, North America, South America, Arctic, Atlantic, "
        "Pacific, Mediterranean, Caribbean, Scandinavia, Siberia, Patagonia, Sahara, Amazon, Alps, "
        "Andes, Himalaya, Lapland, Borneo, Java, Sumatra, Holland, Provence, Midwest, New England, "
        "Yorkshire, Long Island, Antarctica, "
        "Equator, Earth, Moon, Mars, Sun, Everest, Mount Everest, Mount Fuji, Mont Blanc, "
        "Matterhorn, Kilimanjaro, Mount Olympus, Mount Sinai, Mount Rainier, Mount Washington, "
        "Grand Canyon, Yellowstone, Yosemite, Death Valley, Uluru, Stonehenge, Machu Picchu, "
        "Acropolis, Alhambra, Colosseum, Kremlin, Louvre, Big Ben, Taj Mahal, Eiffel Tower, "
        "White House, Pentagon, Central Park, Times Square, Golden Gate, Disneyland, "
        "Home, Here, Garden, My Garden, Beach, Office, Downtown, Unknown, None, Null"
    ).split(", ")
)
_POLES = {"northpole": 90, "southpole": -90}


def find_town(text: str, notes: list[str]) -> Town:
    """The town that `text` clearly names."""
    key, towns, qualified = _candidates(text)
    towns, strays = _without_strays(key, towns)
    if not qualified:
        _refuse_if_not_a_town(text, towns)
    if not towns:
        raise Refusal(_not_found(text))
    if len(towns) > 1 and towns[0].population < _CLEAR_LEAD * towns[1].population:
        towns, spelt_out = _as_abbreviated(text, towns)
        strays = spelt_out + strays
    same_place = [town for town in towns if _is_near(town, towns[0])]
    leader = max(same_place, key=lambda town: town.by_main_name)
    others = [town for town in towns if town not in same_place]
    if others and towns[0].population < max(_CLEAR_LEAD * others[0].population, 1):
        raise Refusal(
            f"place {quoted(text)} could be {_listed(towns, 8)}. Add the region or country as "
            "shown, or give latitude and longitude."
        )
    if others := others + [town for town in strays if town.population * 10 > leader.population]:
        notes.append(f"{quoted(text)} was read as {leader.label}. Others: {_listed(others, 3)}.")
    elif not leader.by_main_name:
        notes.append(f"{quoted(text)} was read as {leader.label}.")
    return leader


def complete_town(prefix: str) -> list[str]:
    """Labels of the largest towns that begin so."""
    key = name_key(prefix.partition(",")[0])
    towns = gazetteer.towns_starting(key, _SUGGESTED_FROM_LARGEST) if key else []
    labels = [town.label for town in towns + gazetteer.towns_named([key])]
    typed = name_key(prefix) if "," in prefix else ""
    return [
        label for label in dict.fromkeys(labels) if not typed or name_key(label).startswith(typed)
    ]


def _candidates(text: str) -> tuple[str, list[Town], bool]:
    """The longest name whose remaining words are regions, its towns, and whether it has any."""
    words = _words(text)
    if len(words) > _MOST_WORDS:
        return "", [], False
    # A comma ends the name, unless the name itself has one: "Washington, D.C."
    first_part = len(_words(re.split("[,(]", tidy(text))[0]))
    whole = first_part == len(words)
    for length in dict.fromkeys((first_part, *range(len(words), 0, -1))):
        key = name_key(" ".join(words[:length]))
        towns = _within(gazetteer.towns_named([key]), words[length:], loosely=length == first_part)
        if towns or (whole and _is_region(words)):
            return key, towns, not (whole and length == len(words))
    return "", [], False


def _without_strays(key: str, towns: list[Town]) -> tuple[list[Town], list[Town]]:
    """Set aside towns that only once bore the name of a known one: Amman was Philadelphia."""
    named = next((town for town in towns if town.by_main_name), None)
    if named is None:
        return towns, []
    lead = _CLEAR_LEAD_OVER_MAIN_NAME if named.population >= _WELL_KNOWN_POPULATION else 1
    strays = [
        town
        for town in towns
        if not _is_called(town, key) and town.population < lead * named.population
    ]
    return [town for town in towns if town not in strays], strays


def _as_abbreviated(text: str, towns: list[Town]) -> tuple[list[Town], list[Town]]:
    """Between near equals, "St." means the town that writes it so: St. Louis, not Saint-Louis."""
    if _ABBREVIATED.match(text) and _ABBREVIATED.match(towns[0].name):
        short = [town for town in towns if _ABBREVIATED.match(town.name)]
        return short, [town for town in towns if town not in short]
    return towns, []


def _is_called(town: Town, key: str) -> bool:
    """By its main name, or by the start or end of that: Frankfurt, Hull."""
    ending = re.split(r" [a-z]+ ", town.name)[-1]
    return name_key(town.name).startswith(key) or name_key(ending) == key


def _within(towns: list[Town], words: list[str], loosely: bool) -> list[Town]:
    """The towns that lie in all the regions that the words name."""
    if not words or not towns:
        return towns
    for length in range(len(words), 0, -1):
        key = name_key(" ".join(words[:length]))
        regions = gazetteer.regions_named(key)
        if not regions and loosely and len(key) >= 4:  # "Calif.", "Mass."
            regions = gazetteer.regions_named(key, or_starting=True)
        ids = {region.id for region in regions}
        if inside := _within(
            [town for town in towns if town.regions & ids], words[length:], loosely
        ):
            return inside
    return []


def _words(text: str) -> list[str]:
    return [word for word in re.split(r"[\s,;()/]+", tidy(text)) if name_key(word)]


def _is_region(words: list[str]) -> bool:
    return bool(_large_regions(name_key(" ".join(words))))


def _large_regions(key: str) -> list[Region]:
    return [
        region
        for region in gazetteer.regions_named(key)
        if region.level == Level.COUNTRY
        # British counties are named as places are: Kent, Cornwall.
        or (not region.by_code and (region.level == Level.STATE or region.country_code == "GB"))
    ]


def _is_near(town: Town, other: Town) -> bool:
    apart_deg = abs(town.latitude - other.latitude) + abs(town.longitude - other.longitude)
    return apart_deg < _SAME_PLACE_DEG


def _refuse_if_not_a_town(text: str, towns: list[Town]) -> None:
    key = name_key(text)
    namesakes = f" Towns of that name: {_listed(towns, 3)}." if towns else ""
    if key in _POLES:
        raise Refusal(
            f"place {quoted(text)} is not a town. For the pole, give latitude {_POLES[key]} and "
            f"longitude 0.{namesakes}"
        )
    if key in _NOT_TOWNS:
        raise Refusal(f"place {quoted(text)} is not taken as a town. {_WAY_OUT}{namesakes}")
    for region in _large_regions(key):
        if not _yields_to_town(region, key, towns):
            example = gazetteer.largest_town_in(region)
            such_as = f' For example: "{example.label}".' if example else ""
            raise Refusal(
                f"place {quoted(text)} names all of {region.name}, and the Sun differs across it. "
                f"{_WAY_OUT}{such_as}{namesakes}"
            )


def _yields_to_town(region: Region, key: str, towns: list[Town]) -> bool:
    """Whether people who write this region's name mean a town."""
    if not towns:
        return False
    inside = [town for town in towns if region.id in town.regions]
    if region.level == Level.COUNTRY:
        if key != name_key(region.name) and towns[0].population > 10 * _WELL_KNOWN_POPULATION:
            return towns[0].by_main_name or region.by_code  # Brasília is Finnish for Brazil.
        if inside:
            return region.is_city_state or inside[0].label == region.name
    elif region.country_code in _STATES_COME_FIRST:
        return key in _CITY_BEFORE_STATE
    elif any(town.by_main_name or town.population * 10 > region.population for town in inside):
        return True
    return towns[0].population * _CLEAR_LEAD > region.population


def _listed(towns: list[Town], most: int) -> str:
    repeats = Counter(town.label for town in towns)
    entries = [
        f"{town.label} ({town.population:,} people"
        + (f", at {town.latitude}, {town.longitude})" if repeats[town.label] > 1 else ")")
        for town in towns[:most]
    ]
    return "; ".join(entries) + (f"; and {len(towns) - most} more" if len(towns) > most else "")


def _not_found(text: str) -> str:
    opening = f"place {quoted(text)} was not found among towns of 1,000 people or more."
    parts = [part for part in re.split("[,(]", tidy(text)) if name_key(part)][:_MOST_WORDS]
    if len(parts) > 1 and (elsewhere := gazetteer.towns_named([name_key(parts[0])])):
        return f"{opening} Towns of that name: {_listed(elsewhere, 5)}. {_WAY_OUT}"
    if parts and (similar := _similar(name_key(parts[0]))):
        return f"{opening} Did you mean {_listed(similar[:3], 3)}? {_WAY_OUT}"
    return (
        f"{opening} Addresses, postcodes and landmarks are not looked up. Give the nearest town "
        'alone, as in "Portland, Maine", or latitude and longitude.'
    )


def _similar(key: str) -> list[Town]:
    """Towns one slip of the finger away, or else large ones that look alike."""
    if not 3 <= len(key) <= 30:
        return []
    cuts = [(key[:at], key[at:]) for at in range(len(key) + 1)]
    slips = {head + tail[1:] for head, tail in cuts}
    slips |= {head + tail[1:2] + tail[:1] + tail[2:] for head, tail in cuts}
    for letter in string.ascii_lowercase:
        slips |= {head + letter + tail[skip:] for head, tail in cuts for skip in (0, 1)}
    if near := gazetteer.towns_named(list(slips)):
        return sorted(near, key=lambda town: -town.population * (10 if town.by_main_name else 1))
    large = gazetteer.towns_starting(key[0], _SUGGESTED_FROM_LARGEST)
    by_key = {name_key(town.name): town for town in reversed(large)}
    return [by_key[close] for close in difflib.get_close_matches(key, by_key, cutoff=0.8)]
