"""The level cells of a map."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sun_mcp.core.units import Bools, Floats

if TYPE_CHECKING:
    import shapely

# A cell is judged a hair off its centre, which often lies exactly on a fence or a diagonal.
_NUDGE_CELLS = 0.0031, 0.0029


class Grid(NamedTuple):
    """A grid of square cells. The first, at the least x and y, is centred on `x_m`, `y_m`."""

    x_m: float
    y_m: float
    cell_m: float
    columns: int
    rows: int

    @property
    def xs_m(self) -> Floats:
        return self.x_m + self.cell_m * np.arange(self.columns, dtype=float)

    @property
    def ys_m(self) -> Floats:
        return self.y_m + self.cell_m * np.arange(self.rows, dtype=float)

    def points(self, level_m: float) -> Floats:
        """Return the point at which each cell is judged, by row and column."""
        points = np.full((self.rows, self.columns, 3), level_m, dtype=float)
        points[..., 0] = self.xs_m + _NUDGE_CELLS[0] * self.cell_m
        points[..., 1] = self.ys_m[:, None] + _NUDGE_CELLS[1] * self.cell_m
        return points

    def within(self, ground: "shapely.Geometry") -> Bools:
        """Say which cells lie on some ground, by row and column."""
        import shapely

        points = self.points(0.0)
        return np.asarray(shapely.intersects_xy(ground, points[..., 0], points[..., 1]))
