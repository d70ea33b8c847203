"""The sentences, tables and charts of `panel_yield`."""

from datetime import date
from functools import partial

from sun_mcp.common import sentences
from sun_mcp.common.panels import ANGLES_OF_PANELS, equator_deg, told_tracker
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.retilting import Retilting
from sun_mcp.inputs.site import Site
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.drawings import Heading, YieldByAngle, YieldByMonth
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.spreadsheet import write_table
from sun_mcp.render.table import Table
from sun_mcp.tools.panel_yield.findings import ArrayYield, Yield
from sun_mcp.tools.panel_yield.hours import HourlyYear
from sun_mcp.tools.panel_yield.request import YieldRequest

_NEXT_TO_NOTHING, _WORTH_A_NOTE = 0.001, 0.02
_WORTH_TELLING_PERCENT, _ROUGH_PERCENT = 1.0, 10.0
_MOST_ARRAYS_TOLD = 3


def present(found: Yield, request: YieldRequest) -> Answer:
    site, source = found.sourced.site, found.sourced.source
    heading = Heading(site.name, site.coordinates, f"{found.peak_kw:,g} kW  ·  {source}")
    months = (
        found.months.without("shade_loss_percent") if found.obstruction.is_open else found.months
    )
    told = _told(found.mount) if found.mount else f"in {len(found.arrays)} arrays"
    return Answer(
        title=f"Panel yield: {site.label}",
        headline=_headline(found, request),
        facts=_facts(found),
        tables=[months] if found.mount else [_arrays_table(found), months],
        data=found.months,
        write_csv=partial(write_table, found.hourly.table) if found.hourly else None,
        charts=[
            YieldByMonth(heading, told, found.months.columns["kwh"], found.best_monthly_kwh),
            YieldByAngle(heading, found.production, found.mount, found.best, equator_deg(site)),
        ],
        notes=_notes(found, request),
        assumptions=_assumptions(found, request),
    )


def _headline(found: Yield, request: YieldRequest) -> str:
    """Give the year, what shade and clipping take from it, and how it compares with the best."""
    sourced, best, first = found.sourced, found.best, found.arrays[0]
    best_angles = phrases.panel(round(best.tilt_deg), best.azimuth_deg)
    is_best = isinstance(found.mount, Plane) and found.mount == best
    panels = f"in {len(found.arrays)} arrays"
    if found.mount:
        angles = f"at their best, {best_angles}," if is_best else _told(found.mount)
        panels = f"{_where(first, request.ruler)}{angles}"
    told = [
        f"{sourced.site.opening}, {found.peak_kw:,g} kW of panels {panels} make "
        f"{_about(found.kwh, found)} a year (±{found.uncertainty_percent:g}%, from "
        f"{sourced.source}){_shade(found)}"
    ]
    if request.inverter_kw or found.system.clipping_loss_percent >= _WORTH_TELLING_PERCENT:
        inverter = "The" if request.inverter_kw else "An assumed"
        told.append(f"{inverter} {found.system.inverter_kw:,.4g} kW inverter {_clips(found)}.")
    if not found.mount:
        told.append(_each_array(found))
    elif not is_best:
        behind = "" if found.obstruction.is_open else " behind the same skyline"
        told.append(
            f"They make {found.percent_of_best:.0f}% of what the best fixed panels do{behind}: "
            f"{_about(found.best_kwh, found)}, {best_angles}."
        )
    if isinstance(found.mount, Plane) and request.untilted:
        told.append(_retilting(found))
    return " ".join(told)


def _about(kwh: float, found: Yield) -> str:
    return f"about {phrases.rounded(kwh, found.uncertainty_percent)} kWh"


def _about_loss(kwh: float) -> str:
    """Say a difference between two yields, which is less sure than either."""
    return f"about {phrases.rounded(kwh, _ROUGH_PERCENT)} kWh"


def _told(mount: Plane | Tracker) -> str:
    return f"on {told_tracker(mount)}" if isinstance(mount, Tracker) else phrases.panel(*mount)


def _where(array: ArrayYield, ruler: Ruler) -> str:
    """Say where an array of one point is, since a forgotten height puts it on the ground."""
    if len(array.spots) != 1:
        return ""
    (spot,) = array.spots
    if spot.z_m:
        return f"{ruler.length(spot.z_m, '.3g')} above the ground, "
    return f"at {sentences.spot_name(spot, ruler)}, on the ground, "


