"""From a file's rows to weather that can be trusted, or a refusal with the cause.

GHI is global horizontal irradiance, DNI direct normal and DHI diffuse horizontal, all in W/m².
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy import weather as core
from sun_mcp.core.energy.weather import Weather
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, HOUR_S, MINUTE_S, Bools, Floats
from sun_mcp.inputs.files.weather.records import Quantity, Records, at_line
from sun_mcp.refusal import Refusal

_SUNLIGHT: tuple[Quantity, ...] = ("GHI", "DNI", "DHI")
# Codes for a missing value, by their whole part: -999.9 is one too.
_MISSING_CODES = (-99, -999, -9900, -9999, -99999, 9999, 99999, 999999)
_OWN_CODES = {"temperature": (99, 999), "wind speed": (99, 999)}
# An instrument reads a little under 0 at night, and a bright cloud can outdo the bare Sun.
_POSSIBLE = {"temperature": (-90, 60, "°C"), "wind speed": (0, 80, "m/s")}
_POSSIBLE_SUNLIGHT = (-20, 1700, "W/m²")
# Every place's yearly GHI lies between these, so a sum outside them shows wrong units.
_LEAST_KWH_M2, _MOST_KWH_M2 = 400.0, 3000.0
_USUAL = {"temperature": 15.0, "wind speed": core.USUAL_WIND_M_S}
# The clock is moved only by at least so much, and if that cuts the misfit to this share.
_LEAST_SHIFT_S, _CLEARLY_BETTER = 10 * MINUTE_S, 0.7
_WORST_FIT = 0.2  # The most misfit that is accepted, as a share of the mean GHI by day.


def checked_weather(records: Records, notes: list[str]) -> Weather:
    """Check a file's rows, fill in what can be filled, and set their clock by the Sun."""
    is_on_earth = abs(records.latitude) <= 90 and abs(records.longitude) <= 180
    if not (is_on_earth and abs(records.utc_offset_h) <= 14):
        raise Refusal("weather_file's header has an impossible latitude, longitude or time zone.")
    year = _whole_year(records)
    sun = PreciseSun(records.latitude, records.longitude, year.start_s, year.end_s + 12 * HOUR_S)
    sin_elevation = np.sin(np.radians(sun.elevation_deg(year.middles_s)))
    values: dict[Quantity, Floats] = {
        name: _without_codes(records, name) for name in records.values if name != "albedo"
    }
    light, no_global = _sunlight(values, sin_elevation > 0.0, records.lines)
    extraterrestrial_w_m2 = core.extraterrestrial_w_m2(sun, year.middles_s)
    weather = Weather(
        sun,
        year.step_s,
        year.middles_s,
        np.full(sin_elevation.size, year.step_s / HOUR_S),
        records.month.astype(np.int64) - 1,
        *_all_three(light, np.maximum(sin_elevation, 0.0), extraterrestrial_w_m2),
        _filled(values, "temperature", sin_elevation.size, notes),
        _filled(values, "wind speed", sin_elevation.size, notes),
    )
    annual_kwh_m2 = _with_global(weather, no_global).annual_ghi_kwh_m2
    if not _LEAST_KWH_M2 < annual_kwh_m2 < _MOST_KWH_M2:
        raise Refusal(
            f"weather_file adds up to {annual_kwh_m2:,.1f} kWh/m² a year from line "
            f"{records.lines[0]} on, which no place gets. Its units must be W/m²."
        )
    if len(light) == len(_SUNLIGHT):
        if no_global.any():
            notes.append(
                f"GHI is missing in {no_global.sum():,} rows, and was made from DNI and DHI."
            )
        return _with_global(_on_time(weather, notes), no_global)
    notes.append(f"The file has only {' and '.join(light)}, so its clock could not be checked.")
    return weather


