"""The clocks that a column of times with no offset was read from: one zone's, or each row's own."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from typing import Literal, NamedTuple

import numpy as np
import tzfpy

from sun_mcp.core.localtime import Zone
from sun_mcp.core.units import DAY_S, EPOCH_DATE, SECONDS_PER_DEGREE, Floats, Ints, wrap_180
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.zones import LOCAL_NAMES, MEAN_TIME_NAMES, zone_at


class NaiveClock(NamedTuple):
    """What the times of a column were kept by."""

    zone: Zone | None
    """It is None where each row has the zone of its own place."""
    keeps: Literal["civil", "standard", "mean"] = "civil"
    """Standard time ignores summer time. Mean time goes by the longitude, and by no zone."""

    @classmethod
    def of_each_place(cls, timezone: str) -> "NaiveClock | None":
        """Read a `timezone` that means something else at each place, if it is one."""
        if plain(timezone) in MEAN_TIME_NAMES:
            return cls(None, "mean")
        return cls(None) if plain(timezone) in LOCAL_NAMES else None

    def __str__(self) -> str:
        kind = "clock" if self.keeps == "civil" else f"{self.keeps} time"
        return f"the {kind} of {self.zone.name if self.zone else 'each place'}"

    def by_zone(self, places: Floats, readings_s: Floats) -> Iterator[tuple[Zone, Ints]]:
        """Yield each zone with the indexes of its rows. A row with no place is in none."""
        if self.zone:
            yield self.zone, np.arange(readings_s.size)
            return
        placed = np.flatnonzero(~np.isnan(places).any(axis=1))
        # A log repeats its places, and each look-up is slow. As complex numbers they sort quickly.
        points, which = np.unique(places[placed] @ np.array([1, 1j]), return_inverse=True)
        # Before standard time, every place of a zone kept its own mean time.
        is_old = np.nanmin(readings_s) < 0.0
        pairs = [(at.real, math.remainder(at.imag, 360.0)) for at in points.tolist()]
        keys = pairs if is_old else [tuple(tzfpy.get_tzs(east, north)) for north, east in pairs]
        rows_by_key: dict[object, list[int]] = defaultdict(list)
        for row, point in zip(placed.tolist(), which.tolist(), strict=True):
            rows_by_key[keys[point]].append(row)
        for rows in rows_by_key.values():
            latitude, longitude = places[rows[0]].tolist()
            yield zone_at(latitude, math.remainder(longitude, 360.0), []), np.array(rows)


def standard_offsets_s(zone: Zone, readings_s: Floats) -> Floats:
    """Return a zone's offset without summer time, on the date of each reading."""
    days, which = np.unique(readings_s // DAY_S, return_inverse=True)
    offsets_s = [zone.standard_offset_s(EPOCH_DATE + timedelta(days=day)) for day in days.tolist()]
    return np.array(offsets_s)[which]


def mean_time_offsets_s(longitudes_deg: Floats) -> Floats:
    """Return how far the mean time of each longitude is ahead of UTC."""
    return np.rint(wrap_180(longitudes_deg) * SECONDS_PER_DEGREE)
