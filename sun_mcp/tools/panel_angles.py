"""How to tilt and turn a solar panel."""

from datetime import date
from itertools import pairwise
from typing import Any

from pydantic import Field

from sun_mcp.core.energy import irradiance
from sun_mcp.core.energy.irradiance import Conditions, Light, Plane
from sun_mcp.core.shade.shadow import row_spacing
from sun_mcp.inputs.directions import parse_bearing
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.table import Columns, Table
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import Reply, tool
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.requests import WhereAndWhen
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
    facing: str | None = Field(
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


class PanelResult(results.PlacedResult):
    best: Orientation
    panel: Panel = Field(description="The panel that was given, or else the best.")
    at_time: AtTime
    months: list[PanelMonth]
    row_spacing: RowSpacing | None


@tool(
    "Solar panel angles",
    "The best tilt and direction for a solar panel, for the year and by month; how much a given "
    "roof or panel loses against the best; the angle of incidence at a moment; and the spacing "
    "between rows. Allows for hills and buildings. Energy is for a cloudless sky, not a yield "
    "forecast.",
    result=PanelResult,
    formats=("csv", "pdf", "png", "svg"),
)
def panel_angles(request: PanelRequest, call: Call) -> Reply:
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
    percent = min(round(100.0 * annual.on_plane(panel) / annual.on_plane(best), 1), 100.0)
    at_time: dict[str, Any] = {
        "time": site.zone.stamp(utc_s.item()),
        "incidence_deg": round(irradiance.incidence_deg(sun, utc_s, panel).item(), 4),
        "irradiance_w_m2": round(irradiance.light_at(sun, utc_s, conditions).on_plane(panel), 1),
    }

    call.notes.append(_CLOUD)
    if not at_time["irradiance_w_m2"]:
        call.notes.append(f"The Sun is down at {at_time['time']}, so the irradiance then is 0.")
    months = Table.of("By month", _months(monthly, panel, call.notes))
    spacing = _spacing(site.latitude, panel, request.panel_length_m, call.notes)
    headline = (
        f"{site.opening}, the best fixed panel is {_told(best, annual)} under a cloudless sky."
    )
    if request.tilt_deg is not None or facing_deg is not None:
        headline += f" The given panel is {_told(panel, annual)}, {percent:g}% of the best."
    facts = {
        "Time": at_time["time"],
        "Incidence then (°)": phrases.fixed(at_time["incidence_deg"]),
        "Irradiance then (W/m²)": phrases.fixed(at_time["irradiance_w_m2"], 0),
    }
    if spacing:
        facts["Row pitch, front edge to front edge (m)"] = phrases.fixed(spacing["pitch_m"])
        facts["Gap between rows (m)"] = phrases.fixed(spacing["gap_m"])
    answer = Answer(
        title=f"Panel angles: {site.label}, {year}",
        headline=headline,
        facts=facts,
        tables=[months],
        scene=sentences.scene("sun_path", moment.day, sun, utc_s.item(), conditions.skyline),
        assumptions=[
            sentences.place_and_zone(moment.day),
            f"Ineichen–Perez clear sky at sea level for {year}, Linke turbidity "
            f"{request.linke_turbidity:g}; Hay–Davies transposition, albedo {request.albedo:g}.",
            sentences.surroundings(conditions.skyline),
            "Tilt is from level, and azimuth clockwise from true north.",
        ],
    )
    fields = {
        "best": _orientation(best, annual),
        "panel": _orientation(panel, annual) | {"percent_of_best": percent},
        "at_time": at_time,
        "months": months,
        "row_spacing": spacing,
    }
    return Reply(answer, site, fields)


def _orientation(plane: Plane, annual: Light) -> dict[str, float]:
    return plane._asdict() | {"annual_kwh_m2": round(annual.on_plane(plane), 1)}


def _told(plane: Plane, annual: Light) -> str:
    return (
        f"tilted {plane.tilt_deg:g}° towards {phrases.bearing(plane.azimuth_deg)} and receives "
        f"{annual.on_plane(plane):,.0f} kWh/m² a year"
    )


def _months(monthly: list[Light], panel: Plane, notes: list[str]) -> Columns:
    best = [light.best_tilt(panel.azimuth_deg) for light in monthly]
    peak = [light.on_plane(plane) for light, plane in zip(monthly, best, strict=True)]
    tilts_deg = [plane.tilt_deg if kwh else None for plane, kwh in zip(best, peak, strict=True)]
    if None in tilts_deg:
        notes.append("A month with no best tilt is polar night throughout.")
    reversed_deg = []
    for light, kwh in zip(monthly, peak, strict=True):
        opposite = light.best_tilt(panel.azimuth_deg + 180.0)
        reversed_deg.append(opposite.tilt_deg if light.on_plane(opposite) > 1.001 * kwh else None)
    if any(reversed_deg):
        other_way = phrases.bearing((panel.azimuth_deg + 180.0) % 360.0)
        notes.append(f"A month with a reversed tilt gains more at that tilt towards {other_way}.")
    return {
        "month": list(range(1, 13)),
        "best_tilt_deg": tilts_deg,
        "kwh_m2": [round(light.on_plane(panel), 1) for light in monthly],
        "at_best_tilt_kwh_m2": [round(kwh, 1) for kwh in peak],
        "reversed_tilt_deg": reversed_deg,
    }


def _spacing(
    latitude: float, panel: Plane, length_m: float | None, notes: list[str]
) -> dict[str, float] | None:
    if not length_m:
        notes.append("For the spacing between rows, give panel_length_m.")
        return None
    rule = "from 09:00 to 15:00 solar time on the winter solstice"
    if (spacing := row_spacing(latitude, *panel, length_m)) is None:
        notes.append(f"There is no row spacing: here the Sun is not up {rule}.")
        return None
    notes.append(f"Rows this far apart on level ground do not shade each other {rule}.")
    if spacing.lowest_sun_deg < _LOW_SUN_DEG:
        notes.append("The winter Sun is so low here that closer rows, with some shade, are usual.")
    return {"pitch_m": round(spacing.pitch_m, 3), "gap_m": round(spacing.gap_m, 3)}
