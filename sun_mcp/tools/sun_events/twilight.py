"""Twilight as a result gives it, with the reason for each event that is missing."""

import numpy as np

from sun_mcp.common.date_spans import on_dates
from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.twilight import BANDS_DEG, LEVELS_DEG, Twilights
from sun_mcp.core.units import Bools
from sun_mcp.framework.results import Part, Period
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import in_words
from sun_mcp.render.table import Columns, Table, TimeColumn, by_day

RULE = (
    "Civil, nautical and astronomical twilight end at −6°, −12° and −18°. The golden hour runs "
    "from −4° to 6°, and the blue hour from −6° to −4°."
)


class Twilight(Part):
    civil_dawn: str | None
    civil_dusk: str | None
    nautical_dawn: str | None
    nautical_dusk: str | None
    astronomical_dawn: str | None
    astronomical_dusk: str | None
    golden_hour: list[Period]
    blue_hour: list[Period]


def twilight_table(found: Twilights, zone: Zone, step_days: int) -> Table:
    """List every Nth day's twilight, with the fields of `Twilight`."""
    columns: Columns = {}
    for name, crossings in found.levels.items():
        columns[f"{name}_dawn"] = TimeColumn(zone, crossings.rise_s[::step_days])
        columns[f"{name}_dusk"] = TimeColumn(zone, crossings.set_s[::step_days])
    for name, band in found.bands.items():
        columns[name] = by_day(zone, band, found.midnights_s, step_days)
    return Table.of("Twilight", **columns)


def twilight_notes(found: Twilights, dates: Dates) -> list[str]:
    """Write a note on each kind of twilight that some days lack, whether or not they are listed."""
    gaps: list[tuple[Bools, str, str]] = []
    for name, crossings in found.levels.items():
        no_dawn, no_dusk = np.isnan(crossings.rise_s), np.isnan(crossings.set_s)
        above, level = crossings.hours_above > 12.0, f"{LEVELS_DEG[name]:g}°"
        gaps += [
            (no_dawn & no_dusk & above, f"{name} dawn or dusk", f"stays above {level}"),
            (no_dawn & no_dusk & ~above, f"{name} dawn or dusk", f"stays below {level}"),
            (no_dawn & ~no_dusk, f"{name} dawn", f"starts the day above {level}"),
            (no_dusk & ~no_dawn, f"{name} dusk", f"ends the day above {level}"),
        ]
    for name, band in found.bands.items():
        why = "is never between {:g}° and {:g}°".format(*BANDS_DEG[name])
        gaps.append((band.seconds_between(found.midnights_s) < 1e-3, in_words(name), why))
    return [
        f"No {what} {on_dates(dates.where(missing))}: the Sun {why}."
        for missing, what, why in gaps
        if missing.any()
    ]
