"""How to tilt and turn a solar panel."""

from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.panels import PanelChoice, equator_deg, told_tracker
from sun_mcp.common.requests import ClockText, Hours, WhereAndWhen
from sun_mcp.common.results import Azimuth, Location
from sun_mcp.common.sky import LocalSky, SkyResult, precise_sun
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.energy import climate
from sun_mcp.core.energy.clear_sky import clear_months, clear_sky
from sun_mcp.core.energy.collector import Sunlight
from sun_mcp.core.energy.production import Production
from sun_mcp.core.energy.tracker import Tracker
from sun_mcp.core.energy.transposition import HAY_DAVIES, Plane, SkyLight
from sun_mcp.core.energy.weather import Weather
from sun_mcp.core.shade import shadow
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.seasons import Season, seasons_s
from sun_mcp.core.units import HOUR_S, unit_vector
from sun_mcp.framework.call import Call
from sun_mcp.framework.declaration import tool
from sun_mcp.framework.results import Part, Timestamp, Unlisted, rows_of, stamps, table_of, unlisted
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import Answer
from sun_mcp.render.table import numbers

_LOW_SUN_DEG = 5.0


class RowSpacing(Part):
    pitch_m: float = Field(description="From one row's front edge to the next.")
    gap_m: float = Field(description="The clear ground between rows.")


class Rows(NamedTuple):
    """`found` is None where the Sun is not up for all of those hours."""

    found: shadow.RowLayout | None
    when: str

    @property
    def spacing(self) -> RowSpacing | None:
        if self.found is None:
            return None
        return RowSpacing(pitch_m=round(self.found.pitch_m, 3), gap_m=round(self.found.gap_m, 3))

    def sentence(self) -> str:
        if self.found is None:
            return f"No spacing keeps rows unshaded {self.when}: the Sun is not up all that time."
        told = (
            f"Rows on level ground need a gap of {self.found.gap_m:.2f} m (a pitch of "
            f"{self.found.pitch_m:.2f} m) to stay unshaded {self.when}."
        )
        if self.found.lowest_sun_deg < _LOW_SUN_DEG:
            told += " The Sun is so low then that closer rows, with some shade, are usual."
        return told


def rows_for(site: Site, year: int, panel: Plane, length_m: float, hours: DayHours | None) -> Rows:
    """On the winter solstice: by the clock where hours are given, and else by the Sun."""
    if hours is None:
        suns_deg = shadow.winter_nine_to_three(site.latitude)
        when = "from 09:00 to 15:00 solar time on the winter solstice"
    else:
        season: Season = "december_solstice" if site.latitude >= 0 else "june_solstice"
        day = site.zone.local(seasons_s(year)[season]).date()
        span_s = hours.on(site.zone, day)
        sun = PreciseSun(site.latitude, site.longitude, *span_s)
        suns_deg = sun.angles_deg(np.linspace(*span_s, 181), apparent=True)
        when = f"{hours} by the clock on the winter solstice, {day}"
    return Rows(shadow.row_spacing(suns_deg, *panel, length_m), when)


_CLOUD = (
    "These are cloudless figures: sunlight on the panel, not electricity. Real sites get less, and "
    "cloudy ones do better with less tilt."
)


class PanelRequest(Hours, PanelChoice, WhereAndWhen):
    panel_length_m: float | None = Field(
        None, ge=0, le=100, description="Up the slope. Give it to get the spacing between rows."
    )
    from_time: ClockText = Field(
        None, description="With to_time: winter hours to keep rows unshaded. Default 9-15 solar."
    )
    linke_turbidity: float = Field(
        3, ge=1, le=10, description="Haze: 2 very clear, 6 hazy. Default 3."
    )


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


class PanelResult(SkyResult):
    best: PanelOrientation
    panel: Panel = Field(description="The panel that was given, or else the best.")
    at_time: AtTime
    months: list[PanelMonth]
    row_spacing: RowSpacing | None
    shade_loss_percent: float = Field(description="Of this panel, against no skyline.")
    tracker: list[TrackerAngle] | None = Field(description="At each clock hour of daylight.")
    rows: Unlisted[Rows | None] = unlisted()
    with_clouds: Unlisted[tuple[float, float] | None] = unlisted()
    open_kwh_m2: Unlisted[float] = unlisted()


