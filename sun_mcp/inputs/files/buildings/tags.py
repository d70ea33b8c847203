"""What a feature's tags say that it is, and how high, by OpenStreetMap's Simple 3D Buildings."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal, NamedTuple

from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.lengths import parse_length
from sun_mcp.inputs.spelling import is_missing, tidy

LEVEL_M = 3.0
_TALLEST_M = 1_000.0

Tags = Mapping[str, str]
Role = Literal["building", "canopy", "wall", "unsaid", "gone", "underground", "other"]
"""What a feature is. It is unsaid where no tag tells either way."""

# Overture, OSM Buildings and vector tiles have other keys, listed here without their underscores.
_OTHER_NAMES = {
    "numfloors": "building:levels", "levels": "building:levels", "floors": "building:levels",
    "minfloor": "building:min_level", "minlevel": "building:min_level",
    "buildingminlevel": "building:min_level", "buildingheight": "height",
    "minheight": "min_height", "renderheight": "height", "renderminheight": "min_height",
    "roofheight": "roof:height", "rooflevels": "roof:levels", "isunderground": "underground",
    "heightm": "height", "estheight": "est_height", "heightft": "height_ft",
}  # fmt: skip
_NOT_THERE = ("demolished", "razed", "destroyed", "removed", "was", "proposed", "planned")
_OPEN_GROUND = ("landuse", "leisure", "natural", "highway", "waterway", "boundary")
_ADDRESS = [
    f"addr:{key}" for key in ["street", "place", "housenumber", "housename", "city", "postcode"]
]
_WANTED = {
    *("building", "building:part", "building:levels", "building:levels:underground", "building:id"),
    *("barrier", "location", "parking", "type", "state", *_OTHER_NAMES.values()),
    *(*_NOT_THERE, *_OPEN_GROUND, *_ADDRESS),
    *(f"{stage}:{key}" for stage in _NOT_THERE for key in ("building", "building:part", "barrier")),
}
_NO = ("no", "false", "0")


class Heights(NamedTuple):
    """How far above the ground a feature starts and ends. The top is None if no tag gives it."""

    base_m: float
    top_m: float | None
    is_from_levels: bool


def tags_in(properties: Mapping[str, object]) -> Tags:
    """Keep the tags that matter, spelt as OpenStreetMap spells them, with values in lower case.

    Exports from tables give every feature every column, most of them empty.
    """
    named = ((_key(key), value) for key, value in properties.items())
    texts = ((key, str(value)[:100].strip().lower()) for key, value in named if key)
    return {key: text for key, text in texts if not is_missing(text)}


@lru_cache(maxsize=4_096)
def _key(written: str) -> str | None:
    """Return OpenStreetMap's spelling of a key, or None if the key does not matter here.

    Some converters write keys in capitals, or put `_` for `:`.
    """
    key = written.strip().lower()
    spellings = key, key.replace("_", ":"), _OTHER_NAMES.get(re.sub("[_:]", "", key))
    return next((spelling for spelling in spellings if spelling in _WANTED), None)


def says_building(tags: Tags) -> bool:
    """Say whether a feature has a tag that tells buildings from the rest, whatever its value."""
    return any(key.endswith(("building", "building:part")) for key in tags)


def is_part(tags: Tags) -> bool:
    """Say whether it is part of a building. Overture's parts name the building that they are of."""
    return _is_set(tags, "building:part") or ("building:id" in tags and not says_building(tags))


def role_of(tags: Tags) -> Role:
    """Tell what a feature is. A barrier counts as a wall only if its height is known."""
    kinds = {tags[key] for key in ("building", "building:part") if _is_set(tags, key)}
    is_barrier, has_height = _is_set(tags, "barrier"), heights_of(tags).top_m is not None
    is_former = any(key.partition(":")[0] in _NOT_THERE and ":" in key for key in tags)
    is_flagged = any(tags.get(stage) in ("yes", "true", "building") for stage in _NOT_THERE)
    if (
        is_flagged
        or (kinds | {tags.get("state")}) & {*_NOT_THERE}
        or (is_former and not kinds and not is_barrier)
    ):
        return "gone"
    if _is_underground(tags, has_height):
        return "underground"
    if kinds:
        is_roof = kinds & {"roof", "carport"}
        return "canopy" if is_roof else "building"
    if is_barrier:
        return "wall" if has_height else "other"
    if says_building(tags):
        return "other"
    if has_height:
        return "building"
    return "other" if any(key in tags for key in _OPEN_GROUND) else "unsaid"


def heights_of(tags: Tags) -> Heights:
    """Read a base and a top. Metres win over levels, which leave out the roof.

    A value that cannot be read counts as missing.
    """

    def metres(key: str, in_levels: str) -> float:
        given_m = _number(tags.get(key))
        return LEVEL_M * (_number(tags.get(in_levels)) or 0.0) if given_m is None else given_m

    base_m = metres("min_height", "building:min_level")
    in_feet = f"{tags['height_ft']} ft" if "height_ft" in tags else None
    if top_m := _number(tags.get("height") or in_feet or tags.get("est_height")):
        return Heights(base_m, top_m, False)
    if (levels := _number(tags.get("building:levels"))) is None:
        return Heights(base_m, None, False)
    top_m = levels * LEVEL_M + metres("roof:height", "roof:levels")
    return Heights(base_m, top_m or None, top_m > 0.0)


def _is_set(tags: Tags, key: str) -> bool:
    return tags.get(key, "no") not in _NO


def _is_underground(tags: Tags, has_height: bool) -> bool:
    """Say whether a feature lies wholly below the ground.

    A negative `layer` does not count, since it may only mean that a bridge passes over it.
    """
    is_located_so = "underground" in (tags.get("location"), tags.get("building"))
    if is_located_so or _is_set(tags, "underground"):
        return True
    is_cellar = tags.get("building:levels") == "0" and _is_set(tags, "building:levels:underground")
    return not has_height and (is_cellar or tags.get("parking") == "underground")


@lru_cache(maxsize=4_096)
def _number(value: str | None) -> float | None:
    """Read a count, or a length in metres. Of several, as in `4;5`, it takes the greatest."""
    numbers = []
    for part in tidy(value or "").split(";"):
        length = parse_length(written := part.strip().lstrip("~c "))
        number = length.metres if length else number_in(written)
        if number is None or not 0.0 <= number <= _TALLEST_M:
            return None
        numbers.append(number)
    return max(numbers)
