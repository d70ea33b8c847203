"""The Suns that a window's section shows: both solstices', and the asked day's."""

from datetime import date

import numpy as np

from sun_mcp.common.models import precise_sun
from sun_mcp.core.shade.window import Window
from sun_mcp.core.units import MINUTE_S
from sun_mcp.inputs.when import Dates
from sun_mcp.render.drawings import Ray

_LOWEST_DEG = 5.0


def section_rays(window: Window, dates: Dates) -> list[Ray]:
    """Summer first, by the hemisphere."""
    solstices = [date(dates.first.year, month, 21) for month in (6, 12)]
    summer, winter = solstices if dates.site.latitude >= 0 else solstices[::-1]
    days = {summer: "Midsummer", winter: "Midwinter"}
    days.setdefault(dates.first, dates.first.isoformat())
    return [_ray(name, window, Dates(dates.site, day, day)) for day, name in days.items()]


def _ray(name: str, window: Window, day: Dates) -> Ray:
    sun = precise_sun(day)
    utc_s = np.arange(*day.span_s, MINUTE_S)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    is_high_enough = elevation_deg > max(min(_LOWEST_DEG, elevation_deg.max(initial=0.0) / 2), 0.0)
    aside_deg = np.where(is_high_enough, window.aside_deg(azimuth_deg), 180.0)
    if aside_deg.min(initial=180.0) >= window.widest_deg:
        return Ray(name, None, None)
    at = aside_deg.argmin()
    profile_deg = float(window.profile_deg(elevation_deg, azimuth_deg)[at])
    return Ray(name, f"{day.site.zone.local(utc_s[at]):%H:%M}", profile_deg)
