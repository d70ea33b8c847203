"""A spot's sun through the seasons: its months, and its charts."""

import numpy as np

from sun_mcp.core.localtime import MONTH_NAMES
from sun_mcp.core.units import Floats
from sun_mcp.inputs.when import Dates
from sun_mcp.render.answer import Chart, Listing
from sun_mcp.render.drawings import Heading, SunByDate
from sun_mcp.render.phrases import duration
from sun_mcp.tools.sun_exposure.words import Exposure

_A_FEW_DAYS = 7


def monthly_means(dates: Dates, daily_h: Floats) -> tuple[list[str], Floats]:
    """Return the months of a range, as `2027-03`, and the mean of each one's days within it."""
    months, which = np.unique([f"{day:%Y-%m}" for day in dates.each], return_inverse=True)
    return months.tolist(), np.bincount(which, daily_h) / np.bincount(which)


def charts_of(found: Exposure, subject: str, threshold_h: float | None) -> list[Chart]:
    """Describe the Sun's path, and before it the hours by date if there are over a few days."""
    sky, dates = found.sky, found.sky.dates
    if dates.count <= _A_FEW_DAYS:
        return [sky.chart("sun_path")]
    heading = Heading(
        sky.site.name, sky.site.coordinates, f"{subject}  ·  {found.hours or 'clear sky'}"
    )
    by_date = SunByDate(heading, dates.each, found.sun_h, found.without, threshold_h)
    return [by_date, sky.chart("sun_path")]


def by_month(found: Exposure) -> list[Listing]:
    """List each month's mean for a reader, beside what it would be with nothing in the way."""
    dates, series = found.sky.dates, {"Direct sun": found.sun_h}
    if found.without:
        cause, without_h = found.without
        series[f"Without {cause}"] = without_h
    months = found.months.columns["month"]
    columns = {"Month": [f"{MONTH_NAMES[int(month[5:]) - 1]} {month[:4]}" for month in months]}
    for name, daily_h in series.items():
        columns[name] = [duration(mean_h) for mean_h in monthly_means(dates, daily_h)[1].tolist()]
    return [Listing("By month, as a mean over its days", columns)] if dates.count > 1 else []
