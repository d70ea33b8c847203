"""When the Sun is at a given place in the sky, and the places that can be searched for."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sun_mcp.core.crossings import Crossings, Curve, find_crossings, find_minima
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.topocentric import Direction
from sun_mcp.core.units import Bools, Floats, Ints, separation_deg, unit_vector, wrap_180


@dataclass(frozen=True)
class SkySearch:
    """Searches from `start_s` up to `end_s`, by apparent or geometric elevation."""

    sun: PreciseSun
    start_s: float
    end_s: float
    apparent: bool = False

    def at_elevation(self, elevation_deg: float) -> Crossings:
        return self.sun.crossings(elevation_deg, self.start_s, self.end_s, apparent=self.apparent)

    def at_azimuth(self, azimuth_deg: float) -> Floats:
        """Above the horizon or not. In the tropics it can happen twice a day, or never."""
        utc_s = self._through_plane(azimuth_deg).utc_s
        return utc_s[self.azimuth_gap_deg(azimuth_deg)(utc_s) < 90.0]

    def in_window(self, low_deg: float, high_deg: float, from_deg: float, to_deg: float) -> Periods:
        """Between two elevations, and clockwise between two azimuths (equal ones: all round)."""
        band = self.at_elevation(low_deg).positive() - self.at_elevation(high_deg).positive()
        sweep_deg = (to_deg - from_deg) % 360.0
        if not sweep_deg:
            return band
        past_start = self._through_plane(from_deg).positive()
        short_of_end = self._through_plane(to_deg + 180.0).positive()
        return band & (
            past_start & short_of_end if sweep_deg <= 180.0 else past_start | short_of_end
        )

    def closest_approaches(self, gap_deg: Curve) -> Floats:
        """Each pass's closest approach, by one of the `…_gap_deg` curves."""
        return find_minima(gap_deg, self.start_s, self.end_s)

    def nearest_s(self, gap_deg: Curve, allowed: Periods | None = None) -> float:
        """The closest of all, which may be at an end of the range or of an allowed period."""
        utc_s = np.r_[self.closest_approaches(gap_deg), self.start_s, self.end_s]
        if allowed and (inside := allowed.within(self.start_s, self.end_s)).start_s.size:
            utc_s = np.r_[utc_s[inside.holds(utc_s)], inside.start_s, inside.end_s]
        return float(utc_s[gap_deg(utc_s).argmin()])

    def elevation_gap_deg(self, elevation_deg: float) -> Curve:
        return lambda utc_s: np.abs(self._angles_deg(utc_s)[0] - elevation_deg)

    def azimuth_gap_deg(self, azimuth_deg: float) -> Curve:
        return lambda utc_s: np.abs(wrap_180(self._angles_deg(utc_s)[1] - azimuth_deg))

    def point_gap_deg(self, elevation_deg: float, azimuth_deg: float) -> Curve:
        target = unit_vector(elevation_deg, azimuth_deg)
        return lambda utc_s: separation_deg(unit_vector(*self._angles_deg(utc_s)), target)

    def window_gap_deg(
        self, low_deg: float, high_deg: float, from_deg: float, to_deg: float
    ) -> Curve:
        half_deg = ((to_deg - from_deg) % 360.0 or 360.0) / 2.0

        def gap_deg(utc_s: Floats) -> Floats:
            elevation, azimuth = self._angles_deg(utc_s)
            middle_deg = from_deg + half_deg
            inside_deg = middle_deg + np.clip(wrap_180(azimuth - middle_deg), -half_deg, half_deg)
            nearest = unit_vector(np.clip(elevation, low_deg, high_deg), inside_deg)
            return separation_deg(unit_vector(elevation, azimuth), nearest)

        return gap_deg

    def _angles_deg(self, utc_s: Floats) -> tuple[Floats, Floats]:
        return self.sun.angles_deg(utc_s, apparent=self.apparent)

    def _through_plane(self, azimuth_deg: float) -> Crossings:
        """Through the upright plane along an azimuth: positive on its clockwise side.

        Unlike azimuth itself, this is smooth at north and at the zenith.
        """
        sine, cosine = math.sin(math.radians(azimuth_deg)), math.cos(math.radians(azimuth_deg))

        def side(utc_s: Floats) -> Floats:
            direction = self.sun.direction(utc_s)
            return direction.east * cosine - direction.north * sine

        return find_crossings(side, self.start_s, self.end_s)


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
class AtElevation:
    """One elevation, all round."""

    elevation_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.elevation_gap_deg(self.elevation_deg)

    def find(self, search: SkySearch) -> Hits:
        return _on_line(search.at_elevation(self.elevation_deg).utc_s)


