"""Where a compass points, by the World Magnetic Model."""

from datetime import date
from typing import NamedTuple

FIRST_YEAR, LAST_YEAR = 2010, 2029
# The model's own zones of caution and blackout, by the strength of the level field.
_WEAK_NT, _USELESS_NT = 6_000.0, 2_000.0


class MagneticField(NamedTuple):
    """The Earth's field at a place, as a compass meets it.

    Declination is positive where the needle points east of true north.
    """

    declination_deg: float
    level_nt: float

    @property
    def is_weak(self) -> bool:
        return self.level_nt < _WEAK_NT

    @property
    def is_useless(self) -> bool:
        return self.level_nt < _USELESS_NT


def field_at(latitude: float, longitude: float, day: date) -> MagneticField | None:
    """Return the field at sea level, or None outside the model's years."""
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        return None
    from pygeomag import GeoMag, decimal_year_from_date

    found = GeoMag(base_year=day.year).calculate(
        latitude, longitude, 0, decimal_year_from_date(day)
    )
    return MagneticField(found.d, found.h)
