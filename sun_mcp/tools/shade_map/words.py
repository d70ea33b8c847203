"""What a shade map's answer says of its cells and spots."""

import numpy as np

from sun_mcp.common import sentences
from sun_mcp.common.sentences import a_day_on_average
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import azimuth_towards_deg, compass_point
from sun_mcp.notes import joined
from sun_mcp.render import phrases
from sun_mcp.render.drawings import Caption
from sun_mcp.render.phrases import duration
from sun_mcp.render.ruler import Ruler
from sun_mcp.tools.shade_map.findings import Cell, CellTotals, ShadeMap, SpotLight

_SPOTS_TOLD = 3


def map_headline(
    found: ShadeMap, threshold_h: float | None, lowest_deg: float, ruler: Ruler
) -> str:
    """Say how much of the area gets enough sun, or with no threshold its mean.

    The spot that a proposal hits hardest comes first, since the area's figures can hide it.
    """
    is_range = found.light.dates.count > 1
    sun = "of direct sun" + (f" above {lowest_deg:g}°" if lowest_deg else "")
    if is_range:
        sun += " a day" if threshold_h is None else " a day on average"
    headline = f"{found.light.dates.site.opening} {found.when}, under a clear sky, "
    hit = _worst_hit(found)
    if found.before:
        compared = _compared(found, found.before, threshold_h, sun, ruler)
        if hit is not None:
            headline += f"{_told_hit(found, hit, ruler)} "
            compared = phrases.capital(compared)
        headline += compared
    else:
        share = _caption(found.after, threshold_h, sun).joined()
        headline += f"of the {ruler.area(found.ground.open_m2)} mapped, {share}."
    if worst := found.worst_day:
        part = percent(worst.totals.percent_over_threshold or 0.0)
        if found.before:
            part = _enough(worst.totals, ruler)
        day = f"{part} gets {threshold_h or 0:g} h"
        if threshold_h is None:
            day = f"the mean is {duration(worst.totals.mean_sun_h or 0.0)}"
        headline += (
            f" On {worst.date}, when the Sun is {'lowest' if worst.is_lowest else 'highest'}, "
            f"{day}{' with the proposal' if found.before else ''}."
        )
    headline += _told_spots(found, hit, ruler)
    if found.most_lost:
        headline += (
            f" The most that any ground loses is {told_cell(found.most_lost, found, ruler)}."
        )
    elif found.sunniest and found.shadiest and found.sunniest.sun_h > found.shadiest.sun_h:
        most, least = (told_cell(cell, found, ruler) for cell in (found.sunniest, found.shadiest))
        headline += f" The most is {most}, and the least {least}."
    if sun_deg := found.light.sun_deg:
        headline += f" The Sun is {phrases.height(sun_deg[0])} at {phrases.bearing(sun_deg[1])}."
    return f"{headline} {sentences.DAPPLED}" if found.light.suns.is_bare.any() else headline


def captions(found: ShadeMap, threshold_h: float | None, ruler: Ruler) -> list[Caption]:
    """Write the caption of the map, or of the maps after and before, which differ in area."""
    if not found.before or (threshold_h is None and not found.light.sun_deg):
        return [_caption(each, threshold_h) for each in (found.after, found.before) if each]
    areas_m2 = found.ground.open_m2, found.ground.open_m2 + found.ground.built_over_m2
    told = []
    for each, area_m2 in zip((found.after, found.before), areas_m2, strict=True):
        mean = "" if each.mean_sun_h is None else f"; mean {duration(each.mean_sun_h)}"
        remark = f"(of {ruler.area(area_m2)}{mean})"
        told.append(Caption(f"{_enough(each, ruler)} {_gets(threshold_h)}", remark))
    return told


def scene(found: ShadeMap, ruler: Ruler) -> str:
    """Say what was understood of the plan, so that a mistake shows."""
    ground = found.ground
    level = f"{ruler.length(ground.level_m)} above" if ground.level_m else "on"
    cells = f"The map is {level} level ground, in cells of {ground.grid.cell_m:g} m."
    return joined(sentences.plan(found.scene), cells)


def _compared(
    found: ShadeMap, before: CellTotals, threshold_h: float | None, sun: str, ruler: Ruler
) -> str:
    """Compare the square metres with enough sun, and the means of the ground that stays open."""
    after, built_m2 = found.after, found.ground.built_over_m2
    whole = ruler.area(found.ground.open_m2 + built_m2)
    built = f"The proposal covers {ruler.area(built_m2)} of it" if built_m2 else ""
    means = ""
    if after.mean_sun_h is not None and before.mean_sun_h is not None:
        means = f"from {duration(before.mean_sun_h)} to {duration(after.mean_sun_h)}"
    if means and threshold_h is None:
        told = f"on the {whole} mapped, the mean {sun} goes {means} with what is proposed"
        lost_h = phrases.lost_as_printed_h(before.mean_sun_h or 0.0, after.mean_sun_h or 0.0)
        told += f", a loss of {duration(lost_h)}." if lost_h > 0.0 else "."
        return f"{told} {built}, which neither mean counts." if built else told
    told = (
        f"of the {whole} mapped, {_enough(after, ruler)} {_gets(threshold_h)}"
        f"{f' {sun}' if means else ''} with what is proposed, against {_enough(before, ruler)} "
        "without it."
    )
    if built and means:
        return f"{told} {built}, and the mean on the rest goes {means}."
    if built:
        return f"{told} {built}."
    return f"{told} The mean goes {means}." if means else told


