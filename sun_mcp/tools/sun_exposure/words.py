"""The headline, facts and charts of `sun_exposure`."""

from collections.abc import Sequence

from sun_mcp.common import sentences
from sun_mcp.common.date_spans import day_count, told_spans
from sun_mcp.core.localtime import MONTH_NAMES
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.shapes import ObstacleWall
from sun_mcp.core.units import compass_point
from sun_mcp.render import phrases
from sun_mcp.render.answer import Chart, Listing
from sun_mcp.render.drawings import Heading, SunByDate
from sun_mcp.render.phrases import duration
from sun_mcp.render.ruler import Ruler
from sun_mcp.tools.sun_exposure.findings import Exposure

_OBSTACLES_TOLD, _A_FEW_DAYS = 5, 7


def obstacle_facts(obstacles: Sequence[ObstacleWall]) -> dict[str, str]:
    """List the angles that rules of thumb ask for, and that show a misplaced obstacle."""
    facts = {}
    for number, obstacle in enumerate(obstacles[:_OBSTACLES_TOLD], 1):
        left_deg, right_deg = obstacle.sides_deg() % 360.0
        facts[f"Obstacle {number}"] = (
            f"azimuth {left_deg:.1f}° to {right_deg:.1f}°, up to {obstacle.top_deg():.1f}° high"
        )
    return facts


def exposure_subject(around: Vantage, ruler: Ruler) -> str:
    """Name what is lit, so that the files and calendar entries of two walls do not look alike."""
    on = ""
    if wall := around.wall:
        facing = phrases.facing(wall.facing_deg)
        on = f" on a {'wall' if wall.is_upright else 'slope'} facing {facing}"
    return f"Direct sun{on}{sentences.at_spot(around, ruler)}"


def exposure_headline(found: Exposure, threshold_h: float | None, ruler: Ruler) -> str:
    """Say how much sun the spot gets, then what was asked besides, then what takes the rest."""
    dates, sun_h, day = found.sky.dates, found.after.sun_h, found.days[0]
    gets = f"{duration(found.after.mean_sun_h)} of direct sun" if sun_h.any() else "no direct sun"
    if dates.count > 1 and sun_h.any():
        gets += f" a day on average (least {duration(sun_h.min())}, most {duration(sun_h.max())})"
    elif 0 < len(day.periods) <= sentences.PERIODS_TOLD:
        gets += f" ({sentences.from_to(day.periods, day.date)})"
    hours = f", {found.hours}" if found.hours else ""
    sky = "under a clear sky"
    if found.sky.vantage.scene.is_flat:
        sky += ", with a flat horizon (no hills or buildings were given)"
    elif found.before:
        sky += ", with what is proposed"
    told = [f"{dates.site.opening} {dates}{hours}, {_surface(found, ruler)} gets {gets} {sky}."]
    if found.by_facing:
        each = (f"{compass_point(at)} {duration(mean_h)}" for at, mean_h in found.by_facing.items())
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
    wall, at = found.sky.vantage.wall, sentences.at_spot(found.sky.vantage, ruler)
    if not wall:
        return f"level ground{at}" if found.by_facing else f"the spot{at}" if at else "this spot"
    surface = f"a wall or window{at} facing {phrases.bearing(wall.facing_deg)}"
    if not wall.is_upright:
        surface = f"a slope or roof window{at} {phrases.panel(wall.tilt_deg, wall.facing_deg)}"
    if wall.eave_depth_m:
        below, deep = map(ruler.length, (wall.eave_height_m, wall.eave_depth_m))
        surface += f", {below} below an eave {deep} deep,"
    return surface


def _taken(found: Exposure) -> list[str]:
    """Say what the proposal takes, or with none what the whole skyline does."""
    if not found.without:
        return []
    (cause, without), dates, wall = found.without, found.sky.dates, found.sky.vantage.wall
    without_h, loss = without.mean_sun_h, found.proposals_loss if found.before else found.loss
    lost = duration(max(phrases.lost_as_printed_h(without_h, found.after.mean_sun_h), 0.0))
    lost += sentences.a_day_on_average(dates)
    same = "wall" if wall and wall.is_upright else "spot"
    told = f"{cause.capitalize()} takes {lost}: "
    told += f"without it, the same {same} would get {duration(without_h)}."
    if not loss or dates.count == 1:
        return [told]
    # A mean alone hides a season of deep shade.
    days = "every day" if day_count(loss.date_spans) == dates.count else told_spans(loss.date_spans)
    worst = f"on {loss.worst_date} it takes the most, {duration(loss.worst_lost_h)}"
    if len(loss.worst_periods) <= sentences.PERIODS_TOLD:
        worst += f" (in shade {sentences.from_to(loss.worst_periods, loss.worst_date)})"
    return [told, f"It takes some {days}, and {worst}."]


def _enough(found: Exposure, threshold_h: float) -> str:
    """Say on which days the spot gets at least the threshold."""
    days = told_spans(found.after.date_spans) if found.after.date_spans else "on no day"
    if found.before:
        days += f", against {phrases.counted(found.before.matching_days or 0, 'day')} before"
    return f"The spot gets {threshold_h:g} h or more {days}."


def charts_of(found: Exposure, subject: str, threshold_h: float | None) -> list[Chart]:
    """Describe the Sun's path, and before it the hours by date if there are over a few days."""
    sky, dates = found.sky, found.sky.dates
    if dates.count <= _A_FEW_DAYS:
        return [sky.chart("sun_path")]
    details = f"{subject}  ·  {found.hours or 'clear sky'}"
    heading = Heading(sky.site.name, sky.site.coordinates, details)
    without = (found.without[0], found.without[1].sun_h) if found.without else None
    by_date = SunByDate(heading, dates.each, found.after.sun_h, without, threshold_h)
    return [by_date, sky.chart("sun_path")]


def by_month(found: Exposure) -> list[Listing]:
    """List each month's mean for a reader, beside what it would be with nothing in the way."""
    dates, series = found.sky.dates, {"Direct sun": found.after}
    title = "By month, as a mean over its days"
    if found.without:
        series[f"Without {found.without[0]}"] = found.without[1]
    months = [f"{MONTH_NAMES[int(month[5:]) - 1]} {month[:4]}" for month in found.after.months]
    columns = {name: [*map(duration, daily.months.values())] for name, daily in series.items()}
    return [Listing(title, {"Month": months} | columns)] if dates.count > 1 else []
