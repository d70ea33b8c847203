"""Where the Sun is, for any place and time.

>>> import numpy as np
>>> from sun_mcp import sun_position
>>> sun = sun_position(np.datetime64("2024-06-15T03:00"), 35.6544, 139.7447)
>>> round(float(sun.elevation_deg), 2), round(float(sun.azimuth_deg), 2)
(77.04, 199.21)
"""

from typing import TYPE_CHECKING

__all__ = ["SunPosition", "__version__", "sun_position"]
__version__ = "0.1.0"

if TYPE_CHECKING:
    from sun_mcp.core.sky.position import SunPosition, sun_position
else:

    def __getattr__(name: str) -> object:
        """Import on first use, so that the command can set numpy up before it loads."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from sun_mcp.core.sky import position

        return getattr(position, name)

    def __dir__() -> list[str]:
        return __all__
