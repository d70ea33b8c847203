"""Times, dates and coordinates as scripts hold them, converted to arrays of numbers."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sun_mcp import limits
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.units import DAY_S, EPOCH_DATE, Floats
from sun_mcp.refusal import Refusal, reading

_Time = datetime | np.datetime64 | str
Times = _Time | Iterable[_Time] | NDArray[Any]
Days = date | np.datetime64 | str | Iterable[date | np.datetime64 | str] | NDArray[Any]


# A day's grace at each end admits every local date of the first and last year.
_EARLIEST_S = float(np.datetime64(f"{limits.FIRST_YEAR - 1}-12-31", "s").astype(np.int64))
_LATEST_S = float(np.datetime64(f"{limits.LAST_YEAR + 1}-01-02", "s").astype(np.int64))


def latitudes_deg(values: ArrayLike) -> Floats:
    """Convert latitudes to an array, and refuse any outside -90 to 90."""
    return _degrees("latitude", values, -90.0, 90.0)


def longitudes_deg(values: ArrayLike) -> Floats:
    """Convert longitudes to an array. They may run from -180 to 360, as in climate grids."""
    return _degrees("longitude", values, -180.0, 360.0)


def instants_s(times: Times, place: tuple[Floats, Floats] | None = None) -> Floats:
    """Convert times to seconds since 1970. `place` tells what a zone's abbreviation means."""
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
        items = array.ravel().tolist()
        seconds = np.array([_instant_s(time) for time in items])
        if rows := [row for row, time in enumerate(items) if isinstance(time, str)]:
            seconds[rows] = _texts_s(items, rows, array.shape, place)
        seconds = seconds.reshape(array.shape)
    return _within_the_years(seconds, times)


def dates_and_instants_s(days: Days) -> tuple[Floats, Floats]:
    """Convert dates to 00:00 UTC on each, and give the instants of those that are instants.

    A date is the one that its own zone shows. The instant is NaN for a date or a naive reading, and
    for all if all are at midnight. So a track's one fix at 00:00 stays an instant.
    """
    given: Any = days
    if hasattr(given, "dims"):  # As a numpy array, xarray's would lose its zone.
        given = given.data
    dtype, readings = getattr(given, "dtype", None), getattr(given, "dt", given)
    if getattr(dtype, "tz", None):  # pandas
        clock_s, utc_s = instants_s(np.asarray(readings.tz_localize(None))), instants_s(given)
    elif getattr(dtype, "time_zone", None):  # Polars
        clock_s, utc_s = instants_s(readings.replace_time_zone(None)), instants_s(given)
    elif (array := _as_array(given)).dtype.kind == "M":
        clock_s = utc_s = instants_s(array)
    else:
        pairs = np.reshape([_clock_and_instant_s(day) for day in array.flat], (*array.shape, 2))
        clock_s, utc_s = pairs[..., 0], pairs[..., 1]
    clock_s = _within_the_years(clock_s, days)
    into_day_s = np.where(np.isnan(utc_s), np.nan, clock_s % DAY_S)
    are_instants = (into_day_s > 0.0).any()
    return clock_s // DAY_S * DAY_S, utc_s if are_instants else np.full(clock_s.shape, np.nan)


def in_degrees(name: str, values: Any) -> Any:
    """Convert a labelled array whose `units` are radians, and refuse one in a unit of length."""
    unit = str(getattr(values, "attrs", {}).get("units", "")).strip().lower()
    if unit.startswith("rad"):
        degrees = np.degrees(values)
        degrees.attrs = {}
        return degrees
    if unit in ("m", "km", "ft") or re.match("(kilo)?met|foot|feet", unit):
        raise Refusal(f"{name} is in {unit}, so it is projected. Give it in degrees.")
    return values


def _degrees(name: str, values: ArrayLike, lowest: float, highest: float) -> Floats:
    values = in_degrees(name, values)
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(float), np.nan)
    degrees = np.asarray(values, dtype=float)
    if degrees.size and not lowest <= degrees.min() <= degrees.max() <= highest:
        degrees = np.where(np.isinf(degrees), np.nan, degrees)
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
        return math.nan  # All texts are read together.
    if not isinstance(time, datetime):
        raise Refusal(
            f"times must be datetime64, aware datetimes or text, not {type(time).__name__}."
        )
    if time != time:  # pandas' NaT
        return math.nan
    if time.utcoffset() is None:
        raise Refusal(
            f"{time} is naive. Give it a zone, as in datetime(2026, 6, 21, 12, tzinfo=UTC) or "
            '"2026-06-21T12:00Z".'
        )
    return time.timestamp()


def _clock_and_instant_s(day: object) -> tuple[float, float]:
    """Return what a date's own clock shows, counted from 1970, and its instant if it has one."""
    if isinstance(day, np.datetime64):
        utc_s = float(instants_s(day))
        return utc_s, math.nan if np.datetime_data(day.dtype)[0] == "D" else utc_s
    if isinstance(day, str):
        return _written_clock_and_instant_s(day)
    if not isinstance(day, date):
        raise Refusal(f"dates must be dates, datetime64 or text, not {type(day).__name__}.")
    if day != day:  # pandas' NaT
        return math.nan, math.nan
    if isinstance(day, datetime) and (offset := day.utcoffset()) is not None:
        return day.timestamp() + offset.total_seconds(), day.timestamp()
    return _midnight_s(day), math.nan


def _midnight_s(day: date) -> float:
    return (day.toordinal() - EPOCH_DATE.toordinal()) * DAY_S


def _written_clock_and_instant_s(text: str) -> tuple[float, float]:
    from sun_mcp.inputs.times.clock import parse_clock
    from sun_mcp.inputs.times.dates import parse_whole_date
    from sun_mcp.inputs.times.timestamps import instant_s, split_timestamp

    day_text, time_text = split_timestamp(text)
    with reading("date", text, "Write it as 2026-06-21."):
        day = parse_whole_date(day_text or text)
    midnight_s = _midnight_s(day)
    with suppress(Refusal):  # With no offset that can be read, it is its date.
        if day_text and (clock := parse_clock(time_text, [], is_dated=True)).zone:
            return midnight_s + clock.seconds, instant_s(day, clock, UTC_ZONE, None, [])
    return midnight_s, math.nan


def _texts_s(
    items: list[str], rows: list[int], shape: tuple[int, ...], place: tuple[Floats, Floats] | None
) -> Floats:
    from sun_mcp.inputs.times.column import TimeReader

    places = None
    with suppress(ValueError):  # A time that is asked about at several places has no one zone.
        if place:
            each = [np.broadcast_to(at.item() if at.size == 1 else at, shape) for at in place]
            places = np.column_stack([at.ravel()[rows] for at in each])
    texts = [items[row] for row in rows]
    return TimeReader().read(texts, places, lambda at: f"times[{rows[at]}]")
