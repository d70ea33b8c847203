"""When a question is about: a moment, a date or a range of dates, at a site."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property

import numpy as np

from sun_mcp import limits
from sun_mcp.core.localtime import Zone, offset_text
from sun_mcp.core.model import SunModel
from sun_mcp.core.units import DAY_S, Floats
from sun_mcp.inputs.dates import Calendar
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.times import Clock, Event, parse_time, split_timestamp
from sun_mcp.inputs.zones import parse_zone
from sun_mcp.refusal import Refusal, quoted


@dataclass(frozen=True)
class Dates:
    """Local dates at a site, both ends included."""

    site: Site
    first: date
    last: date

    def __str__(self) -> str:
        return (
            f"on {self.first}" if self.first == self.last else f"from {self.first} to {self.last}"
        )

    @property
    def count(self) -> int:
        return (self.last - self.first).days + 1

    @cached_property
    def span_s(self) -> tuple[float, float]:
        """By the clock, from 00:00 to 24:00."""
        return self.site.zone.span_s(self.first, self.last)

    @cached_property
    def mean_noons_s(self) -> Floats:
        """One for each solar day."""
        return self.site.zone.mean_noons_s(self.site.longitude, self.first, self.last)

    @cached_property
    def labels(self) -> list[str]:
        """Each solar day's date."""
        if self.first == self.last:
            return [self.first.isoformat()] * self.mean_noons_s.size
        return [stamp[:10] for stamp in self.site.zone.stamps(self.mean_noons_s)]

    def first_only(self) -> "Dates":
        return Dates(self.site, self.first, self.first)

    def first_year(self) -> "Dates":
        """The whole year of the first date."""
        return Dates(self.site, date(self.first.year, 1, 1), date(self.first.year, 12, 31))


@dataclass(frozen=True)
class Moment:
    """An instant on a local date, or an event of that date which a model has yet to time."""

    day: Dates
    at: float | Event

    def utc_s(self, model: SunModel) -> Floats:
        """The instant, as an array of one."""
        if not isinstance(self.at, str):
            return np.array([self.at])
        days = model.days(self.day.mean_noons_s[:1])
        events = {"sunrise": days.sunrise_s, "sunset": days.sunset_s, "solar noon": days.noon_s}
        if np.isnan(events[self.at][0]):
            cause = {
                "rise_only": "the Sun rises and stays up",
                "set_only": "the Sun only sets",
            }.get(days.daylight[0], f"it is {days.daylight[0].replace('_', ' ')}")
            raise Refusal(
                f"There is no {self.at} {self.day} at this place: {cause}. Give a clock time or "
                '"solar noon", or ask sun_events for the dates that have one.'
            )
        return events[self.at]


def resolve_dates(
    site: Site,
    start: str | None,
    end: str | None,
    *,
    now_s: float,
    notes: list[str],
    start_name: str = "start_date",
) -> Dates:
    """From `start` (today if left out) to `end` (the same date if left out)."""
    calendar = _calendar(site, now_s, notes)
    if start is None:
        notes.append(f"No {start_name} was given, so today at the place is used: {calendar.today}.")
    first = _date_alone(calendar, site, start, start_name) if start else calendar.today
    last = _date_alone(calendar, site, end, "end_date", first) if end else first
    if last < first:
        raise Refusal(
            f"end_date {last} is before {start_name} {first}. Give the earlier one first."
        )
    if (count := (last - first).days + 1) > limits.RANGE_DAYS:
        raise Refusal(
            f"{first} to {last} is {count:,} days, over the limit of {limits.RANGE_DAYS:,}. Split "
            f"the range: this part can end on {first + timedelta(days=limits.RANGE_DAYS - 1)}."
        )
    return _with_notes(Dates(site, first, last), notes)


