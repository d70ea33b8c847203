"""Solar days as a result gives them, with the reason for each event that is missing."""

from sun_mcp.common.results import Day
from sun_mcp.common.sentences import on_dates
from sun_mcp.common.sky import Basis
from sun_mcp.core.sky.model import Daylight, SolarDays, SunModel
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import clock, duration
from sun_mcp.render.table import Columns, bearings, numbers, stamps

_WHY_MISSING: dict[Daylight, str] = {
    "polar_day": "No sunrise or sunset {}: polar day, the Sun stays up.",
    "polar_night": "No sunrise or sunset {}: polar night, the Sun stays down.",
    "rise_only": "No sunset {}: the Sun rises and stays up past solar midnight.",
    "set_only": "No sunrise {}: the Sun is already up at solar midnight, and then sets.",
}


def day_columns(dates: Dates, days: SolarDays) -> Columns:
    """The fields of `Day`, for solar days from the first of these dates."""
    zone = dates.site.zone
    return {
        "date": _labels(dates, days),
        "daylight": days.daylight,
        "sunrise": stamps(zone, days.sunrise_s),
        "solar_noon": stamps(zone, days.noon_s),
        "sunset": stamps(zone, days.sunset_s),
        "day_length_h": numbers(days.length_h),
        "noon_elevation_deg": numbers(days.noon_elevation_deg),
        "sunrise_azimuth_deg": bearings(days.sunrise_azimuth_deg),
        "sunset_azimuth_deg": bearings(days.sunset_azimuth_deg),
    }


def day_at(columns: Columns, index: int) -> Day:
    """One row of `day_columns`."""
    return Day(**{name: cells[index] for name, cells in columns.items()})


def first_day(dates: Dates, sun: SunModel) -> Day:
    """The first of these dates."""
    return day_at(day_columns(dates, sun.day(dates.mean_noons_s[0])), 0)


def first_day_notes(basis: Basis) -> list[str]:
    """`missing_events` of the first date."""
    return missing_events(basis.dates, basis.sun.day(basis.dates.mean_noons_s[0]))


def missing_events(dates: Dates, days: SolarDays) -> list[str]:
    """Notes on the days that lack a sunrise or a sunset, or have two."""
    labelled = list(zip(_labels(dates, days), days.daylight, strict=True))
    notes = [
        _WHY_MISSING[daylight].format(on_dates(day for day, kind in labelled if kind == daylight))
        for daylight in dict.fromkeys(days.daylight)
        if daylight in _WHY_MISSING
    ]
    if days.extra_events_s.size:
        notes.append(
            "This near the pole, a solar day can hold a further sunrise or sunset: "
            f"{', '.join(dates.site.zone.stamps(days.extra_events_s[:5]))}."
        )
    return notes


def day_sentence(day: Day) -> str:
    """`the Sun rises at 04:24:46 and sets at 18:58:26 (14 h 34 min of daylight)`."""
    if day.daylight in ("polar_day", "polar_night"):
        stays = "up" if day.daylight == "polar_day" else "down"
        return f"the Sun stays {stays} all day ({day.daylight.replace('_', ' ')})"
    rises, sets = (
        f"{verb}s at {clock(stamp, day.date)}" if stamp else f"does not {verb}"
        for verb, stamp in (("rise", day.sunrise), ("set", day.sunset))
    )
    return f"the Sun {rises} and {sets} ({duration(day.day_length_h)} of daylight)"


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


def _labels(dates: Dates, days: SolarDays) -> list[str]:
    return [dates.first.isoformat()] if len(days.daylight) == 1 else dates.labels
