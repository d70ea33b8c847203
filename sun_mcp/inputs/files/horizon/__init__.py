"""The reader of a horizon's profile: a PVGIS download, two columns of numbers, or one."""

import json
import math
import re
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.units import Floats
from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.files.horizon import columns
from sun_mcp.inputs.files.horizon.columns import Column
from sun_mcp.inputs.files.horizon.orientation import (
    AzimuthConvention,
    Evidence,
    Zero,
    settle_orientation,
)
from sun_mcp.inputs.files.horizon.rows import NumberRow, NumberTable, read_number_table
from sun_mcp.inputs.files.text import unwrapped
from sun_mcp.inputs.spelling import plain
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal

_FORMS = (
    "Give PVGIS CSV or JSON, two columns of azimuth and elevation, or one column of elevations in "
    "equal steps clockwise from north."
)
_IF_DECIMALS = " If these are elevations with decimal commas, write them with decimal points."
_GRASS_ROW = re.compile(r"-?\d+\.\d{6},-?\d+\.\d{6}")
_PAIR = re.compile(r"(-?\d+(?:\.\d+)?),(-?\d+(?:\.\d+)?)")
_PVGIS_COLUMNS = 6
_WIDE_GAP_DEG, _WIDEST_GAP_DEG = 90.0, 180.0
_FEWEST_HEIGHTS = 4
_UPRIGHT_DEG = 1e-6


class _ProfileAsWritten(NamedTuple):
    """A horizon's numbers, before their units and the zero of their azimuths are settled.

    `form` names the layout for the note. `azimuths` is None where elevations go round in equal
    steps.
    """

    form: str
    rows: list[NumberRow]
    azimuths: Column | None
    elevations: Column
    evidence: Evidence


def parse_horizon(text: str, zero: Zero | None, latitude: float, notes: list[str]) -> Profile:
    """Read a profile, and note how it was read. PVsyst's angles depend on the hemisphere."""
    text = unwrapped(text)
    if "\0" in text:
        raise Refusal(f"horizon is not plain text: it may be a workbook, or undecoded. {_FORMS}")
    if re.match(r'\s*(\{|\[\s*[-\d\[{"])', text):
        points = _from_json(text)
    else:
        points = _from_table(read_number_table(text), notes)
    azimuths, elevations = _angles_deg(points)
    evidence = points.evidence._replace(has_negative_azimuths=min(azimuths) < 0)
    orientation = settle_orientation(evidence, zero, latitude, notes)
    profile = _in_order(azimuths, elevations, orientation)
    top_deg = profile.elevation_deg.max()
    towards_deg = profile.azimuth_deg[profile.elevation_deg.argmax()]
    notes.append(
        for_caller(
            f"The horizon was read as {points.form}: {len(azimuths)} points, with {orientation}. "
            f"It is highest, {top_deg:.3g}°, at azimuth "
            f"{towards_deg:.0f}° from north.",
            f"The skyline is highest, {top_deg:.3g}°, at {towards_deg:.0f}° from north.",
        )
    )
    _check_gaps(profile, points.rows, notes)
    return profile


def _check_gaps(profile: Profile, rows: list[NumberRow], notes: list[str]) -> None:
    """Note a wide gap between two points, and refuse one that would draw a hill all round."""
    gaps_deg = np.diff(profile.azimuth_deg, append=profile.azimuth_deg[0] + 360.0).round(3)
    at = int(gaps_deg.argmax())
    ends = [at, (at + 1) % gaps_deg.size]
    start_deg, end_deg = profile.azimuth_deg[ends]
    gap = f"no point for {gaps_deg[at]:.0f}° clockwise from azimuth {start_deg:.0f}°"
    # Heights with decimal commas look like pairs, but seldom rise from each row to the next.
    could_be_heights = all(re.fullmatch(r"\s*-?\d\d?,\d+\s*", row.text) for row in rows)
    is_doubtful = could_be_heights and (np.diff([row.numbers[0] or 0 for row in rows]) < 0).any()
    # Between two points at 0° the sky is open, and 0° to 360° at one height is a whole ring.
    is_open = profile.elevation_deg[ends].max() <= 0.0 and not is_doubtful
    is_ring = gaps_deg[at] == 360.0 and not np.ptp(profile.elevation_deg)
    if gaps_deg[at] > _WIDEST_GAP_DEG and not (is_open or is_ring):
        raise Refusal(
            f"horizon has {gap}, and what is in that gap is not known. If it is open sky, add "
            f"points of elevation 0 at its ends: azimuths {(start_deg + 1) % 360:.0f} and "
            f"{(end_deg - 1) % 360:.0f} from north. Otherwise give points at most "
            f"{_WIDEST_GAP_DEG:g}° apart.{_IF_DECIMALS if could_be_heights else ''}"
        )
    if gaps_deg[at] > _WIDE_GAP_DEG:
        notes.append(f"The horizon has {gap}; a straight line bridges that gap.")


