"""What `window_sun` found, and its sentences."""

from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from sun_mcp.common import sentences
from sun_mcp.common.sky import LocalSky
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.shade.receivers import Wall
from sun_mcp.notes import for_caller, joined
from sun_mcp.render import phrases
from sun_mcp.render.drawings import Ray
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Interval
from sun_mcp.tools.window_sun.overhang import Overhang
from sun_mcp.tools.window_sun.rows import GlassSun, Room

_SLATS = "from level, outer edge down"


class Daylight(NamedTuple):
    """A window's hours of sun and its daylight."""

    sun_h: float
    sky_component_percent: float


class Sunlit(NamedTuple):
    """When any of the glass is lit within some span of time, and for how long."""

    sun_h: float
    periods: list[Interval]


@dataclass(frozen=True)
class WindowSun:
    """One day's sun through a window, and the overhang that would shade it in a season."""

    sky: LocalSky
    room: Room
    day: Sunlit
    hours: DayHours | None
    told: Sunlit
    """The sun within the hours that were asked about, or with none in the whole day."""
    told_before: Sunlit | None
    """The same as `told`, without the proposed shapes."""
    rows: list[GlassSun]
    is_one_moment: bool
    quoted: GlassSun | None
    """The moment that the headline and the drawing give: the one asked for, or the strongest."""
    solstices: tuple[Ray, Ray] | None
    """These are worked out only for a drawing or an overhang."""
    overhang: Overhang | None
    sky_component_percent: float
    before: Daylight | None


def angle_limits(wall: Wall) -> dict[str, str]:
    """List the angles that an automation tests, on any date."""
    left_deg, right_deg = ((wall.facing_deg + side * wall.widest_deg) % 360.0 for side in (-1, 1))
    highest = f"0° to {wall.steepest_deg:.1f}°"
    if wall.eave_depth_m:
        slope = wall.eave_height_m / wall.eave_depth_m
        aside = f"aside, to atan({slope:.3g} × cos(azimuth − {wall.facing_deg:g}°))"
        highest = for_caller(f"{highest} in front; {aside}", f"{highest} in front, and less aside")
    return {
        "Azimuths that reach the glass": f"{left_deg:.1f}° clockwise to {right_deg:.1f}°",
        "Elevations that reach it": highest,
    }


def window_headline(found: WindowSun, ruler: Ruler) -> str:
    """Lead with what only this call asked about: a moment, then an overhang."""
    sized = found.overhang.sentence(ruler) if found.overhang else ""
    if found.is_one_moment and found.quoted:
        return joined(_told_moment(found.quoted, found.room, ruler), sized, _told_day(found, ruler))
    return joined(
        sized, _told_day(found, ruler), _told_strongest(found, ruler), _told_blinds(found, ruler)
    )


def _told_day(found: WindowSun, ruler: Ruler) -> str:
    """Say when the glass is lit, and what takes its light."""
    dates, window, told = found.sky.dates, found.room.window, found.told
    judged = ", judged at its middle" if found.sky.vantage.spots else ""
    at = sentences.at_spot(found.sky.vantage, ruler)
    named = f"a window{at} facing {phrases.bearing(window.facing_deg)}"
    named += "" if window.sill_m else ", down to the floor,"
    if window.overhang_m:
        which = "its present" if found.overhang else "a"
        named += f" with {which} {ruler.length(window.overhang_m)} overhang"
    elif found.overhang:
        named += ", before any overhang is built,"
    when = f"{dates} {found.hours}" if found.hours else dates
    opening, sky = f"{dates.site.opening} {when}, {named} gets", "with a clear sky and open view"
    if not found.sky.vantage.scene.is_flat:
        around = "what is proposed" if found.before else "its surroundings"
        sky = f"with a clear sky and {around}{judged}"
    if not told.periods:
        even = "even " if found.sky.vantage.scene.is_flat else ""
        return f"{opening} no direct sun, {even}{sky}.{_daylight(found)}"
    times = sentences.from_to(told.periods, dates.first)
    sentence = f"{opening} {phrases.duration(told.sun_h)} of direct sun ({times}), {sky}."
    return sentence + _daylight(found)


def _lights(row: GlassSun, ruler: Ruler) -> str:
    share = f"{row.sunlit_percent:.0f}%" if row.sunlit_percent >= 1.0 else "under 1%"
    return f"lights {share} of the glass and reaches {ruler.reach(row.reach_m)} into the room"


