"""One day as the view draws it. What is hidden is decided here, and never in the page."""

from typing import Any

import numpy as np

from sun_mcp.core.shade.shadow import shadow_on_ground
from sun_mcp.core.shade.sky_picture import STRIP_DEG, DirectSun, SkyPicture
from sun_mcp.core.units import MINUTE_S, Floats, compass_point
from sun_mcp.render import phrases
from sun_mcp.render.sky_curves import SkyCurves
from sun_mcp.render.table import TimeColumn, bearings, numbers

_STEP_S = 10 * MINUTE_S
_PERIODS_TOLD = 6


def day_data(sky: SkyCurves) -> dict[str, Any]:
    """Give the view the day's Sun at each step of its slider, the year's arcs and the skyline."""
    utc_s = sky.instants_s(_STEP_S)
    sun = sky.model.solve(utc_s)
    ratio = shadow_on_ground(sun.apparent_elevation_deg, sun.azimuth_deg, height_m=1.0).length_m
    skyline = None
    if sky.picture:
        skyline = _skyline(sky, sky.picture, utc_s, sun.azimuth_deg)
        ratio[skyline["is_hidden"]] = np.nan
    focus_s = sky.solar_day.noon_s[0] if sky.moment_s is None else sky.moment_s
    return {
        "place": sky.name or sky.coordinates,
        "zone": sky.zone.name,
        "date": sky.day.isoformat(),
        "events": _events(sky),
        "focus": int(np.abs(utc_s - focus_s).argmin()),
        "clock": [f"{time:%H:%M}" for time in TimeColumn(sky.zone, utc_s[:-1])] + ["24:00"],
        "elevation_deg": numbers(sun.elevation_deg, 1),
        "azimuth_deg": bearings(sun.azimuth_deg, 1),
        "compass": [compass_point(azimuth) for azimuth in sun.azimuth_deg.tolist()],
        "shadow_ratio": numbers(ratio, 2),
        "arcs": {
            name: [numbers(values, 1) for values in track]
            for name, track in sky.arcs(step_deg=7.5).items()
        },
        "skyline": skyline,
    }


def _events(sky: SkyCurves) -> list[str]:
    """Say the day's events on a flat horizon, each as a phrase."""
    day, flat = sky.solar_day, "Flat-horizon sun" if sky.direct_sun else "Sun"
    noon_deg = day.noon_elevation_deg[0]
    side = "below" if noon_deg < 0.0 else "above"
    rise, set_ = (
        "" if np.isnan(at_s) else f"{flat}{event} {sky.clock(at_s)}"
        for event, at_s in (("rise", day.sunrise_s[0]), ("set", day.sunset_s[0]))
    )
    noon = f"Solar noon {sky.clock(day.noon_s[0])}, {abs(noon_deg):.1f}° {side} the horizon"
    kind = "" if day.daylight[0] == "regular" else phrases.in_words(day.daylight[0]).capitalize()
    return list(filter(None, [kind, rise, noon, set_]))


def _skyline(
    sky: SkyCurves, picture: SkyPicture, utc_s: Floats, azimuth_deg: Floats
) -> dict[str, Any]:
    """Describe what stands around the spot, and when it hides the Sun."""
    hidden, steps = picture.day.hidden, np.arange(utc_s.size)
    # The page's x is in steps of the slider, so a stretch starts and ends between two of them.
    stretches = np.interp(np.column_stack([hidden.start_s, hidden.end_s]), utc_s, steps)
    outline_deg = picture.outline_at(np.arange(0.0, 360.0))
    below_sun_deg = picture.outline_at(azimuth_deg)
    return {
        "direct_sun": _direct_sun(sky, picture.day),
        "is_hidden": hidden.holds(utc_s).tolist(),
        "hidden_steps": stretches.round(2).tolist(),
        "outline_deg": numbers(outline_deg, 1) if outline_deg.any() else [],
        "below_sun_deg": numbers(below_sun_deg, 1) if below_sun_deg.any() else [],
        "shapes": [
            {
                "name": each.name,
                "is_proposed": each.is_proposed,
                "is_deciduous": each.is_deciduous,
                "is_bare": each.is_deciduous and sky.day.month in sky.bare_months,
                "strip_deg": STRIP_DEG,
                "strips": each.strips_deg(),
            }
            for each in picture.silhouettes
        ],
    }


def _direct_sun(sky: SkyCurves, direct: DirectSun) -> str:
    """Say `Direct sun 6 h 43 min: 09:01 to 15:44`."""
    starts, ends = (list(map(sky.clock, at_s)) for at_s in (direct.lit.start_s, direct.lit.end_s))
    total = phrases.direct_sun(direct.total_h)
    if not (direct.clears_s.size or direct.goes_behind_s.size):
        return total
    if len(starts) > _PERIODS_TOLD:
        return f"{total}, in {len(starts)} periods between {starts[0]} and {ends[-1]}"
    return f"{total}: " + ", ".join(f"{a} to {b}" for a, b in zip(starts, ends, strict=True))
