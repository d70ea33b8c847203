"""The Sun's position for arrays of times and places, which broadcast against each other."""

import math
from functools import cached_property

import numpy as np

from sun_mcp.core.sky import orbit, shortcuts
from sun_mcp.core.sky.atmosphere import Air, refraction_deg
from sun_mcp.core.sky.ephemeris import CHUNK_ROWS, in_chunks
from sun_mcp.core.sky.topocentric import Observer
from sun_mcp.core.units import J2000_S, Floats, wrap_180


class SunPosition:
    """What `sun_position` returns. Every attribute has the broadcast shape of the inputs.

    Elevation and azimuth are computed at once, and the others when first read.
    """

    elevation_deg: Floats
    """Geometric elevation of the Sun's centre, seen from the place."""
    azimuth_deg: Floats
    """Clockwise from true north, in [0, 360)."""

    def __init__(self, utc_s: Floats, latitude: Floats, longitude: Floats, air: Air) -> None:
        self._shape = np.broadcast_shapes(utc_s.shape, latitude.shape, longitude.shape)
        # A copy, since the hour angle is computed later, when the caller's array may have changed.
        self._longitude, self._air = longitude.copy(), air
        self._missing = np.isnan(utc_s)
        self._utc_s = utc_s
        if self._missing.any():
            stand_in_s = J2000_S if self._missing.all() else np.nanmin(utc_s)
            self._utc_s = np.where(self._missing, stand_in_s, utc_s)
        for degrees in (latitude, longitude):
            if math.isnan(degrees.sum()):
                self._missing = self._missing | np.isnan(degrees)
        elevation, azimuth = _look(self._utc_s, latitude, longitude, self._shape)
        self.elevation_deg, self.azimuth_deg = self._finish(elevation), self._finish(azimuth)

    def __repr__(self) -> str:
        return f"SunPosition(elevation_deg={self.elevation_deg}, azimuth_deg={self.azimuth_deg})"

    @cached_property
    def apparent_elevation_deg(self) -> Floats:
        """The elevation at which the Sun is seen, with refraction."""
        return self.elevation_deg + refraction_deg(self.elevation_deg, self._air)

    @cached_property
    def zenith_deg(self) -> Floats:
        """The angle from the zenith, which is 90 minus the geometric elevation."""
        return 90.0 - self.elevation_deg

    @cached_property
    def declination_deg(self) -> Floats:
        """The Sun's angle north of the equator of date, from Earth's centre."""
        return self._finish(np.degrees(np.arctan(self._geocentric[orbit.TAN_DECLINATION])))

    @cached_property
    def right_ascension_deg(self) -> Floats:
        """The Sun's angle east of the true equinox of date, from Earth's centre."""
        return self._finish(np.degrees(self._geocentric[orbit.RIGHT_ASCENSION]) % 360.0)

    @cached_property
    def hour_angle_deg(self) -> Floats:
        """The Sun's angle west of the meridian, from -180 to 180, seen from Earth's centre."""
        greenwich_deg = np.degrees(self._geocentric[orbit.HOUR_ANGLE])
        return self._finish(wrap_180(greenwich_deg + self._longitude))

    @cached_property
    def equation_of_time_min(self) -> Floats:
        """How far a sundial is ahead of mean solar time."""
        return self._finish(4.0 * np.degrees(self._geocentric[orbit.EQUATION_OF_TIME]))

    @cached_property
    def distance_au(self) -> Floats:
        """The distance from Earth's centre to the Sun's."""
        return self._finish(self._geocentric[orbit.DISTANCE])

    @cached_property
    def _geocentric(self) -> Floats:
        flat_s = self._utc_s.ravel()
        values = np.empty((5, flat_s.size))
        for rows, ephemeris in in_chunks(flat_s):
            values[:, rows] = ephemeris.read(flat_s[rows])
        return values.reshape(5, *self._utc_s.shape)

    def _finish(self, values: Floats) -> Floats:
        """Give values the shape of the inputs, with NaN where a time or a place is missing."""
        if self._missing.any():
            values = np.where(self._missing, np.nan, values)
        if np.shape(values) != self._shape:
            values = np.broadcast_to(values, self._shape).copy()
        return values[()]


def _look(
    utc_s: Floats, latitude: Floats, longitude: Floats, shape: tuple[int, ...]
) -> tuple[Floats, Floats]:
    """Compute elevation and azimuth, in chunks. A lone time or place is worked out only once."""
    if utc_s.size == 1:
        return _look_at_once(utc_s.ravel(), latitude, longitude, shape)

    def flat(values: Floats) -> Floats:
        return np.broadcast_to(values, shape).reshape(-1)

    one_place = latitude.size == longitude.size == 1
    fixed = Observer(latitude.item(), longitude.item()) if one_place else None
    latitudes, longitudes = (latitude, longitude) if one_place else map(flat, (latitude, longitude))
    flat_s = flat(utc_s)
    if fixed and shortcuts.is_even(flat_s):
        elevation, azimuth = shortcuts.series_angles_deg(flat_s, fixed)
        return elevation.reshape(shape), azimuth.reshape(shape)
    elevation, azimuth = np.empty((2, flat_s.size))
    for rows, ephemeris in in_chunks(flat_s):
        observer = fixed or Observer(latitudes[rows], longitudes[rows])
        direction = observer.look(ephemeris.aim(flat_s[rows]))
        if isinstance(rows, slice):
            direction.put_angles_deg(elevation[rows], azimuth[rows])
        else:
            elevation[rows], azimuth[rows] = direction.elevation_deg(), direction.azimuth_deg()
    return elevation.reshape(shape), azimuth.reshape(shape)


def _look_at_once(
    utc_s: Floats, latitude: Floats, longitude: Floats, shape: tuple[int, ...]
) -> tuple[Floats, Floats]:
    """Compute elevation and azimuth at one instant, for any number of places."""
    ((_, ephemeris),) = in_chunks(utc_s)
    aim, sizes = ephemeris.aim(utc_s), [size for size in shape if size != 1] or [1]
    spare = tuple(axis for axis, size in enumerate(shape) if size == 1)
    axes = [
        np.array(at, ndmin=len(shape), copy=None).squeeze(spare) for at in (latitude, longitude)
    ]
    is_grid = len(sizes) == 2 and all(1 in at.shape and at.size > 1 for at in axes)
    if is_grid and min(sizes) >= shortcuts.FEWEST_ALONG_A_GRID:
        elevation, azimuth = shortcuts.grid_angles_deg(aim, latitude.ravel(), longitude.ravel())
        if len(axes[0]) == 1:  # The latitudes run across, and not down.
            elevation, azimuth = elevation.T, azimuth.T
        return elevation.reshape(shape), azimuth.reshape(shape)

    # The coordinates are left to broadcast, so one that is shared is worked out once for a chunk.
    elevation, azimuth = np.empty((2, *sizes))
    step = max(CHUNK_ROWS // max(math.prod(sizes[1:]), 1), 1)
    for first in range(0, sizes[0], step):
        rows = slice(first, first + step)
        observer = Observer(*(at[rows] if at.ndim and len(at) > 1 else at for at in axes))
        observer.look(aim).put_angles_deg(elevation[rows], azimuth[rows])
    return elevation.reshape(shape), azimuth.reshape(shape)
