"""A table as people read it: headings with units, short times and few decimals."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from sun_mcp.render.phrases import fixed
from sun_mcp.render.table import Columns, Span, Spans, Stamps

_MISSING = "—"
# A field's name ends in its unit: the sign to print, and the decimals worth reading.
_UNITS = {
    "deg": ("°", 2), "rad": ("rad", 4), "h": ("h", 2), "min": ("min", 2), "s": ("s", 0),
    "m": ("m", 2), "au": ("au", 5), "kwh_m2": ("kWh/m²", 1), "percent": ("%", 1), "km": ("km", 1),
    "kwh": ("kWh", 1),
}  # fmt: skip
_HEADINGS = {
    "time_utc": "Time (UTC)",
    "kwh": "Electricity (kWh)",
    "kwh_m2": "Panel (kWh/m²)",
    "error_vs_precise_deg": "Error (°)",
}
_CIRCULAR = ("azimuth_deg", "direction_deg", "right_ascension_deg")


def readable(columns: Columns) -> dict[str, list[str]]:
    """Text cells by heading. A time drops the date and offset that its row or table supplies."""
    size = len(next(iter(columns.values())))
    timed = [cells for cells in columns.values() if isinstance(cells, Stamps | Spans)]
    by_row = [[stamp for cells in timed for stamp in _stamps(cells[row])] for row in range(size)]
    every = [stamp for row in by_row for stamp in row]
    on_dates = columns.get("date") or [None] * size
    offsets = [row[0][19:] if row else _MISSING for row in by_row]
    end = 16 if all(stamp[17:19] == "00" for stamp in every) else 19

    def time(stamp: str | None, row: int) -> str:
        if stamp is None:
            return _MISSING
        day = "" if stamp[:10] == on_dates[row] else f"{stamp[:10]} "
        return day + stamp[11:end] + ("" if stamp[19:] == offsets[row] else stamp[19:])

    def periods(cell: list[Span], row: int) -> str:
        return ", ".join(f"{time(p['start'], row)}–{time(p['end'], row)}" for p in cell) or _MISSING

    shown = {}
    for name, cells in columns.items():
        if isinstance(cells, Stamps):
            shown[heading(name)] = [time(cell, row) for row, cell in enumerate(cells)]
        elif isinstance(cells, Spans):
            shown[heading(name)] = [periods(cell, row) for row, cell in enumerate(cells)]
        else:
            shown[heading(name)] = [cell_text(name, cell) for cell in cells]
    if len({stamp[19:] for stamp in every}) > 1:
        shown["UTC offset"] = offsets
    return shown


def facts_of(record: dict[str, Any]) -> dict[str, str]:
    """One row as a list of facts."""
    return {heading(name): cell_text(name, value) for name, value in record.items()}


@lru_cache(maxsize=256)
def heading(name: str) -> str:
    """`Noon elevation (°)` for `noon_elevation_deg`."""
    unit = _unit(name)
    words = name.removesuffix(f"_{unit}").replace("_", " ").capitalize()
    return _HEADINGS.get(name) or (f"{words} ({_UNITS[unit][0]})" if unit else words)


def cell_text(name: str, value: object) -> str:
    """One value of the named field."""
    if value is None:
        return _MISSING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return str(value).replace("_", " ") if name in ("daylight", "phase") else str(value)
    if unit := _unit(name):
        return fixed(round(value, 2) % 360 if name.endswith(_CIRCULAR) else value, _UNITS[unit][1])
    return f"{value:z.15g}"


@lru_cache(maxsize=256)
def _unit(name: str) -> str | None:
    return next((unit for unit in _UNITS if f"_{name}".endswith(f"_{unit}")), None)


def _stamps(cell: str | list[Span] | None) -> Iterator[str]:
    if isinstance(cell, str):
        yield cell
    elif cell:
        for period in cell:
            yield period["start"]
            yield period["end"]
