"""From a table's cells to instants and coordinates, with a count of all that was assumed."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from functools import cache

import numpy as np

from sun_mcp.core.localtime import UTC_ZONE, Zone
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.files.points import PointsTable
from sun_mcp.inputs.files.points.layout import MIDNIGHT
from sun_mcp.inputs.places.angles import parse_degrees
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.site import site_at
from sun_mcp.inputs.spelling import is_missing, tidy
from sun_mcp.inputs.times.column import TimeReader, order_shown_by
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.refusal import Refusal, Unreadable, quoted

_AXES = (("latitude", "y", "north_south"), ("longitude", "x", "east_west"))


class PointsReader:
    """Reads the time and the place of each row. Blocks are to be given in the file's order."""

    def __init__(
        self,
        table: PointsTable,
        place: tuple[float, float] | None,
        timezone: str | None,
        date_order: DateOrder | None,
        notes: list[str],
    ) -> None:
        self.table, self._place, self._timezone, self._notes = table, place, timezone, notes
        self._places, self._rows_at_zero = np.empty((0, 2)), 0
        self._times = TimeReader(
            self._naive_zone,
            cache(lambda: date_order or self._order_shown()),
            "No day in the column is over 12, so its dates read two ways. Ask the user, then give "
            "date_order: day_first or month_first.",
            allows_gaps=True,
        )
        if {"latitude", "longitude"} <= table.layout.others.keys():
            if place:
                notes.append("latitude and longitude were ignored: the file has its own.")
            self._place = None
        elif not place:
            raise Refusal(
                "points_file needs columns named latitude and longitude, and has "
                f"{', '.join(map(quoted, table.layout.header[:12]))}. For one place, give latitude "
                "and longitude."
            )

    def points(self, block: Block) -> tuple[Floats, Floats, Floats]:
        """Give each row's instant, latitude and longitude, with NaN for what it lacks."""
        latitude, longitude = self._coordinates(block)
        self._places = np.column_stack([latitude, longitude])
        self._rows_at_zero += int(((latitude == 0.0) & (longitude == 0.0)).sum())
        utc_s = self._times.read(self._time_cells(block), self._places, block.where)
        return utc_s, latitude, longitude

    def columns_used(self) -> str:
        """Say which columns were read and how, once every block has been."""
        layout, times = self.table.layout, self._times
        time = " and ".join(quoted(layout.header[index]) for index in layout.times)
        how = sorted(times.forms) + ([f"by the clock of {times.zone.name}"] if times.zone else [])
        used = [f"{time} for the time" + (f" ({'; '.join(how)})" if how else "")]
        for part, _, _ in () if self._place else _AXES:
            used.append(f"{quoted(layout.header[layout.others[part]])} for the {part}")
        return f"Columns used: {', '.join(used)}."

    def assumptions(self) -> Iterator[str]:
        """Say all that was assumed, once every block has been read."""
        times = self._times
        yield from (self.columns_used(), *times.notes)
        if self._timezone and not times.zone:
            yield "timezone was not needed: every time has its own."
        if times.repeated_rows > times.doubtful_rows:
            yield "In the hour that the clocks repeat, the rows' order tells first from second."
        if times.doubtful_rows:
            yield (
                "Rows in the hour that the clocks repeat, whose order does not tell which: "
                f"{times.doubtful_rows:,}. The first is used."
            )
        if self._rows_at_zero:
            yield f"Rows at 0°, 0°, which often means no GPS fix: {self._rows_at_zero:,}."
        if not self.table.is_unicode:
            yield (
                "The file is not Unicode, so its letters were read as Windows-1252. If they are "
                "garbled, save it as UTF-8."
            )

    def _coordinates(self, block: Block) -> Iterator[Floats]:
        others = self.table.layout.others
        for index, (part, axis, hemisphere) in enumerate(_AXES):
            if self._place:
                yield np.full(len(block), self._place[index])
            else:
                letters = block.column(others[hemisphere]) if hemisphere in others else ()
                yield _degrees(block, others[part], part, axis, letters)

    def _time_cells(self, block: Block) -> list[str]:
        layout = self.table.layout
        cells, *clocks = map(block.column, layout.times)
        for clock_cells in clocks:
            cells = [
                "" if is_missing(day) or is_missing(clock) else f"{MIDNIGHT.sub('', day)} {clock}"
                for day, clock in zip(cells, clock_cells, strict=True)
            ]
        if "offset" in layout.others:
            cells = [
                cell + offset
                if offset[:1] in ("+", "-") and not (is_missing(cell) or is_missing(offset))
                else cell
                for cell, offset in zip(cells, block.column(layout.others["offset"]), strict=True)
            ]
        return cells

    def _order_shown(self) -> DateOrder | None:
        """Find whether the file's dates start with the day or the month.

        The first date that shows the order settles it. One that disagrees is refused later.
        """
        with closing(self.table.blocks()) as blocks:
            orders = (order_shown_by(self._time_cells(block)) for block in blocks)
            return next(filter(None, orders), None)

    def _naive_zone(self, row: int, clock_s: float) -> Zone:
        is_utc = self.table.is_gpx or self.table.layout.says_utc
        if is_utc and not self._timezone:
            return UTC_ZONE
        first_placed = row + np.isnan(self._places[row:, 0]).argmin()
        latitude, longitude = np.nan_to_num(self._places[first_placed]).tolist()
        locality = Locality(None, latitude, (longitude + 180.0) % 360.0 - 180.0)
        site = site_at(locality, self._timezone, [])
        if not self._timezone:
            raise Unreadable(
                "has no UTC offset",
                "Give timezone: the one that the clock was set to, such as "
                f'"{site.zone.name}" or "UTC".',
            )
        if self.table.layout.says_utc and site.zone != UTC_ZONE:
            raise Refusal(
                f"The file says that its times are UTC, and timezone is {site.zone.name}. Leave "
                "it out."
            )
        self._notes += site.zone_doubts(clock_s, clock_s)
        return site.zone


_RANGES = {"y": (-90.0, 90.0), "x": (-180.0, 360.0)}


def _degrees(block: Block, column: int, part: str, axis: str, hemispheres: Sequence[str]) -> Floats:
    """Read a column of latitudes (`axis` y) or longitudes (x). An empty cell is NaN."""

    def refusal(row: int, cause: str) -> Refusal:
        return Refusal(f"{block.where(row)}: {part} {quoted(block.column(column)[row])} {cause}")

    def with_minutes(row: int, cell: str) -> float:
        # In a spreadsheet, brackets may mean a minus.
        if len(cell) < 64 and "(" not in tidy(cell):
            with suppress(Refusal):
                if (found := parse_degrees(cell.strip().removeprefix("'"), axis)) is not None:
                    return found
        raise refusal(row, "is not in degrees, such as -33.87 or 33°52'12\"S.")

    degrees = block.numbers(column, with_minutes)
    if hemispheres:
        is_negative = [letter.strip()[:1].lower() in ("s", "w") for letter in hemispheres]
        degrees = np.where(is_negative, -np.abs(degrees), degrees)
    low, high = _RANGES[axis]
    if (outside := (degrees < low) | (degrees > high)).any():
        cause = f"is outside {low:g} to {high:g} degrees. Are the columns swapped, or projected?"
        raise refusal(int(outside.argmax()), cause)
    return degrees
