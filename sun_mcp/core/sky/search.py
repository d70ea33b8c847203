"""When the Sun or the Moon is at a given place in the sky.

Each kind of target has `find`, which searches for it, and `gap_deg`, which says how far off the
body is.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sun_mcp.core.crossings import Crossings, find_crossings, find_minima
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.body import Body
from sun_mcp.core.sky.topocentric import Direction
from sun_mcp.core.units import Bools, Floats, Ints, separation_deg, unit_vector, wrap_180

_CROSSING_GAP_DEG = 0.001  # What is left of the gap where a crossing was found as a minimum.
_LONGEST_HALF_SPELL_S = 4 * 3_600  # Either body covers 45°, the widest tolerance, in less.


Gap = Callable[[Floats, Floats], Floats]
"""From a body's elevation and azimuth to its distance from a target, in degrees."""


class Hits(NamedTuple):
    """Instants, and how far from a target point the body then is: NaN if the target is a line."""

    utc_s: Floats
    separation_deg: Floats

    def only(self, which: Bools | Ints) -> "Hits":
        """Return some of the hits."""
        return Hits(self.utc_s[which], self.separation_deg[which])


@dataclass(frozen=True)
class SkySearch:
    """The body and the span of time to search, by apparent or by geometric elevation."""

    body: Body
    start_s: float
    end_s: float
    apparent: bool = False

    def at_elevation(self, elevation_deg: float) -> Crossings:
        """Find when the body passes an elevation."""
        return self.body.crossings(elevation_deg, self.start_s, self.end_s, apparent=self.apparent)

    def measured(self, gap_deg: Gap, utc_s: Floats) -> Hits:
        """Return these instants, each with the body's distance from a target."""
        return Hits(utc_s, gap_deg(*self.body.angles_deg(utc_s, apparent=self.apparent)))

    def closest_approaches(self, gap_deg: Gap) -> Hits:
        """Find where each of the body's passes comes closest to a target."""
        span_s = self.start_s, self.end_s
        utc_s = find_minima(lambda at_s: self.measured(gap_deg, at_s).separation_deg, *span_s)
        return self.measured(gap_deg, utc_s)

    def nearest(self, gap_deg: Gap, allowed: Periods) -> Hits:
        """Find the closest within some periods of the range, which may be at an end of one."""
        utc_s = np.r_[self.closest_approaches(gap_deg).utc_s, self.start_s, self.end_s]
        utc_s = np.r_[utc_s[allowed.holds(utc_s)], allowed.start_s, allowed.end_s]
        hits = self.measured(gap_deg, utc_s)
        return hits.only(hits.separation_deg.argmin(axis=0, keepdims=True))

    def through_plane(self, azimuth_deg: float) -> Crossings:
        """Find when the body crosses the upright plane along an azimuth.

        The curve is positive on its clockwise side. Unlike azimuth itself, it is smooth at north
        and at the zenith.
        """
        sine, cosine = math.sin(math.radians(azimuth_deg)), math.cos(math.radians(azimuth_deg))

        def side(utc_s: Floats) -> Floats:
            direction = self.body.direction(utc_s)
            return direction.east * cosine - direction.north * sine

        return find_crossings(side, self.start_s, self.end_s)


@dataclass(frozen=True)
class AtElevation:
    """A target of one elevation, all round."""

    elevation_deg: float

    def gap_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        return np.abs(elevation_deg - self.elevation_deg)

    def find(self, search: SkySearch) -> Hits:
        return _on_line(search.at_elevation(self.elevation_deg).utc_s)


@dataclass(frozen=True)
class NearElevation(AtElevation):
    """A measured elevation. A noon Sun that falls just short of it counts, at its nearest."""

    tolerance_deg: float

    def find(self, search: SkySearch) -> Hits:
        exact, (utc_s, gap_deg) = super().find(search), search.closest_approaches(self.gap_deg)
        is_up = search.body.elevation_deg(utc_s, apparent=True) > 0.0
        near = is_up & (gap_deg > _CROSSING_GAP_DEG) & (gap_deg <= self.tolerance_deg)
        both = Hits(np.r_[exact.utc_s, utc_s[near]], np.r_[exact.separation_deg, gap_deg[near]])
        return both.only(both.utc_s.argsort())


@dataclass(frozen=True)
class AtAzimuth:
    """A target of one azimuth, up or down. In the tropics a body may pass it twice, or never."""

    azimuth_deg: float

    def gap_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        return np.abs(wrap_180(azimuth_deg - self.azimuth_deg))

    def find(self, search: SkySearch) -> Hits:
        hits = search.measured(self.gap_deg, search.through_plane(self.azimuth_deg).utc_s)
        return _on_line(hits.utc_s[hits.separation_deg < 90.0])


