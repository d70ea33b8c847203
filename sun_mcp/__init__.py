"""Where the Sun is, for any place and time. Every tool is a function here too.

>>> import numpy as np
>>> from sun_mcp import sun_position
>>> sun = sun_position(np.datetime64("2024-06-15T03:00"), 35.6544, 139.7447)
>>> round(float(sun.elevation_deg), 2), round(float(sun.azimuth_deg), 2)
(77.04, 199.21)
"""

from importlib import import_module

__version__ = "0.3.0"

# Imported on first use, so that the command can set numpy up before it loads.
_HOMES = {
    "Refusal": "sun_mcp.refusal",
    "SunPosition": "sun_mcp.core.sky.position",
    "SunTimes": "sun_mcp.arrays",
    "add_sun_columns": "sun_mcp.frames",
    "sun_dataset": "sun_mcp.datasets",
    "sun_position": "sun_mcp.arrays",
    "sun_times": "sun_mcp.arrays",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    if name == "__all__":
        return __dir__()
    if name in _tool_names():
        return import_module("sun_mcp.api").function_for(name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*_HOMES, *_tool_names(), "__version__"])


def _tool_names() -> list[str]:
    """List the tools by their files. Importing them to answer a stray `hasattr` would be slow."""
    from pkgutil import iter_modules

    return [module.name for module in iter_modules([f"{__path__[0]}/tools"])]
