"""A picture of the Sun's day, path or year."""

import io

from pydantic import Field

from sun_mcp.core.shade.skyline import sunlit_periods
from sun_mcp.core.units import HOUR_S
from sun_mcp.inputs.when import Dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import facts_of
from sun_mcp.render.formats import write_file
from sun_mcp.render.sky_curves import ChartKind, SkyCurves
from sun_mcp.render.table import records
from sun_mcp.toolkit import sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.range_summary import summarise, summary_facts
from sun_mcp.toolkit.requests import WhereAndWhen
from sun_mcp.toolkit.solar_days import day_columns, day_sentence, first_day, sunrise_rule
from sun_mcp.toolkit.surroundings import Surroundings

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


@tool(
    "Sun chart",
    "Draws a chart and returns it as a PNG image, with its key figures: the Sun's height through a "
    "day, a sun path diagram, or daylight through the year. Call it when the user wants to see, "
    "plot or draw. To save a file, use export_result.",
    result=None,
    formats=("png", "svg", "pdf"),
    has_view=True,
)
def sun_chart(request: ChartRequest, call: Call) -> Reply:
    moment = request.moment(call)
    dates, site = moment.day, moment.day.site
    call.begin_work(is_heavy=True)
    skyline = request.skyline(site, call)

    sun = precise_sun(dates)
    utc_s = moment.utc_s(sun)
    scene = sentences.scene(request.kind, dates, sun, utc_s.item(), skyline)
    day = first_day(dates, sun, call.notes)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=False)
    facts = facts_of(day) | {
        f"At {phrases.moment(site.zone, utc_s.item())}": f"{phrases.height(elevation_deg.item())}, "
        f"azimuth {phrases.bearing(azimuth_deg.item())}"
    }
    if not skyline.is_open:
        midnights_s = sun.midnights_s(dates.mean_noons_s[:1])
        lit_s = sunlit_periods(sun, skyline, *midnights_s).seconds_between(midnights_s)
        facts["Direct sun behind the skyline"] = phrases.duration(lit_s.item() / HOUR_S)
    if request.kind == "year":
        facts = _year_facts(dates, scene) | facts
    subject = _SUBJECTS[request.kind]
    answer = Answer(
        title=sentences.title(subject, dates),
        headline=f"{subject} {site.where}. On {dates.first}, {day_sentence(day)}.",
        facts=facts,
        scene=scene,
        assumptions=[
            sentences.place_and_zone(dates),
            sentences.ANGLES,
            sunrise_rule(sun),
            sentences.surroundings(skyline),
        ],
    )
    if call.is_export:
        return Reply(answer, site)
    picture = io.BytesIO()
    write_file(answer, "png", picture)
    return Reply(answer, site, picture=picture.getvalue())


def _year_facts(dates: Dates, scene: SkyCurves) -> dict[str, str]:
    year = dates.first_year()
    days = scene.year_sun.days(year.mean_noons_s)
    listed = records(day_columns(year.site.zone, year.labels, days, notes=[]))
    return summary_facts(summarise(year, listed, days.length_h.tolist()))
