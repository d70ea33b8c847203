"""From the cells that hold a row's place to its latitude and longitude."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.files.points.headings import words_in
from sun_mcp.inputs.places.angles import as_symbols, parse_degrees
from sun_mcp.inputs.places.coordinates import DECIMAL, parse_coordinates
from sun_mcp.inputs.spelling import is_missing, plain, tidy
from sun_mcp.refusal import Refusal, quoted

_BARE_PAIR = re.compile(rf"[('\s]*{DECIMAL}\s*[,; ]\s*{DECIMAL}[)\s]*")


class Axis(NamedTuple):
    """Latitude or longitude, with its range and its hemispheres. The second is negative."""

    name: str
    symbol: str
    low_deg: float
    high_deg: float
    hemispheres: tuple[str, str]

    def angle_deg(self, cell: str) -> float | None:
        """Read a cell with minutes or a hemisphere."""
        if len(cell) < 64 and "(" not in tidy(cell):  # In a spreadsheet, brackets may be a minus.
            with suppress(Refusal):
                return parse_degrees(cell.strip().removeprefix("'"), self.symbol)
        return None

    def is_hemisphere(self, cell: str) -> bool:
        return _hemisphere(cell) in self.hemispheres

    def is_angle_with_hemisphere(self, cell: str) -> bool:
        letters = set(as_symbols(plain(cell))).intersection(self.hemispheres)
        return bool(letters and re.search("[.°]", cell)) and self.angle_deg(cell) is not None


AXES = (
    Axis("latitude", "y", -90.0, 90.0, ("n", "s")),
    Axis("longitude", "x", -180.0, 360.0, ("e", "w")),
)


class CoordinateColumn(NamedTuple):
    """The column of one coordinate, and any columns that complete it."""

    axis: Axis
    at: int
    heading: str = ""
    sixtieths: tuple[int, ...] = ()
    """The columns of its minutes and then its seconds."""
    hemisphere: int | None = None

    @property
    def columns(self) -> list[int]:
        return [self.at, *self.sixtieths, *([] if self.hemisphere is None else [self.hemisphere])]

    def degrees(self, block: Block) -> Floats:
        """Read the coordinate of each row. An empty cell is NaN."""

        def with_minutes(row: int, cell: str) -> float:
            if (found := self.axis.angle_deg(cell)) is None:
                raise self.refusal(block, row, "is not in degrees, such as -33.87 or 33°52'12\"S.")
            return found

        degrees = block.numbers(self.at, with_minutes)
        for power, column in enumerate(self.sixtieths, start=1):
            degrees += np.copysign(block.numbers(column, with_minutes), degrees) / 60**power
        words = set(words_in(self.heading, True).split())
        if words & {"rad", "radians"}:
            degrees = np.degrees(degrees)
        return np.where(self._is_negative(block, words), -np.abs(degrees), degrees)

    def refusal(self, block: Block, row: int, cause: str) -> Refusal:
        cell = block.column(self.at)[row]
        return Refusal(f"{block.where(row)}: {self.axis.name} {quoted(cell)} {cause}")

    def _is_negative(self, block: Block, heading_words: set[str]) -> list[bool] | bool:
        """Say which rows are south or west, by their hemisphere or a heading such as `Lon (°W)`."""
        negative = self.axis.hemispheres[1]
        if self.hemisphere is None:
            letters = set(filter(None, map(_hemisphere, heading_words)))
            return letters == {negative} and not heading_words & {"neg", "negative", "minus"}
        cells = block.column(self.hemisphere)
        for row, cell in enumerate(cells):
            if not (self.axis.is_hemisphere(cell) or is_missing(cell)):
                wanted = " or ".join(map(str.upper, self.axis.hemispheres))
                raise self.refusal(
                    block, row, f"has the hemisphere {quoted(cell)}. Write {wanted}."
                )
        return [_hemisphere(cell) == negative for cell in cells]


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
        column, pairs = self.latitude, np.full((len(block), 2), np.nan)
        order = -1 if re.search(r"(?:lon|lng).*lat|^x\W*y$", column.heading.lower()) else 1
        for row, cell in enumerate(block.column(column.at)):
            if bare := _BARE_PAIR.fullmatch(cell):
                pairs[row] = bare.groups()[::order]
            elif pair := _pair_deg(cell):
                pairs[row] = pair
            elif not is_missing(cell):
                raise column.refusal(block, row, 'is not one clear pair, such as "51.47, -0.45".')
        return pairs


def is_a_pair(cell: str) -> bool:
    """Say whether a cell holds two coordinates. A clock time or two whole numbers do not count."""
    has_two_angles = len(re.findall(r"\d[.°]| deg", cell)) >= 2 and ":" not in cell
    return has_two_angles and bool(_BARE_PAIR.fullmatch(cell) or _pair_deg(cell))


@lru_cache(maxsize=256)
def _hemisphere(cell: str) -> str | None:
    """Return the letter of a hemisphere that is written as a letter or as a whole word."""
    letter = as_symbols(plain(cell[:20]))
    return letter if letter in ("n", "s", "e", "w") else None


def _pair_deg(cell: str) -> tuple[float, float] | None:
    with suppress(Refusal):
        return parse_coordinates(cell.strip().removeprefix("'")[:200])
    return None
