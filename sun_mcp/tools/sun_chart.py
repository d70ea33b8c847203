"""A picture of the Sun's day, path or year."""

from dataclasses import dataclass

from pydantic import Field

from sun_mcp.common import sentences, solar_days
from sun_mcp.common.requests import WhereAndWhen
from sun_mcp.common.site_report import around_the_spot
from sun_mcp.common.sky import Azimuth, Elevation, LocalSky, PlacedResult, precise_sun
from sun_mcp.common.solar_days import Day, LocalDay, LocalDays, RangeSummary, Summary
from sun_mcp.common.spot import Surroundings
from sun_mcp.core.shade.sky_picture import DirectSun
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import joined
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.sky_curves import ChartKind
from sun_mcp.render.table import intervals, single, single_bearing

_SUBJECTS: dict[ChartKind, str] = {
    "day": "Sun elevation",
    "sun_path": "Sun path",
    "year": "Daylight through the year",
}


class ChartRequest(Surroundings, WhereAndWhen):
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
    day: LocalDay
    missing_events: list[str]
    elevation_deg: float
    azimuth_deg: float
    year: RangeSummary | None
    sun_h: float | None
    before_sun_h: float | None


def result_of(found: ChartFigures) -> ChartResult:
    return ChartResult.at(
        found.sky.site,
        found,
        time=found.sky.moment,
        year=solar_days.summary_result(found.year),
        before=None if found.before_sun_h is None else ChartBefore(sun_h=found.before_sun_h),
    )


def present(found: ChartFigures, request: ChartRequest) -> Answer:
    sky, day, subject = found.sky, found.day, _SUBJECTS[request.kind]
    facts = (solar_days.summary_facts(found.year) if found.year else {}) | facts_of(day._asdict())
    facts[f"At {phrases.moment(sky.moment)}"] = (
        f"{phrases.height(found.elevation_deg)}, azimuth {phrases.bearing(found.azimuth_deg)}"
    )
    if found.sun_h is not None:
        facts["Direct sun behind the skyline"] = phrases.duration(found.sun_h)
    if found.before_sun_h is not None:
        facts["Without what is proposed"] = phrases.duration(found.before_sun_h)
    return Answer(
        title=sentences.title(subject, sky.dates),
        headline=_headline(found, request),
        facts=facts,
        charts=[sky.chart(request.kind)],
        surroundings=lambda: around_the_spot(sky, request.ruler),
        notes=found.missing_events,
        assumptions=[
            sentences.place_and_zone(sky.dates),
            sentences.ANGLES,
            solar_days.sunrise_rule(sky.sun),
            sentences.surroundings(sky.vantage.scene),
            *sentences.plan_and_spot(sky.vantage, request.ruler),
        ],
    )


def _headline(found: ChartFigures, request: ChartRequest) -> str:
    """Tell the year's records or the day's events, and then what the skyline leaves of the day."""
    sky, day = found.sky, found.day
    flat = "" if found.sun_h is None else ", on a flat horizon"
    told = [f"{_SUBJECTS[request.kind]} {sky.site.where}."]
    if found.year:
        records = solar_days.told_records(found.year, sky.dates.first_year())
        told += [f"In {day.date.year}{flat}, {records}.", _polar_periods(found.year)]
    else:
        told.append(f"On {day.date}, {solar_days.day_sentence(day)}{flat}.")
    if sky.picture:
        at = sentences.at_spot(sky.vantage, request.ruler)
        on_date = f" on {day.date}" if found.year else ""
        proposed = ", with what is proposed," if sky.vantage.before else ""
        told.append(
            f"Behind the skyline{at}{on_date}{proposed} {_direct_sun(found, sky.picture.day)}."
        )
    if found.before_sun_h is not None:
        told.append(f"Without the proposal there is {phrases.duration(found.before_sun_h)}.")
    return joined(*told, sentences.DAPPLED if sky.has_bare_trees else "")


def _polar_periods(year: RangeSummary) -> str:
    periods = [
        f"{phrases.in_words(period.daylight)} from {period.start_date} to {period.end_date}"
        for period in year.polar_periods
    ]
    return f"There is {phrases.listed(periods)}." if periods else ""


def _direct_sun(found: ChartFigures, direct: DirectSun) -> str:
    """Say `there is 7 h 49 min of direct sun`, and when."""
    periods, day = intervals(found.sky.site.zone, direct.lit), found.day.date
    if not periods:
        return "there is no direct sun"
    total = f"there is {phrases.duration(direct.total_h)} of direct sun"
    first, last = phrases.clock(periods[0].start, day), phrases.clock(periods[-1].end, day)
    if len(periods) == direct.clears_s.size == direct.goes_behind_s.size == 1:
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
    vantage, sun = request.vantage(site, call), precise_sun(dates)
    utc_s, is_of_a_year = moment.utc_s(sun), request.kind == "year"
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=False)
    sky = LocalSky(dates, sun, utc_s.item(), vantage).pictured(with_year=is_of_a_year)
    day, direct = LocalDays.first_of(dates, sun), sky.picture.day if sky.picture else None
    return ChartFigures(
        sky=sky,
        day=day.first,
        missing_events=day.missing_events(),
        elevation_deg=single(elevation_deg),
        azimuth_deg=single_bearing(azimuth_deg),
        year=_year(dates.first_year()) if is_of_a_year else None,
        sun_h=round(direct.total_h, 6) if direct else None,
        before_sun_h=round(direct.before_h, 6) if direct and vantage.before else None,
    )


def _year(year: Dates) -> RangeSummary:
    return solar_days.summarise(LocalDays(year, precise_sun(year).days(year.mean_noons_s)))
