"""Which of a table's columns hold the place, by their names and by their cells."""

import re
from itertools import count, takewhile

import numpy as np

from sun_mcp.inputs.files.points import headings
from sun_mcp.inputs.files.points.place_cells import (
    AXES,
    Axis,
    CoordinateColumn,
    PlaceColumns,
    is_a_pair,
)
from sun_mcp.inputs.files.points.sample import Sample

_SAME_DEG = 1e-4
# A column of N and S beside a latitude is its hemisphere, unless it is headed like these.
_ANOTHER_DIRECTION = re.compile("wind|wd|head|bearing|course|aspect|facing|side", re.IGNORECASE)


def find_places(sample: Sample, chosen: list[list[int]], *, is_needed: bool) -> PlaceColumns | None:
    """Find the columns of the place. `chosen` are those that the user named, for each axis.

    Cells alone tell the place only if it `is_needed`, and only by hemispheres or as a pair.
    """
    unnamed = sample.columns if is_needed else range(0)
    latitude, longitude = (
        _coordinate(sample, axis, given, unnamed) for axis, given in zip(AXES, chosen, strict=True)
    )
    if latitude and longitude:
        return PlaceColumns(latitude, longitude)
    named = chosen[0] + chosen[1] or list(headings.ranks_of(sample.header, "position"))
    if not (pairs := sample.holding(is_a_pair, named) or sample.holding(is_a_pair, unnamed)):
        return None
    if len(pairs) > 1:
        raise headings.several(sample.header, pairs, "latitude")
    return PlaceColumns(*(CoordinateColumn(a, pairs[0], sample.header[pairs[0]]) for a in AXES))


def _coordinate(
    sample: Sample, axis: Axis, given: list[int], unnamed: range
) -> CoordinateColumn | None:
    """Find one coordinate's column. Several may hold it, if they agree but for a lost sign."""
    fitting = given or headings.surest(headings.ranks_of(sample.header, axis.name))
    fitting = fitting or sample.holding(axis.is_angle_with_hemisphere, unnamed)
    if not fitting:
        return None
    columns = [_completed(sample, axis, index) for index in fitting]
    if len(columns) == 1:
        return columns[0]
    degrees = np.array([column.degrees(sample.block) for column in columns])
    if (np.ptp(np.abs(degrees), axis=0) > _SAME_DEG).any():
        raise headings.several(sample.header, fitting, axis.name)
    # EXIF's own column has no sign, and the one that exiftool derives from it has.
    return columns[int((degrees < 0.0).sum(axis=1).argmax())]


def _completed(sample: Sample, axis: Axis, index: int) -> CoordinateColumn:
    """Add to a coordinate's column those of its minutes, its seconds and its hemisphere."""
    sixtieths: tuple[int, ...] = ()
    if "deg" in sample.header[index].lower():  # Otherwise "lat min" is the least latitude.
        parts = headings.ranks_of(sample.header, "sixtieths")
        sixtieths = tuple(takewhile(parts.__contains__, count(index + 1)))
    beside = sample.holding(axis.is_hemisphere, [index + len(sixtieths) + 1])
    beside = [at for at in beside if not _ANOTHER_DIRECTION.search(sample.heading(at))]
    named = headings.ranks_of(sample.header, f"{axis.name}'s hemisphere")
    hemispheres = beside or [at for at in named if at != index]
    hemisphere = hemispheres[0] if hemispheres else None
    return CoordinateColumn(axis, index, sample.heading(index), sixtieths, hemisphere)
