"""What `sun_exposure` found, and its headline."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from sun_mcp.common import sentences
from sun_mcp.common.date_spans import DateRun, told_spans
from sun_mcp.common.sky import LocalSky
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.obstruction import Obstruction, Screen
from sun_mcp.core.units import Floats, compass_point
from sun_mcp.render import phrases
from sun_mcp.render.phrases import duration
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Row, Table, by_day, numbers
from sun_mcp.tools.sun_exposure.loss import told_loss

_OBSTACLES_TOLD = 5


@dataclass(frozen=True)
class Exposure:
    """When a spot is in sun on each day of a range, and how many of those days are listed."""

    sky: LocalSky
    hours: DayHours | None
    lit: Periods
    midnights_s: Floats
    sun_h: Floats
    without: tuple[str, Floats] | None
    """What takes some of the sun, the proposal or else the skyline, and the hours without it."""
    mean_sun_h: float
    mean_open_sky_h: float
    mean_unobstructed_h: float
    sunless_spans: list[DateRun]
    dark_dates: list[date]
    """The dates on which even open ground gets no sun."""
    loss: Row | None
    months: Table
    before: Row | None
    """The figures without the proposed shapes, as the fields of `ExposureBefore`."""
    date_spans: list[DateRun] | None
    by_facing: Table | None
    is_brief: bool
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


def exposure_subject(around: Obstruction, ruler: Ruler) -> str:
    """Name what is lit, so that the files and calendar entries of two walls do not look alike."""
    on = ""
    if wall := around.wall:
        facing = phrases.facing(wall.facing_deg)
        on = f" on a {'wall' if wall.is_upright else 'slope'} facing {facing}"
    return f"Direct sun{on}{sentences.at_spot(around, ruler)}"


def exposure_headline(found: Exposure, threshold_h: float | None, ruler: Ruler) -> str:
    """Say how much sun the spot gets, then what was asked besides, then what takes the rest."""
    dates, sun_h, day = found.sky.dates, found.sun_h, found.days.row(0)
    gets = f"{duration(found.mean_sun_h)} of direct sun" if sun_h.any() else "no direct sun"
    if dates.count > 1 and sun_h.any():
        gets += f" a day on average (least {duration(sun_h.min())}, most {duration(sun_h.max())})"
    elif 0 < len(day.periods) <= sentences.PERIODS_TOLD:
        gets += f" ({sentences.from_to(day.periods, day.date)})"
    hours = f", {found.hours}" if found.hours else ""
    sky = "under a clear sky"
    if found.sky.obstruction.is_flat:
        sky += ", with a flat horizon (no hills or buildings were given)"
    elif found.before:
        sky += ", with what is proposed"
    told = [f"{dates.site.opening} {dates}{hours}, {_surface(found, ruler)} gets {gets} {sky}."]
    if found.by_facing:
        each = (
            f"{compass_point(r.azimuth_deg)} {duration(r.mean_sun_h)}"
            for r in found.by_facing.rows()
        )
        mean = sentences.a_day_on_average(dates)
        told.append(f"An upright wall there gets{mean}, by its facing: {', '.join(each)}.")
    enough = [_enough(found, threshold_h)] if threshold_h else []
    if found.before:  # What a proposal takes is then the question, so it comes first.
        told += _taken(found) + enough
    else:
        told += enough + _taken(found)
    if found.sunless_spans and sun_h.any():
        told.append(f"The spot has no sun at all {told_spans(found.sunless_spans)}.")
    return " ".join([*told, sentences.DAPPLED] if found.sky.has_bare_trees else told)


def _surface(found: Exposure, ruler: Ruler) -> str:
    """Name what is lit, as the subject of the headline."""
    wall, at = found.sky.obstruction.wall, sentences.at_spot(found.sky.obstruction, ruler)
    if not wall:
        if found.by_facing:
            return f"level ground{at}"
        return f"the spot{at}" if at else "this spot"
    surface = f"a wall or window{at} facing {phrases.bearing(wall.facing_deg)}"
    if not wall.is_upright:
        surface = f"a slope or roof window{at} {phrases.panel(wall.tilt_deg, wall.facing_deg)}"
    if wall.eave_depth_m:
        below, deep = map(ruler.length, (wall.eave_height_m, wall.eave_depth_m))
        surface += f", {below} below an eave {deep} deep,"
    return surface


def _taken(found: Exposure) -> list[str]:
    """Say what the proposal takes, or with none what the whole skyline does."""
    dates, obstruction = found.sky.dates, found.sky.obstruction
    if obstruction.is_flat:
        return []
    cause, without_h, loss = "The skyline", found.mean_unobstructed_h, found.loss
    if found.before:
        cause, without_h, loss = "The proposal", found.before.mean_sun_h, found.before.loss
    lost = duration(max(phrases.lost_as_printed_h(without_h, found.mean_sun_h), 0.0))
    lost += sentences.a_day_on_average(dates)
    same = "wall" if obstruction.wall and obstruction.wall.is_upright else "spot"
    told = f"{cause} takes {lost}: without it, the same {same} would get {duration(without_h)}."
    return [told, told_loss(loss, dates)] if loss and dates.count > 1 else [told]


def _enough(found: Exposure, threshold_h: float) -> str:
    """Say on which days the spot gets at least the threshold."""
    days = told_spans(found.date_spans) if found.date_spans else "on no day"
    if found.before:
        days += f", against {phrases.counted(found.before.matching_days, 'day')} before"
    return f"The spot gets {threshold_h:g} h or more {days}."
