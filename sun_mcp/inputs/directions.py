"""A direction as a compass point or as degrees."""

import re
from typing import NamedTuple

from sun_mcp.core.units import COMPASS_POINTS
from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal, quoted


class Bearing(NamedTuple):
    """Degrees clockwise from true north, and the half-width of a compass word (0 for a number)."""

    azimuth_deg: float
    vagueness_deg: float


def parse_bearing(text: str, argument: str) -> Bearing:
    """`SW`, `south-west`, `south facing` or `225`."""
    written = plain(text)
    if number := re.fullmatch(r"\+?(\d{1,3}(?:[.,]\d+)?) ?(?:°|deg|degrees)?", written):
        degrees = float(number[1].replace(",", "."))
        if degrees <= 360:
            return Bearing(degrees % 360, 0.0)
    letters = re.sub(
        r"(n)orth|(s)outh|(e)ast|(w)est|facing|due|[ .-]", r"\1\2\3\4", written
    ).upper()
    if letters in COMPASS_POINTS:
        return Bearing(22.5 * COMPASS_POINTS.index(letters), 11.25 if len(letters) == 3 else 22.5)
    raise Refusal(
        f"{argument} {quoted(text)} is not a direction. Give an English compass point such as "
        '"SW", or 0 to 360 degrees clockwise from north (east 90, south 180).'
    )
