"""The shadow of a pole, wall or tree."""

from dataclasses import dataclass, replace

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.requests import DirectionText, StepMinutes, WhereAndWhen
from sun_mcp.common.sky import ApparentElevation, LocalSky, PlacedResult, precise_sun
from sun_mcp.core.shade.shadow import Shadow, height_on_wall_m, reach_m, shadow_on_ground
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import DAY_S, MINUTE_S, Floats, compass_point
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional, required
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import advised, joined
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.table import Table, TimeColumn, bearings, numbers, single, single_bearing
from sun_mcp.tools.cast_shadow.longest import LongestRequest, LongestShadow, ShadowSeason

_BLURRED_BELOW_DEG = 5.0


class ShadowRequest(LongestRequest, WhereAndWhen):
    height_m: float = required("The object's height.", 0.001, 10_000)
    step_minutes: StepMinutes = 60
    facing: DirectionText = optional(
        "For a long fence or wall: the way from it to the side you ask about."
    )
    wall_distance_m: float = optional(
        "To a parallel wall there: how high is that shaded?", 0, 10_000, default=0
    )

    def facing_deg(self, compass: Compass) -> float | None:
        """Read the side of a fence that is asked about, which is None for a lone object."""
        if self.wall_distance_m and not self.facing:
            raise Refusal('wall_distance_m needs facing, such as "N": the way to that wall.')
        return compass.bearing(self.facing, "facing").azimuth_deg if self.facing else None


class ShadowRow(Part):
    time: Timestamp
    length_m: float
    direction_deg: float
    reach_m: float | None = Field(default=None, description="With facing.")


class Longest(Part):
    time: Timestamp
    length_m: float
    reach_m: float | None
    height_on_wall_m: float | None


class Beside(Part):
    facing_deg: float
    reach_m: float = Field(description="Along the ground, square to the fence.")
    height_on_wall_m: float | None


class ShadowResult(PlacedResult):
    time: Timestamp
    height_m: float
    length_m: float | None = Field(description="On level ground. Null with the Sun down.")
    direction_deg: float | None = Field(description="Where it points, clockwise from true north.")
    compass: str | None
    apparent_elevation_deg: ApparentElevation
    beside: Beside | None = Field(description="With facing, and the Sun up.")
    rows: list[ShadowRow] = Field(description="Through that day's daylight.")
    longest: Longest | None = Field(
        description="With end_date or hours; by reach, with facing. Null if they hold a sunset."
    )


@dataclass(frozen=True)
class CastShadow:
    """A shadow at one moment, and through that day. With the Sun down, it has no length."""

    sky: LocalSky
    height_m: float
    apparent_elevation_deg: float
    rows: Table
    season: ShadowSeason | None
    longest: LongestShadow | None
    facing_deg: float | None
    ignores_hills: bool
    length_m: float | None = None
    direction_deg: float | None = None
    beside: Beside | None = None


def result_of(found: CastShadow) -> ShadowResult:
    compass = None if found.direction_deg is None else compass_point(found.direction_deg)
    return ShadowResult.at(found.sky.site, found, time=found.sky.moment, compass=compass)


def present(found: CastShadow, request: ShadowRequest) -> Answer:
    sky, length, notes = found.sky, request.ruler.length, []
    if found.length_m is None or found.direction_deg is None:
        casts = f"no shadow: the Sun's centre is {phrases.height(found.apparent_elevation_deg)}"
        notes.append("The Sun's centre is not above the horizon, so there is no shadow.")
    else:
        pointing = phrases.bearing(found.direction_deg)
        casts = f"a shadow {length(found.length_m, ',.2f')} long, pointing {pointing}"
        if found.apparent_elevation_deg < _BLURRED_BELOW_DEG:
            notes.append("With the Sun this low the tip is blurred, and any slope moves it far.")
    if not found.rows.size:
        notes.append("The Sun is not up at any step of this day, so there are no rows.")
    headline = (
        f"At {phrases.moment(sky.moment)} {sky.site.where}, an object {length(found.height_m)} "
        f"tall casts {casts}.{_told(found.beside, request)}"
    )
    if season := found.season:
        longest = season.sentence(found.longest, found.height_m, found.facing_deg, request.ruler)
        if found.longest and found.longest.height_on_wall_m is not None:
            wall = f"a wall {length(request.wall_distance_m)} away"
            up_m = found.longest.height_on_wall_m
            longest += (
                f" It shades {wall} up to {length(up_m, ',.2f')}."
                if up_m
                else f" It never reaches {wall}."
            )
        headline, notes = (f"{longest} {headline}", notes) if request.time else (longest, [])
        if request.time and not season.hours:
            notes.append(
                advised(
                    "The longest is for solar noon.", "For other hours, give from_time and to_time."
                )
            )
    if found.ignores_hills:
        headline = joined(headline, sentences.HILLS_IGNORED)
        notes.append(sentences.HILLS_IGNORED_NOTE)
    return Answer(
        title=sentences.title("Shadow", sky.dates),
        headline=headline,
        tables=[found.rows],
        charts=[sky.chart("sun_path")],
        notes=notes,
        assumptions=[
            sentences.place_and_zone(sky.dates),
            "An upright object on level ground, lit by the Sun's centre, with refraction. "
            "Direction is where the shadow points, clockwise from true north.",
        ],
    )


