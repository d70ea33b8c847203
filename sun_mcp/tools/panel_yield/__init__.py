"""What panels make in real weather."""

from pydantic import Field

from sun_mcp import limits
from sun_mcp.common.sky import Azimuth, PlacedResult
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.notes import for_caller
from sun_mcp.render.answer import CHARTED
from sun_mcp.tools.panel_yield.findings import Yield, year_of
from sun_mcp.tools.panel_yield.request import YieldRequest
from sun_mcp.tools.panel_yield.words import present


class Best(Part):
    tilt_deg: float
    azimuth_deg: Azimuth
    annual_kwh: float


class YieldArray(Part):
    label: str | None
    peak_kw: float
    tilt_deg: float | None
    azimuth_deg: float | None
    annual_kwh: float = Field(description="Its part of the inverter's output. These add up.")
    shade_loss_percent: float


class YieldMonth(Part):
    month: int
    kwh: float
    kwh_m2: float = Field(description="Sunlight on the panel.")
    best_tilt_deg: float | None = Field(
        description="Facing as the panel does, or with several as `best`. Null with no sun."
    )
    shade_loss_percent: float


class TiltSetting(Part):
    months: list[int] = Field(description="A run of months, from 1 to 12.")
    tilt_deg: float


class Adjusting(Part):
    azimuth_deg: float = Field(description="The panel's facing, or with several that of `best`.")
    twice_a_year_gain_percent: float
    monthly_gain_percent: float
    twice_a_year: list[TiltSetting]


class YieldHour(Part):
    time: Timestamp
    kwh: float


class YieldBefore(Part):
    annual_kwh: float


class WeatherUsed(Part):
    source: str
    annual_ghi_kwh_m2: float = Field(description="Sunlight on level ground.")


class YieldResult(PlacedResult):
    annual_kwh: float = Field(description="Electricity, after the inverter.")
    annual_kwh_m2: float = Field(description="Sunlight on the panels, weighted by their kW.")
    tilt_deg: float | None = Field(description="Null for a tracker, or for several arrays.")
    azimuth_deg: float | None
    percent_of_best: float = Field(
        description="Against `best`. A tracker passes 100, and so can several arrays."
    )
    shade_loss_percent: float = Field(description="Of these panels, against no skyline.")
    best: Best = Field(
        description="All their kW on the best fixed plane, at the first array's spot and on the "
        "same inverter."
    )
    months: list[YieldMonth]
    weather: WeatherUsed
    uncertainty_percent: float = Field(
        description="How far the long-run yield may well be off, by the weather and by shade that "
        "was judged from one point."
    )
    before: YieldBefore | None = Field(description="The same panels, without the proposed shapes.")
    arrays: list[YieldArray]
    inverter_kw: float
    clipping_loss_percent: float = Field(
        description="The DC energy above `inverter_kw` ÷ 0.96, of all DC energy after losses."
    )
    adjusting: Adjusting = Field(description="What re-tilting gains over the best fixed tilt.")
    hours: list[YieldHour] | None = Field(exclude=True, repr=False)
    """With `hourly`, the start and the energy of every hour. It is for Python, and is not sent."""


def result_of(found: Yield) -> YieldResult:
    sourced, before_kwh, adjusting = found.sourced, found.before_kwh, found.adjusting
    return YieldResult.at(
        sourced.site,
        found,
        annual_kwh=round(found.kwh, 1),
        annual_kwh_m2=round(found.kwh_m2, 1),
        **_angles(found.mount),
        best=Best(**found.best._asdict(), annual_kwh=round(found.best_kwh, 1)),
        weather=WeatherUsed(
            source=sourced.source, annual_ghi_kwh_m2=round(sourced.weather.annual_ghi_kwh_m2, 1)
        ),
        before=None if before_kwh is None else YieldBefore(annual_kwh=round(before_kwh, 1)),
        arrays=[
            YieldArray.made_of(array, annual_kwh=round(array.kwh, 1), **_angles(array.mount))
            for array in found.arrays
        ],
        inverter_kw=round(found.system.inverter_kw, 6),
        clipping_loss_percent=round(found.system.clipping_loss_percent, 1),
        adjusting=Adjusting.made_of(
            adjusting,
            twice_a_year_gain_percent=round(adjusting.twice_a_year_gain_percent, 1),
            monthly_gain_percent=round(adjusting.monthly_gain_percent, 1),
            twice_a_year=list(adjusting.twice_a_year),
        ),
        hours=found.hourly.table if found.hourly else None,
    )


def _angles(mount: Plane | Tracker | None) -> dict[str, float | None]:
    return mount._asdict() if isinstance(mount, Plane) else dict.fromkeys(Plane._fields)


@tool("Solar panel yield", "panels", CHARTED, result=result_of, words=present)
def panel_yield(request: YieldRequest, call: Call) -> Yield:
    """How many kWh solar panels make in real weather, clouds included, by year, month or hour; the
    best tilt and direction, and if re-tilting pays; what a roof's angle, shade, a small inverter or
    a tracker changes. It has a built-in climate. For row spacing, incidence or tracker angles use
    panel_angles."""
    request.check_system(call.notes)
    call.share(len(request.arrays or ()) or 1, limits.ARRAYS, "arrays")
    if request.hourly and not call.is_export:
        call.notes.append(
            for_caller(
                "The hours are too many to list. For them, export this call as CSV with "
                "export_result. In Python they are the result's hours."
            )
        )
    given = request.given_site(call)
    call.begin_work(is_heavy=True)
    sourced = request.weather(given, call)
    asked = request.asked_arrays(sourced.asked_site, call)
    placed = request.among_shapes(asked, sourced.asked_site, call)
    return year_of(request, sourced, placed, call.now_s)
