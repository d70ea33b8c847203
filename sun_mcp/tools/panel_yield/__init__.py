"""What a panel makes in real weather."""

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences as sentences
from sun_mcp.common.panels import ANGLES_OF_PANELS as ANGLES_OF_PANELS
from sun_mcp.common.panels import Comparison as Comparison
from sun_mcp.common.panels import PanelChoice as PanelChoice
from sun_mcp.common.panels import equator_deg
from sun_mcp.common.panels import told_tracker as told_tracker
from sun_mcp.common.shapes import POINTS as POINTS
from sun_mcp.common.sky import Azimuth, PlacedResult
from sun_mcp.common.spot import SpotRequest as SpotRequest
from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.energy.mounts import Tracker as Tracker
from sun_mcp.core.energy.production import RACK_NOCT_C, ROOF_NOCT_C, Production
from sun_mcp.core.energy.transposition import SkyLight
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import RarelyZero as RarelyZero
from sun_mcp.framework.kinds import optional as optional
from sun_mcp.framework.results import Part
from sun_mcp.inputs.files.weather.checks import mean_albedo
from sun_mcp.render import phrases as phrases
from sun_mcp.render.answer import CHARTED
from sun_mcp.render.answer import Answer as Answer
from sun_mcp.render.drawings import Heading as Heading
from sun_mcp.render.drawings import YieldByAngle as YieldByAngle
from sun_mcp.render.drawings import YieldByMonth as YieldByMonth
from sun_mcp.render.ruler import Ruler as Ruler
from sun_mcp.render.table import Table, numbers
from sun_mcp.tools.panel_yield.findings import Yield
from sun_mcp.tools.panel_yield.request import YieldRequest
from sun_mcp.tools.panel_yield.weather import Sourced as Sourced
from sun_mcp.tools.panel_yield.weather import WeatherChoice as WeatherChoice
from sun_mcp.tools.panel_yield.words import present

_SAME_ALBEDO, _WORTH_A_NOTE = 0.01, 0.02
# Shade is sampled six times in each lit step of the weather, and again for another albedo.
_SUNS_A_STEP = 6
_HILLS_TWICE = (
    "PVGIS usually takes the hills out of its sunlight already, so they may be counted twice. "
    'To leave ours out, give horizon "flat".'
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
