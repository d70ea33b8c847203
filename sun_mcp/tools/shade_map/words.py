"""What the answer of a shade map says of its cells and spots."""

import numpy as np

from sun_mcp.core.earth import Plan
from sun_mcp.core.shade.survey import Survey
from sun_mcp.core.units import compass_point
from sun_mcp.render.phrases import counted, duration
from sun_mcp.tools.shade_map.cells import MapCell, SpotSun, Totals

_SPOTS_TOLD = 3


def share(totals: Totals, threshold_h: float | None) -> str:
    """`70% gets 6 h or more`, or `54% is in sun`."""
    if threshold_h is None:
        return f"{_percent(totals.sunlit_percent or 0.0)} is in sun"
    return f"{_percent(totals.percent_over_threshold or 0.0)} gets {threshold_h:g} h or more"


def share_and_mean(totals: Totals, threshold_h: float | None) -> str:
    """`share`, with the mean hours where there are any."""
    mean = "" if totals.mean_sun_h is None else f" (mean {duration(totals.mean_sun_h)})"
    return share(totals, threshold_h) + mean


def mean_alone(totals: Totals) -> str:
    """Where the threshold is out of reach, its share would say nothing."""
    return f"a cell averages {duration(totals.mean_sun_h or 0.0)} of sun"


def whereabouts(cell: MapCell, survey: Survey, plan: Plan) -> str:
    """`9 h 10 min at 7.5,11 (in the map's NE)`."""
    size_m = np.ptp(survey.area, axis=0)
    x_m, y_m = np.array([cell.x_m, cell.y_m]) - survey.area.min(axis=0) - size_m / 2.0
    side = (
        f"in the map's {compass_point(np.degrees(np.arctan2(x_m, y_m)) % 360.0 + plan.bearing_deg)}"
    )
    if (np.abs([x_m, y_m]) < size_m / 6.0).all():
        side = "in the middle"
    return f"{duration(cell.sun_h)} at {cell.x_m:z.1f},{cell.y_m:z.1f} ({side})"


def told_spots(spots: list[SpotSun]) -> str:
    """Only a few fit in a headline."""
    return "".join(f" {_spot(spot)}." for spot in spots) if len(spots) <= _SPOTS_TOLD else ""


def scene(survey: Survey, plan: Plan) -> str:
    """What was understood, so that a mistake shows."""
    kinds = [shape.kind for shape in survey.shapes]
    counts = [counted(kinds.count(kind), kind) for kind in dict.fromkeys(kinds)]
    level = f"{survey.level_m:g} m above" if survey.level_m else "on"
    y_deg, x_deg = plan.bearing_deg, (plan.bearing_deg + 90.0) % 360.0
    return (
        f"Plan: +y points to {y_deg:.4g}° ({compass_point(y_deg)}) and +x to {x_deg:.4g}° "
        f"({compass_point(x_deg)}), with {', '.join(counts).replace('ys', 'ies') or 'no shapes'}. "
        f"The map is {level} level ground, in cells of {survey.grid.cell_m:g} m."
    )


def _spot(spot: SpotSun) -> str:
    name = f"Spot {spot.x_m:g},{spot.y_m:g}" + (f",{spot.z_m:g}" if spot.z_m else "")
    if spot.sun_h is None:
        change = " (in sun before)" if spot.before_sunlit and not spot.sunlit else ""
        return f"{name} is in {'sun' if spot.sunlit else 'shade'}{change}"
    before = "" if spot.before_sun_h is None else f" ({duration(spot.before_sun_h)} before)"
    return f"{name} gets {duration(spot.sun_h)}{before}"


def _percent(value: float) -> str:
    """Rounding never makes it all, none or half."""
    rounded = round(value)
    return f"{value:g}%" if rounded in (0, 50, 100) else f"{rounded}%"
