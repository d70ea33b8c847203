"""How to tilt and turn a solar panel."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp.common import panels, sentences
from sun_mcp.common.panels import Comparison, PanelChoice
from sun_mcp.common.requests import ClockText, Hours, WhereAndWhen
from sun_mcp.common.site_report import around_the_spot
from sun_mcp.common.sky import Azimuth, LocalSky, PlacedResult, precise_sun
from sun_mcp.common.spot import OBSTACLES, Obstacle
from sun_mcp.core.energy import climate
from sun_mcp.core.energy.clear_sky import clear_sky, clear_year
from sun_mcp.core.energy.collector import Sunlight
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.production import Production
from sun_mcp.core.energy.transposition import HAY_DAVIES, SkyLight
from sun_mcp.core.energy.weather import Weather
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.sky_view import open_share
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import HOUR_S, unit_vector
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import advised, for_caller, joined
from sun_mcp.render import phrases
from sun_mcp.render.answer import CHARTED, Answer
from sun_mcp.render.table import Table
from sun_mcp.tools.panel_angles.rows import RowSpacing, SpacedRows, rows_for

_CLOUD = (
    "These are cloudless figures: sunlight on the panel, not electricity. Real sites get less, and "
    "cloudy ones do better with less tilt."
)


class PanelRequest(Hours, PanelChoice, WhereAndWhen):
    obstacles: Annotated[list[Obstacle] | None, OBSTACLES] = optional(
        "What shades the panel: upright rectangles that face it."
    )
    panel_length_m: float | None = optional(
        "Up the slope. Give it to get the spacing between rows.", 0, 100
    )
    from_time: ClockText = optional(
        "With to_time: winter hours to keep rows unshaded. Default 9-15 solar."
    )
    linke_turbidity: float = optional("Haze: 2 very clear, 6 hazy. Default 3.", 1, 10, default=3)
    # A saved home's 0,0 is often in its house, and most questions here do not depend on shade.
    default_rises_to_a_roof = True


class PanelOrientation(Part):
    tilt_deg: float
    azimuth_deg: Azimuth
    annual_kwh_m2: float = Field(description="Cloudless sunlight on the panel.")


class Panel(PanelOrientation):
    percent_of_best: float


class AtTime(Part):
    time: Timestamp
    incidence_deg: float = Field(
        description="From the panel's normal. Over 90 the Sun is behind it."
    )
    irradiance_w_m2: float


class PanelMonth(Part):
    month: int
    best_tilt_deg: float | None = Field(description="Facing as the panel does. Null with no sun.")
    kwh_m2: float = Field(description="On the fixed panel.")
    at_best_tilt_kwh_m2: float
    reversed_tilt_deg: float | None = Field(
        description="Where tilting the opposite way gains more, as in a tropical summer: how far."
    )


class TrackerAngle(Part):
    time: Timestamp
    rotation_deg: float = Field(description="From level; negative facing east.")


class PanelBefore(Part):
    annual_kwh_m2: float


class PanelResult(PlacedResult):
    best: PanelOrientation
    panel: Panel = Field(description="The panel that was given, or else the best.")
    at_time: AtTime
    months: list[PanelMonth]
    row_spacing: RowSpacing | None
    shade_loss_percent: float = Field(description="Of this panel, against no skyline.")
    tracker: list[TrackerAngle] | None = Field(description="At each clock hour of daylight.")
    before: PanelBefore | None = Field(description="The same panel, without the proposed shapes.")


class MonthLight(NamedTuple):
    month: int
    best_tilt_deg: float | None
    kwh_m2: float
    at_best_tilt_kwh_m2: float
    reversed_tilt_deg: float | None


class Rotation(NamedTuple):
    time: datetime
    rotation_deg: float


@dataclass(frozen=True)
class PanelAngles(Comparison):
    """The cloudless sunlight on a square metre of panel, and its angles at a moment."""

    sky: LocalSky
    panel: Plane
    incidence_deg: float
    irradiance_w_m2: float
    why_unlit: str | None
    """Where the Sun is at the moment, if its beam does not reach the panel."""
    months: list[MonthLight]
    rows: SpacedRows | None
    tracker: list[Rotation] | None
    before_kwh: float | None
    with_clouds: tuple[float, float] | None
    """The best tilt in the built-in climate, and the panel's percent of the best there."""

    @property
    def percent_of_best(self) -> float:
        """The panel's percent of the best. It is capped, since the best's angles are rounded."""
        return min(super().percent_of_best, 100.0)