def _shade(found: Yield) -> str:
    """End the headline's first sentence, and say what shade costs."""
    if found.obstruction.is_open:
        return ", with nothing shading them."
    if before_kwh := found.before_kwh:
        lost_kwh, costs = before_kwh - found.kwh, "The proposal costs next to nothing"
        if lost_kwh > _NEXT_TO_NOTHING * before_kwh:
            costs = f"The proposal costs {lost_kwh / before_kwh:.1%}, or {_about_loss(lost_kwh)}"
        return (
            f", with what is proposed. {costs}: without it they make {_about(before_kwh, found)}. "
            f"All shade together costs {found.shade_loss_percent:z.0f}%."
        )
    return (
        f". Shade costs {found.shade_loss_percent:z.0f}%: under an open sky they would make "
        f"{_about(found.open_kwh, found)}."
    )


def _clips(found: Yield) -> str:
    if (percent := found.system.clipping_loss_percent) < 100.0 * _NEXT_TO_NOTHING:
        return "clips next to nothing"
    return f"clips {percent:.1f}%, or {_about_loss(found.clipped_kwh)}, which is already taken off"


def _each_array(found: Yield) -> str:
    if len(found.arrays) > _MOST_ARRAYS_TOLD:
        per_kw = [array.kwh / array.peak_kw for array in found.arrays]
        least = phrases.rounded(min(per_kw), found.uncertainty_percent)
        return f"For each kW, the arrays make from about {least} to {_about(max(per_kw), found)}."
    parts = [
        f"{_about(array.kwh, found)} from {array.peak_kw:,g} kW "
        f"{'on the ground, ' if array.is_on_the_ground else ''}{_told(array.mount)}"
        for array in found.arrays
    ]
    return f"The year is {phrases.listed(parts)}."


def _retilting(found: Yield) -> str:
    gains = found.adjusting
    if gains.monthly_gain_percent < _WORTH_TELLING_PERCENT:
        return "Re-tilting them through the year would add under 1%."
    twice, monthly = gains.twice_a_year_gain_percent, gains.monthly_gain_percent
    return (
        f"Re-tilting twice a year ({_settings(gains)}) would add {twice:.1f}%, and every month "
        f"{monthly:.1f}%."
    )