def _told_moment(row: GlassSun, room: Room, ruler: Ruler) -> str:
    """Say what the sun does at the moment asked about, and how to set the blind."""
    at = f"At {phrases.moment(row.time)}"
    if not row.reach_m:
        stay = ", so the blind can stay open (0%)" if room.desk_m or room.slats_mm else ""
        return f"{at}, no direct sun is on the glass{stay}."
    needs = []
    if row.blind_drop_m:
        drop = ruler.length(row.blind_drop_m, ".2f")
        needs.append(f"lowered by {drop} ({row.blind_percent:.0f}%)")
    if row.slat_angle_deg is not None:
        needs.append(f"tilted by {row.slat_angle_deg:.0f}° {_SLATS}")
    blind = f"The blind must be {' or '.join(needs)}." if needs else ""
    if row.blind_drop_m == 0.0:
        blind = "It falls short of what is to be kept shaded, so the blind can stay open (0%)."
    return joined(f"{at}, a clear sky's sun {_lights(row, ruler)}.", blind)


def _told_strongest(found: WindowSun, ruler: Ruler) -> str:
    """Tell of the time at which the most sun gets in, and of a lower Sun that gets further."""
    if not (row := found.quoted):
        return ""
    why = "the strongest sun that needs the blind" if row.blind_drop_m else "the strongest sun"
    told = f"At {row.time:%H:%M}, {why} {_lights(row, ruler)}."
    deepest = max([row, *found.rows], key=attrgetter("reach_m"))
    if (reach := ruler.reach(deepest.reach_m)) != ruler.reach(row.reach_m):
        told += f" A lower Sun reaches farther: {reach} at {deepest.time:%H:%M}."
    return told


def _daylight(found: WindowSun) -> str:
    """Give the sky component where there are surroundings, and both figures before a proposal."""
    now = found.sky_component_percent
    dappled = f" {sentences.DAPPLED}" if found.sky.has_bare_trees else ""
    if found.sky.vantage.scene.is_flat:
        return ""
    if not ((before := found.before) and found.told_before):
        return f" Its vertical sky component is {now:.1f}%, of 39.6% with an open view.{dappled}"
    was = before.sky_component_percent
    ratio = f", which is {now / was:.2f} times as much" if was else ""
    return (
        f" Without the proposal it gets {phrases.duration(found.told_before.sun_h)}. Its vertical "
        f"sky component goes from {was:.1f}% to {now:.1f}%{ratio}.{dappled}"
    )


def told_surroundings(found: WindowSun, ruler: Ruler) -> list[str]:
    """Say what was taken to stand outside, and how it was judged."""
    if found.sky.vantage.scene.is_flat:
        return ["There is no hill, tree or other building."]
    judged = (
        "It is judged from the middle of the window alone, as if it shaded all the glass or none"
    )
    if found.overhang:
        judged += ", and the overhang is sized without it"
    return [
        f"{sentences.surroundings(found.sky.vantage.scene)} {judged}.",
        *sentences.plan_and_spot(found.sky.vantage, ruler),
    ]


def _told_blinds(found: WindowSun, ruler: Ruler) -> str:
    """Say the range of settings that a blind needs, if one was asked about."""
    drops_m = [row.blind_drop_m for row in found.rows if row.blind_drop_m is not None]
    percents = [row.blind_percent for row in found.rows if row.blind_percent is not None]
    slats_deg = [row.slat_angle_deg for row in found.rows if row.slat_angle_deg is not None]
    if drops_m and not any(drops_m):
        return "At the times listed, the sun falls short of what is to be kept shaded."
    needs = []
    if drops_m:
        drop = _between(ruler.number(min(drops_m), ".2f"), ruler.number(max(drops_m), ".2f"))
        share = _between(f"{min(percents):.0f}%", f"{max(percents):.0f}%")
        needs.append(f"lowered by {drop} {ruler.unit} ({share})")
    if slats_deg:
        tilt = _between(f"{min(slats_deg):.0f}°", f"{max(slats_deg):.0f}°")
        needs.append(f"tilted by {tilt} {_SLATS}")
    return f"At the times listed, the blind must be {' or '.join(needs)}." if needs else ""


def _between(least: str, most: str) -> str:
    return most if least == most else f"{least} to {most}"