def resolve_moment(
    site: Site, date_text: str | None, time_text: str | None, *, now_s: float, notes: list[str]
) -> Moment:
    """Now if neither is given; solar noon if only the date is."""
    calendar = _calendar(site, now_s, notes)
    if date_text and split_timestamp(date_text)[0]:
        if time_text and time_text != date_text:
            date_text = _date_alone(calendar, site, date_text, "date").isoformat()
        else:
            date_text, time_text = None, date_text
    elif date_text and date_text.lower() == "now" and not time_text:
        date_text = None
    day = calendar.parse(date_text) if date_text else None
    if time_text is None and day:
        notes.append("No time was given, so solar noon is used.")
        time_text = "solar noon"

    stamp_date, time_part = split_timestamp(time_text or "now")
    written_day = calendar.parse(stamp_date, "the date in time") if stamp_date else day
    when = parse_time(time_part, notes)
    if when == "now":
        if day not in (None, calendar.today):
            raise Refusal(
                f'time "now" is on {calendar.today}, not on date {day}. Give a clock time.'
            )
        if time_text is None:
            notes.append("No date or time was given, so now is used.")
        return Moment(_one_day(site, calendar.today, notes), float(round(now_s)))
    if written_day is None:
        written_day = calendar.today
        notes.append(f"No date was given, so today at the place is used: {written_day}.")

    at: float | Event = (
        _instant_s(site, written_day, when, notes) if isinstance(when, Clock) else when
    )
    local_day = written_day
    if isinstance(when, Clock) and when.zone and not isinstance(at, str):
        local_day = site.zone.local(at).date()
    if day not in (None, written_day, local_day):
        raise Refusal(
            f"date is {day}, but time {quoted(time_text)} is on {local_day}. Give only one."
        )
    return Moment(_one_day(site, local_day, notes), at)


def _calendar(site: Site, now_s: float, notes: list[str]) -> Calendar:
    return Calendar(site.zone.local(now_s).date(), site.zone, site.latitude, notes)


def _one_day(site: Site, day: date, notes: list[str]) -> Dates:
    return _with_notes(Dates(site, day, day), notes)


def _date_alone(
    calendar: Calendar, site: Site, text: str, argument: str, not_before: date | None = None
) -> date:
    """A timestamp may stand for its date, where its own zone and the site's agree on it."""
    stamp_date, time_part = split_timestamp(text)
    day = calendar.parse(stamp_date or text, argument, not_before)
    clock = parse_time(time_part, []) if stamp_date else None
    if isinstance(clock, Clock) and clock.zone:
        local_day = site.zone.local(_instant_s(site, day, clock, [])).date()
        if local_day != day:
            raise Refusal(
                f"{argument} {quoted(text)} is {local_day} in {site.zone.name}. Write {day} or "
                f"{local_day}, with no time."
            )
    return day


def _instant_s(site: Site, day: date, clock: Clock, notes: list[str]) -> float:
    zone = parse_zone(clock.zone, site.own_zone or site.zone, notes) if clock.zone else site.zone
    if clock.seconds == DAY_S:
        return zone.span_s(day, day)[1]
    reading = datetime.combine(day, time(), zone.rules) + timedelta(seconds=clock.seconds)
    first_s, second_s = reading.timestamp(), reading.replace(fold=1).timestamp()
    if first_s > second_s:
        raise Refusal(_skipped(zone, reading, second_s, first_s))
    if first_s < second_s:
        named = re.sub(r"\W", "", clock.zone or "").upper()
        if named and named == zone.local(second_s).tzname() != zone.local(first_s).tzname():
            return second_s
        notes.append(
            f"{reading:%H:%M} happens twice on {day}, and the first is used. For the second, give "
            f"time {zone.stamp(second_s)}."
        )
    return first_s


def _skipped(zone: Zone, reading: datetime, before_s: float, after_s: float) -> str:
    (jump_s,) = zone.changes_s(before_s, after_s)
    lands = zone.local(jump_s)
    leaves = lands - timedelta(seconds=round(after_s - before_s))
    return (
        f"{reading:%H:%M} does not exist on {reading.date()} in {zone.name}: clocks jump from "
        f"{leaves:%H:%M} to {lands:%H:%M}. Give a time outside that gap."
    )


def _with_notes(dates: Dates, notes: list[str]) -> Dates:
    site = dates.site
    start_s, end_s = dates.span_s
    notes += site.zone_doubts(min(start_s + DAY_S / 2, end_s), end_s - DAY_S / 2)
    notes += era_notes(dates.first.year, dates.last.year)
    if dates.first.year < 1970 and "/" in site.zone.name:
        notes.append(
            f"Zone history before 1970 is approximate: clocks are taken to show "
            f"UTC{offset_text(site.zone.offset_s(start_s))}. If they did not, give timezone."
        )
    return dates


def era_notes(first_year: int, last_year: int) -> list[str]:
    """What limits the accuracy far from the present."""
    if first_year >= 1900 and last_year <= 2100:
        return []
    return [
        "Outside 1900–2100, ΔT (the drift of Earth's rotation) limits the accuracy. Dates are "
        "Gregorian."
    ]