def _settings(gains: Retilting) -> str:
    return ", ".join(
        f"{tilt_deg:g}° for {phrases.span_of_months(months)}"
        for months, tilt_deg in gains.twice_a_year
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
    return facts | {
        "Re-tilting twice a year, over the best fixed tilt (%)": (
            f"+{gains.twice_a_year_gain_percent:.1f} ({_settings(gains)})"
        ),
        "Re-tilting every month (%)": f"+{gains.monthly_gain_percent:.1f}",
    }


def _arrays_table(found: Yield) -> Table:
    arrays = found.arrays
    table = Table.of(
        "By array",
        array=[array.name for array in arrays],
        panels=[f"{array.peak_kw:,g} kW {_told(array.mount)}" for array in arrays],
        kwh=[array.kwh for array in arrays],
        shade_loss_percent=[array.shade_loss_percent for array in arrays],
    )
    return table.without("shade_loss_percent") if found.obstruction.is_open else table


def _notes(found: Yield, request: YieldRequest) -> list[str]:
    mount, records, own = found.mount, found.sourced.records, found.own_albedo
    notes = request.zero_note("losses_percent", f"{request.losses_percent:g}% is used")
    if records and records.may_have_hills and found.obstruction.profile:
        notes.append(
            "PVGIS usually takes the hills out of its sunlight already, so they may be counted "
            'twice. To leave ours out, give horizon "flat".'
        )
    if own and abs(own.gain) > _WORTH_A_NOTE:
        notes.append(
            f"The file's own albedo was not used. It would change the yield by {own.gain:+.0%}: "
            f"for that, give albedo {own.albedo:.2f}."
        )
    if isinstance(mount, Tracker):
        notes += request.tracker_notes()
        if request.gives_angles:
            notes.append(
                "tilt_deg and facing were ignored: a tracker's axis is level and north–south."
            )
    elif request.has_tracker:
        notes.append('The tracker\'s numbers were ignored: they need mount "tracker".')
    if isinstance(mount, Plane) and mount.azimuth_deg != found.best.azimuth_deg:
        notes.append("Each month's best tilt is for a panel that faces as this one does.")
    if not mount:
        notes.append(
            "The best plane, each month's best tilt and the gains from re-tilting are for all the "
            "panels together, at the first array's spot. They are not for the arrays as given."
        )
        if untilted := [f"arrays[{n}]" for n in request.untilted]:
            notes.append(f"With no tilt_deg, these have their best tilt: {', '.join(untilted)}.")
    if found.months.columns["best_tilt_deg"].count(0) > 6:
        notes.append("A month's best tilt of 0 means that, facing this way, flat does best.")
    low = [array.number for array in found.arrays if array.is_on_the_ground]
    if low and (not mount or request.mount == "roof"):
        notes.append(
            f"{_which(low, found)} taken to be on the ground, where shade is deepest. For a roof, "
            "give a spot with its height: x,y,z."
        )
    if found.hourly and not records:
        notes.append(
            "Each day of the hourly year is its month's mean day, with no clear or dull ones, so "
            "it overstates how much a home could use itself. For real days, give weather_file."
        )
    return notes + _one_point_notes(found)


def _which(numbers: list[int], found: Yield) -> str:
    """Start a sentence about some of the arrays, as `Array 2 is`. They count from 1."""
    if len(numbers) == len(found.arrays):
        return "The array is" if found.mount else "Each array is"
    if len(numbers) == 1:
        return f"Array {numbers[0]} is"
    return f"Arrays {phrases.listed([str(number) for number in numbers])} are each"


def _one_point_notes(found: Yield) -> list[str]:
    numbers = [array.number for array in found.arrays if array.is_one_point]
    if not numbers:
        return []
    told = f"{_which(numbers, found)} taken as one point, though shade differs across a roof."
    if found.shade_uncertainty_percent:
        told += (
            f" That widens the uncertainty from ±{found.sourced.uncertainty_percent:g}% to "
            f"±{found.uncertainty_percent:g}%."
        )
    shapes = "give the obstacles as shapes, and " if found.obstruction.obstacles else "give "
    return [f"{told} To average it, {shapes}spot several points, each as x,y,z."]


def _assumptions(found: Yield, request: YieldRequest) -> list[str]:
    sourced, outlook = found.sourced, found.obstruction.outlook
    left_out = "Snow and shade between rows are left out."
    if outlook or found.obstruction.obstacles:
        left_out += " A panel in shade is taken not to hold back the others on its string."
    bare = "A bare tree passes half the light."
    plan = sentences.outlook(outlook, request.ruler, bare)
    if outlook and not found.mount:
        plan = [
            f"{sentences.plan(outlook.shapes, outlook.bearing_deg)} Each array's shade is the "
            "mean of its own points.",
            *sentences.trees(outlook.shapes, outlook.leaf_fall, bare),
        ]
    return [
        f"Place: {sentences.place(sourced.site)}. Weather: {sourced.source}. Single years differ "
        "by about 5%.",
        f"Mount: {phrases.in_words(request.mount)}. Losses {request.losses_percent:g}%, albedo "
        f"{request.albedo:g}, and a 96% inverter of {found.system.inverter_kw:,.4g} kW (a DC/AC "
        f"ratio of {request.dc_to_ac:.3g}). {left_out}",
        sentences.surroundings(found.obstruction),
        *plan,
        ANGLES_OF_PANELS,
        *([_clock(found.hourly, sourced.site)] if found.hourly else []),
    ]


def _clock(hourly: HourlyYear, site: Site) -> str:
    told = (
        f"The hours are dated {hourly.year}, whichever year their weather is from. Each is stamped "
        f"at its start, in {hourly.zone.name}"
    )
    if site.zone_text:
        return f"{told}, as asked."
    told += ", the local standard time."
    if site.zone.changes_s(*site.zone.span_s(date(hourly.year, 1, 1), date(hourly.year, 12, 31))):
        told += f' For summer time as well, give timezone "{site.zone.name}".'
    return told
