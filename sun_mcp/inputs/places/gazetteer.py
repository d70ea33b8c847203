"""Queries on the gazetteer: towns of 1,000 people and up, and US villages and ZIP codes."""

import math
import sqlite3
import threading
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache
from pathlib import Path, PurePath
from typing import Any, NamedTuple
from urllib.parse import quote

from sun_mcp.core.earth import distance_km
from sun_mcp.inputs.spelling import name_key

PATH = Path(__file__).parents[2] / "data" / "gazetteer.sqlite"
UNITS_PER_DEGREE = 10_000
WELL_KNOWN_POPULATION = 100_000
# Santander and Sucre have this fame, and the suburbs named Kent and Bali have not.
_FAMOUS, _FAMOUS_POPULATION = 40, 50_000
_AFTER_EVERY_KEY = "\U0010ffff"
_KM_PER_DEGREE = 111.2
_lock = threading.Lock()


class Level(IntEnum):
    """The kinds of region, from the largest down. A state is any first division of a country."""

    COUNTRY = 0
    STATE = 1
    COUNTY = 2


class Naming(IntEnum):
    """How a town bears a name, from the weakest claim to the strongest."""

    DOUBTFUL = 0
    """It is an old name or a nickname that could be some village's, so it is only suggested."""
    ALTERNATE = 1
    """It is the town's name in another language, or a former one, as Bombay is."""
    OWN = 2


class Claim(IntEnum):
    """What a region's name means when it stands alone."""

    NONE = 0
    """It only ever follows a town."""
    BY_SIZE = 1
    """It is the region, unless a town of that name is inside it or rivals it: Berlin, Granada."""
    ALWAYS = 2
    """It is the region, whatever towns share the name."""


class Detail(IntEnum):
    """How much a town's label must say, so that it means that town and no other."""

    USUAL = 0
    STATE = 1
    COUNTY = 2
    COORDINATES = 3


class Town(NamedTuple):
    """A town, found by one of its names."""

    id: int
    """The town's rank by population, where 1 is the largest."""
    name: str
    county: str | None
    state: str | None
    country: str
    latitude: float
    longitude: float
    population: int
    fame: int
    """The number of its names, raised by its rank on Natural Earth's maps."""
    timezone: str | None
    detail: Detail
    naming: Naming
    """How it bears the name by which it was found."""
    regions: frozenset[int]
    """The ids of its country, state and county."""
    sovereign: int | None
    """If its country is a territory, the id of the country that governs it."""

    @property
    def label(self) -> str:
        """The town's name with its regions, written so that it can be given back as `place`."""
        repeats_name = name_key(self.name) in name_key(self.state or "")
        state = None if repeats_name and self.detail == Detail.USUAL else self.state
        county = self.county if self.detail == Detail.COUNTY else None
        label = ", ".join(filter(None, (self.name, county, state, self.country)))
        if self.detail == Detail.COORDINATES:
            return f"{label} ({self.latitude}, {self.longitude})"
        return self.name if label == f"{self.name}, {self.name}" else label

    @property
    def is_well_known(self) -> bool:
        return self.population >= WELL_KNOWN_POPULATION

    @property
    def is_famous(self) -> bool:
        """Whether it is known abroad by the name by which it was found."""
        is_known = self.fame >= _FAMOUS and self.population >= _FAMOUS_POPULATION
        return is_known and self.naming == Naming.OWN

    @property
    def is_village(self) -> bool:
        """Whether only the US postal list has it. That gives no population and no zone."""
        return self.timezone is None

    def km_from(self, latitude: float, longitude: float) -> float:
        return float(distance_km((self.latitude, self.longitude), (latitude, longitude)))


class Region(NamedTuple):
    """A country, state or county, found by a name or a code."""

    id: int
    name: str
    level: Level
    country_code: str
    population: int
    """The people of all its towns together."""
    is_usual: bool
    """Whether addresses use this name for it: CA is California or Canada, but hardly Cádiz."""
    claim: Claim


class ZipCode(NamedTuple):
    """A US ZIP code's main town, and the middle of the code's own area."""

    town: Town
    latitude: float
    longitude: float


