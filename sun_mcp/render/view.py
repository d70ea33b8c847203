"""What the interactive view draws, worked out here so that the page needs no astronomy."""

from typing import Any

import numpy as np

from sun_mcp.core.shade.shadow import shadow_on_ground
from sun_mcp.core.units import MINUTE_S, compass_point
from sun_mcp.render.sky_curves import SkyCurves
from sun_mcp.render.table import numbers

_STEP_S = 10 * MINUTE_S


def view_data(sky: SkyCurves) -> dict[str, Any]:
    """The day in steps of ten minutes, the year's arcs and the skyline."""
    day = sky.solar_day
    utc_s = sky.instants_s(_STEP_S)
    sun = sky.model.solve(utc_s)
    shadow = shadow_on_ground(sun.apparent_elevation_deg, sun.azimuth_deg, height_m=1.0)
    focus_s = day.noon_s[0] if sky.moment_s is None else sky.moment_s
    events_s = {"Sunrise": day.sunrise_s[0], "Solar noon": day.noon_s[0], "Sunset": day.sunset_s[0]}
    outline_deg = sky.skyline.outline_deg(np.arange(0.0, 360.0))
    return {
        "place": sky.name or sky.coordinates,
        "zone": sky.zone.name,
        "date": sky.day.isoformat(),
        "daylight": day.daylight[0].replace("_", " "),
        "events": {name: sky.clock(at_s) for name, at_s in events_s.items() if not np.isnan(at_s)},
        "focus": int(np.abs(utc_s - focus_s).argmin()),
        "clock": [stamp[11:16] for stamp in sky.zone.stamps(utc_s[:-1])] + ["24:00"],
        "elevation_deg": numbers(sun.elevation_deg, 1),
        "azimuth_deg": numbers(sun.azimuth_deg, 1),
        "compass": [compass_point(azimuth) for azimuth in sun.azimuth_deg.tolist()],
        "shadow_ratio": numbers(shadow.length_m, 2),
        "arcs": {
            name: [numbers(values, 1) for values in track]
            for name, track in sky.arcs(step_deg=7.5).items()
        },
        "skyline_deg": numbers(outline_deg, 1) if outline_deg.any() else [],
    }
