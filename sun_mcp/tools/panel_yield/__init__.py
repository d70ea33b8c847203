"""What a panel makes in real weather."""

from typing import Annotated, Literal

from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.panels import PanelChoice, equator_deg, told_tracker
from sun_mcp.common.results import Azimuth, Location, PlacedResult
from sun_mcp.core.energy.production import RACK_NOCT_C, ROOF_NOCT_C, Production
from sun_mcp.core.energy.tracker import Tracker
from sun_mcp.core.energy.transposition import Plane, SkyLight
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.kinds import NeverZero
from sun_mcp.framework.results import Part, Unlisted, rows_of, table_of, unlisted
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.drawings import Heading, YieldByAngle, YieldByMonth
from sun_mcp.render.table import numbers
from sun_mcp.tools.panel_yield.weather import Sourced, WeatherChoice


class YieldRequest(PanelChoice, WeatherChoice):
    peak_kw: float = Field(1, ge=0.001, le=10_000_000, description="Of the panels. Default 1.")
    mount: Literal["open_rack", "roof", "tracker"] = "open_rack"
    losses_percent: Annotated[float, NeverZero()] = Field(
        14, ge=0, le=90, description="Dirt, wiring, mismatch. Default 14."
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
    sourced: Unlisted[Sourced] = unlisted()
    production: Unlisted[Production] = unlisted()
    mount: Unlisted[Plane | Tracker] = unlisted()
    obstruction: Unlisted[Obstruction] = unlisted()
    open_kwh: Unlisted[float] = unlisted()


def present(result: YieldResult, request: YieldRequest) -> Answer:
    site, mount, source = result.sourced.site, result.mount, result.weather.source
    best = Plane(result.best.tilt_deg, result.best.azimuth_deg)
    told = told_tracker(mount) if isinstance(mount, Tracker) else phrases.panel(*mount)
    heading = Heading(site.name, site.coordinates, f"{request.peak_kw:,g} kW  ·  {source}")
    best_kwh = result.production.monthly_kwh(best) * request.peak_kw
    notes = []
    if isinstance(mount, Plane) and mount.azimuth_deg != best.azimuth_deg:
        notes.append("Each month's best tilt is for a panel that faces as this one does.")
    if sum(month.best_tilt_deg == 0 for month in result.months) > 6:
        notes.append("A month's best tilt of 0 means that, facing this way, flat does best.")
    if isinstance(mount, Tracker) and (request.tilt_deg or request.facing):
        notes.append("tilt_deg and facing were ignored: a tracker's axis is level and north–south.")
    if request.has_tracker and request.mount != "tracker":
        notes.append('The tracker\'s numbers were ignored: they need mount "tracker".')
    return Answer(
        title=f"Panel yield: {site.label}",
        headline=_headline(result, request.peak_kw),
        facts={
            "Electricity (kWh a year)": f"{result.annual_kwh:,.0f}",
            "Sunlight on the panel (kWh/m² a year)": f"{result.annual_kwh_m2:,.0f}",
            "Sunlight on level ground (kWh/m² a year)": f"{result.weather.annual_ghi_kwh_m2:,.0f}",
        },
        tables=[table_of("By month", YieldMonth, result.months)],
        charts=[
            YieldByMonth(heading, told, [month.kwh for month in result.months], best_kwh),
            YieldByAngle(heading, result.production, mount, best, equator_deg(site)),
        ],
        notes=notes,
        assumptions=[
            f"Place: {sentences.place(site)}. Weather: {source}. Single years differ by about 5%.",
            f"Mount: {request.mount.replace('_', ' ')}. Losses {request.losses_percent:g}%, albedo "
            f"{request.albedo:g}, and a 96% inverter at a DC/AC ratio of 1.2. Snow and shade "
            "between rows are left out.",
            sentences.surroundings(result.obstruction),
            "Tilt is from level, and azimuth clockwise from true north.",
        ],
    )


@tool(
    "Solar panel yield",
    toolset="panels",
    formats=("csv", "pdf", "png", "svg"),
    words=present,
)
def panel_yield(request: YieldRequest, call: Call) -> YieldResult:
    """How many kWh solar panels make in real weather, clouds included, by year and month; the best
    tilt and direction; what a roof's angle, shade or a tracker changes. It has a built-in climate.
    For row spacing, incidence or tracker angles use panel_angles."""
    given = request.given_site(call)
    call.begin_work(is_heavy=True)
    sourced = request.weather(given, call)
    facing_deg = request.facing_deg(call.compass(sourced.asked_site))
    obstruction = request.obstruction(sourced.asked_site, call)
    system = ROOF_NOCT_C if request.mount == "roof" else RACK_NOCT_C, request.losses_percent
    light = SkyLight(sourced.weather, obstruction, request.albedo)
    production = Production(light, *system)
    best = production.best_plane(equator_deg(sourced.site))
    if facing_deg is None:
        facing_deg = best.azimuth_deg if request.tilt_deg is None else equator_deg(sourced.site)
    tilted, monthly_tilts_deg = production.best_tilt(facing_deg)
    plane = tilted if request.tilt_deg is None else Plane(request.tilt_deg, facing_deg)
    mount = request.tracker() if request.mount == "tracker" else plane
    monthly_kwh = production.monthly_kwh(mount)
    monthly_kwh_m2 = light.on(mount).plane_of_array()[0] @ light.hours_by_month / 1000.0
    unshaded = production
    if not obstruction.is_open:
        unshaded = Production(SkyLight(sourced.weather, Obstruction(), request.albedo), *system)
    kwh, best_kwh, open_kwh = (
        float(each.sum()) * request.peak_kw
        for each in (monthly_kwh, production.monthly_kwh(best), unshaded.monthly_kwh(mount))
    )
    return YieldResult(
        location=Location.of(sourced.site),
        annual_kwh=round(kwh, 1),
        annual_kwh_m2=round(float(monthly_kwh_m2.sum()), 1),
        tilt_deg=plane.tilt_deg if mount is plane else None,
        azimuth_deg=plane.azimuth_deg if mount is plane else None,
        percent_of_best=round(100.0 * kwh / best_kwh, 1) if best_kwh else 100.0,
        shade_loss_percent=round(100.0 * (1.0 - kwh / open_kwh), 1) if open_kwh else 0.0,
        best=Best(**best._asdict(), annual_kwh=round(best_kwh, 1)),
        months=rows_of(
            YieldMonth,
            month=range(1, 13),
            kwh=numbers(monthly_kwh * request.peak_kw, 2),
            kwh_m2=numbers(monthly_kwh_m2, 1),
            best_tilt_deg=monthly_tilts_deg,
        ),
        weather=WeatherUsed(
            source=sourced.source, annual_ghi_kwh_m2=round(sourced.weather.annual_ghi_kwh_m2, 1)
        ),
        uncertainty_percent=sourced.uncertainty_percent,
        sourced=sourced,
        production=production,
        mount=mount,
        obstruction=obstruction,
        open_kwh=open_kwh,
    )


def _headline(result: YieldResult, peak_kw: float) -> str:
    def about(kwh: float) -> str:
        return f"about {phrases.rounded(kwh, result.uncertainty_percent)} kWh"

    mount, best = result.mount, result.best
    best_angles = phrases.panel(round(best.tilt_deg), best.azimuth_deg)
    is_best = mount == (best.tilt_deg, best.azimuth_deg) and isinstance(mount, Plane)
    if isinstance(mount, Tracker):
        panels = f"on {told_tracker(mount)}"
    else:
        panels = f"at their best, {best_angles}," if is_best else phrases.panel(*mount)
    headline = (
        f"{result.sourced.site.opening}, {peak_kw:,g} kW of panels {panels} make "
        f"{about(result.annual_kwh)} a year (±{result.uncertainty_percent:g}%, from "
        f"{result.weather.source})"
    )
    if result.obstruction.is_open:
        headline += ", with nothing shading them."
    else:
        headline += (
            f". Shade costs {result.shade_loss_percent:.0f}%: under an open sky they would make "
            f"{about(result.open_kwh)}."
        )
    if not is_best:
        behind = "" if result.obstruction.is_open else " behind the same skyline"
        headline += (
            f" They make {result.percent_of_best:.0f}% of what the best fixed panels do{behind}: "
            f"{about(best.annual_kwh)}, {best_angles}."
        )
    return headline
