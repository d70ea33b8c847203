"""Names that mean a region or a landmark first, though some town bears them too."""

import tomllib
from functools import cache
from typing import NamedTuple

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Claim, Naming, Region, Town
from sun_mcp.inputs.places.suggestions import WAY_OUT, listed
from sun_mcp.inputs.spelling import name_key
from sun_mcp.refusal import Refusal, quoted

_POLES = {"northpole": 90, "southpole": -90}
_SMALLEST_RIVAL_POPULATION = 20_000


class Landmark(NamedTuple):
    """An entry of data/landmarks.toml."""

    kind: str
    region: str


def refuse_if_not_a_town(name: str, towns: list[Town]) -> None:
    """For a name that stands alone. `towns` bear it, likeliest first."""
    key = name_key(name)
    own = [town for town in towns if town.naming == Naming.OWN]
    namesakes = f" Towns of that name: {listed(own, 3)}." if own else ""
    if key in _POLES:
        raise Refusal(
            f"place {quoted(name)} is not a town. For the pole, give latitude {_POLES[key]} and "
            f"longitude 0.{namesakes}"
        )
    landmark = landmarks().get(key.removeprefix("the")) or landmarks().get(key)
    if landmark and not (towns and _is_in(towns[0], landmark.region)):
        where = f" ({landmark.region})" if landmark.region else ""
        raise Refusal(
            f"place {quoted(name)} is best known as {landmark.kind}{where}, not as a town. "
            f"{WAY_OUT}{namesakes}"
        )
    for region in gazetteer.regions_named(key):
        if region.claim == Claim.ALWAYS or (region.claim and not _gives_way(region, towns)):
            raise Refusal(
                f"place {quoted(name)} names all of {region.name}, and the Sun differs across it. "
                f'{WAY_OUT} For example: "{gazetteer.largest_town_in(region).label}".{namesakes}'
            )


@cache
def landmarks() -> dict[str, Landmark]:
    """By name key."""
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
    """Whether people who write this region's name mean a town."""
    inside = [town for town in towns if region.id in town.regions]
    if any(
        town.naming == Naming.OWN or town.population * 10 > region.population for town in inside
    ):
        return True
    rival = max(region.population / 3, _SMALLEST_RIVAL_POPULATION)
    return bool(towns) and (towns[0].population > rival or towns[0].population > 1_000_000)
