"""How to tilt and turn a solar panel."""

from datetime import date
from itertools import pairwise

from pydantic import Field

from sun_mcp.core.energy import irradiance
from sun_mcp.core.energy.irradiance import Conditions, Light, Plane
from sun_mcp.core.shade import shadow
from sun_mcp.inputs.directions import parse_bearing
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.basis import Basis, SkyResult
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import tool
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.requests import Direction, WhereAndWhen
from sun_mcp.toolkit.results import Location, Unlisted, table_of, unlisted
from sun_mcp.toolkit.surroundings import Surroundings

_CLOUD = (
    "These are cloudless figures: sunlight on the panel, not electricity. Real sites get less, and "
    "cloudy ones do better with less tilt."
)
_LOW_SUN_DEG = 5.0


class PanelRequest(Surroundings, WhereAndWhen):
    tilt_deg: float | None = Field(
        None,
        ge=0,
        le=90,
        description="Of a panel to assess: 0 flat, 90 upright. Omit for the best.",
    )
    facing: Direction = Field(
        None,
        description='"SW", or degrees clockwise from north (180 = south). Default: the equator.',
    )
    panel_length_m: float | None = Field(
        None, ge=0, le=100, description="Up the slope. Give it to get the spacing between rows."
    )
    linke_turbidity: float = Field(
        3, ge=1, le=10, description="Haze: 2 very clear, 6 hazy. Default 3."
    )
    albedo: float = Field(0.2, ge=0, le=1, description="Of the ground: snow 0.8. Default 0.2.")


class Orientation(results.Part):
    tilt_deg: float
    azimuth_deg: results.Azimuth
    annual_kwh_m2: float = Field(description="Cloudless sunlight on the panel.")


class Panel(Orientation):
    percent_of_best: float


class AtTime(results.Part):
    time: results.Timestamp
    incidence_deg: float = Field(
        description="From the panel's normal. Over 90 the Sun is behind it."
    )
    irradiance_w_m2: float


class PanelMonth(results.Part):
    month: int
    best_tilt_deg: float | None = Field(description="Facing as the panel does. Null with no sun.")
    kwh_m2: float = Field(description="On the fixed panel.")
    at_best_tilt_kwh_m2: float
    reversed_tilt_deg: float | None = Field(
        description="Where tilting the opposite way gains more, as in a tropical summer: how far."
    )


class RowSpacing(results.Part):
    pitch_m: float = Field(description="From one row's front edge to the next.")
    gap_m: float = Field(description="The clear ground between rows.")


class PanelResult(SkyResult):
    best: Orientation
    panel: Panel = Field(description="The panel that was given, or else the best.")
    at_time: AtTime
    months: list[PanelMonth]
    row_spacing: RowSpacing | None
    lowest_sun_deg: Unlisted[float | None] = unlisted()
    """In the hours that the rows are spaced for."""


def present(result: PanelResult, request: PanelRequest) -> Answer:
    basis, at_time, spacing = result.basis, result.at_time, result.row_spacing
    year = basis.dates.first.year
    headline = (
        f"{basis.site.opening}, the best fixed panel is {_told(result.best)} under a cloudless sky."
    )
    if request.tilt_deg is not None or request.facing:
        percent = result.panel.percent_of_best
        headline += f" The given panel is {_told(result.panel)}, {percent:g}% of the best."
    facts = {
        "Time": at_time.time,
        "Incidence then (°)": phrases.fixed(at_time.incidence_deg),
        "Irradiance then (W/m²)": phrases.fixed(at_time.irradiance_w_m2, 0),
    }
    if spacing:
        facts["Row pitch, front edge to front edge (m)"] = phrases.fixed(spacing.pitch_m)
        facts["Gap between rows (m)"] = phrases.fixed(spacing.gap_m)
    return Answer(
        title=f"Panel angles: {basis.site.label}, {year}",
        headline=headline,
        facts=facts,
        tables=[table_of("By month", PanelMonth, result.months)],
        charts=[basis.chart("sun_path")],
        notes=_notes(result, request),
        assumptions=[
            sentences.place_and_zone(basis.dates),
            f"Ineichen–Perez clear sky at sea level for {year}, Linke turbidity "
            f"{request.linke_turbidity:g}; Hay–Davies transposition, albedo {request.albedo:g}.",
            sentences.surroundings(basis.skyline),
            "Tilt is from level, and azimuth clockwise from true north.",
        ],
    )


