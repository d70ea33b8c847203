"""The sun on every cell and spot of a plan, before and after what is proposed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.earth import Plan
from sun_mcp.core.shade.cells import Grid
from sun_mcp.core.shade.receivers import Receivers
from sun_mcp.core.shade.scene import STAGES, Scene
from sun_mcp.core.shade.spots import Buildings, Spot, ground_of
from sun_mcp.core.shade.suns import hours_of_sun
from sun_mcp.core.shade.timelines import timelines
from sun_mcp.core.units import Bools, Floats
from sun_mcp.refusal import Refusal
from sun_mcp.render import phrases
from sun_mcp.render.table import Interval, intervals
from sun_mcp.tools.shade_map.light import MapLight


class Maps(NamedTuple):
    """Each cell's hours of sun by row and column, or for a moment 1 or 0. NaN is not mapped."""

    light: MapLight
    after: Floats
    before: Floats


class Cell(NamedTuple):
    x_m: float
    y_m: float
    sun_h: float


class CellTotals(NamedTuple):
    """The sun over all the cells. A moment has the last two figures, and a span the first three."""

    mean_sun_h: float | None = None
    percent_over_threshold: float | None = None
    area_over_threshold_m2: float | None = None
    sunlit_percent: float | None = None
    sunlit_m2: float | None = None


class ShadiestDay(NamedTuple):
    date: date
    is_lowest: bool
    """Whether it is the day of the lowest Sun, and not of the highest."""
    totals: CellTotals


class SpotLight(NamedTuple):
    """The sun on one spot. A moment has the flags, and a span the hours."""

    x_m: float
    y_m: float
    z_m: float
    label: str | None
    sun_h: float | None = None
    before_sun_h: float | None = None
    periods: list[Interval] | None = None
    sunlit: bool | None = None
    before_sunlit: bool | None = None


@dataclass(frozen=True)
class Ground:
    """An area to map, less the buildings that stand in it with the proposal and without it."""

    area: Floats
    grid: Grid
    level_m: float
    is_open: tuple[Bools, Bools]
    open_m2: float
    built_over_m2: float

    def maps(self, scene: Scene, lights: Sequence[MapLight]) -> list[Maps]:
        """Map the ground in each of some lights, in one pass of the engine."""
        is_either = self.is_open[0] | self.is_open[1]
        cells = Receivers.at(self.grid.points(is_either, self.level_m), area_m2=self.grid.cell_m**2)
        stages, found = STAGES[: 1 + scene.has_proposal], []
        hours = hours_of_sun(scene, cells, [light.suns for light in lights], stages)
        for light, own in zip(lights, hours, strict=True):
            maps = np.full((len(stages), *is_either.shape), np.nan)
            for each, sun_h, is_open in zip(maps, own, self.is_open, strict=False):
                each[is_open] = sun_h[is_open[is_either]]
            found.append(Maps(light, maps[0], maps[-1]))
        return found

    def totals(self, cells: Floats, threshold_h: float | None, built_m2: float = 0.0) -> CellTotals:
        """Sum up a map. With no threshold it is of one moment.

        The mean and the share are of the cells that stay open, to compare like with like. Before
        a proposal, the square metres add the `built_m2` that it covers, which are lost too.
        """
        # The hours are rounded as they are printed, so that a cell shown as 6 h has 6.
        has_enough = cells.round(4) >= (1.0 if threshold_h is None else threshold_h)
        staying, covered = self.is_open[0], self.is_open[1] & ~self.is_open[0]
        # A proposal that is smaller than a cell may cover none.
        share, lost = (has_enough[at if at.any() else staying].mean() for at in (staying, covered))
        percent, enough_m2 = round(100 * share, 2), round(share * self.open_m2 + lost * built_m2, 2)
        if threshold_h is None:
            return CellTotals(sunlit_percent=percent, sunlit_m2=enough_m2)
        return CellTotals(round(cells[staying].mean(), 4), percent, enough_m2)

    def cell_with(self, sun_h: float, cells: Floats) -> Cell:
        """Find a cell that has so many hours. Of several, it is the one nearest to their middle."""
        rows, columns = np.nonzero(np.abs(cells - sun_h) < 1e-4)
        at = np.hypot(rows - rows.mean(), columns - columns.mean()).argmin()
        x_m, y_m = self.grid.xs_m[columns[at]], self.grid.ys_m[rows[at]]
        return Cell(round(x_m, 3), round(y_m, 3), round(sun_h, 4))


@dataclass(frozen=True)
class ShadeMap:
    """The sun on a plan."""

    plan: Plan
    scene: Scene
    ground: Ground
    hours: DayHours | None
    maps: Maps
    after: CellTotals
    before: CellTotals | None
    worst_day: ShadiestDay | None
    sunniest: Cell | None
    shadiest: Cell | None
    most_lost: Cell | None
    """The cell from which a proposal takes the most, with the hours that it takes."""
    spots: list[SpotLight]
    study: list[Maps]
    """One day's shadows at some hours of the clock, if the map is for a file that draws them."""

    @property
    def light(self) -> MapLight:
        return self.maps.light

    @property
    def when(self) -> str:
        """The moment, or the dates and hours, in words."""
        if self.light.sun_deg:
            return f"at {phrases.moment(self.light.sky.moment)}"
        return f"{self.light.dates}, {self.hours}" if self.hours else str(self.light.dates)


def open_ground(area: Floats, grid: Grid, level_m: float, buildings: Buildings) -> Ground:
    """Find the part of an area that no building stands in, or refuse an area with no such cell."""
    import shapely

    standing, whole = buildings.standing(level_m, area), shapely.Polygon(area)
    after = before = whole.difference(ground_of([s for s in standing if not s.is_removed], level_m))
    is_open = was_open = grid.within(after)
    if any(shape.is_proposed or shape.is_removed for shape in standing):
        before = whole.difference(ground_of([s for s in standing if not s.is_proposed], level_m))
        was_open = grid.within(before)
    if not is_open.any():
        raise Refusal(
            "No cell of area is outside the buildings. Check area and cell_m, or for a flat roof "
            "set level_m to its height."
        )
    areas_m2 = round(after.area, 2), round(before.area - after.area, 2)
    return Ground(area, grid, level_m, (is_open, was_open), *areas_m2)


def light_on(spots: list[Spot], points: Floats, scene: Scene, light: MapLight) -> list[SpotLight]:
    """Find the sun on each spot, which is taken to be at one of `points`."""
    receivers, stages, found = Receivers.at(points), STAGES[: 1 + scene.has_proposal], []
    if light.lit is None:
        flags = (hours_of_sun(scene, receivers, [light.suns], stages)[0].T > 0.0).tolist()
        return [SpotLight(*spot, None, None, None, *flags[n]) for n, spot in enumerate(spots)]
    # Each second stands for the same hours as on the map, where some days may stand for others.
    hours_per_s = light.suns.hours.sum() / (light.lit.total_s or 1.0)
    for n, seen in enumerate(timelines(scene, receivers, light.sun, light.lit)):
        lit = list(map(seen.lit, stages))
        hours = [round(each.total_s * hours_per_s, 4) for each in lit]
        periods = intervals(light.dates.site.zone, lit[0]) if light.dates.count == 1 else None
        found.append(SpotLight(*spots[n], hours[0], hours[1] if hours[1:] else None, periods))
    return found
