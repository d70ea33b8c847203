"""Names that mean a region or a landmark first, though some town bears them too."""

import tomllib
from functools import cache
from typing import NamedTuple

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Claim, Naming, Region, Town
from sun_mcp.inputs.places.readings import Reading
from sun_mcp.inputs.places.suggestions import listed
from sun_mcp.inputs.spelling import name_key
from sun_mcp.refusal import Unreadable

_POLES = {"northpole": 90, "southpole": -90}
_SMALLEST_RIVAL_POPULATION = 20_000


class Landmark(NamedTuple):
    """An entry of data/landmarks.toml."""

    kind: str
    region: str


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


@cache
def landmarks() -> dict[str, Landmark]:
    """Load the landmarks, by the keys of their names."""
    kinds = tomllib.loads(gazetteer.PATH.with_name("landmarks.toml").read_text("utf-8"))
    return {
        name_key(name): Landmark(kind, region)
        for kind, regions in kinds.items()
        for region, names in regions.items()
        for name in names.split(",")
    }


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
