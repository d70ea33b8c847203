"""Moments that the Sun sets rather than the clock: sunrise, dusk, or a reading of a sundial."""

from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.sky.atmosphere import CIVIL_DEG
from sun_mcp.core.sky.model import SunModel
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import SECONDS_PER_DEGREE, Floats

SolarEvent = Literal["now", "dawn", "sunrise", "solar noon", "solar time", "sunset", "dusk"]


class Named(NamedTuple):
    """A moment of the solar day, or some time before or after it.

    Solar time is shifted from solar noon, by the sundial's hours and not the clock's.
    """

    event: SolarEvent
    shift_s: float = 0.0
    is_next: bool = False
    """Whether it is the first from now on, whatever its date."""

    def __str__(self) -> str:
        if self.event == "solar time":
            hours, minutes = divmod(round(self.shift_s / 60.0) + 720, 60)
            return f"{hours:02}:{minutes:02} solar time"
        side = "after" if self.shift_s > 0.0 else "before"
        return f"{abs(self.shift_s) / 60:g} min {side} {self.event}" if self.shift_s else self.event

    @property
    def is_in_the_morning(self) -> bool:
        is_from_noon = self.event in ("solar noon", "solar time")
        return self.shift_s < 0.0 if is_from_noon else self.event in ("dawn", "sunrise")

    def on_days(self, model: SunModel, mean_noons_s: Floats) -> tuple[Floats, Floats]:
        """Time it on consecutive solar days, with NaN where it does not happen.

        The second array has the hours that the Sun spends above the event's level on each day.
        """
        if self.event in ("dawn", "dusk"):  # Textbook models have no twilight.
            sun = PreciseSun(model.latitude_deg, model.longitude_deg, *mean_noons_s[[0, -1]])
            civil = sun.daily_crossings(CIVIL_DEG, sun.midnights_s(mean_noons_s))
            utc_s = civil.rise_s if self.event == "dawn" else civil.set_s
            return utc_s + self.shift_s, civil.hours_above
        days = model.day(mean_noons_s[0]) if mean_noons_s.size == 1 else model.days(mean_noons_s)
        utc_s = {"sunrise": days.sunrise_s, "sunset": days.sunset_s}.get(self.event, days.noon_s)
        utc_s = utc_s + self.shift_s
        if self.event == "solar time":
            utc_s = model.transits_s(utc_s, self.shift_s / SECONDS_PER_DEGREE)
        return utc_s, days.length_h

    def or_end_of_day_s(self, sun: PreciseSun, mean_noons_s: Floats) -> Floats:
        """Time it on every day. A missing one is at midnight, or at noon if the Sun stays down."""
        utc_s, above_h = self.on_days(sun, mean_noons_s)
        midnights_s = sun.midnights_s(mean_noons_s)
        edge_s = midnights_s[:-1] if self.is_in_the_morning else midnights_s[1:]
        return np.where(np.isnan(utc_s), np.where(above_h > 0.0, edge_s, mean_noons_s), utc_s)
