"""The sun on a window and its blind: at each listed time, at the strongest, and at solstices."""

from datetime import date, datetime
from typing import Any, NamedTuple

import numpy as np

from sun_mcp.common.sky import precise_sun
from sun_mcp.core.energy.clear_sky import clear_sky
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.window import Window, slat_angle_deg
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import MINUTE_S, Bools, Floats
from sun_mcp.inputs.when import Dates
from sun_mcp.render.drawings import Ray
from sun_mcp.render.table import TimeColumn, bearings, numbers

# The haze only ranks a day's moments, so a usual value will do.
_LINKE_TURBIDITY = 3.0
# Less would be told as 0%.
_LEAST_TOLD_PERCENT = 0.51
_LOWEST_RAY_DEG = 5.0


class GlassSun(NamedTuple):
    """The sun on the glass at one time, and the blind that stops it."""

    time: datetime
    profile_angle_deg: float
    sunlit_percent: float
    reach_m: float
    blind_drop_m: float | None
    slat_angle_deg: float | None
    apparent_elevation_deg: float
    azimuth_deg: float
    blind_percent: float | None


class Room(NamedTuple):
    """A window, with the desk that a blind is to protect and the sizes of the blind's slats."""

    window: Window
    desk_m: tuple[float, float] | None
    """How far into the room the desk starts, and its height."""
    slats_mm: tuple[float, float] | None
    """The width of the slats, and their spacing."""

    def rows(self, sun: PreciseSun, times: TimeColumn, is_lit: Bools) -> list[GlassSun]:
        """List the sun on the glass. Where none is lit, the blind may stay open."""
        window = self.window
        elevation_deg, azimuth_deg = sun.angles_deg(times.utc_s, apparent=True)
        # A Sun exactly on the horizon would reach infinitely far.
        profile_deg = window.profile_deg(np.maximum(elevation_deg, 1e-4), azimuth_deg)
        drop_m = slats_deg = np.full(profile_deg.shape, np.nan)

        def or_unlit(values: Floats, unlit: Floats | float = 0.0) -> Floats:
            return np.where(is_lit, values, unlit)

        if self.desk_m:
            drop_m = or_unlit(window.blind_drop_m(profile_deg, *self.desk_m))
        if self.slats_mm:
            slats_deg = or_unlit(slat_angle_deg(profile_deg, *self.slats_mm))
        unlit_deg = window.profile_deg(elevation_deg, azimuth_deg)
        columns: list[Any] = [
            times,
            numbers(or_unlit(profile_deg, unlit_deg)),
            numbers(or_unlit(100.0 * window.lit_share(profile_deg, azimuth_deg)), 2),
            numbers(or_unlit(window.reach_m(profile_deg)), 3),
            numbers(drop_m, 3),
            numbers(slats_deg, 2),
            numbers(elevation_deg),
            bearings(azimuth_deg),
            numbers(or_unlit(100.0 * drop_m / window.height_m), 1),
        ]
        return list(map(GlassSun, *columns))

    def while_lit(
        self, sun: PreciseSun, steps: TimeColumn, lit: Periods, span_s: Floats
    ) -> tuple[list[GlassSun], GlassSun | None]:
        """List the steps at which the glass is lit, and find a span's strongest sun."""

        def rows_at(utc_s: Floats) -> list[GlassSun]:
            times = TimeColumn(steps.zone, utc_s[lit.holds(utc_s)])
            return self.rows(sun, times, np.full(len(times), True))

        rows = rows_at(steps.utc_s)
        if strongest := self._strongest(sun, rows):
            return rows, strongest
        # The sun may come and go between two steps.
        minutes = np.arange(np.ceil(span_s[0] / MINUTE_S), span_s[1] / MINUTE_S)
        return rows, self._strongest(sun, rows_at(minutes * MINUTE_S))

    def _strongest(self, sun: PreciseSun, rows: list[GlassSun]) -> GlassSun | None:
        """Find the row in which the most of a clear sky's beam gets in.

        If some rows need the blind, it is one of those. It is None if no row lights enough of the
        glass to tell.
        """
        utc_s = np.array([row.time.timestamp() for row in rows])
        lit_percent = np.array([row.sunlit_percent for row in rows])
        is_fit = lit_percent >= _LEAST_TOLD_PERCENT
        if not is_fit.any():
            return None
        needs_blind = is_fit & np.array([bool(row.blind_drop_m) for row in rows])
        dni_w_m2 = clear_sky(sun, utc_s, _LINKE_TURBIDITY).dni
        beam_w_m2 = self.window.beam_w_m2(dni_w_m2, *sun.angles_deg(utc_s, apparent=True))
        is_chosen = needs_blind if needs_blind.any() else is_fit
        return rows[np.where(is_chosen, beam_w_m2 * lit_percent, -np.inf).argmax()]


def solstice_rays(window: Window, dates: Dates) -> tuple[Ray, Ray]:
    """Find the rays that are most nearly in front at midsummer and at midwinter, in that order."""
    days = [Dates(dates.site, day := date(dates.first.year, month, 21), day) for month in (6, 12)]
    summer, winter = days if dates.site.latitude >= 0 else days[::-1]
    return _ray("Midsummer", window, summer), _ray("Midwinter", window, winter)


def _ray(name: str, window: Window, day: Dates) -> Ray:
    """Find the minute of a day at which the Sun is most nearly in front of the window."""
    sun = precise_sun(day)
    utc_s = np.arange(*day.span_s, MINUTE_S)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    # A Sun on the horizon would make a flat ray that shows nothing. Near the poles, half of the
    # day's highest elevation has to do.
    is_high = elevation_deg > max(min(_LOWEST_RAY_DEG, elevation_deg.max(initial=0.0) / 2), 0.0)
    aside_deg = np.where(is_high, window.wall.aside_deg(azimuth_deg), 180.0)
    if aside_deg.min(initial=180.0) >= window.wall.widest_deg:
        return Ray(name, day.first, None, None)
    at = aside_deg.argmin()
    profile_deg = float(window.profile_deg(elevation_deg, azimuth_deg)[at])
    return Ray(name, day.first, f"{day.site.zone.local(utc_s[at]):%H:%M}", profile_deg)