@dataclass(frozen=True)
class SkyPoint:
    """A target of one direction. Each pass counts once, at its closest."""

    elevation_deg: float
    azimuth_deg: float
    tolerance_deg: float

    def gap_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        target = unit_vector(self.elevation_deg, self.azimuth_deg)
        return separation_deg(unit_vector(elevation_deg, azimuth_deg), target)

    def find(self, search: SkySearch) -> Hits:
        hits = search.closest_approaches(self.gap_deg)
        return hits.only(self._counts(search, hits))

    def spell(self, search: SkySearch, hit_s: float) -> Periods:
        """Find the stretch around one hit for which the body stays within the tolerance."""
        utc_s = hit_s + np.arange(-_LONGEST_HALF_SPELL_S, _LONGEST_HALF_SPELL_S + 1.0)
        outside = np.flatnonzero(~self._counts(search, search.measured(self.gap_deg, utc_s)))
        first = outside[outside < _LONGEST_HALF_SPELL_S].max(initial=-1) + 1
        last = outside[outside > _LONGEST_HALF_SPELL_S].min(initial=utc_s.size) - 1
        return Periods(utc_s[[first]], utc_s[[last]])

    def _counts(self, search: SkySearch, hits: Hits) -> Bools:
        return hits.separation_deg <= self.tolerance_deg


@dataclass(frozen=True)
class Reflection(SkyPoint):
    """Where a body must be for a mirror to send its light one way. It must be up, and in front."""

    normal: Floats
    is_possible: bool

    @classmethod
    def towards(cls, ray: SkyPoint, facing_deg: float, tilt_deg: float) -> "Reflection":
        normal = unit_vector(90.0 - tilt_deg, facing_deg)
        outward = unit_vector(ray.elevation_deg, ray.azimuth_deg)
        sun = Direction(*(2.0 * (outward @ normal) * normal - outward)[:, None])
        angles_deg = sun.elevation_deg().item(), sun.azimuth_deg().item()
        return cls(*angles_deg, ray.tolerance_deg, normal, bool(outward @ normal > 1e-9))

    def _counts(self, search: SkySearch, hits: Hits) -> Bools:
        sun = unit_vector(*search.body.angles_deg(hits.utc_s, apparent=True))
        is_lit: Bools = (sun @ self.normal > 0.0) & (sun[:, 2] > 0.0) & self.is_possible
        return is_lit & super()._counts(search, hits)


@dataclass(frozen=True)
class ElevationInSector(SkyPoint):
    """An elevation towards a compass word, which is rough but tells morning from afternoon."""

    half_width_deg: float

    def find(self, search: SkySearch) -> Hits:
        utc_s = NearElevation(self.elevation_deg, self.tolerance_deg).find(search).utc_s
        aside_deg = search.measured(AtAzimuth(self.azimuth_deg).gap_deg, utc_s).separation_deg
        return search.measured(self.gap_deg, utc_s[aside_deg <= self.half_width_deg])


@dataclass(frozen=True)
class SkyPatch:
    """A patch of sky between two elevations and, clockwise, two azimuths (equal: all round)."""

    low_deg: float
    high_deg: float
    from_deg: float
    to_deg: float

    def gap_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        half_deg = ((self.to_deg - self.from_deg) % 360.0 or 360.0) / 2.0
        middle_deg = self.from_deg + half_deg
        inside_deg = middle_deg + np.clip(wrap_180(azimuth_deg - middle_deg), -half_deg, half_deg)
        nearest = unit_vector(np.clip(elevation_deg, self.low_deg, self.high_deg), inside_deg)
        return separation_deg(unit_vector(elevation_deg, azimuth_deg), nearest)

    def find(self, search: SkySearch) -> Periods:
        low, high = (search.at_elevation(deg).positive() for deg in (self.low_deg, self.high_deg))
        if not (sweep_deg := (self.to_deg - self.from_deg) % 360.0):
            return low - high
        past_start = search.through_plane(self.from_deg).positive()
        short_of_end = search.through_plane(self.to_deg + 180.0).positive()
        sector = past_start & short_of_end if sweep_deg <= 180.0 else past_start | short_of_end
        return (low - high) & sector


Target = AtElevation | AtAzimuth | SkyPoint | SkyPatch


def _on_line(utc_s: Floats) -> Hits:
    return Hits(utc_s, np.full(utc_s.shape, np.nan))
