"""Airports by their IATA or ICAO codes, and cities by their IATA codes."""

import gzip
import re
from functools import cache, lru_cache

from sun_mcp.core.earth import distance_km
from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.addresses import locality_of
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.places.gazetteer import Level, Naming, Region, Town
from sun_mcp.inputs.places.ranking import find_town
from sun_mcp.inputs.places.suggestions import listed_towns, whole_region
from sun_mcp.inputs.spelling import name_key
from sun_mcp.notes import for_caller, joined
from sun_mcp.refusal import quoted

PATH = gazetteer.PATH.with_name("airports.tsv.gz")
_CODE = re.compile(r"([A-Z]{3,4})(?i: airport)?")
# Codes that tickets still print, for cities that are not listed as having several airports.
_MORE_CITIES = {
    "BAK": "Baku, AZE", "BUH": "Bucharest, ROU", "DTT": "Detroit, USA", "EAP": "Basel, CHE",
    "IZM": "Izmir, TUR", "SIA": "Xi'an, CHN", "YEA": "Edmonton, CAN", "YMQ": "Montreal, CAN",
}  # fmt: skip
_LARGE_STATE_POPULATION = 500_000
_CITY_KM = 120.0  # How far a city may lie from its airport.
# On a journey, a code that spells a town is the town only if that is so many times nearer the next
# stop. Where that stop is an airport, codes are likelier.
_FAR_NEARER, _FAR_NEARER_THAN_A_CODE = 4.0, 10.0


def coded_place(text: str) -> Locality | None:
    """Find the airport or the city of which the text is the code, in capitals."""
    if not (written := _CODE.fullmatch(text.strip())):
        return None
    return _listed(written[1])


def find_code(
    text: str, notes: list[str], exactly: str, other_end: Locality | None = None
) -> Locality | None:
    """Find the place that a code stands for, unless the text more likely spells a town.

    On a journey, `other_end` is the next stop or the one before.
    """
    if (coded := coded_place(text)) is None or " " in text.strip():
        return coded  # A space comes before the word "airport", which leaves no doubt.
    key = name_key(text)
    named = gazetteer.towns_named([key])
    towns = [town for town in named if town.naming == Naming.OWN and not town.is_village]
    known = [town for town in towns if town.is_well_known]
    if any(town.label == coded.name for town in known):
        return None
    is_a_town = any(_beats_a_code(town, key, coded, other_end) for town in towns)
    regions = [region for region in gazetteer.regions_named(key) if region.claim]
    # A country's code is refused, unless a well-known town shows that it is an ordinary word too.
    is_a_country = bool(regions) and regions[0].level == Level.COUNTRY and not known
    if is_a_town and (other_end or not is_a_country):
        way = f'write "{text} airport"' if coded.is_airport else "write its name"
        notes.append(
            f"{quoted(text)} was read as a town, and not as the code of {coded.name}. For that, "
            f"{way}."
        )
        return None
    if regions and not other_end and (len(key) > 3 or is_a_country or _is_large(regions[0], key)):
        raise whole_region(regions[0], exactly, f'For {coded.name}, write "{text} airport".')
    kind = "an airport's" if coded.is_airport else "a city's"
    others = known + [gazetteer.largest_town_in(region) for region in regions[:1]] + towns
    others = list({town.id: town for town in others}.values())
    namesakes = f"For a town, write {listed_towns(others, 2)}." if others else ""
    notes.append(
        joined(f"{quoted(text)} was read as {kind} code: {coded.name}.", for_caller(namesakes))
    )
    return coded


def _beats_a_code(town: Town, key: str, coded: Locality, other_end: Locality | None) -> bool:
    """Say whether a town is meant, and not the place whose code spells its name."""
    if len(key) > 3:  # Tickets print codes of three letters, and few people know the longer ones.
        return town.is_well_known
    if other_end:
        return town.is_well_known and _is_far_nearer(town, coded, other_end)
    return town.is_famous


def _is_large(region: Region, key: str) -> bool:
    """Say whether a code spells the own name of a large state, such as Goa or Edo State."""
    is_own_name = name_key(region.name.removesuffix(" State")) == key
    return is_own_name and region.population >= _LARGE_STATE_POPULATION


def _is_far_nearer(town: Town, coded: Locality, other_end: Locality) -> bool:
    """Say whether a town fits a journey much better than the place whose code spells its name."""
    times = _FAR_NEARER_THAN_A_CODE if other_end.is_airport else _FAR_NEARER
    coded_km = distance_km(coded.point, other_end.point)
    return bool(times * town.km_from(*other_end.point) < coded_km)


@lru_cache(maxsize=256)
def _listed(code: str) -> Locality | None:
    """Find an airport or a city's centre. Where a city has no large town, an airport stands in."""
    if not (row := re.search(f"\n{code}\t(.*)", _table())):
        return locality_of(find_town(_MORE_CITIES[code], [])) if code in _MORE_CITIES else None
    name, latitude, longitude, zone, city = row[1].split("\t")
    listed = Locality(name, float(latitude), float(longitude), zone, is_airport=not city)
    for town in gazetteer.towns_named([name_key(city)]) if city else ():
        if town.is_well_known and town.km_from(*listed.point) < _CITY_KM:
            return locality_of(town)
    return listed


@cache
def _table() -> str:
    """Load the lines of codes, which `scripts/build_airports.py` describes."""
    return "\n" + gzip.decompress(PATH.read_bytes()).decode()
