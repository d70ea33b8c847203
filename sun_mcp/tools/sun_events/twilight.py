"""Twilight as a result gives it, with the reason for each event that is missing."""

import numpy as np

from sun_mcp.common.sentences import on_dates
from sun_mcp.core.sky.twilight import BANDS_DEG, LEVELS_DEG, Twilights
from sun_mcp.core.units import Bools
from sun_mcp.framework.results import Part, Period, Stamp, rows_of, spans, stamps
from sun_mcp.inputs.when import Dates
from sun_mcp.render.table import Columns, Table

RULE = (
    "Civil, nautical and astronomical twilight end at −6°, −12° and −18°. The golden hour runs "
    "from −4° to 6°, and the blue hour from −6° to −4°."
)


class Twilight(Part):
    civil_dawn: Stamp | None
    civil_dusk: Stamp | None
    nautical_dawn: Stamp | None
    nautical_dusk: Stamp | None
    astronomical_dawn: Stamp | None
    astronomical_dusk: Stamp | None
    golden_hour: list[Period]
    blue_hour: list[Period]


def twilight_rows(found: Twilights, dates: Dates, listed: slice) -> list[Twilight]:
    """For some of the days."""
    zone, starts_s, ends_s = dates.site.zone, found.midnights_s[:-1], found.midnights_s[1:]
    columns: Columns = {}
    for name, crossings in found.levels.items():
        columns[f"{name}_dawn"] = stamps(zone, crossings.rise_s[listed])
        columns[f"{name}_dusk"] = stamps(zone, crossings.set_s[listed])
    for name, band in found.bands.items():
        columns[name] = spans(zone, band, starts_s[listed], ends_s[listed])
    return rows_of(Twilight, **columns)


def twilight_notes(found: Twilights, dates: Dates) -> list[str]:
    """For every day, listed or not."""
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
        gaps.append((band.seconds_between(found.midnights_s) < 1e-3, name.replace("_", " "), why))
    return [
        f"No {what} {on_dates(np.array(dates.labels)[missing].tolist())}: the Sun {why}."
        for missing, what, why in gaps
        if missing.any()
    ]


def twilight_tables(dates: list[str], columns: Columns) -> list[Table]:
    """Two tables, since one would be too wide for a page."""
    times = {name: cells for name, cells in columns.items() if name not in BANDS_DEG}
    return [
        Table.of("Twilight", **({"date": dates} | times)),
        Table.of("Light", **({"date": dates} | {name: columns[name] for name in BANDS_DEG})),
    ]
