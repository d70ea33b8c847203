"""Dawn, dusk, and the golden and blue hours of each solar day."""

from typing import Any

import numpy as np

from sun_mcp.core.sky import atmosphere
from sun_mcp.core.sky.precise import DailyCrossings, PreciseSun
from sun_mcp.core.units import Bools
from sun_mcp.inputs.when import Dates
from sun_mcp.render.table import Columns, Table, spans, stamps
from sun_mcp.toolkit import results
from sun_mcp.toolkit.sentences import on_dates

RULE = (
    "Civil, nautical and astronomical twilight end at −6°, −12° and −18°. The golden hour runs "
    "from −4° to 6°, and the blue hour from −6° to −4°."
)
_LEVELS_DEG = {
    "civil": atmosphere.CIVIL_DEG,
    "nautical": atmosphere.NAUTICAL_DEG,
    "astronomical": atmosphere.ASTRONOMICAL_DEG,
}
BANDS_DEG = {"golden_hour": atmosphere.GOLDEN_HOUR_DEG, "blue_hour": atmosphere.BLUE_HOUR_DEG}


class Twilight(results.Part):
    civil_dawn: str | None
    civil_dusk: str | None
    nautical_dawn: str | None
    nautical_dusk: str | None
    astronomical_dawn: str | None
    astronomical_dusk: str | None
    golden_hour: list[results.Period]
    blue_hour: list[results.Period]


def twilight_columns(sun: PreciseSun, dates: Dates, notes: list[str]) -> Columns:
    """The fields of `Twilight`, with a note for each that is missing."""
    zone, midnights_s = dates.site.zone, sun.midnights_s(dates.mean_noons_s)

    def explain(missing: Bools, what: str, why: str) -> None:
        if missing.any():
            notes.append(f"No {what} {on_dates(np.array(dates.labels)[missing].tolist())}: {why}.")

    columns: dict[str, Any] = {}
    for name, level_deg in _LEVELS_DEG.items():
        found = sun.daily_crossings(level_deg, midnights_s)
        columns[f"{name}_dawn"] = stamps(zone, found.rise_s)
        columns[f"{name}_dusk"] = stamps(zone, found.set_s)
        for missing, events, why in _gaps(found):
            explain(missing, f"{name} {events}", f"the Sun {why} {level_deg:g}°")
    for name, levels_deg in BANDS_DEG.items():
        low, high = (sun.crossings(deg, midnights_s[0], midnights_s[-1]) for deg in levels_deg)
        band = low.positive() - high.positive()
        columns[name] = spans(zone, band, midnights_s[:-1], midnights_s[1:])
        why = "the Sun is never between {:g}° and {:g}°".format(*levels_deg)
        explain(np.array([not cell for cell in columns[name]]), name.replace("_", " "), why)
    return columns


def tables(dates: list[str], columns: Columns) -> list[Table]:
    """Two tables, since one would be too wide for a page."""
    times = {name: cells for name, cells in columns.items() if name not in BANDS_DEG}
    return [
        Table.of("Twilight", {"date": dates} | times),
        Table.of("Light", {"date": dates} | {name: columns[name] for name in BANDS_DEG}),
    ]


def _gaps(found: DailyCrossings) -> list[tuple[Bools, str, str]]:
    no_dawn, no_dusk = np.isnan(found.rise_s), np.isnan(found.set_s)
    above = found.hours_above > 12.0
    return [
        (no_dawn & no_dusk & above, "dawn or dusk", "stays above"),
        (no_dawn & no_dusk & ~above, "dawn or dusk", "stays below"),
        (no_dawn & ~no_dusk, "dawn", "starts the day above"),
        (no_dusk & ~no_dawn, "dusk", "ends the day above"),
    ]
