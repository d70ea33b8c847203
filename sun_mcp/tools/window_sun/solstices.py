"""The Sun's rays at midsummer and midwinter, between which a window's year lies."""

from datetime import date

import numpy as np

from sun_mcp.common.sky import precise_sun
from sun_mcp.core.shade.window import Window
from sun_mcp.core.units import MINUTE_S
from sun_mcp.inputs.when import Dates
from sun_mcp.render.drawings import Ray

_LOWEST_DEG = 5.0


def solstice_rays(window: Window, dates: Dates) -> tuple[Ray, Ray]:
    """Find the rays that are most nearly in front at midsummer and at midwinter, in that order."""
    days = [date(dates.first.year, month, 21) for month in (6, 12)]
    summer, winter = days if dates.site.latitude >= 0 else days[::-1]
    return (
        _ray("Midsummer", window, Dates(dates.site, summer, summer)),
        _ray("Midwinter", window, Dates(dates.site, winter, winter)),
    )


def _ray(name: str, window: Window, day: Dates) -> Ray:
    """Find the minute of a day at which the Sun is most nearly in front of the window."""
    sun = precise_sun(day)
    utc_s = np.arange(*day.span_s, MINUTE_S)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    # A Sun on the horizon would make a flat ray that shows nothing. Near the poles, half of the
    # day's highest elevation has to do.
    is_high_enough = elevation_deg > max(min(_LOWEST_DEG, elevation_deg.max(initial=0.0) / 2), 0.0)
    aside_deg = np.where(is_high_enough, window.wall.aside_deg(azimuth_deg), 180.0)
    if aside_deg.min(initial=180.0) >= window.wall.widest_deg:
        return Ray(name, day.first, None, None)
    at = aside_deg.argmin()
    profile_deg = float(window.profile_deg(elevation_deg, azimuth_deg)[at])
    return Ray(name, day.first, f"{day.site.zone.local(utc_s[at]):%H:%M}", profile_deg)
