"""What a system of panels makes in a year, and what shade and its inverter take from it."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sun_mcp.common.panels import Comparison, equator_deg, loss_percent
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.production import RACK_NOCT_C, ROOF_NOCT_C, Production
from sun_mcp.core.energy.retilting import Retilting, retilting
from sun_mcp.core.energy.spread import is_one_point, shade_spread
from sun_mcp.core.energy.system import System
from sun_mcp.core.energy.transposition import SkyLight
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.spots import Buildings
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.weather.checks import own_albedo
from sun_mcp.render.table import numbers
from sun_mcp.tools.panel_yield.hours import HourlyYear, hourly_year
from sun_mcp.tools.panel_yield.request import Arrays, AskedArray, YieldRequest
from sun_mcp.tools.panel_yield.weather import SourcedWeather

_FACED_M = 0.7
# Less doubt than the first is none. The second is added to more, for the light of the sky.
_LEAST_DOUBT_PERCENT, _SKYS_DOUBT_PERCENT = 0.05, 1


class ArrayYield(NamedTuple):
    """One array, and its part of the system's year."""

    number: int
    """Its place among the arrays, counted from 1."""
    label: str | None
    peak_kw: float
    mount: Plane | Tracker
    is_tilt_chosen: bool
    """Whether its tilt is the best, since none was given."""
    faces_a_building: bool
    vantage: Vantage
    monthly_kwh: Floats
    open_kwh: float
    """What it would make with no shade, while the other arrays keep theirs."""

    @property
    def own_name(self) -> str | None:
        """Its label, or else that of its spot."""
        return self.label or next((spot.label for spot in self.vantage.spots), None)

    @property
    def name(self) -> str:
        return f"{self.number}: {self.own_name}" if self.own_name else str(self.number)

    @property
    def is_on_the_ground(self) -> bool:
        """Whether it is among shapes, and has a point with no height."""
        return any(not spot.z_m for spot in self.vantage.spots)

    @property
    def kwh(self) -> float:
        return float(self.monthly_kwh.sum())

    @property
    def shade_loss_percent(self) -> float:
        return loss_percent(self.kwh, self.open_kwh)


class MonthYield(NamedTuple):
    month: int
    kwh: float
    kwh_m2: float
    best_tilt_deg: float | None
    shade_loss_percent: float


@dataclass(frozen=True)
class Yield(Comparison):
    """The electricity from some panels in real weather, and the sunlight on each m² of them."""

    sourced: SourcedWeather
    production: Production
    """The electricity of one kilowatt of panels at the first array's spot, at any angles."""
    system: System
    arrays: list[ArrayYield]
    months: list[MonthYield]
    kwh_m2: float
    best_monthly_kwh: Floats
    open_monthly_kwh: Floats
    before_kwh: float | None
    adjusting: Retilting
    shade_uncertainty_percent: float
    own_albedo: Floats | None
    """The weather file's albedo in each step, where that is used."""
    hourly: HourlyYear | None

    @property
    def peak_kw(self) -> float:
        return sum(array.peak_kw for array in self.arrays)

    @property
    def mount(self) -> Plane | Tracker | None:
        """How the panels are held. It is None if there are several arrays."""
        return self.arrays[0].mount if len(self.arrays) == 1 else None

    @property
    def clipped_kwh(self) -> float:
        return float(self.system.clipped_monthly_kwh.sum())

    @property
    def uncertainty_percent(self) -> float:
        """The doubt about the weather, and that about shade which was judged from one point."""
        return min(self.sourced.uncertainty_percent + self.shade_uncertainty_percent, 100.0)


class _Installation:
    """A call's arrays with their angles settled, to be tried in any surroundings."""

    def __init__(self, request: YieldRequest, sourced: SourcedWeather, asked: Arrays) -> None:
        self._request, self._weather = request, sourced.weather
        self._equator_deg, self.own_albedo = equator_deg(sourced.site), None
        if sourced.records and "albedo" not in request.model_fields_set:
            self.own_albedo = own_albedo(sourced.records, request.albedo)
        self.sizes_kw = np.array([array.peak_kw for array in asked.each])
        self.lights = self.lights_in(asked.vantages)
        self.production = self._production(self.lights[0])
        self.best = self.production.best_plane(self._equator_deg)
        self.planes = [self._plane(*each) for each in zip(asked.each, self.lights, strict=True)]
        self.mounts: list[Plane | Tracker] = [*self.planes]
        if request.mount == "tracker":
            self.mounts = [request.tracker()]

    def system(self, lights: list[SkyLight]) -> System:
        """Work out the arrays' power, each in its own light."""
        placed = zip(lights, self.mounts, strict=True)
        per_kw = np.vstack([self.production.dc_kw(light.on(mount)) for light, mount in placed])
        inverter_kw = self._request.total_kw / self._request.dc_to_ac
        return System(per_kw * self.sizes_kw[:, None], inverter_kw, self.lights[0].hours_by_month)

    def monthly_kwh_m2(self) -> Floats:
        """Return the sunlight on a square metre of panel, as the arrays' mean by their size."""
        placed = zip(self.lights, self.mounts, strict=True)
        w_m2 = np.vstack([light.on(mount).plane_of_array() for light, mount in placed])
        mean_w_m2: Floats = np.average(w_m2, axis=0, weights=self.sizes_kw)
        return mean_w_m2 @ self.lights[0].hours_by_month / 1000.0

    def lights_in(self, vantages: list[Vantage]) -> list[SkyLight]:
        """Find the light at each array. Arrays that share a `Vantage` share the work."""
        albedo = self._request.albedo if self.own_albedo is None else self.own_albedo
        lights = {around: SkyLight(self._weather, around, albedo) for around in set(vantages)}
        return [lights[around] for around in vantages]

    def _production(self, light: SkyLight) -> Production:
        noct_c = ROOF_NOCT_C if self._request.mount == "roof" else RACK_NOCT_C
        return Production(light, noct_c, self._request.losses_percent, self._request.dc_to_ac)

    def _plane(self, array: AskedArray, light: SkyLight) -> Plane:
        """Settle an array's angles. Those that were left out are the best for it alone."""
        if light is self.lights[0] and array.tilt_deg is None and array.facing_deg is None:
            return self.best  # That search is already done.
        production = self._production(light)
        return production.plane_with(array.tilt_deg, array.facing_deg, self._equator_deg)


