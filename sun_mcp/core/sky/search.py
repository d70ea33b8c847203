"""When the Sun is at a given place in the sky."""

import math
from dataclasses import dataclass

import numpy as np

from sun_mcp.core.crossings import Crossings, Curve, find_crossings, find_minima
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import Floats, separation_deg, unit_vector, wrap_180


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
