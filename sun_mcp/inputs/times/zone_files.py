"""The rules of named zones, from the tzdata package, so the host's own files change nothing."""

import zipfile
from datetime import tzinfo
from functools import cache, lru_cache, partial
from importlib import resources
from pathlib import Path
from zoneinfo import ZoneInfo

from sun_mcp.core.localtime import Zone

HISTORY_PATH = Path(__file__).parents[2] / "data" / "zone_history.zip"


@lru_cache(maxsize=128)
def named_zone(name: str) -> Zone:
    """With the zone's own history before 1970."""
    return Zone(name, packaged_rules(name), partial(_own_history, name))


@lru_cache(maxsize=128)
def packaged_rules(name: str) -> tzinfo:
    """Right since 1970. Before that, they may be a neighbour's."""
    with resources.files("tzdata").joinpath("zoneinfo", *name.split("/")).open("rb") as file:
        return ZoneInfo.from_file(file, key=name)


@cache
def zone_names() -> dict[str, str]:
    """Every IANA name, by its lower case."""
    names = resources.files("tzdata").joinpath("zones").read_text(encoding="ascii").split()
    return {name.lower(): name for name in names if name != "Factory"}


@lru_cache(maxsize=128)
def _own_history(name: str) -> tzinfo:
    with zipfile.ZipFile(HISTORY_PATH) as archive:
        if name not in archive.namelist():
            return packaged_rules(name)
        with archive.open(name) as file:
            return ZoneInfo.from_file(file, key=name)
