"""When a question is about: a moment, a date or a range of dates, at a site."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from sun_mcp import limits
from sun_mcp.core.day_parts import DayPart
from sun_mcp.core.localtime import MEAN_TIME, Zone, offset_text
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.sky.model import SunModel
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, HOUR_S, Bools, Floats
from sun_mcp.inputs.parts_of_days import AskedPart, asked_part
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.times.clock import TIME_FORMS, Clock, parse_time
from sun_mcp.inputs.times.dates import DATE_FORMS, YEARS, Calendar, split_day_part
from sun_mcp.inputs.times.rules_age import old_rules_notes
from sun_mcp.inputs.times.timestamps import instant_s, split_timestamp
from sun_mcp.inputs.times.zones import check_abbreviation
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, Unreadable, quoted, reading

# At a pole the Sun rises once a year.
_LONGEST_WAIT_DAYS = 370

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


@dataclass(frozen=True)
class Moment:
    """An instant on a local date, or an event of that date which a model has yet to time."""

    day: Dates
    at: float | Named
    night_of: date | None = None
    """The date of the evening, if the moment was given as part of a night: "tonight at 1 am"."""

    def utc_s(self, model: SunModel) -> Floats:
        """Return the instant as an array of one. An event is timed by this model."""
        if not isinstance(self.at, Named):
            return np.array([self.at])
        event, noon_s = self.at.event, self.day.mean_noons_s[:1]
        utc_s, above_h = self.at.on_days(model, noon_s)
        if not np.isnan(utc_s[0]):
            return utc_s
        if event in ("dawn", "dusk"):
            cause = f"the Sun stays {'above' if above_h[0] > 12 else 'below'} −6°"
        else:
            daylight = model.day(noon_s[0]).daylight[0]
            cause = {
                "rise_only": "the Sun rises and stays up",
                "set_only": "the Sun only sets",
            }.get(daylight, f"it is {daylight.replace('_', ' ')}")
        raise Refusal(
            f"There is no {event} {self.day} at this place: {cause}. Give a clock time or "
            f'"solar noon", or for the first one from now, "next {event}".'
        )

    @property
    def is_on_horizon(self) -> bool:
        """Whether this is sunrise or sunset itself, with no minutes before or after."""
        return self.at in (Named("sunrise"), Named("sunset"))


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
    calendar, (start_name, end_name) = _calendar(site, now_s, notes, reach.years), names
    if start is None:
        notes.append(
            for_caller(
                f"No {start_name} was given, so today at the place is used: {calendar.today}."
            )
        )
    first = _date_alone(calendar, site, start, start_name) if start else calendar.today
    default_last = min(first + timedelta(reach.default_days - 1), date(reach.years[-1], 12, 31))
    last = _date_alone(calendar, site, end, end_name, first) if end else default_last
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
    return _with_notes(dates, now_s, notes)


def resolve_moment(
    site: Site, date_text: str | None, time_text: str | None, *, now_s: float, notes: list[str]
) -> Moment:
    """Read `date` and `time`. With neither it is now, and with a date alone solar noon."""
    calendar = _calendar(site, now_s, notes)
    if date_text and split_timestamp(date_text)[0]:
        date_text, time_text = _one_time(calendar, site, date_text, time_text)
    elif date_text and date_text.lower() == "now" and not time_text:
        date_text = None
    day = _date_alone(calendar, site, date_text, "date") if date_text else None
    stamp_date, time_part = split_timestamp(time_text or "now", notes)
    dated_text = stamp_date or date_text or ""
    part = split_day_part(dated_text)[1]
    if (part and not time_text) or (not stamp_date and split_day_part(time_part)[1]):
        raise Refusal(
            f"{quoted(time_text or date_text)} is a part of the day, not a moment. Give time as "
            'well, such as "21:00", "sunset" or "dusk", or ask sun_events for the day\'s events.'
        )
    if time_text is None and day:
        notes.append(
            for_caller("No time was given, so solar noon is used.", "The moment is solar noon.")
        )
        time_part = "solar noon"
    with reading("time", time_text, TIME_FORMS):
        written_day = calendar.parse(stamp_date) if stamp_date else day
        when = parse_time(time_part, notes, part, is_dated=bool(stamp_date))

    # "Now" and "next sunset" bring their own date, which any other must agree with.
    if when == Named("now"):
        if day not in (None, calendar.today):
            raise Refusal(
                f'time "now" is on {calendar.today}, not on date {day}. Give a clock time.'
            )
        if time_text is None:
            notes.append(for_caller("No date or time was given, so now is used."))
        return Moment(_one_day(site, calendar.today, now_s, notes), float(round(now_s)))
    if isinstance(when, Named) and when.is_next:
        if written_day not in (None, calendar.today):
            raise Refusal(
                f"time {quoted(time_text)} counts from now. Leave out the date, or the word next."
            )
        when, day = when._replace(is_next=False), None
        written_day = _next_day_with(when, site, calendar.today, now_s)
        notes.append(f"The next {when.event} is that of {written_day}.")
    if written_day is None:
        written_day = calendar.today
        notes.append(
            for_caller(f"No date was given, so today at the place is used: {written_day}.")
        )
    if when in (Named("dawn"), Named("dusk")):
        notes.append("Dawn and dusk are civil: the real Sun's centre is 6° below the horizon.")

    # The time may fall on another date than the one written: after midnight, or by its offset.
    if night := part == "night" and asked_part(dated_text, written_day, site, now_s):
        written_day = _evening_before(when, night, site) or written_day
    local_day = _day_within(part, written_day, when, notes)
    at: float | Named
    if isinstance(when, Named):
        at = when
    else:
        with reading("time", time_text):
            at = instant_s(local_day, when, site.zone, site.own_zone or site.zone, notes)
        local_day = site.zone.local(at).date() if when.zone else local_day
    if day not in (None, written_day, local_day):
        raise Refusal(
            f"date is {day}, but time {quoted(time_text)} is on {local_day}. Give only one."
        )
    return Moment(_one_day(site, local_day, now_s, notes), at, written_day if night else None)


def _evening_before(when: Named | Clock, night: AskedPart, site: Site) -> date | None:
    """Give the date on which a night began, if it is under way and a time is still to come in it.

    So at 00:30, "tonight at 1 am" is in half an hour, but "tonight at 9" is the coming evening.
    """
    if not (night.is_from_now and night.night_of and _is_early(when)):
        return None
    morning = night.night_of + timedelta(days=1)
    if isinstance(when, Clock) and site.zone.instant_s(morning, when.time_of_day) < night.start_s:
        return None
    return night.night_of


def _is_early(when: Named | Clock) -> bool:
    return when.seconds < 12 * HOUR_S if isinstance(when, Clock) else when.is_in_the_morning


def _next_day_with(named: Named, site: Site, today: date, now_s: float) -> date:
    """Find the first solar day whose event is still to come. Near a pole, it may be months off."""
    # A few days nearly always do, and a year costs far more.
    for days in (3, _LONGEST_WAIT_DAYS):
        dates = Dates(site, today - timedelta(days=1), today + timedelta(days=days))
        sun = PreciseSun(site.latitude, site.longitude, *dates.span_s)
        if coming := dates.where(named.on_days(sun, dates.mean_noons_s)[0] > now_s):
            return coming[0]
    raise Refusal(f"There is no {named.event} at this place in the coming year.")


def _one_time(
    calendar: Calendar, site: Site, date_text: str, time_text: str | None
) -> tuple[str | None, str]:
    """Settle a `date` that holds a time against `time`, and return the two without a clash.

    Programs write 00:00 in a date when they mean only the date.
    """
    if time_text in (None, date_text):
        return None, date_text
    inside, beside = _time_in("date", date_text), _time_in("time", time_text)
    if isinstance(inside, Clock) and isinstance(beside, Clock) and not beside.zone:
        beside = beside._replace(zone=inside.zone)
    if inside != beside and not (isinstance(inside, Clock) and inside.seconds == 0):
        raise Refusal(
            f"date {quoted(date_text)} holds a time, and time is {quoted(time_text)}. Give the "
            "date alone, or leave time out."
        )
    if inside == beside and not split_timestamp(time_text)[0]:
        return None, date_text
    return _date_alone(calendar, site, date_text, "date").isoformat(), time_text


def _day_within(part: DayPart | None, day: date, when: Named | Clock, notes: list[str]) -> date:
    """Return the date of a time in a part of the day. A night runs into the next date."""
    is_early = _is_early(when)
    if part == "night" and is_early:
        notes.append(f"That time of the night of {day} is on {day + timedelta(days=1)}.")
        return day + timedelta(days=1)
    if part and is_early != (part == "morning"):
        raise Refusal(f"The time is not in the {part}. Give the date as {day}, or another time.")
    return day


def _calendar(site: Site, now_s: float, notes: list[str], years: range = YEARS) -> Calendar:
    return Calendar(site.zone.local(now_s).date(), site.zone, site.latitude, notes, years)


def _one_day(site: Site, day: date, now_s: float, notes: list[str]) -> Dates:
    return _with_notes(Dates(site, _existing(day, site.zone), day), now_s, notes)


def _time_in(argument: str, text: str) -> Named | Clock:
    """Read the time of day in a text, and pass over any date beside it."""
    stamp_date, time_part = split_timestamp(text)
    with reading(argument, text, TIME_FORMS):
        return parse_time(time_part, [], is_dated=bool(stamp_date))


def _date_alone(
    calendar: Calendar, site: Site, text: str, argument: str, not_before: date | None = None
) -> date:
    """Read an argument that must be a date.

    A timestamp may stand for its date, where its own zone and the site's agree on it.
    """
    stamp_date, _ = split_timestamp(text, calendar.notes)
    with reading(argument, text, DATE_FORMS):
        day = _existing(calendar.parse(stamp_date or text, not_before), site.zone)
        if stamp_date and isinstance(clock := _time_in(argument, text), Clock) and clock.zone:
            utc_s = instant_s(day, clock, site.zone, site.own_zone or site.zone, [])
            if (local_day := site.zone.local(utc_s).date()) != day:
                way_out = f"Write {day} or {local_day}, with no time."
                raise Unreadable(f"is {local_day} in {site.zone.name}", way_out)
    return day


def _existing(day: date, zone: Zone) -> date:
    """Return the same date, or refuse it if the zone skipped it, as Samoa did 30 December 2011."""
    if not zone.has_date(day):
        raise Refusal(
            f"{day} does not exist in {zone.name}: the zone skipped it to cross the date line. "
            f"Use {day - timedelta(days=1)} or {day + timedelta(days=1)}."
        )
    return day


def _with_notes(dates: Dates, now_s: float, notes: list[str]) -> Dates:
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
