"""What the answer of a shade map says of its cells and spots."""

import numpy as np

from sun_mcp.core.earth import Plan
from sun_mcp.core.shade.survey import Survey
from sun_mcp.core.units import compass_point
from sun_mcp.render.drawings import Caption
from sun_mcp.render.phrases import counted, duration
from sun_mcp.render.ruler import METRES, Ruler
from sun_mcp.render.table import Row
from sun_mcp.tools.shade_map.cells import MapCell, Totals

_SPOTS_TOLD = 3


def caption(totals: Totals, threshold_h: float | None, sun: str = "") -> Caption:
    """Say `70% gets 6 h or more` and `(mean 7 h 10 min)`, or `54% is in sun`.

    `sun` words what is got, such as `of direct sun a day`. With no threshold, it tells the mean.
    """
    if totals.mean_sun_h is None:
        return Caption(f"{_percent(totals.sunlit_percent or 0.0)} is in sun")
    mean = duration(totals.mean_sun_h)
    if threshold_h is None:
        return Caption(f"a cell averages {mean} {sun or 'of sun'}")
    share = f"{_percent(totals.percent_over_threshold or 0.0)} gets {threshold_h:g} h or more"
    return Caption(f"{share} {sun}" if sun else share, f"(mean {mean})")


def whereabouts(cell: MapCell, survey: Survey, plan: Plan, ruler: Ruler) -> str:
    """Say where a cell is, as `9 h 10 min at 7.5,11 (in the map's NE)`."""
    size_m = np.ptp(survey.area, axis=0)
    x_m, y_m = np.array([cell.x_m, cell.y_m]) - survey.area.min(axis=0) - size_m / 2.0
    side = (
        f"in the map's {compass_point(np.degrees(np.arctan2(x_m, y_m)) % 360.0 + plan.bearing_deg)}"
    )
    if (np.abs([x_m, y_m]) < size_m / 6.0).all():
        side = "in the middle"
    return f"{duration(cell.sun_h)} at {_point(ruler, 'z.1f', cell.x_m, cell.y_m)} ({side})"


def told_spots(spots: list[Row], ruler: Ruler) -> str:
    """Say how much sun each spot gets, if there are few enough for a headline."""
    return "".join(f" {_spot(spot, ruler)}." for spot in spots) if len(spots) <= _SPOTS_TOLD else ""


def scene(survey: Survey, plan: Plan) -> str:
    """Say what was understood of the plan, so that a mistake shows."""
    kinds = [shape.kind for shape in survey.shapes]
    counts = [counted(kinds.count(kind), kind) for kind in dict.fromkeys(kinds)]
    level = f"{survey.level_m:g} m above" if survey.level_m else "on"
    y_deg, x_deg = plan.bearing_deg, (plan.bearing_deg + 90.0) % 360.0
    return (
        f"Plan: +y points to {y_deg:.4g}° ({compass_point(y_deg)}) and +x to {x_deg:.4g}° "
        f"({compass_point(x_deg)}), with {', '.join(counts) or 'no shapes'}. "
        f"The map is {level} level ground, in cells of {survey.grid.cell_m:g} m."
    )


def _point(ruler: Ruler, form: str, *point_m: float) -> str:
    """Write a point so that it can be given back."""
    written = ",".join(ruler.number(at_m, form) for at_m in point_m)
    return written if ruler == METRES else f"{written} {ruler.unit}"


def _spot(spot: Row, ruler: Ruler) -> str:
    name = "Spot " + _point(ruler, "g", spot.x_m, spot.y_m, *([spot.z_m] if spot.z_m else []))
    if spot.sun_h is None:
        change = " (in sun before)" if spot.before_sunlit and not spot.sunlit else ""
        return f"{name} is in {'sun' if spot.sunlit else 'shade'}{change}"
    before = "" if spot.before_sun_h is None else f" ({duration(spot.before_sun_h)} before)"
    return f"{name} gets {duration(spot.sun_h)}{before}"


def _percent(value: float) -> str:
    """Say a percentage, but never round it to all, none or half."""
    rounded = round(value)
    return f"{value:g}%" if rounded in (0, 50, 100) else f"{rounded}%"