def year_of(request: YieldRequest, sourced: SourcedWeather, asked: Arrays, now_s: float) -> Yield:
    """Work out the year."""
    panels, whole, count = _Installation(request, sourced, asked), asked.whole, len(asked.each)
    system = panels.system(panels.lights)
    open_lights = panels.lights if whole.is_open else panels.lights_in([Vantage()] * count)
    unshaded = system if whole.is_open else panels.system(open_lights)
    buildings = Buildings(whole.scene.shapes)
    arrays = [
        ArrayYield(
            number=index + 1,
            label=array.label,
            peak_kw=array.peak_kw,
            mount=panels.mounts[index],
            is_tilt_chosen=array.tilt_deg is None and request.mount != "tracker",
            faces_a_building=_faces_a_building(panels.mounts[index], around, buildings),
            vantage=around,
            monthly_kwh=system.arrays_monthly_kwh[index],
            open_kwh=_kwh_as_in(unshaded, system, index),
        )
        for index, (array, around) in enumerate(zip(asked.each, asked.vantages, strict=True))
    ]
    before = [each.before for each in asked.vantages if each.before]
    # Several arrays have no one facing, so the tilts are those of the best panels.
    facing_deg = (panels.planes[0] if count == 1 else panels.best).azimuth_deg
    monthly_kwh_m2 = panels.monthly_kwh_m2()
    best_monthly_kwh = panels.production.monthly_kwh(panels.best) * request.total_kw
    lost_kwh, lit_steps = unshaded.monthly_kwh - system.monthly_kwh, open_lights[0].steps
    lost_percent = 100 * lost_kwh / np.maximum(unshaded.monthly_kwh, 1e-12)
    by_month: list[Any] = [numbers(system.monthly_kwh, 2), numbers(monthly_kwh_m2, 1)]
    by_month += [panels.production.best_tilt(facing_deg)[1], numbers(lost_percent, 1)]
    return Yield(
        vantage=whole,
        best=panels.best,
        kwh=system.kwh,
        best_kwh=float(best_monthly_kwh.sum()),
        open_kwh=unshaded.kwh,
        sourced=sourced,
        production=panels.production,
        system=system,
        arrays=arrays,
        months=list(map(MonthYield, range(1, 13), *by_month)),
        kwh_m2=float(monthly_kwh_m2.sum()),
        best_monthly_kwh=best_monthly_kwh,
        open_monthly_kwh=unshaded.monthly_kwh,
        before_kwh=panels.system(panels.lights_in(before)).kwh if before else None,
        adjusting=retilting(panels.production, facing_deg),
        shade_uncertainty_percent=_doubt_percent(arrays, buildings, open_lights[0]),
        own_albedo=panels.own_albedo,
        hourly=hourly_year(system, lit_steps, sourced, now_s) if request.hourly else None,
    )


def _faces_a_building(mount: Plane | Tracker, around: Vantage, buildings: Buildings) -> bool:
    """Say whether a panel looks into a roof or along a wall, as it does if its facing is wrong."""
    if not (around.spots and isinstance(mount, Plane) and mount.tilt_deg):
        return False
    facing_deg = mount.azimuth_deg - around.scene.bearing_deg
    return all(buildings.is_faced(spot, facing_deg, _FACED_M) for spot in around.spots)


def _kwh_as_in(other: System, system: System, index: int) -> float:
    """Return what one array of a system would make with the light that it has in another.

    The rest keep their own. Otherwise an array in full sun would seem to gain from the shade on its
    neighbour, which leaves it more of the inverter.
    """
    return float(system.with_array_of(other, index).arrays_monthly_kwh[index].sum())


def _doubt_percent(arrays: list[ArrayYield], buildings: Buildings, open_light: SkyLight) -> int:
    """Return how far off the year may be, for the arrays whose shade was judged from one point."""
    doubt_kwh = sum(
        each.open_kwh * shade_spread(open_light, each.vantage, buildings, each.mount, each.peak_kw)
        for each in arrays
        if is_one_point(each.vantage)
    )
    percent = 100.0 * doubt_kwh / max(sum(array.kwh for array in arrays), 1e-9)
    return math.ceil(percent) + _SKYS_DOUBT_PERCENT if percent > _LEAST_DOUBT_PERCENT else 0
