"""A test of each day, such as `day_length < 14` or `sunrise > 08:00`."""

import re
from typing import NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.days import by_the_clock_s
from sun_mcp.core.sky.model import SolarDays
from sun_mcp.core.units import HOUR_S, Bools, Floats
from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal, quoted

_CONDITION = re.compile(
    r"""
    (?P<subject>day[_\ ]?length(?:_h)? | daylight | sunrise | sunset) \ ?
    (?: (?P<less><=? | ≤ | before | under) | >=? | ≥ | after | over ) \ ?
    (?P<hours>\d\d?(?:[.,]\d{1,6})?) (?:\ ?[:h]\ ?(?P<minutes>[0-5]\d)(?::00)?)? \ ?
    (?: (?P<half>[ap])\.?m\.? | h | hrs? | hours? | min )?
    """,
    re.VERBOSE,
)
_EXAMPLES = '"day_length < 14", "sunrise > 08:00" or, after midnight, "sunset > 24:30"'


class Condition(NamedTuple):
    """`hours` is a length, or a clock time that may pass 24."""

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
        """Never, for an event that does not happen."""
        hours = days.length_h
        if self.subject != "day_length":
            self._check_side_of_noon(by_the_clock_s(days.noon_s, zone, mean_noons_s) / HOUR_S)
            events_s = days.sunrise_s if self.subject == "sunrise" else days.sunset_s
            hours = by_the_clock_s(events_s, zone, mean_noons_s) / HOUR_S
        return np.less(hours, self.hours) if self.is_less else np.greater(hours, self.hours)

    def _check_side_of_noon(self, noons_h: Floats) -> None:
        """`sunset < 5` means the afternoon, and would otherwise match no day, silently."""
        is_sunset = self.subject == "sunset"
        if self.hours < noons_h.min() - 1.0 if is_sunset else self.hours > noons_h.max() + 1.0:
            raise Refusal(
                f"condition asks whether {self}, which is the wrong side of noon. Use the 24-hour "
                f"clock, as in {_EXAMPLES}."
            )


def parse_condition(text: str) -> Condition:
    """The subject, a sign, and hours or a clock time."""
    if found := _CONDITION.fullmatch(plain(text)):
        subject = found["subject"] if found["subject"].startswith("sun") else "day_length"
        hours = float(found["hours"].replace(",", "."))
        has_fraction = not found["hours"].isdecimal()
        is_sound = not (has_fraction and (found["minutes"] or subject != "day_length"))
        if found["half"]:
            is_sound &= subject != "day_length" and hours <= 12
            hours = hours % 12 + (12 if found["half"] == "p" else 0)
        hours += int(found["minutes"] or 0) / 60
        if is_sound and hours <= (24 if subject == "day_length" else 36):
            return Condition(subject, bool(found["less"]), hours)
    raise Refusal(f"condition {quoted(text)} cannot be read. Give one test, as in {_EXAMPLES}.")
