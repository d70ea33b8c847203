"""Values as a sentence says them."""

import math

from sun_mcp.core.units import compass_point

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def fixed(value: float, decimals: int = 2) -> str:
    """With no minus on a zero."""
    return f"{value:z.{decimals}f}"


def bearing(azimuth_deg: float) -> str:
    """`199.21° (SSW)`."""
    return f"{round(azimuth_deg, 2) % 360:.2f}° ({compass_point(azimuth_deg)})"


def height(elevation_deg: float) -> str:
    """`77.04° above the horizon`."""
    return f"{abs(elevation_deg):.2f}° {'below' if elevation_deg < 0 else 'above'} the horizon"


def duration(hours: float) -> str:
    """`14 h 34 min`."""
    whole, minutes = divmod(round(hours * 60), 60)
    return f"{whole} h {minutes:02} min" if whole else f"{minutes} min"


def clock(stamp: str, on_date: str | None = None) -> str:
    """`18:58:26`, followed by its date unless that is `on_date`."""
    time = stamp[11:19].removesuffix(":00")
    return time if stamp[:10] == on_date else f"{time} on {stamp[:10]}"


def moment(stamp: str) -> str:
    """`12:00 on 2024-06-15 (UTC+09:00)`."""
    return f"{clock(stamp)} (UTC{stamp[19:]})"


def solar_time(hour_angle_deg: float) -> str:
    """What a sundial shows."""
    minutes, seconds = divmod(round((hour_angle_deg + 180.0) * 240.0) % 86_400, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def counted(count: int, noun: str) -> str:
    """`1 day`, `1,200 days`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def panel(tilt_deg: float, azimuth_deg: float) -> str:
    """`tilted 35° towards 180° (S)`, or `lying flat`."""
    towards = f"{round(azimuth_deg, 1) % 360:g}° ({compass_point(azimuth_deg)})"
    return f"tilted {tilt_deg:g}° towards {towards}" if tilt_deg else "lying flat"


def rounded(value: float, uncertainty_percent: float) -> str:
    """With no more digits than mean something: `10,700` for 10,732 ± 5%."""
    decimals = -math.floor(math.log10(max(value, 0.1) * min(uncertainty_percent, 9.0) / 100.0))
    return f"{round(value, decimals):,.{max(decimals, 0)}f}"
