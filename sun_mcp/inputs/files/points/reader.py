"""From a table's cells to instants and coordinates, with a count of all that was assumed."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sun_mcp.core.clock_readings import instants_of
from sun_mcp.core.localtime import UTC_ZONE, Zone
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.points.blocks import Block
from sun_mcp.inputs.files.points.layout import MIDNIGHT
from sun_mcp.inputs.files.points.table import PointsTable
from sun_mcp.inputs.places.angles import parse_degrees
from sun_mcp.inputs.site import Locality, site_at
from sun_mcp.inputs.spelling import is_missing, tidy
from sun_mcp.inputs.times.column import DateOrder, Unreadable, order_shown_by, read_times
from sun_mcp.refusal import Refusal, quoted

_AXES = (("latitude", "y", "north_south"), ("longitude", "x", "east_west"))
_MOST_REMEMBERED = 200_000


class Fixes(NamedTuple):
    """NaN is what a row lacks."""

    utc_s: Floats
    latitude: Floats
    longitude: Floats


@dataclass
class PointsReader:
    """Blocks are to be given in the file's order."""

    table: PointsTable
    place: tuple[float, float] | None
    timezone: str | None
    date_order: DateOrder | None
    notes: list[str]
    _zone: Zone | None = None
    _forms: set[str] = field(default_factory=set)
    _counts: Counter[str] = field(default_factory=Counter)
    _last_readings_s: Floats = field(default_factory=lambda: np.empty(0))

    def __post_init__(self) -> None:
        layout = self.table.layout
        if {"latitude", "longitude"} <= layout.others.keys():
            if self.place:
                self.notes.append("latitude and longitude were ignored: the file has its own.")
            self.place = None
        elif not self.place:
            raise Refusal(
                "points_file needs columns named latitude and longitude, and has "
                f"{', '.join(map(quoted, layout.header[:12]))}. For one place, give latitude and "
                "longitude."
            )

    def points(self, block: Block) -> Fixes:
        latitude, longitude = self._coordinates(block)
        cells = self._time_cells(block)
        with _by_line(block, cells, "time"):
            utc_s, is_naive, forms = read_times(cells, lambda: self._order)
            self._forms |= forms
            rows = np.flatnonzero(is_naive & ~np.isnan(utc_s))
            if rows.size and self._zone is None:
                where = np.nan_to_num([latitude, longitude])[
                    :, rows[np.isnan(latitude[rows]).argmin()]
                ]
                self._zone = self._naive_zone(rows[0], utc_s[rows[0]], *where.tolist())
            if rows.size and self._zone:
                utc_s[rows] = self._instants_s(utc_s[rows], self._zone)
                if np.isnan(utc_s[rows]).any():
                    raise Unreadable(
                        rows[np.isnan(utc_s[rows]).argmax()],
                        f"does not exist in {self._zone.name}: the clocks skip it. If the log "
                        'ignores summer time, give timezone as an offset, such as "+01:00"',
                    )
        self._counts["at zero"] += int(((latitude == 0.0) & (longitude == 0.0)).sum())
        return Fixes(utc_s, latitude, longitude)

    def assumptions(self) -> list[str]:
        """Once every block has been read."""
        layout, counts = self.table.layout, self._counts
        time = " and ".join(quoted(layout.header[index]) for index in layout.times)
        how = [
            *sorted(self._forms),
            *([f"by the clock of {self._zone.name}"] if self._zone else []),
        ]
        used = [f"{time} for the time" + (f" ({'; '.join(how)})" if how else "")]
        for part, _, _ in () if self.place else _AXES:
            used.append(f"{quoted(layout.header[layout.others[part]])} for the {part}")
        said = {
            f"Columns used: {', '.join(used)}.": True,
            "timezone was not needed: every time has its own.": self.timezone and not self._zone,
            "In the hour that the clocks repeat, the rows' order tells first from second.": counts[
                "repeated"
            ]
            > counts["in doubt"],
            f"Rows in the hour that the clocks repeat, whose order does not tell which: "
            f"{counts['in doubt']:,}. The first is used.": counts["in doubt"],
            f"Rows at 0°, 0°, which often means no GPS fix: {counts['at zero']:,}.": counts[
                "at zero"
            ],
            "The file is not Unicode, so its letters were read as Windows-1252. If they are "
            "garbled, save it as UTF-8.": not self.table.is_unicode,
        }
        return [note for note, applies in said.items() if applies]

    def _coordinates(self, block: Block) -> Iterator[Floats]:
        others = self.table.layout.others
        for index, (part, axis, hemisphere) in enumerate(_AXES):
            if self.place:
                yield np.full(len(block), self.place[index])
                continue
            cells = block.column(others[part])
            letters = block.column(others[hemisphere]) if hemisphere in others else ()
            with _by_line(block, cells, part):
                degrees = read_degrees(cells, axis, letters)
            yield degrees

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

    @cached_property
    def _order(self) -> DateOrder:
        """From the first date that shows it. A later one that disagrees is refused by its line."""
        if self.date_order:
            return self.date_order
        with closing(self.table.blocks()) as blocks:
            for block in blocks:
                with _by_line(block, cells := self._time_cells(block), "time"):
                    if order := order_shown_by(cells):
                        return order
        raise Refusal(
            "points_file's dates read two ways, since no day is over 12. Ask the user, then give "
            "date_order: day_first or month_first."
        )

    def _naive_zone(self, row: int, clock_s: float, latitude: float, longitude: float) -> Zone:
        is_utc = self.table.is_gpx or self.table.layout.says_utc
        if is_utc and not self.timezone:
            return UTC_ZONE
        spot = Locality(None, latitude, (longitude + 180.0) % 360.0 - 180.0)
        site = site_at(spot, self.timezone, [])
        if not self.timezone:
            raise Unreadable(
                row,
                "has no UTC offset. Give timezone: the one that the clock was set to, such as "
                f'"{site.zone.name}" or "UTC"',
            )
        if self.table.layout.says_utc and site.zone != UTC_ZONE:
            raise Refusal(
                f"points_file says that its times are UTC, and timezone is {site.zone.name}. "
                "Leave it out."
            )
        self.notes += site.zone_doubts(clock_s, clock_s)
        return site.zone

    def _instants_s(self, clock_s: Floats, zone: Zone) -> Floats:
        """With the readings before these, in case the repeated hour spans two blocks."""
        readings_s = np.r_[self._last_readings_s, clock_s]
        found, own = instants_of(readings_s, zone), slice(-clock_s.size, None)
        self._counts["repeated"] += int(found.is_repeated[own].sum())
        self._counts["in doubt"] += int(found.is_in_doubt[own].sum())
        last_plain = np.flatnonzero(~found.is_repeated).max(initial=0)
        self._last_readings_s = readings_s[max(last_plain - 64, 0) :][-_MOST_REMEMBERED:]
        return found.utc_s[own]


