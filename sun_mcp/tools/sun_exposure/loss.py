"""The sun that something takes from a spot, day by day."""

from datetime import date
from typing import NamedTuple

from sun_mcp.common.date_spans import DateRun, day_count, runs_of, told_spans
from sun_mcp.common.sentences import PERIODS_TOLD, from_to
from sun_mcp.core.periods import Periods
from sun_mcp.core.units import HOUR_S, Floats
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import LEAST_TOLD_H, duration
from sun_mcp.render.table import Interval, intervals


class LostSun(NamedTuple):
    """The days on which some sun is lost, and the worst of them."""

    date_spans: list[DateRun]
    worst_date: date
    worst_lost_h: float
    worst_periods: list[Interval]


def loss_of(hidden: Periods, dates: Dates, midnights_s: Floats) -> LostSun | None:
    """Sum up the periods in which the Sun is hidden. It is None if no day loses anything."""
    lost_s = hidden.seconds_between(midnights_s)
    if not (days := dates.where(lost_s >= LEAST_TOLD_H * HOUR_S)):
        return None
    worst = int(lost_s.argmax())
    periods = intervals(dates.site.zone, hidden.within(*midnights_s[worst : worst + 2]))
    return LostSun(
        date_spans=runs_of(days),
        worst_date=dates.each[worst],
        worst_lost_h=round(lost_s[worst] / HOUR_S, 4),
        worst_periods=[period for period in periods if period.start != period.end],
    )


def told_loss(loss: LostSun, dates: Dates) -> str:
    """Say on which days of a range sun is lost, since a mean alone hides a season of deep shade."""
    days = "every day" if day_count(loss.date_spans) == dates.count else told_spans(loss.date_spans)
    told = f"It takes some {days}, and on {loss.worst_date} it takes the most, "
    told += duration(loss.worst_lost_h)
    if len(loss.worst_periods) <= PERIODS_TOLD:
        told += f" (in shade {from_to(loss.worst_periods, loss.worst_date)})"
    return f"{told}."
