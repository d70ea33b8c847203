"""The cells of a shade map, as figures, tables and map features."""

import math
from collections.abc import Iterator
from datetime import date
from typing import Any, Literal

import numpy as np
from pydantic import Field

from sun_mcp.common.sentences import from_to
from sun_mcp.core.earth import Plan
from sun_mcp.framework.results import Part
from sun_mcp.render.phrases import fixed
from sun_mcp.render.table import Columns, Table, numbers, records
from sun_mcp.tools.shade_map.findings import ShadeMap, SpotLight

_BLOCKS_A_SIDE = 10
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)])


class CoarseGrid(Part):
    quantity: Literal["sun_h", "sunlit_percent"]
    x_m: list[float]
    y_m: list[float] = Field(description="Falling, so that rows read as on the plan.")
    rows: list[list[float | None]] = Field(description="Block means; null where nothing is mapped.")


def coarse_grid(found: ShadeMap) -> CoarseGrid:
    """Average the cells into a few blocks, for a model that cannot see the picture."""
    cells, grid, is_moment = found.maps.after, found.ground.grid, bool(found.light.sun_deg)
    rows, columns = (
        np.unique(np.arange(_BLOCKS_A_SIDE) * size // _BLOCKS_A_SIDE) for size in cells.shape
    )
    sums, counts = (
        np.add.reduceat(np.add.reduceat(values, rows), columns, axis=1)
        for values in (np.nan_to_num(cells), 1.0 - np.isnan(cells))
    )
    means = sums / np.where(counts > 0.0, counts, np.nan) * (100.0 if is_moment else 1.0)
    x_m, y_m = (
        (np.add.reduceat(at_m, firsts) / np.diff([*firsts, at_m.size])).round(3).tolist()
        for at_m, firsts in ((grid.xs_m, columns), (grid.ys_m, rows))
    )
    quantity, rising = "sunlit_percent" if is_moment else "sun_h", [numbers(r, 1) for r in means]
    return CoarseGrid.made_of(quantity=quantity, x_m=x_m, y_m=y_m[::-1], rows=rising[::-1])


def coarse_table(found: ShadeMap) -> Table:
    """Lay out the blocks in a table, as they lie on the plan."""
    coarse, what = coarse_grid(found), "Percent in sun" if found.light.sun_deg else "Hours of sun"
    # Only as many decimals as tell one block from the next.
    step_m = np.abs([*np.diff(coarse.x_m), *np.diff(coarse.y_m), 10.0]).min()
    decimals = max(math.ceil(-math.log10(max(step_m, 1e-3) / 3.0)), 0)
    xs, ys = ([fixed(at_m, decimals) for at_m in axis] for axis in (coarse.x_m, coarse.y_m))
    by_x = zip(xs, zip(*coarse.rows, strict=True), strict=True)
    columns: Columns = {"y_m": ys} | {x: list(cells) for x, cells in by_x}
    return Table.of(f"{what} across the plan, by x (m)", **columns)


def spot_tables(spots: list[SpotLight], on_date: date) -> list[Table]:
    """List the spots, numbered as on the plan. With no spots there is no table."""
    columns: Columns = {"spot": range(1, len(spots) + 1)}
    for name in dict.fromkeys(["label", *SpotLight._fields]):
        if any(getattr(spot, name) is not None for spot in spots):
            columns[name] = [getattr(spot, name) for spot in spots]
    if "periods" in columns:
        columns["periods"] = [from_to(periods, on_date) or None for periods in columns["periods"]]
    return [Table.of("Spots", **columns)] if spots else []


def cell_table(found: ShadeMap) -> Table:
    """List each cell that is mapped."""
    grid, (rows, columns) = found.ground.grid, np.nonzero(found.ground.is_open[0])
    maps = {"": found.maps.after} | ({"before_": found.maps.before} if found.before else {})

    def read(part: slice) -> Columns:
        x_m, y_m = grid.xs_m[columns[part]], grid.ys_m[rows[part]]
        latitude, longitude = found.plan.to_degrees(np.column_stack([x_m, y_m]))
        table: Columns = {"x_m": numbers(x_m), "y_m": numbers(y_m)}
        table |= {"latitude": numbers(latitude, 8), "longitude": numbers(longitude, 8)}
        for prefix, cells in maps.items():
            values = cells[rows[part], columns[part]]
            if found.light.sun_deg:
                table[f"{prefix}sunlit"] = (values > 0.5).tolist()
            else:
                table[f"{prefix}sun_h"] = numbers(values)
        return table

    return Table("Cells", rows.size, read)


def cell_features(cells: Table, plan: Plan, cell_m: float) -> Iterator[dict[str, Any]]:
    """Yield each cell as a square in GeoJSON."""
    for chunk in cells.chunks():
        centres_m = np.column_stack([chunk["x_m"], chunk["y_m"]])
        latitude, longitude = plan.to_degrees(centres_m[:, None] + _CORNERS * cell_m)
        rings = np.dstack([longitude, latitude]).round(8).tolist()
        kept = {name: chunk[name] for name in chunk if name not in ("latitude", "longitude")}
        is_across = (np.ptp(longitude, axis=1) > 180.0).tolist()
        for ring, crosses, properties in zip(rings, is_across, records(kept), strict=True):
            geometry = _cut_at_180(ring) if crosses else {"type": "Polygon", "coordinates": [ring]}
            yield {"type": "Feature", "geometry": geometry, "properties": properties}


def _cut_at_180(ring: list[list[float]]) -> dict[str, Any]:
    """Cut a cell in two at the date line, as RFC 7946 asks, or a map draws it around the world."""
    import shapely

    halves = []
    for west_deg in (0.0, -360.0):
        cell = shapely.Polygon([(x % 360.0 + west_deg, y) for x, y in ring]).convex_hull
        half = shapely.orient_polygons(shapely.clip_by_rect(cell, -180.0, -90.0, 180.0, 90.0))
        halves += [[shapely.get_coordinates(half).round(8).tolist()]] if half.area else []
    return {"type": "MultiPolygon", "coordinates": halves}
