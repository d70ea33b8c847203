"""The sun on every cell and spot of a plan, before and after what is proposed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sun_mcp.core.shade.outlook import outlines_by_layer
from sun_mcp.core.shade.scanlines import Grid, covered, outline_steps, sunlit_sum
from sun_mcp.core.shade.shapes import Scene, Shape, scene_above
from sun_mcp.core.shade.sightlines import Sightlines, outline_from
from sun_mcp.core.shade.spots import Buildings, Placed, Spot, ground_of
from sun_mcp.core.shade.suns import Suns
from sun_mcp.core.units import Bools, Floats

# What other work costs, in steps along an outline.
_STEPS_PER_CELL, _STEPS_PER_EDGE_AND_SPOT = 0.04, 8
_SUNS_SAMPLED, _SPOTS_SAMPLED = 50, 3


@dataclass(frozen=True)
class Survey:
    """The shapes, cells and spots of a plan, and the sun on them.

    `is_before` asks about the plan without its proposed shapes.
    """

    shapes: Sequence[Shape]
    area: Floats
    grid: Grid
    level_m: float
    spots: Sequence[Spot]

    @property
    def has_proposal(self) -> bool:
        return any(shape.is_proposed for shape in self.shapes)

    @cached_property
    def cells(self) -> Bools:
        """Which cells are mapped, by row and column: those in the area and not in a building."""
        return self._open_cells(is_before=False)

    @cached_property
    def placed(self) -> list[Placed]:
        """Where each spot is taken to be."""
        return [self._buildings.place(spot) for spot in self.spots]

    @cached_property
    def area_m2(self) -> float:
        """The area itself, less the buildings that stand in it at the map's level."""
        return self._open_m2(is_before=False)

    @property
    def built_over_m2(self) -> float:
        """The part of the area that the proposed buildings cover."""
        return self._open_m2(is_before=True) - self.area_m2

    def steps(self, for_cells: Suns, for_spots: Suns) -> tuple[float, float]:
        """Estimate how much work the cells will be, and how much the spots."""
        suns, scene, passes = for_cells.directions, self._scene, 2 if self.has_proposal else 1
        cells = self.grid.columns * self.grid.rows * len(suns) * _STEPS_PER_CELL
        stride, sampled = len(for_spots.hours) // _SUNS_SAMPLED + 1, self.placed[:_SPOTS_SAMPLED]
        sample = Sightlines(for_spots.directions[::stride])
        for at, _ in sampled:
            sample.clear(outline_from(scene, at.x_m, at.y_m))
        each_spot = sample.steps * stride / max(len(sampled), 1)
        each_spot += scene.edges.solid.size * _STEPS_PER_EDGE_AND_SPOT
        return passes * (cells + outline_steps(scene, self.grid, suns)), each_spot * len(self.spots)

    def cell_hours(self, suns: Suns, *, is_before: bool = False) -> Floats:
        """Return each cell's hours of sun, by row and column, with NaN for one that is left out."""
        hours = np.where(self._open_cells(is_before=True) if is_before else self.cells, 0.0, np.nan)
        shapes = [shape for shape in self.shapes if not (is_before and shape.is_proposed)]
        scene = scene_above(shapes, self.level_m) if is_before else self._scene
        for is_bare in np.unique(suns.is_bare).tolist():
            if is_bare:
                evergreen = [s for s in shapes if s.kind == "tree" and not s.is_deciduous]
                trees = scene_above(evergreen, self.level_m)
                scene = scene._replace(
                    tree_centre=trees.tree_centre, tree_radii_m=trees.tree_radii_m
                )
            season = suns.is_bare == is_bare
            for part in sunlit_sum(scene, self.grid, suns.directions[season], suns.hours[season]):
                hours += part
        return hours

    def spots_lit(self, suns: Suns) -> tuple[Bools, Bools]:
        """Say which Suns each spot sees, with every shape and then without the proposed ones."""
        sightlines = Sightlines(suns.directions if self.spots else np.empty((0, 3)))
        after, before = np.ones((2, len(self.spots), len(suns.hours)), dtype=bool)
        for layer, index, outline in outlines_by_layer(self.shapes, [at for at, _ in self.placed]):
            is_lit = sightlines.clear(outline) | (suns.is_bare & layer.is_deciduous)
            after[index] &= is_lit
            before[index] &= is_lit | layer.is_proposed
        return after, before

    @cached_property
    def _scene(self) -> Scene:
        return scene_above(self.shapes, self.level_m)

    @cached_property
    def _buildings(self) -> Buildings:
        return Buildings(self.shapes)

    def _standing(self, is_before: bool) -> list[Shape]:
        standing = self._buildings.standing(self.level_m, self.area)
        return [shape for shape in standing if not (is_before and shape.is_proposed)]

    def _open_m2(self, *, is_before: bool) -> float:
        import shapely

        built = ground_of(self._standing(is_before), self.level_m)
        return float(shapely.Polygon(self.area).difference(built).area)

    def _open_cells(self, *, is_before: bool) -> Bools:
        """Find the cells that are in the area and not in a building.

        The area is made a canopy, so that the engine for shadows finds the cells under it.
        """
        area = scene_above([Shape("canopy", [self.area], 1.0, 1.0)], 0.0)
        standing = scene_above(self._standing(is_before), self.level_m)
        return covered(area, self.grid) & ~covered(standing, self.grid)