@dataclass(frozen=True)
class NearElevation(AtElevation):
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
class AtAzimuth:
    """One azimuth, above the horizon or below it."""

    azimuth_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.azimuth_gap_deg(self.azimuth_deg)

    def find(self, search: SkySearch) -> Hits:
        return _on_line(search.at_azimuth(self.azimuth_deg))


@dataclass(frozen=True)
class SkyPoint:
    """One direction. Each pass counts once, at its closest."""

    elevation_deg: float
    azimuth_deg: float
    tolerance_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.point_gap_deg(self.elevation_deg, self.azimuth_deg)

    def find(self, search: SkySearch) -> Hits:
        utc_s = search.closest_approaches(self.gap_deg(search))
        hits = Hits(utc_s, self.gap_deg(search)(utc_s))
        return hits.only(self._counts(search, hits))

    def spell(self, search: SkySearch, hit_s: float) -> Periods:
        """The stretch around one hit for which the Sun stays within the tolerance."""
        utc_s = hit_s + np.arange(-_LONGEST_HALF_SPELL_S, _LONGEST_HALF_SPELL_S + 1.0)
        outside = np.flatnonzero(~self._counts(search, Hits(utc_s, self.gap_deg(search)(utc_s))))
        first = outside[outside < _LONGEST_HALF_SPELL_S].max(initial=-1) + 1
        last = outside[outside > _LONGEST_HALF_SPELL_S].min(initial=utc_s.size) - 1
        return Periods(utc_s[[first]], utc_s[[last]])

    def _counts(self, search: SkySearch, hits: Hits) -> Bools:
        return hits.separation_deg <= self.tolerance_deg


@dataclass(frozen=True)
class Reflection(SkyPoint):
    """Where the Sun must be for a mirror to throw it one way. It must be up, and in front."""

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
        sun = unit_vector(*search.sun.angles_deg(hits.utc_s, apparent=True))
        is_lit: Bools = (sun @ self.normal > 0.0) & (sun[:, 2] > 0.0) & self.is_possible
        return is_lit & super()._counts(search, hits)


@dataclass(frozen=True)
class ElevationInSector:
    """A compass word is too rough for an alignment, but tells morning from afternoon."""

    elevation_deg: float
    azimuth_deg: float
    half_width_deg: float
    tolerance_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.point_gap_deg(self.elevation_deg, self.azimuth_deg)

    def find(self, search: SkySearch) -> Hits:
        utc_s = NearElevation(self.elevation_deg, self.tolerance_deg).find(search).utc_s
        utc_s = utc_s[search.azimuth_gap_deg(self.azimuth_deg)(utc_s) <= self.half_width_deg]
        return Hits(utc_s, self.gap_deg(search)(utc_s))


@dataclass(frozen=True)
class SkyWindow:
    """Between two elevations, and clockwise between two azimuths (equal ones: all round)."""

    low_deg: float
    high_deg: float
    from_deg: float
    to_deg: float

    def gap_deg(self, search: SkySearch) -> Curve:
        return search.window_gap_deg(self.low_deg, self.high_deg, self.from_deg, self.to_deg)

    def find(self, search: SkySearch) -> Periods:
        return search.in_window(self.low_deg, self.high_deg, self.from_deg, self.to_deg)


Target = AtElevation | AtAzimuth | SkyPoint | ElevationInSector | SkyWindow


def _on_line(utc_s: Floats) -> Hits:
    return Hits(utc_s, np.full(utc_s.shape, np.nan))
