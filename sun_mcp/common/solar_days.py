"""Solar days as results give them: each day's events, why one is missing, and a range's summary."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np

from sun_mcp.common.date_spans import on_dates, runs_of
from sun_mcp.core.sky.days import Extremes, extremes_of
from sun_mcp.core.sky.model import Daylight, SolarDays, SunModel
from sun_mcp.core.sky.seasons import Season, seasons_s
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.render.cells import heading
from sun_mcp.render.phrases import clock, duration, in_words, listed, moment
from sun_mcp.render.table import Table, TimeColumn, bearings, numbers

_WHY_MISSING: dict[Daylight, str] = {
    "polar_day": "No sunrise or sunset {}: polar day, the Sun stays up.",
    "polar_night": "No sunrise or sunset {}: polar night, the Sun stays down.",
    "rise_only": "No sunset {}: the Sun rises and stays up past solar midnight.",
    "set_only": "No sunrise {}: the Sun is already up at solar midnight, and then sets.",
}


class Day(Part):
    """One solar day. An event that does not happen is null."""

    date: str
    daylight: Daylight
    sunrise: str | None
    solar_noon: str
    sunset: str | None
    day_length_h: float
    noon_elevation_deg: float
    sunrise_azimuth_deg: float | None
    sunset_azimuth_deg: float | None


class LocalDay(NamedTuple):
    """A `Day` as findings hold it."""

    date: date
    daylight: Daylight
    sunrise: datetime | None
    solar_noon: datetime
    sunset: datetime | None
    day_length_h: float
    noon_elevation_deg: float
    sunrise_azimuth_deg: float | None
    sunset_azimuth_deg: float | None


@dataclass(frozen=True)
class LocalDays:
    """Solved days, each with its date at the place."""

    dates: Dates
    solved: SolarDays

    @classmethod
    def first_of(cls, dates: Dates, sun: SunModel) -> Self:
        """Solve the first of these dates alone."""
        return cls(dates.first_only(), sun.day(dates.mean_noons_s[0]))

    @cached_property
    def table(self) -> Table:
        """A row for each day, with the fields of `Day`."""
        zone, days = self.dates.site.zone, self.solved
        return Table.of(
            "Days",
            date=self.dates.each[: len(days.daylight)],
            daylight=days.daylight,
            sunrise=TimeColumn(zone, days.sunrise_s),
            solar_noon=TimeColumn(zone, days.noon_s),
            sunset=TimeColumn(zone, days.sunset_s),
            day_length_h=numbers(days.length_h),
            noon_elevation_deg=numbers(days.noon_elevation_deg),
            sunrise_azimuth_deg=bearings(days.sunrise_azimuth_deg),
            sunset_azimuth_deg=bearings(days.sunset_azimuth_deg),
        )

    @cached_property
    def first(self) -> LocalDay:
        return self.at(0)

    def at(self, index: int) -> LocalDay:
        """Return one of the days."""
        return LocalDay(*(cells[index] for cells in self.table.columns.values()))

    def with_daylight(self, kind: Daylight) -> list[date]:
        """Return the dates of one kind of day."""
        return self.dates.where(np.array(self.solved.daylight) == kind)

    def missing_events(self) -> list[str]:
        """Write notes on the days that lack a sunrise or a sunset, or have two."""
        kinds = [kind for kind in dict.fromkeys(self.solved.daylight) if kind in _WHY_MISSING]
        notes = [_WHY_MISSING[kind].format(on_dates(self.with_daylight(kind))) for kind in kinds]
        if (extra_s := self.solved.extra_events_s).size:
            notes.append(
                "This near the pole, a solar day can hold a further sunrise or sunset: "
                f"{', '.join(self.dates.site.zone.stamps(extra_s[:5]))}."
            )
        return notes


def day_sentence(day: LocalDay) -> str:
    """Say `the Sun rises at 04:24:46 and sets at 18:58:26 (14 h 34 min of daylight)`."""
    if day.daylight in ("polar_day", "polar_night"):
        stays = "up" if day.daylight == "polar_day" else "down"
        return f"the Sun stays {stays} all day ({in_words(day.daylight)})"
    rises, sets = (
        f"{verb}s at {clock(time, day.date)}" if time else f"does not {verb}"
        for verb, time in (("rise", day.sunrise), ("set", day.sunset))
    )
    return f"the Sun {rises} and {sets} ({duration(day.day_length_h)} of daylight)"


def sunrise_rule(model: SunModel) -> str:
    """Say how this model's day begins and ends."""
    if model.sunrise_deg == 0.0:
        return (
            "Sunrise and sunset put the Sun's centre on the geometric horizon, so this day is "
            "several minutes shorter than an almanac's."
        )
    return (
        f"Sunrise and sunset put the Sun's centre at {model.sunrise_deg:.3f}°, on a flat horizon."
    )


