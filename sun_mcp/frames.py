"""Sun angles beside the columns of a pandas, Polars or Dask frame. None of them is required."""

import warnings
from collections.abc import Callable
from datetime import tzinfo
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.atmosphere import PHASES, STANDARD_AIR, phase_indexes
from sun_mcp.core.sky.position import SunPosition
from sun_mcp.core.units import Floats
from sun_mcp.inputs import array_values
from sun_mcp.inputs.times.by_shape import ORDERS, order_shown_by
from sun_mcp.inputs.times.column import ORDER_WAY_OUT, TimeReader
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.inputs.times.naive import NaiveClock
from sun_mcp.inputs.times.zones import parse_zone
from sun_mcp.refusal import Refusal, quoted

Frame = TypeVar("Frame")
COLUMNS = ("elevation_deg", "apparent_elevation_deg", "azimuth_deg")

_Times = list[str] | tuple[Floats, bool]
"""A column of text, or of seconds since 1970 together with whether they are naive."""
_NOT_TIMES = "time must name a column of datetimes, or of their text, and its type is {}."


class _Asked(NamedTuple):
    """The arguments of `add_sun_columns`, which each part of a lazy frame is given."""

    time: str
    latitude: str | float
    longitude: str | float
    timezone: str | tzinfo | None
    phase: bool
    date_order: DateOrder | None


def add_sun_columns(
    frame: Frame,
    time: str = "time",
    latitude: str | float = "latitude",
    longitude: str | float = "longitude",
    timezone: str | tzinfo | None = None,
    *,
    phase: bool = False,
    date_order: DateOrder | None = None,
) -> Frame:
    """Return a new frame with `elevation_deg`, `apparent_elevation_deg` and `azimuth_deg` added.

    A coordinate is a column's name or a number. `time` may also name a pandas or Dask index. Naive
    times need `timezone`, and their order tells a repeated hour apart. A row with no time or place
    gets empty cells. `phase` adds the part of the day, such as `civil_twilight`.
    `date_order` settles dates in text that read two ways. A lazy frame stays lazy.
    """
    given, asked = cast(Any, frame), _Asked(time, latitude, longitude, timezone, phase, date_order)
    if date_order not in (None, *ORDERS):
        raise Refusal(f"date_order {quoted(date_order)} is not one of: {', '.join(ORDERS)}.")
    packages = {kind.__module__.partition(".")[0] for kind in type(frame).__mro__}
    if not packages & {"pandas", "polars", "dask", "dask_expr"} or not hasattr(
        type(frame), "columns"
    ):
        raise Refusal(f"frame must be a pandas, Polars or Dask frame, not {type(frame).__name__}.")
    # An empty frame of the same types finds mistakes now, and not when a lazy one is computed.
    if hasattr(type(frame), "map_partitions"):
        added = given.map_partitions(_with_pandas, asked, meta=_with_pandas(given._meta, asked))
    elif "polars" not in packages:
        added = _with_pandas(given, asked)
    elif hasattr(given, "collect"):
        schema = _with_polars(given.clear().collect(), asked).schema
        # Polars may not filter or cut first, since the rows' order tells a repeated hour apart.
        whole = dict.fromkeys(
            ("predicate_pushdown", "projection_pushdown", "slice_pushdown"), False
        )
        added = given.map_batches(partial(_with_polars, asked=asked), schema=schema, **whole)
    else:
        added = _with_polars(given, asked)
    return cast(Frame, added)


def _with_pandas(frame: Any, asked: _Asked) -> Any:
    import pandas as pd

    is_time_index = isinstance(frame.index, pd.DatetimeIndex) and asked.time == "time"
    indexes = ["time"] if is_time_index else frame.index.names
    _check_names(list(frame.columns), indexes, asked)

    def column(name: str) -> Any:
        if name in frame.columns:
            return frame[name]
        return frame.index if is_time_index else frame.index.get_level_values(name)

    times = column(asked.time)
    if times.dtype.kind == "M" and "date32" not in str(times.dtype):
        index = pd.DatetimeIndex(times)
        given: _Times = array_values.instants_s(index), not index.tz
    elif times.dtype.kind in "OU":
        given = list(map(str, times.tolist()))
    else:
        raise Refusal(_NOT_TIMES.format(times.dtype))
    angles = _angles(given, lambda name: column(name).to_numpy(float, na_value=np.nan), asked)
    if asked.phase:
        return frame.assign(**angles, phase=pd.Categorical(_phases(angles), PHASES))
    return frame.assign(**angles)


