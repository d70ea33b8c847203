"""When a question is about: a date or a range of dates, at a site."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from sun_mcp import limits
from sun_mcp.core.localtime import MEAN_TIME, Zone, offset_text
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.units import DAY_S, Bools, Floats
from sun_mcp.inputs.parts_of_days import AskedPart, asked_part
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.times.clock import TIME_FORMS, Clock, parse_time
from sun_mcp.inputs.times.dates import DATE_FORMS, YEARS, Calendar
from sun_mcp.inputs.times.rules_age import old_rules_notes
from sun_mcp.inputs.times.timestamps import instant_s, split_timestamp
from sun_mcp.inputs.times.zones import check_abbreviation
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, Unreadable, quoted, reading

Names = tuple[str, str]
"""The names of the arguments that hold a range's two ends."""


class Reach(NamedTuple):
    """The ranges of dates that a tool answers for."""

    years: range = YEARS
    most_days: int = limits.RANGE_DAYS
    default_days: int = 1
    """How long a range is if it has no end. It stops with the last of the years."""
    unit: str = "days"
    """The answers of one PDF share a limit if they count it in the same unit."""


USUAL_REACH = Reach()


@dataclass(frozen=True)
class Dates:
    """The local dates that a question is about, with their site. Both ends are included."""

    site: Site
    first: date
    last: date
    first_part: AskedPart | None = None
    """The part of a day with which the question starts, such as tonight, if it named one."""
    last_part: AskedPart | None = None

    def __str__(self) -> str:
        return (
            f"on {self.first}" if self.first == self.last else f"from {self.first} to {self.last}"
        )

    @property
    def count(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def lone_date(self) -> date | None:
        """The date, if there is just one. A time on it can then be told without it."""
        return self.first if self.first == self.last else None

    @cached_property
    def span_s(self) -> tuple[float, float]:
        """The instants of 00:00 on the first date and 24:00 on the last."""
        return self.site.zone.span_s(self.first, self.last)

    @property
    def asked_s(self) -> tuple[float, float]:
        """The instants that a search runs between. A night ends on the date after its own."""
        return (
            self.first_part.start_s if self.first_part else self.span_s[0],
            self.last_part.end_s if self.last_part else self.span_s[1],
        )

    @property
    def lone_night(self) -> AskedPart | None:
        """The night, if the question is about one and no more."""
        is_one = self.first_part and self.first_part.night_of and self.first_part == self.last_part
        return self.first_part if is_one else None

    def with_parts(self, first: AskedPart | None, last: AskedPart | None) -> "Dates":
        """Return the same dates, starting and ending with other parts of the day."""
        return replace(self, first_part=first, last_part=last)

    @cached_property
    def mean_noons_s(self) -> Floats:
        """The mean noon of each solar day."""
        return self.site.zone.mean_noons_s(self.site.longitude, self.first, self.last)

    @cached_property
    def each(self) -> list[date]:
        """The date of each solar day."""
        if self.first == self.last:
            return [self.first] * self.mean_noons_s.size
        return self.site.zone.dates(self.mean_noons_s)

    def where(self, is_chosen: Bools) -> list[date]:
        """Return the dates of the chosen solar days."""
        chosen = list(compress(self.each, is_chosen))
        # A date with no solar day of its own goes with its neighbours, so that it breaks no run.
        between = [day for at, day in self._without_noon if is_chosen[at] and is_chosen[at + 1]]
        return sorted(chosen + between)

    @cached_property
    def _without_noon(self) -> list[tuple[int, date]]:
        """The dates that have no mean noon, each after the index of the solar day before it.

        That takes a clock that is half a day from the Sun, and goes forward. A date that the
        clock skipped altogether is not among them.
        """
        one_day = timedelta(days=1)
        return [
            (at, before + one_day)
            for at, (before, after) in enumerate(pairwise(self.each))
            if after - before > one_day and self.site.zone.has_date(before + one_day)
        ]

    def steps_s(self, step_s: float) -> Floats:
        """Return even steps, counted from 00:00, over the first date and two days each side."""
        return self.span_s[0] + step_s * np.arange(-(2 * DAY_S // step_s), 3 * DAY_S // step_s + 1)

    def first_only(self) -> "Dates":
        """Return the first date alone."""
        return self if self.first == self.last else Dates(self.site, self.first, self.first)

    def first_year(self) -> "Dates":
        """Return the whole year of the first date."""
        return Dates(self.site, date(self.first.year, 1, 1), date(self.first.year, 12, 31))


def resolve_dates(
    site: Site,
    start: str | None,
    end: str | None,
    *,
    now_s: float,
    notes: list[str],
    names: Names,
    reach: Reach = USUAL_REACH,
) -> Dates:
    """Read a range from `start` (today if left out) to `end` (as `reach` says if left out)."""
    calendar, (start_name, end_name) = calendar_at(site, now_s, notes, reach.years), names
    if start is None:
        notes.append(
            for_caller(
                f"No {start_name} was given, so today at the place is used: {calendar.today}."
            )
        )
    first = date_alone(calendar, site, start, start_name) if start else calendar.today
    default_last = min(first + timedelta(reach.default_days - 1), date(reach.years[-1], 12, 31))
    last = date_alone(calendar, site, end, end_name, first) if end else default_last
    if last < first:
        raise Refusal(
            f"{end_name} {last} is before {start_name} {first}. Give the earlier one first."
        )
    if (count := (last - first).days + 1) > reach.most_days:
        raise Refusal(
            f"{first} to {last} is {count:,} days, over the limit of {reach.most_days:,}. Split "
            f"the range: this part can end on {first + timedelta(days=reach.most_days - 1)}."
        )
    first_part = asked_part(start, first, site, now_s)
    last_part = asked_part(end, last, site, now_s)
    dates = Dates(site, first, last, first_part, last_part or (first_part if count == 1 else None))
    if (first_part or last_part) and dates.asked_s[0] >= dates.asked_s[1]:
        raise Refusal(
            f"{end_name} {quoted(end)} is before {start_name} {quoted(start)}. Give the earlier "
            "one first."
        )
    return with_notes(dates, now_s, notes)


def calendar_at(site: Site, now_s: float, notes: list[str], years: range = YEARS) -> Calendar:
    """Make the reader of dates for a site, whose today is that of its own clock."""
    return Calendar(site.zone.local(now_s).date(), site.zone, site.latitude, notes, years)


def time_in(argument: str, text: str) -> Named | Clock:
    """Read the time of day in a text, and pass over any date beside it."""
    stamp_date, time_part = split_timestamp(text)
    with reading(argument, text, TIME_FORMS):
        return parse_time(time_part, [], is_dated=bool(stamp_date))


def date_alone(
    calendar: Calendar, site: Site, text: str, argument: str, not_before: date | None = None
) -> date:
    """Read an argument that must be a date.

    A timestamp may stand for its date, where its own zone and the site's agree on it.
    """
    stamp_date, _ = split_timestamp(text, calendar.notes)
    with reading(argument, text, DATE_FORMS):
        day = existing(calendar.parse(stamp_date or text, not_before), site.zone)
        if stamp_date and isinstance(clock := time_in(argument, text), Clock) and clock.zone:
            utc_s = instant_s(day, clock, site.zone, site.own_zone or site.zone, [])
            if (local_day := site.zone.local(utc_s).date()) != day:
                way_out = f"Write {day} or {local_day}, with no time."
                raise Unreadable(f"is {local_day} in {site.zone.name}", way_out)
    return day


def existing(day: date, zone: Zone) -> date:
    """Return the same date, or refuse it if the zone skipped it, as Samoa did 30 December 2011."""
    if not zone.has_date(day):
        raise Refusal(
            f"{day} does not exist in {zone.name}: the zone skipped it to cross the date line. "
            f"Use {day - timedelta(days=1)} or {day + timedelta(days=1)}."
        )
    return day


def with_notes(dates: Dates, now_s: float, notes: list[str]) -> Dates:
    """Return the same dates, after noting what is doubtful about their zone or their era."""
    site = dates.site
    start_s, end_s = dates.span_s
    notes += site.zone_doubts(min(start_s + DAY_S / 2, end_s), end_s - DAY_S / 2)
    notes += old_rules_notes(site.zone, end_s, now_s)
    notes += era_notes(dates.first.year, dates.last.year)
    if site.zone_text and site.own_zone:
        check_abbreviation(site.zone_text, site.own_zone, dates.first)
    if dates.first.year < 1970 and site.zone.history:
        notes.append(_old_clocks_note(site.zone, start_s))
    return dates


def _old_clocks_note(zone: Zone, utc_s: float) -> str:
    """Say what clocks are taken to show before 1970, for which the tz database does not vouch."""
    offset = f"UTC{offset_text(zone.offset_s(utc_s))}"
    if zone.mean_time_longitude_deg is not None and zone.local(utc_s).tzname() == MEAN_TIME:
        assumed = (
            "This is before standard time, so clocks are taken to show the place's own mean time, "
            f"{offset}."
        )
    else:
        assumed = f"Zone history before 1970 is approximate: clocks are taken to show {offset}."
    return advised(assumed, "If they did not, give timezone.")


def era_notes(first_year: int, last_year: int) -> list[str]:
    """Write a note on what limits the accuracy far from the present."""
    if first_year >= 1900 and last_year <= 2100:
        return []
    return [
        "Outside 1900–2100, ΔT (the drift of Earth's rotation) limits the accuracy. Dates are "
        "Gregorian."
    ]
