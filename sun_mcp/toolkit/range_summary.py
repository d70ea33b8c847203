"""The extremes, polar periods and seasons of a range of dates."""

from datetime import datetime
from typing import Any, Literal

from sun_mcp.core.sky.seasons import Season, seasons_s
from sun_mcp.inputs.when import Dates
from sun_mcp.render.cells import heading
from sun_mcp.render.phrases import clock, duration
from sun_mcp.toolkit import results
from sun_mcp.toolkit.sentences import runs_of

Record = dict[str, Any]


class PolarPeriod(results.Part):
    daylight: Literal["polar_day", "polar_night"]
    start_date: str
    end_date: str


class SeasonStart(results.Part):
    name: Season
    time: results.Timestamp


class Summary(results.Part):
    longest_day: results.Day
    shortest_day: results.Day
    earliest_sunrise: results.Day | None
    latest_sunrise: results.Day | None
    earliest_sunset: results.Day | None
    latest_sunset: results.Day | None
    polar_periods: list[PolarPeriod]
    seasons: list[SeasonStart]


def summarise(dates: Dates, days: list[Record], lengths_h: list[float]) -> Record:
    """The fields of `Summary`. `lengths_h` is unrounded: days at a solstice differ by a second."""
    # Among polar days, the longest is the one with the highest Sun.
    order = sorted(range(len(days)), key=lambda at: (lengths_h[at], days[at]["noon_elevation_deg"]))
    summary: Record = {"longest_day": days[order[-1]], "shortest_day": days[order[0]]}
    for event in ("sunrise", "sunset"):
        by_clock = {_since_midnight_s(day, event): day for day in reversed(days) if day[event]}
        summary[f"earliest_{event}"] = by_clock[min(by_clock)] if by_clock else None
        summary[f"latest_{event}"] = by_clock[max(by_clock)] if by_clock else None
    periods = [
        {"daylight": daylight, "start_date": first, "end_date": last}
        for daylight in ("polar_day", "polar_night")
        for first, last in runs_of(day["date"] for day in days if day["daylight"] == daylight)
    ]
    summary["polar_periods"] = sorted(periods, key=lambda period: period["start_date"])
    summary["seasons"] = seasons_in(dates)
    return summary


def seasons_in(dates: Dates) -> list[Record]:
    """The equinoxes and solstices on these dates."""
    start_s, end_s = dates.span_s
    return [
        {"name": name, "time": dates.site.zone.stamp(utc_s)}
        for year in range(dates.first.year, dates.last.year + 1)
        for name, utc_s in seasons_s(year).items()
        if start_s <= utc_s < end_s
    ]


def summary_facts(summary: Record) -> dict[str, str]:
    """The same, to be read."""
    facts = {}
    for name in ("longest_day", "shortest_day"):
        facts[name] = f"{summary[name]['date']}, {duration(summary[name]['day_length_h'])}"
    for name in ("earliest_sunrise", "latest_sunrise", "earliest_sunset", "latest_sunset"):
        if day := summary[name]:
            facts[name] = f"{day['date']}, {clock(day[name.partition('_')[2]], day['date'])}"
    lists = [
        (p["daylight"], f"{p['start_date']} to {p['end_date']}") for p in summary["polar_periods"]
    ]
    for name, text in lists + [(season["name"], season["time"]) for season in summary["seasons"]]:
        facts[name] = f"{facts[name]}, {text}" if name in facts else text
    return {heading(name): text for name, text in facts.items()}


def _since_midnight_s(day: Record, event: str) -> float:
    """By the clock, and past 24 hours for a sunset after midnight."""
    return (
        datetime.fromisoformat(day[event][:19]) - datetime.fromisoformat(day["date"])
    ).total_seconds()
