"""Values as a sentence says them."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, timedelta

from sun_mcp.core.localtime import MONTH_NAMES, offset_text
from sun_mcp.core.units import compass_point

LEAST_TOLD_H = 0.5 / 60.0
"""The least time that is told as a loss. Anything less would be printed as 0 min."""
MONTHS = tuple(name[:3] for name in MONTH_NAMES)


def fixed(value: float, decimals: int = 2) -> str:
    """Say a number to so many decimals, with no minus on a zero."""
    return f"{value:z.{decimals}f}"


def bearing(azimuth_deg: float) -> str:
    """Say an azimuth as `199.21° (SSW)`."""
    return f"{round(azimuth_deg, 2) % 360:.2f}° ({compass_point(azimuth_deg)})"


def facing(azimuth_deg: float) -> str:
    """Say the way that a wall or a panel looks, as `SSW (199°)`."""
    return f"{compass_point(azimuth_deg)} ({round(azimuth_deg) % 360}°)"


def height(elevation_deg: float) -> str:
    """Say an elevation as `77.04° above the horizon`."""
    return f"{abs(elevation_deg):.2f}° {'below' if elevation_deg < 0 else 'above'} the horizon"


def duration(hours: float) -> str:
    """Say a length of time as `14 h 34 min`."""
    whole, minutes = divmod(round(hours * 60), 60)
    return f"{whole} h {minutes:02} min" if whole else f"{minutes} min"


def round_duration(hours: float) -> str:
    """Say a length of time as `duration` does, but a whole number of hours as `14 h`."""
    whole, minutes = divmod(round(hours * 60), 60)
    return duration(hours) if minutes else f"{whole} h"


def lost_as_printed_h(before_h: float, after_h: float) -> float:
    """Subtract two lengths of time in whole minutes, so that the three add up when printed."""
    return (round(before_h * 60) - round(after_h * 60)) / 60


def direct_sun(hours: float) -> str:
    """Say a day's total as `Direct sun 6 h 43 min`, or `No direct sun`."""
    return f"Direct sun {duration(hours)}" if hours else "No direct sun"


def clock(time: datetime, on_date: date | None = None) -> str:
    """Say a time as `18:58:26`, followed by its date unless that is `on_date`."""
    shown = time.time().isoformat("seconds" if time.second else "minutes")
    return shown if time.date() == on_date else f"{shown} on {time.date()}"


def minute(time: datetime, on_date: date | None = None) -> str:
    """Say a time as `clock` does, to the nearest minute of its own date."""
    later = time + timedelta(seconds=30)
    return clock((later if later.date() == time.date() else time).replace(second=0), on_date)


def period(
    start: datetime,
    end: datetime,
    on_date: date | None,
    say: Callable[[datetime, date | None], str] = clock,
) -> str:
    """Say `from 08:38 to 17:25`. A date that both ends share is said only once."""
    start_date = end.date() if end.date() == start.date() else on_date
    return f"from {say(start, start_date)} to {say(end, on_date)}"


def capital(text: str) -> str:
    """Start a text with a capital, and keep its others, which `str.capitalize` would not."""
    return text[0].upper() + text[1:]


def lit(illumination_percent: float) -> str:
    """Say how much of the Moon shines, as `91% lit`."""
    return f"{illumination_percent:.0f}% lit"


def moment(time: datetime) -> str:
    """Say a time as `12:00 on 2024-06-15 (UTC+09:00)`."""
    return f"{clock(time)} (UTC{utc_offset(time)})"


def utc_offset(time: datetime) -> str:
    """Say how far a time's clock is ahead of UTC, as `+09:00`."""
    return offset_text((time.utcoffset() or timedelta()).total_seconds())


def in_words(name: str) -> str:
    """Say a name such as `polar_day` as `polar day`."""
    return name.replace("_", " ")


def solar_time(hour_angle_deg: float) -> str:
    """Say what a sundial shows at an hour angle, as `14:30:00`."""
    minutes, seconds = divmod(round((hour_angle_deg + 180.0) * 240.0) % 86_400, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def counted(count: int, noun: str) -> str:
    """Say a count with its noun, as `1 day` or `1,200 days`."""
    plural = f"{noun[:-1]}ies" if re.search("[^aeiou]y$", noun) else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def listed(parts: Sequence[str]) -> str:
    """Say one or more things as `a, b and c`."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def cut(name: str, most_chars: int) -> str:
    """Shorten a name that is too long for a chart, as `the neighb…`."""
    return name if len(name) <= most_chars else name[: most_chars - 1] + "…"


def span_of_months(months: Sequence[int]) -> str:
    """Say a run of months, numbered from 1, as `Nov to Apr`."""
    first, last = MONTHS[months[0] - 1], MONTHS[months[-1] - 1]
    return f"{first} to {last}" if len(months) > 1 else first


def panel(tilt_deg: float, azimuth_deg: float) -> str:
    """Say a panel's angles as `tilted 35° towards 180° (S)`, or `lying flat`."""
    towards = f"{round(azimuth_deg, 1) % 360:g}° ({compass_point(azimuth_deg)})"
    return f"tilted {tilt_deg:g}° towards {towards}" if tilt_deg else "lying flat"


def settings(tilts: Iterable[tuple[Sequence[int], float]]) -> str:
    """Say a panel's tilt in each run of months, as `12° for Apr to Aug, 48° for Sep to Mar`."""
    return ", ".join(f"{tilt_deg:g}° for {span_of_months(months)}" for months, tilt_deg in tilts)


def kilowatts(kw: float) -> str:
    """Say an inverter's size as `3.68 kW`."""
    return f"{round(kw, 2 if kw >= 0.1 else 4):,.10g} kW"


def rounded(value: float, uncertainty_percent: float) -> str:
    """Say a number with only the digits that its uncertainty allows: `10,700` for 10,732 ± 5%."""
    decimals = -math.floor(math.log10(max(value, 0.1) * min(uncertainty_percent, 9.0) / 100.0))
    return f"{shown:,.{max(decimals, 0)}f}" if (shown := round(value, decimals)) else "0"