def _angles_deg(points: _ProfileAsWritten) -> tuple[list[float], list[float]]:
    """Return the azimuths and the elevations in degrees, and refuse any that is out of range."""
    prose, count = plain(points.evidence.prose), len(points.rows)
    if count == 1:
        raise Refusal(f"horizon has only one point. {_FORMS}")
    elevations = columns.elevations_deg(points.elevations, prose, points.evidence.maker == "GRASS")
    azimuths = [index * 360.0 / count for index in range(count)]
    if points.azimuths:
        azimuths = columns.azimuths_deg(points.azimuths, prose)
    for row, azimuth, elevation in zip(points.rows, azimuths, elevations, strict=True):
        if abs(azimuth) > 360:
            raise row.refusal(f"has azimuth {azimuth:g}, outside -360 to 360.")
        if abs(elevation) > 90:
            raise row.refusal(f"has elevation {elevation:g}, outside -90 to 90. {_FORMS}")
    return azimuths, elevations


def _from_table(table: NumberTable, notes: list[str]) -> _ProfileAsWritten:
    """Tell which layout some rows of numbers have, and pick out their azimuths and elevations."""
    rows = table.rows
    if not rows:
        raise Refusal(
            f"horizon has no rows of numbers. It takes a profile's text, not a path. {_FORMS}"
        )
    if len(rows) == 1:
        rows = _points_on_one_line(rows[0])
    headings = list(map(columns.words_of, table.heading))
    evidence = _evidence(table, headings)
    if table.skipped_lines and evidence.maker != "PVGIS":
        lines = ", ".join(map(str, table.skipped_lines[:8]))
        more = "…" if len(table.skipped_lines) > 8 else ""
        notes.append(f"Horizon lines taken as titles or notes, not as points: {lines}{more}.")
    if 2 * sum(len(row.numbers) == 1 for row in rows) > len(rows):
        heading = headings[0] if len(headings) == 1 and len(headings[0].split()) < 4 else ""
        return _heights("one column in equal steps", rows, heading, evidence)
    if _is_one_column_of_azimuths(rows, headings):
        raise Refusal(
            f"horizon looks like one column of azimuths with decimal commas, and no elevations. "
            f"{_FORMS}"
        )

    is_pvgis = evidence.maker in ("PVGIS", "PVGIS, by its shape")
    width = _width(rows)
    written = table.heading
    if not width <= len(written) <= max(len(row.numbers) for row in rows):
        written = [""] * max(width, 2)  # That line was a title, and not the columns' names.
    indexes = (0, 1) if evidence.maker == "PVGIS, by its shape" else columns.headed_columns(written)
    if indexes is None and width > 2 and not is_pvgis:
        raise rows[0].refusal(
            f"has {width} numbers. Keep two columns, or head them azimuth and elevation. With "
            "decimal commas, separate the columns by semicolons."
        )
    form = "PVGIS CSV" if is_pvgis else "columns of azimuth and elevation"
    return _pairs(form, rows, written, indexes or (0, 1), evidence)


