"""Shadows on a level grid, for many Suns at once.

A solid's silhouette is the loop of edges that have one face lit and one dark. Projected along the
Sun's rays, it is the outline of the shadow. That outline is filled as a graphics card fills a
polygon, by winding numbers: where an edge crosses a row of cells, a counter at that cell goes up by
one if the row enters the shadow there, and down by one if it leaves. The running sum along the row
is then the number of shadows on each cell, and the cell is lit where that is zero.

So the work grows with the length of the outlines and not with the area in shade, and shadows that
overlap need no special care. A tree's crown throws an ellipse, whose two ends in each row are
solved directly.

Two simpler methods do not serve. A skyline for each cell could not see under a tree, and a grid of
heights would be too coarse for a fence.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sun_mcp.core.progress import checkpoint
from sun_mcp.core.shade.shapes import Edges, Scene
from sun_mcp.core.units import Bools, Floats, Ints

_BATCH_CELLS = 200_000
_BATCH_EDGES = 30_000
_SUNS_SAMPLED = 24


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


class _Strokes(NamedTuple):
    """Straight pieces of outline, in cells. A line is one row under one Sun of the batch."""

    first_line: Ints
    lines: Ints
    first_x: Floats
    x_per_line: Floats
    step: np.ndarray[tuple[int, ...], np.dtype[np.int16]]


class _Counts:
    """The steps in the number of shadows, by column and line."""

    def __init__(self, grid: Grid, suns: int) -> None:
        self._shape = grid.columns, suns, grid.rows
        self._steps = np.zeros((grid.columns + 1, suns * grid.rows), dtype=np.int16)

    def add(self, line: Ints, x: Floats, step: object) -> None:
        """Add a step to the count of every cell from `x` to the end of its line."""
        index = np.ceil(x.clip(0, self._shape[0], out=x), out=x).astype(np.int64)
        index *= self._steps.shape[1]
        index += line
        np.add.at(self._steps.ravel(), index, np.asarray(step, dtype=np.int16))

    def unshaded(self) -> Bools:
        """Sum the steps along each row, and say which cells are lit, by column, Sun and row."""
        counts = self._steps[:-1]
        # A whole column at a time, which is several times faster than cumsum.
        for before, column in pairwise(counts):
            column += before
        unshaded: Bools = (counts == 0).reshape(self._shape)
        return unshaded


def sunlit_sum(scene: Scene, grid: Grid, suns: Floats, weights: Floats) -> Iterator[Floats]:
    """Yield, for each batch of Suns, the summed weights of those that each cell sees.

    `suns` are unit vectors above the level. Keep Suns that are close in the sky next to each other,
    since a batch draws every solid whose shadow reaches the grid under any of its Suns.
    """
    edges = _in_cells(scene.edges, grid)
    size = max(min(_BATCH_CELLS // (grid.columns * grid.rows), 64), 1)
    for first in range(0, len(suns), size):
        checkpoint(first, len(suns))
        batch = suns[first : first + size]
        counts = _Counts(grid, len(batch))
        for strokes in _silhouettes(edges, _within_reach(scene, grid, batch), grid, batch):
            _draw(strokes, counts)
        if len(scene.tree_centre):
            _draw_trees(scene, grid, batch, counts)
        shares = weights[first : first + size].astype(np.float32)
        yield np.einsum("s,csr->cr", shares, counts.unshaded().astype(np.float32)).T


def covered(scene: Scene, grid: Grid) -> Bools:
    """Find the cells that have something straight above them."""
    (lit,) = sunlit_sum(scene, grid, np.array([[0.0, 0.0, 1.0]]), np.ones(1))
    is_covered: Bools = lit == 0.0
    return is_covered


def outline_steps(scene: Scene, grid: Grid, suns: Floats) -> int:
    """Estimate how many edges and crossings `sunlit_sum` would handle, from some of the Suns."""
    edges, sample, steps = _in_cells(scene.edges, grid), suns[:: len(suns) // _SUNS_SAMPLED + 1], 0
    for sun in sample[:, None]:
        near = _within_reach(scene, grid, sun)
        steps += near.size + sum(int(s.lines.sum()) for s in _silhouettes(edges, near, grid, sun))
        steps += 6 * int(_tree_rows(scene, grid, sun)[1].sum())
    return steps * len(suns) // max(len(sample), 1)


def _in_cells(edges: Edges, grid: Grid) -> Edges:
    """Measure edges in cells, from the centre of the grid's first cell."""
    origin = np.array([[grid.x_m], [grid.y_m], [0.0]])
    start, end = ((point - origin) / grid.cell_m for point in (edges.start, edges.end))
    return edges._replace(start=start, end=end)