class PolarPeriod(Part):
    daylight: Literal["polar_day", "polar_night"]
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


class PolarRun(NamedTuple):
    daylight: Daylight
    start_date: date
    end_date: date


class SeasonTime(NamedTuple):
    name: Season
    time: datetime


@dataclass(frozen=True)
class RangeSummary:
    """The record days, polar periods and seasons of a range."""

    records: dict[str, LocalDay | None]
    """The days that `Extremes` names."""
    polar_periods: list[PolarRun]
    seasons: list[SeasonTime]
    lone_events: list[str]
    """A sunrise or a sunset that the range has only once, as at a pole."""


def summary_result(summary: RangeSummary | None) -> Summary | None:
    """Turn a range's summary into that part of a result."""
    return Summary.made_of(summary, **summary.records) if summary else None


def summarise(days: LocalDays) -> RangeSummary:
    """Sum up a range of days."""
    dates, zone, (start_s, end_s) = days.dates, days.dates.site.zone, days.dates.span_s
    extremes = extremes_of(days.solved, zone, dates.mean_noons_s)._asdict()
    periods = [
        PolarRun(kind, *run)
        for kind in ("polar_day", "polar_night")
        for run in runs_of(days.with_daylight(kind))
    ]
    seasons = [
        SeasonTime(name, zone.local(utc_s))
        for year in range(dates.first.year, dates.last.year + 1)
        for name, utc_s in seasons_s(year).items()
        if start_s <= utc_s < end_s
    ]
    records = {name: None if at is None else days.at(at) for name, at in extremes.items()}
    periods.sort(key=lambda period: period.start_date)
    return RangeSummary(records, periods, seasons, _lone_events(days.solved))


def _lone_events(days: SolarDays) -> list[str]:
    if days.extra_events_s.size:  # Some day has a further sunrise or sunset.
        return []
    events_s = {"sunrise": days.sunrise_s, "sunset": days.sunset_s}
    return [name for name, at_s in events_s.items() if np.isfinite(at_s).sum() == 1]


def _record_days(summary: RangeSummary, names: Iterable[str]) -> dict[str, LocalDay]:
    """Return those of the named records that exist.

    One event is neither the earliest nor the latest, so its two records become `only_sunset`.
    """
    days = {}
    for name in names:
        if day := summary.records[name]:
            event = name.partition("_")[2]
            days[f"only_{event}" if event in summary.lone_events else name] = day
    return days


def summary_facts(summary: RangeSummary) -> dict[str, str]:
    """Put a summary into lines to be read."""
    facts = {}
    for name, day in _record_days(summary, Extremes._fields).items():
        event = name.partition("_")[2]
        is_length = event == "day"
        told = duration(day.day_length_h) if is_length else clock(getattr(day, event), day.date)
        facts[name] = f"{day.date}, {told}"
    lists: list[tuple[str, str]] = [
        *((p.daylight, f"{p.start_date} to {p.end_date}") for p in summary.polar_periods),
        *((season.name, moment(season.time)) for season in summary.seasons),
    ]
    for name, text in lists:
        facts[name] = f"{facts[name]}, {text}" if name in facts else text
    return {heading(name): text for name, text in facts.items()}


# Those that people least expect come first, since a headline has room for three.
_RECORDS = (
    "earliest_sunset", "shortest_day", "longest_day",
    "latest_sunset", "latest_sunrise", "earliest_sunrise",
)  # fmt: skip
_RECORDS_TOLD = 3


def told_records(summary: RangeSummary, dates: Dates) -> str:
    """Say `the earliest sunset is at 16:38:02 on 2026-12-04`, for the records inside a range.

    A record on the first or the last date only shows where the range was cut, so it is left out. So
    is the length of a polar day or night, since other days tie with it. The text is empty if
    nothing is left.
    """
    told = []
    for name, day in _record_days(summary, _RECORDS).items():
        event = name.partition("_")[2]
        is_tied = event == "day" and day.day_length_h in (0.0, 24.0)
        if dates.first < day.date < dates.last and not is_tied:
            if event == "day":
                when = f"{day.date} ({duration(day.day_length_h)})"
            else:
                when = f"at {clock(getattr(day, event))}"
            told.append(f"the {in_words(name)} is {when}")
    return listed(told[:_RECORDS_TOLD]) if told else ""
