"""Islands, peaks, lakes and other names that people do not mean as towns."""

import tomllib
from functools import cache
from typing import NamedTuple

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Town
from sun_mcp.inputs.spelling import name_key


class Landmark(NamedTuple):
    """An island, a peak, a lake or the like, as data/landmarks.toml lists it."""

    kind: str
    region: str
    circle: tuple[float, float, float] | None
    """The latitude and longitude of its middle, and its radius in km."""

    def shares_region_with(self, town: Town) -> bool:
        regions = gazetteer.regions_named(name_key(self.region))
        return any(region.id in town.regions for region in regions)

    def holds(self, town: Town) -> bool:
        """Say whether a town lies on this island or in this area, where its extent is known."""
        if self.circle is None or town.km_from(*self.circle[:2]) > self.circle[2]:
            return False
        return not self.region or self.shares_region_with(town)


def landmark_named(name: str) -> Landmark | None:
    """Find a landmark by its name, which may start with "the"."""
    key = name_key(name)
    return landmarks().get(key.removeprefix("the")) or landmarks().get(key)


@cache
def landmarks() -> dict[str, Landmark]:
    """Load the landmarks, by the keys of their names."""
    kinds = tomllib.loads(gazetteer.PATH.with_name("landmarks.toml").read_text("utf-8"))
    circles = {
        name_key(name): tuple(circle)
        for names, circle in kinds.pop("circles").items()
        for name in names.split(",")
    }
    return {
        key: Landmark(kind, region, circles.get(key))
        for kind, regions in kinds.items()
        for region, names in regions.items()
        for key in map(name_key, names.split(","))
    }
