"""The headline, facts and tables of `panel_yield`."""

from functools import partial

from sun_mcp.common.panels import told_spot, told_tracker
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.units import compass_point
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.spreadsheet import write_table
from sun_mcp.render.table import Table
from sun_mcp.tools.panel_yield.caveats import assumptions_of, notes_on
from sun_mcp.tools.panel_yield.findings import MonthYield, Yield
from sun_mcp.tools.panel_yield.report import charts_of, report_of
from sun_mcp.tools.panel_yield.request import YieldRequest
from sun_mcp.tools.panel_yield.weather import SourcedWeather

_NEGLIGIBLE_SHARE = 0.001
_WORTH_TELLING_PERCENT, _ROUGH_PERCENT = 1.0, 9.0
_MOST_ARRAYS_TOLD = 3


def present(found: Yield, request: YieldRequest) -> Answer:
    data = Table.of_rows("By month", MonthYield._fields, found.months)
    months = Table.of("By month", **data.columns | {"month": phrases.MONTHS})
    tables = [months] if found.mount else [_arrays_table(found), months]
    if found.vantage.is_open:
        tables = [table.without("shade_loss_percent") for table in tables]
    is_at_site = found.sourced.home is found.sourced.asked_site and not request.latitude
    site_name = f"{request.saved.name}, " if request.saved and is_at_site else ""
    charts = charts_of(found, _told(found.mount) if found.mount else _in_arrays(found))
    return Answer(
        title=f"Panel yield: {site_name}{found.sourced.home.label}",
        headline=_headline(found, request),
        facts=_facts(found),
        tables=tables,
        data=data,
        write_csv=partial(write_table, found.hourly.table) if found.hourly else None,
        charts=charts,
        report=partial(report_of, found, charts, request),
        notes=notes_on(found, request),
        assumptions=assumptions_of(found, request),
    )


def _headline(found: Yield, request: YieldRequest) -> str:
    """Give the year, what shade and clipping take from it, and how it compares with the best."""
    sourced, best, first = found.sourced, found.best, found.arrays[0]
    best_angles = phrases.panel(round(best.tilt_deg), best.azimuth_deg)
    is_best = isinstance(found.mount, Plane) and found.mount == best
    panels = _in_arrays(found)
    if found.mount:
        angles = f"at their best, {best_angles}," if is_best else _told(found.mount)
        panels = ", ".join(filter(None, [told_spot(first.vantage.spots, request.ruler), angles]))
    told = [
        f"{sourced.home.opening}, {found.peak_kw:,g} kW of panels {panels} make "
        f"{_about(found.kwh, found)} a year (±{found.uncertainty_percent:g}%, from "
        f"{sourced.source}{_how_far(sourced)}){_shade(found)}"
    ]
    if request.inverter_kw or found.system.clipping_loss_percent >= _WORTH_TELLING_PERCENT:
        inverter = "The" if request.inverter_kw else "An assumed"
        size = phrases.kilowatts(found.system.inverter_kw)
        told.append(f"{inverter} {size} inverter {_inverters_cost(found, request)}.")
    if not found.mount:
        told.append(_each_array(found))
    elif found.best_kwh and not is_best:
        behind = "" if found.vantage.is_open else " behind the same skyline"
        told.append(
            f"They make {found.percent_of_best:.0f}% of what the best fixed panels do{behind}: "
            f"{_about(found.best_kwh, found)}, {best_angles}."
        )
    if isinstance(found.mount, Plane) and first.is_tilt_chosen:
        told.append(_retilting(found))
    return " ".join(told)


def _how_far(sourced: SourcedWeather) -> str:
    """Say how far a weather file's place is from the one that was asked about, if they differ."""
    if sourced.is_from_elsewhere:
        return f", for a place {sourced.away_km:,.0f} km away"
    if sourced.home is not sourced.asked_site:
        return f", whose place is {sourced.away_km:,.0f} km from {sourced.asked_site.label}"
    return ""


def _about(kwh: float, found: Yield) -> str:
    return f"about {phrases.rounded(kwh, found.uncertainty_percent)} kWh"


def _about_loss(kwh: float) -> str:
    """Say a difference between two yields, which is less sure than either."""
    return f"about {phrases.rounded(kwh, _ROUGH_PERCENT)} kWh"


def _in_arrays(found: Yield) -> str:
    return f"in {len(found.arrays)} arrays"


def _told(mount: Plane | Tracker) -> str:
    return f"on {told_tracker(mount)}" if isinstance(mount, Tracker) else phrases.panel(*mount)


