"""What a panel gains if its tilt is changed during the year."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from sun_mcp.core.energy.production import Production

# A panel that is a degree from its best tilt loses about 0.01%.
_TILTS_DEG = np.arange(0.0, 91.0, 2.0)


class Setting(NamedTuple):
    """A tilt, and the run of months for which it is kept. Months count from 1."""

    months: list[int]
    tilt_deg: float


class Retilting(NamedTuple):
    """The gains over the best fixed tilt, for a panel that always faces one way."""

    azimuth_deg: float
    twice_a_year_gain_percent: float
    monthly_gain_percent: float
    twice_a_year: tuple[Setting, Setting]


def retilting(production: Production, azimuth_deg: float) -> Retilting:
    """Try every tilt in every month, and every split of the year into two runs of months."""
    kwh = production.grid_kwh(_TILTS_DEG, np.array([azimuth_deg]))[:, 0]
    year_kwh = kwh.sum(axis=1, keepdims=True)
    # One run lies between two months' starts, and the other takes in the turn of the year.
    starts, ends = np.array(list(combinations(range(12), 2))).T
    so_far_kwh = kwh.cumsum(axis=1) - kwh
    run_kwh = so_far_kwh[:, ends] - so_far_kwh[:, starts]
    rest_kwh = year_kwh - run_kwh
    split_kwh = run_kwh.max(axis=0) + rest_kwh.max(axis=0)
    best = int(split_kwh.argmax())

    def gain_percent(adjusted_kwh: float) -> float:
        fixed_kwh = float(year_kwh.max())
        return max(100.0 * (adjusted_kwh / fixed_kwh - 1.0), 0.0) if fixed_kwh else 0.0

    def setting(first: int, end: int, tilt: np.intp) -> Setting:
        return Setting([month % 12 + 1 for month in range(first, end)], float(_TILTS_DEG[tilt]))

    return Retilting(
        azimuth_deg,
        twice_a_year_gain_percent=gain_percent(float(split_kwh[best])),
        monthly_gain_percent=gain_percent(float(kwh.max(axis=0).sum())),
        twice_a_year=(
            setting(starts[best], ends[best], run_kwh[:, best].argmax()),
            setting(ends[best], starts[best] + 12, rest_kwh[:, best].argmax()),
        ),
    )
