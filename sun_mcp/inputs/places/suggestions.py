"""What to say of a name that is no town: why it is refused, and which towns to offer."""

import difflib
import string

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Claim, Naming, Region, Town
from sun_mcp.inputs.places.landmarks import landmarks
from sun_mcp.inputs.places.readings import Reading
from sun_mcp.inputs.spelling import name_key
from sun_mcp.refusal import Unreadable

EXACTLY = "latitude and longitude"
"""How to give a place exactly, as a refusal words it. It depends on the argument."""
_SUGGESTED_FROM_LARGEST = 12_000


def listed(towns: list[Town], most: int) -> str:
    """List towns by labels that can be given back, each with its size."""
    entries = [
        town.label + (f" ({town.population:,} people)" if town.population else "")
        for town in towns[:most]
    ]
    return "; ".join(entries) + (f"; and {len(towns) - most} more" if len(towns) > most else "")


def not_found(reading: Reading, exactly: str) -> Unreadable:
    """Say that there is no such town, and what might have been meant."""
    cause, key = "was not found among towns of 1,000 people or more", name_key(reading.name)
    if reading.matches:
        hint = f"It is an old name or nickname of {listed(reading.towns, 3)}."
    elif elsewhere := [town for town in gazetteer.towns_named([key]) if town.naming == Naming.OWN]:
        hint = f"Towns of that name: {listed(elsewhere, 5)}."
    elif similar := _similar(key):
        hint = f"Did you mean {listed(similar[:3], 3)}?"
    else:
        nearest = f'Give the nearest town alone, as in "Portland, Maine", or {exactly}.'
        return Unreadable(cause, f"Addresses, postcodes and landmarks are not looked up. {nearest}")
    return Unreadable(cause, f"{hint} Give a town, or {exactly}.")


def complete_town(prefix: str) -> list[str]:
    """List the labels of the largest towns whose names begin with some letters."""
    key = name_key(prefix.partition(",")[0])
    towns = gazetteer.towns_starting(key, _SUGGESTED_FROM_LARGEST) if key else []
    labels = [town.label for town in towns + gazetteer.towns_named([key]) if town.naming]
    typed = name_key(prefix) if "," in prefix else ""
    return [label for label in dict.fromkeys(labels) if name_key(label).startswith(typed)]


def _similar(key: str) -> list[Town]:
    """Find towns one slip of the finger away, or else large ones that look alike."""
    if not 3 <= len(key) <= 30 or key.isdigit():
        return []
    cuts = [(key[:at], key[at:]) for at in range(len(key) + 1)]
    slips = {head + tail[1:] for head, tail in cuts}
    slips |= {head + tail[1:2] + tail[:1] + tail[2:] for head, tail in cuts}
    for letter in string.ascii_lowercase:
        slips |= {head + letter + tail[skip:] for head, tail in cuts for skip in (0, 1)}
    if near := gazetteer.towns_named(list(slips)):
        return sorted(near, key=lambda town: -town.population * 10**town.naming)
    large = gazetteer.towns_starting(key[0], _SUGGESTED_FROM_LARGEST)
    by_key = {name_key(town.name): town for town in reversed(large)}
    return [by_key[close] for close in difflib.get_close_matches(key, by_key, cutoff=0.8)]


_POLES = {"northpole": 90, "southpole": -90}
_SMALLEST_RIVAL_POPULATION = 20_000


def refuse_if_not_a_town(reading: Reading, towns: list[Town], exactly: str) -> None:
    """Refuse a lone name that means a pole, a landmark or a region before any of these towns."""
    key = name_key(reading.name)
    own = [town for town in towns if town.naming == Naming.OWN]
    hints = f" Towns of that name: {listed(own, 3)}." if own else ""
    hints += f" The postcode, {reading.postcode}, is not looked up." if reading.postcode else ""
    if key in _POLES:
        way_out = f"For the pole, give latitude {_POLES[key]} and longitude 0.{hints}"
        raise Unreadable("is not a town", way_out)
    landmark = landmarks().get(key.removeprefix("the")) or landmarks().get(key)
    if landmark and not (towns and _is_in(towns[0], landmark.region)):
        where = f" ({landmark.region})" if landmark.region else ""
        cause = f"is best known as {landmark.kind}{where}, not as a town"
        raise Unreadable(cause, f"Give a town, or {exactly}.{hints}")
    for region in gazetteer.regions_named(key):
        if region.claim == Claim.ALWAYS or (region.claim and not _gives_way(region, towns)):
            example = gazetteer.largest_town_in(region).label
            raise whole_region(region, exactly, f'For example: "{example}".{hints}')


def whole_region(region: Region, exactly: str, hint: str) -> Unreadable:
    """Say that a name is a region's, which is too large to stand for one place."""
    cause = f"names all of {region.name}, and the Sun differs across it"
    return Unreadable(cause, f"Give a town, or {exactly}. {hint}")


def _is_in(town: Town, region_name: str) -> bool:
    regions = gazetteer.regions_named(name_key(region_name))
    return any(region.id in town.regions for region in regions)


def _gives_way(region: Region, towns: list[Town]) -> bool:
    """Say whether people who write this region's name mean a town."""
    inside = [town for town in towns if region.id in town.regions]
    if any(
        town.naming == Naming.OWN or town.population * 10 > region.population for town in inside
    ):
        return True
    rival = max(region.population / 3, _SMALLEST_RIVAL_POPULATION)
    return bool(towns) and (towns[0].population > rival or towns[0].population > 1_000_000)
