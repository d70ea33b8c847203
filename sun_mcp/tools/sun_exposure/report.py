"""A spot's sun through the seasons: its months, and its charts."""

from sun_mcp.core.localtime import MONTH_NAMES
from sun_mcp.render.answer import Chart, Listing
from sun_mcp.render.drawings import Heading, SunByDate
from sun_mcp.render.phrases import duration
from sun_mcp.tools.sun_exposure.findings import Exposure

_A_FEW_DAYS = 7


def charts_of(found: Exposure, subject: str, threshold_h: float | None) -> list[Chart]:
    """Describe the Sun's path, and before it the hours by date if there are over a few days."""
    sky, dates = found.sky, found.sky.dates
    if dates.count <= _A_FEW_DAYS:
        return [sky.chart("sun_path")]
    heading = Heading(
        sky.site.name, sky.site.coordinates, f"{subject}  ·  {found.hours or 'clear sky'}"
    )
    without = (found.without[0], found.without[1].sun_h) if found.without else None
    by_date = SunByDate(heading, dates.each, found.after.sun_h, without, threshold_h)
    return [by_date, sky.chart("sun_path")]


def by_month(found: Exposure) -> list[Listing]:
    """List each month's mean for a reader, beside what it would be with nothing in the way."""
    dates, series = found.sky.dates, {"Direct sun": found.after}
    if found.without:
        series[f"Without {found.without[0]}"] = found.without[1]
    months = [each.month for each in found.after.months]
    columns = {"Month": [f"{MONTH_NAMES[int(month[5:]) - 1]} {month[:4]}" for month in months]}
    for name, daily in series.items():
        columns[name] = [duration(each.mean_sun_h or 0.0) for each in daily.months]
    return [Listing("By month, as a mean over its days", columns)] if dates.count > 1 else []
