"""A shape as the user describes it."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.units import Floats
from sun_mcp.framework import kinds
from sun_mcp.framework.kinds import Items, Label, NeverZero, Request
from sun_mcp.inputs.plan_points import is_rectangle, parse_outline, parse_points
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal

POINTS = kinds.PlanPoints("str | Sequence[Sequence[float]]", max_bytes=limits.POINTS_CHARS)


Height = Annotated[float, Field(ge=0, le=9_000)]


class DescribedShape(Request):
    """A building, wall, tree or canopy, as the user describes it."""

    kind: Literal["building", "wall", "tree", "canopy"] = kinds.required("What it is.")
    points: Annotated[str, POINTS] = kinds.required(
        "building, canopy: as area. wall (fence, hedge): a line. tree: its centre."
    )
    height_m: Height = kinds.required("Its top; a gable's eaves.")
    base_m: Height = kinds.optional("Its underside; a tree's crown.", default=0)
    ridge_height_m: Annotated[Height | None, NeverZero()] = kinds.optional(
        "Gable roof, along the longer side."
    )
    ridge_along: Literal["x", "y"] | None = kinds.optional("Or along this axis, as in a terrace.")
    width_m: Annotated[Height | None, NeverZero()] = kinds.optional("A tree's.")
    deciduous: bool = kinds.optional("A tree that is bare in winter.", default=False)
    label: Annotated[str | None, Label()] = kinds.optional("A name for it.")
    proposed: bool = kinds.optional("Not built yet: compares before and after.", default=False)

    def shape(self, name: str, notes: list[str]) -> Shape:
        """Check the description, and turn it into a shape. Refusals and notes call it `name`."""
        reads = {"ridge_height_m": "building", "width_m": "tree", "deciduous": "tree"}
        for key in (key for key, kind in reads.items() if getattr(self, key) and kind != self.kind):
            notes.append(
                for_caller(f"{name}: {key} was ignored, since it is only for a {reads[key]}.")
            )
        base_m = self.height_m if self.kind == "canopy" else self.base_m
        ridge_m = (self.ridge_height_m or 0.0) if self.kind == "building" else 0.0
        if not self.height_m or (self.kind != "canopy" and self.height_m < base_m + 0.001):
            raise Refusal(
                f"{name}: height_m {self.height_m:g} must be above base_m {self.base_m:g}. Both "
                "are measured from the ground."
            )
        if 0.0 < ridge_m < self.height_m:
            raise Refusal(
                f"{name}: ridge_height_m {ridge_m:g} is below the eaves, height_m "
                f"{self.height_m:g}. Both are measured from the ground."
            )
        if self.ridge_along and not ridge_m:
            notes.append(
                for_caller(f"{name}: ridge_along was ignored, since there is no ridge_height_m.")
            )
        ring = self._ring(name)
        if ridge_m and not is_rectangle(ring):
            raise Refusal(f"{name}: ridge_height_m needs a rectangle. Give one for each roof.")
        sizes = base_m, self.height_m, ridge_m, self.width_m or 0.0
        is_deciduous = self.deciduous and self.kind == "tree"
        ridge_along = self.ridge_along if ridge_m else None
        return Shape(
            self.kind, [ring], *sizes, self.label, self.proposed, is_deciduous, ridge_along
        )

    def _ring(self, name: str) -> Floats:
        """Read the shape's points, and refuse those that do not suit its kind."""
        if self.kind in ("building", "canopy"):
            return parse_outline(self.points, f"{name}: points")
        points = parse_points(self.points, f"{name}: points")
        if self.kind == "wall" and not np.ptp(points, axis=0).any():
            raise Refusal(f'{name}: a wall needs two or more points, such as "0,0 0,12".')
        if self.kind == "tree" and (len(points) > 1 or (self.width_m or 0.0) < 0.001):
            raise Refusal(f'{name}: a tree needs width_m, and one point in points, such as "6,8".')
        return points


SHAPES = Items(most=limits.SHAPES, way_round="Use buildings_file.")