def _points_on_one_line(row: NumberRow) -> list[NumberRow]:
    """Give a row to each point of a horizon that is written on one line.

    The line is either a list of elevations, or of pairs such as `0,25 90,20 180,22`. Those could be
    elevations with decimal commas, unless one passes 90 or they only rise, as azimuths do.
    """
    texts = re.split(r"[\s;|/]+", re.sub(", +", ",", row.text.strip(' \t";')))
    pairs = list(filter(None, map(_PAIR.fullmatch, texts)))
    firsts = [float(pair[1]) for pair in pairs]
    is_rising = all(before < after for before, after in pairwise(firsts))
    if len(pairs) == len(texts) > 2 and (is_rising or max(map(abs, firsts)) > 90):
        return [NumberRow(row.line, pair[0], [float(pair[1]), float(pair[2])]) for pair in pairs]
    if len(row.numbers) >= _FEWEST_HEIGHTS:
        return [row._replace(numbers=[number]) for number in row.numbers]
    return [row]


def _evidence(table: NumberTable, headings: list[str]) -> Evidence:
    """Gather what shows where a table's azimuths start: its text, and which program wrote it."""
    rows = table.rows
    if any(heading.startswith("h hor") for heading in headings):
        return Evidence(table.prose, maker="PVGIS")
    ends = [row.numbers[0] for row in (rows[0], rows[-1]) if len(row.numbers) == _PVGIS_COLUMNS]
    if len(ends) == 2 and ends[0] == -180 and 170 <= (ends[1] or 0) <= 180:
        return Evidence(table.prose, maker="PVGIS, by its shape")
    is_bare_grass = not headings and all(_GRASS_ROW.fullmatch(row.text) for row in rows)
    is_grass = headings[:2] == ["azimuth", "horizon height"] or (
        is_bare_grass and all(abs(row.numbers[1] or 0) < math.pi / 2 for row in rows)
    )
    return Evidence(table.prose, maker="GRASS" if is_grass else None)


def _is_one_column_of_azimuths(rows: list[NumberRow], headings: list[str]) -> bool:
    """Say whether what look like pairs are azimuths with decimal commas.

    `0,0`, `7,5`, `15,0`, `22,5` go round in equal steps only as decimals. Where the numbers before
    the commas are in equal steps by themselves, as in `0,25`, `90,20`, `180,22`, `270,20`, they are
    the azimuths of pairs, unless the heading says that there are only azimuths.
    """
    texts = [row.text.strip(' "') for row in rows]
    if len(headings) == 2 or not all(re.fullmatch(r"-?\d+,\d+", text) for text in texts):
        return False
    steps_deg = np.diff([number_in(text) or 0.0 for text in texts])
    # Equal steps that were rounded to one decimal differ by up to 0.1°.
    if steps_deg.size < 3 or not np.ptp(steps_deg) < 0.11:
        return False
    whole_steps_deg = np.diff([float(text.partition(",")[0]) for text in texts])
    is_headed_so = len(headings) == 1 and columns.names_only_azimuths(headings[0])
    return bool(np.ptp(whole_steps_deg) > 0.0) or is_headed_so


def _width(rows: list[NumberRow]) -> int:
    """Return how many numbers most rows have, and refuse a row that has more."""
    widths = [sum(number is not None for number in row.numbers) for row in rows]
    usual = max(set(widths), key=widths.count)
    for row, width in zip(rows, widths, strict=True):
        if width > usual:
            raise row.refusal(f"has {width} numbers where other rows have {usual}.")
    return usual


def _pairs(
    form: str,
    rows: list[NumberRow],
    headings: list[str],
    indexes: tuple[int, int],
    evidence: Evidence,
) -> _ProfileAsWritten:
    names = [headings[at] if at < len(headings) else "" for at in indexes]
    azimuths, elevations = (
        Column(columns.words_of(name), _numbers(rows, at, what))
        for name, at, what in zip(names, indexes, ("an azimuth", "an elevation"), strict=True)
    )
    if columns.AZIMUTH.search(azimuths.heading):  # Else the line may be a title about a place.
        evidence = evidence._replace(heading=names[0])
    return _ProfileAsWritten(form, rows, azimuths, elevations, evidence)


