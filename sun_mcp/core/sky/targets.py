"""The parts of the sky that a search can look for."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sun_mcp.core.crossings import Curve
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.search import SkySearch
from sun_mcp.core.sky.topocentric import Direction
from sun_mcp.core.units import Bools, Floats, Ints, unit_vector

_CROSSING_GAP_DEG = 0.001  # What is left of the gap where a crossing was found as a minimum.
_LONGEST_HALF_SPELL_S = 4 * 3_600  # The Sun covers 45°, the widest tolerance, in less.


class Hits(NamedTuple):
    """Instants, and how far from a target point the Sun then is: NaN if the target is a line."""

    utc_s: Floats
    separation_deg: Floats

    def during(self, periods: Periods) -> "Hits":
        return self.only(periods.holds(self.utc_s))

    def only(self, which: Bools | Ints | slice) -> "Hits":
        return Hits(self.utc_s[which], self.separation_deg[which])


@dataclass(frozen=True)
class Level:
    """One elevation, all round."""

    elevation_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.elevation_gap_deg(self.elevation_deg)

    def find(self, search: SkySearch) -> Hits:
        return _on_line(search.at_elevation(self.elevation_deg).utc_s)


@dataclass(frozen=True)
class RoughLevel(Level):
    """A measured elevation. A noon Sun that falls just short of it counts, at its nearest."""

    tolerance_deg: float

    def find(self, search: SkySearch) -> Hits:
        exact = super().find(search)
        utc_s = search.closest_approaches(self.gap_deg(search))
        gap_deg = self.gap_deg(search)(utc_s)
        is_up = search.sun.elevation_deg(utc_s, apparent=True) > 0.0
        near = is_up & (gap_deg > _CROSSING_GAP_DEG) & (gap_deg <= self.tolerance_deg)
        both = Hits(np.r_[exact.utc_s, utc_s[near]], np.r_[exact.separation_deg, gap_deg[near]])
        return both.only(both.utc_s.argsort())


@dataclass(frozen=True)
class Bearing:
    """One azimuth, above the horizon or below it."""

    azimuth_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.azimuth_gap_deg(self.azimuth_deg)

    def find(self, search: SkySearch) -> Hits:
        return _on_line(search.at_azimuth(self.azimuth_deg))


@dataclass(frozen=True)
class Point:
    """One direction. Each pass counts once, at its closest."""

    elevation_deg: float
    azimuth_deg: float
    tolerance_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.point_gap_deg(self.elevation_deg, self.azimuth_deg)

    def find(self, search: SkySearch) -> Hits:
        utc_s = search.closest_approaches(self.gap_deg(search))
        return Hits(utc_s, self.gap_deg(search)(utc_s)).only(self._counts(search, utc_s))

    def spell(self, search: SkySearch, hit_s: float) -> Periods:
        """The stretch around one hit for which the Sun stays within the tolerance."""
        utc_s = hit_s + np.arange(-_LONGEST_HALF_SPELL_S, _LONGEST_HALF_SPELL_S + 1.0)
        outside = np.flatnonzero(~self._counts(search, utc_s))
        first = outside[outside < _LONGEST_HALF_SPELL_S].max(initial=-1) + 1
        last = outside[outside > _LONGEST_HALF_SPELL_S].min(initial=utc_s.size) - 1
        return Periods(utc_s[[first]], utc_s[[last]])

    def _counts(self, search: SkySearch, utc_s: Floats) -> Bools:
        return self.gap_deg(search)(utc_s) <= self.tolerance_deg


@dataclass(frozen=True)
class Reflection(Point):
    """Where the Sun must be for a mirror to throw it one way. It must be up, and in front."""

    normal: Floats
    is_possible: bool

    @classmethod
    def towards(cls, ray: Point, facing_deg: float, tilt_deg: float) -> "Reflection":
        normal = unit_vector(90.0 - tilt_deg, facing_deg)
        outward = unit_vector(ray.elevation_deg, ray.azimuth_deg)
        sun = Direction(*(2.0 * (outward @ normal) * normal - outward)[:, None])
        angles_deg = sun.elevation_deg().item(), sun.azimuth_deg().item()
        return cls(*angles_deg, ray.tolerance_deg, normal, bool(outward @ normal > 1e-9))

    def _counts(self, search: SkySearch, utc_s: Floats) -> Bools:
        sun = unit_vector(*search.sun.angles_deg(utc_s, apparent=True))
        is_lit: Bools = (sun @ self.normal > 0.0) & (sun[:, 2] > 0.0) & self.is_possible
        return is_lit & super()._counts(search, utc_s)


@dataclass(frozen=True)
class LevelInSector:
    """A compass word is too rough for an alignment, but tells morning from afternoon."""

    elevation_deg: float
    azimuth_deg: float
    half_width_deg: float
    tolerance_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.point_gap_deg(self.elevation_deg, self.azimuth_deg)

    def find(self, search: SkySearch) -> Hits:
        utc_s = RoughLevel(self.elevation_deg, self.tolerance_deg).find(search).utc_s
        utc_s = utc_s[search.azimuth_gap_deg(self.azimuth_deg)(utc_s) <= self.half_width_deg]
        return Hits(utc_s, self.gap_deg(search)(utc_s))


@dataclass(frozen=True)
class Window:
    """Between two elevations, and clockwise between two azimuths (equal ones: all round)."""

    low_deg: float
    high_deg: float
    from_deg: float
    to_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.window_gap_deg(self.low_deg, self.high_deg, self.from_deg, self.to_deg)

    def find(self, search: SkySearch) -> Periods:
        return search.in_window(self.low_deg, self.high_deg, self.from_deg, self.to_deg)


Target = Level | Bearing | Point | LevelInSector | Window


def _on_line(utc_s: Floats) -> Hits:
    return Hits(utc_s, np.full(utc_s.shape, np.nan))