def _enough(totals: CellTotals, ruler: Ruler) -> str:
    return ruler.area(totals.area_over_threshold_m2 or totals.sunlit_m2 or 0.0)


def _gets(threshold_h: float | None) -> str:
    return "is in sun" if threshold_h is None else f"gets {threshold_h:g} h or more"


def _caption(totals: CellTotals, threshold_h: float | None, sun: str = "") -> Caption:
    """Say `70% gets 6 h or more` and `(mean 7 h 10 min)`, or `54% is in sun`.

    `sun` words what is got, such as `of direct sun a day`. With no threshold, it tells the mean.
    """
    if totals.mean_sun_h is None:
        return Caption(f"{percent(totals.sunlit_percent or 0.0)} is in sun")
    mean = duration(totals.mean_sun_h)
    if threshold_h is None:
        return Caption(f"the mean is {mean} {sun or 'of sun'}")
    share = f"{percent(totals.percent_over_threshold or 0.0)} {_gets(threshold_h)}"
    return Caption(f"{share} {sun}" if sun else share, f"(mean {mean})")


def told_cell(cell: Cell, found: ShadeMap, ruler: Ruler) -> str:
    """Say where a cell is, as `9 h 10 min, in the map's NE (x 7.5 m, y 11.0 m)`."""
    area = found.ground.area
    size_m = np.ptp(area, axis=0)
    x_m, y_m = np.array([cell.x_m, cell.y_m]) - area.min(axis=0) - size_m / 2.0
    bearing_deg = azimuth_towards_deg(x_m, y_m) + found.scene.bearing_deg
    side = f"in the map's {compass_point(bearing_deg)}"
    if (np.abs([x_m, y_m]) < size_m / 6.0).all():
        side = "in the middle"
    position = ruler.position("z.1f", cell.x_m, cell.y_m)
    return f"{duration(cell.sun_h)}{a_day_on_average(found.light.dates)}, {side} ({position})"


def _lost(spot: SpotLight) -> float:
    """Return the hours that a proposal takes from a spot, or for a moment 1 if it shades it."""
    if spot.sun_h is None:
        return float(bool(spot.before_sunlit and not spot.sunlit))
    return 0.0 if spot.before_sun_h is None else float(spot.before_sun_h - spot.sun_h)


def _worst_hit(found: ShadeMap) -> int | None:
    """Find the index of the spot that loses the most, if any loses anything."""
    losses = list(map(_lost, found.spots))
    return int(np.argmax(losses)) if max(losses, default=0.0) >= phrases.LEAST_TOLD_H else None


def _told_hit(found: ShadeMap, index: int, ruler: Ruler) -> str:
    """Say what the proposal takes from the spot that loses the most."""
    spot, name = found.spots[index], _spot_name(found, index, ruler)
    count = sum(_lost(each) >= phrases.LEAST_TOLD_H for each in found.spots)
    if spot.sun_h is None or spot.before_sun_h is None:
        more = f", and {phrases.counted(count - 1, 'other spot')}," if count > 1 else ""
        return f"the proposal puts spot {name}{more} in shade."
    most = f", the most of the {count} spots that lose any" if count > 1 else ""
    return (
        f"the proposal cuts the direct sun at spot {name} from {duration(spot.before_sun_h)} to "
        f"{duration(spot.sun_h)}{a_day_on_average(found.light.dates)}{most}."
    )


def _told_spots(found: ShadeMap, hit: int | None, ruler: Ruler) -> str:
    """Say how much sun each other spot gets, if there are few enough for a headline."""
    if (count := len(found.spots)) > _SPOTS_TOLD:
        return " No spot loses any sun." if found.before and hit is None else ""
    return "".join(f" {_spot(found, index, ruler)}." for index in range(count) if index != hit)


def _spot(found: ShadeMap, index: int, ruler: Ruler) -> str:
    """Say how much sun one spot gets, and what it got before any proposal."""
    spot, name = found.spots[index], f"Spot {_spot_name(found, index, ruler)}"
    if spot.sun_h is None:
        change = " (in sun before)" if _lost(spot) else ""
        return f"{name} is in {'sun' if spot.sunlit else 'shade'}{change}"
    before = "" if spot.before_sun_h is None else f" ({duration(spot.before_sun_h)} before)"
    return f"{name} gets {duration(spot.sun_h)}{a_day_on_average(found.light.dates)}{before}"


def _spot_name(found: ShadeMap, index: int, ruler: Ruler) -> str:
    """Name a spot by its label, or else by its number on the plan and its place."""
    spot = Spot(*found.spots[index][:4])
    named = sentences.spot_in_words(spot, ruler)
    return named if spot.label else f"{index + 1} ({named})"


def percent(value: float) -> str:
    """Say a percentage. Near 0, 50 or 100 it keeps its decimals, since the side can matter."""
    rounded = round(value)
    return f"{value:g}%" if rounded in (0, 50, 100) else f"{rounded}%"
