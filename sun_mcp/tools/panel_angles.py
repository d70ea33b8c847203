"""How to tilt and turn a solar panel."""

from datetime import date
from itertools import pairwise

from pydantic import Field

from sun_mcp.core.energy import irradiance
from sun_mcp.core.energy.irradiance import Conditions, Light, Plane
from sun_mcp.core.shade.skyline import Skyline
from sun_mcp.inputs.directions import parse_bearing
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.toolkit import results, sentences
from sun_mcp.toolkit.basis import Basis, SkyResult
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.declaration import tool
from sun_mcp.toolkit.hours import ClockText, Hours
from sun_mcp.toolkit.model_choice import precise_sun
from sun_mcp.toolkit.panel_rows import Rows, RowSpacing, rows_for
from sun_mcp.toolkit.requests import Direction, WhereAndWhen
from sun_mcp.toolkit.results import Location, Unlisted, table_of, unlisted
from sun_mcp.toolkit.surroundings import Surroundings

_CLOUD = (
    "These are cloudless figures: sunlight on the panel, not electricity. Real sites get less, and "
    "cloudy ones do better with less tilt."
)


class PanelRequest(Hours, Surroundings, WhereAndWhen):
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
    from_time: ClockText = Field(
        None, description="With to_time: winter hours to keep rows unshaded. Default 9-15 solar."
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


class PanelResult(SkyResult):
    best: Orientation
    panel: Panel = Field(description="The panel that was given, or else the best.")
    at_time: AtTime
    months: list[PanelMonth]
    row_spacing: RowSpacing | None
    shade_loss_percent: float = Field(description="Of this panel, against no skyline.")
    rows: Unlisted[Rows | None] = unlisted()
    open_kwh_m2: Unlisted[float] = unlisted()


def present(result: PanelResult, request: PanelRequest) -> Answer:
    basis, at_time = result.basis, result.at_time
    year = basis.dates.first.year
    is_reversed = any(month.reversed_tilt_deg for month in result.months)
    unused = () if is_reversed else ("reversed_tilt_deg",)
    return Answer(
        title=f"Panel angles: {basis.site.label}, {year}",
        headline=_headline(result, request),
        facts={
            f"Incidence at {at_time.time} (°)": phrases.fixed(at_time.incidence_deg),
            "Irradiance then (W/m²)": phrases.fixed(at_time.irradiance_w_m2, 0),
        },
        tables=[table_of("By month", PanelMonth, result.months, without=unused)],
        data=table_of("By month", PanelMonth, result.months),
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
    hours = request.hours(call.notes)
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
    open_kwh_m2 = kwh_m2
    if not conditions.skyline.is_open:
        open_sky = conditions._replace(skyline=Skyline())
        open_kwh_m2 = sum(
            irradiance.energy_between(sun, *month_s, open_sky).on_plane(panel)
            for month_s in pairwise(edges_s)
        )
    length_m = request.panel_length_m
    rows = rows_for(site, year, panel, length_m, hours) if length_m else None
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
        row_spacing=rows.spacing if rows else None,
        basis=Basis(moment.day, sun, utc_s.item(), conditions.skyline),
        shade_loss_percent=round(100.0 * (1.0 - kwh_m2 / open_kwh_m2), 1),
        rows=rows,
        open_kwh_m2=open_kwh_m2,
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


def _headline(result: PanelResult, request: PanelRequest) -> str:
    is_shaded = not result.basis.skyline.is_open
    behind = " behind the same skyline" if is_shaded else ""
    told = [
        f"{result.basis.site.opening}, the best fixed panel is {_told(result.best)} under a "
        "cloudless sky."
    ]
    if request.tilt_deg is not None or request.facing:
        percent = result.panel.percent_of_best
        told.append(f"The given panel is {_told(result.panel)}, {percent:g}% of the best{behind}.")
    if result.rows:
        told.insert(0, result.rows.sentence())
    if is_shaded:
        told.insert(
            0,
            f"Shade costs this panel {result.shade_loss_percent:.0f}%: "
            f"{result.panel.annual_kwh_m2:,.0f} kWh/m² a year, against {result.open_kwh_m2:,.0f} "
            "with an open sky.",
        )
    return " ".join(told)


def _told(plane: Orientation) -> str:
    lying = phrases.panel(plane.tilt_deg, plane.azimuth_deg)
    return f"{lying} and receives {plane.annual_kwh_m2:,.0f} kWh/m² a year"


def _notes(result: PanelResult, request: PanelRequest) -> list[str]:
    notes = [_CLOUD]
    if not result.at_time.irradiance_w_m2:
        notes.append(f"The Sun is down at {result.at_time.time}, so the irradiance then is 0.")
    if any(month.best_tilt_deg is None for month in result.months):
        notes.append("A month with no best tilt is polar night throughout.")
    if any(month.reversed_tilt_deg for month in result.months):
        other_way = phrases.bearing((result.panel.azimuth_deg + 180.0) % 360.0)
        notes.append(f"A month with a reversed tilt gains more at that tilt towards {other_way}.")
    if sum(month.best_tilt_deg == 0 for month in result.months) > 6:
        notes.append(
            f"The monthly best tilts all face {phrases.bearing(result.panel.azimuth_deg)}. A 0 "
            "means that any tilt that way loses more than it gains, so flat is best."
        )
    if not request.panel_length_m:
        notes.append("For the spacing between rows, give panel_length_m.")
    elif result.row_spacing is None:
        notes.append("There is no row spacing for those hours. Give others: from_time and to_time.")
    return notes
