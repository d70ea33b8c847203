"""A picture of the Sun's day, path or year."""

from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.requests import WhereAndWhen
from sun_mcp.common.results import Azimuth, Day, Elevation, Location
from sun_mcp.common.sky import LocalSky, SkyResult, precise_sun
from sun_mcp.common.solar_days import (
    Summary,
    day_columns,
    day_sentence,
    first_day,
    first_day_notes,
    summarise,
    summary_facts,
    sunrise_rule,
)
from sun_mcp.common.surroundings import Surroundings
from sun_mcp.core.units import HOUR_S
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.results import Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.sky_curves import ChartKind
from sun_mcp.render.table import single, single_bearing

_SUBJECTS: dict[ChartKind, str] = {
    "day": "Sun elevation",
    "sun_path": "Sun path",
    "year": "Daylight through the year",
}


class ChartRequest(Surroundings, WhereAndWhen):
    kind: ChartKind = Field(
        "day",
        description="day (default): elevation by the clock. sun_path: the sky dome with solstices, "
        "hour lines and skyline. year: daylight and twilight by date.",
    )


class ChartResult(SkyResult):
    day: Day
    time: Timestamp
    elevation_deg: Elevation
    azimuth_deg: Azimuth
    sun_h: float | None = Field(description="Of direct sun that day, where there is a skyline.")
    year: Summary | None


def present(result: ChartResult, request: ChartRequest) -> Answer:
    basis, subject = result.basis, _SUBJECTS[request.kind]
    facts = (summary_facts(result.year) if result.year else {}) | facts_of(vars(result.day))
    facts[f"At {phrases.moment(result.time)}"] = (
        f"{phrases.height(result.elevation_deg)}, azimuth {phrases.bearing(result.azimuth_deg)}"
    )
    headline = f"{subject} {basis.site.where}. On {result.day.date}, {day_sentence(result.day)}"
    if result.sun_h is not None:
        headline += (
            f", on a flat horizon. Behind the skyline there is {phrases.duration(result.sun_h)} "
            "of direct sun"
        )
        facts["Direct sun behind the skyline"] = phrases.duration(result.sun_h)
    return Answer(
        title=sentences.title(subject, basis.dates),
        headline=f"{headline}.",
        facts=facts,
        charts=[basis.chart(request.kind)],
        notes=first_day_notes(basis),
        assumptions=[
            sentences.place_and_zone(basis.dates),
            sentences.ANGLES,
            sunrise_rule(basis.sun),
            sentences.surroundings(basis.obstruction),
        ],
    )


@tool(
    "Sun chart",
    toolset="files",
    formats=("png", "svg", "pdf"),
    words=present,
    picture="alone",
    has_view=True,
)
def sun_chart(request: ChartRequest, call: Call) -> ChartResult:
    """Draws a chart and returns it as a PNG image, with its key figures: the Sun's height through a
    day, a sun path diagram, or daylight through the year. Call it when the user wants to see, plot
    or draw. To save a file, use export_result."""
    moment = request.moment(call)
    dates, site = moment.day, moment.day.site
    call.begin_work(is_heavy=True)
    obstruction = request.obstruction(site, call)

    sun = precise_sun(dates)
    utc_s = moment.utc_s(sun)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=False)
    midnights_s = sun.midnights_s(dates.mean_noons_s[:1])
    lit_s = obstruction.sunlit_periods(sun, *midnights_s).seconds_between(midnights_s)
    return ChartResult(
        location=Location.of(site),
        day=first_day(dates, sun),
        time=site.zone.stamp(utc_s.item()),
        elevation_deg=single(elevation_deg),
        azimuth_deg=single_bearing(azimuth_deg),
        sun_h=None if obstruction.is_open else single(lit_s / HOUR_S),
        year=_year(dates.first_year()) if request.kind == "year" else None,
        basis=LocalSky(dates, sun, utc_s.item(), obstruction),
    )


def _year(year: Dates) -> Summary:
    days = precise_sun(year).days(year.mean_noons_s)
    return summarise(year, days, day_columns(year, days))
