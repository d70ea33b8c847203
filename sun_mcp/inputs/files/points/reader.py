"""From a table's cells to instants and coordinates, with a count of all that was assumed."""

import math
from collections.abc import Iterator
from contextlib import closing
from functools import cache

import numpy as np

from sun_mcp.core.localtime import UTC_ZONE, Zone
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.files.points import PointsTable
from sun_mcp.inputs.files.points.headings import listed_columns
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.site import site_at
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.column import TimeReader, order_shown_by
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.inputs.times.zones import parse_zone
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, Unreadable, quoted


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
            cache(lambda: date_order or self._order_shown() or table.layout.stated.order),
            "No day in the column is over 12, so its dates read two ways. Ask the user, then give "
            "date_order: day_first or month_first.",
            allows_gaps=True,
        )
        if table.layout.places:
            if place:
                notes.append(
                    for_caller("latitude and longitude were ignored: the file has its own.")
                )
        elif not place:
            raise Refusal(
                "points_file needs columns named latitude and longitude, and has "
                f"{listed_columns(table.layout.header)}. Name them in latitude_column and "
                "longitude_column, or for one place, give latitude and longitude."
            )

    def points(self, block: Block) -> tuple[Floats, Floats, Floats]:
        """Give each row's instant, latitude and longitude, with NaN for what it lacks."""
        layout = self.table.layout
        if layout.places:
            latitude, longitude = layout.places.degrees(block)
        else:
            latitude, longitude = np.full((len(block), 2), self._place).T
        self._places = np.column_stack([latitude, longitude])
        self._rows_at_zero += int(((latitude == 0.0) & (longitude == 0.0)).sum())
        utc_s = self._times.read(layout.times.cells(block), self._places, block.where)
        return utc_s, latitude, longitude

    def columns_used(self) -> str:
        """Say which columns were read and how, once every block has been."""
        layout, times = self.table.layout, self._times
        time = self._named(layout.times.columns)
        how = (
            layout.times.forms
            + sorted(times.forms)
            + ([f"by the clock of {times.zone.name}"] if times.zone else [])
        )
        used = [f"{time} for the time" + (f" ({'; '.join(how)})" if how else "")]
        if layout.times.offset is not None:
            used.append(f"{quoted(layout.header[layout.times.offset])} for its offset")
        for column in layout.places or ():
            used.append(f"{self._named(column.columns)} for the {column.axis.name}")
        return f"Columns used: {', '.join(used)}."

    def assumptions(self) -> Iterator[str]:
        """Say all that was assumed, once every block has been read."""
        times = self._times
        yield from (self.columns_used(), *times.notes)
        if self._timezone and not times.zone:
            yield for_caller("timezone was passed over: the file gives every time its own offset.")
        if times.repeated_rows > times.doubtful_rows:
            yield "In the hour that the clocks repeat, the rows' order tells first from second."
        if times.doubtful_rows:
            yield (
                "Rows in the hour that the clocks repeat, whose order does not tell which: "
                f"{times.doubtful_rows:,}. The first is used."
            )
        if self._rows_at_zero:
            yield f"Rows at 0°, 0°, which often means no GPS fix: {self._rows_at_zero:,}."
        if self.table.encoding.note:
            yield self.table.encoding.note

    def _named(self, columns: list[int]) -> str:
        header = self.table.layout.header
        return " and ".join(quoted(header[n]) if header[n] else f"column {n + 1}" for n in columns)

    def _order_shown(self) -> DateOrder | None:
        """Find whether the file's dates start with the day or the month.

        The first date that shows the order settles it. One that disagrees is refused later.
        """
        times = self.table.layout.times
        with closing(self.table.blocks()) as blocks:
            orders = (order_shown_by(times.cells(block)) for block in blocks if block.is_data)
            return next(filter(None, orders), None)

    def _naive_zone(self, row: int, clock_s: float) -> Zone:
        if stated := self.table.layout.stated.zone:
            zone = parse_zone(stated, None, self._notes)
            if self._timezone and plain(self._timezone) != plain(zone.name):
                self._notes.append(
                    for_caller(
                        f"timezone was passed over: the file says that its times are {zone.name}.",
                        f"The file says that its times are {zone.name}.",
                    )
                )
            return zone
        if self.table.is_gpx and not self._timezone:
            return UTC_ZONE
        first_placed = row + np.isnan(self._places[row:, 0]).argmin()
        latitude, longitude = np.nan_to_num(self._places[first_placed]).tolist()
        locality = Locality(None, latitude, math.remainder(longitude, 360.0))
        site = site_at(locality, self._timezone, self._notes if self._timezone else [])
        if not self._timezone:
            raise Unreadable(
                "has no UTC offset",
                "Give timezone: the one that the clock was set to, such as "
                f'"{site.zone.name}" or "UTC".',
            )
        if hint := self.table.layout.stated.zone_hint:
            self._notes.append(
                advised(
                    f"The file says {quoted(hint)} of its times, which were read as "
                    f"{site.zone.name}.",
                    "If its clock is another, or ignores summer time, give timezone as an offset.",
                )
            )
        self._notes += site.zone_doubts(clock_s, clock_s)
        return site.zone