def present(result: PanelResult, request: PanelRequest) -> Answer:
    basis, at_time = result.basis, result.at_time
    year = basis.dates.first.year
    tracker = [table_of("Tracker", TrackerAngle, result.tracker)] if result.tracker else []
    is_reversed = any(month.reversed_tilt_deg for month in result.months)
    unused = () if is_reversed else ("reversed_tilt_deg",)
    fixed = f"a fixed panel {phrases.panel(result.panel.tilt_deg, result.panel.azimuth_deg)}"
    months = table_of(f"By month, for {fixed}", PanelMonth, result.months, without=unused)
    return Answer(
        title=f"Panel angles: {basis.site.label}, {year}",
        headline=_headline(result, request),
        facts={
            f"Incidence on {fixed} at {at_time.time} (°)": phrases.fixed(at_time.incidence_deg),
            "Irradiance then (W/m²)": phrases.fixed(at_time.irradiance_w_m2, 0),
        },
        tables=[*tracker, months],
        data=tracker[0] if tracker else table_of("By month", PanelMonth, result.months),
        charts=[basis.chart("sun_path")],
        notes=_notes(result, request),
        assumptions=[
            sentences.place_and_zone(basis.dates),
            f"Ineichen–Perez clear sky at sea level for {year}, Linke turbidity "
            f"{request.linke_turbidity:g}; Hay–Davies transposition, albedo {request.albedo:g}.",
            sentences.surroundings(basis.obstruction),
            "Tilt is from level, and azimuth clockwise from true north.",
        ],
    )


