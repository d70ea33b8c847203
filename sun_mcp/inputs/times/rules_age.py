"""The age of the installed rules for clocks, which some country changes every year."""

import re
from datetime import UTC, datetime
from functools import cache
from importlib import resources

import tzdata

from sun_mcp.core.localtime import Zone
from sun_mcp.core.units import DAY_S
from sun_mcp.notes import advised

_YEAR_S = 365 * DAY_S
# A new list of leap seconds comes out twice a year, and each release of tzdata has the latest.
_BETWEEN_LISTS_S = 184 * DAY_S


def old_rules_notes(zone: Zone, until_s: float, now_s: float) -> list[str]:
    """Write a note if a zone's rules are over a year old, and are used for a time after them."""
    released_s = _released_by_s(tzdata.IANA_VERSION)
    if zone.history is None or now_s < released_s + _YEAR_S or until_s < released_s:
        return []
    fact = (
        f"The installed time zone rules ({tzdata.IANA_VERSION}) are over a year old. If "
        f"{zone.name} has changed its clocks since, the times are off by that much."
    )
    return [advised(fact, "The user can upgrade the tzdata package.")]


@cache
def _released_by_s(version: str) -> float:
    """Return the latest that a release can be from. Its name, such as 2026f, has only the year."""
    leap_seconds = resources.files("tzdata").joinpath("zoneinfo", "leapseconds").read_bytes()
    listed_s = map(int, re.findall(rb"#updated (\d+)", leap_seconds))
    years_end_s = datetime(int(version[:4]) + 1, 1, 1, tzinfo=UTC).timestamp()
    return min([years_end_s, *(at_s + _BETWEEN_LISTS_S for at_s in listed_s)])
