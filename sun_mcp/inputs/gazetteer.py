"""Queries on the gazetteer: GeoNames' towns of 1,000 people and up, in SQLite."""

import sqlite3
import threading
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sun_mcp.inputs.spelling import name_key

PATH = Path(__file__).parent.parent / "data" / "gazetteer.sqlite"
UNITS_PER_DEGREE = 10_000
_AFTER_EVERY_KEY = "\U0010ffff"
_lock = threading.Lock()


class Level(IntEnum):
    """How large a kind of region is."""

    COUNTRY = 0
    STATE = 1
    COUNTY = 2


class Town(NamedTuple):
    """A town, found by one of its names."""

    name: str
    state: str | None
    country: str
    latitude: float
    longitude: float
    population: int
    timezone: str
    regions: frozenset[int]
    by_main_name: bool

    @property
    def label(self) -> str:
        """Written so that it can be given back as `place`."""
        state = None if name_key(self.name) in name_key(self.state or "") else self.state
        return ", ".join(dict.fromkeys(filter(None, (self.name, state, self.country))))


class Region(NamedTuple):
    """A country, state or county, found by a name or a code."""

    id: int
    name: str
    level: Level
    country_code: str
    population: int
    """Of its towns together."""
    is_city_state: bool
    by_code: bool


_TOWNS = f"""
    SELECT t.name, s.name, c.name, t.latitude / {UNITS_PER_DEGREE}.0,
           t.longitude / {UNITS_PER_DEGREE}.0, t.population, z.name, t.country, t.state, t.county,
           max(n.is_main)
    FROM town_names n JOIN towns t ON t.id = n.town JOIN zones z ON z.id = t.zone
    JOIN regions c ON c.id = t.country LEFT JOIN regions s ON s.id = t.state
    WHERE {{}} GROUP BY t.id ORDER BY t.id
"""


def towns_named(keys: Sequence[str]) -> list[Town]:
    """Largest first: a town's id is its rank by population."""
    return _towns(f"n.key IN ({','.join('?' * len(keys))})", keys)


def towns_starting(prefix: str, among_largest: int) -> list[Town]:
    """Large towns whose main name begins so, largest first."""
    condition = "n.key >= ? AND n.key < ? AND n.is_main AND n.town <= ?"
    return _towns(condition, (prefix, prefix + _AFTER_EVERY_KEY, among_largest))


def regions_named(key: str, *, or_starting: bool = False) -> list[Region]:
    """Countries first."""
    rows = _query(
        """SELECT r.id, r.name, r.level, r.country_code, r.population, r.is_city_state, n.is_code
           FROM region_names n JOIN regions r ON r.id = n.region
           WHERE n.key BETWEEN ? AND ? ORDER BY r.level, r.population DESC""",
        (key, key + _AFTER_EVERY_KEY if or_starting else key),
    )
    return [Region(*row) for row in rows]


def largest_town_in(region: Region) -> Town | None:
    """An example to offer when someone names a whole region."""
    column = Level(region.level).name.lower()
    rows = _query(
        f"SELECT id, name FROM towns WHERE {column} = ? ORDER BY id LIMIT 1", (region.id,)
    )
    if not rows:
        return None
    from_key = "n.key = ? AND n.town = ?"
    return _towns(from_key, (name_key(rows[0][1]), rows[0][0]))[0]


def _towns(condition: str, values: Iterable[object]) -> list[Town]:
    return [
        Town._make((*row[:7], frozenset(row[7:10]), bool(row[10])))
        for row in _query(_TOWNS.format(condition), values)
    ]


def _query(sql: str, values: Iterable[object]) -> list[Any]:
    with _lock:
        return _connection().execute(sql, tuple(values)).fetchall()


@cache
def _connection() -> sqlite3.Connection:
    return sqlite3.connect(f"{PATH.as_uri()}?immutable=1", uri=True, check_same_thread=False)
