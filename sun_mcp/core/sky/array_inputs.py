"""Times and coordinates as scripts hold them, turned into plain arrays. NaN is what is missing."""

import math
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sun_mcp import limits
from sun_mcp.core.units import DAY_S, Floats
from sun_mcp.refusal import Refusal

_Time = datetime | np.datetime64 | str
Times = _Time | Iterable[_Time] | NDArray[Any]
Days = date | np.datetime64 | str | Iterable[date | np.datetime64 | str] | NDArray[Any]

# A day's grace at each end admits every local date of the first and last year.
_EARLIEST_S = float(np.datetime64(f"{limits.FIRST_YEAR - 1}-12-31", "s").astype(np.int64))
_LATEST_S = float(np.datetime64(f"{limits.LAST_YEAR + 1}-01-02", "s").astype(np.int64))
_EPOCH = date(1970, 1, 1)


def latitudes_deg(values: ArrayLike) -> Floats:
    """From -90 to 90."""
    return _degrees("latitude", values, -90.0, 90.0)


def longitudes_deg(values: ArrayLike) -> Floats:
    """From -180 to 360, as climate grids count them."""
    return _degrees("longitude", values, -180.0, 360.0)


def instants_s(times: Times) -> Floats:
    """Seconds since 1970."""
    array = _as_array(times)
    if array.dtype.kind == "M":
        if np.datetime_data(array.dtype)[0] in ("Y", "M", "generic"):
            array = array.astype("datetime64[D]")
        unit, count = np.datetime_data(array.dtype)
        tick, second = np.timedelta64(count, unit), np.timedelta64(1, "s")  # type: ignore[call-overload]
        ticks = array.view(np.int64)
        # A thousandth is no exact float, and a whole second should come out whole.
        seconds = np.asarray(ticks / (second / tick) if tick < second else ticks * (tick / second))
        seconds[np.isnat(array)] = np.nan
    else:
        seconds = np.array([_instant_s(time) for time in array.flat]).reshape(array.shape)
    return _within_the_years(seconds, times)


def midnights_s(days: Days) -> Floats:
    """00:00 UTC on each date. A time of day is dropped, and a zone's own date is kept."""
    is_aware = getattr(getattr(days, "dtype", None), "tz", None) is not None
    array = np.asarray(days, dtype=object) if is_aware else _as_array(days)
    if array.dtype.kind == "M":
        return _within_the_years(instants_s(array.astype("datetime64[D]")), days)
    seconds = np.array([_midnight_s(day) for day in array.flat]).reshape(array.shape)
    return _within_the_years(seconds, days)


def _degrees(name: str, values: ArrayLike, lowest: float, highest: float) -> Floats:
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(float), np.nan)
    degrees = np.array(values, dtype=float)
    if degrees.size and not lowest <= degrees.min() <= degrees.max() <= highest:
        degrees[np.isinf(degrees)] = np.nan
        outside = degrees[(degrees < lowest) | (degrees > highest)]
        if outside.size:
            raise Refusal(f"{name} {outside.flat[0]:g} is outside {lowest:g} to {highest:g}.")
    return degrees


def _within_the_years(seconds: Floats, given: object) -> Floats:
    if isinstance(given, np.ma.MaskedArray):
        seconds = np.where(np.ma.getmaskarray(given), np.nan, seconds)
    if (seconds < _EARLIEST_S).any() or (seconds > _LATEST_S).any():
        raise Refusal(f"times must lie in the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}.")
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
        return float(instants_s(time))
    if isinstance(time, str):
        time = _from_iso(time, "2026-06-21T12:00+02:00")
    if not isinstance(time, datetime):
        raise Refusal(
            f"times must be datetime64, aware datetimes or ISO text, not {type(time).__name__}."
        )
    if time != time:  # pandas' NaT
        return math.nan
    if time.utcoffset() is None:
        raise Refusal(
            f"{time} is naive. Give it a zone, as in datetime(2026, 6, 21, 12, tzinfo=UTC) or "
            '"2026-06-21T12:00Z".'
        )
    return time.timestamp()


def _midnight_s(day: object) -> float:
    if isinstance(day, np.datetime64):
        return float(midnights_s(day))
    if isinstance(day, str):
        day = _from_iso(day, "2026-06-21")
    if not isinstance(day, date):
        raise Refusal(f"dates must be dates, datetime64 or ISO text, not {type(day).__name__}.")
    return math.nan if day != day else (day.toordinal() - _EPOCH.toordinal()) * DAY_S


def _from_iso(text: str, example: str) -> datetime:
    try:
        return datetime.fromisoformat(text.strip().upper())
    except ValueError:
        raise Refusal(f'"{text[:60]}" is not ISO 8601, such as "{example}".') from None
