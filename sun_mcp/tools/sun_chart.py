"""A picture of the Sun's day, path or year."""

from dataclasses import dataclass

from pydantic import Field

from sun_mcp.common import sentences, solar_days
from sun_mcp.common.requests import WhereAndWhen
from sun_mcp.common.sky import Azimuth, Elevation, LocalSky, PlacedResult, precise_sun
from sun_mcp.common.solar_days import Day, LocalDays, Summary
from sun_mcp.common.spot import SUNS_A_DAY, SpotRequest
from sun_mcp.common.surroundings import Surroundings
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.units import HOUR_S
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.sky_curves import ChartKind
from sun_mcp.render.table import Row, single, single_bearing

_SUBJECTS: dict[ChartKind, str] = {
    "day": "Sun elevation",
    "sun_path": "Sun path",
    "year": "Daylight through the year",
}


class ChartRequest(Surroundings, SpotRequest, WhereAndWhen):
    kind: ChartKind = optional(
        "day (default): elevation by the clock. sun_path: the sky dome with solstices, "
        "hour lines and skyline. year: daylight and twilight by date.",
        default="day",
    )


class ChartBefore(Part):
    sun_h: float


class ChartResult(PlacedResult):
    day: Day
    time: Timestamp
    elevation_deg: Elevation
    azimuth_deg: Azimuth
    sun_h: float | None = Field(description="Of direct sun that day, where there is a skyline.")
    year: Summary | None
    before: ChartBefore | None = Field(description="Without the proposed shapes.")


@dataclass(frozen=True)
class ChartFigures:
    """The key figures that go with a chart."""

    sky: LocalSky
    day: LocalDays
    elevation_deg: float
    azimuth_deg: float
    sun_h: float | None
    year: Row | None
    before: ChartBefore | None


def result_of(found: ChartFigures) -> ChartResult:
    return ChartResult.at(found.sky.site, found, day=found.day.first, time=found.sky.moment)


def present(found: ChartFigures, request: ChartRequest) -> Answer:
    sky, day, subject = found.sky, found.day.first, _SUBJECTS[request.kind]
    facts = (solar_days.summary_facts(found.year) if found.year else {}) | facts_of(vars(day))
    facts[f"At {phrases.moment(sky.moment)}"] = (
        f"{phrases.height(found.elevation_deg)}, azimuth {phrases.bearing(found.azimuth_deg)}"
    )
    headline = f"{subject} {sky.site.where}. On {day.date}, {solar_days.day_sentence(day)}"
    if found.sun_h is not None:
        at = sentences.at_spot(sky.obstruction, request.ruler)
        headline += (
            f", on a flat horizon. Behind the skyline{at} there is "
            f"{phrases.duration(found.sun_h)} of direct sun"
        )
        facts["Direct sun behind the skyline"] = phrases.duration(found.sun_h)
    if found.before:
        before = facts["Without what is proposed"] = phrases.duration(found.before.sun_h)
        headline += f" with what is proposed, and {before} without it"
    return Answer(
        title=sentences.title(subject, sky.dates),
        headline=f"{headline}. {sentences.DAPPLED}" if sky.has_bare_trees else f"{headline}.",
        facts=facts,
        charts=[sky.chart(request.kind)],
        notes=found.day.missing_events(),
        assumptions=[
            sentences.place_and_zone(sky.dates),
            sentences.ANGLES,
            solar_days.sunrise_rule(sky.sun),
            sentences.surroundings(sky.obstruction),
            *sentences.outlook(sky.obstruction.outlook, request.ruler),
        ],
    )


@tool(
    "Sun chart",
    "files",
    ("png", "svg", "pdf"),
    result=result_of,
    words=present,
    picture="alone",
    has_view=True,
)
def sun_chart(request: ChartRequest, call: Call) -> ChartFigures:
    """Draws a chart and returns it as a PNG image, with its key figures: the Sun's height through a
    day, a sun path diagram, or daylight through the year. Call it when the user wants to see, plot
    or draw. To save a file, use export_result."""
    moment = request.moment(call)
    dates, site = moment.day, moment.day.site
    call.begin_work(is_heavy=True)
    obstruction = request.among_shapes(request.obstruction(site, call), site, call, suns=SUNS_A_DAY)

    sun = precise_sun(dates)
    utc_s = moment.utc_s(sun)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=False)
    midnights_s = sun.midnights_s(dates.mean_noons_s[:1])

    def sun_h(around: Obstruction) -> float:
        return single(
            around.sunlit_periods(sun, *midnights_s).seconds_between(midnights_s) / HOUR_S
        )

    return ChartFigures(
        sky=LocalSky(dates, sun, utc_s.item(), obstruction),
        day=LocalDays.first_of(dates, sun),
        elevation_deg=single(elevation_deg),
        azimuth_deg=single_bearing(azimuth_deg),
        sun_h=None if obstruction.is_open else sun_h(obstruction),
        year=_year(dates.first_year()) if request.kind == "year" else None,
        before=ChartBefore(sun_h=sun_h(obstruction.before)) if obstruction.before else None,
    )


def _year(year: Dates) -> Row:
    return solar_days.summarise(LocalDays(year, precise_sun(year).days(year.mean_noons_s)))