def _shade(found: Yield) -> str:
    """End the headline's first sentence, and say what shade costs."""
    if found.vantage.is_open:
        return ", with nothing shading them."
    if before_kwh := found.before_kwh:
        lost_kwh, costs = before_kwh - found.kwh, "The proposal costs next to nothing"
        if lost_kwh > _NEGLIGIBLE_SHARE * before_kwh:
            costs = f"The proposal costs {lost_kwh / before_kwh:.1%}, or {_about_loss(lost_kwh)}"
        return (
            f", with what is proposed. {costs}: without it they make {_about(before_kwh, found)}. "
            f"All shade together costs {found.shade_loss_percent:z.0f}%."
        )
    if (lost_kwh := found.open_kwh - found.kwh) <= _NEGLIGIBLE_SHARE * found.open_kwh:
        return ". Shade costs next to nothing."
    return (
        f". Shade costs {found.shade_loss_percent:.0f}%: under an open sky they would make "
        f"{_about_loss(lost_kwh)} more."
    )


def _inverters_cost(found: Yield, request: YieldRequest) -> str:
    """Say what the inverter loses, in words that follow `The 5 kW inverter`."""
    if request.has_outsize_inverter and (dc_kwh := found.system.dc_kwh):
        return (
            f"is so large for them that it loses {1.0 - found.kwh / dc_kwh:.0%}, not the usual 4%"
        )
    if (percent := found.system.clipping_loss_percent) < 100.0 * _NEGLIGIBLE_SHARE:
        return "clips next to nothing"
    return f"clips {percent:.1f}%, or {_about_loss(found.clipped_kwh)}, which is already taken off"


def _each_array(found: Yield) -> str:
    """Say what each array makes, or for many arrays the range of their yields for each kW."""
    if len(found.arrays) > _MOST_ARRAYS_TOLD:
        per_kw = [array.kwh / array.peak_kw for array in found.arrays]
        least = phrases.rounded(min(per_kw), found.uncertainty_percent)
        return f"For each kW, the arrays make from about {least} to {_about(max(per_kw), found)}."
    parts = []
    for array in found.arrays:
        words = [f"{array.peak_kw:,g} kW", *([f"({array.own_name})"] if array.own_name else [])]
        words += ["on the ground,"] if array.is_on_the_ground else []
        words += [_told(array.mount), *(["(their best tilt)"] if array.is_tilt_chosen else [])]
        parts.append(f"{' '.join(words)} make {_about(array.kwh, found)}")
    return f"Of the total, {'; '.join(parts)}."


def _retilting(found: Yield) -> str:
    gains = found.adjusting
    if gains.monthly_gain_percent < _WORTH_TELLING_PERCENT:
        return "Facing this way, re-tilting them through the year would add under 1%."
    twice, monthly = gains.twice_a_year_gain_percent, gains.monthly_gain_percent
    return (
        f"Re-tilting twice a year ({phrases.settings(gains.twice_a_year)}) would add {twice:.1f}%, "
        f"and every month {monthly:.1f}%."
    )


def _facts(found: Yield) -> dict[str, str]:
    gains, level_kwh_m2 = found.adjusting, found.sourced.weather.annual_ghi_kwh_m2
    facts = {
        "Electricity (kWh a year)": f"{found.kwh:,.0f}",
        "Sunlight on the panel (kWh/m² a year)": f"{found.kwh_m2:,.0f}",
        "Sunlight on level ground (kWh/m² a year)": f"{level_kwh_m2:,.0f}",
        "Clipped by the inverter (%)": f"{found.system.clipping_loss_percent:.1f}",
    }
    if not found.mount:
        best = f"All on the best plane, {phrases.panel(*found.best)} (kWh a year)"
        facts[best] = f"{found.best_kwh:,.0f}"
    towards, twice = compass_point(gains.azimuth_deg), f"+{gains.twice_a_year_gain_percent:.1f}"
    if gains.twice_a_year_gain_percent >= 100.0 * _NEGLIGIBLE_SHARE:
        twice += f" ({phrases.settings(gains.twice_a_year)})"
    return facts | {
        f"Re-tilting twice a year, over the best fixed tilt towards {towards} (%)": twice,
        "Re-tilting every month (%)": f"+{gains.monthly_gain_percent:.1f}",
    }


def _arrays_table(found: Yield) -> Table:
    arrays = found.arrays
    return Table.of(
        "By array",
        array=[array.name for array in arrays],
        panels=[f"{array.peak_kw:,g} kW {_told(array.mount)}" for array in arrays],
        kwh=[array.kwh for array in arrays],
        shade_loss_percent=[array.shade_loss_percent for array in arrays],
    )
