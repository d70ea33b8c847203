"""The sun on every cell and spot of a plan, before and after what is proposed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from sun_mcp.core.shade.scanlines import Grid, covered, outline_steps, sunlit_sum
from sun_mcp.core.shade.scene import Scene, Shape, scene_above
from sun_mcp.core.shade.sightlines import Sightlines, Viewpoint
from sun_mcp.core.shade.suns import Suns
from sun_mcp.core.units import Bools, Floats

# A spot on a wall moves a millimetre to the wall's outside. The skew keeps it off every diagonal.
_NUDGE = Grid(-0.00097, -0.00103, 0.002, 2, 2)
# What other work costs, in steps along an outline.
_STEPS_PER_CELL, _STEPS_PER_EDGE_AND_SPOT = 0.04, 8
_SUNS_SAMPLED, _SPOTS_SAMPLED = 50, 3


@dataclass(frozen=True)
class Survey:
    """The shapes, cells and spots of a plan, and the sun on them.

    Each result is a pair: with every shape, and without the proposed ones.
    """

    shapes: Sequence[Shape]
    area: Floats
    grid: Grid
    level_m: float
    spots: Floats

    @property
    def has_proposal(self) -> bool:
        return any(shape.is_proposed for shape in self.shapes)

    @cached_property
    def cells(self) -> Bools:
        """Which cells are mapped, by row and column: those in the area and not in a building."""
        area = scene_above([Shape("canopy", [self.area], 1.0, 1.0)], 0.0)
        standing = scene_above(self._standing(self.level_m, self.area), self.level_m)
        return covered(area, self.grid) & ~covered(standing, self.grid)

    def area_m2(self) -> float:
        """Measure the area itself, less the buildings that stand in it at the map's level."""
        import shapely

        sections = [
            shapely.build_area(
                shapely.GeometryCollection([*map(shapely.LinearRing, shape.section(self.level_m))])
            )
            for shape in self._standing(self.level_m, self.area)
        ]
        return float(shapely.Polygon(self.area).difference(shapely.union_all(sections)).area)

    def steps(self, for_cells: Suns, for_spots: Suns) -> tuple[float, float]:
        """Estimate how much work the cells will be, and how much the spots."""
        suns, scene, passes = for_cells.directions, self._scenes[0], len(self._scenes)
        cells = self.grid.columns * self.grid.rows * len(suns) * _STEPS_PER_CELL
        stride, sampled = len(for_spots.hours) // _SUNS_SAMPLED + 1, self.spots[:_SPOTS_SAMPLED]
        sample = Sightlines(for_spots.directions[::stride])
        for x_m, y_m, _ in sampled:
            sample.clear(Viewpoint(scene, x_m + _NUDGE.x_m, y_m + _NUDGE.y_m))
        each_spot = sample.steps * stride / max(len(sampled), 1)
        each_spot += scene.edges.solid.size * _STEPS_PER_EDGE_AND_SPOT
        return passes * (cells + outline_steps(scene, self.grid, suns)), each_spot * len(self.spots)

    def cell_hours(self, suns: Suns) -> tuple[Floats, Floats]:
        """Return each cell's hours of sun, by row and column, with NaN for one that is left out."""
        totals = [np.where(self.cells, 0.0, np.nan) for _ in self._scenes]
        batches = [sunlit_sum(scene, self.grid, *suns) for scene in self._scenes]
        for parts in zip(*batches, strict=True):
            for total, part in zip(totals, parts, strict=True):
                total += part
        return totals[0], totals[-1]

    def spots_lit(self, suns: Suns) -> tuple[Bools, Bools, Bools]:
        """Say which Suns each spot sees, after and before, and which spots are in a building."""
        sightlines = Sightlines(suns.directions if len(self.spots) else np.empty((0, 3)))
        after, before = np.empty((2, len(self.spots), len(suns.hours)), dtype=bool)
        is_inside = np.zeros(len(self.spots), dtype=bool)
        for z_m in np.unique(self.spots[:, 2]).tolist():
            at = np.flatnonzero(self.spots[:, 2] == z_m)
            after[at], before[at], is_inside[at] = self._lit_at_one_height(
                self.spots[at], sightlines
            )
        return after, before, is_inside

    def _lit_at_one_height(
        self, spots: Floats, sightlines: Sightlines
    ) -> tuple[Bools, Bools, Bools]:
        z_m = float(spots[0, 2])
        standing = scene_above(self._standing(z_m, spots[:, :2]), z_m)
        moved = [_off_the_wall(standing, x_m, y_m) for x_m, y_m, _ in spots.tolist()]
        clear = []
        for is_new in (False, True):
            scene = scene_above([s for s in self.shapes if s.is_proposed == is_new], z_m)
            clear.append(np.array([sightlines.clear(Viewpoint(scene, *at[:2])) for at in moved]))
        return clear[0] & clear[1], clear[0], np.array([at[2] for at in moved])

    @cached_property
    def _scenes(self) -> list[Scene]:
        existing = [shape for shape in self.shapes if not shape.is_proposed]
        lists = [self.shapes, existing] if self.has_proposal else [self.shapes]
        return [scene_above(shapes, self.level_m) for shapes in lists]

    @cached_property
    def _corners(self) -> Floats:
        """The least x and y of each shape, and then its greatest."""
        points = (np.concatenate(shape.rings) for shape in self.shapes)
        return np.reshape([(each.min(axis=0), each.max(axis=0)) for each in points], (-1, 2, 2))

    def _standing(self, level_m: float, among: Floats) -> list[Shape]:
        """List the buildings that a level cuts through, in the rectangle around some points."""
        low, high = among.min(axis=0) - _NUDGE.cell_m, among.max(axis=0) + _NUDGE.cell_m
        is_near = ((self._corners[:, 1] > low) & (self._corners[:, 0] < high)).all(axis=1)
        return [shape for shape in compress(self.shapes, is_near) if shape.stands_at(level_m)]


def _off_the_wall(standing: Scene, x_m: float, y_m: float) -> tuple[float, float, bool]:
    around = _NUDGE._replace(x_m=x_m + _NUDGE.x_m, y_m=y_m + _NUDGE.y_m)
    is_covered = covered(standing, around)
    row, column = divmod(int(is_covered.argmin()), around.columns)
    return around.xs_m[column], around.ys_m[row], bool(is_covered.all())
