"""What every reader of buildings returns: outlines, with the heights that their tags give."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from sun_mcp import limits
from sun_mcp.core.progress import checkpoint
from sun_mcp.core.units import Floats
from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal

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
    """Say whether a feature's tags make it a building.

    Exports from tables give every feature every column, most of them empty.
    """
    kinds = {str(tags.get(key) or "").lower() for key in ("building", "building:part")} - {""}
    has_height = any(tags.get(key) not in (None, "") for key in ("height", "building:levels"))
    return bool(kinds - {"no"}) or (has_height and not kinds)


def is_underground(tags: Tags) -> bool:
    """Say whether a building is tagged as underground.

    A negative layer alone may only mean that a bridge passes over it.
    """
    return tags.get("location") == "underground"


def heights_of(tags: Tags) -> Heights:
    """Read a building's base and top from its tags.

    Metres win over levels. A value that cannot be read counts as missing.
    """
    top_m, levels = _length_m(tags.get("height")), _length_m(tags.get("building:levels"))
    base_m = _length_m(tags.get("min_height"))
    if base_m is None:
        base_m = LEVEL_M * (_length_m(tags.get("building:min_level")) or 0.0)
    if top_m or not levels:
        return Heights(base_m, top_m or None, False)
    return Heights(base_m, levels * LEVEL_M, True)


def _length_m(value: object) -> float | None:
    """Read a length in metres or feet. Of several, as in `4;5`, it takes the greatest."""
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


BROKEN = "with broken rings or missing members"
NOT_POLYGONS = "points or lines (such as trees)"
NOT_BUILDINGS = "not buildings"
_CUT_IT = "Cut it down to a few hundred metres around the place."


@dataclass
class Footprints:
    """Outlines in degrees of longitude and latitude, and a count of the rest by its reason."""

    outlines: list[shapely.Geometry] = field(default_factory=list)
    heights: list[Heights] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    _corners: int = 0

    def add(self, polygons: list[list[Floats]], tags: Tags) -> None:
        """Add one building, or count why it is left out.

        Each polygon is its outer ring, then its holes.
        """
        checkpoint()
        if is_underground(tags):
            self.left_out["underground"] += 1
            return
        rings = [ring for polygon in polygons for ring in polygon]
        if not rings or not all(len(ring) >= 3 and np.isfinite(ring).all() for ring in rings):
            self.left_out[BROKEN] += 1
            return
        self._corners += sum(len(ring) - 1 for ring in rings)
        _check_degrees(np.concatenate(rings))
        parts = [shapely.Polygon(polygon[0], polygon[1:]) for polygon in polygons if polygon]
        self.outlines.append(parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts))
        self.heights.append(heights_of(tags))
        for count, most, what in (
            (len(self.outlines), limits.BUILDINGS, "buildings"),
            (self._corners, limits.BUILDING_CORNERS, "corners"),
        ):
            if count > most:
                raise Refusal(f"buildings_file is over the limit of {most:,} {what}. {_CUT_IT}")


def not_degrees(evidence: str) -> Refusal:
    """Make the refusal for coordinates in a map projection."""
    return Refusal(
        f"buildings_file has projected coordinates ({evidence}), not WGS84 degrees. Export it "
        "again as EPSG:4326."
    )


def _check_degrees(points: Floats) -> None:
    x, y = points[np.abs(points[:, 1]).argmax()]
    if abs(x) <= 90.0 < abs(y) <= 180.0:
        raise Refusal(f"buildings_file has {x:g}, {y:g}: latitude first. Put longitude first.")
    if abs(y) > 90.0 or np.abs(points[:, 0]).max() > 180.0:
        raise not_degrees(f"such as {x:.10g}, {y:.10g}")
