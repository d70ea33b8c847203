"""Which of a horizon's columns hold azimuth and elevation, and in what units."""

import math
import re
import statistics
from typing import NamedTuple

from sun_mcp.inputs.files.horizon.orientation import stated_in
from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal, quoted

AZIMUTH = re.compile(r"^a\b|^az|a[zc]imut|bearing|compass|^heading|direction|richtung")
_ELEVATION = re.compile(
    r"^h\b|^el|^alt|h hor|elev|height|hohe|hauteur|altura|horizon|angle|winkel|zenit"
)
_NOT_AN_ANGLE = re.compile(
    r"\b(?:k?m|met(?:er|re)s?|ft|feet|masl|percent|pct|gon|mils?)\b|%|dist|entfernung"
)
_NAMES_AN_ANGLE = re.compile(r"\b(?:deg|degrees?|grad|rad|radians?)\b|angle|winkel|h hor")
_RADIANS = re.compile(r"\brad(?:ians?)?\b")
# With fewer points than this, numbers that look like radians or zenith angles may be chance.
_FEWEST_TO_JUDGE = 8
_STEEPEST_LIKELY_DEG = 70.0


class Column(NamedTuple):
    """A column's heading, as `words_of` leaves it, and its numbers."""

    heading: str
    values: list[float]


def words_of(heading: str) -> str:
    """Reduce a heading to its words: `height_m` and `height (m)` both give `height m`."""
    return " ".join(re.findall(r"[^\W_]+|%", plain(heading)))


def names_only_azimuths(heading: str) -> bool:
    """Say whether a heading is that of azimuths, and not a title such as "azimuth and height"."""
    return bool(AZIMUTH.search(heading)) and not re.search(r"\b(?:el|alt|height|hohe)", heading)


def headed_columns(written: list[str]) -> tuple[int, int] | None:
    """Find the indexes of the azimuths' and the elevations' columns, if the headings say.

    Several headings may sound like heights, such as metres beside degrees. Each step below narrows
    them, unless that would leave none.
    """
    headings = list(map(words_of, written))
    azimuths = [at for at, heading in enumerate(headings) if AZIMUTH.search(heading)]
    # Of two columns of azimuths, one that says where it starts leaves no doubt.
    azimuths.sort(key=lambda at: "sun" in headings[at].split() or not stated_in(written[at]))
    heights = [
        at
        for at, heading in enumerate(headings)
        if _ELEVATION.search(heading) and at not in azimuths[:1] and "sun" not in heading.split()
    ]
    if not azimuths or not heights:
        return None
    heights = [at for at in heights if not names_only_azimuths(headings[at])] or heights
    angles = [at for at in heights if not _NOT_AN_ANGLE.search(headings[at])] or heights[:1]
    likeliest = [at for at in angles if _NAMES_AN_ANGLE.search(headings[at])] or angles
    likeliest = [at for at in likeliest if "zenit" not in headings[at]] or likeliest
    if len(likeliest) > 1 and any("dist" in heading for heading in headings):
        rivals = " or ".join(quoted(headings[at]) for at in likeliest[:3])
        raise Refusal(f'horizon\'s angle could be {rivals}. Head that one "elevation_deg".')
    return azimuths[0], likeliest[0]


def azimuths_deg(column: Column, prose: str) -> list[float]:
    """Return a column of azimuths in degrees. Radians are converted where the file names them."""
    within_a_turn = max(map(abs, column.values)) < 2.0 * math.pi + 0.01
    if _RADIANS.search(column.heading) or (within_a_turn and _RADIANS.search(prose)):
        return [round(math.degrees(value), 3) for value in column.values]
    if within_a_turn and len(column.values) >= _FEWEST_TO_JUDGE:
        raise Refusal(
            "horizon's azimuths all lie within 6.3, so they look like radians. Head the columns "
            '"azimuth_rad,elevation_rad", or give degrees.'
        )
    return column.values


def elevations_deg(column: Column, prose: str, is_from_grass: bool = False) -> list[float]:
    """Return a column of elevations in degrees.

    Radians and zenith angles are converted where the file names them.
    """
    heading, values = column
    if _NOT_AN_ANGLE.search(heading):
        raise Refusal(
            f"horizon's column {quoted(heading)} is not an angle in degrees. Give each point's "
            "angle above level, atan(height ÷ distance), or use obstacles."
        )
    says_degrees = re.search(r"\b(?:deg|degrees?|grad)\b", heading)
    could_be_radians = not says_degrees and 0 < max(map(abs, values)) < math.pi / 2 + 0.3
    if _RADIANS.search(heading) or (could_be_radians and _RADIANS.search(prose)):
        values = [math.degrees(value) for value in values]
    elif could_be_radians and is_from_grass:
        raise Refusal(
            "horizon looks like GRASS's r.horizon, whose heights are radians unless it was run "
            'with -d. Head that column "elevation_rad" or "elevation_deg".'
        )
    says_elevation = re.search(r"^el|elev|^alt|h hor", heading)
    is_steep = statistics.median(values) > _STEEPEST_LIKELY_DEG
    if "zenit" in heading or (is_steep and not says_elevation and "zenit" in prose):
        return [90.0 - value for value in values]
    if is_steep and not says_elevation and len(values) >= _FEWEST_TO_JUDGE and max(values) < 100:
        raise Refusal(
            f"horizon is mostly over {_STEEPEST_LIKELY_DEG:g}°, so these look like zenith angles. "
            'Head that column "zenith" or "elevation".'
        )
    return values