def _within_reach(scene: Scene, grid: Grid, suns: Floats) -> Ints:
    """Find the edges of the solids whose shadow may touch the grid under any of the Suns."""
    span_m = grid.cell_m * np.array([grid.columns - 1, grid.rows - 1])
    offset_m = scene.centre - (np.array([grid.x_m, grid.y_m]) + span_m / 2.0)[:, None]
    # Each solid stands in an upright cylinder. Its shadow can reach the grid only if it is in line
    # with the Sun, on the sunny side, and tall enough.
    level = np.hypot(suns[:, :1], suns[:, 1:2])
    margin_m = (scene.radius_m + np.hypot(*span_m) / 2.0) * level
    sunward_m, beside_m = suns[:, :2] @ offset_m, (suns[:, 1::-1] * [1.0, -1.0]) @ offset_m
    reaches = (np.abs(beside_m) <= margin_m) & (sunward_m >= -margin_m)
    reaches &= (sunward_m - margin_m) * suns[:, 2:] <= scene.top_m * level**2
    return np.flatnonzero(reaches.any(axis=0)[scene.edges.solid])


def _silhouettes(every: Edges, near: Ints, grid: Grid, suns: Floats) -> Iterator[_Strokes]:
    """Project the silhouettes on to the grid, and yield the pieces that cross a row.

    An edge is on the silhouette if just one of its two faces is lit.
    """
    x_per_z, y_per_z = suns[:, 0] / suns[:, 2], suns[:, 1] / suns[:, 2]
    size = _BATCH_EDGES // len(suns)
    for first in range(0, near.size, size):
        edges = every.chosen(near[first : first + size])
        is_left_lit = suns @ edges.left > 0.0
        found = np.flatnonzero(is_left_lit != (suns @ edges.right > 0.0))
        sun = found // edges.solid.size
        edge = found - sun * edges.solid.size
        y0, y1 = (p[1][edge] - p[2][edge] * y_per_z[sun] for p in (edges.start, edges.end))
        row0, row1 = np.ceil(y0).clip(0, grid.rows), np.ceil(y1).clip(0, grid.rows)

        crosses = np.flatnonzero(row0 != row1)
        found, sun, edge = found[crosses], sun[crosses], edge[crosses]
        y0, y1, row0, row1 = y0[crosses], y1[crosses], row0[crosses], row1[crosses]
        x0, x1 = (p[0][edge] - p[2][edge] * x_per_z[sun] for p in (edges.start, edges.end))
        row, lines = np.minimum(row0, row1), np.abs(row1 - row0).astype(np.int64)
        slope = (x1 - x0) / (y1 - y0)
        enters = is_left_lit.ravel()[found] == (row1 < row0)
        yield _Strokes(
            first_line=sun * grid.rows + row.astype(np.int64),
            lines=lines,
            first_x=x0 + (row - y0) * slope,
            # A stroke of one row can be so steep that its slope would swamp its position.
            x_per_line=slope * (lines > 1),
            step=enters.astype(np.int16) * 2 - 1,
        )