@contextmanager
def _by_line(block: Block, cells: list[str], part: str) -> Iterator[None]:
    try:
        yield
    except Unreadable as fault:
        where = f"points_file line {block.line_numbers[fault.row]}"
        end = "" if fault.cause.endswith("?") else "."
        raise Refusal(f"{where}: {part} {quoted(cells[fault.row])} {fault.cause}{end}") from None


_RANGES = {"y": (-90.0, 90.0), "x": (-180.0, 360.0)}


def read_degrees(cells: Sequence[str], axis: str, hemispheres: Sequence[str] = ()) -> Floats:
    """NaN where a cell is empty. `axis` is y or x. Raises `Unreadable`."""
    try:
        degrees = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        degrees = np.array([_one(cell, axis, row) for row, cell in enumerate(cells)])
    if hemispheres:
        is_negative = [letter.strip()[:1].lower() in ("s", "w") for letter in hemispheres]
        degrees = np.where(is_negative, -np.abs(degrees), degrees)
    low, high = _RANGES[axis]
    if (outside := (degrees < low) | (degrees > high)).any():
        cause = f"is outside {low:g} to {high:g} degrees. Are the columns swapped, or projected?"
        raise Unreadable(int(outside.argmax()), cause)
    return degrees


def _one(cell: str, axis: str, row: int) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        if is_missing(cell):
            return math.nan
    # In a spreadsheet, brackets may mean a minus.
    is_plain = len(cell) < 64 and "(" not in tidy(cell)
    try:
        degrees = parse_degrees(cell.strip().removeprefix("'"), axis) if is_plain else None
    except Refusal:
        degrees = None
    if degrees is None:
        raise Unreadable(row, "is not in degrees, such as -33.87 or 33°52'12\"S")
    return degrees
