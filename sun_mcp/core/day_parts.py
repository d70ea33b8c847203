"""When a date's morning, afternoon, evening and night are, at a place."""

from datetime import date, time, timedelta
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S

DayPart = Literal["morning", "afternoon", "evening", "night"]


class DayParts(NamedTuple):
    """The instants that part a day, from its 00:00 to the next sunrise."""

    start_s: float
    noon_s: float
    evening_s: float
    sunset_s: float
    end_s: float
    next_sunrise_s: float

    @classmethod
    def on(cls, day: date, latitude: float, longitude: float, zone: Zone) -> "DayParts":
        """Time a date's parts. Where the Sun does not set or rise, 18:00 and 06:00 stand in."""
        tomorrow = day + timedelta(days=1)
        start_s, end_s = zone.span_s(day, day)
        noon_s, six_s = zone.instant_s(day, time(12)), zone.instant_s(day, time(18))
        mean_noons_s = zone.mean_noons_s(longitude, day, day)[0] + np.array([0.0, 24 * HOUR_S])
        days = PreciseSun(latitude, longitude, *mean_noons_s).days(mean_noons_s)
        # A full Moon rises up to an hour before sunset, and that is already the evening.
        evening_s = max(noon_s, float(np.fmin(six_s, days.sunset_s[0] - HOUR_S)))
        sunset_s = float(np.nan_to_num(days.sunset_s[0], nan=six_s))
        sunrise_s = float(np.nan_to_num(days.sunrise_s[1], nan=zone.instant_s(tomorrow, time(6))))
        return cls(start_s, noon_s, evening_s, sunset_s, end_s, sunrise_s)

    def span_s(self, part: DayPart) -> tuple[float, float]:
        """Return the start and the end of a part. The evening overlaps its neighbours."""
        return {
            "morning": (self.start_s, self.noon_s),
            "afternoon": (self.noon_s, max(self.evening_s, self.sunset_s)),
            "evening": (self.evening_s, max(self.end_s, self.sunset_s)),
            "night": (self.evening_s, self.next_sunrise_s),
        }[part]
