"""Islands, peaks, lakes and other names that people do not mean as towns."""

import tomllib
from functools import cache
from typing import NamedTuple

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.spelling import name_key


class Landmark(NamedTuple):
    """An entry of data/landmarks.toml."""

    kind: str
    region: str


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
