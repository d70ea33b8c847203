"""The extremes, polar periods and seasons of a range of dates, as a result gives them."""

from typing import Literal, get_args

from sun_mcp.common.results import Day
from sun_mcp.common.sentences import runs_of
from sun_mcp.common.solar_days import day_at
from sun_mcp.core.sky.days import Extremes, extremes_of
from sun_mcp.core.sky.model import SolarDays
from sun_mcp.core.sky.seasons import Season, seasons_s
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.render.cells import heading
from sun_mcp.render.phrases import clock, duration
from sun_mcp.render.table import Columns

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
