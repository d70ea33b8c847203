"""What `window_sun` found, and its sentences."""

from dataclasses import dataclass

from sun_mcp.common import sentences
from sun_mcp.common.sky import LocalSky
from sun_mcp.core.shade.obstruction import Wall
from sun_mcp.core.shade.window import Window
from sun_mcp.framework.results import Part
from sun_mcp.render import phrases
from sun_mcp.render.drawings import Ray
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Interval, Row, Table
from sun_mcp.tools.window_sun.overhang import Overhang

_ANY_ROOM_M = 20.0


class WindowLight(Part):
    """A window's hours of sun and its daylight."""

    sun_h: float
    sky_component_percent: float


@dataclass(frozen=True)
class WindowSun:
    """One day's sun through a window, and the overhang that would shade it in a season."""

    sky: LocalSky
    window: Window
    sun_h: float
    periods: list[Interval]
    rows: Table
    most_in_front: Row | None
    rays: list[Ray]
    overhang: Overhang | None
    sky_component_percent: float
    before: WindowLight | None


def angle_limits(wall: Wall) -> dict[str, str]:
    """List the angles that an automation tests, on any date."""
    left_deg, right_deg = ((wall.facing_deg + side * wall.widest_deg) % 360.0 for side in (-1, 1))
    highest = f"0° to {wall.steepest_deg:.1f}°"
    if wall.eave_depth_m:
        slope = wall.eave_height_m / wall.eave_depth_m
        highest += f" in front; aside, to atan({slope:.3g} × cos(azimuth − {wall.facing_deg:g}°))"
    return {
        "Azimuths that reach the glass": f"{left_deg:.1f}° clockwise to {right_deg:.1f}°",
        "Elevations that reach it": highest,
    }


def told_day(found: WindowSun, ruler: Ruler) -> str:
    """Say when the glass is lit, what takes its light, and how far the sun reaches."""
    dates, window = found.sky.dates, found.window
    outlook = found.sky.obstruction.outlook
    at = sentences.at_spot(found.sky.obstruction, ruler)
    named = f"a window{at} facing {phrases.bearing(window.facing_deg)}"
    named += "" if window.sill_m else ", down to the floor,"
    if window.overhang_m:
        which = "its present" if found.overhang else "a"
        named += f" with {which} {ruler.length(window.overhang_m)} overhang"
    elif found.overhang:
        named += ", before any overhang is built,"
    opening, sky = f"{dates.site.opening} {dates}, {named} gets", "with a clear sky and open view"
    if not found.sky.obstruction.is_flat:
        around = "what is proposed" if found.before else "its surroundings"
        sky = f"with a clear sky and {around}{', judged at its middle' if outlook else ''}"
    if not found.periods:
        even = "even " if found.sky.obstruction.is_flat else ""
        return f"{opening} no direct sun, {even}{sky}.{_daylight(found)}"
    times = sentences.from_to(found.periods, dates.first)
    sentence = f"{opening} {phrases.duration(found.sun_h)} of direct sun ({times}), {sky}."
    sentence += _daylight(found)
    if row := found.most_in_front:
        reach = ruler.length(row.reach_m, ".1f")
        if row.reach_m >= _ANY_ROOM_M:
            reach = f"over {ruler.length(_ANY_ROOM_M, '.0f')}"
        sentence += (
            f" At {row.time:%H:%M}, most nearly in front, it lights {row.sunlit_percent:.0f}% of "
            f"the glass and reaches {reach} into the room."
        )
    return sentence


def _daylight(found: WindowSun) -> str:
    """Give the sky component where there are surroundings, and both figures before a proposal."""
    now = found.sky_component_percent
    dappled = f" {sentences.DAPPLED}" if found.sky.has_bare_trees else ""
    if found.sky.obstruction.is_flat:
        return ""
    if not (before := found.before):
        return f" Its vertical sky component is {now:.1f}%, of 39.6% with an open view.{dappled}"
    was = before.sky_component_percent
    ratio = f", which is {now / was:.2f} times as much" if was else ""
    return (
        f" Without the proposal it gets {phrases.duration(before.sun_h)}. Its vertical sky "
        f"component goes from {was:.1f}% to {now:.1f}%{ratio}.{dappled}"
    )


def told_surroundings(found: WindowSun, ruler: Ruler) -> list[str]:
    """Say what was taken to stand outside, and how it was judged."""
    if found.sky.obstruction.is_flat:
        return ["There is no hill, tree or other building."]
    judged = (
        "It is judged from the middle of the window alone, as if it shaded all the glass or none"
    )
    if found.overhang:
        judged += ", and the overhang is sized without it"
    return [
        f"{sentences.surroundings(found.sky.obstruction)} {judged}.",
        *sentences.outlook(found.sky.obstruction.outlook, ruler),
    ]


def told_blinds(found: WindowSun, ruler: Ruler) -> str:
    """Say the range of settings that a blind needs, if one was asked about."""
    drops_m, slats_deg = (
        [cell for cell in found.rows.columns[name] if cell is not None]
        for name in ("blind_drop_m", "slat_angle_deg")
    )
    needs = []
    if drops_m:
        least, most = ruler.number(min(drops_m), ".2f"), ruler.length(max(drops_m), ".2f")
        needs.append(f"lowered by {least} to {most}")
    if slats_deg:
        needs.append(
            f"tilted by {min(slats_deg):.0f}° to {max(slats_deg):.0f}° from level, outer edge down"
        )
    return f"At the times listed, the blind must be {' or '.join(needs)}." if needs else ""
