"""Hours of direct sun on a spot, wall or window."""

import numpy as np
from pydantic import Field

from sun_mcp.core.shade.skyline import Skyline, Wall, sunlit_periods
from sun_mcp.core.sky.precise import whole_days_as_24
from sun_mcp.core.units import HOUR_S, Floats
from sun_mcp.inputs.directions import parse_bearing
from sun_mcp.inputs.when import Dates
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer, Event
from sun_mcp.render.table import Columns, Table, numbers, records, spans
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.requests import StepDays, WhereAndDates
from sun_mcp.toolkit.surroundings import Surroundings
from sun_mcp.toolkit.thinning import check_days, thinned

_TOLD_IN_HEADLINE = 4


class ExposureRequest(Surroundings, WhereAndDates):
    step_days: StepDays = None
    facing: str | None = Field(
        None, description='For a window or wall: where it looks, "SW" or degrees. Omit for ground.'
    )
    overhang_depth_m: float = Field(
        0, ge=0, le=1_000, description="How far an eave or balcony above sticks out. Needs facing."
    )
    overhang_height_m: float = Field(0, ge=0, le=1_000, description="Its height above the point.")

    def wall(self, notes: list[str]) -> Wall | None:
        if self.overhang_depth_m and self.facing is None:
            raise Refusal('overhang_depth_m needs facing, such as "S": the way the wall looks.')
        if self.overhang_depth_m and not self.overhang_height_m:
            raise Refusal(
                "overhang_depth_m needs overhang_height_m: the eave's height above the point."
            )
        if self.overhang_height_m and not self.overhang_depth_m:
            notes.append("overhang_height_m was ignored: there is no overhang_depth_m.")
        if self.facing is None:
            return None
        facing_deg = parse_bearing(self.facing, "facing").azimuth_deg
        return Wall(facing_deg, self.overhang_depth_m, self.overhang_height_m)


class SunnyDay(results.Part):
    date: str
    sun_h: float
    periods: list[results.Period]


class SunnyMonth(results.Part):
    month: str = Field(description="YYYY-MM.")
    mean_sun_h: float


class ExposureResult(results.PlacedResult):
    mean_sun_h: float = Field(description="Hours of direct sun a day, if there is no cloud.")
    mean_open_sky_h: float = Field(description="The same on open, level ground.")
    days: list[SunnyDay]
    step_days: int
    months: list[SunnyMonth]


@tool(
    "Hours of direct sun",
    "How many hours of direct sun a garden, balcony, wall or window gets, and from when to when, "
    "behind buildings, trees, hills or an eave; by day and by month. Call it for "
    '"does this spot get six hours of sun" and "when does the Sun clear the mountain".',
    result=ExposureResult,
    formats=("csv", "pdf", "ics", "png", "svg"),
)
def sun_exposure(request: ExposureRequest, call: Call) -> Reply:
    dates = request.dates(call)
    site = dates.site
    wall = request.wall(call.notes)
    check_days(dates, request.step_days, call)
    call.begin_work(is_heavy=dates.count > 1 or request.has_horizon or bool(request.obstacles))
    skyline = request.skyline(site, call, wall)

    sun = precise_sun(dates)
    midnights_s = sun.midnights_s(dates.mean_noons_s)
    lit, open_sky = (
        sunlit_periods(sun, around, midnights_s[0], midnights_s[-1])
        for around in (skyline, Skyline())
    )
    sun_h, open_h = (
        whole_days_as_24(periods.seconds_between(midnights_s) / HOUR_S, midnights_s)
        for periods in (lit, open_sky)
    )
    means = {
        "mean_sun_h": round(float(sun_h.mean()), 4),
        "mean_open_sky_h": round(float(open_h.mean()), 4),
    }
    months = Table.of("By month", _months(dates, sun_h))
    if dark := [day for day, hours in zip(dates.labels, open_h, strict=True) if not hours]:
        call.notes.append(f"The Sun's centre stays below the horizon {sentences.on_dates(dark)}.")
    assumptions = [
        sentences.place_and_zone(dates),
        sentences.surroundings(skyline),
        "The Sun counts while its centre, with refraction, is above the horizon and the skyline. "
        "Cloud is not counted.",
    ]

    def reply_at(step_days: int) -> Reply:
        rows = slice(None, None, step_days)
        days: Columns = {
            "date": dates.labels[rows],
            "sun_h": numbers(sun_h[rows]),
            "periods": spans(site.zone, lit, midnights_s[:-1][rows], midnights_s[1:][rows]),
        }
        table = Table.of("By day", days)
        answer = Answer(
            title=sentences.title("Direct sun", dates),
            headline=_headline(dates, wall, sun_h, open_h, days),
            tables=[months, table] if dates.count > 1 else [table],
            data=table,
            scene=sentences.scene("sun_path", dates, sun, skyline=skyline),
            events=lambda: _events(dates, skyline, days),
            assumptions=assumptions,
        )
        return Reply(
            answer, site, means | {"days": table, "step_days": step_days, "months": months}
        )

    return thinned(reply_at, dates, request.step_days, call)


def _months(dates: Dates, sun_h: Floats) -> Columns:
    months, which = np.unique([label[:7] for label in dates.labels], return_inverse=True)
    means_h = np.bincount(which, sun_h) / np.bincount(which)
    return {"month": months.tolist(), "mean_sun_h": numbers(means_h)}


def _headline(dates: Dates, wall: Wall | None, sun_h: Floats, open_h: Floats, days: Columns) -> str:
    spot = f"a wall or window facing {phrases.bearing(wall.facing_deg)}" if wall else "this spot"
    if wall and wall.eave_depth_m:
        spot += f", {wall.eave_height_m:g} m below an eave {wall.eave_depth_m:g} m deep,"
    gets = f"{phrases.duration(sun_h.mean())} of direct sun" if sun_h.any() else "no direct sun"
    periods, date = days["periods"][0], days["date"][0]
    if dates.count > 1 and sun_h.any():
        least, most = phrases.duration(sun_h.min()), phrases.duration(sun_h.max())
        gets += f" a day on average (least {least}, most {most})"
    elif 0 < len(periods) <= _TOLD_IN_HEADLINE:
        times = (
            f"{phrases.clock(p['start'], date)} to {phrases.clock(p['end'], date)}" for p in periods
        )
        gets += f" ({', '.join(times)})"
    return (
        f"{dates.site.opening} {dates}, {spot} gets {gets} under a clear sky. Open, level ground "
        f"would get {phrases.duration(open_h.mean())}."
    )


def _events(dates: Dates, skyline: Skyline, days: Columns) -> list[Event]:
    diary = sentences.Diary(dates.site, skyline.fingerprint())
    return [
        diary.entry("Direct sun", day["date"], **period)
        for day in records(days)
        for period in day["periods"]
    ]
