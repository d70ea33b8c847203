"""Airports, by their IATA or ICAO codes."""

import re
from functools import cache

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.places.gazetteer import Naming
from sun_mcp.inputs.places.suggestions import listed, whole_region
from sun_mcp.inputs.spelling import name_key
from sun_mcp.refusal import quoted

_CODE = re.compile(r"([A-Z]{3,4})(?i: airport)?")


def find_airport(text: str, notes: list[str], exactly: str, beats_regions: bool) -> Locality | None:
    """Find an airport, if the text is its code in capitals and spells no well-known town."""
    written = _CODE.fullmatch(text.strip())
    if not written or (airport := _airports().get(written[1])) is None:
        return None
    if written[0] != written[1]:
        return airport
    key = name_key(text)
    towns = [town for town in gazetteer.towns_named([key]) if town.naming == Naming.OWN]
    if any(town.is_well_known for town in towns):
        return None
    region = next((region for region in gazetteer.regions_named(key) if region.claim), None)
    if region and not beats_regions:
        raise whole_region(region, exactly, f'For {airport.name}, write "{text} airport".')
    namesakes = f" For a town, write {listed(towns, 2)}." if towns else ""
    notes.append(f"{quoted(text)} was read as an airport's code: {airport.name}.{namesakes}")
    return airport


@cache
def _airports() -> dict[str, Locality]:
    import airportsdata

    by_code: dict[str, Locality] = {}
    for icao, row in airportsdata.load("ICAO").items():
        where = ", ".join(filter(None, (row["city"], row["country"])))
        label = f"{row['name']} ({where})"
        airport = Locality(label, row["lat"], row["lon"], row["tz"])
        by_code |= {code: airport for code in (icao, row["iata"]) if _CODE.fullmatch(code)}
    return by_code
