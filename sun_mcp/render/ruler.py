"""Lengths in the unit that the user wrote them in."""

from typing import NamedTuple

from sun_mcp.core.units import FOOT_M

_ANY_ROOM_M = 20.0


class Ruler(NamedTuple):
    """The unit in which a headline and a picture give lengths. Results are always in metres."""

    unit: str
    unit_m: float

    def number(self, length_m: float, form: str = "g") -> str:
        """Say a length with no unit. Feet are rounded to two decimals, to hide the conversion."""
        length = length_m / self.unit_m
        return format(length if self == METRES or "f" in form else round(length, 2), form)

    def reach(self, reach_m: float) -> str:
        """Say how far sun gets into a room. A very low Sun's reach is said only as `over 20 m`."""
        if reach_m >= _ANY_ROOM_M:
            return f"over {self.length(_ANY_ROOM_M, '.0f')}"
        return self.length(reach_m, ".1f")

    def length(self, length_m: float, form: str = "g") -> str:
        """Say a length as `6.5 m` or `21.33 ft`."""
        return f"{self.number(length_m, form)} {self.unit}"

    def point(self, form: str, *point_m: float) -> str:
        """Write a point of a plan so that it can be given back, as `7.5,11` or `20,45 ft`."""
        written = ",".join(self.number(at_m, form) for at_m in point_m)
        return written if self == METRES else f"{written} {self.unit}"

    def position(self, form: str, x_m: float, y_m: float) -> str:
        """Say a point of a plan for a reader, as `x 7.5 m, y 11 m`."""
        return f"x {self.length(x_m, form)}, y {self.length(y_m, form)}"

    def area(self, area_m2: float) -> str:
        """Say an area as `84 m²`, with decimals only if it is small."""
        area = area_m2 / self.unit_m**2
        return f"{area:,.{0 if area >= 10 else 2}f} {self.unit}²"


METRES, FEET = Ruler("m", 1.0), Ruler("ft", FOOT_M)
