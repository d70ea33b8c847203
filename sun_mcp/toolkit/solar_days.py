"""Solar days as a result gives them, with the reason for each event that is missing."""

from typing import Any

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.model import Daylight, SolarDays, SunModel
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import clock, duration
from sun_mcp.render.table import Columns, bearings, numbers, records, stamps
from sun_mcp.toolkit.sentences import on_dates

_WHY_MISSING: dict[Daylight, str] = {
    "polar_day": "No sunrise or sunset {}: polar day, the Sun stays up.",
    "polar_night": "No sunrise or sunset {}: polar night, the Sun stays down.",
    "rise_only": "No sunset {}: the Sun rises and stays up past solar midnight.",
    "set_only": "No sunrise {}: the Sun is already up at solar midnight, and then sets.",
}


def day_columns(zone: Zone, labels: list[str], days: SolarDays, notes: list[str]) -> Columns:
    """The fields of `results.Day`."""
    for daylight in dict.fromkeys(days.daylight):
        if daylight in _WHY_MISSING:
            which = (
                day for day, kind in zip(labels, days.daylight, strict=True) if kind == daylight
            )
            notes.append(_WHY_MISSING[daylight].format(on_dates(which)))
    if days.extra_events_s.size:
        notes.append(
            "This near the pole, a solar day can hold a further sunrise or sunset: "
            f"{', '.join(zone.stamps(days.extra_events_s[:5]))}."
        )
    return {
        "date": labels,
        "daylight": days.daylight,
        "sunrise": stamps(zone, days.sunrise_s),
        "solar_noon": stamps(zone, days.noon_s),
        "sunset": stamps(zone, days.sunset_s),
        "day_length_h": numbers(days.length_h),
        "noon_elevation_deg": numbers(days.noon_elevation_deg),
        "sunrise_azimuth_deg": bearings(days.sunrise_azimuth_deg),
        "sunset_azimuth_deg": bearings(days.sunset_azimuth_deg),
    }


def first_day(dates: Dates, model: SunModel, notes: list[str]) -> dict[str, Any]:
    """The first of these dates as a `results.Day`."""
    days = model.day(dates.mean_noons_s[0])
    return records(day_columns(dates.site.zone, [dates.first.isoformat()], days, notes))[0]


def day_sentence(day: dict[str, Any]) -> str:
    """`the Sun rises at 04:24:46 and sets at 18:58:26 (14 h 34 min of daylight)`."""
    if day["daylight"] in ("polar_day", "polar_night"):
        stays = "up" if day["daylight"] == "polar_day" else "down"
        return f"the Sun stays {stays} all day ({day['daylight'].replace('_', ' ')})"
    rises, sets = (
        f"{verb}s at {clock(day[event], day['date'])}" if day[event] else f"does not {verb}"
        for verb, event in (("rise", "sunrise"), ("set", "sunset"))
    )
    return f"the Sun {rises} and {sets} ({duration(day['day_length_h'])} of daylight)"


def sunrise_rule(model: SunModel) -> str:
    """How this model's day begins and ends."""
    if model.sunrise_deg == 0.0:
        return (
            "Sunrise and sunset put the Sun's centre on the geometric horizon, so this day is "
            "several minutes shorter than an almanac's."
        )
    return (
        f"Sunrise and sunset put the Sun's centre at {model.sunrise_deg:.3f}°, on a flat horizon."
    )
