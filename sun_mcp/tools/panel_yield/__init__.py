"""What a panel makes in real weather."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.panels import (
    ANGLES_OF_PANELS,
    Comparison,
    PanelChoice,
    equator_deg,
    told_tracker,
)
from sun_mcp.common.shapes import POINTS
from sun_mcp.common.sky import Azimuth, PlacedResult
from sun_mcp.common.spot import SpotRequest
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.production import RACK_NOCT_C, ROOF_NOCT_C, Production
from sun_mcp.core.energy.transposition import SkyLight
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import RarelyZero, optional
from sun_mcp.framework.results import Part
from sun_mcp.inputs.files.weather.checks import mean_albedo
from sun_mcp.render import phrases
from sun_mcp.render.answer import CHARTED, Answer
from sun_mcp.render.drawings import Heading, YieldByAngle, YieldByMonth
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Table, numbers
from sun_mcp.tools.panel_yield.weather import Sourced, WeatherChoice

_SAME_ALBEDO, _WORTH_A_NOTE, _NEXT_TO_NOTHING = 0.01, 0.02, 0.001
# Shade is sampled six times in each lit step of the weather, and again for another albedo.
_SUNS_A_STEP = 6
_HILLS_TWICE = (
    "PVGIS usually takes the hills out of its sunlight already, so they may be counted twice. "
    'To leave ours out, give horizon "flat".'
)


class YieldRequest(PanelChoice, SpotRequest, WeatherChoice):
    spot: Annotated[str | None, POINTS] = optional(
        'Among the shapes: one or more points of the array, "x,y,z x,y,z", or a saved name.'
    )
    peak_kw: float = optional("Of the panels. Default 1.", 0.001, 10_000_000, default=1)
    mount: Literal["open_rack", "roof", "tracker"] = optional(
        "A roof runs hotter than a rack.", default="open_rack"
    )
    losses_percent: Annotated[float, RarelyZero()] = optional(
        "Dirt, wiring, mismatch. Default 14.", 0, 90, default=14
    )


class Best(Part):
    tilt_deg: float
    azimuth_deg: Azimuth
    annual_kwh: float


class YieldMonth(Part):
    month: int
    kwh: float
    kwh_m2: float = Field(description="Sunlight on the panel.")
    best_tilt_deg: float | None = Field(description="Facing as the panel does. Null with no sun.")
    shade_loss_percent: float


class YieldBefore(Part):
    annual_kwh: float


class WeatherUsed(Part):
    source: str
    annual_ghi_kwh_m2: float = Field(description="Sunlight on level ground.")


class YieldResult(PlacedResult):
    annual_kwh: float = Field(description="Electricity, after the inverter.")
    annual_kwh_m2: float = Field(description="Sunlight on the panel.")
    tilt_deg: float | None = Field(description="Null for a tracker.")
    azimuth_deg: float | None
    percent_of_best: float = Field(description="Against `best`. A tracker passes 100.")
    shade_loss_percent: float = Field(description="Of this panel, against no skyline.")
    best: Best = Field(description="The best fixed panel, behind the same skyline.")
    months: list[YieldMonth]
    weather: WeatherUsed
    uncertainty_percent: float = Field(description="How far the long-run yield may well be off.")
    before: YieldBefore | None = Field(description="The same panel, without the proposed shapes.")


@dataclass(frozen=True)
class Yield(Comparison):
    """The electricity from some panels in real weather, and the sunlight on each m² of them."""

    sourced: Sourced
    production: Production
    mount: Plane | Tracker
    months: Table
    kwh_m2: float
    best_monthly_kwh: Floats
    before_kwh: float | None


def result_of(found: Yield) -> YieldResult:
    sourced, (tilt_deg, azimuth_deg) = found.sourced, found.mount
    is_fixed, before_kwh = isinstance(found.mount, Plane), found.before_kwh
    return YieldResult.at(
        sourced.site,
        found,
        annual_kwh=round(found.kwh, 1),
        annual_kwh_m2=round(found.kwh_m2, 1),
        tilt_deg=tilt_deg if is_fixed else None,
        azimuth_deg=azimuth_deg if is_fixed else None,
        best=Best(**found.best._asdict(), annual_kwh=round(found.best_kwh, 1)),
        weather=WeatherUsed(
            source=sourced.source, annual_ghi_kwh_m2=round(sourced.weather.annual_ghi_kwh_m2, 1)
        ),
        uncertainty_percent=sourced.uncertainty_percent,
        before=None if before_kwh is None else YieldBefore(annual_kwh=round(before_kwh, 1)),
    )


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


@tool("Solar panel yield", "panels", CHARTED, result=result_of, words=present)
def panel_yield(request: YieldRequest, call: Call) -> Yield:
    """How many kWh solar panels make in real weather, clouds included, by year and month; the best
    tilt and direction; what a roof's angle, shade or a tracker changes. It has a built-in climate.
    For row spacing, incidence or tracker angles use panel_angles."""
    given = request.given_site(call)
    call.begin_work(is_heavy=True)
    sourced = request.weather(given, call)
    facing_deg = request.facing_deg(call.compass(sourced.asked_site))
    obstruction = request.among_shapes(
        request.obstruction(sourced.asked_site, call),
        sourced.asked_site,
        call,
        suns=sourced.weather.utc_s.size * _SUNS_A_STEP,
        may_be_several=True,
    )
    system = ROOF_NOCT_C if request.mount == "roof" else RACK_NOCT_C, request.losses_percent
    light = SkyLight(sourced.weather, obstruction, request.albedo)
    production = Production(light, *system)
    best = production.best_plane(equator_deg(sourced.site))
    if facing_deg is None:
        facing_deg = best.azimuth_deg if request.tilt_deg is None else equator_deg(sourced.site)
    tilted, monthly_tilts_deg = production.best_tilt(facing_deg)
    plane = tilted if request.tilt_deg is None else Plane(request.tilt_deg, facing_deg)
    mount = request.tracker() if request.mount == "tracker" else plane
    monthly_kwh = production.monthly_kwh(mount) * request.peak_kw
    monthly_kwh_m2 = light.on(mount).plane_of_array()[0] @ light.hours_by_month / 1000.0
    best_monthly_kwh = production.monthly_kwh(best) * request.peak_kw

    def monthly_kwh_behind(around: Obstruction, albedo: float = request.albedo) -> Floats:
        other = Production(SkyLight(sourced.weather, around, albedo), *system)
        return other.monthly_kwh(mount) * request.peak_kw

    open_monthly_kwh = monthly_kwh if obstruction.is_open else monthly_kwh_behind(Obstruction())
    lost_kwh = open_monthly_kwh - monthly_kwh
    if records := sourced.records:
        if records.may_have_hills and obstruction.profile:
            call.notes.append(_HILLS_TWICE)
        own = mean_albedo(records, sourced.weather, request.albedo)
        if abs(own - request.albedo) > _SAME_ALBEDO and monthly_kwh.any():
            gain = monthly_kwh_behind(obstruction, own).sum() / monthly_kwh.sum() - 1.0
            call.notes += _albedo_note(own, gain)
    return Yield(
        sourced=sourced,
        obstruction=obstruction,
        production=production,
        mount=mount,
        best=best,
        months=Table.of(
            "By month",
            month=list(range(1, 13)),
            kwh=numbers(monthly_kwh, 2),
            kwh_m2=numbers(monthly_kwh_m2, 1),
            best_tilt_deg=monthly_tilts_deg,
            shade_loss_percent=numbers(100.0 * lost_kwh / np.maximum(open_monthly_kwh, 1e-12), 1),
        ),
        kwh=float(monthly_kwh.sum()),
        kwh_m2=float(monthly_kwh_m2.sum()),
        open_kwh=float(open_monthly_kwh.sum()),
        best_kwh=float(best_monthly_kwh.sum()),
        best_monthly_kwh=best_monthly_kwh,
        before_kwh=float(monthly_kwh_behind(obstruction.before).sum())
        if obstruction.before
        else None,
    )


def _albedo_note(albedo: float, gain: float) -> list[str]:
    if abs(gain) <= _WORTH_A_NOTE:
        return []
    return [
        f"The file's own albedo was not used. It would change the yield by {gain:+.0%}: for that, "
        f"give albedo {albedo:.2f}."
    ]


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
