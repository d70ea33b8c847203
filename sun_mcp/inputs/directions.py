"""A direction as a compass point or as degrees."""

import re
from datetime import date
from typing import NamedTuple

from sun_mcp.core.magnetism import FIRST_YEAR, LAST_YEAR, field_at
from sun_mcp.core.units import COMPASS_POINTS
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.spelling import plain
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal, quoted

# Which north a bearing is from, written after it: "195 magnetic", "195°M" or "195 (true)".
_NORTH = re.compile(r",? ?\(?(?:(?P<magnetic>magnetic|mag\.?|(?<=[\d°])m)|true|(?<=[\d°])t)\)?$")
_YEARS = f"The World Magnetic Model here covers {FIRST_YEAR} to {LAST_YEAR}."


class Bearing(NamedTuple):
    """A direction in degrees clockwise from true north.

    `vagueness_deg` is how far to either side a compass word such as SW reaches. For a number it is
    0.
    """

    azimuth_deg: float
    vagueness_deg: float


class Compass(NamedTuple):
    """A reader of one call's directions, whose place and date say where magnetic north is."""

    site: Site
    day: date
    today: date
    notes: list[str]

    def bearing(self, text: str, argument: str) -> Bearing:
        """Read a direction such as `SW`, `south facing`, `225` or `195 magnetic`."""
        written = plain(text)
        north = _NORTH.search(written)
        bearing = _true_bearing(written[: north.start()] if north else written, text, argument)
        if not north or not north["magnetic"]:
            return bearing
        # For a date outside the model's years, the compass was most likely read today.
        day = self.day if FIRST_YEAR <= self.day.year <= LAST_YEAR else self.today
        if (declination_deg := self._replace(day=day).declination_deg()) is None:
            raise Refusal(
                f"{argument} {quoted(text)} cannot be used. {_YEARS} Give a true bearing."
            )
        true_deg = round(bearing.azimuth_deg + declination_deg, 2) % 360.0
        note = (
            f"{argument} {quoted(text)} is {true_deg:.1f}° from true north, for a compass read on "
            f"{day}, when it points {told_declination(declination_deg)}."
        )
        self.notes.append(for_caller(note))
        return bearing._replace(azimuth_deg=true_deg)

    def declination_deg(self) -> float | None:
        """Find the magnetic declination, with a note if there is none or a compass is unsure."""
        field = field_at(self.site.latitude, self.site.longitude, self.day)
        if field is None:
            self.notes.append(f"There is no magnetic bearing for {self.day.year}. {_YEARS}")
        elif field.is_weak:
            trust = "is of no use" if field.is_useless else "may be several degrees off"
            self.notes.append(f"This is near a magnetic pole, where a compass {trust}.")
        return field.declination_deg if field else None


def told_declination(declination_deg: float) -> str:
    """Say a magnetic declination as `3.2° east of true north`."""
    return f"{abs(declination_deg):.1f}° {'west' if declination_deg < 0 else 'east'} of true north"


def _true_bearing(written: str, text: str, argument: str) -> Bearing:
    """Read degrees or a compass point. `text` is the whole argument, for a refusal."""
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
        '"SW", or 0 to 360 degrees clockwise from north (east 90, south 180). For a '
        'compass reading, write "195 magnetic".'
    )
