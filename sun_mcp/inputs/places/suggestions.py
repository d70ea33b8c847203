"""What to say of a name that is no town: why it is refused, and which towns to offer."""

import difflib
import re
import string

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Claim, Level, Naming, Region, Town
from sun_mcp.inputs.places.landmarks import landmark_named
from sun_mcp.inputs.places.readings import Reading, regions_called, within
from sun_mcp.inputs.spelling import name_key
from sun_mcp.refusal import Unreadable

EXACTLY = "latitude and longitude"
"""How to give a place exactly, as a refusal words it. It depends on the argument."""
LARGE_TOWNS = 12_000
"""How many of the largest towns are searched by the first letters of their names."""
_MOST_REGIONS = 5


def listed_towns(towns: list[Town], most: int) -> str:
    """List towns by labels that can be given back, each with its size."""
    entries = [
        town.label + (f" ({town.population:,} people)" if town.population else "")
        for town in towns[:most]
    ]
    return "; ".join(entries) + (f"; and {len(towns) - most} more" if len(towns) > most else "")


class NotFound(Unreadable):
    """The refusal of a text that names no town.

    One that names several, or a region, is not this.
    """


def not_found(reading: Reading, exactly: str) -> NotFound:
    """Say that there is no such town, and what might have been meant."""
    cause = "was not found among towns of 1,000 people or more, or US villages"
    if hint := _hint(reading):
        return NotFound(cause, f"{hint} Give a town, or {exactly}.")
    nearest = f'Give the nearest town alone, as in "Portland, Maine", or {exactly}.'
    return NotFound(
        cause, f"Addresses, landmarks and postcodes outside the US are not looked up. {nearest}"
    )


def _hint(reading: Reading) -> str | None:
    """Offer other towns. After the name of an island or a region, they lie inside it."""
    key = name_key(reading.name)
    namesakes = [town for town in gazetteer.towns_named([key]) if town.naming == Naming.OWN]
    postcode = reading.postcode or ""
    if re.fullmatch(r"\d{5}", postcode) and (code := gazetteer.zip_code(postcode)):
        return f'If the number is the ZIP code of {code.town.label}, write "{postcode}, US".'
    if reading.matches and (reading.qualifiers or not namesakes):
        return f"It is an old name or nickname of {listed_towns(reading.towns, 3)}."
    if not (largest := _largest_in(reading.qualifiers)):
        if namesakes:
            return f"Towns of that name: {listed_towns(namesakes, 5)}."
        return _did_you_mean(key, [])
    hint = (
        _did_you_mean(key, reading.qualifiers)
        or f"One town there is {listed_towns(largest[:1], 1)}."
    )
    # With a whole country, it may as well be the country that is mistaken.
    regions = regions_called(" ".join(reading.qualifiers))
    cities = [town for town in namesakes if town.is_well_known]
    if cities and any(region.level == Level.COUNTRY for region in regions):
        hint += f" Elsewhere there is {listed_towns(cities, 2)}."
    return hint


def _did_you_mean(key: str, qualifiers: list[str]) -> str | None:
    similar = _similar(key, qualifiers)
    return f"Did you mean {listed_towns(similar[:3], 3)}?" if similar else None


def _largest_in(qualifiers: list[str]) -> list[Town]:
    """Find the largest towns in the area that some words name, if they name one."""
    for length in range(len(qualifiers), 0, -1):
        name = " ".join(qualifiers[:length])
        regions = sorted(regions_called(name), key=lambda region: not region.is_usual)
        towns = [gazetteer.largest_town_in(region) for region in regions[:_MOST_REGIONS]]
        if (landmark := landmark_named(name)) and landmark.circle:
            towns = gazetteer.towns_around(*landmark.circle, most=_MOST_REGIONS)
        if matches := within(towns, qualifiers):
            return sorted((match.town for match in matches), key=lambda town: town.id)
    return []


def complete_town(prefix: str) -> list[str]:
    """List the labels of the largest towns whose names begin with some letters."""
    key = name_key(prefix.partition(",")[0])
    towns = gazetteer.towns_starting(key, LARGE_TOWNS) if key else []
    towns += gazetteer.towns_named([key])
    labels = [town.label for town in towns if town.naming != Naming.DOUBTFUL]
    typed = name_key(prefix) if "," in prefix else ""
    return [label for label in dict.fromkeys(labels) if name_key(label).startswith(typed)]


