"""What the answers about UV say, and the UV of one moment and its day."""

from datetime import date
from typing import NamedTuple, Self

import numpy as np

from sun_mcp.common.sky import LocalSky, precise_sun
from sun_mcp.core.energy.uv import periods_above, uv_index
from sun_mcp.render import phrases
from sun_mcp.render.table import Interval, intervals

PROTECTION_FROM = 3.0
"""The UV index from which the WHO advises protection."""
CAVEAT = (
    "That is for a clear sky at sea level: height and snow raise it. The WHO advises protection at "
    "3 or more."
)
NOTE = (
    "The UV index is for a clear sky at sea level, with the usual ozone for the month and "
    "latitude. Height, snow and thin ozone raise it: height by up to about a tenth for each "
    "1,000 m. The WHO advises protection from an index of 3."
)
ASSUMPTION = (
    "UV is by Madronich's (2007) formula for the real Sun, with NASA's SBUV ozone as averaged "
    "for the Helios project."
)


def told_index(index: float) -> str:
    """Say an index to a tenth, but never round it up to the level of protection."""
    return f"{min(index, PROTECTION_FROM - 0.1) if index < PROTECTION_FROM else index:.1f}"


def told_period(period: Interval, on_date: date | None) -> str:
    """Say a period as `from 08:38 to 17:25`. The model is too rough for seconds."""
    return phrases.period(*period, on_date, phrases.minute)


class DayOfUv(NamedTuple):
    """The index at one moment, and when on that date it calls for protection."""

    clear_sky_uv_index: float
    at_noon: float
    day: date
    strong: list[Interval]
    note: str = NOTE
    assumption: str = ASSUMPTION

    @classmethod
    def of(cls, sky: LocalSky) -> Self:
        """Find the UV of a sky's moment and day, for the real Sun whatever the sky's model."""
        dates, sun = sky.dates, precise_sun(sky.dates)
        utc_s = np.r_[sky.moment_s, sun.transits_s(dates.mean_noons_s[:1])]
        index, at_noon = uv_index(sun, utc_s).tolist()
        strong = periods_above(sun, PROTECTION_FROM, *dates.span_s)
        return cls(index, at_noon, dates.first, intervals(sky.site.zone, strong))

    @property
    def figures(self) -> dict[str, float]:
        """The fields that UV adds to a result."""
        return {"clear_sky_uv_index": round(self.clear_sky_uv_index, 2)}

    @property
    def told(self) -> str:
        """The sentences that UV adds to a headline."""
        index, peak = map(told_index, (self.clear_sky_uv_index, self.at_noon))
        periods = " and ".join(told_period(period, self.day) for period in self.strong)
        above = f", and is above 3 {periods}" if periods else ""
        return f"The UV index is {index}. That day it peaks at {peak}{above}. {CAVEAT}"
