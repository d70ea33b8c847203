"""The sun on a window at each listed time, its blind, and which of those times matters most."""

from typing import NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp.common.sky import ApparentElevation, Azimuth
from sun_mcp.core.energy.clear_sky import clear_sky
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.window import Window, slat_angle_deg
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import MINUTE_S, Bools, Floats
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.render.table import Row, Table, TimeColumn, bearings, numbers

# The haze only ranks a day's moments, so a usual value will do.
_LINKE_TURBIDITY = 3.0
# Less would be told as 0%.
_LEAST_TOLD_PERCENT = 0.51


class WindowRow(Part):
    time: Timestamp
    profile_angle_deg: float = Field(description="The apparent elevation, square to the wall.")
    sunlit_percent: float = Field(description="Of the glass.")
    reach_m: float = Field(description="Along the floor, square from the glass, with no blind.")
    blind_drop_m: float | None = Field(description="Down from the top of the glass.")
    slat_angle_deg: float | None = Field(description="From level, outer edge down.")
    apparent_elevation_deg: ApparentElevation
    azimuth_deg: Azimuth
    blind_percent: float | None = Field(description="That drop, of the glass's height. 0 is open.")


class Room(NamedTuple):
    """A window, with the desk that a blind is to protect and the sizes of the blind's slats."""

    window: Window
    desk_m: tuple[float, float] | None
    """How far into the room the desk starts, and its height."""
    slats_mm: tuple[float, float] | None
    """The width of the slats, and their spacing."""

    def rows(self, title: str, sun: PreciseSun, times: TimeColumn, is_lit: Bools) -> Table:
        """Tabulate the sun on the glass. Where none is lit, the blind may stay open."""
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
        return Table.of(
            title,
            time=times,
            profile_angle_deg=numbers(or_unlit(profile_deg, unlit_deg)),
            sunlit_percent=numbers(or_unlit(100.0 * window.lit_share(profile_deg, azimuth_deg)), 2),
            reach_m=numbers(or_unlit(window.reach_m(profile_deg)), 3),
            blind_drop_m=numbers(drop_m, 3),
            slat_angle_deg=numbers(slats_deg, 2),
            apparent_elevation_deg=numbers(elevation_deg),
            azimuth_deg=bearings(azimuth_deg),
            blind_percent=numbers(or_unlit(100.0 * drop_m / window.height_m), 1),
        )

    def while_lit(
        self, sun: PreciseSun, steps: TimeColumn, lit: Periods, span_s: Floats
    ) -> tuple[Table, Row | None]:
        """Tabulate the steps at which the glass is lit, and find a span's strongest sun."""

        def rows_at(utc_s: Floats) -> Table:
            times = TimeColumn(steps.zone, utc_s[lit.holds(utc_s)])
            return self.rows("While the glass is lit", sun, times, np.full(len(times), True))

        rows = rows_at(steps.utc_s)
        if strongest := self._strongest(sun, rows):
            return rows, strongest
        # The sun may come and go between two steps.
        minutes = np.arange(np.ceil(span_s[0] / MINUTE_S), span_s[1] / MINUTE_S)
        return rows, self._strongest(sun, rows_at(minutes * MINUTE_S))

    def _strongest(self, sun: PreciseSun, rows: Table) -> Row | None:
        """Find the row in which the most of a clear sky's beam gets in.

        If some rows need the blind, it is one of those. It is None if no row lights enough of the
        glass to tell.
        """
        utc_s = np.array([time.timestamp() for time in rows.columns["time"]])
        lit_percent = np.array(rows.columns["sunlit_percent"])
        is_fit = lit_percent >= _LEAST_TOLD_PERCENT
        if not is_fit.any():
            return None
        needs_blind = is_fit & np.array([bool(drop_m) for drop_m in rows.columns["blind_drop_m"]])
        dni_w_m2 = clear_sky(sun, utc_s, _LINKE_TURBIDITY).dni
        beam_w_m2 = self.window.beam_w_m2(dni_w_m2, *sun.angles_deg(utc_s, apparent=True))
        is_chosen = needs_blind if needs_blind.any() else is_fit
        return rows.row(int(np.where(is_chosen, beam_w_m2 * lit_percent, -np.inf).argmax()))
