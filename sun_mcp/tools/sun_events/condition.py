"""A test of each day, such as `day_length < 14` or `sunrise > 08:00`."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.days import by_the_clock_s
from sun_mcp.core.sky.model import SolarDays
from sun_mcp.core.units import HOUR_S, Bools, Floats
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.clock import duration_s, parse_clock
from sun_mcp.refusal import Refusal, Unreadable, Unrecognised, reading

_CONDITION = re.compile(
    r"(?P<subject>day[_ ]?length(?:_h)?|daylight|sunrise|sunset) ?"
    r"(?:(?P<less><=?|≤|before|under)|>=?|≥|after|over) ?(?P<value>.+)"
)
_EXAMPLES = '"day_length < 14", "sunrise > 08:00" or, after midnight, "sunset > 24:30"'


class Condition(NamedTuple):
    """A test of a day's length, sunrise or sunset.

    `hours` is a length, or a clock time that may pass 24.
    """

    subject: str
    is_less: bool
    hours: float

    def __str__(self) -> str:
        whole, minutes = divmod(round(self.hours * 60), 60)
        if self.subject == "day_length":
            length = f"{whole} h {minutes:02} min" if minutes else f"{whole} h"
            return f"the day is {'shorter' if self.is_less else 'longer'} than {length}"
        return f"{self.subject} is {'before' if self.is_less else 'after'} {whole:02}:{minutes:02}"

    def holds(self, days: SolarDays, zone: Zone, mean_noons_s: Floats) -> Bools:
        """Say which days pass the test. A day on which the event does not happen never does."""
        hours = days.length_h
        if self.subject != "day_length":
            self._check_side_of_noon(by_the_clock_s(days.noon_s, zone, mean_noons_s) / HOUR_S)
            events_s = days.sunrise_s if self.subject == "sunrise" else days.sunset_s
            hours = by_the_clock_s(events_s, zone, mean_noons_s) / HOUR_S
        return np.less(hours, self.hours) if self.is_less else np.greater(hours, self.hours)

    def _check_side_of_noon(self, noons_h: Floats) -> None:
        """Refuse a time on the wrong side of noon.

        `sunset < 5` means the afternoon, and would otherwise match no day, silently.
        """
        is_sunset = self.subject == "sunset"
        if self.hours < noons_h.min() - 1.0 if is_sunset else self.hours > noons_h.max() + 1.0:
            raise Refusal(
                f"condition asks whether {self}, which is the wrong side of noon. Use the 24-hour "
                f"clock, as in {_EXAMPLES}."
            )


def parse_condition(text: str) -> Condition:
    """Read a subject, a sign, and then a length or a clock time. A bare number is hours."""
    with reading("condition", text, f"Give one test, as in {_EXAMPLES}."):
        if found := _CONDITION.fullmatch(plain(text)):
            subject = found["subject"] if found["subject"].startswith("sun") else "day_length"
            if (value_s := _value_s(subject, found["value"])) is not None:
                return Condition(subject, bool(found["less"]), value_s / HOUR_S)
        raise Unrecognised("cannot be read")


def _value_s(subject: str, written: str) -> float | None:
    if subject == "day_length":
        length_s = duration_s(f"{written} h" if re.fullmatch(r"[\d.,]+", written) else written)
        return None if length_s is None or length_s > 24 * HOUR_S else length_s
    with suppress(Unreadable):
        is_bare_hour = re.fullmatch(r"\d\d?", written)
        clock = parse_clock(f"{written}:00" if is_bare_hour else written, [], latest_h=36)
        return None if clock.zone else clock.seconds
    return None
