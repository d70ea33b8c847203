"""When a spot is in sun, day by day, and what takes the rest."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sun_mcp.common.date_spans import DateRun, day_count, runs_of
from sun_mcp.common.sky import LocalSky
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.precise import hours_by_day
from sun_mcp.core.units import HOUR_S, Floats
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import LEAST_TOLD_H
from sun_mcp.render.table import Interval, by_day, intervals, numbers


class DaySun(NamedTuple):
    date: date
    sun_h: float | None
    periods: list[Interval]


class LostSun(NamedTuple):
    """The days on which some sun is lost, and the worst of them."""

    date_spans: list[DateRun]
    worst_date: date
    worst_lost_h: float
    worst_periods: list[Interval]


@dataclass(frozen=True)
class DailySun:
    """Some periods of sun, and their hours on each day of a range."""

    dates: Dates
    midnights_s: Floats
    threshold_h: float | None
    lit: Periods

    @cached_property
    def sun_h(self) -> Floats:
        return hours_by_day(self.lit, self.midnights_s)

    @property
    def mean_sun_h(self) -> float:
        return round(float(self.sun_h.mean()), 4)

    @cached_property
    def date_spans(self) -> list[DateRun] | None:
        """The days that reach the threshold, if there is one."""
        enough_h = self.threshold_h
        return runs_of(self.dates.where(self.sun_h.round(4) >= enough_h)) if enough_h else None

    @property
    def matching_days(self) -> int | None:
        return None if self.date_spans is None else day_count(self.date_spans)

    @cached_property
    def months(self) -> dict[str, float]:
        """The mean of each month's days within the range, by a name such as `2027-03`."""
        months, which = np.unique([str(day)[:7] for day in self.dates.each], return_inverse=True)
        means_h = (np.bincount(which, self.sun_h) / np.bincount(which)).round(4)
        return dict(zip(months.tolist(), means_h.tolist(), strict=True))

    def lost_by(self, left: "DailySun") -> LostSun | None:
        """Sum up the sun that is not left. It is None if no day loses anything."""
        lost_s = (hidden := self.lit - left.lit).seconds_between(self.midnights_s)
        if not (days := self.dates.where(lost_s >= LEAST_TOLD_H * HOUR_S)):
            return None
        at = int(lost_s.argmax())
        periods = intervals(self.dates.site.zone, hidden.within(*self.midnights_s[at : at + 2]))
        periods = [period for period in periods if period.start != period.end]
        return LostSun(runs_of(days), self.dates.each[at], round(lost_s[at] / HOUR_S, 4), periods)


@dataclass(frozen=True)
class Exposure:
    """A spot's sun on each day of a range, and how many of those days are listed."""

    sky: LocalSky
    hours: DayHours | None
    after: DailySun
    before: DailySun | None
    unobstructed: DailySun
    """The sun of the same wall and eave, with nothing around them."""
    open_sky: DailySun
    loss: LostSun | None
    proposals_loss: LostSun | None
    sunless_spans: list[DateRun]
    by_facing: dict[float, float]
    """The mean hours on upright walls, by their facing, if all were asked for."""
    is_brief: bool
    step_days: int = 1

    @property
    def without(self) -> tuple[str, DailySun] | None:
        """What takes some of the sun, the proposal or else the skyline, and the sun without it."""
        if self.before:
            return "the proposal", self.before
        return None if self.sky.vantage.scene.is_flat else ("the skyline", self.unobstructed)

    @cached_property
    def days(self) -> list[DaySun]:
        """The listed days."""
        step, dates, after = self.step_days, self.sky.dates, self.after
        periods = by_day(dates.site.zone, after.lit, after.midnights_s, step)
        return list(map(DaySun, dates.each[::step], numbers(after.sun_h[::step]), periods))