_TOWNS = f"""
    SELECT t.id, t.name, k.name, s.name, c.name, t.latitude / {UNITS_PER_DEGREE}.0,
           t.longitude / {UNITS_PER_DEGREE}.0, t.population, t.fame, z.name, t.detail,
           max(n.naming), t.country, t.state, t.county, c.sovereign
    FROM town_names n JOIN towns t ON t.id = n.town LEFT JOIN zones z ON z.id = t.zone
    JOIN regions c ON c.id = t.country LEFT JOIN regions s ON s.id = t.state
    LEFT JOIN regions k ON k.id = t.county
    WHERE {{}} GROUP BY t.id ORDER BY t.id
"""


def towns_named(keys: Sequence[str]) -> list[Town]:
    """Find the towns that bear any of these names, largest first. Each is a `name_key`."""
    return _towns(f"n.key IN ({','.join('?' * len(keys))})", keys)


def towns_starting(prefix: str, among_largest: int) -> list[Town]:
    """Find the towns whose own name begins so, among so many of the largest, largest first."""
    condition = "n.key >= ? AND n.key < ? AND n.naming = ? AND n.town <= ?"
    return _towns(condition, (prefix, prefix + _AFTER_EVERY_KEY, Naming.OWN, among_largest))


def town_ranked(rank: int) -> Town:
    """Return the town of a rank by population, where 1 is the largest."""
    ((name,),) = _query("SELECT name FROM towns WHERE id = ?", (rank,))
    return _towns("n.key = ? AND n.town = ?", (name_key(name), rank))[0]


def towns_around(latitude: float, longitude: float, radius_km: float, most: int) -> list[Town]:
    """Find the largest towns in a square around a point."""
    north_units = radius_km / _KM_PER_DEGREE * UNITS_PER_DEGREE
    east_units = north_units / math.cos(math.radians(latitude))
    rows = _query(
        "SELECT id FROM towns WHERE abs(latitude - ?) < ? AND abs(longitude - ?) < ? LIMIT ?",
        (latitude * UNITS_PER_DEGREE, north_units, longitude * UNITS_PER_DEGREE, east_units, most),
    )
    return [town_ranked(rank) for (rank,) in rows]


def zip_code(digits: str) -> ZipCode | None:
    """Look up the five digits of a US ZIP code."""
    sql = "SELECT town, latitude, longitude FROM zip_codes WHERE code = ?"
    for rank, *point in _query(sql, (int(digits),)):
        return ZipCode(town_ranked(rank), *(units / UNITS_PER_DEGREE for units in point))
    return None


def regions_named(key: str) -> list[Region]:
    """Find the regions that bear a name or a code, countries first."""
    rows = _query(
        """SELECT r.id, r.name, r.level, r.country_code, r.population, n.is_usual, n.claim
           FROM region_names n JOIN regions r ON r.id = n.region
           WHERE n.key = ? ORDER BY r.level, r.population DESC""",
        (key,),
    )
    return [Region(*row) for row in rows]


def largest_town_in(region: Region) -> Town:
    """Find a region's largest town, as an example to offer when someone names the whole region."""
    column = Level(region.level).name.lower()
    ((rank,),) = _query(f"SELECT id FROM towns WHERE {column} = ? LIMIT 1", (region.id,))
    return town_ranked(rank)


def read_only_uri(path: PurePath) -> str:
    """Make the URI that opens a database read-only.

    SQLite takes no host in a URI, so the server of a Windows share stays in the path.
    """
    written = path.as_posix()
    return f"file://{'' if written.startswith('/') else '/'}{quote(written, '/:')}?immutable=1"


def _towns(condition: str, values: Iterable[object]) -> list[Town]:
    # The query's columns are in the order of Town's fields, and three of them make its regions.
    return [
        Town._make((*row[:12], frozenset(row[12:15]), row[15]))
        for row in _query(_TOWNS.format(condition), values)
    ]


def _query(sql: str, values: Iterable[object]) -> list[Any]:
    # Heavy calls run in threads, and all share the one connection.
    with _lock:
        return _connection().execute(sql, tuple(values)).fetchall()


@cache
def _connection() -> sqlite3.Connection:
    return sqlite3.connect(read_only_uri(PATH), uri=True, check_same_thread=False)