def _heights(
    form: str, rows: list[NumberRow], heading: str, evidence: Evidence
) -> _ProfileAsWritten:
    for row in rows:
        if len(row.numbers) > 1:
            raise row.refusal(f"has several values where other rows have one.{_IF_DECIMALS}")
    elevations = _numbers(rows, 0, "an elevation")
    if len(rows) < _FEWEST_HEIGHTS:
        raise Refusal(f"horizon has too few values to go round the sky: {len(rows)}. {_FORMS}")
    return _ProfileAsWritten(form, rows, None, Column(heading, elevations), evidence)


def _numbers(rows: list[NumberRow], index: int, what: str) -> list[float]:
    values = []
    for row in rows:
        value = row.numbers[index] if index < len(row.numbers) else None
        if value is None:
            hint = _IF_DECIMALS if row.text.strip().isdigit() else ""
            raise row.refusal(f"has no number for {what}. Correct or remove that line.{hint}")
        values.append(value)
    return values


def _from_json(text: str) -> _ProfileAsWritten:
    """Read PVGIS's JSON, a list of pairs or of objects, or a list of elevations."""
    try:
        data = json.loads(text, parse_int=float)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise Refusal(f"horizon starts as JSON but breaks off or is malformed{where}.") from None
    for key in ("outputs", "horizon_profile"):
        data = data.get(key, data) if isinstance(data, dict) else data
    if not isinstance(data, list) or not data:
        raise Refusal(f"horizon is JSON with no outputs.horizon_profile list. {_FORMS}")

    keys = list(data[0]) if isinstance(data[0], dict) else []
    rows = [
        NumberRow(0, f"point {at}", _json_numbers(point, keys)) for at, point in enumerate(data, 1)
    ]
    if all(isinstance(point, float) for point in data):
        return _heights("a JSON list in equal steps", rows, "", Evidence())
    indexes = columns.headed_columns(keys) if keys else (0, 1)
    if indexes is None:
        raise Refusal(f'horizon\'s points have no keys such as "azimuth" and "elevation". {_FORMS}')
    if "H_hor" in keys:
        return _pairs("PVGIS JSON", rows, keys, indexes, Evidence(maker="PVGIS"))
    evidence = Evidence(maker="GRASS" if "horizon_height" in keys else None)
    return _pairs("JSON pairs of azimuth and elevation", rows, keys, indexes, evidence)


def _json_numbers(point: Any, keys: list[str]) -> list[float | None]:
    if isinstance(point, dict):
        point = [point.get(key) for key in keys]
    cells = point if isinstance(point, list) else [point]
    values = [number_in(cell.strip()) if isinstance(cell, str) else cell for cell in cells]
    return [v if isinstance(v, float) and math.isfinite(v) else None for v in values]


def _in_order(
    azimuths: list[float], elevations: list[float], orientation: AzimuthConvention
) -> Profile:
    """Sort the points clockwise from north. Two points at one azimuth make an upright edge."""
    azimuths = [orientation.bearing_deg(azimuth) for azimuth in azimuths]
    # The two points of an edge keep their written order, so a backward list is turned first.
    if sum(after < before for before, after in pairwise(azimuths)) * 2 > len(azimuths):
        azimuths, elevations = azimuths[::-1], elevations[::-1]
    written = np.array(azimuths)
    azimuth_deg = written % 360.0
    # Where the profile closes on itself (0 and 360), its last point comes before its first.
    order = np.lexsort((np.arange(written.size), -written, azimuth_deg))
    return profile_through(azimuth_deg[order], np.array(elevations)[order])


def profile_through(azimuth_deg: Floats, elevation_deg: Floats) -> Profile:
    """Make the profile through points that are in order of azimuth.

    Interpolation needs azimuths that rise, and an upright edge has two that are equal. So all are
    spread a hair apart.
    """
    apart_deg = _UPRIGHT_DEG * np.arange(azimuth_deg.size) / azimuth_deg.size
    return Profile(azimuth_deg + apart_deg, elevation_deg)
