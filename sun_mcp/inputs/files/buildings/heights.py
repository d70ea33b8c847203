"""What a feature's tags say of it: whether it is a building, and how high."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from sun_mcp.inputs.spelling import tidy

LEVEL_M = 3.0
_FOOT_M, _TALLEST_M = 0.3048, 1_000.0
_LENGTH = re.compile(
    r"[~c]? ?(?P<number>\d{1,9}(?:[.,]\d+)?|\.\d+) ?"
    r"(?:m|met(?:er|re)s?|(?P<feet>'|ft|feet|foot) ?"
    r"(?:(?P<inches>\d\d?(?:\.\d+)?) ?(?:\"|''|in)?)?)?"
)

Tags = Mapping[str, object]


class Heights(NamedTuple):
    """A top of None is unknown."""

    base_m: float
    top_m: float | None
    is_from_levels: bool


def is_building(tags: Tags) -> bool:
    """Exports from tables give every feature every column, most of them empty."""
    kinds = {str(tags.get(key) or "").lower() for key in ("building", "building:part")} - {""}
    has_height = any(tags.get(key) not in (None, "") for key in ("height", "building:levels"))
    return bool(kinds - {"no"}) or (has_height and not kinds)


def is_underground(tags: Tags) -> bool:
    """A negative layer alone may only mean that a bridge passes over it."""
    return tags.get("location") == "underground"


def heights_of(tags: Tags) -> Heights:
    """Metres win over levels. A value that cannot be read counts as missing."""
    top_m, levels = _length_m(tags.get("height")), _length_m(tags.get("building:levels"))
    base_m = _length_m(tags.get("min_height"))
    if base_m is None:
        base_m = LEVEL_M * (_length_m(tags.get("building:min_level")) or 0.0)
    if top_m or not levels:
        return Heights(base_m, top_m or None, False)
    return Heights(base_m, levels * LEVEL_M, True)


def _length_m(value: object) -> float | None:
    """Of several, as in `4;5`, the greatest."""
    if value is None:
        return None
    lengths_m = []
    for part in tidy(str(value)[:100]).lower().split(";"):
        if not (found := _LENGTH.fullmatch(part.strip())):
            return None
        number = float(found["number"].replace(",", "."))
        feet = number + float(found["inches"] or 0) / 12.0
        lengths_m.append(feet * _FOOT_M if found["feet"] else number)
    return max(lengths_m) if max(lengths_m) <= _TALLEST_M else None
