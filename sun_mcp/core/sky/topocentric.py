"""From Earth's centre to a place on its surface: rotation, parallax and diurnal aberration."""

import math
from functools import cached_property

import numpy as np

from sun_mcp.core import trigonometry
from sun_mcp.core.sky.ephemeris import Aim
from sun_mcp.core.units import AU_KM, DEG_PER_RAD, RAD_PER_DEG, Floats

# WGS84.
EARTH_RADIUS_KM = 6_378.137
_RADIUS_AU = EARTH_RADIUS_KM / AU_KM
_ECCENTRICITY_SQUARED = 6.694_379_990_14e-3
_EQUATOR_SPEED_C = 7.292_115e-5 * EARTH_RADIUS_KM / 299_792.458


class Direction:
    """A vector towards a body, in the units of its `Aim`."""

    def __init__(self, east: Floats, north: Floats, up: Floats) -> None:
        self.east, self.north, self.up = east, north, up

    @cached_property
    def _level(self) -> Floats:
        squared: Floats = np.square(self.east)
        squared += np.square(self.north)
        return np.sqrt(squared)

    def length(self) -> Floats:
        return np.sqrt(self._level * self._level + self.up * self.up)

    def elevation_deg(self) -> Floats:
        return trigonometry.elevation_deg(self.up, self._level)

    def azimuth_deg(self) -> Floats:
        return trigonometry.azimuth_deg(self.east, self.north, self._level)

    def put_angles_deg(self, elevation: Floats, azimuth: Floats) -> None:
        """Write the two angles into parts of longer arrays, which saves copying them."""
        trigonometry.elevation_deg(self.up, self._level, out=elevation)
        trigonometry.azimuth_deg(self.east, self.north, self._level, out=azimuth)


class Observer:
    """One place, or an array of them, at sea level."""

    def __init__(self, latitude_deg: Floats | float, longitude_deg: Floats | float) -> None:
        self.longitude_rad = longitude_deg * RAD_PER_DEG
        self._sin, self._cos = trigonometry.sin_cos(latitude_deg * RAD_PER_DEG)
        # The ellipsoid's shape at this latitude, with lengths in equatorial radii.
        self._above_centre = np.sqrt(1.0 - _ECCENTRICITY_SQUARED * np.square(self._sin))
        self._from_axis = self._cos / self._above_centre

    def look(self, aim: Aim) -> Direction:
        """Return the direction of a body from here."""
        sin_hour, cos_hour = trigonometry.sin_cos(aim.greenwich_hour_angle_rad + self.longitude_rad)
        radius = _RADIUS_AU * aim.au
        # These two need no longitude, so on a grid they are as short as its axis.
        north = self._sin * (_ECCENTRICITY_SQUARED * radius)
        north *= self._from_axis
        north += self._cos * aim.tan_declination
        raised = self._sin * aim.tan_declination
        raised -= self._above_centre * radius
        up = self._cos * cos_hour
        up += raised
        east = self._from_axis * (_EQUATOR_SPEED_C * aim.sec_declination) - sin_hour
        return Direction(east, north - self._sin * cos_hour, up)

    def setting_cosine(self, aim: Aim, elevation_deg: float) -> Floats:
        """Return the cosine of the hour angle at which the Sun passes a low elevation.

        It solves `look` for the hour angle, to first order in the parallax. The result lies outside
        -1 to 1 where the Sun stays above or below that elevation.
        """
        sine = math.sin(elevation_deg / DEG_PER_RAD)
        below = self._above_centre * _RADIUS_AU * aim.au
        up = sine * ((1.0 + aim.tan_declination**2) ** 0.5 - below * sine)
        # The small term keeps a pole from dividing by zero.
        return (up + below - self._sin * aim.tan_declination) / (self._cos + 1e-12)