@tool("Shadow", "shade", ("csv", "pdf"), result=result_of, words=present)
def cast_shadow(request: ShadowRequest, call: Call) -> CastShadow:
    """Length and direction of the shadow that a pole, wall, tree or building of a given height
    casts on level ground or up a wall, at one moment and through that day; or the longest over a
    season, for "how far away must it stand". For a height from a shadow's length, give 1 and
    divide. For the time from a shadow use find_sun_times; for a picture, shade_map."""
    is_about_a_season = request.end_date or request.hours([])
    # Its rows are then of the first day, and its moment needs no note.
    noon = {"time": "solar noon"} if is_about_a_season and not request.time else {}
    moment = request.model_copy(update=noon).moment(call)
    dates, site = moment.day, moment.day.site
    facing_deg = request.facing_deg(call.compass(site, dates.first))
    season = request.season(dates, call)
    call.begin_work(is_heavy=request.step_minutes < 5 or bool(season))

    sun = precise_sun(dates)
    utc_s = moment.utc_s(sun)
    elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
    shadow = shadow_on_ground(elevation_deg, azimuth_deg, request.height_m)
    rows_s = _daylight_s(sun, dates, utc_s, request.step_minutes * MINUTE_S)
    rows = shadow_on_ground(*sun.angles_deg(rows_s, apparent=True), request.height_m)
    table = Table.of(
        "Through the day",
        time=TimeColumn(site.zone, rows_s),
        length_m=numbers(rows.length_m),
        direction_deg=bearings(rows.direction_deg),
        **({} if facing_deg is None else {"reach_m": numbers(reach_m(rows, facing_deg))}),
    )
    found = CastShadow(
        sky=LocalSky(dates, sun, utc_s.item()),
        height_m=request.height_m,
        apparent_elevation_deg=single(elevation_deg),
        rows=table,
        season=season,
        longest=_longest(season, facing_deg, request, call.notes) if season else None,
        facing_deg=facing_deg,
        ignores_hills=request.knows_hills(call),
    )
    if elevation_deg.item() <= 0.0:
        return found
    beside = None if facing_deg is None else _beside(shadow, facing_deg, request)
    length_m, direction_deg = single(shadow.length_m), single_bearing(shadow.direction_deg)
    return replace(found, length_m=length_m, direction_deg=direction_deg, beside=beside)


def _longest(
    season: ShadowSeason, facing_deg: float | None, request: ShadowRequest, notes: list[str]
) -> LongestShadow | None:
    """Find the season's longest shadow, and how far it climbs a wall if one was given."""
    longest, wall_m = season.longest(request.height_m, facing_deg, notes), request.wall_distance_m
    if longest is None or not wall_m:
        return longest
    up_m = height_on_wall_m(request.height_m, np.array(longest.reach_m), wall_m)
    return longest._replace(height_on_wall_m=single(up_m))


def _beside(shadow: Shadow, facing_deg: float, request: ShadowRequest) -> Beside:
    """Measure a long fence's shadow square to the fence, and up a wall if one was given."""
    out_m, wall_m = reach_m(shadow, facing_deg), request.wall_distance_m
    up_m = single(height_on_wall_m(request.height_m, out_m, wall_m)) if wall_m else None
    return Beside(facing_deg=facing_deg, reach_m=single(out_m), height_on_wall_m=up_m)


def _told(beside: Beside | None, request: ShadowRequest) -> str:
    """Say how far a long fence's shadow reaches, as the headline's second sentence."""
    if beside is None:
        return ""
    side, length = f"its {compass_point(beside.facing_deg)} side", request.ruler.length
    if not beside.reach_m:
        return f" A long fence that high casts none on {side}."
    told = f" A long fence that high shades {length(beside.reach_m, ',.2f')} of ground on {side}"
    if beside.height_on_wall_m is None:
        return f"{told}."
    wall = f"a wall {length(request.wall_distance_m)} away"
    if not beside.height_on_wall_m:
        return f"{told}, short of {wall}."
    return f"{told}, or {wall} up to {length(beside.height_on_wall_m, ',.2f')}."


def _daylight_s(sun: PreciseSun, dates: Dates, moment_s: Floats, step_s: float) -> Floats:
    """Return the steps of the solar day, counted from 00:00, at which the Sun is up."""
    noon_s, site = dates.mean_noons_s[:1], dates.site
    if site.own_zone and site.own_zone.offset_s(noon_s[0]) != site.zone.offset_s(noon_s[0]):
        # A date in a foreign zone straddles two solar days. The moment says which is meant.
        noon_s = noon_s + DAY_S * np.rint((moment_s - noon_s) / DAY_S)
    start_s, end_s = sun.midnights_s(noon_s)
    utc_s = dates.steps_s(step_s)
    utc_s = utc_s[(utc_s >= start_s) & (utc_s < end_s)]
    lit_s: Floats = utc_s[sun.elevation_deg(utc_s, apparent=True) > 0.0]
    return lit_s