def own_albedo(records: Records, otherwise: float) -> Floats | None:
    """Return the albedo of each row, or None if the file has none.

    As in PVWatts, a value counts only between 0 and 1, and `otherwise` stands in for the rest.
    """
    given = records.values.get("albedo", np.zeros(0))
    is_valid = (given > 0.0) & (given < 1.0)
    return np.where(is_valid, given, otherwise) if is_valid.any() else None


def _sunlight(
    values: dict[Quantity, Floats], is_day: Bools, lines: Sequence[int]
) -> tuple[dict[Quantity, Floats], Bools]:
    """Return the columns of sunlight that hold any, and the rows whose GHI is still to be made.

    A gap at night is 0. A gap by day is refused, unless it is in GHI and the other two can fill it.
    """
    light = {
        name: values[name]
        for name in _SUNLIGHT
        if name in values and np.nan_to_num(values[name]).any()
    }
    no_global = np.zeros(is_day.size, dtype=bool)
    if len(light) == len(_SUNLIGHT):
        no_global = np.isnan(light["GHI"]) & is_day
        light["GHI"] = np.where(no_global, 0.0, light["GHI"])
        if 2 * no_global.sum() > is_day.sum():  # Too little is left to check the clock by.
            del light["GHI"]
    for name, w_m2 in light.items():
        if (lost := np.isnan(w_m2) & is_day).any():
            cause = f"has no {name}, or a missing-value code, while the Sun is up. Fill the gap."
            raise at_line(lines[int(lost.argmax())], cause)
        light[name] = np.maximum(np.nan_to_num(w_m2), 0.0)
    return light, no_global


def _with_global(weather: Weather, is_missing: Bools) -> Weather:
    """Fill in the global light of some steps, from the beam and the diffuse."""
    if not is_missing.any():
        return weather
    sin_elevation = np.sin(np.radians(weather.sun.elevation_deg(weather.utc_s))).clip(0.0)
    return replace(
        weather, ghi=np.where(is_missing, weather.dni * sin_elevation + weather.dhi, weather.ghi)
    )


def _without_codes(records: Records, name: Quantity) -> Floats:
    """Return a column with NaN for its missing-value codes, and refuse an impossible value."""
    given = records.values[name]
    values = np.where(
        np.isin(np.trunc(given), _MISSING_CODES + _OWN_CODES.get(name, ())), np.nan, given
    )
    low, high, unit = _POSSIBLE.get(name, _POSSIBLE_SUNLIGHT)
    if (odd := (values < low) | (values > high)).any():
        cause = f"has {name} {values[odd][0]:g}, outside {low} to {high}. Its units must be {unit}."
        raise at_line(records.lines[int(odd.argmax())], cause)
    return values


