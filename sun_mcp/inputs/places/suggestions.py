"""Towns to offer: in a refusal, after a slip of the finger, and while a name is being typed."""

import difflib
import string

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Naming, Town
from sun_mcp.inputs.places.readings import Reading
from sun_mcp.inputs.spelling import name_key
from sun_mcp.refusal import Unreadable

EXACTLY = "latitude and longitude"
"""How to give a place exactly, as a refusal words it. It depends on the argument."""
_SUGGESTED_FROM_LARGEST = 12_000


def listed(towns: list[Town], most: int) -> str:
    """Labels that can be given back, with each town's size."""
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
    """Labels of the largest towns that begin so."""
    key = name_key(prefix.partition(",")[0])
    towns = gazetteer.towns_starting(key, _SUGGESTED_FROM_LARGEST) if key else []
    labels = [town.label for town in towns + gazetteer.towns_named([key]) if town.naming]
    typed = name_key(prefix) if "," in prefix else ""
    return [label for label in dict.fromkeys(labels) if name_key(label).startswith(typed)]


def _similar(key: str) -> list[Town]:
    """Towns one slip of the finger away, or else large ones that look alike."""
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
