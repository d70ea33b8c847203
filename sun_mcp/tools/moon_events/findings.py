"""The Moon on each date of a range: its risings, its phase and the dark that it leaves."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Literal, NamedTuple, Self, get_args

import numpy as np

from sun_mcp.common.sky import LocalSky, precise_sun
from sun_mcp.core.crossings import Crossings
from sun_mcp.core.periods import Periods
from sun_mcp.core.sky.atmosphere import ASTRONOMICAL_DEG, SUNRISE_DEG
from sun_mcp.core.sky.moon import QUARTERS, Moon, Quarters
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, HOUR_S, Floats
from sun_mcp.inputs.moments import Moment
from sun_mcp.inputs.when import Dates
from sun_mcp.render.table import (
    Row,
    Table,
    TimeColumn,
    bearings,
    by_day,
    numbers,
    single,
    single_bearing,
)

Phase = Literal[
    "new", "waxing_crescent", "first_quarter", "waxing_gibbous",
    "full", "waning_gibbous", "last_quarter", "waning_crescent",
]  # fmt: skip
_PHASES: tuple[Phase, ...] = get_args(Phase)
# Within a month the Moon has all four quarters, and rises and sets even at a pole.
_MONTH_S = 32.0 * DAY_S


class Passage(NamedTuple):
    """A moonrise or a moonset."""

    time: datetime
    is_rising: bool
    azimuth_deg: float


@dataclass(frozen=True)
class MoonDays:
    """The Moon on every date of a range, and how many of those dates are listed."""

    sky: LocalSky
    sun: PreciseSun
    every_day: Table
    passages: list[Passage]
    """Every one in the range, and in the month after it."""
    moon_up: Periods
    phases: Table
    from_s: float
    """The instant from which the question looks ahead: its moment, or the start of its range."""
    night: Row | None
    """The night that a moment is in or comes before, or the one night that was asked about."""
    darkest_night: Row | None
    position: Row | None
    ignores_hills: bool
    is_brief: bool
    step_days: int = 1

    @classmethod
    def find(
        cls, dates: Dates, moment: Moment | None, *, ignores_hills: bool, is_brief: bool
    ) -> Self:
        """Follow the Moon through some dates, and place it at a moment if there is one."""
        site, (start_s, end_s), sun = dates.site, dates.span_s, precise_sun(dates)
        sky = LocalSky(dates, sun, moment.utc_s(sun).item() if moment else None)
        # Times are given to the second, so the last half second of a date is the next one's.
        span_s = min(start_s, dates.asked_s[0]) - 0.5, end_s + _MONTH_S
        moon = Moon.over(site.latitude, site.longitude, *span_s)
        horizon, quarters = moon.rises_and_sets(*span_s), moon.quarters(*span_s)
        azimuths_deg = moon.direction(horizon.utc_s).azimuth_deg()
        times = map(site.zone.local, horizon.utc_s.tolist())
        passages = list(map(Passage, times, horizon.rising.tolist(), azimuths_deg.tolist()))
        days = _days(dates, sun, moon, horizon, quarters)
        from_s = dates.asked_s[0] if sky.moment_s is None else sky.moment_s
        in_range, before = quarters.utc_s.searchsorted([end_s - 0.5, from_s - 0.5]).tolist()
        told = slice(max(in_range, before + len(QUARTERS)))
        phases = Table.of(
            "Phases", name=quarters.names[told], time=TimeColumn(site.zone, quarters.utc_s[told])
        )
        darkest, night = _night(days.row(int(np.argmax(days.columns["dark_h"])))), None
        if moment and _is_before_dawn(from_s, dates, sun):
            night = _night_before(dates)
        elif moment or dates.lone_night:
            night = _night(days.row(0))
        return cls(
            sky=sky,
            sun=sun,
            every_day=days,
            passages=passages,
            moon_up=horizon.positive(),
            phases=phases,
            from_s=from_s,
            night=night,
            darkest_night=darkest if darkest.dark_h else None,
            position=None if sky.moment_s is None else _position(moon, sky),
            ignores_hills=ignores_hills,
            is_brief=is_brief,
        )

    @cached_property
    def days(self) -> Table:
        """The listed dates."""
        return Table.of("Days", **self.every_day.read(slice(None, None, self.step_days)))

    def passages_on(self, day: date) -> list[Passage]:
        """Return the moonrises and moonsets of one date, in order."""
        return self._by_date.get(day, [])

    @cached_property
    def _by_date(self) -> dict[date, list[Passage]]:
        by_date: dict[date, list[Passage]] = {}
        for passage in self.passages:
            by_date.setdefault(passage.time.date(), []).append(passage)
        return by_date


def _night(day: Row) -> Row:
    return Row(date=day.date, dark_periods=day.dark_periods, dark_h=day.dark_h)


def _is_before_dawn(utc_s: float, dates: Dates, sun: PreciseSun) -> bool:
    """Say whether an instant is in the night that ends on the first date."""
    is_down = sun.elevation_deg(np.array([utc_s])).item() < SUNRISE_DEG
    return bool(is_down and utc_s < dates.mean_noons_s[0])


def _night_before(dates: Dates) -> Row:
    site = dates.site
    day = site.zone.local(dates.mean_noons_s[0] - DAY_S).date()
    before = MoonDays.find(Dates(site, day, day), None, ignores_hills=False, is_brief=True)
    return _night(before.every_day.row(0))


def _days(
    dates: Dates, sun: PreciseSun, moon: Moon, horizon: Crossings, quarters: Quarters
) -> Table:
    """Make a row for each date. It runs from 00:00 to 24:00, and its night from noon to noon."""
    zone = dates.site.zone
    # Two more, since the date after the last may be one that the zone skipped.
    each = list(filter(zone.has_date, (dates.first + timedelta(n) for n in range(dates.count + 2))))
    count = sum(day <= dates.last for day in each)
    midnights_s, noons_s = (
        np.array([zone.instant_s(day, clock) for day in each[: count + 1]])
        for clock in (time(), time(12))
    )
    rise_s, set_s = (
        _first_of_each_day(horizon.utc_s[horizon.rising == is_rising], midnights_s)
        for is_rising in (True, False)
    )
    # By the Sun's noon, so that a night stays whole even on the clock of a far-off zone.
    mean_noons_s = zone.mean_noons_s(dates.site.longitude, dates.first, each[count] + timedelta(1))
    nights_s = mean_noons_s[mean_noons_s.searchsorted(midnights_s)]
    is_up = horizon.positive()
    dark = sun.below(ASTRONOMICAL_DEG, nights_s[0], nights_s[-1]) - is_up
    return Table.of(
        "Days",
        date=each[:count],
        moonrise=TimeColumn(zone, rise_s),
        moonset=TimeColumn(zone, set_s),
        moonrise_azimuth_deg=_azimuths(moon, rise_s, noons_s[0]),
        moonset_azimuth_deg=_azimuths(moon, set_s, noons_s[0]),
        moon_up_h=numbers(is_up.seconds_between(midnights_s) / HOUR_S, 2),
        phase=_phase_of_each_day(quarters, midnights_s),
        illumination_percent=numbers(moon.illumination_percent(noons_s[:-1]), 2),
        dark_periods=by_day(zone, dark, nights_s, 1),
        dark_h=numbers(dark.seconds_between(nights_s) / HOUR_S, 3),
    )


def _first_of_each_day(utc_s: Floats, midnights_s: Floats) -> Floats:
    """Return the first of some instants on each date, or NaN where it has none."""
    first_s = utc_s[np.rint(utc_s).searchsorted(midnights_s[:-1])]
    return np.where(np.rint(first_s) < midnights_s[1:], first_s, np.nan)


def _azimuths(moon: Moon, utc_s: Floats, stand_in_s: float) -> list[float | None]:
    azimuth_deg = moon.direction(np.nan_to_num(utc_s, nan=stand_in_s)).azimuth_deg()
    return bearings(np.where(np.isnan(utc_s), np.nan, azimuth_deg), 2)


def _phase_of_each_day(quarters: Quarters, midnights_s: Floats) -> list[Phase]:
    """Name a date for the quarter that falls on it, or else for the phase before the next one."""
    whole_s = np.rint(quarters.utc_s)
    coming = whole_s.searchsorted(midnights_s[:-1])
    is_later = whole_s[coming] >= midnights_s[1:]
    return [
        _PHASES[_PHASES.index(quarters.names[at]) - (1 if later else 0)]
        for at, later in zip(coming.tolist(), is_later.tolist(), strict=True)
    ]


def _position(moon: Moon, sky: LocalSky) -> Row:
    utc_s = np.array([sky.moment_s], dtype=float)
    elevation_deg, azimuth_deg = moon.angles_deg(utc_s, apparent=False)
    month_s = utc_s[0] - _MONTH_S, utc_s[0]
    past = Moon.over(sky.site.latitude, sky.site.longitude, *month_s).quarters(*month_s)
    new_moon_s = past.utc_s[np.array(past.names) == "new"][-1]
    return Row(
        time=sky.moment,
        elevation_deg=single(elevation_deg),
        apparent_elevation_deg=single(moon.elevation_deg(utc_s, apparent=True)),
        azimuth_deg=single_bearing(azimuth_deg),
        is_up=bool(moon.clearance_deg(utc_s).item() > 0.0),
        illumination_percent=round(moon.illumination_percent(utc_s).item(), 2),
        age_days=round(float(utc_s[0] - new_moon_s) / DAY_S, 2),
        distance_km=float(round(moon.distance_km(utc_s).item())),
    )
