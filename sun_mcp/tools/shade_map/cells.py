"""The cells of a shade map, as figures, tables and map features."""

import math
from collections.abc import Iterator
from datetime import date
from typing import Any, Literal

import numpy as np
from pydantic import Field

from sun_mcp.common.sentences import from_to
from sun_mcp.core.earth import Plan
from sun_mcp.core.shade.scanlines import Grid
from sun_mcp.core.shade.survey import Survey
from sun_mcp.core.units import Bools, Floats
from sun_mcp.framework.results import Part, Period
from sun_mcp.render.phrases import fixed
from sun_mcp.render.table import Columns, Row, Table, numbers, records

_BLOCKS_A_SIDE = 10
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)])


class MapCell(Part):
    x_m: float
    y_m: float
    sun_h: float


class Totals(Part):
    """The sun over all the cells. Hours are null for one moment, and `sunlit_percent` otherwise."""

    mean_sun_h: float | None = None
    percent_over_threshold: float | None = None
    sunlit_percent: float | None = None
    area_over_threshold_m2: float | None = Field(
        default=None, description="In `before`, it counts the ground that the proposal will cover."
    )
    sunlit_m2: float | None = Field(default=None, description="Likewise, with time.")


class WorstDay(Part):
    date: str
    mean_sun_h: float
    percent_over_threshold: float


class SpotSun(Part):
    x_m: float
    y_m: float
    z_m: float
    sun_h: float | None = None
    before_sun_h: float | None = None
    periods: list[Period] | None = Field(default=None, description="For a single day.")
    sunlit: bool | None = None
    before_sunlit: bool | None = None
    label: str | None = None


class CoarseGrid(Part):
    quantity: Literal["sun_h", "sunlit_percent"]
    x_m: list[float]
    y_m: list[float] = Field(description="Falling, so that rows read as on the plan.")
    rows: list[list[float | None]] = Field(description="Block means; null where nothing is mapped.")


def totals_of(cells: Floats, area_m2: float, threshold_h: float | None) -> Totals:
    """Sum up the cells of an area. With no threshold, they hold 1 or 0 for one moment."""
    mapped = cells[~np.isnan(cells)]
    share = _share_with_enough(mapped, threshold_h)
    percent, enough_m2 = round(100.0 * share, 2), round(share * area_m2, 2)
    if threshold_h is None:
        return Totals(sunlit_percent=percent, sunlit_m2=enough_m2)
    return Totals(
        mean_sun_h=round(mapped.mean(), 4),
        percent_over_threshold=percent,
        area_over_threshold_m2=enough_m2,
    )


def totals_before(
    before: Floats, is_mapped: Bools, areas_m2: tuple[float, float], threshold_h: float | None
) -> Totals:
    """Sum up the cells without the proposal. `areas_m2` are those left open, and built over.

    The mean and the share are of the cells that stay open, to compare like with like. The square
    metres add the ground that is built over, which is lost too.
    """
    totals = totals_of(np.where(is_mapped, before, np.nan), areas_m2[0], threshold_h)
    built_over = before[~is_mapped & ~np.isnan(before)]
    # A proposal that is smaller than a cell may cover none.
    share = _share_with_enough(built_over if built_over.size else before[is_mapped], threshold_h)
    name = "sunlit_m2" if threshold_h is None else "area_over_threshold_m2"
    return totals.model_copy(update={name: round(getattr(totals, name) + share * areas_m2[1], 2)})


def _share_with_enough(cells: Floats, threshold_h: float | None) -> float:
    # The hours are rounded as they are printed, so that a cell shown as 6 h counts as having 6.
    return float((cells.round(4) >= (1.0 if threshold_h is None else threshold_h)).mean())


def cell_with(sun_h: float, cells: Floats, grid: Grid) -> MapCell:
    """Find a cell that has so many hours. Of several, it is the one nearest to their middle."""
    rows, columns = np.nonzero(np.abs(cells - sun_h) < 1e-4)
    at = np.hypot(rows - rows.mean(), columns - columns.mean()).argmin()
    x_m, y_m = round(grid.xs_m[columns[at]], 3), round(grid.ys_m[rows[at]], 3)
    return MapCell(x_m=x_m, y_m=y_m, sun_h=round(sun_h, 4))


def coarse_grid(cells: Floats, grid: Grid, *, is_moment: bool) -> CoarseGrid:
    """Average the cells into a few blocks, for a model that cannot see the picture."""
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
    return CoarseGrid(
        quantity="sunlit_percent" if is_moment else "sun_h",
        x_m=x_m,
        y_m=y_m[::-1],
        rows=[numbers(row, 1) for row in means[::-1]],
    )


def coarse_table(coarse: CoarseGrid) -> Table:
    """Lay out the blocks in a table, as they lie on the plan."""
    what = "Hours of sun" if coarse.quantity == "sun_h" else "Percent in sun"
    # Only as many decimals as tell one block from the next.
    step_m = np.abs([*np.diff(coarse.x_m), *np.diff(coarse.y_m), 10.0]).min()
    decimals = max(math.ceil(-math.log10(max(step_m, 1e-3) / 3.0)), 0)
    xs, ys = ([fixed(at_m, decimals) for at_m in axis] for axis in (coarse.x_m, coarse.y_m))
    by_x = zip(xs, zip(*coarse.rows, strict=True), strict=True)
    columns: Columns = {"y_m": ys} | {x: list(cells) for x, cells in by_x}
    return Table.of(f"{what} across the plan, by x (m)", **columns)


def spot_tables(spots: list[Row], on_date: date) -> list[Table]:
    """List the spots, numbered as on the plan. With no spots there is no table."""
    columns: Columns = {"spot": range(1, len(spots) + 1)}
    for name in dict.fromkeys(["label", *SpotSun.model_fields]):
        if any(getattr(spot, name) is not None for spot in spots):
            columns[name] = [getattr(spot, name) for spot in spots]
    if "periods" in columns:
        columns["periods"] = [from_to(periods, on_date) or None for periods in columns["periods"]]
    return [Table.of("Spots", **columns)] if spots else []


def cell_table(
    survey: Survey, plan: Plan, after: Floats, before: Floats, *, is_moment: bool
) -> Table:
    """List each cell that is mapped."""
    rows, columns = np.nonzero(survey.cells)
    maps = {"": after} | ({"before_": before} if survey.has_proposal else {})

    def read(part: slice) -> Columns:
        x_m, y_m = survey.grid.xs_m[columns[part]], survey.grid.ys_m[rows[part]]
        latitude, longitude = plan.to_degrees(np.column_stack([x_m, y_m]))
        table: Columns = {"x_m": numbers(x_m), "y_m": numbers(y_m)}
        table |= {"latitude": numbers(latitude, 8), "longitude": numbers(longitude, 8)}
        for prefix, cells in maps.items():
            values = cells[rows[part], columns[part]]
            if is_moment:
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
