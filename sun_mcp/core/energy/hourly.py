"""From the power in each step of a year's weather to the energy in each hour of a clock."""

import numpy as np

from sun_mcp.core.energy.weather import Weather
from sun_mcp.core.units import DAY_S, HOUR_S, Floats, Ints


def kwh_by_hour(weather: Weather, kw: Floats, starts_s: Floats) -> Floats:
    """Return the energy of the hours that start at these instants, from a year with every step.

    The year is a loop, so a file that is kept by another clock loses no hours at its ends.
    """
    middles_s = weather.utc_s + lateness_s(weather, starts_s[0])
    return _in_hours(middles_s, kw * weather.hours, weather.step_s, kw.size, starts_s)


def lateness_s(weather: Weather, start_s: float) -> float:
    """Return how much later an hourly file's rows are put, to fit hours that begin at an instant.

    As in PVWatts, a row goes whole into the hour that holds its middle. To share it between two
    hours would flatten every peak.
    """
    if weather.step_s != HOUR_S:
        return 0.0
    return HOUR_S / 2.0 - round(float(weather.utc_s[0]) - start_s) % HOUR_S


def mean_days_kwh_by_hour(weather: Weather, kw: Floats, starts_s: Floats, month: Ints) -> Floats:
    """Return the energy of the hours that start at these instants, from weather of sample days.

    Each hour is given the energy of that hour on the mean day of its `month`.
    """
    kwh, steps_a_day = np.zeros(starts_s.size), round(DAY_S / weather.step_s)
    steps_kwh = kw * weather.hours
    for each in range(12):
        steps, hours = weather.month == each, month == each
        samples = weather.utc_s[steps], steps_kwh[steps]
        shape = _in_hours(*samples, weather.step_s, steps_a_day, starts_s[hours])
        # Sharing out the month's sum keeps it whole, even if a clock change adds or takes an hour.
        kwh[hours] = shape * (steps_kwh[steps].sum() / max(shape.sum(), 1e-12))
    return kwh


def _in_hours(
    middles_s: Floats, kwh: Floats, step_s: float, steps_a_loop: int, starts_s: Floats
) -> Floats:
    """Lay steps around a loop of time, and share each among the hours that it overlaps."""
    place = np.rint((middles_s - middles_s[0]) / step_s).astype(np.int64) % steps_a_loop
    so_far_kwh = np.r_[0.0, np.bincount(place, kwh, steps_a_loop).cumsum()]
    in_steps = (np.array([starts_s, starts_s + HOUR_S]) - middles_s[0]) / step_s + 0.5
    loops, within = np.divmod(in_steps, steps_a_loop)
    until_kwh = loops * so_far_kwh[-1] + np.interp(within, np.arange(steps_a_loop + 1), so_far_kwh)
    hours_kwh: Floats = np.maximum(until_kwh[1] - until_kwh[0], 0.0)
    return hours_kwh
