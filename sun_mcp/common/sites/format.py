"""A saved site, and the file that holds it.

Users keep these files for years, so every version that was ever written must still be read, whole.
A field may be added only with a new version, since a reader refuses what it does not know rather
than drop it. `docs/sites.md` describes the format.
"""

import json
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from sun_mcp import limits
from sun_mcp.common.shapes import DescribedShape
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.shade.spots import Spot
from sun_mcp.framework.arguments import clean
from sun_mcp.inputs.files.horizon import profile_through
from sun_mcp.inputs.files.text import decode
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.plan_points import parse_points, parse_spots
from sun_mcp.inputs.times.zones import parse_zone, zone_at
from sun_mcp.refusal import Refusal, quoted

VERSION = 1
_CAUSES = {
    "extra_forbidden": "No such field is known",
    "string_pattern_mismatch": "It must be one line of plain text",
}

_Line = Annotated[
    str, Field(min_length=1, max_length=limits.TEXT_CHARS, pattern=r"^[^\x00-\x1f]*$")
]
_Points = Annotated[str, Field(min_length=1, max_length=limits.POINTS_CHARS)]
_Number = Annotated[float, Field(strict=True)]
_Height = Annotated[_Number, Field(ge=0, le=9_000)]
_Azimuth = Annotated[_Number, Field(ge=0, le=360)]
_Elevation = Annotated[_Number, Field(ge=-90, le=90)]


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class SavedBuilding(_Stored):
    """A building, canopy or wall that was read from a file of buildings."""

    kind: Literal["building", "canopy", "wall"]
    base_m: _Height = 0.0
    top_m: _Height | None = None
    """The height of its top. If this is None, the building has the default height."""
    is_from_levels: bool = False
    is_part: bool = False
    outline: str
    """Its outline as well-known text (WKT), in degrees of longitude and latitude."""


class SavedSite(_Stored):
    """A place and what stands around it. It depends on no other file, and on no name to look up."""

    version: Literal[1]
    name: _Line
    label: _Line | None = None
    """What answers call the place."""
    latitude: Annotated[_Number, Field(ge=-90, le=90)]
    longitude: Annotated[_Number, Field(ge=-180, le=180)]
    timezone: _Line | None = None
    """The zone, if one was given, or if the town's own is not the one at its coordinates."""
    answer_in: Literal["m", "ft"] = "m"
    plan_bearing: _Azimuth | None = None
    area: _Points | None = None
    spots: _Points | None = None
    shapes: list[DescribedShape] = Field(default_factory=list, max_length=limits.SHAPES)
    horizon: (
        Annotated[list[tuple[_Azimuth, _Elevation]], Field(min_length=2)] | Literal["flat"] | None
    ) = None
    default_height_m: Annotated[_Number, Field(ge=0.1, le=1_000)] | None = None
    buildings_from: _Line | None = None
    """The name of the file that the buildings were copied from."""
    buildings: list[SavedBuilding] = Field(default_factory=list, max_length=limits.BUILDINGS)

    @property
    def locality(self) -> Locality:
        return Locality(self.label, self.latitude, self.longitude)

    @property
    def profile(self) -> Profile | None:
        """The hills, if it has any of its own."""
        return (
            profile_through(*np.array(self.horizon).T) if isinstance(self.horizon, list) else None
        )

    @property
    def named_spots(self) -> list[Spot]:
        return parse_spots(self.spots, "spots") if self.spots else []

    def arguments(self) -> dict[str, Any]:
        """Return those of its fields that stand in for a call's arguments of the same names."""
        names = {"timezone", "area", "spots", "default_height_m"}
        arguments = self.model_dump(include=names, exclude_none=True)
        if self.plan_bearing is not None:
            arguments["plan_bearing"] = f"{self.plan_bearing:.10f}"
        return arguments


class LaterVersion(Refusal):
    """The refusal of a file that a later release wrote."""


def encoded(site: SavedSite) -> bytes:
    """Write a site as JSON that a person can edit: a line for each field, and for each item."""

    def line(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    fields = []
    for name, value in site.model_dump(exclude_defaults=True).items():
        if value and isinstance(value, list):
            items = ",\n".join(f"    {line(item)}" for item in value)
            fields.append(f'  "{name}": [\n{items}\n  ]')
        elif value != []:
            fields.append(f'  "{name}": {line(value)}')
    return ("{\n" + ",\n".join(fields) + "\n}\n").encode()


def decoded(content: bytes) -> SavedSite:
    """Read a site's file, in any encoding that an editor may have saved it in.

    A refusal has only the cause, since `SiteFolder.reading` adds the site's name and the way out.
    """
    try:
        stored = json.loads(decode(content), object_pairs_hook=_without_repeats)
    except Refusal:
        raise
    except (ValueError, RecursionError) as error:
        raise Refusal(f"It is not valid JSON: {error}.") from None
    version = stored.get("version") if isinstance(stored, dict) else None
    if type(version) is not int or version < 1:
        raise Refusal('It has no "version": 1, written as a whole number.')
    if version > VERSION:
        raise LaterVersion(
            f"It has version {quoted(version)}, and this sun-mcp reads up to {VERSION}."
        )
    if isinstance(shapes := stored.get("shapes"), list):
        stored["shapes"] = [
            clean(shape, DescribedShape, f"shapes[{n}]: ") if isinstance(shape, dict) else shape
            for n, shape in enumerate(shapes[: limits.SHAPES + 1])
        ]
    try:
        site = SavedSite.model_validate(stored)
    except ValidationError as error:
        fault = error.errors()[0]
        # A field with a choice of types has the type's name in its path.
        path = ".".join(str(part) for part in fault["loc"] if "[" not in str(part))
        cause = _CAUSES.get(fault["type"], fault["msg"])
        raise Refusal(f"{quoted(path)}: {cause}.") from None
    _check_texts(site)
    return site


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a field that is written twice, since JSON would keep the last alone."""
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise Refusal(f"It has {quoted(name)} twice.")
        fields[name] = value
    return fields


def _check_texts(site: SavedSite) -> None:
    """Parse the site's texts now, so that a refusal blames the file and not a later call."""
    if site.area:
        parse_points(site.area, "area")
    if len(site.named_spots) > limits.SPOTS:
        raise Refusal(f"spots has over {limits.SPOTS} points.")
    if site.timezone:
        parse_zone(site.timezone, zone_at(site.latitude, site.longitude, []), [])
    if (profile := site.profile) and (np.diff(profile.azimuth_deg) < 0.0).any():
        raise Refusal("The azimuths of horizon must rise from 0 to 360.")
