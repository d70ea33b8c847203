"""A time and some angles as the last cells of many lines of CSV.

The text is pieced together from tables, which is several times faster than formatting each number.
"""

import numpy as np

from sun_mcp.core.units import Floats

_MINUTES = np.array([f"T{minute // 60:02}:{minute % 60:02}:" for minute in range(1440)], "S")
_SECONDS = np.array([f"{second:02}+00:00" for second in range(60)], "S")
_DEGREES = np.array([[f",{sign}{whole}." for whole in range(360)] for sign in ("", "-")], "S")
_DECIMALS = np.array([f"{part:04}" for part in range(10_000)], "S")


def line_ends(utc_s: Floats, angles_deg: Floats) -> list[str]:
    """Such as `,2026-06-21T12:00:00+00:00,-3.1416` and a line break. Empty where time is NaN."""
    day, second = np.divmod(np.rint(np.nan_to_num(utc_s)).astype(np.int64), 86_400)
    days, which = np.unique(day, return_inverse=True)
    dates = np.char.add(b",", days.astype("datetime64[D]").astype("S10"))
    pieces = [dates[which], _MINUTES[second // 60], _SECONDS[second % 60]]
    for steps in np.rint(np.nan_to_num(angles_deg.T) * _DECIMALS.size).astype(np.int64):
        whole, part = np.divmod(np.abs(steps), _DECIMALS.size)
        pieces += [_DEGREES[(steps < 0) * 1, whole % 360], _DECIMALS[part]]
    pieces.append(np.full(utc_s.size, b"\r\n"))
    # Each piece is padded to its table's width with zero bytes.
    text = np.hstack([piece.view(np.uint8).reshape(-1, piece.itemsize) for piece in pieces])
    is_empty, cells = np.isnan(utc_s), 1 + angles_deg.shape[1]
    text[is_empty, :-2] = 0
    text[is_empty, :cells] = ord(",")
    return text.tobytes().replace(b"\0", b"").decode().splitlines(keepends=True)
