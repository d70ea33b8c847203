"""Sun angles over labelled arrays, with CF names and units. Only this needs xarray."""

from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from sun_mcp.arrays import sun_position
from sun_mcp.core.units import Floats
from sun_mcp.inputs.array_values import in_degrees, instants_s
from sun_mcp.refusal import Refusal

if TYPE_CHECKING:
    import xarray

# CF has no standard name for the refracted elevation.
_VARIABLES = {
    "elevation_deg": {"standard_name": "solar_elevation_angle", "long_name": "Sun's elevation"},
    "apparent_elevation_deg": {"long_name": "Sun's elevation, with standard refraction"},
    "azimuth_deg": {
        "standard_name": "solar_azimuth_angle",
        "long_name": "Sun's azimuth",
        "comment": "Clockwise from true north.",
    },
    "zenith_deg": {"standard_name": "solar_zenith_angle", "long_name": "Sun's zenith angle"},
}


def sun_dataset(time: Any, latitude: Any, longitude: Any) -> "xarray.Dataset":
    """Return a Dataset of the Sun's elevation, apparent elevation, azimuth and zenith angle.

    Each argument is a DataArray or a single value, and they broadcast by their dimensions' names.
    `datetime64` is UTC, and a `datetime` must have its zone. Coordinates are degrees, unless their
    `units` say radians. The result is lazy where any argument is backed by Dask.
    """
    import xarray as xr

    arrays = []
    for name, given in {"time": time, "latitude": latitude, "longitude": longitude}.items():
        if isinstance(given, xr.DataArray):
            arrays.append(given if name == "time" else in_degrees(name, given))
        elif np.ndim(given):
            raise Refusal(f"{name} has no named dimensions. Give a DataArray, or a single value.")
        else:
            if isinstance(given, datetime):  # xarray would take a naive one as UTC.
                given = np.datetime64(round(float(instants_s(given)) * 1e6), "us")
            arrays.append(xr.DataArray(np.asarray(given)))
    if arrays[0].dtype.kind not in "MOU":
        raise Refusal(f"time must be datetime64, and is {arrays[0].dtype}. Decode it first.")
    angles = xr.apply_ufunc(
        _angles,
        *arrays,
        output_core_dims=[()] * len(_VARIABLES),
        dask="parallelized",
        output_dtypes=[float] * len(_VARIABLES),
        keep_attrs=True,
    )
    for variable, attributes in zip(angles, _VARIABLES.values(), strict=True):
        variable.attrs = attributes | {"units": "degree"}
    return xr.Dataset(dict(zip(_VARIABLES, angles, strict=True)), attrs={"Conventions": "CF-1.8"})


def _angles(time: Any, latitude: Floats, longitude: Floats) -> tuple[Floats, ...]:
    sun = sun_position(time, latitude, longitude)
    return tuple(np.asarray(getattr(sun, name)) for name in _VARIABLES)
