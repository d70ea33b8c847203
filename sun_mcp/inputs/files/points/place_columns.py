"""Which of a table's columns hold the place, and how their cells give degrees."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.files.points import headings
from sun_mcp.inputs.places.angles import as_symbols, parse_degrees
from sun_mcp.inputs.places.coordinates import DECIMAL, parse_coordinates
from sun_mcp.inputs.spelling import is_missing, plain, tidy
from sun_mcp.refusal import Refusal, quoted

_PAIR = re.compile(rf"[('\s]*{DECIMAL}(?<=\d)\s*[,; ]\s*{DECIMAL}[)\s]*")
_MOST_UNNAMED, _ROWS_OF_UNNAMED = 300, 20


class Axis(NamedTuple):
    """Latitude or longitude, with its range and its hemispheres. The second is negative."""

    name: str
    symbol: str
    low_deg: float
    high_deg: float
    hemispheres: str
    hemisphere_part: str


AXES = (
    Axis("latitude", "y", -90.0, 90.0, "ns", "north_south"),
    Axis("longitude", "x", -180.0, 360.0, "ew", "east_west"),
)


class CoordinateColumn(NamedTuple):
    """The column of one coordinate, and that of its hemisphere if it has one."""

    axis: Axis
    at: int
    heading: str = ""
    hemisphere: int | None = None

    def degrees(self, block: Block) -> Floats:
        """Read the column. An empty cell is NaN."""

        def with_minutes(row: int, cell: str) -> float:
            if (found := _angle_deg(cell, self.axis)) is None:
                raise self.refusal(block, row, "is not in degrees, such as -33.87 or 33°52'12\"S.")
            return found

        degrees, words = (
            block.numbers(self.at, with_minutes),
            headings.words_in(self.heading, True).split(),
        )
        if {"rad", "radians"} & set(words):
            degrees = np.degrees(degrees)
        if self.hemisphere is not None:
            is_negative = [
                self._is_negative(block, *each) for each in enumerate(block.column(self.hemisphere))
            ]
            degrees = np.where(is_negative, -np.abs(degrees), degrees)
        elif [letter for word in words if (letter := _hemisphere(word))] == [
            self.axis.hemispheres[1]
        ] and not {"neg", "negative", "minus"} & set(words):
            degrees = -np.abs(degrees)  # As in "Longitude (°W)".
        return degrees

    def refusal(self, block: Block, row: int, cause: str) -> Refusal:
        cell = block.column(self.at)[row]
        return Refusal(f"{block.where(row)}: {self.axis.name} {quoted(cell)} {cause}")

    def _is_negative(self, block: Block, row: int, cell: str) -> bool:
        letter = _hemisphere(cell)
        if not is_missing(cell) and letter not in tuple(self.axis.hemispheres):
            wanted = " or ".join(self.axis.hemispheres.upper())
            raise self.refusal(block, row, f"has the hemisphere {quoted(cell)}. Write {wanted}.")
        return letter == self.axis.hemispheres[1]


class PlaceColumns(NamedTuple):
    """The columns of the latitude and the longitude, which may be one and the same."""

    latitude: CoordinateColumn
    longitude: CoordinateColumn

    def degrees(self, block: Block) -> tuple[Floats, Floats]:
        """Read each row's latitude and longitude, with NaN for what it lacks."""
        if self.latitude.at == self.longitude.at:
            latitude, longitude = self._pairs(block).T
        else:
            latitude, longitude = (column.degrees(block) for column in self)
        for column, degrees in zip(self, (latitude, longitude), strict=True):
            low, high = column.axis.low_deg, column.axis.high_deg
            if (outside := (degrees < low) | (degrees > high)).any():
                cause = f"is outside {low:g} to {high:g} degrees. Is it swapped, or projected?"
                raise column.refusal(block, int(outside.argmax()), cause)
        return latitude, longitude

    def _pairs(self, block: Block) -> Floats:
        is_swapped = re.search("(?:lon|lng).*lat|^x\\W*y$", self.latitude.heading.lower())
        pairs = np.full((len(block), 2), np.nan)
        for row, cell in enumerate(block.column(self.latitude.at)):
            if bare := _PAIR.fullmatch(cell):
                pairs[row] = bare.groups()[:: -1 if is_swapped else 1]
            elif pair := _pair_deg(cell):
                pairs[row] = pair
            elif not is_missing(cell):
                raise self.latitude.refusal(
                    block, row, 'is not one clear pair, such as "51.47, -0.45".'
                )
        return pairs


