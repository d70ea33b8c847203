"""Distances and routes over the Earth, and flat plans of small parts of it."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import erfa
import numpy as np

from sun_mcp.core.units import Floats, separation_deg, unit_vector

MEAN_RADIUS_M = 6_371_008.8  # IUGG.
_REFRACTION = 0.13  # Gauss's coefficient: the share of the curve that the air's bending undoes.

Position = tuple[Floats | float, Floats | float]
"""Latitude and longitude in degrees."""


def distance_km(first: Position, second: Position) -> Floats:
    """Return the distance between places, on a sphere, which is right to within 0.5%."""
    apart_deg = separation_deg(unit_vector(*first), unit_vector(*second))
    return np.radians(apart_deg) * MEAN_RADIUS_M / 1000.0


def seen_elevation_deg(above_m: Floats, distance_m: Floats) -> Floats:
    """Return the elevation of something far off, which the Earth's curve lowers."""
    drop_m = (1.0 - _REFRACTION) * distance_m**2 / (2.0 * MEAN_RADIUS_M)
    return np.degrees(np.arctan2(above_m - drop_m, distance_m))


class Plan(NamedTuple):
    """A plan's level axes, in metres from a place: +y towards a bearing, and +x to its right."""

    latitude: float
    longitude: float
    bearing_deg: float = 0.0

    def to_metres(self, latitude: Floats, longitude: Floats) -> Floats:
        """Project places on to the plan, with x and y along the last axis.

        The plan touches the Earth at one point, so it holds only nearby.
        """
        offset_m = _geocentric_m(latitude, longitude) - _geocentric_m(self.latitude, self.longitude)
        return offset_m @ self._axes().T

    def to_degrees(self, points_m: Floats) -> tuple[Floats, Floats]:
        """Return the latitudes and longitudes of points on the plan."""
        origin_m = _geocentric_m(self.latitude, self.longitude)
        longitude, latitude, _ = erfa.gc2gd(erfa.WGS84, origin_m + points_m @ self._axes())
        return np.degrees(latitude), np.degrees(longitude)

    def _axes(self) -> Floats:
        latitude, longitude, bearing = np.radians(self)
        east = np.array([-np.sin(longitude), np.cos(longitude), 0.0])
        outward = np.array([np.cos(longitude), np.sin(longitude), 0.0])
        north = np.array([0.0, 0.0, np.cos(latitude)]) - outward * np.sin(latitude)
        cos, sin = np.cos(bearing), np.sin(bearing)
        return np.array([east * cos - north * sin, east * sin + north * cos])


def _geocentric_m(latitude: Floats | float, longitude: Floats | float) -> Floats:
    point: Floats = erfa.gd2gc(erfa.WGS84, np.radians(longitude), np.radians(latitude), 0.0)
    return point


class Route:
    """The shortest way over the ellipsoid through some stops, each a latitude and a longitude."""

    def __init__(self, stops: Sequence[tuple[float, float]]) -> None:
        from geographiclib.geodesic import Geodesic

        self._legs = [Geodesic.WGS84.InverseLine(*start, *end) for start, end in pairwise(stops)]
        self.legs_m: Floats = np.array([leg.s13 for leg in self._legs])
        self.length_m = float(self.legs_m.sum())

    def at(self, share: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the latitude, longitude and heading at each share of the whole length."""
        starts_m, along_m = self.legs_m.cumsum() - self.legs_m, share * self.length_m
        legs = starts_m.searchsorted(along_m, side="right") - 1
        points = [
            self._legs[leg].Position(into_m)
            for leg, into_m in zip(legs.tolist(), (along_m - starts_m[legs]).tolist(), strict=True)
        ]
        rows = np.reshape([(at["lat2"], at["lon2"], at["azi2"]) for at in points], (-1, 3))
        return rows[:, 0], rows[:, 1], rows[:, 2] % 360.0
