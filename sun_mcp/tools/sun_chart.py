"""A picture of the Sun's day, path or year."""

from dataclasses import dataclass

from pydantic import Field

from sun_mcp.common import sentences, solar_days
from sun_mcp.common.requests import WhereAndWhen
from sun_mcp.common.site_report import around_the_spot
from sun_mcp.common.sky import Azimuth, Elevation, LocalSky, PlacedResult, precise_sun
from sun_mcp.common.solar_days import Day, LocalDays, RangeSummary, Summary
from sun_mcp.common.spot import SUNS_A_DAY, SpotRequest
from sun_mcp.common.surroundings import Surroundings
from sun_mcp.core.shade.direct_sun import DirectSun
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import joined
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.sky_curves import ChartKind, SkyCurves
from sun_mcp.render.table import Interval, intervals, single, single_bearing

_SUBJECTS: dict[ChartKind, str] = {
    "day": "Sun elevation",
    "sun_path": "Sun path",
    "year": "Daylight through the year",
}


class ChartRequest(Surroundings, SpotRequest, WhereAndWhen):
    kind: ChartKind = optional(
        "day: elevation by the clock. sun_path: the sky dome with solstices, "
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
    curves: SkyCurves
    """What is drawn. It keeps the periods of direct sun, so that they are found only once."""
    day: LocalDays
    elevation_deg: float
    azimuth_deg: float
    sun_h: float | None
    periods: list[Interval]
    """The periods in which the Sun is clear of the skyline. With no skyline there are none."""
    clears_once: bool
    """Whether there is one period, and the skyline is what begins and ends it."""
    year: RangeSummary | None
    before: ChartBefore | None


def result_of(found: ChartFigures) -> ChartResult:
    year = solar_days.summary_result(found.year)
    return ChartResult.at(
        found.sky.site, found, day=found.day.first, time=found.sky.moment, year=year
    )


def present(found: ChartFigures, request: ChartRequest) -> Answer:
    sky, day, subject = found.sky, found.day.first, _SUBJECTS[request.kind]
    facts = (solar_days.summary_facts(found.year) if found.year else {}) | facts_of(day._asdict())
    facts[f"At {phrases.moment(sky.moment)}"] = (
        f"{phrases.height(found.elevation_deg)}, azimuth {phrases.bearing(found.azimuth_deg)}"
    )
    if found.sun_h is not None:
        facts["Direct sun behind the skyline"] = phrases.duration(found.sun_h)
    if found.before:
        facts["Without what is proposed"] = phrases.duration(found.before.sun_h)
    return Answer(
        title=sentences.title(subject, sky.dates),
        headline=_headline(found, request),
        facts=facts,
        charts=[found.curves],
        surroundings=lambda: around_the_spot(sky, request.ruler),
        notes=found.day.missing_events(),
        assumptions=[
            sentences.place_and_zone(sky.dates),
            sentences.ANGLES,
            solar_days.sunrise_rule(sky.sun),
            sentences.surroundings(sky.obstruction),
            *sentences.outlook(sky.obstruction.outlook, request.ruler),
        ],
    )


def _headline(found: ChartFigures, request: ChartRequest) -> str:
    """Tell the year's records or the day's events, and then what the skyline leaves of the day."""
    sky, day = found.sky, found.day.first
    flat = "" if found.sun_h is None else ", on a flat horizon"
    told = [f"{_SUBJECTS[request.kind]} {sky.site.where}."]
    if found.year:
        records = solar_days.told_records(found.year, sky.dates.first_year())
        told += [f"In {day.date.year}{flat}, {records}.", _polar_periods(found.year)]
    else:
        told.append(f"On {day.date}, {solar_days.day_sentence(day)}{flat}.")
    if found.sun_h is not None:
        at = sentences.at_spot(sky.obstruction, request.ruler)
        on_date = f" on {day.date}" if found.year else ""
        proposed = ", with what is proposed," if found.before else ""
        told.append(f"Behind the skyline{at}{on_date}{proposed} {_direct_sun(found, found.sun_h)}.")
    if found.before:
        told.append(f"Without the proposal there is {phrases.duration(found.before.sun_h)}.")
    return joined(*told, sentences.DAPPLED if sky.has_bare_trees else "")


def _polar_periods(year: RangeSummary) -> str:
    periods = [
        f"{phrases.in_words(period.daylight)} from {period.start_date} to {period.end_date}"
        for period in year.polar_periods
    ]
    return f"There is {phrases.listed(periods)}." if periods else ""


def _direct_sun(found: ChartFigures, sun_h: float) -> str:
    """Say `there is 7 h 49 min of direct sun`, and when."""
    periods, day = found.periods, found.day.first.date
    if not periods:
        return "there is no direct sun"
    total = f"there is {phrases.duration(sun_h)} of direct sun"
    first, last = phrases.clock(periods[0].start, day), phrases.clock(periods[-1].end, day)
    if found.clears_once:
        return f"{total}: the Sun clears it at {first} and goes behind it at {last}"
    if len(periods) > sentences.PERIODS_TOLD:
        return f"{total}, in {len(periods)} periods between {first} and {last}"
    return f"{total} ({sentences.from_to(periods, day)})"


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
    sky = LocalSky(dates, sun, utc_s.item(), obstruction)
    curves = sky.chart(request.kind)
    direct, noon_s = curves.direct_sun, curves.mean_noon_s
    before = DirectSun(obstruction.before, sun, noon_s) if obstruction.before else None
    periods = intervals(site.zone, direct.lit) if direct else []
    events = (direct.clears_s.size, direct.goes_behind_s.size) if direct else None
    return ChartFigures(
        sky=sky,
        curves=curves,
        day=LocalDays.first_of(dates, sun),
        elevation_deg=single(elevation_deg),
        azimuth_deg=single_bearing(azimuth_deg),
        sun_h=single(direct.total_h) if direct else None,
        periods=periods,
        clears_once=len(periods) == 1 and events == (1, 1),
        year=_year(dates.first_year()) if request.kind == "year" else None,
        before=ChartBefore(sun_h=single(before.total_h)) if before else None,
    )


def _year(year: Dates) -> RangeSummary:
    return solar_days.summarise(LocalDays(year, precise_sun(year).days(year.mean_noons_s)))
