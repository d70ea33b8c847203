"""From a table's cells to instants and coordinates, with a count of all that was assumed."""

import math
import re
from collections.abc import Iterator
from contextlib import closing, suppress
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
from sun_mcp.inputs.times.by_shape import order_shown_by
from sun_mcp.inputs.times.column import ORDER_WAY_OUT, TimeReader
from sun_mcp.inputs.times.dates import DateOrder
from sun_mcp.inputs.times.naive import NaiveClock
from sun_mcp.inputs.times.zones import goes_by, parse_zone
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
        self._places, self._rows_at_zero, self._first_year = np.empty((0, 2)), 0, 0
        self._times = TimeReader(
            self._naive_clock,
            cache(lambda: date_order or self._order_shown()),
            ORDER_WAY_OUT,
            allows_gaps=True,
        )
        with suppress(Refusal):  # A fault in it is told if a time with no offset needs it.
            self._times.given_zone = parse_zone(timezone or "UTC", None, [])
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

    @property
    def zones(self) -> list[Zone]:
        """The zones in which times with no offset have been read so far."""
        return list(self._times.zones.values())

    def points(self, block: Block) -> tuple[Floats, Floats, Floats]:
        """Give each row's instant, latitude and longitude, with NaN for what it lacks."""
        layout = self.table.layout
        if layout.places:
            latitude, longitude = layout.places.degrees(block)
        else:
            latitude, longitude = np.full((len(block), 2), self._place).T
        self._places = np.column_stack([latitude, longitude])
        self._rows_at_zero += int(((latitude == 0.0) & (longitude == 0.0)).sum())
        cells, is_later = layout.times.cells(block), layout.times.ends_a_day_later(block)
        utc_s = self._times.read(cells, self._places, block.where, is_later)
        self._check_zones()
        return utc_s, latitude, longitude

    def columns_used(self) -> str:
        """Say which columns were read and how, once every block has been."""
        layout, times = self.table.layout, self._times
        time = self._named(layout.times.columns)
        how = (
            layout.times.forms
            + sorted(times.forms)
            + ([f"by {times.clock}"] if times.clock else [])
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
        if self._timezone and not times.clock:
            yield for_caller(
                "timezone was passed over: every time in the file has its own offset or zone."
            )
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
        """Find the order that the file's dates show, or else the one that their heading states."""
        layout = self.table.layout
        with closing(self.table.blocks()) as blocks:
            cells = (layout.times.cells(block) for block in blocks if block.is_data)
            return order_shown_by(cells, layout.stated.order)

    def _naive_clock(self, row: int, clock_s: float) -> NaiveClock:
        """Settle which clock the times with no offset are by: the file's word wins."""
        stated, self._first_year = self.table.layout.stated, UTC_ZONE.local(clock_s).year
        if stated.zone:
            zone = parse_zone(stated.zone, None, self._notes)
            if self._timezone and plain(self._timezone) != plain(zone.name):
                self._notes.append(
                    for_caller(
                        f"timezone was passed over: the file says that its times are {zone.name}.",
                        f"The file says that its times are {zone.name}.",
                    )
                )
            return NaiveClock(zone)
        if self.table.is_gpx and not self._timezone:
            return NaiveClock(UTC_ZONE)
        if stated.keeps == "mean":
            return NaiveClock(None, "mean")
        if stated.keeps == "standard" and not self._timezone:
            return NaiveClock(None, "standard")
        clock = NaiveClock.of_each_place(self._timezone or "") or self._one_zone(row, clock_s)
        if stated.keeps == "solar" and clock.keeps != "mean":
            raise Unreadable(
                "is solar time, by its heading",
                'If that is mean solar time, give timezone "LMT". If it is a sundial\'s, write '
                '"solar time" after each time.',
            )
        if stated.keeps == "standard":
            # UTC is nobody's local time, so it cannot be the zone that the file means.
            return NaiveClock(None if clock.zone == UTC_ZONE else clock.zone, "standard")
        if stated.zone_hint:
            self._notes.append(
                advised(
                    f"The file says {quoted(stated.zone_hint)} of its times, which were read by "
                    f"{clock}.",
                    "If its clock is another, or ignores summer time, give timezone as an offset.",
                )
            )
        return clock

    def _one_zone(self, row: int, clock_s: float) -> NaiveClock:
        """Read `timezone` at the first place from a row on, or ask for it."""
        first_placed = row + np.isnan(self._places[row:, 0]).argmin()
        latitude, longitude = np.nan_to_num(self._places[first_placed]).tolist()
        locality = Locality(None, latitude, math.remainder(longitude, 360.0))
        site = site_at(locality, self._timezone, self._notes if self._timezone else [])
        if not self._timezone:
            raise Unreadable(
                "has no UTC offset",
                "Give timezone: the one that the clock was set to, such as "
                f'"{site.zone.name}" or "UTC", or "local" for that of each row\'s place.',
            )
        self._notes += site.zone_doubts(clock_s, clock_s)
        return NaiveClock(site.zone)

    def _check_zones(self) -> None:
        """Refuse a zone that never goes by the name that the file gives to its clock.

        An offset is taken on trust, since it is how a caller says what that name means.
        """
        name = self.table.layout.stated.zone_name
        if not name or re.search(r"\d", self._timezone or ""):
            return
        for zone in self.zones:
            if not goes_by(zone, name, self._first_year):
                raise Refusal(
                    f"points_file says that its times are {quoted(name)}, which {zone.name} never "
                    "uses. Give timezone as the zone that the clock was set to, or as an offset, "
                    'such as "-07:00".'
                )