@tool(
    "Solar panel angles",
    toolset="panels",
    formats=("csv", "pdf", "png", "svg"),
    presented_by=present,
)
def panel_angles(request: PanelRequest, call: Call) -> PanelResult:
    """The best tilt and direction for a solar panel, for the year and by month; how much a given
    roof or panel loses against the best; the angle of incidence at a moment; and the spacing
    between rows. Allows for hills and buildings. Energy is for a cloudless sky, not a yield
    forecast."""
    moment = request.moment(call)
    site, year = moment.day.site, moment.day.first.year
    equator_deg = 180.0 if site.latitude >= 0 else 0.0
    facing_deg = parse_bearing(request.facing, "facing").azimuth_deg if request.facing else None
    call.begin_work(is_heavy=True)
    conditions = Conditions(request.skyline(site, call), request.linke_turbidity, request.albedo)

    sun = precise_sun(moment.day.first_year())
    utc_s = moment.utc_s(sun)
    edges_s = [site.zone.instant_s(date(year + n // 12, n % 12 + 1, 1)) for n in range(13)]
    monthly = [
        irradiance.energy_between(sun, *month_s, conditions) for month_s in pairwise(edges_s)
    ]
    annual = irradiance.combined(monthly)
    best = annual.best_plane(equator_deg)
    if request.tilt_deg is not None:
        panel = Plane(request.tilt_deg, equator_deg if facing_deg is None else facing_deg)
    else:
        panel = best if facing_deg is None else annual.best_tilt(facing_deg)
    best_kwh_m2, kwh_m2 = annual.on_plane(best), annual.on_plane(panel)
    length_m = request.panel_length_m
    rows = shadow.row_spacing(site.latitude, *panel, length_m) if length_m else None
    return PanelResult(
        location=Location.of(site),
        best=Orientation(**best._asdict(), annual_kwh_m2=round(best_kwh_m2, 1)),
        panel=Panel(
            **panel._asdict(),
            annual_kwh_m2=round(kwh_m2, 1),
            percent_of_best=min(round(100.0 * kwh_m2 / best_kwh_m2, 1), 100.0),
        ),
        at_time=AtTime(
            time=site.zone.stamp(utc_s.item()),
            incidence_deg=round(irradiance.incidence_deg(sun, utc_s, panel).item(), 4),
            irradiance_w_m2=round(irradiance.light_at(sun, utc_s, conditions).on_plane(panel), 1),
        ),
        months=[_month(number, light, panel) for number, light in enumerate(monthly, start=1)],
        row_spacing=RowSpacing(pitch_m=round(rows.pitch_m, 3), gap_m=round(rows.gap_m, 3))
        if rows
        else None,
        basis=Basis(moment.day, sun, utc_s.item(), conditions.skyline),
        lowest_sun_deg=rows.lowest_sun_deg if rows else None,
    )


def _month(number: int, light: Light, panel: Plane) -> PanelMonth:
    best, opposite = (light.best_tilt(panel.azimuth_deg + turn_deg) for turn_deg in (0.0, 180.0))
    peak_kwh_m2 = light.on_plane(best)
    return PanelMonth(
        month=number,
        best_tilt_deg=best.tilt_deg if peak_kwh_m2 else None,
        kwh_m2=round(light.on_plane(panel), 1),
        at_best_tilt_kwh_m2=round(peak_kwh_m2, 1),
        reversed_tilt_deg=opposite.tilt_deg
        if light.on_plane(opposite) > 1.001 * peak_kwh_m2
        else None,
    )


def _told(plane: Orientation) -> str:
    return (
        f"tilted {plane.tilt_deg:g}° towards {phrases.bearing(plane.azimuth_deg)} and receives "
        f"{plane.annual_kwh_m2:,.0f} kWh/m² a year"
    )


def _notes(result: PanelResult, request: PanelRequest) -> list[str]:
    notes = [_CLOUD]
    if not result.at_time.irradiance_w_m2:
        notes.append(f"The Sun is down at {result.at_time.time}, so the irradiance then is 0.")
    if any(month.best_tilt_deg is None for month in result.months):
        notes.append("A month with no best tilt is polar night throughout.")
    if any(month.reversed_tilt_deg for month in result.months):
        other_way = phrases.bearing((result.panel.azimuth_deg + 180.0) % 360.0)
        notes.append(f"A month with a reversed tilt gains more at that tilt towards {other_way}.")
    rule = "from 09:00 to 15:00 solar time on the winter solstice"
    if not request.panel_length_m:
        notes.append("For the spacing between rows, give panel_length_m.")
    elif result.lowest_sun_deg is None:
        notes.append(f"There is no row spacing: here the Sun is not up {rule}.")
    else:
        notes.append(f"Rows this far apart on level ground do not shade each other {rule}.")
        if result.lowest_sun_deg < _LOW_SUN_DEG:
            notes.append(
                "The winter Sun is so low here that closer rows, with some shade, are usual."
            )
    return notes
