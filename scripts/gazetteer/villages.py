"""US ZIP codes, and the villages that GeoNames' towns leave out, from the `zipcodes` package.

Only a code, its main town, its state and its coordinates are used. The package's other fields have
other sources and terms.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import zipcodes

from scripts.gazetteer.sources import Record, apart_deg
from sun_mcp.inputs.spelling import name_key

TERRITORIES = {"AS", "GU", "MP", "PR", "VI"}
# Rural codes are wide, so a town may lie far from the middle of its own.
SAME_TOWN_DEG, SAME_ALASKAN_TOWN_DEG = 0.5, 3.0
# A code this far outside the span of its state's towns is misplaced. Alaska's towns are sparse.
MARGIN_DEG, ALASKAN_MARGIN_DEG = 1.0, 12.0


class PostTown(NamedTuple):
    """The codes that have one main town."""

    name: str
    state_code: str
    codes: list[Record]

    @property
    def country_code(self) -> str:
        return self.state_code if self.state_code in TERRITORIES else "US"

    @property
    def middle(self) -> Record:
        """The code that is nearest to all the others."""
        return min(self.codes, key=lambda code: sum(apart_deg(code, to) for to in self.codes))

    def is_near(self, town: Record) -> bool:
        within_deg = SAME_ALASKAN_TOWN_DEG if self.state_code == "AK" else SAME_TOWN_DEG
        return any(apart_deg(code, town) < within_deg for code in self.codes)


def state_code(town: Record) -> str:
    return str(town["admin1code"] if town["countrycode"] == "US" else town["countrycode"])


def post_towns(towns: list[Record]) -> Iterator[PostTown]:
    """Group the codes by their main town. Military codes have no place, and are left out."""
    by_state = defaultdict(list)
    for town in towns:
        if town["countrycode"] in {"US", *TERRITORIES}:
            by_state[state_code(town)].append(town)
    spans = {
        (state, axis): (min(town[axis] for town in among), max(town[axis] for town in among))
        for state, among in by_state.items()
        for axis in ("latitude", "longitude")
    }
    grouped = defaultdict(list)
    for entry in zipcodes.list_all():
        state = entry["state"]
        point = {"latitude": float(entry["lat"] or 0), "longitude": float(entry["long"] or 0)}
        margin_deg = ALASKAN_MARGIN_DEG if state == "AK" else MARGIN_DEG
        if state in by_state and all(
            spans[state, axis][0] - margin_deg < at < spans[state, axis][1] + margin_deg
            for axis, at in point.items()
        ):
            code = point | {"code": int(entry["zip_code"]), "name": entry["city"]}
            grouped[name_key(entry["city"]), state].append(code)
    for (_, state), codes in grouped.items():
        yield PostTown(codes[0]["name"], state, codes)