def find_places(
    header: list[str], sample: Block, chosen: list[list[int]], *, is_needed: bool
) -> PlaceColumns | None:
    """Find the columns of the place. `chosen` are the user's, for each axis.

    Cells alone tell the place only if it `is_needed`, and only by hemispheres or as a pair.
    """
    unnamed = Block(sample.argument, (), sample.rows[:_ROWS_OF_UNNAMED])

    def holding(test: Callable[[str], object], among: range | list[int]) -> list[int]:
        filled = {n: [cell for cell in unnamed.column(n) if not is_missing(cell)] for n in among}
        return [n for n, cells in filled.items() if cells and all(map(test, cells))]

    def column_of(axis: Axis, given: list[int]) -> CoordinateColumn | None:
        def has_hemisphere(cell: str) -> bool:
            return _angle_deg(cell, axis) is not None and bool(
                re.search(f"[{axis.hemispheres}]", as_symbols(plain(cell)))
            )

        fitting = (
            given
            or headings.surest(headings.ranks_of(header, axis.name))
            or holding(
                lambda cell: has_hemisphere(cell) and bool(re.search("[.°]", cell)), any_column
            )
        )
        named = list(headings.ranks_of(header, axis.hemisphere_part))
        columns = []
        for index in fitting:
            beside = holding(lambda cell: _hemisphere(cell) in tuple(axis.hemispheres), [index + 1])
            columns.append(
                CoordinateColumn(axis, index, header[index], next(iter(beside + named), None))
            )
        if len(columns) > 1:
            first, *others = (column.degrees(sample) for column in columns)
            if not all(
                np.allclose(first, other, atol=1e-4, rtol=0, equal_nan=True) for other in others
            ):
                raise headings.several(header, fitting, axis.name)
        return next(iter(columns), None)

    any_column = range(min(len(header), _MOST_UNNAMED) if is_needed else 0)
    latitude, longitude = map(column_of, AXES, chosen)
    if latitude and longitude:
        return PlaceColumns(latitude, longitude)
    named = chosen[0] + chosen[1] or list(headings.ranks_of(header, "position"))
    pairs = holding(_is_a_pair, named) or holding(_is_a_pair, any_column)
    if len(pairs) > 1:
        raise headings.several(header, pairs, "latitude")
    return (
        PlaceColumns(*(CoordinateColumn(axis, pairs[0], header[pairs[0]]) for axis in AXES))
        if pairs
        else None
    )


@lru_cache(maxsize=256)
def _hemisphere(cell: str) -> str | None:
    """Return the letter of a hemisphere that is written as a letter or as a whole word."""
    letter = as_symbols(plain(cell[:20]))
    return letter if letter in ("n", "s", "e", "w") else None


def _angle_deg(cell: str, axis: Axis) -> float | None:
    if len(cell) < 64 and "(" not in tidy(cell):  # In a spreadsheet, brackets may mean a minus.
        with suppress(Refusal):
            return parse_degrees(cell.strip().removeprefix("'"), axis.symbol)
    return None


def _pair_deg(cell: str) -> tuple[float, float] | None:
    with suppress(Refusal):
        return parse_coordinates(cell.strip().removeprefix("'")[:200])
    return None


def _is_a_pair(cell: str) -> bool:
    """Say whether a cell holds two coordinates. A clock time or two whole numbers do not count."""
    return (
        len(re.findall(r"\d[.°]| deg", cell)) >= 2
        and ":" not in cell
        and bool(_PAIR.fullmatch(cell) or _pair_deg(cell))
    )
