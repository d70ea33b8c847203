"""Rebuild sun_mcp/data/zone_names.json from Unicode's CLDR: python -m scripts.build_zone_names

It needs Babel, of the `gazetteer` extra. Each long name lists the IANA zones that go by it, and
the first is the one that it means anywhere else. A zone keeps every name that it has had here,
since people go on saying "Pacific Time" in a place that has changed its clocks.
"""

import json
from collections import Counter, defaultdict
from datetime import UTC, datetime, timedelta
from functools import cache

from babel import Locale
from babel.core import get_global

from sun_mcp.inputs.times.zones import LONG_NAMES_PATH, packaged_rules, zone_names

DAYS = [datetime(2027, 1, 1, tzinfo=UTC) + timedelta(days=day) for day in range(365)]
# CLDR files these under single zones, which Babel leaves out.
SINGLE = {
    "british summer time": ["Europe/London"],
    "irish standard time": ["Europe/Dublin"],
    "hawaii standard time": ["Pacific/Honolulu"],
    "hawaii-aleutian standard time": ["Pacific/Honolulu", "America/Adak"],
}
# Of zones that keep the same clocks, those that people know.
FAMILIAR = {"Australia/Sydney", "Europe/Moscow", "America/Sao_Paulo", "Europe/Lisbon"}


@cache
def clocks(zone: str) -> tuple[timedelta | None, ...]:
    return tuple(day.astimezone(packaged_rules(zone)).utcoffset() for day in DAYS)


def long_names() -> dict[str, list[str]]:
    windows = {name.lower(): zone for name, zone in get_global("windows_zone_mapping").items()}
    members = defaultdict(list)
    for zone, family in sorted(get_global("meta_zones").items()):
        if zone.lower() in zone_names():
            members[family].append(zone)
    found = {name: [zone] for name, zone in windows.items()}
    for family, zones in members.items():
        names = [
            name.lower()
            for name in Locale("en").meta_zones.get(family, {}).get("long", {}).values()
        ]
        # Windows' own choice, or else a zone that keeps the commonest clocks.
        usual = Counter(map(clocks, zones))
        likeliest = max(
            zones,
            key=lambda zone: (usual[clocks(zone)], zone in FAMILIAR, zone in windows.values()),
        )
        first = next((windows[name] for name in names if name in windows), likeliest)
        found |= {name: list(dict.fromkeys([first, *zones])) for name in names}
    found |= SINGLE
    for name, zones in json.loads(LONG_NAMES_PATH.read_text("utf-8")).items():
        found[name] = list(dict.fromkeys([*found.get(name, []), *zones]))
    return {
        name: zones for name, zones in sorted(found.items()) if name.endswith("time") or "(" in name
    }


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(zones)}" for name, zones in long_names().items())
    LONG_NAMES_PATH.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
