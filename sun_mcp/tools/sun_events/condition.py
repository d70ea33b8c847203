"""A test of each day, such as `day_length < 14` or `sunrise > 08:00`."""

import re
from contextlib import suppress
from typing import NamedTuple, cast

import numpy as np

from sun_mcp.common.date_spans import on_dates
from sun_mcp.core.sky.day_events import Named, SolarEvent
from sun_mcp.core.sky.days import by_the_clock_s
from sun_mcp.core.sky.model import SolarDays
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, Bools, Floats
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.clock import duration_s, parse_clock
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal, Unreadable, Unrecognised, reading
from sun_mcp.render.phrases import round_duration

_CONDITION = re.compile(
    r"(?:civil[_ ])?(?P<subject>day[_ ]?length(?:_h)?|daylight|sunrise|sunset|dawn|dusk) ?"
    r"(?P<sign><=?|≤|before|under|at most|>=?|≥|after|over|at least) ?(?P<value>.+)"
)
_LESS, _OR_EQUAL = (
    ("<", "<=", "≤", "before", "under", "at most"),
    ("<=", "≤", "at most", ">=", "≥", "at least"),
)
_SAME_H = 1e-9
_EXAMPLES = '"day_length < 14", "sunrise > 08:00" or, after midnight, "sunset > 24:30"'


class Condition(NamedTuple):
    """A test of a day's length, or of the time of one of its events.

    `hours` is a length, or a clock time that may pass 24.
    """

    event: Named | None
    """The event whose time is tested. It is None for a test of the day's length."""
    is_less: bool
    or_equal: bool
    hours: float

    def __str__(self) -> str:
        if self.event:
            whole, minutes = divmod(round(self.hours * 60), 60)
            side = f"{'at or ' if self.or_equal else ''}{'before' if self.is_less else 'after'}"
            civil = "civil " if self.event.event in ("dawn", "dusk") else ""
            return f"{civil}{self.event} is {side} {whole:02}:{minutes:02}"
        length = round_duration(self.hours)
        if self.or_equal:
            return f"the day lasts {'at most' if self.is_less else 'at least'} {length}"
        return f"the day is {'shorter' if self.is_less else 'longer'} than {length}"

    def holds(self, sun: PreciseSun, days: SolarDays, dates: Dates, notes: list[str]) -> Bools:
        """Say which days pass the test. A day on which the event does not happen never does."""
        hours, zone, noons_s = days.length_h, dates.site.zone, dates.mean_noons_s
        if self.event:
            self._check_side_of_noon(
                self.event, by_the_clock_s(days.noon_s, zone, noons_s) / HOUR_S
            )
            events_s = np.rint(self.event.on_days(sun, noons_s)[0])  # As they are printed.
            hours = by_the_clock_s(events_s, zone, noons_s) / HOUR_S
            if missing := dates.where(np.isnan(events_s)):
                notes.append(f"Days with no {self.event} never match: {on_dates(missing)}.")
        elif not self.or_equal and self.hours == (0.0 if self.is_less else 24.0):
            sign = "<= 0" if self.is_less else ">= 24"
            notes.append(
                for_caller(
                    f'No day passes that. For a polar day or night, give "day_length {sign}".'
                )
            )
        is_equal = np.abs(hours - self.hours) < _SAME_H
        is_past = hours < self.hours if self.is_less else hours > self.hours
        return is_past | is_equal if self.or_equal else is_past & ~is_equal

    def _check_side_of_noon(self, event: Named, noons_h: Floats) -> None:
        """Refuse a time on the wrong side of noon.

        `sunset < 5` means the afternoon, and would otherwise match no day, silently.
        """
        is_late, is_early = self.hours > noons_h.max() + 1.0, self.hours < noons_h.min() - 1.0
        if is_late if event.is_in_the_morning else is_early:
            raise Refusal(
                f"condition asks whether {self}, which is the wrong side of noon. Use the 24-hour "
                f"clock, as in {_EXAMPLES}."
            )


def parse_condition(text: str) -> Condition:
    """Read a subject, a sign, and then a length or a clock time. A bare number is hours."""
    with reading("condition", text, f"Give one test, as in {_EXAMPLES}."):
        if found := _CONDITION.fullmatch(plain(text)):
            subject, sign = found.group("subject", "sign")
            event = None if subject.startswith("day") else Named(cast(SolarEvent, subject))
            if (value_s := _value_s(event, found["value"])) is not None:
                return Condition(event, sign in _LESS, sign in _OR_EQUAL, value_s / HOUR_S)
        raise Unrecognised("cannot be read")


def _value_s(event: Named | None, written: str) -> float | None:
    """Read the length or the clock time after a sign, or return None if it is neither."""
    if event is None:
        length_s = duration_s(f"{written} h" if re.fullmatch(r"[\d.,]+", written) else written)
        return None if length_s is None or length_s > 24 * HOUR_S else length_s
    with suppress(Unreadable):
        is_bare_hour = re.fullmatch(r"\d\d?", written)
        clock = parse_clock(f"{written}:00" if is_bare_hour else written, [], latest_h=36)
        return None if clock.zone else clock.seconds
    return None
