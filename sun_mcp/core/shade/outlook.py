"""The shapes of a plan as they are seen from one spot, or from the several points of an array."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from sun_mcp.core.crossings import find_true
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.leaves import LeafFall
from sun_mcp.core.shade.shapes import Shape, scene_above
from sun_mcp.core.shade.sightlines import Outline, Sightlines, outline_from
from sun_mcp.core.shade.spots import ROUNDING_M, Spot
from sun_mcp.core.shade.suns import direction_on_plan
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.units import MINUTE_S, Bools, Floats

# Where the Sun spends its time, roughly, for an estimate of work.
_SAMPLE_DEG = np.linspace(0.25, 40.0, 400), np.arange(400, dtype=float) * 137.5


class Layer(NamedTuple):
    """A group of shapes that are there, or are not, together."""

    is_proposed: bool
    is_deciduous: bool


def outlines_by_layer(
    shapes: Sequence[Shape], spots: Sequence[Spot]
) -> Iterator[tuple[Layer, int, Outline]]:
    """Yield the outline of each layer from each spot, with that spot's index.

    The solids are built once for each height, since that is the slow part.
    """
    for layer in sorted({Layer(shape.is_proposed, shape.is_deciduous) for shape in shapes}):
        own = [shape for shape in shapes if (shape.is_proposed, shape.is_deciduous) == layer]
        for z_m in {spot.z_m for spot in spots}:
            scene = scene_above(own, z_m)
            for index, spot in enumerate(spots):
                if spot.z_m == z_m:
                    yield layer, index, outline_from(scene, spot.x_m, spot.y_m)
            del scene  # Or two would be held at once.


@dataclass(frozen=True)
class Outlook:
    """Some shapes, and their outlines from each of some spots. Elevations are apparent."""

    shapes: Sequence[Shape]
    spots: Sequence[Spot]
    """The spots as the user gave them. The outlines are seen from just outside any wall or roof."""
    bearing_deg: float
    leaf_fall: LeafFall
    outlines: Sequence[tuple[Layer, int, Outline]]
    """Each layer's outline from each spot, with that spot's index."""

    @property
    def layers(self) -> list[Layer]:
        return sorted({layer for layer, *_ in self.outlines})

    @property
    def has_proposal(self) -> bool:
        return any(layer.is_proposed for layer in self.layers)

    @property
    def has_deciduous(self) -> bool:
        return any(layer.is_deciduous for layer in self.layers)

    def only(self, *, is_proposed: bool, is_deciduous: bool | None = None) -> Self:
        """Return the outlook on what is proposed, or on the rest, or on one layer of either."""

        def is_kept(each: Shape | Layer) -> bool:
            return each.is_proposed == is_proposed and is_deciduous in (None, each.is_deciduous)

        outlines = [each for each in self.outlines if is_kept(each[0])]
        return replace(self, shapes=list(filter(is_kept, self.shapes)), outlines=outlines)

    def at_spots(self, spots: Sequence[Spot]) -> Self:
        """Return the outlook from some of its own spots, such as those of one array."""
        indices = [self.spots.index(spot) for spot in spots]
        outlines = [
            (layer, new_index, outline)
            for new_index, wanted in enumerate(indices)
            for layer, index, outline in self.outlines
            if index == wanted
        ]
        return replace(self, spots=spots, outlines=outlines)

    def has_overhead(self, within_m: float) -> bool:
        """Say whether a canopy or a raised building starts over the first spot, and not far up."""
        x_m, y_m, z_m, _ = self.spots[0]
        return any(
            (shape.rings[0].min(axis=0) - ROUNDING_M <= (x_m, y_m)).all()
            and (shape.rings[0].max(axis=0) + ROUNDING_M >= (x_m, y_m)).all()
            for shape in self.shapes
            if shape.kind in ("canopy", "building") and 0.0 < shape.base_m - z_m < within_m
        )

    def is_bare(self, utc_s: Floats) -> Bools:
        """Say for each instant whether there are trees that are then bare."""
        if not self.has_deciduous:
            return np.zeros(utc_s.size, dtype=bool)
        return self.leaf_fall.is_bare(utc_s)

    def open_share(
        self, elevation_deg: Floats, azimuth_deg: Floats, through_twigs: Floats | float = 0.0
    ) -> Floats:
        """Return the share of the light from each direction that arrives, as the spots' mean.

        Deciduous trees pass `through_twigs` of it, which is none while they are in leaf.
        """
        past_solids, past_all = self._clear(elevation_deg, azimuth_deg)
        in_leaf = past_all.mean(axis=0)
        share: Floats = in_leaf + through_twigs * (past_solids.mean(axis=0) - in_leaf)
        return share

    def open_share_at_each(
        self, elevation_deg: Floats, azimuth_deg: Floats, through_twigs: Floats
    ) -> Floats:
        """Return the share of each direction's light that arrives, with a row for each spot."""
        past_solids, past_all = self._clear(elevation_deg, azimuth_deg)
        return np.where(past_all, 1.0, past_solids * through_twigs)

    def _clear(self, elevation_deg: Floats, azimuth_deg: Floats) -> tuple[Bools, Bools]:
        """Say for each spot which directions are clear while the trees are bare, and in leaf."""
        sightlines = Sightlines(direction_on_plan(elevation_deg, azimuth_deg, self.bearing_deg))
        past_solids, past_crowns = np.ones((2, len(self.spots), elevation_deg.size), dtype=bool)
        for layer, index, outline in self.outlines:
            (past_crowns if layer.is_deciduous else past_solids)[index] &= sightlines.clear(outline)
        return past_solids, past_solids & past_crowns

    def sunlit_within(self, sun: PreciseSun, periods: Periods) -> Periods:
        """Find the parts of some periods in which no shape hides the Sun. A bare tree hides none.

        Shapes say only yes or no, so a shade that lasts under a minute may be missed.
        """

        def is_lit(utc_s: Floats) -> Bools:
            elevation_deg, azimuth_deg = sun.angles_deg(utc_s, apparent=True)
            return (
                self.open_share(elevation_deg, azimuth_deg, self.is_bare(utc_s).astype(float)) > 0.0
            )

        return find_true(is_lit, periods, MINUTE_S)

    def steps_per_direction(self) -> float:
        """Estimate the work of testing one direction, in the steps that `Sightlines` counts."""
        sample = Sightlines(direction_on_plan(*_SAMPLE_DEG, self.bearing_deg))
        for *_, outline in self.outlines:
            sample.clear(outline)
        return sample.steps / _SAMPLE_DEG[0].size
