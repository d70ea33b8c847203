"""Horizon profiles as users have them: PVGIS downloads, two columns, or one."""

import json
import math
import re
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from sun_mcp.core.skyline import Profile
from sun_mcp.inputs.number_table import NumberTable, Row, number_in, read_number_table
from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal

Zero = Literal["north", "south"]

_FORMS = (
    "Give PVGIS CSV or JSON, two columns of azimuth and elevation, or one column of elevations in "
    "equal steps clockwise from north."
)
_AZIMUTH_HEADING = re.compile(r"^a$|^az|a[zc]imut|bearing|direction|richtung")
_ELEVATION_HEADING = re.compile(r"^h$|^el|^alt|h_hor|elev|height|hohe|hauteur|altura|horizon")
_SAYS_SOUTH = re.compile(r"\b0 ?(?:deg)? ?[=:] ?(?:s|south|sud)\b|\b(?:south|sud) ?[=:] ?0\b")
# A chat's code fences, and comments above JSON. The line ends stay, to keep the lines' numbers.
_WRAPPING = re.compile(r"^```.*|\A//.*+(?=\s*[{[])", re.MULTILINE)
_WIDE_GAP_DEG = 90.0
_FEWEST_HEIGHTS = 4
_UPRIGHT_DEG = 1e-6


class _Points(NamedTuple):
    form: str
    rows: list[Row]
    azimuth_deg: list[float] | None
    elevation_deg: list[float]
    declared_zero: Zero | None = None


def parse_horizon(text: str, zero: Zero | None, notes: list[str]) -> Profile:
    """The profile, with a note on how it was read."""
    text = _WRAPPING.sub("", text.lstrip("\ufeff"))
    if "\0" in text:
        raise Refusal(f"horizon is not plain text: it may be a workbook, or undecoded. {_FORMS}")
    if re.match(r'\s*(\{|\[\s*[-\d\[{"])', text):
        points = _from_json(text)
    else:
        points = _from_table(read_number_table(text), notes)
    zero = _settle_zero(points, zero, notes)
    for row, elevation in zip(points.rows, points.elevation_deg, strict=True):
        if abs(elevation) > 90:
            raise row.refusal(f"has elevation {elevation:g}, outside -90 to 90. {_FORMS}")

    count = len(points.elevation_deg)
    azimuths = points.azimuth_deg or [index * 360.0 / count for index in range(count)]
    profile = _in_order(azimuths, points.elevation_deg, 180.0 if zero == "south" else 0.0)
    notes.append(
        f"The horizon was read as {points.form}: {count} points, with 0° = {zero}, clockwise. "
        f"It is highest, {profile.elevation_deg.max():g}°, at azimuth "
        f"{profile.azimuth_deg[profile.elevation_deg.argmax()]:.0f}° from north."
    )
    gaps = np.diff(profile.azimuth_deg, append=profile.azimuth_deg[0] + 360.0)
    if gaps.max() > _WIDE_GAP_DEG:
        notes.append(
            f"The horizon has no point for {gaps.max():.0f}° clockwise from azimuth "
            f"{profile.azimuth_deg[gaps.argmax()]:.0f}°; a straight line bridges that gap."
        )
    return profile


def _from_table(table: NumberTable, notes: list[str]) -> _Points:
    rows = table.rows
    if not rows:
        raise Refusal(
            f"horizon has no rows of numbers. It takes a profile's text, not a path. {_FORMS}"
        )
    if len(rows) == 1 and len(rows[0].numbers) >= _FEWEST_HEIGHTS:
        rows = [rows[0]._replace(numbers=[number]) for number in rows[0].numbers]
    heading = [plain(cell) for cell in table.heading]
    is_pvgis = "h_hor" in heading
    if table.skipped_lines and not is_pvgis:
        lines = ", ".join(map(str, table.skipped_lines[:8]))
        more = "…" if len(table.skipped_lines) > 8 else ""
        notes.append(f"Horizon lines taken as titles or notes, not as points: {lines}{more}.")
    if 2 * sum(len(row.numbers) == 1 for row in rows) > len(rows):
        return _heights("one column in equal steps", rows)

    azimuth_at, elevation_at = _columns(heading, rows)
    says_south = is_pvgis or _SAYS_SOUTH.search(plain(table.prose))
    return _Points(
        "PVGIS CSV" if is_pvgis else "columns of azimuth and elevation",
        rows,
        _column(rows, azimuth_at, "an azimuth"),
        _column(rows, elevation_at, "an elevation"),
        "south" if says_south else None,
    )


