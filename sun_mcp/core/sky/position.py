"""The Python API: the Sun's position for arrays of times and places."""

import math
from collections.abc import Iterable
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sun_mcp import limits
from sun_mcp.core.sky import orbit
from sun_mcp.core.sky.atmosphere import STANDARD_AIR, Air, refraction_deg
from sun_mcp.core.sky.ephemeris import in_chunks
from sun_mcp.core.sky.topocentric import Observer
from sun_mcp.core.units import J2000_S, Floats, Ints, wrap_180

Times = datetime | np.datetime64 | Iterable[datetime] | Iterable[np.datetime64] | NDArray[Any]

# A day's grace at each end admits every local date of the first and last year.
_EARLIEST_S = float(np.datetime64(f"{limits.FIRST_YEAR - 1}-12-31", "s").astype(np.int64))
_LATEST_S = float(np.datetime64(f"{limits.LAST_YEAR + 1}-01-02", "s").astype(np.int64))
_PLACES_PER_CHUNK = 8_192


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
        self._longitude, self._air = longitude, air
        self._missing = np.isnan(utc_s)
        self._utc_s = utc_s
        if self._missing.any():
            stand_in_s = J2000_S if self._missing.all() else np.nanmin(utc_s)
            self._utc_s = np.where(self._missing, stand_in_s, utc_s)
        elevation, azimuth = _look(self._utc_s, latitude, longitude, self._shape)
        self.elevation_deg, self.azimuth_deg = self._finish(elevation), self._finish(azimuth)

    def __repr__(self) -> str:
        return f"SunPosition(elevation_deg={self.elevation_deg}, azimuth_deg={self.azimuth_deg})"

    @cached_property
    def apparent_elevation_deg(self) -> Floats:
        """Elevation with refraction."""
        return self.elevation_deg + refraction_deg(self.elevation_deg, self._air)

    @cached_property
    def zenith_deg(self) -> Floats:
        """90 minus the geometric elevation."""
        return 90.0 - self.elevation_deg

    @cached_property
    def declination_deg(self) -> Floats:
        """Geocentric, of date."""
        return self._finish(np.degrees(np.arctan(self._geocentric[orbit.TAN_DECLINATION])))

    @cached_property
    def right_ascension_deg(self) -> Floats:
        """Geocentric, from the true equinox of date."""
        return self._finish(np.degrees(self._geocentric[orbit.RIGHT_ASCENSION]) % 360.0)

    @cached_property
    def hour_angle_deg(self) -> Floats:
        """Geocentric, from -180 to 180: negative before solar noon."""
        greenwich_deg = np.degrees(self._geocentric[orbit.HOUR_ANGLE])
        return self._finish(wrap_180(greenwich_deg + self._longitude))

    @cached_property
    def equation_of_time_min(self) -> Floats:
        """Apparent minus mean solar time."""
        return self._finish(4.0 * np.degrees(self._geocentric[orbit.EQUATION_OF_TIME]))

    @cached_property
    def distance_au(self) -> Floats:
        """From Earth's centre to the Sun's."""
        return self._finish(self._geocentric[orbit.DISTANCE])

    @cached_property
    def _geocentric(self) -> Floats:
        flat_s = self._utc_s.ravel()
        values = np.empty((5, flat_s.size))
        for rows, ephemeris in in_chunks(flat_s):
            values[:, rows] = ephemeris.read(flat_s[rows])
        return values.reshape(5, *self._utc_s.shape)

    def _finish(self, values: Floats) -> Floats:
        if self._missing.any():
            values = np.where(self._missing, np.nan, values)
        if np.shape(values) != self._shape:
            values = np.broadcast_to(values, self._shape).copy()
        return values[()]


