"""The sentences, tables and charts of `panel_yield`."""

from sun_mcp.common import sentences
from sun_mcp.common.panels import (
    ANGLES_OF_PANELS,
    equator_deg,
    told_tracker,
)
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.drawings import Heading, YieldByAngle, YieldByMonth
from sun_mcp.render.ruler import Ruler
from sun_mcp.tools.panel_yield.findings import Yield
from sun_mcp.tools.panel_yield.request import YieldRequest

_NEXT_TO_NOTHING = 0.001


def present(found: Yield, request: YieldRequest) -> Answer:
    site, source, mount, best = found.sourced.site, found.sourced.source, found.mount, found.best
    heading = Heading(site.name, site.coordinates, f"{request.peak_kw:,g} kW  ·  {source}")
    months, weather, notes = found.months.columns, found.sourced.weather, []
    is_open = found.obstruction.is_open
    notes += request.zero_note("losses_percent", f"{request.losses_percent:g}% is used")
    notes += request.tracker_notes() if isinstance(mount, Tracker) else []
    if isinstance(mount, Plane) and mount.azimuth_deg != best.azimuth_deg:
        notes.append("Each month's best tilt is for a panel that faces as this one does.")
    if months["best_tilt_deg"].count(0) > 6:
        notes.append("A month's best tilt of 0 means that, facing this way, flat does best.")
    if isinstance(mount, Tracker) and (request.tilt_deg or request.facing):
        notes.append("tilt_deg and facing were ignored: a tracker's axis is level and north–south.")
    if request.has_tracker and request.mount != "tracker":
        notes.append('The tracker\'s numbers were ignored: they need mount "tracker".')
    if (outlook := found.obstruction.outlook) and len(outlook.spots) == 1:
        notes.append(
            "The array is taken as one point. Shade differs across a roof: to average it, give "
            "spot several points, each as x,y,z."
        )
    return Answer(
        title=f"Panel yield: {site.label}",
        headline=_headline(found, request.peak_kw, request.ruler),
        facts={
            "Electricity (kWh a year)": f"{found.kwh:,.0f}",
            "Sunlight on the panel (kWh/m² a year)": f"{found.kwh_m2:,.0f}",
            "Sunlight on level ground (kWh/m² a year)": f"{weather.annual_ghi_kwh_m2:,.0f}",
        },
        tables=[found.months.without("shade_loss_percent") if is_open else found.months],
        data=found.months,
        charts=[
            YieldByMonth(heading, _told(mount), months["kwh"], found.best_monthly_kwh),
            YieldByAngle(heading, found.production, mount, best, equator_deg(site)),
        ],
        notes=notes,
        assumptions=[
            f"Place: {sentences.place(site)}. Weather: {source}. Single years differ by about 5%.",
            f"Mount: {phrases.in_words(request.mount)}. Losses {request.losses_percent:g}%, albedo "
            f"{request.albedo:g}, and a 96% inverter at a DC/AC ratio of 1.2. Snow and shade "
            "between rows are left out.",
            sentences.surroundings(found.obstruction),
            *sentences.outlook(outlook, request.ruler, "A bare tree passes half the light."),
            ANGLES_OF_PANELS,
        ],
    )


def _told(mount: Plane | Tracker) -> str:
    return f"on {told_tracker(mount)}" if isinstance(mount, Tracker) else phrases.panel(*mount)


def _headline(found: Yield, peak_kw: float, ruler: Ruler) -> str:
    def about(kwh: float) -> str:
        return f"about {phrases.rounded(kwh, sourced.uncertainty_percent)} kWh"

    sourced, best = found.sourced, found.best
    best_angles = phrases.panel(round(best.tilt_deg), best.azimuth_deg)
    is_best = isinstance(found.mount, Plane) and found.mount == best
    panels = f"at their best, {best_angles}," if is_best else _told(found.mount)
    outlook, at = found.obstruction.outlook, ""
    if outlook and len(outlook.spots) == 1:
        spot = outlook.spots[0]
        at = f" at {sentences.spot_name(spot, ruler)}{'' if spot.z_m else ', on the ground'},"
    headline = (
        f"{sourced.site.opening}, {peak_kw:,g} kW of panels{at} {panels} make {about(found.kwh)} a "
        f"year (±{sourced.uncertainty_percent:g}%, from {sourced.source})"
    )
    if found.obstruction.is_open:
        headline += ", with nothing shading them."
    elif before_kwh := found.before_kwh:
        lost_kwh, costs = before_kwh - found.kwh, "The proposal costs next to nothing"
        if lost_kwh > _NEXT_TO_NOTHING * before_kwh:
            costs = f"The proposal costs {lost_kwh / before_kwh:.1%}, or {about(lost_kwh)}"
        headline += (
            f", with what is proposed. {costs}: without it they make {about(before_kwh)}. All "
            f"shade together costs {found.shade_loss_percent:.0f}%."
        )
    else:
        headline += (
            f". Shade costs {found.shade_loss_percent:.0f}%: under an open sky they would make "
            f"{about(found.open_kwh)}."
        )
    if not is_best:
        behind = "" if found.obstruction.is_open else " behind the same skyline"
        headline += (
            f" They make {found.percent_of_best:.0f}% of what the best fixed panels do{behind}: "
            f"{about(found.best_kwh)}, {best_angles}."
        )
    return headline