def _draw(strokes: _Strokes, counts: _Counts) -> None:
    """Add each stroke's step to every line that it crosses."""
    x_at_line_0 = strokes.first_x - strokes.x_per_line * strokes.first_line
    for part, line in joined_ranges(strokes.first_line, strokes.lines):
        lines = strokes.lines[part]
        x = strokes.x_per_line[part].repeat(lines)
        x *= line
        x += x_at_line_0[part].repeat(lines)
        counts.add(line, x, strokes.step[part].repeat(lines))


def _tree_rows(scene: Scene, grid: Grid, suns: Floats) -> tuple[Ints, Ints]:
    """Find the first row of each tree's ellipse and its number of rows, by Sun and then tree."""
    (_, y_m, z_m), (across_m, _, up_m) = scene.tree_centre.T, scene.tree_radii_m.T
    y_per_z = suns[:, 1:2] / suns[:, 2:]
    middle_m, half_m = y_m - z_m * y_per_z - grid.y_m, np.hypot(across_m, up_m * y_per_z)
    first, end = (
        np.ceil(edge_m.ravel() / grid.cell_m).clip(0, grid.rows).astype(np.int64)
        for edge_m in (middle_m - half_m, middle_m + half_m)
    )
    return first, end - first


def _draw_trees(scene: Scene, grid: Grid, suns: Floats, counts: _Counts) -> None:
    """Add the shadows of the trees' crowns.

    Each is solved as a unit sphere, in axes u, v, w that are scaled by its radii.
    """
    first_row, rows = _tree_rows(scene, grid, suns)
    scaled = (suns[:, None] / scene.tree_radii_m).reshape(-1, 3)
    rays = scaled.T / np.linalg.norm(scaled, axis=1)
    for part, row in joined_ranges(first_row, rows):
        pair = np.arange(part.start, part.stop).repeat(rows[part])
        sun, tree = np.divmod(pair, len(scene.tree_centre))
        (x_m, y_m, z_m), (across_m, _, up_m) = scene.tree_centre[tree].T, scene.tree_radii_m[tree].T
        v, w = (grid.y_m + row * grid.cell_m - y_m) / across_m, -z_m / up_m
        for ends_u in _shaded_stretches(v, w, *rays[:, pair]):
            for u, step in zip(ends_u, (1, -1), strict=True):
                x = (x_m + u * across_m - grid.x_m) / grid.cell_m
                counts.add(sun * grid.rows + row, x, step)


def _shaded_stretches(
    v: Floats, w: Floats, ray_u: Floats, ray_v: Floats, ray_w: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """Yield the stretch of u in which a row lies behind a unit sphere, and then inside it."""
    along, slant = v * ray_v + w * ray_w, ray_v**2 + ray_w**2
    middle = along * ray_u / slant
    half = np.sqrt(np.maximum(slant - (v * ray_w - w * ray_v) ** 2, 0.0)) / slant
    start, end = middle - half, middle + half
    if (np.abs(w) >= 1.0).all():
        yield start, end
        return
    # Where the level cuts a crown, part of the ellipse is on its sunny side.
    abreast = (-along / np.where(ray_u == 0.0, 1e-30, ray_u)).clip(start, end)
    yield np.where(ray_u < 0.0, abreast, start), np.where(ray_u < 0.0, end, abreast)
    inside = np.sqrt(np.maximum(1.0 - v**2 - w**2, 0.0))
    yield -inside, inside


# Small enough to stay in the processor's cache.
_PIECE = 32_768


def joined_ranges(first: Ints, count: Ints) -> Iterator[tuple[slice, Ints]]:
    """Yield the whole numbers of many ranges, joined end to end, a piece at a time.

    Each range starts at its `first`. Each piece comes with a slice that says which ranges it holds.
    """
    ends = count.cumsum()
    total = int(ends[-1]) if ends.size else 0
    cuts = ends.searchsorted(np.arange(0, total, _PIECE), side="right").tolist()
    for start, stop in pairwise(dict.fromkeys([*cuts, count.size])):
        part = slice(start, stop)
        numbers = (first[part] - ends[part] + count[part]).repeat(count[part])
        numbers += np.arange(ends[start] - count[start], ends[stop - 1])
        yield part, numbers