def sun_position(
    times: Times,
    latitude: ArrayLike,
    longitude: ArrayLike,
    *,
    pressure_hpa: float = STANDARD_AIR.pressure_hpa,
    temperature_c: float = STANDARD_AIR.temperature_c,
) -> SunPosition:
    """The Sun's position. Times and places broadcast as in numpy.

    `times` are `datetime64` (read as UTC) or aware datetimes, from 1600 to 2600, in any order.
    NaT gives NaN. `latitude` is degrees north and `longitude` degrees east. The pressure and
    temperature affect only `apparent_elevation_deg`. Bad values raise `ValueError`.
    """
    if not (0.0 <= pressure_hpa <= 1200.0 and -100.0 <= temperature_c <= 100.0):
        raise ValueError("pressure_hpa must be 0 to 1200, and temperature_c -100 to 100.")
    return SunPosition(
        _seconds(times),
        _degrees("latitude", latitude, 90.0),
        _degrees("longitude", longitude, 180.0),
        Air(pressure_hpa, temperature_c),
    )


def _look(
    utc_s: Floats, latitude: Floats, longitude: Floats, shape: tuple[int, ...]
) -> tuple[Floats, Floats]:
    """Elevation and azimuth, in chunks. A lone time or place is worked out only once."""
    size = math.prod(shape)
    elevation, azimuth = np.empty(size), np.empty(size)

    def flat(values: Floats) -> Floats:
        return np.broadcast_to(values, shape).reshape(-1)

    one_place = latitude.size == longitude.size == 1
    fixed = Observer(latitude.item(), longitude.item()) if one_place else None
    latitudes, longitudes = (latitude, longitude) if one_place else map(flat, (latitude, longitude))

    def observer(rows: slice | Ints) -> Observer:
        return fixed or Observer(latitudes[rows], longitudes[rows])

    if utc_s.size == 1:
        ((_, ephemeris),) = in_chunks(utc_s.ravel())
        aim = ephemeris.aim(utc_s.ravel())
        slices = (slice(at, at + _PLACES_PER_CHUNK) for at in range(0, size, _PLACES_PER_CHUNK))
        chunks: Iterable[tuple[slice | Ints, Any]] = ((rows, aim) for rows in slices)
    else:
        flat_s = flat(utc_s)
        chunks = ((rows, source.aim(flat_s[rows])) for rows, source in in_chunks(flat_s))
    for rows, chunk_aim in chunks:
        direction = observer(rows).look(chunk_aim)
        elevation[rows], azimuth[rows] = direction.elevation_deg(), direction.azimuth_deg()
    return elevation.reshape(shape), azimuth.reshape(shape)


def _degrees(name: str, values: ArrayLike, limit: float) -> Floats:
    degrees = np.array(values, dtype=float)
    if degrees.size and not -limit <= degrees.min() <= degrees.max() <= limit:
        bad = degrees[~(np.abs(degrees) <= limit)].flat[0]
        raise ValueError(f"{name} {bad:g} is outside -{limit:g} to {limit:g}.")
    return degrees


def _seconds(times: Times) -> Floats:
    array = _as_array(times)
    if array.dtype.kind == "M":
        if np.datetime_data(array.dtype)[0] in ("Y", "M", "generic"):
            array = array.astype("datetime64[D]")
        unit, count = np.datetime_data(array.dtype)
        tick_s = np.timedelta64(count, unit) / np.timedelta64(1, "s")  # type: ignore[call-overload]
        seconds = np.asarray(array.view(np.int64) * tick_s)
        seconds[np.isnat(array)] = np.nan
    else:
        seconds = np.array([_instant_s(time) for time in array.flat]).reshape(array.shape)
    if (seconds < _EARLIEST_S).any() or (seconds > _LATEST_S).any():
        raise ValueError(f"times must lie in the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}.")
    return seconds


def _as_array(times: Any) -> NDArray[Any]:
    if hasattr(getattr(times, "dtype", None), "tz"):
        # An aware pandas index or series, as UTC with no object per row.
        return np.asarray(times, dtype=times.dtype.base)
    if hasattr(times, "__next__"):
        times = list(times)
    return np.asarray(times)


def _instant_s(time: object) -> float:
    if isinstance(time, np.datetime64):
        return float(_seconds(time))
    if not isinstance(time, datetime):
        raise ValueError(f"times must be datetime64 or aware datetimes, not {type(time).__name__}.")
    if time != time:  # pandas' NaT
        return math.nan
    if time.utcoffset() is None:
        raise ValueError(
            f"{time} is naive. Give it a zone, as in datetime(2026, 6, 21, 12, tzinfo=UTC)."
        )
    return time.timestamp()