def _similar(key: str, qualifiers: list[str]) -> list[Town]:
    """Find towns in some regions that are one slip of the finger away, or else look alike."""
    if not 3 <= len(key) <= 30 or key.isdigit():
        return []
    # A slip drops a letter, swaps two, adds one or changes one.
    cuts = [(key[:at], key[at:]) for at in range(len(key) + 1)]
    slips = {head + tail[1:] for head, tail in cuts}
    slips |= {head + tail[1:2] + tail[:1] + tail[2:] for head, tail in cuts}
    for letter in string.ascii_lowercase:
        slips |= {head + letter + tail[skip:] for head, tail in cuts for skip in (0, 1)}
    # A region leaves few towns to choose from, so smaller ones are searched too.
    longer = gazetteer.towns_starting(key, LARGE_TOWNS * 5) if qualifiers else []
    if near := within(gazetteer.towns_named(list(slips)) + longer, qualifiers):
        towns = dict.fromkeys(town for town, _ in near)
        # Each step up in how a town bears the name counts as ten times the people.
        return sorted(towns, key=lambda town: -town.population * 10**town.naming)
    large = within(gazetteer.towns_starting(key[0], LARGE_TOWNS), qualifiers)
    by_key = {name_key(town.name): town for town, _ in reversed(large)}
    return [by_key[close] for close in difflib.get_close_matches(key, by_key, cutoff=0.8)]


_POLES = {"northpole": 90, "southpole": -90}
_SMALLEST_RIVAL_POPULATION = 20_000


def refuse_if_not_a_town(reading: Reading, towns: list[Town], exactly: str) -> None:
    """Refuse a lone name that means a pole, a landmark or a region before any of these towns."""
    key = name_key(reading.name)
    own = [town for town in towns if town.naming == Naming.OWN]
    hints = f" Towns of that name: {listed_towns(own, 3)}." if own else ""
    hints += f" The postcode, {reading.postcode}, is not looked up." if reading.postcode else ""
    if key in _POLES:
        way_out = f"For the pole, give latitude {_POLES[key]} and longitude 0.{hints}"
        raise Unreadable("is not a town", way_out)
    landmark = landmark_named(reading.name)
    if landmark and not (towns and landmark.shares_region_with(towns[0])):
        where = f" ({landmark.region})" if landmark.region else ""
        cause = f"is best known as {landmark.kind}{where}, not as a town"
        raise Unreadable(cause, f"Give a town, or {exactly}.{hints}")
    for region in regions_called(reading.name):
        if region.claim == Claim.ALWAYS or (
            region.claim and not _gives_way(region, reading.name, towns)
        ):
            example = gazetteer.largest_town_in(region).label
            raise whole_region(region, exactly, f'For example: "{example}".{hints}')


def whole_region(region: Region, exactly: str, hint: str) -> Unreadable:
    """Say that a name is a region's, which is too large to stand for one place."""
    cause = f"names all of {region.name}, and the Sun differs across it"
    return Unreadable(cause, f"Give a town, or {exactly}. {hint}")


def _gives_way(region: Region, name: str, towns: list[Town]) -> bool:
    """Say whether people who write this region's name mean a town."""
    inside = [town for town in towns if region.id in town.regions]
    # A region is often named after its main town.
    if any(
        town.naming == Naming.OWN or town.population * 10 > region.population for town in inside
    ):
        return True
    if region.level != Level.COUNTRY and towns and towns[0].is_famous:
        return True
    # Bo is also Bolivia's code, and Franca is nearly Portuguese for France.
    is_alias = region.level == Level.COUNTRY and name_key(region.name) != name_key(name)
    if is_alias and towns and towns[0].is_well_known and towns[0].name == name:
        return True
    rival_population = max(region.population / 3, _SMALLEST_RIVAL_POPULATION)
    return bool(towns) and (
        towns[0].population > rival_population or towns[0].population > 1_000_000
    )
