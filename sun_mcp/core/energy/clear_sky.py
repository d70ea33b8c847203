"""The weather of a cloudless sky, by Ineichen and Perez (2002), at sea level."""

from dataclasses import replace

import numpy as np

from sun_mcp.core.energy.weather import USUAL_WIND_M_S, Weather, air_mass, extraterrestrial_w_m2
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, Floats

# About ten minutes, but no divisor of a day, so samples do not meet a skyline at the same
# points every day.
_SAMPLE_S = 613.0
_AIR_C = 20.0


def clear_year(sun: PreciseSun, month_edges_s: Floats, linke_turbidity: float) -> Weather:
    """Sample the daylight of a cloudless year, evenly within each of the months between edges."""
    lengths_s = np.diff(month_edges_s)
    counts = np.rint(lengths_s / _SAMPLE_S).astype(np.int64)
    steps_s = (lengths_s / counts).repeat(counts)
    utc_s = month_edges_s[0] + steps_s.cumsum() - steps_s / 2.0
    # A month at a time takes a twelfth of the memory.
    by_month_s = np.split(utc_s, counts.cumsum()[:-1])
    is_up = np.concatenate([sun.elevation_deg(at_s, apparent=True) > 0.0 for at_s in by_month_s])
    hours, month = steps_s[is_up] / HOUR_S, np.arange(counts.size).repeat(counts)[is_up]
    return replace(clear_sky(sun, utc_s[is_up], linke_turbidity), hours=hours, month=month)


def clear_sky(sun: PreciseSun, utc_s: Floats, linke_turbidity: float) -> Weather:
    """Return the cloudless weather at some instants, each of which stands for an hour."""
    elevation_deg = sun.elevation_deg(utc_s, apparent=True).clip(min=0.0)
    sine, mass = np.sin(np.radians(elevation_deg)), air_mass(elevation_deg)
    extraterrestrial = extraterrestrial_w_m2(sun, utc_s) * (sine > 0.0)
    # The constants are the paper's, at an altitude of 0. The beam is capped so that it leaves some
    # of the global light to be diffuse.
    ghi_per_sine = 0.868 * extraterrestrial * np.exp(-0.0387 * mass * linke_turbidity)
    dni = np.minimum(
        0.827 * extraterrestrial * np.exp(-0.09 * mass * (linke_turbidity - 1.0)),
        ghi_per_sine * (1.0 - (0.1 - 0.2 * np.exp(-linke_turbidity)) / 0.982),
    )
    return Weather(
        sun=sun,
        step_s=0.0,
        utc_s=utc_s,
        hours=np.ones(utc_s.size),
        month=np.zeros(utc_s.size, dtype=np.int64),
        ghi=ghi_per_sine * sine,
        dni=dni,
        dhi=(ghi_per_sine - dni) * sine,
        temperature_c=np.full(utc_s.size, _AIR_C),
        wind_m_s=np.full(utc_s.size, USUAL_WIND_M_S),
    )