def _columns(heading: list[str], rows: list[Row]) -> tuple[int, int]:
    """Which columns hold azimuth and elevation: as headed, or else the only two."""
    widths = [sum(number is not None for number in row.numbers) for row in rows]
    usual = max(set(widths), key=widths.count)
    for row, width in zip(rows, widths, strict=True):
        if width > usual:
            raise row.refusal(f"has {width} numbers where other rows have {usual}.")
    azimuths = [at for at, cell in enumerate(heading) if _AZIMUTH_HEADING.search(cell)]
    elevations = [
        at
        for at, cell in enumerate(heading)
        if _ELEVATION_HEADING.search(cell) and at not in azimuths
    ]
    if azimuths and elevations and usual <= len(heading) <= max(len(row.numbers) for row in rows):
        return azimuths[0], elevations[0]
    if usual > 2:
        raise rows[0].refusal(
            f"has {usual} numbers. Keep two columns, or head them azimuth and elevation. With "
            "decimal commas, separate the columns by semicolons.",
        )
    return 0, 1


def _column(rows: list[Row], index: int, what: str) -> list[float]:
    values = []
    for row in rows:
        value = row.numbers[index] if index < len(row.numbers) else None
        if value is None:
            raise row.refusal(f"has no number for {what}. Correct or remove that line.")
        values.append(value)
    return values


def _heights(form: str, rows: list[Row]) -> _Points:
    for row in rows:
        if len(row.numbers) > 1:
            raise row.refusal("has several values where other rows have one.")
    elevations = _column(rows, 0, "an elevation")
    if len(rows) < _FEWEST_HEIGHTS:
        raise Refusal(f"horizon has too few values to go round the sky: {len(rows)}. {_FORMS}")
    return _Points(form, rows, None, elevations)


def _from_json(text: str) -> _Points:
    try:
        data = json.loads(text, parse_int=float)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise Refusal(f"horizon starts as JSON but breaks off or is malformed{where}.") from None
    for key in ("outputs", "horizon_profile"):
        data = data.get(key, data) if isinstance(data, dict) else data
    if not isinstance(data, list) or not data:
        raise Refusal(f"horizon is JSON with no outputs.horizon_profile list. {_FORMS}")

    rows = [Row(0, f"point {index}", _json_numbers(point)) for index, point in enumerate(data, 1)]
    if all(isinstance(point, float) for point in data):
        return _heights("a JSON list in equal steps", rows)
    is_pvgis = isinstance(data[0], dict) and "H_hor" in data[0]
    return _Points(
        "PVGIS JSON" if is_pvgis else "JSON pairs of azimuth and elevation",
        rows,
        _column(rows, 0, "an azimuth"),
        _column(rows, 1, "an elevation"),
        "south" if is_pvgis else None,
    )


def _json_numbers(point: Any) -> list[float | None]:
    if isinstance(point, dict):
        point = [
            next((value for key, value in point.items() if heading.search(key.lower())), None)
            for heading in (_AZIMUTH_HEADING, _ELEVATION_HEADING)
        ]
    cells = point if isinstance(point, list) else [point]
    values = [number_in(cell.strip()) if isinstance(cell, str) else cell for cell in cells]
    return [v if isinstance(v, float) and math.isfinite(v) else None for v in values]


def _settle_zero(points: _Points, asked: Zero | None, notes: list[str]) -> Zero:
    azimuths = points.azimuth_deg or []
    for row, azimuth in zip(points.rows, azimuths, strict=False):
        if abs(azimuth) > 360:
            raise row.refusal(f"has azimuth {azimuth:g}, outside -360 to 360.")
    if len(azimuths) == 1:
        raise Refusal(f"horizon has only one point. {_FORMS}")
    if points.declared_zero:
        if asked not in (None, points.declared_zero):
            notes.append(
                f"horizon_zero was ignored: the file itself says 0° = {points.declared_zero}."
            )
        return points.declared_zero
    if asked is None and any(azimuth < 0 for azimuth in azimuths):
        raise Refusal(
            "horizon has negative azimuths, so 0° could be north or south. Set horizon_zero to "
            '"south" (as in PVGIS and PVsyst, where east is -90) or to "north".'
        )
    return asked or "north"


def _in_order(azimuths: list[float], elevations: list[float], turn_deg: float) -> Profile:
    """Sort clockwise from north. Two points at one azimuth make an upright edge."""
    if sum(after < before for before, after in pairwise(azimuths)) * 2 > len(azimuths):
        azimuths, elevations = azimuths[::-1], elevations[::-1]
    written = np.array(azimuths)
    azimuth_deg = (written + turn_deg) % 360.0
    # Where the profile closes on itself (0 and 360), its last point comes before its first.
    order = np.lexsort((np.arange(written.size), -written, azimuth_deg))
    apart_deg = _UPRIGHT_DEG * np.arange(written.size) / written.size
    return Profile(azimuth_deg[order] + apart_deg, np.array(elevations)[order])
