"""When a skyline takes sun from a spot, and how its obstacles look from there."""

from pydantic import Field

from sun_mcp.common.date_spans import DateSpan, day_count, spans_of, told_spans
from sun_mcp.common.sentences import from_to
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.skyline import Obstacle
from sun_mcp.core.units import HOUR_S, MINUTE_S, Floats
from sun_mcp.framework.results import Part, Period
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import duration
from sun_mcp.render.table import spans

_PERIODS_TOLD, _OBSTACLES_TOLD = 4, 5


class Loss(Part):
    date_spans: list[DateSpan] = Field(description="The days that lose half a minute or more.")
    worst_date: str
    worst_lost_h: float
    worst_periods: list[Period] = Field(description="When the Sun is hidden on that day.")


def loss_of(hidden: Periods, dates: Dates, midnights_s: Floats) -> Loss | None:
    """None if no day loses anything."""
    lost_s = hidden.seconds_between(midnights_s)
    days = [day for day, s in zip(dates.labels, lost_s, strict=True) if s >= MINUTE_S / 2]
    if not days:
        return None
    worst = int(lost_s.argmax())
    (periods,) = spans(dates.site.zone, hidden, *midnights_s[worst : worst + 2, None])
    return Loss(
        date_spans=spans_of(days),
        worst_date=dates.labels[worst],
        worst_lost_h=round(lost_s[worst] / HOUR_S, 4),
        worst_periods=[Period(**each) for each in periods if each["start"] != each["end"]],
    )


def told_loss(loss: Loss, dates: Dates) -> str:
    """For a range. An average alone hides a short season of deep shade."""
    days = "every day" if day_count(loss.date_spans) == dates.count else told_spans(loss.date_spans)
    told = f"It takes some {days}, and most on {loss.worst_date}: {duration(loss.worst_lost_h)}"
    if len(loss.worst_periods) <= _PERIODS_TOLD:
        told += f" ({from_to(loss.worst_periods, loss.worst_date)})"
    return f"{told}."


def obstacle_facts(obstacles: tuple[Obstacle, ...]) -> dict[str, str]:
    """The angles that rules of thumb ask for, and that show a misplaced obstacle."""
    facts = {}
    for number, obstacle in enumerate(obstacles[:_OBSTACLES_TOLD], 1):
        left_deg, right_deg = obstacle.sides_deg() % 360.0
        facts[f"Obstacle {number}"] = (
            f"azimuth {left_deg:.1f}° to {right_deg:.1f}°, up to {obstacle.top_deg():.1f}° high"
        )
    return facts
