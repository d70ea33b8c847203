"""The five kinds of search: which arguments each reads, and what it looks for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp.core.crossings import Curve
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.shadow import elevation_for_shadow_deg
from sun_mcp.core.sky.search import SkySearch
from sun_mcp.core.units import Floats
from sun_mcp.inputs.directions import Bearing, parse_bearing
from sun_mcp.refusal import Refusal
from sun_mcp.toolkit.requests import Request

Find = Literal["elevation", "azimuth", "alignment", "shadow", "window"]

_DEFAULT_TOLERANCE_DEG = 0.5
_READS: dict[Find, tuple[str, ...]] = {
    "elevation": ("elevation_deg",),
    "azimuth": ("azimuth_deg",),
    "alignment": ("elevation_deg", "azimuth_deg", "tolerance_deg"),
    "shadow": ("shadow_ratio", "shadow_direction", "tolerance_deg"),
    "window": ("min_elevation_deg", "max_elevation_deg", "from_azimuth_deg", "to_azimuth_deg"),
}
_CRITERIA = tuple(dict.fromkeys(name for names in _READS.values() for name in names))


class Hits(NamedTuple):
    """Instants, and how far from a target point the Sun then is: NaN if the target is a line."""

    utc_s: Floats
    separation_deg: Floats


@dataclass(frozen=True)
class Target:
    """A part of the sky."""

    phrase: str
    """Completes "the Sun is …"."""
    find: Callable[[SkySearch], Hits | Periods]
    gap_deg: Callable[[SkySearch], Curve]
    apparent: bool
    is_bearing: bool = False


class TargetRequest(Request):
    """`find` says which numbers count, because some models fill the rest with zeros."""

    find: Find = Field(description="The kind of search. Each reads only the numbers marked for it.")
    elevation_deg: float | None = Field(
        None,
        ge=-90,
        le=90,
        description="For elevation and alignment: the altitude. A setting Sun is at about 0.",
    )
    azimuth_deg: float | None = Field(
        None,
        ge=0,
        le=360,
        description="For azimuth and alignment: clockwise from north, 270 = west.",
    )
    tolerance_deg: float | None = Field(
        None, ge=0, le=45, description="For alignment and shadow: how near counts. Default 0.5."
    )
    shadow_ratio: float | None = Field(
        None, ge=0, le=10_000, description="For shadow: its length ÷ the object's height."
    )
    shadow_direction: str | None = Field(
        None, description='For shadow, optional: where it points, as "NE" or degrees.'
    )
    min_elevation_deg: float | None = Field(
        None, ge=-90, le=90, description="For window. Default 0."
    )
    max_elevation_deg: float | None = Field(
        None, ge=-90, le=90, description="For window. Default 90."
    )
    from_azimuth_deg: float | None = Field(
        None, ge=0, le=360, description="For window: its left edge. Omit both edges for all round."
    )
    to_azimuth_deg: float | None = Field(
        None, ge=0, le=360, description="For window: its right edge, clockwise from the left."
    )
    apparent: bool = Field(
        False,
        description="For any search: match the elevation as seen, with refraction. Set it for a "
        "peak or a street. Default false.",
    )

    def target(self, notes: list[str]) -> Target:
        unread = [n for n in _CRITERIA if getattr(self, n) and n not in _READS[self.find]]
        if unread:
            notes.append(f'{", ".join(unread)} was ignored: find "{self.find}" does not read it.')
        if self.find == "elevation":
            return _level(self._needed("elevation_deg"), self.apparent)
        if self.find == "azimuth":
            return _bearing(self._needed("azimuth_deg"), self.apparent)
        if self.find == "alignment":
            point = self._needed("elevation_deg"), self._needed("azimuth_deg")
            return _point(*point, self.tolerance_deg or _DEFAULT_TOLERANCE_DEG, self.apparent)
        return self._shadow() if self.find == "shadow" else self._window()

    def _needed(self, name: str) -> float:
        if (value := getattr(self, name)) is None:
            raise Refusal(
                f'find "{self.find}" needs {name}. It reads: {", ".join(_READS[self.find])}.'
            )
        return float(value)

    def _shadow(self) -> Target:
        if not (ratio := self._needed("shadow_ratio")):
            raise Refusal(
                "shadow_ratio 0 is no shadow. Give its length ÷ the object's height; for the Sun "
                'overhead, use find "alignment" with elevation_deg 90.'
            )
        elevation_deg = elevation_for_shadow_deg(ratio)
        casting = f", casting a shadow {ratio:g} times an object's height,"
        if self.shadow_direction is None:
            return _level(round(elevation_deg, 6), True, casting)
        shadow = parse_bearing(self.shadow_direction, "shadow_direction")
        towards_sun = Bearing((shadow.azimuth_deg + 180.0) % 360.0, shadow.vagueness_deg)
        tolerance_deg = self.tolerance_deg or _DEFAULT_TOLERANCE_DEG
        if shadow.vagueness_deg:
            return _level_in_sector(elevation_deg, towards_sun, tolerance_deg, casting)
        return _point(elevation_deg, towards_sun.azimuth_deg, tolerance_deg, True, casting)

    def _window(self) -> Target:
        low = self.min_elevation_deg or 0.0
        high = 90.0 if self.max_elevation_deg is None else self.max_elevation_deg
        if low >= high:
            raise Refusal(
                f"max_elevation_deg {high:g} is not above min_elevation_deg {low:g}, so the window "
                "is empty. The defaults are 0 for the minimum and 90 for the maximum."
            )
        left = right = 0.0
        if (self.from_azimuth_deg, self.to_azimuth_deg) != (None, None):
            left, right = self._needed("from_azimuth_deg"), self._needed("to_azimuth_deg")
        phrase = f"between {low:g}° and {high:g}° of elevation"
        if (right - left) % 360.0:
            phrase += f" (azimuth {left:g}° clockwise to {right:g}°)"
        return Target(
            phrase,
            lambda search: search.in_window(low, high, left, right),
            lambda search: search.window_gap_deg(low, high, left, right),
            self.apparent,
        )


def _on_line(utc_s: Floats) -> Hits:
    return Hits(utc_s, np.full(utc_s.shape, np.nan))


def _level(elevation_deg: float, apparent: bool, effect: str = "") -> Target:
    return Target(
        f"at elevation {round(elevation_deg, 4):g}°{effect}",
        lambda search: _on_line(search.at_elevation(elevation_deg).utc_s),
        lambda search: search.elevation_gap_deg(elevation_deg),
        apparent,
    )


def _bearing(azimuth_deg: float, apparent: bool) -> Target:
    return Target(
        f"at azimuth {azimuth_deg:g}°",
        lambda search: _on_line(search.at_azimuth(azimuth_deg)),
        lambda search: search.azimuth_gap_deg(azimuth_deg),
        apparent,
        is_bearing=True,
    )


def _point(
    elevation_deg: float, azimuth_deg: float, tolerance_deg: float, apparent: bool, effect: str = ""
) -> Target:
    def gap_deg(search: SkySearch) -> Curve:
        return search.point_gap_deg(elevation_deg, azimuth_deg)

    def find(search: SkySearch) -> Hits:
        utc_s = search.closest_approaches(gap_deg(search))
        separation_deg = gap_deg(search)(utc_s)
        near = separation_deg <= tolerance_deg
        return Hits(utc_s[near], separation_deg[near])

    where = f"elevation {round(elevation_deg, 4):g}°, azimuth {azimuth_deg:g}°"
    return Target(f"within {tolerance_deg:g}° of {where}{effect}", find, gap_deg, apparent)


def _level_in_sector(
    elevation_deg: float, sector: Bearing, spare_deg: float, effect: str
) -> Target:
    """A compass word is too rough for an alignment, but tells morning from afternoon."""
    middle_deg, half_deg = sector.azimuth_deg, sector.vagueness_deg + spare_deg

    def gap_deg(search: SkySearch) -> Curve:
        return search.point_gap_deg(elevation_deg, middle_deg)

    def find(search: SkySearch) -> Hits:
        utc_s = search.at_elevation(elevation_deg).utc_s
        utc_s = utc_s[search.azimuth_gap_deg(middle_deg)(utc_s) <= half_deg]
        return Hits(utc_s, gap_deg(search)(utc_s))

    where = f"elevation {elevation_deg:.2f}° within {half_deg:g}° of azimuth {middle_deg:g}°"
    return Target(f"at {where}{effect}", find, gap_deg, apparent=True)