def _all_three(
    light: dict[Quantity, Floats], sin_elevation: Floats, extraterrestrial_w_m2: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return GHI, DNI and DHI, and make any that the file lacks.

    Two give the third, since GHI = DNI × sin elevation + DHI. GHI alone is split by a model.
    """
    ghi, dni, dhi = (light.get(name) for name in _SUNLIGHT)
    if dni is not None and dhi is not None:
        return dni * sin_elevation + dhi if ghi is None else ghi, dni, dhi
    if ghi is None:
        raise Refusal("weather_file has no sunlight: it needs GHI, or both DNI and DHI.")
    if dni is not None:
        return ghi, dni, np.maximum(ghi - dni * sin_elevation, 0.0)
    if dhi is not None:  # The floor keeps a low Sun from turning a small error into a huge beam.
        return ghi, np.maximum(ghi - dhi, 0.0) / np.maximum(sin_elevation, 0.1), dhi
    return ghi, *core.split_global(ghi, sin_elevation, extraterrestrial_w_m2)


def _filled(values: dict[Quantity, Floats], name: Quantity, size: int, notes: list[str]) -> Floats:
    """Return a column with its gaps interpolated, or a usual value if the file has none at all."""
    given = values.get(name, np.full(size, np.nan))
    known = np.flatnonzero(~np.isnan(given))
    if not known.size:
        notes.append(f"The file has no {name}, so {_USUAL[name]:g} {_POSSIBLE[name][2]} is used.")
        return np.full(size, _USUAL[name])
    if known.size < size:
        notes.append(f"The {name} is missing in {size - known.size:,} rows, and was interpolated.")
    return np.interp(np.arange(size), known, given[known])


def _on_time(weather: Weather, notes: list[str]) -> Weather:
    """Move a file's times to where its three kinds of sunlight agree, if they are clearly off.

    Formats stamp an hour differently, and some headers name the wrong zone.
    """
    fit = core.fit_clock(weather)
    if fit.when_shifted > _WORST_FIT * weather.ghi[weather.ghi > 0].mean():
        raise Refusal(
            "weather_file's GHI is not its DNI × sin elevation + DHI, at any setting of its clock. "
            "Check the latitude's sign, and the order and units of those three columns."
        )
    if abs(fit.shift_s) < _LEAST_SHIFT_S or fit.when_shifted > _CLEARLY_BETTER * fit.as_stamped:
        return weather
    notes.append(
        f"The file's clock does not fit its own sunlight, so its times were moved "
        f"{abs(fit.shift_s) / MINUTE_S:.0f} minutes {'later' if fit.shift_s > 0 else 'earlier'}."
    )
    return replace(weather, utc_s=weather.utc_s + fit.shift_s)


class _Year(NamedTuple):
    """The instants of a file's rows.

    A typical year mixes months of many years, so all rows are put in one year of the right length.
    """

    start_s: float
    end_s: float
    step_s: float
    middles_s: Floats


def _whole_year(records: Records) -> _Year:
    """Check that the rows make one whole year, which may begin in any month, and time them."""
    lines, month, day = records.lines, records.month, records.day
    year = 2024 if ((month == 2) & (day == 29)).any() else 2023
    edges = np.arange(f"{year}-01", f"{year + 1}-02", dtype="datetime64[M]")
    edges_s = edges.astype("datetime64[s]").astype(float)
    which = np.clip(month, 1, 12).astype(int) - 1
    is_real = (month == which + 1) & (day >= 1) & (day <= np.diff(edges_s)[which] / DAY_S)
    is_real &= (records.clock_h >= 0) & (records.clock_h <= 25)
    if not is_real.all():
        raise at_line(lines[is_real.argmin()], "has a date or a time that does not exist.")

    stamps_s = edges_s[which] + (day - 1) * DAY_S + np.rint(records.clock_h * HOUR_S)
    year_s = edges_s[-1] - edges_s[0]
    # The remainder lets a year that begins in July run on from December to January.
    gaps_s = np.diff(stamps_s) % year_s
    step_s = float(np.median(gaps_s)) if gaps_s.size else HOUR_S
    if not 0 < step_s <= HOUR_S:
        raise at_line(lines[0], "starts rows that are not hourly or finer, in order of time.")
    if (gaps_s != step_s).any():
        at = int((gaps_s != step_s).argmax())
        is_gap = step_s < gaps_s[at] < year_s / 2
        missing = f"comes after a gap of {(gaps_s[at] - step_s) / HOUR_S:g} h"
        cause = missing if is_gap else "repeats a time or is out of order"
        raise at_line(lines[at + 1], f"{cause}. A whole year is needed, with no clock changes.")
    if (needed := round(year_s / step_s)) > len(lines):
        cause = f"is the last, after {len(lines):,} of a year's {needed:,} rows: it is cut short."
        raise at_line(lines[-1], cause)
    if needed < len(lines):
        raise at_line(lines[needed], "starts a second year. Give one year, or a typical one.")
    middles_s = stamps_s + (0.5 - records.stamped_at) * step_s - records.utc_offset_h * HOUR_S
    return _Year(edges_s[0], edges_s[-1], step_s, middles_s)
