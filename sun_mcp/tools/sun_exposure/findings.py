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
from sun_mcp.core.units import Floats
from sun_mcp.inputs.when import Dates
from sun_mcp.render.table import Interval, by_day, numbers
from sun_mcp.tools.sun_exposure.loss import LostSun


class DaySun(NamedTuple):
    date: date
    sun_h: float | None
    periods: list[Interval]


class MonthSun(NamedTuple):
    month: str
    mean_sun_h: float | None


class WallSun(NamedTuple):
    azimuth_deg: float
    mean_sun_h: float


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
    def months(self) -> list[MonthSun]:
        """Each month, as `2027-03`, with the mean of its days within the range."""
        months, which = np.unique([str(day)[:7] for day in self.dates.each], return_inverse=True)
        means_h = np.bincount(which, self.sun_h) / np.bincount(which)
        return list(map(MonthSun, months.tolist(), numbers(means_h)))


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
    by_facing: list[WallSun] | None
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
