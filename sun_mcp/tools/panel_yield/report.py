"""The charts of `panel_yield`, and its PDF, which an installer can hand to a customer."""

import numpy as np

from sun_mcp.common.panels import equator_deg
from sun_mcp.common.site_report import FROM_ABOVE, what_stands_around
from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.localtime import MONTH_NAMES
from sun_mcp.core.units import Floats
from sun_mcp.render import drawings, phrases
from sun_mcp.render.answer import Chart, Listing
from sun_mcp.render.drawings import Heading, MonthlyBars, SitePlan, YieldByAngle, YieldByMonth
from sun_mcp.render.ruler import Ruler
from sun_mcp.tools.panel_yield.findings import ArrayYield, Yield
from sun_mcp.tools.panel_yield.request import YieldRequest

_MOST_STACKED, _MOST_COLUMNS, _KEY_CHARS = 4, 6, 36


def charts_of(found: Yield, told_panels: str) -> list[Chart]:
    """Describe the months, and for one array its yield at other angles."""
    heading = _heading(found, f"{found.peak_kw:,g} kW  ·  {found.sourced.source}")
    name = f"Panels {told_panels}"
    made = [MonthlyBars(name, name, [month.kwh for month in found.months])]
    if 1 < len(found.arrays) <= _MOST_STACKED:
        made = list(map(_bars, found.arrays))
    best_kwh = found.best_monthly_kwh if found.mount else None
    charts: list[Chart] = [YieldByMonth(heading, made, _monthly_losses_kwh(found), best_kwh)]
    if found.mount:
        towards_deg = equator_deg(found.sourced.site)
        charts.append(YieldByAngle(heading, found.production, found.mount, found.best, towards_deg))
    return charts


def report_of(found: Yield, charts: list[Chart], request: YieldRequest) -> list[Listing | Chart]:
    """List the tables and charts of the PDF, in their order."""
    (by_month, *by_angle), ruler = charts, request.ruler
    year = _year(found, is_on_a_rack=request.mount == "open_rack")
    parts: list[Listing | Chart] = [year, _arrays(found, ruler), by_month, _months(found)]
    if (scene := found.vantage.scene).shapes:
        heading = _heading(found, FROM_ABOVE)
        marks = [drawings.ArrayMark(a.number, a.vantage.spots, a.mount) for a in found.arrays]
        parts.append(SitePlan(heading, scene.shapes, None, [], scene.bearing_deg, ruler, marks))
    return [*parts, *what_stands_around(scene, ruler, "the panels"), *by_angle]


def _bars(array: ArrayYield) -> MonthlyBars:
    name = f"Array {phrases.cut(array.name, _KEY_CHARS)}"
    return MonthlyBars(name, f"Array {array.number}", array.monthly_kwh.tolist())


def _heading(found: Yield, details: str) -> Heading:
    return Heading(found.sourced.home.name, found.sourced.home.coordinates, details)


def _monthly_losses_kwh(found: Yield) -> dict[str, Floats]:
    """Return what shade and clipping take from each month, leaving out one that takes nothing."""
    losses = {
        "shade": np.maximum(found.open_monthly_kwh - found.system.monthly_kwh, 0.0),
        "clipping": found.system.clipped_monthly_kwh,
    }
    return {name: kwh for name, kwh in losses.items() if kwh.sum() > 0.0005 * found.kwh}


def _year(found: Yield, *, is_on_a_rack: bool) -> Listing:
    """List the year's figures. Re-tilting is shown only for a rack, since a roof cannot move."""

    def cost(kwh: float, percent: float) -> str:
        return f"{_kwh(kwh, found)} kWh ({percent:.1f}%)" if percent >= 0.05 else "Nothing"

    doubt_percent, system = found.uncertainty_percent, found.system
    inverter = phrases.kilowatts(system.inverter_kw)
    low, high = (
        phrases.rounded(found.kwh * (1.0 + sign * doubt_percent / 100.0), doubt_percent)
        for sign in (-1, 1)
    )
    figures = {
        "Electricity, after all losses": f"{_kwh(found.kwh, found)} kWh",
        "Likely range, as a mean over many years": f"{low} to {high} kWh (±{doubt_percent:g}%)",
        "For each kW of panels": f"{found.kwh / found.peak_kw:,.0f} kWh",
        "Lost to shade": "No shade was counted"
        if found.vantage.is_open
        else cost(found.open_kwh - found.kwh, found.shade_loss_percent),
        f"Lost to clipping, at the inverter's limit of {inverter}": cost(
            found.clipped_kwh, system.clipping_loss_percent
        ),
    }
    if found.before_kwh is not None:
        figures["Electricity, without what is proposed"] = f"{_kwh(found.before_kwh, found)} kWh"
    gains = found.adjusting
    if isinstance(found.mount, Plane) and is_on_a_rack and gains.twice_a_year_gain_percent >= 1.0:
        figures["Gained over the best fixed tilt, by changing it twice"] = (
            f"{gains.twice_a_year_gain_percent:.1f}% ({phrases.settings(gains.twice_a_year)})"
        )
    return Listing("In a year", {"Quantity": list(figures), "Value": list(figures.values())})


def _arrays(found: Yield, ruler: Ruler) -> Listing:
    arrays = found.arrays
    tilts, facings = zip(*map(_tilt_and_facing, arrays), strict=True)
    columns = {
        "Array": [array.name for array in arrays],
        "Size (kW)": [f"{array.peak_kw:,g}" for array in arrays],
        "Tilt": list(tilts),
        "Facing": list(facings),
    }
    if found.vantage.spots:
        heights_m = (np.mean([spot.z_m for spot in array.vantage.spots]) for array in arrays)
        columns["Above the ground"] = [ruler.length(float(z_m), ".1f") for z_m in heights_m]
    columns["kWh a year"] = [_kwh(array.kwh, found) for array in arrays]
    if not found.vantage.is_open:
        columns["Lost to shade"] = [f"{array.shade_loss_percent:.1f}%" for array in arrays]
    return Listing("The panels", columns)


def _tilt_and_facing(array: ArrayYield) -> tuple[str, str]:
    if not isinstance(array.mount, Plane):
        return "On a tracker", "East to west"
    tilt_deg, azimuth_deg = array.mount
    if not tilt_deg:
        return "Flat", "Upwards"
    return f"{tilt_deg:.3g}°", phrases.facing(azimuth_deg)


def _months(found: Yield) -> Listing:
    each = {f"Array {array.number}": array.monthly_kwh for array in found.arrays}
    series = {"Electricity": found.system.monthly_kwh} | (
        each if 1 < len(each) <= _MOST_COLUMNS else {}
    )
    series |= {f"Lost to {cause}": kwh for cause, kwh in _monthly_losses_kwh(found).items()}
    columns = {"Month": [*MONTH_NAMES, "Year"]} | {
        name: [_kwh(value, found) for value in (*kwh, kwh.sum())] for name, kwh in series.items()
    }
    return Listing("By month, in kWh", columns)


def _kwh(kwh: float, found: Yield) -> str:
    """Print an energy in whole kWh, or with a decimal where the whole system is tiny."""
    return f"{kwh:z,.{0 if found.kwh >= 200.0 else 1}f}"