def _with_polars(frame: Any, asked: _Asked) -> Any:
    import polars as pl

    _check_names(frame.columns, [], asked)
    times = frame[asked.time]
    if times.dtype == pl.Datetime:
        given: _Times = array_values.instants_s(times.to_numpy()), not times.dtype.time_zone
    elif times.dtype == pl.String:
        given = times.fill_null("").to_list()
    else:
        raise Refusal(_NOT_TIMES.format(times.dtype))
    angles = _angles(given, lambda name: frame[name].to_numpy().astype(float), asked)
    added = [pl.Series(*each, nan_to_null=True) for each in angles.items()]
    if asked.phase:
        added.append(pl.Series("phase", _phases(angles).tolist(), pl.String))
    return frame.with_columns(added)


def _phases(angles: dict[str, Floats]) -> NDArray[np.object_]:
    elevation_deg = angles["elevation_deg"]
    indexes = np.where(np.isnan(elevation_deg), len(PHASES), phase_indexes(elevation_deg))
    return np.array([*PHASES, None], dtype=object)[indexes]


def _check_names(columns: list[str], indexes: list[str], asked: _Asked) -> None:
    """Refuse a column that the frame lacks, or one of ours that it already has."""
    for argument in ("time", "latitude", "longitude"):
        name = getattr(asked, argument)
        if isinstance(name, str) and name not in (*columns, *indexes):
            number = "" if argument == "time" else ", or a number"
            raise Refusal(
                f"{argument} {quoted(name)} is not a column. Give one of "
                f"{', '.join(map(quoted, columns[:20]))}{number}."
            )
    ours = (*COLUMNS, "phase") if asked.phase else COLUMNS
    if taken := [name for name in ours if name in columns]:
        raise Refusal(f"The frame already has {', '.join(taken)}. Rename or drop that first.")


def _angles(times: _Times, numbers: Callable[[str], Floats], asked: _Asked) -> dict[str, Floats]:
    try:
        latitude, longitude = (
            numbers(at) if isinstance(at, str) else float(at)
            for at in (asked.latitude, asked.longitude)
        )
    except (TypeError, ValueError) as error:
        raise Refusal(f"latitude and longitude must be numbers of degrees: {error}.") from None
    degrees = array_values.latitudes_deg(latitude), array_values.longitudes_deg(longitude)
    sun = SunPosition(_instants_s(times, degrees, asked), *degrees, STANDARD_AIR)
    return {name: getattr(sun, name) for name in COLUMNS}


def _instants_s(times: _Times, place: tuple[Floats, Floats], asked: _Asked) -> Floats:
    def places(rows: int) -> Floats:
        return np.column_stack([np.broadcast_to(at, rows) for at in place])

    reader, where = TimeReader(lambda _row, _clock_s: _clock(asked.timezone)), "Row {}".format
    if isinstance(times, list):
        reader.date_order = cache(lambda: asked.date_order or order_shown_by([times]))
        reader.order_way_out, reader.allows_gaps = ORDER_WAY_OUT, True
        utc_s = reader.read(times, places(len(times)), where)
    else:
        utc_s, is_naive = times
        if is_naive:
            reader.clock = _clock(asked.timezone)  # Even with no rows, so a lazy frame fails early.
            points = None if reader.clock.zone else places(utc_s.size)
            reader.from_clock(utc_s, np.flatnonzero(~np.isnan(utc_s)), points, where)
    if reader.doubtful_rows:
        message = (
            f"Rows in a repeated hour, whose order does not tell which: {reader.doubtful_rows}"
        )
        warnings.warn(f"{message}. The first is used.", stacklevel=5)
    return utc_s


def _clock(timezone: str | tzinfo | None) -> NaiveClock:
    if timezone is None:
        raise Refusal(
            "The times are naive. Give timezone: the one that the clock was set to, such as "
            '"Europe/Berlin", "UTC", or "local" for that of each place.'
        )
    if isinstance(timezone, tzinfo):
        return NaiveClock(Zone(str(timezone), timezone))
    if clock := NaiveClock.of_each_place(str(timezone)):
        return clock
    zone = parse_zone(str(timezone), None, notes := list[str]())
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return NaiveClock(zone)
