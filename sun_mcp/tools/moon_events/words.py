"""The headline and the notes of `moon_events`."""

from collections import Counter
from datetime import date

from sun_mcp.common import sentences
from sun_mcp.common.date_spans import DateRun, on_dates, runs_of
from sun_mcp.core.units import compass_point
from sun_mcp.notes import joined
from sun_mcp.render import phrases
from sun_mcp.render.table import Row
from sun_mcp.tools.moon_events.findings import MoonDays, Passage

_DATES_TOLD = 3
_NAMES = {True: "moonrise", False: "moonset"}


def moon_headline(found: MoonDays) -> str:
    """Tell where the Moon is, if that was asked, and then its day or its range."""
    site, dates, told = found.sky.site, found.sky.dates, []
    asked = sentences.asked_time(dates) if dates.count == 1 else str(dates)
    opening = f"{site.opening} {asked}, the Moon"
    if at := found.position:
        height = phrases.height(at.elevation_deg)
        if at.is_up and at.elevation_deg < 0.0:
            height = f"{-at.elevation_deg:.2f}° below level but in view (the air lifts its rim)"
        told.append(
            f"At {phrases.moment(at.time)} {site.where}, the Moon is {height}, at azimuth "
            f"{phrases.bearing(at.azimuth_deg)}, and {phrases.lit(at.illumination_percent)}."
        )
        is_one_day = dates.count == 1 and not dates.first_part
        opening = "That day it" if is_one_day else f"{phrases.capital(asked)} it"
    told += _day(found, opening) if dates.count == 1 else _range(found, opening)
    hills = sentences.terrain_ignored("Moon") if found.ignores_hills else ""
    return joined(*told, hills)


def _day(found: MoonDays, opening: str) -> list[str]:
    """Tell the risings and settings of one date, or of the part of it that was asked about."""
    day, dates = found.every_day.row(0), found.sky.dates
    start_s, end_s = dates.asked_s
    coming = [each for each in found.passages if each.time.timestamp() >= start_s]
    passages = [each for each in coming if each.time.timestamp() < end_s]
    on_date = None if dates.lone_night else day.date
    # The setting that people mean is often the next date's, and so is the rising.
    following = coming[len(passages)]
    if passages:
        today = phrases.listed([_passage(each, on_date) for each in passages])
        told = [f"{opening} {today}, on a flat horizon."]
        if passages[-1].is_rising or len(passages) == 1:
            told.append(f"It then {_passage(following, on_date)}.")
    else:
        side = "below" if following.is_rising else "above"
        stays = f"stays {side} the horizon{'' if dates.first_part else ' all day'}"
        told = [f"{opening} {stays}. It next {_passage(following, on_date)}."]
    lit = "" if found.position else f", {phrases.lit(day.illumination_percent)} at noon"
    told += [f"Its phase is {phrases.in_words(day.phase)}{lit}.", _next_phases(found)]
    return [*told, _darkness(found.night or day, is_named=bool(found.night))]


def _darkness(night: Row, *, is_named: bool) -> str:
    subject = f"The night of {night.date}" if is_named else "That night"
    if not night.dark_h:
        return f"{subject} is never fully dark."
    dark = f"{phrases.duration(night.dark_h)} with neither twilight nor Moon"
    return f"{subject} has {dark}, from {_dark(night)}."


def _passage(passage: Passage, on_date: date | None) -> str:
    verb = "rises" if passage.is_rising else "sets"
    return (
        f"{verb} at {phrases.clock(passage.time, on_date)} ({compass_point(passage.azimuth_deg)})"
    )


def _next_phases(found: MoonDays) -> str:
    """Say when the Moon is next full and next new, and which it was earlier on the first date."""
    dates = found.sky.dates
    on_date = None if dates.lone_night else dates.lone_date
    rows = [row for row in found.phases.rows() if row.name in ("new", "full")]
    past = [row for row in rows if row.time.timestamp() < round(found.from_s)]
    first, second = (
        f"{'' if row.time.date() == on_date else 'next '}{row.name} Moon is at "
        f"{phrases.minute(row.time, on_date)}"
        for row in rows[len(past) :][:2]
    )
    was = (f"The {row.name} Moon was at {phrases.minute(row.time, on_date)}." for row in past)
    return " ".join([*was, f"The {first}, and the {second}."])


def _range(found: MoonDays, opening: str) -> list[str]:
    """Tell the new and full Moons of a range, and its darkest night."""
    first, last = found.every_day.row(0), found.every_day.row(-1)
    days: dict[str, list[date]] = {}
    for row in found.phases.rows():
        if row.name in ("new", "full") and row.time.date() <= last.date:
            days.setdefault(row.name, []).append(row.time.date())
    if len(days) == 2:
        told = [f"{opening} is {', and '.join(f'{n} {_on(on)}' for n, on in days.items())}."]
    else:
        start, end = (phrases.lit(day.illumination_percent) for day in (first, last))
        told = [f"{opening} starts {start} and ends {end}.", _next_phases(found)]
    return [*told, _darkest(found.darkest_night)]


def _on(days: list[date]) -> str:
    if len(days) > _DATES_TOLD:
        return f"{len(days)} times, first on {days[0]}"
    return f"on {phrases.listed(list(map(str, days)))}"


def _darkest(night: Row | None) -> str:
    if not night:
        return "No night is fully dark, with neither twilight nor Moon."
    return (
        f"The longest full darkness, with neither twilight nor Moon, is on the night of "
        f"{night.date}: {phrases.duration(night.dark_h)}, from {_dark(night)}."
    )


def _dark(night: Row) -> str:
    return ", and from ".join(
        " to ".join(phrases.minute(end, night.date) for end in period)
        for period in night.dark_periods
    )


def missing_and_doubled(found: MoonDays) -> list[str]:
    """Write notes on the dates that have no moonrise or moonset, or two."""
    days, notes = found.every_day.rows(), []
    for side, is_up in (("above", True), ("below", False)):
        still = [d for d in days if not (d.moonrise or d.moonset) and bool(d.moon_up_h) == is_up]
        if still:
            notes.append(f"The Moon stays {side} the horizon {on_dates(d.date for d in still)}.")
    for is_rising, name in _NAMES.items():
        passages = [each for each in found.passages if each.is_rising == is_rising]
        if runs := runs_of(day.date for day in days if not getattr(day, name)):
            gaps = [_gap(run, passages) for run in runs[:_DATES_TOLD]]
            notes.append(f"There is no {name} {_some(gaps, len(runs))}.")
        counts = Counter(each.time.date() for each in passages)
        if twice := [day.date for day in days if counts[day.date] > 1]:
            seconds = [
                [each.time for each in passages if each.time.date() == day][-1]
                for day in twice[:_DATES_TOLD]
            ]
            told = [f"at {phrases.clock(time)}" for time in seconds]
            notes.append(
                f"A date's row has its first {name}. There is a second {_some(told, len(twice))}."
            )
    return notes


def _gap(run: DateRun, passages: list[Passage]) -> str:
    coming = next(each.time for each in passages if each.time.date() > run.end_date)
    return f"{run.in_words} (the next is at {phrases.clock(coming)})"


def _some(told: list[str], count: int) -> str:
    more = [phrases.counted(count - len(told), "more time")] if count > len(told) else []
    return phrases.listed(told + more)