def result_of(found: PanelAngles) -> PanelResult:
    layout, then = found.rows and found.rows.layout, round(found.irradiance_w_m2, 1)
    panel = dict(found.panel._asdict(), percent_of_best=found.percent_of_best)
    at_time = {"time": found.sky.moment, "incidence_deg": round(found.incidence_deg, 4)}
    rows = layout and {"pitch_m": round(layout.pitch_m, 3), "gap_m": round(layout.gap_m, 3)}
    return PanelResult.at(
        found.sky.site,
        found,
        best=dict(found.best._asdict(), annual_kwh_m2=round(found.best_kwh, 1)),
        panel=dict(panel, annual_kwh_m2=round(found.kwh, 1)),
        at_time=dict(at_time, irradiance_w_m2=then),
        before=None if found.before_kwh is None else {"annual_kwh_m2": round(found.before_kwh, 1)},
        row_spacing=rows,
    )


def present(found: PanelAngles, request: PanelRequest) -> Answer:
    sky, year = found.sky, found.sky.dates.first.year
    fixed, time = f"a fixed panel {phrases.panel(*found.panel)}", phrases.moment(sky.moment)
    data = months = Table.of_rows(f"By month, for {fixed}", MonthLight._fields, found.months)
    if not any(month.reversed_tilt_deg for month in found.months):
        months = months.without("reversed_tilt_deg")
    tracker = [Table.of_rows("Tracker", Rotation._fields, found.tracker)] if found.tracker else []
    return Answer(
        title=f"Panel angles: {sky.site.label}, {year}",
        headline=_headline(found, request),
        facts={
            f"Incidence on {fixed} at {time} (°)": phrases.fixed(found.incidence_deg),
            "Irradiance then (W/m²)": phrases.fixed(found.irradiance_w_m2, 0),
        },
        tables=[*tracker, months],
        data=tracker[0] if tracker else data,
        charts=[sky.chart("sun_path")],
        surroundings=lambda: around_the_spot(sky, request.ruler),
        notes=_notes(found, request),
        assumptions=[
            sentences.place_and_zone(sky.dates),
            f"Ineichen–Perez clear sky at sea level for {year}, Linke turbidity "
            f"{request.linke_turbidity:g}; Hay–Davies transposition, albedo {request.albedo:g}.",
            sentences.surroundings(sky.vantage.scene),
            *sentences.plan_and_spot(sky.vantage, request.ruler, panels.HALF_THE_LIGHT),
            panels.ANGLES_OF_PANELS,
        ],
    )


