"""The moment that a question is about, from its date and its time."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from sun_mcp.core.day_parts import DayPart
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.sky.model import SunModel
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, Floats
from sun_mcp.inputs.parts_of_days import AskedPart, asked_part
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.times.clock import TIME_FORMS, Clock, parse_time
from sun_mcp.inputs.times.dates import Calendar, split_day_part
from sun_mcp.inputs.times.timestamps import instant_s, split_timestamp
from sun_mcp.inputs.when import Dates, calendar_at, date_alone, existing, time_in, with_notes
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal, quoted, reading

# At a pole the Sun rises once a year.
_LONGEST_WAIT_DAYS = 370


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


def resolve_moment(
    site: Site, date_text: str | None, time_text: str | None, *, now_s: float, notes: list[str]
) -> Moment:
    """Read `date` and `time`. With neither it is now, and with a date alone solar noon."""
    calendar = calendar_at(site, now_s, notes)
    if date_text and split_timestamp(date_text)[0]:
        date_text, time_text = _one_time(calendar, site, date_text, time_text)
    elif date_text and date_text.lower() == "now" and not time_text:
        date_text = None
    day = date_alone(calendar, site, date_text, "date") if date_text else None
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
    inside, beside = time_in("date", date_text), time_in("time", time_text)
    if isinstance(inside, Clock) and isinstance(beside, Clock) and not beside.zone:
        beside = beside._replace(zone=inside.zone)
    if inside != beside and not (isinstance(inside, Clock) and inside.seconds == 0):
        raise Refusal(
            f"date {quoted(date_text)} holds a time, and time is {quoted(time_text)}. Give the "
            "date alone, or leave time out."
        )
    if inside == beside and not split_timestamp(time_text)[0]:
        return None, date_text
    return date_alone(calendar, site, date_text, "date").isoformat(), time_text


def _day_within(part: DayPart | None, day: date, when: Named | Clock, notes: list[str]) -> date:
    """Return the date of a time in a part of the day. A night runs into the next date."""
    is_early = _is_early(when)
    if part == "night" and is_early:
        notes.append(f"That time of the night of {day} is on {day + timedelta(days=1)}.")
        return day + timedelta(days=1)
    if part and is_early != (part == "morning"):
        raise Refusal(f"The time is not in the {part}. Give the date as {day}, or another time.")
    return day


def _one_day(site: Site, day: date, now_s: float, notes: list[str]) -> Dates:
    return with_notes(Dates(site, existing(day, site.zone), day), now_s, notes)
