"""Where a horizon file's azimuths start, and which way they run."""

import re
from typing import Literal, NamedTuple

from sun_mcp.inputs.spelling import plain, without_camel_case
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal

Zero = Literal["auto", "north", "south", "pvsyst"]

_CHOICES = (
    'Set horizon_zero to "north" (compass bearings), "south" (as in PVGIS: east is -90) or '
    '"pvsyst" (0 faces the equator, and east is negative).'
)
_POINTS_DEG = {"north": 0, "east": 90, "south": 180, "west": 270}
_SPELLINGS = {"nord": "north", "norte": "north", "sud": "south", "sur": "south", "ost": "east"}
_SPELLINGS |= {name[:length]: name for name in _POINTS_DEG for length in (1, None)}
_POINT = rf"(?:true |due )?(?P<point>{'|'.join(_SPELLINGS)})\b"
_ANGLE = r"(?<![\d.,])(?P<angle>[-+]?(?:0|90|180|270|360))(?:[.,]0+)?(?![.,]?\d) ?(?:deg\w*)?"
# The ways to say it: "0 = south", "south is 0" and "clockwise from south".
_STATEMENTS = (
    rf"{_ANGLE} ?(?:[=:]|is|at) ?{_POINT}",
    rf"\b{_POINT} ?(?:[=:]|is|at) ?{_ANGLE}(?! ?[=:])",
    rf"(?:clockwise|ccw|cw|measured|azimuths?|degrees|deg)\W+from {_POINT}(?P<angle>)",
)
# A heading may only name its zero, as in "azimuth_south" or "Azimuth (degrees west of south)".
_NAMED_ZERO = re.compile(
    r"\b(?:(?P<side>east|west) of (?:true |due )?)?(?P<point>north|south|nord|norte|sud|sur|n|s)"
    r"(?:erly|en)?(?:\W+(?:origin|zero|based|oriented|ref\w*|deg\w*|azimuth|c?cw|\w*clockwise))*\W*$"
)
_ANTICLOCKWISE = re.compile(
    r"(?:anti|counter)[- ]?clock|\bccw\b|gegen den uhrzeiger|anti-?hora|east (?:is )?positive"
)


class AzimuthConvention(NamedTuple):
    """The compass bearing of a file's 0°, and the sense of its angles."""

    zero_deg: int
    is_clockwise: bool = True

    def bearing_deg(self, azimuth_deg: float) -> float:
        """Convert a file's azimuth to a compass bearing, which may lie outside 0 to 360."""
        return self.zero_deg + (azimuth_deg if self.is_clockwise else -azimuth_deg)

    def __str__(self) -> str:
        point = next(name for name, deg in _POINTS_DEG.items() if deg == self.zero_deg)
        return f"0° = {point}, {'clockwise' if self.is_clockwise else 'anticlockwise'}"


_COMPASS, PVGIS = AzimuthConvention(0), AzimuthConvention(180)
_EVERY = [AzimuthConvention(deg, sense) for sense in (True, False) for deg in (0, 180, 90, 270)]


class Evidence(NamedTuple):
    """What a file shows of where its azimuths start. `prose` is its titles and comments."""

    prose: str = ""
    has_negative_azimuths: bool = False
    maker: Literal["PVGIS", "PVGIS, by its shape", "GRASS"] | None = None
    heading: str = ""
    """The heading of the column of azimuths."""


def stated_in(heading: str) -> list[AzimuthConvention]:
    """List the conventions that fit a heading, the usual one first. It is empty if it has none."""
    written = plain(without_camel_case(heading).replace("_", " ")).replace("°", "")
    if fitting := _fitting(written):
        return fitting
    if not (found := _NAMED_ZERO.search(written)):
        return []
    side = {"east": 90, "west": 270}.get(found["side"])
    zero_deg = _POINTS_DEG[_SPELLINGS[found["point"]]]
    senses = (AzimuthConvention(zero_deg, sense) for sense in (True, False))
    return [each for each in senses if side in (None, each.bearing_deg(90) % 360)]


def settle_orientation(
    file: Evidence, asked: Zero | None, latitude: float, notes: list[str]
) -> AzimuthConvention:
    """Decide where a file's azimuths start, and which way they run.

    The azimuths' own heading decides, then `asked`, then the file's comments.
    """
    pvsyst = PVGIS if latitude >= 0 else AzimuthConvention(0, is_clockwise=False)
    chosen = {"north": _COMPASS, "south": PVGIS, "pvsyst": pvsyst}.get(asked or "auto")
    if file.maker == "PVGIS":
        if chosen not in (None, PVGIS):
            notes.append(for_caller(f"horizon_zero was ignored: a PVGIS file always has {PVGIS}."))
        return PVGIS
    prose = plain(file.prose)
    fitting = _fitting(prose)
    if headed := stated_in(file.heading):
        # It may say where 0° is, and leave the sense to a comment.
        is_clockwise = not _ANTICLOCKWISE.search(prose)
        by_sense = [each for each in headed if is_clockwise or not each.is_clockwise]
        fitting = [each for each in by_sense if each in (fitting or ())] or by_sense or headed
        if chosen and chosen not in headed:
            notes.append(for_caller(f"horizon_zero was ignored: the heading says {fitting[0]}."))
            chosen = None
    if fitting is None and "pvsyst" in prose:
        fitting = [pvsyst]
    if fitting is None and file.maker == "PVGIS, by its shape":
        fitting = [PVGIS]
    if chosen:
        if fitting and chosen not in fitting:
            notes.append(
                for_caller(
                    f"The horizon itself suggests {fitting[0]}, but horizon_zero was followed. "
                    "To follow the file, leave horizon_zero out.",
                    f"The skyline's file suggests {fitting[0]}, but it was read as {chosen}.",
                )
            )
        elif asked == "south" and latitude < 0:
            notes.append(
                for_caller('If this horizon is from PVsyst, set horizon_zero to "pvsyst".')
            )
        return chosen
    if fitting is None:
        return _unstated(file)
    # Where both senses fit, clockwise is usual from north or south, but not from east or west.
    if not fitting or (len(fitting) > 1 and fitting[0].zero_deg in (90, 270)):
        raise Refusal(f"horizon's comments do not say clearly where 0° is. {_CHOICES}")
    return fitting[0]


def _fitting(prose: str) -> list[AzimuthConvention] | None:
    """List the orientations that fit all that the comments say. It is None if they say nothing."""
    said = [
        (int(found["angle"] or 0), _POINTS_DEG[_SPELLINGS[found["point"]]])
        for statement in _STATEMENTS
        for found in re.finditer(statement, prose)
    ]
    anticlockwise = bool(_ANTICLOCKWISE.search(prose))
    if not said:
        return [] if anticlockwise else None
    senses = [False] if anticlockwise else [True] if "clockwise" in prose else [True, False]
    return [
        orientation
        for orientation in _EVERY
        if orientation.is_clockwise in senses
        and all(orientation.bearing_deg(angle) % 360 == bearing for angle, bearing in said)
    ]


def _unstated(file: Evidence) -> AzimuthConvention:
    """Take compass bearings for a file that says nothing, unless it shows signs of another zero."""
    if file.maker == "GRASS":
        raise Refusal(
            "horizon looks like GRASS's r.horizon, whose azimuths run anticlockwise from east "
            'unless it was run with -c. Add a first line "# anticlockwise from east", or set '
            'horizon_zero to "north".'
        )
    if file.has_negative_azimuths:
        raise Refusal(f"horizon has negative azimuths, so 0° could be north or south. {_CHOICES}")
    return _COMPASS