@tool(
    "Solar panel angles",
    toolset="panels",
    formats=("csv", "pdf", "png", "svg"),
    words=present,
)
def panel_angles(request: PanelRequest, call: Call) -> PanelResult:
    """Solar panel geometry under a cloudless sky: spacing between rows, a tracker's angle each
    hour, the angle of incidence at a moment, and cloudless sunlight by tilt. For "best tilt" and
    "how much", use panel_yield, which counts the clouds."""
    moment = request.moment(call)
    site, year = moment.day.site, moment.day.first.year
    facing_deg = request.facing_deg(call.compass(site, moment.day.first))
    hours = request.hours(call.notes)
    call.begin_work(is_heavy=True)
    obstruction = request.obstruction(site, call)
    sun = precise_sun(moment.day.first_year())
    utc_s = moment.utc_s(sun)
    edges_s = [site.zone.instant_s(date(year + n // 12, n % 12 + 1, 1)) for n in range(13)]

    def sunlight(weather: Weather, around: Obstruction = obstruction) -> Sunlight:
        return Sunlight(SkyLight(weather, around, request.albedo, HAY_DAVIES))

    weather = clear_months(sun, np.array(edges_s), turbidity := request.linke_turbidity)
    annual = sunlight(weather)
    monthly = (sunlight(clear_months(sun, np.array(ends), turbidity)) for ends in pairwise(edges_s))
    best = annual.best_plane(equator_deg(site))
    if request.tilt_deg is not None:
        panel = Plane(request.tilt_deg, equator_deg(site) if facing_deg is None else facing_deg)
    else:
        panel = best if facing_deg is None else annual.best_tilt(facing_deg)[0]
    best_kwh_m2, kwh_m2 = annual.total_kwh(best), annual.total_kwh(panel)
    open_sky = annual if obstruction.is_open else sunlight(weather, Obstruction())
    open_kwh_m2 = open_sky.total_kwh(panel)
    then = sunlight(clear_sky(sun, utc_s, turbidity)).light
    length_m = request.panel_length_m
    rows = rows_for(site, year, panel, length_m, hours) if length_m else None
    basis = LocalSky(moment.day, sun, utc_s.item(), obstruction)
    return PanelResult(
        location=Location.of(site),
        best=PanelOrientation(**best._asdict(), annual_kwh_m2=round(best_kwh_m2, 1)),
        panel=Panel(
            **panel._asdict(),
            annual_kwh_m2=round(kwh_m2, 1),
            percent_of_best=min(round(100.0 * kwh_m2 / best_kwh_m2, 1), 100.0),
        ),
        at_time=AtTime(
            time=site.zone.stamp(utc_s.item()),
            incidence_deg=round(
                panel.incidence_deg(*sun.angles_deg(utc_s, apparent=True)).item(), 4
            ),
            irradiance_w_m2=round(then.on(panel).plane_of_array().sum(), 1),
        ),
        months=[_month(number, light, panel) for number, light in enumerate(monthly, start=1)],
        row_spacing=rows.spacing if rows else None,
        basis=basis,
        with_clouds=_with_clouds(basis, panel, request.albedo),
        shade_loss_percent=round(100.0 * (1.0 - kwh_m2 / open_kwh_m2), 1),
        tracker=_angles(request.tracker(), sun, moment.day) if request.has_tracker else None,
        rows=rows,
        open_kwh_m2=open_kwh_m2,
    )


def _angles(tracker: Tracker, sun: PreciseSun, day: Dates) -> list[TrackerAngle]:
    utc_s = np.arange(*day.span_s, HOUR_S / 2)
    utc_s = utc_s[(utc_s + day.site.zone.offsets_s(utc_s)) % HOUR_S == 0]
    utc_s = utc_s[sun.elevation_deg(utc_s, apparent=True) > 0.0]
    rotation_deg = tracker.rotation_deg(unit_vector(*sun.angles_deg(utc_s, apparent=True)))
    times = stamps(day.site.zone, utc_s)
    return rows_of(TrackerAngle, time=times, rotation_deg=numbers(rotation_deg, 2))


def _with_clouds(basis: LocalSky, panel: Plane, albedo: float) -> tuple[float, float] | None:
    """The best tilt in the built-in climate, and the panel's percent of the best there."""
    site = basis.site
    if (cell := climate.nearest_cell(site.latitude, site.longitude)) is None:
        return None
    weather = climate.typical_weather(site.latitude, site.longitude, cell)
    production = Production(SkyLight(weather, basis.obstruction, albedo))
    best = production.best_plane(equator_deg(site))
    kwh, best_kwh = production.total_kwh(panel), production.total_kwh(best)
    return best.tilt_deg, min(100.0 * kwh / best_kwh, 100.0) if best_kwh else 100.0


def _month(number: int, light: Sunlight, panel: Plane) -> PanelMonth:
    best, opposite = (light.best_tilt(panel.azimuth_deg + turn_deg)[0] for turn_deg in (0.0, 180.0))
    peak_kwh_m2 = light.total_kwh(best)
    gains_reversed = light.total_kwh(opposite) > 1.001 * peak_kwh_m2
    return PanelMonth(
        month=number,
        best_tilt_deg=best.tilt_deg if peak_kwh_m2 else None,
        kwh_m2=round(light.total_kwh(panel), 1),
        at_best_tilt_kwh_m2=round(peak_kwh_m2, 1),
        reversed_tilt_deg=opposite.tilt_deg if gains_reversed else None,
    )


def _headline(result: PanelResult, request: PanelRequest) -> str:
    is_shaded = not result.basis.obstruction.is_open
    behind = " behind the same skyline" if is_shaded else ""
    told = [
        f"{result.basis.site.opening}, the best fixed panel is {_told(result.best)} under a "
        "cloudless sky."
    ]
    if is_given := request.tilt_deg is not None or request.facing:
        percent = result.panel.percent_of_best
        told.append(f"The given panel is {_told(result.panel)}, {percent:g}% of the best{behind}.")
    if result.with_clouds:
        tilt_deg, percent = result.with_clouds
        keeps = f" and the given panel makes about {percent:.0f}% of the best" if is_given else ""
        told.append(f"With the usual clouds, the best tilt is about {tilt_deg:.0f}°{keeps}.")
    told.append("For kWh and angles in real weather, use panel_yield.")
    if result.tracker is not None:
        turns = ", ".join(f"{row.time[11:16]} {row.rotation_deg:z.0f}°" for row in result.tracker)
        told.insert(
            0,
            f"On {result.basis.dates.first}, {told_tracker(request.tracker())} stands at "
            f"{turns or '0°, since the Sun stays down'} (negative faces east).",
        )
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


def _told(plane: PanelOrientation) -> str:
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
