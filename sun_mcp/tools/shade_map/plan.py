"""The arguments that say what to map: the area, its cells and its spots."""

import math
from typing import Annotated

import numpy as np

from sun_mcp import limits
from sun_mcp.common.plans import PlanRequest
from sun_mcp.common.shapes import POINTS, SHAPES, DescribedShape, Height
from sun_mcp.core.shade.cells import Grid
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import Floats
from sun_mcp.framework import kinds
from sun_mcp.inputs.plan_points import parse_outline
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal

_USUAL_CELLS = 10_000
_SLIVER_SHARE = 0.02
_AROUND_A_FILE = "-50,-50 50,50"


class AreaRequest(PlanRequest):
    """A plan, with the area to map and the spots to report on."""

    shapes: Annotated[list[DescribedShape] | None, SHAPES] = kinds.optional(
        "What casts shade. Heights are from the ground."
    )
    area: Annotated[str | None, POINTS] = kinds.optional(
        'To map: two opposite corners "0,0 8,12", or a polygon.'
    )
    level_m: Height = kinds.optional("The map's height, for a roof or balcony.", default=0)
    cell_m: float | None = kinds.optional("Default: about 10000 cells.", 0.001, 10_000)
    spots: Annotated[str | None, POINTS] = kinds.optional(
        'Beds, seats or windows to report on: "x,y x,y,z", or "bed: 3,4; door: 1,0,1.6".'
    )

    def spot_points(self) -> list[Spot]:
        """Read the spots, which are on the map's level unless they have a height."""
        return self.spots_in("spots", self.spots, self.level_m) if self.spots else []

    def outline(self, described: list[Shape], notes: list[str]) -> Floats:
        """Read the area to map, or else choose one around the shapes."""
        if self.area:
            return parse_outline(self.area, "area")
        if not self.has_shapes:
            raise Refusal(
                'Give area, such as "0,0 8,12", and shapes or buildings_file. For one open spot, '
                "use sun_exposure."
            )
        corners = _AROUND_A_FILE
        if described:
            points = np.concatenate([shape.rings[0] for shape in described])
            margin_m = max(max(shape.highest_m, shape.width_m) for shape in described)
            ends = np.floor(points.min(axis=0) - margin_m), np.ceil(points.max(axis=0) + margin_m)
            corners = " ".join(f"{x:g},{y:g}" for x, y in ends)
        told = f'No area was given, so "{corners}" is mapped. Its percentages are of that.'
        plainly = "The area is that around the shapes, and the percentages are of that."
        notes.append(for_caller(told, plainly))
        return parse_outline(corners, "area")

    def grid(self, area: Floats) -> Grid:
        """Lay cells over the area, or refuse too many."""
        low, size_m = area.min(axis=0), np.ptp(area, axis=0)
        cell_m = self.cell_m or _usual_cell_m(area, size_m)
        (x_m, columns), (y_m, rows) = (_cells_along(side_m, cell_m) for side_m in size_m.tolist())
        if columns * rows > limits.CELLS or max(columns, rows) > limits.CELLS_ALONG_A_SIDE:
            least_m = max(
                math.sqrt(size_m.prod() / limits.CELLS), size_m.max() / limits.CELLS_ALONG_A_SIDE
            )
            raise Refusal(
                f"cell_m {cell_m:g} makes {columns:,} by {rows:,} cells, over the limit of "
                f"{limits.CELLS:,}, or {limits.CELLS_ALONG_A_SIDE:,} along a side. Leave it out, "
                f"give {least_m * 1.06:.2g} or more, or map a smaller area."
            )
        return Grid(float(low[0]) + x_m, float(low[1]) + y_m, cell_m, columns, rows)


def _cells_along(side_m: float, cell_m: float) -> tuple[float, int]:
    """Return how far along a side the first cell's centre is, and the number of cells.

    Cells start at the corner. Where that would leave more than a sliver out, they are centred.
    """
    count = max(round(side_m / cell_m), 1)
    if side_m - count * cell_m <= _SLIVER_SHARE * side_m and (count - 0.5) * cell_m != side_m:
        return min(side_m, cell_m) / 2.0, count
    count = math.ceil(side_m / cell_m)
    return (side_m - (count - 1) * cell_m) / 2.0, count


def _usual_cell_m(area: Floats, size_m: Floats) -> float:
    """Choose a size of cell to two digits, coarser where a thin area fills little of its grid."""
    # This is the shoelace formula for a polygon's area.
    x, y = (area - area[0]).T
    area_m2 = float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2.0
    cell_m = math.sqrt(max(area_m2, size_m.prod() / 10.0) / _USUAL_CELLS)
    return float(f"{max(cell_m, size_m.max() / 2_000, 0.001):.2g}")
