"""Airports by their IATA or ICAO codes, and cities by their IATA codes."""

import csv
import re
from functools import cache
from importlib import resources

from sun_mcp.core.earth import distance_km
from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.addresses import locality_of
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.places.gazetteer import Level, Naming, Town
from sun_mcp.inputs.places.ranking import find_town
from sun_mcp.inputs.places.suggestions import listed_towns, whole_region
from sun_mcp.inputs.spelling import name_key
from sun_mcp.notes import for_caller, joined
from sun_mcp.refusal import quoted

_CODE = re.compile(r"([A-Z]{3,4})(?i: airport)?")
# Codes that tickets still print, for cities that airportsdata does not list as having several.
_MORE_CITIES = {
    "BAK": "Baku, AZE", "BUH": "Bucharest, ROU", "DTT": "Detroit, USA", "EAP": "Basel, CHE",
    "IZM": "Izmir, TUR", "SIA": "Xi'an, CHN", "YEA": "Edmonton, CAN", "YMQ": "Montreal, CAN",
}  # fmt: skip
_CITY_KM = 120.0  # How far a city may lie from its airport.
# On a journey, a code that spells a town is the town only if that is so many times nearer the next
# stop. Where that stop is an airport, codes are likelier.
_FAR_NEARER, _FAR_NEARER_THAN_A_CODE = 4.0, 10.0


def coded_place(text: str) -> Locality | None:
    """Find the airport or the city of which the text is the code, in capitals."""
    if not (written := _CODE.fullmatch(text.strip())):
        return None
    return _airports().get(written[1]) or _city(written[1])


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
    # Tickets print codes of three letters, so only those can beat a well-known town.
    if known and (len(key) > 3 or not other_end or _is_far_nearer(known[0], coded, other_end)):
        way = f'write "{text} airport"' if coded.is_airport else "write its name"
        notes.append(
            f"{quoted(text)} was read as a town, and not as the code of {coded.name}. For that, "
            f"{way}."
        )
        return None
    regions = [region for region in gazetteer.regions_named(key) if region.claim]
    if regions and not other_end and (len(key) > 3 or regions[0].level == Level.COUNTRY):
        raise whole_region(regions[0], exactly, f'For {coded.name}, write "{text} airport".')
    kind = "an airport's" if coded.is_airport else "a city's"
    others = known + [gazetteer.largest_town_in(region) for region in regions[:1]] + towns
    others = list({town.id: town for town in others}.values())
    namesakes = f"For a town, write {listed_towns(others, 2)}." if others else ""
    notes.append(
        joined(f"{quoted(text)} was read as {kind} code: {coded.name}.", for_caller(namesakes))
    )
    return coded


def _is_far_nearer(town: Town, coded: Locality, other_end: Locality) -> bool:
    """Say whether a town fits a journey much better than the place whose code spells its name."""
    times = _FAR_NEARER_THAN_A_CODE if other_end.is_airport else _FAR_NEARER
    coded_km = distance_km(coded.point, other_end.point)
    return bool(times * town.km_from(*other_end.point) < coded_km)


def _city(code: str) -> Locality | None:
    """Find a city's centre by its code. Where it has no large town, an airport stands for it."""
    if code in _MORE_CITIES:
        return locality_of(find_town(_MORE_CITIES[code], []))
    if not (row := _cities().get(code)):
        return None
    airport = _airports()[row["Airport Code"]]
    towns = gazetteer.towns_named([name_key(row["City Name"])])
    near = [
        town for town in towns if town.is_well_known and town.km_from(*airport.point) < _CITY_KM
    ]
    if near:
        return locality_of(near[0])
    return airport._replace(name=f"{row['City Name']}, {row['Country']}", is_airport=False)


@cache
def _cities() -> dict[str, dict[str, str]]:
    """Load the cities that have a code of their own, each with one of its airports."""
    # The package's own loader would read all the airports a second time.
    listing = resources.files("airportsdata").joinpath("iata_macs.csv").read_text("utf-8")
    return {row["City Code"]: row for row in csv.DictReader(listing.splitlines())}


@cache
def _airports() -> dict[str, Locality]:
    """Load every airport, under its ICAO code and under its IATA code."""
    import airportsdata

    by_code: dict[str, Locality] = {}
    for icao, row in airportsdata.load("ICAO").items():
        where = ", ".join(filter(None, (row["city"], row["country"])))
        label = f"{row['name']} ({where})"
        airport = Locality(label, row["lat"], row["lon"], row["tz"], is_airport=True)
        by_code |= {code: airport for code in (icao, row["iata"]) if _CODE.fullmatch(code)}
    return by_code
