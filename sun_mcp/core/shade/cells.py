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

    def points(self, cells: Bools, level_m: float) -> Floats:
        """Return the points at which some cells, flagged by row and column, are judged."""
        (x_m, y_m), (rows, columns) = self._judged_m(), np.nonzero(cells)
        return np.column_stack([x_m[columns], y_m[rows], np.full(rows.size, float(level_m))])

    def within(self, ground: "shapely.Geometry") -> Bools:
        """Say which cells lie on some ground, by row and column."""
        import shapely

        x_m, y_m = self._judged_m()
        # A row that is wholly on the ground is quicker to test than its cells.
        ends = np.broadcast_arrays(x_m[[0, -1]], y_m[:, None])
        shapely.prepare(ground)
        is_cut = ~shapely.contains_properly(ground, shapely.linestrings(*ends))
        cells = np.ones((self.rows, self.columns), dtype=bool)
        cells[is_cut] = shapely.intersects_xy(ground, x_m, y_m[is_cut, None])
        return cells

    def _judged_m(self) -> tuple[Floats, Floats]:
        return self.xs_m + _NUDGE_CELLS[0] * self.cell_m, self.ys_m + _NUDGE_CELLS[1] * self.cell_m
