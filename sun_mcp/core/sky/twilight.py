"""Dawn, dusk, and the golden and blue hours of consecutive solar days."""

from typing import NamedTuple

from sun_mcp.core.periods import Periods
from sun_mcp.core.sky import atmosphere
from sun_mcp.core.sky.precise import DailyCrossings, PreciseSun
from sun_mcp.core.units import Floats

LEVELS_DEG = {
    "civil": atmosphere.CIVIL_DEG,
    "nautical": atmosphere.NAUTICAL_DEG,
    "astronomical": atmosphere.ASTRONOMICAL_DEG,
}
BANDS_DEG = {"golden_hour": atmosphere.GOLDEN_HOUR_DEG, "blue_hour": atmosphere.BLUE_HOUR_DEG}


class Twilights(NamedTuple):
    """The twilights of some days, by the names in `LEVELS_DEG` and `BANDS_DEG`."""

    midnights_s: Floats
    levels: dict[str, DailyCrossings]
    bands: dict[str, Periods]


def twilights(sun: PreciseSun, mean_noons_s: Floats) -> Twilights:
    """Find every kind of twilight on the solar days around these noons."""
    midnights_s = sun.midnights_s(mean_noons_s)

    def above(level_deg: float) -> Periods:
        return sun.crossings(level_deg, midnights_s[0], midnights_s[-1]).positive()

    return Twilights(
        midnights_s,
        {name: sun.daily_crossings(deg, midnights_s) for name, deg in LEVELS_DEG.items()},
        {name: above(low) - above(high) for name, (low, high) in BANDS_DEG.items()},
    )
