"""Solar days as results give them: each day's events, why one is missing, and a range's summary."""

from typing import Literal, get_args

from sun_mcp.common.results import Day
from sun_mcp.common.sentences import on_dates, runs_of
from sun_mcp.common.sky import LocalSky
from sun_mcp.core.sky.days import Extremes, extremes_of
from sun_mcp.core.sky.model import Daylight, SolarDays, SunModel
from sun_mcp.core.sky.seasons import Season, seasons_s
from sun_mcp.framework.results import Part, Timestamp, stamps
from sun_mcp.inputs.when import Dates
from sun_mcp.render.cells import heading
from sun_mcp.render.phrases import clock, duration
from sun_mcp.render.table import Columns, bearings, numbers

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


def first_day_notes(basis: LocalSky) -> list[str]:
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


Polar = Literal["polar_day", "polar_night"]


class PolarPeriod(Part):
    daylight: Polar
    start_date: str
    end_date: str


class SeasonStart(Part):
    name: Season
    time: Timestamp


class Summary(Part):
    longest_day: Day
    shortest_day: Day
    earliest_sunrise: Day | None
    latest_sunrise: Day | None
    earliest_sunset: Day | None
    latest_sunset: Day | None
    polar_periods: list[PolarPeriod]
    seasons: list[SeasonStart]


def summarise(dates: Dates, days: SolarDays, columns: Columns) -> Summary:
    """`columns` are the same days, from `day_columns`."""
    extremes = extremes_of(days, dates.site.zone, dates.mean_noons_s)._asdict()
    labelled = list(zip(dates.labels, days.daylight, strict=True))
    periods = [
        PolarPeriod(daylight=daylight, start_date=first, end_date=last)
        for daylight in get_args(Polar)
        for first, last in runs_of(day for day, kind in labelled if kind == daylight)
    ]
    start_s, end_s = dates.span_s
    seasons = [
        SeasonStart(name=name, time=dates.site.zone.stamp(utc_s))
        for year in range(dates.first.year, dates.last.year + 1)
        for name, utc_s in seasons_s(year).items()
        if start_s <= utc_s < end_s
    ]
    return Summary.model_validate(
        {name: None if at is None else day_at(columns, at) for name, at in extremes.items()}
        | {"polar_periods": sorted(periods, key=lambda p: p.start_date), "seasons": seasons}
    )


def summary_facts(summary: Summary) -> dict[str, str]:
    """The same, to be read."""
    facts = {}
    for name in Extremes._fields:
        if day := getattr(summary, name):
            event = name.partition("_")[2]
            is_length = event == "day"
            told = duration(day.day_length_h) if is_length else clock(getattr(day, event), day.date)
            facts[name] = f"{day.date}, {told}"
    lists: list[tuple[str, str]] = [
        *((p.daylight, f"{p.start_date} to {p.end_date}") for p in summary.polar_periods),
        *((season.name, season.time) for season in summary.seasons),
    ]
    for name, text in lists:
        facts[name] = f"{facts[name]}, {text}" if name in facts else text
    return {heading(name): text for name, text in facts.items()}