@tool("Solar panel angles", "panels", CHARTED, result=result_of, words=present)
def panel_angles(request: PanelRequest, call: Call) -> PanelAngles:
    """Solar panel geometry under a cloudless sky: spacing between rows, a tracker's angle each
    hour, the angle of incidence at a moment, and cloudless sunlight by tilt. For "best tilt" and
    "how much", use panel_yield, which counts the clouds."""
    moment = request.moment(call)
    site = moment.day.site
    facing_deg = request.facing_deg(call.compass(site, moment.day.first))
    hours = request.hours(call.notes)
    call.begin_work(is_heavy=True)
    spots, year = request.spots_in("spot", request.spot or "0,0", 0.0), moment.day.first.year
    vantage = request.vantage_at(spots, spots if request.spot else [], site, call)
    sun = precise_sun(moment.day.first_year())
    utc_s = moment.utc_s(sun)
    edges_s = [site.zone.instant_s(date(year + n // 12, n % 12 + 1, 1)) for n in range(13)]

    def light_in(weather: Weather, around: Vantage = vantage) -> SkyLight:
        return SkyLight(weather, around, request.albedo, HAY_DAVIES)

    weather = clear_year(sun, np.array(edges_s), request.linke_turbidity)
    annual = Sunlight(light := light_in(weather))
    panel = best = annual.best_plane(panels.equator_deg(site))
    if request.tilt_deg is not None or facing_deg is not None:
        panel = annual.plane_with(request.tilt_deg, facing_deg, panels.equator_deg(site))
    open_sky = annual if vantage.is_open else Sunlight(light_in(weather, Vantage()))
    before = Sunlight(light_in(weather, vantage.before)) if vantage.before else None
    then = light_in(clear_sky(sun, utc_s, request.linke_turbidity))
    seen_deg = sun.angles_deg(utc_s, apparent=True)
    sky = LocalSky(moment.day, sun, utc_s.item(), vantage)
    incidence_deg, length_m = panel.incidence_deg(*seen_deg).item(), request.panel_length_m
    is_seen = open_share(vantage, seen_deg, vantage.scene.through_twigs(utc_s)).item() > 0.0
    return PanelAngles(
        vantage=vantage,
        best=best,
        kwh=annual.total_kwh(panel),
        best_kwh=annual.total_kwh(best),
        open_kwh=open_sky.total_kwh(panel),
        sky=sky.pictured() if call.is_drawn else sky,
        panel=panel,
        incidence_deg=incidence_deg,
        why_unlit=_why_unlit(seen_deg[0].item(), incidence_deg, is_seen),
        irradiance_w_m2=float(then.on(panel).plane_of_array().sum()),
        months=[_month(month + 1, Sunlight(light, month), panel) for month in range(12)],
        rows=rows_for(site, year, panel, length_m, hours) if length_m else None,
        tracker=_angles(request.tracker(), sun, moment.day) if request.has_tracker else None,
        before_kwh=before.total_kwh(panel) if before else None,
        with_clouds=_with_clouds(sky, panel, request.albedo),
    )


def _why_unlit(elevation_deg: float, incidence_deg: float, is_seen: bool) -> str | None:
    """Say where the Sun is if its beam misses the panel, or return None if the panel is lit."""
    if elevation_deg <= 0.0:
        return "down"
    return "behind the panel" if incidence_deg >= 90 else None if is_seen else "behind the skyline"


def _angles(tracker: Tracker, sun: PreciseSun, day: Dates) -> list[Rotation]:
    """List a tracker's rotation at each clock hour of one day at which the Sun is up."""
    # Steps of half an hour meet every whole hour, even where the clocks change by 30 minutes.
    utc_s = np.arange(*day.span_s, HOUR_S / 2)
    utc_s = utc_s[(utc_s + day.site.zone.offsets_s(utc_s)) % HOUR_S == 0]
    utc_s = utc_s[sun.elevation_deg(utc_s, apparent=True) > 0.0]
    rotation_deg = tracker.rotation_deg(unit_vector(*sun.angles_deg(utc_s, apparent=True)))
    times = map(day.site.zone.local, utc_s.tolist())
    return list(map(Rotation, times, (rotation_deg.round(2) + 0.0).tolist()))


def _with_clouds(sky: LocalSky, panel: Plane, albedo: float) -> tuple[float, float] | None:
    """Find the best tilt in the built-in climate, and the panel's percent of the best there."""
    site = sky.site
    if (cell := climate.nearest_cell(site.latitude, site.longitude)) is None:
        return None
    weather = climate.typical_weather(site.latitude, site.longitude, cell)
    production = Production(SkyLight(weather, sky.vantage, albedo))
    best = production.best_plane(panels.equator_deg(site))
    kwh, best_kwh = production.total_kwh(panel), production.total_kwh(best)
    return best.tilt_deg, min(100.0 * kwh / best_kwh, 100.0) if best_kwh else 100.0


def _month(number: int, light: Sunlight, panel: Plane) -> MonthLight:
    """Sum up one month for a panel, with the best tilt towards its facing and away from it."""
    best, opposite = (light.best_tilt(panel.azimuth_deg + turn_deg)[0] for turn_deg in (0.0, 180.0))
    peak_kwh_m2 = light.total_kwh(best)
    gains_reversed = light.total_kwh(opposite) > 1.001 * peak_kwh_m2
    tilt_deg = best.tilt_deg if peak_kwh_m2 else None
    kwh_m2 = round(light.total_kwh(panel), 1), round(peak_kwh_m2, 1)
    return MonthLight(number, tilt_deg, *kwh_m2, opposite.tilt_deg if gains_reversed else None)


def _headline(found: PanelAngles, request: PanelRequest) -> str:
    """Lead with what only this call asked about: a moment, then shade, rows and the tracker."""
    told, behind = [_incidence(found, request)] if request.time else [], ""
    if not found.vantage.is_open:
        behind = " behind the same skyline"
        where = panels.told_spot(found.vantage.spots, request.ruler)
        told.append(
            f"Shade costs this panel{where and f', {where},'} {found.shade_loss_percent:.0f}%: "
            f"{found.kwh:,.0f} kWh/m² a year, against {found.open_kwh:,.0f} with an open sky."
        )
    if found.before_kwh is not None:
        told.append(f"That is with what is proposed. Without it, it gets {found.before_kwh:,.0f}.")
    if found.rows:
        told.append(found.rows.sentence(request.ruler))
    if found.tracker is not None:
        turns = ", ".join(f"{time:%H:%M} {turn_deg:z.0f}°" for time, turn_deg in found.tracker)
        told.append(
            f"On {found.sky.dates.first}, {panels.told_tracker(request.tracker())} stands at "
            f"{turns or '0°, since the Sun stays down'} (negative faces east)."
        )
    best, given = _told(found.best, found.best_kwh), _told(found.panel, found.kwh)
    told.append(f"{found.sky.site.opening}, the best fixed panel is {best} under a cloudless sky.")
    if is_given := request.tilt_deg is not None or request.facing:
        told.append(f"The given panel is {given}, {found.percent_of_best:g}% of the best{behind}.")
    if found.with_clouds:
        tilt_deg, percent = found.with_clouds
        keeps = f" and the given panel makes about {percent:.0f}% of the best" if is_given else ""
        told.append(f"With the usual clouds, the best tilt is about {tilt_deg:.0f}°{keeps}.")
    return joined(*told, for_caller("For kWh and angles in real weather, use panel_yield."))


def _incidence(found: PanelAngles, request: PanelRequest) -> str:
    """Say at what angle the Sun meets the panel at the moment asked about."""
    which = "a fixed panel" if request.tilt_deg is not None else "the best fixed panel"
    if request.tilt_deg is None and request.facing:
        which = "a fixed panel at its best for that facing"
    light = f"a cloudless sky gives it {found.irradiance_w_m2:,.0f} W/m²"
    if found.why_unlit:
        light = f"the Sun is {found.why_unlit}"
    return (
        f"At {phrases.moment(found.sky.moment)}, the angle of incidence on {which}, "
        f"{phrases.panel(*found.panel)}, is {found.incidence_deg:.1f}° from its normal, and "
        f"{light}."
    )


def _told(plane: Plane, kwh_m2: float) -> str:
    return f"{phrases.panel(*plane)} and receives {kwh_m2:,.0f} kWh/m² a year"


def _notes(found: PanelAngles, request: PanelRequest) -> list[str]:
    notes = [_CLOUD, *(request.tracker_notes() if request.has_tracker else [])]
    if not round(found.irradiance_w_m2, 1):
        time = phrases.moment(found.sky.moment)
        notes.append(f"The Sun is down at {time}, so the irradiance then is 0.")
    if any(month.best_tilt_deg is None for month in found.months):
        notes.append("A month with no best tilt is polar night throughout.")
    if any(month.reversed_tilt_deg for month in found.months):
        other_way = phrases.bearing((found.panel.azimuth_deg + 180.0) % 360.0)
        notes.append(f"A month with a reversed tilt gains more at that tilt towards {other_way}.")
    if sum(month.best_tilt_deg == 0 for month in found.months) > 6:
        notes.append(
            f"The monthly best tilts all face {phrases.bearing(found.panel.azimuth_deg)}. A 0 "
            "means that any tilt that way loses more than it gains, so flat is best."
        )
    if found.rows is None:
        notes.append(for_caller("For the spacing between rows, give panel_length_m."))
    elif found.rows.layout is None:
        fact = "There is no row spacing for those hours."
        notes.append(advised(fact, "Give others: from_time and to_time."))
    return notes
