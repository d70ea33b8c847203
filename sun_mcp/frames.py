"""Sun angles beside the columns of a pandas, Polars or Dask frame. None of them is required."""

from collections.abc import Callable
from datetime import tzinfo
from functools import partial
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from sun_mcp.core.sky import array_inputs
from sun_mcp.core.sky.atmosphere import STANDARD_AIR
from sun_mcp.core.sky.position import SunPosition
from sun_mcp.core.units import Floats
from sun_mcp.inputs.times.series import from_clock_s, from_text_s
from sun_mcp.refusal import Refusal, quoted

Frame = TypeVar("Frame")
COLUMNS = ("elevation_deg", "apparent_elevation_deg", "azimuth_deg")
_NOT_TIMES = "time must name a column of datetimes, or of their text, and its type is {}."


class _Asked(NamedTuple):
    time: str
    latitude: str | float
    longitude: str | float
    timezone: str | tzinfo | None


def add_sun_columns(
    frame: Frame,
    time: str = "time",
    latitude: str | float = "latitude",
    longitude: str | float = "longitude",
    timezone: str | tzinfo | None = None,
) -> Frame:
    """A new frame, with `elevation_deg`, `apparent_elevation_deg` and `azimuth_deg` added.

    A coordinate is a column's name or a number. `time` may also name a pandas or Dask index. Naive
    times need `timezone`, and their order tells a repeated hour apart. A row with no time or place
    gets empty cells. A lazy frame stays lazy.
    """
    given, asked = cast(Any, frame), _Asked(time, latitude, longitude, timezone)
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
        utc_s = array_inputs.instants_s(index)
        utc_s = utc_s if index.tz else from_clock_s(utc_s, asked.timezone)
    elif times.dtype.kind in "OU":
        utc_s = from_text_s(list(map(str, times.tolist())), asked.timezone)
    else:
        raise Refusal(_NOT_TIMES.format(times.dtype))
    angles = _angles(utc_s, lambda name: column(name).to_numpy(float, na_value=np.nan), asked)
    return frame.assign(**angles)


def _with_polars(frame: Any, asked: _Asked) -> Any:
    import polars as pl

    _check_names(frame.columns, [], asked)
    times = frame[asked.time]
    if times.dtype == pl.Datetime:
        utc_s = array_inputs.instants_s(times.to_numpy())
        utc_s = utc_s if times.dtype.time_zone else from_clock_s(utc_s, asked.timezone)
    elif times.dtype == pl.String:
        utc_s = from_text_s(times.fill_null("").to_list(), asked.timezone)
    else:
        raise Refusal(_NOT_TIMES.format(times.dtype))
    angles = _angles(utc_s, lambda name: frame[name].to_numpy().astype(float), asked)
    return frame.with_columns(pl.Series(*each, nan_to_null=True) for each in angles.items())


def _check_names(columns: list[str], indexes: list[str], asked: _Asked) -> None:
    for argument, name in zip(asked._fields, asked[:3], strict=False):
        if isinstance(name, str) and name not in (*columns, *indexes):
            number = "" if argument == "time" else ", or a number"
            raise Refusal(
                f"{argument} {quoted(name)} is not a column. Give one of "
                f"{', '.join(map(quoted, columns[:20]))}{number}."
            )
    if taken := [name for name in COLUMNS if name in columns]:
        raise Refusal(f"The frame already has {', '.join(taken)}. Rename or drop that first.")


def _angles(utc_s: Floats, numbers: Callable[[str], Floats], asked: _Asked) -> dict[str, Floats]:
    try:
        latitude, longitude = (
            numbers(at) if isinstance(at, str) else float(at) for at in asked[1:3]
        )
    except (TypeError, ValueError) as error:
        raise Refusal(f"latitude and longitude must be numbers of degrees: {error}.") from None
    degrees = array_inputs.latitudes_deg(latitude), array_inputs.longitudes_deg(longitude)
    sun = SunPosition(utc_s, *degrees, STANDARD_AIR)
    return {name: getattr(sun, name) for name in COLUMNS}
