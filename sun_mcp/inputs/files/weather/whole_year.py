"""Whether a file's rows are one whole year in even steps, and when each is."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import DAY_S, HOUR_S, MINUTE_S, Floats
from sun_mcp.inputs.files.weather.records import Records
from sun_mcp.inputs.files.weather.sheet import at_line


class Year(NamedTuple):
    """Typical years mix months of many years, so all are put in one of the right length."""

    start_s: float
    end_s: float
    step_s: float
    middles_s: Floats


def whole_year(records: Records) -> Year:
    """It may begin in any month."""
    lines, month, day = records.lines, records.month, records.day
    year = 2024 if ((month == 2) & (day == 29)).any() else 2023
    edges = np.arange(f"{year}-01", f"{year + 1}-02", dtype="datetime64[M]")
    edges_s = edges.astype("datetime64[s]").astype(float)
    which = np.clip(month, 1, 12).astype(int) - 1
    is_real = (month == which + 1) & (day >= 1) & (day <= np.diff(edges_s)[which] / DAY_S)
    is_real &= (records.clock_h >= 0) & (records.clock_h <= 25)
    if not is_real.all():
        raise at_line(lines[is_real.argmin()], "has a date or a time that does not exist.")

    stamps_s = edges_s[which] + (day - 1) * DAY_S + np.rint(records.clock_h * 60) * MINUTE_S
    year_s = edges_s[-1] - edges_s[0]
    gaps_s = np.diff(stamps_s) % year_s
    step_s = float(np.median(gaps_s)) if gaps_s.size else HOUR_S
    if not 0 < step_s <= HOUR_S:
        raise at_line(lines[0], "starts rows that are not hourly or finer, in order of time.")
    if (gaps_s != step_s).any():
        at = int((gaps_s != step_s).argmax())
        is_gap = step_s < gaps_s[at] < year_s / 2
        missing = f"comes after a gap of {(gaps_s[at] - step_s) / HOUR_S:g} h"
        cause = missing if is_gap else "repeats a time or is out of order"
        raise at_line(lines[at + 1], f"{cause}. A whole year is needed, with no clock changes.")
    if (needed := round(year_s / step_s)) > len(lines):
        cause = f"is the last, after {len(lines):,} of a year's {needed:,} rows: it is cut short."
        raise at_line(lines[-1], cause)
    if needed < len(lines):
        raise at_line(lines[needed], "starts a second year. Give one year, or a typical one.")
    middles_s = stamps_s + (0.5 - records.stamped_at) * step_s - records.utc_offset_h * HOUR_S
    return Year(edges_s[0], edges_s[-1], step_s, middles_s)
