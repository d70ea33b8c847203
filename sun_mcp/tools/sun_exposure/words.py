"""What `sun_exposure` found, and its headline."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from sun_mcp.common import sentences
from sun_mcp.common.date_spans import DateRun, told_spans
from sun_mcp.common.sky import LocalSky
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Screen
from sun_mcp.core.units import Floats
from sun_mcp.render import phrases
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Row, Table, by_day, numbers
from sun_mcp.tools.sun_exposure.loss import PERIODS_TOLD, told_loss

_OBSTACLES_TOLD = 5


@dataclass(frozen=True)
class Exposure:
    """When a spot is in sun on each day of a range, and how many of those days are listed."""

    sky: LocalSky
    hours: DayHours | None
    lit: Periods
    midnights_s: Floats
    sun_h: Floats
    mean_sun_h: float
    mean_open_sky_h: float
    mean_unobstructed_h: float
    sunless_spans: list[DateRun]
    dark_dates: list[date]
    """Those on which even open ground gets no sun."""
    loss: Row | None
    months: Table
    step_days: int = 1

    @cached_property
    def days(self) -> Table:
        """The listed days."""
        step, dates = self.step_days, self.sky.dates
        periods = by_day(dates.site.zone, self.lit, self.midnights_s, step)
        sun_h = numbers(self.sun_h[::step])
        return Table.of("By day", date=dates.each[::step], sun_h=sun_h, periods=periods)


def obstacle_facts(obstacles: tuple[Screen, ...]) -> dict[str, str]:
    """List the angles that rules of thumb ask for, and that show a misplaced obstacle."""
    facts = {}
    for number, obstacle in enumerate(obstacles[:_OBSTACLES_TOLD], 1):
        left_deg, right_deg = obstacle.sides_deg() % 360.0
        facts[f"Obstacle {number}"] = (
            f"azimuth {left_deg:.1f}° to {right_deg:.1f}°, up to {obstacle.top_deg():.1f}° high"
        )
    return facts


def exposure_headline(found: Exposure, ruler: Ruler) -> str:
    dates, wall, sun_h = found.sky.dates, found.sky.obstruction.wall, found.sun_h
    spot = f"a wall or window facing {phrases.bearing(wall.facing_deg)}" if wall else "this spot"
    if wall and wall.eave_depth_m:
        below, deep = map(ruler.length, (wall.eave_height_m, wall.eave_depth_m))
        spot += f", {below} below an eave {deep} deep,"
    gets = f"{phrases.duration(found.mean_sun_h)} of direct sun" if sun_h.any() else "no direct sun"
    day = found.days.row(0)
    if dates.count > 1 and sun_h.any():
        least, most = phrases.duration(sun_h.min()), phrases.duration(sun_h.max())
        gets += f" a day on average (least {least}, most {most})"
    elif 0 < len(day.periods) <= PERIODS_TOLD:
        gets += f" ({sentences.from_to(day.periods, day.date)})"
    hours = f", {found.hours}" if found.hours else ""
    sky = "under a clear sky"
    if found.sky.obstruction.is_flat:
        sky += ", with a flat horizon (no hills or buildings were given)"
    headline = f"{dates.site.opening} {dates}{hours}, {spot} gets {gets} {sky}."
    if not found.sky.obstruction.is_flat:
        lost = phrases.duration(max(found.mean_unobstructed_h - found.mean_sun_h, 0.0))
        headline += (
            f" The skyline takes {lost}{' a day' if dates.count > 1 else ''}: without it, the same "
            f"{'wall' if wall else 'spot'} would get "
            f"{phrases.duration(found.mean_unobstructed_h)}."
        )
    if found.loss and dates.count > 1:
        headline += f" {told_loss(found.loss, dates)}"
    if found.sunless_spans and sun_h.any():
        headline += f" The spot has no sun at all {told_spans(found.sunless_spans)}."
    return headline
