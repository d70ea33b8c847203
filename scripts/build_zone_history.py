"""Rebuild sun_mcp/data/zone_history.zip from Debian's tzdata: python -m scripts.build_zone_history

The tzdata package merges zones that agree since 1970, so Oslo has Berlin's past. Debian builds the
same database with its `backzone` file, which keeps each zone's own. Those that differ are copied.
"""

import zipfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from sun_mcp.inputs.times.zones import HISTORY_PATH, packaged_rules, zone_names

DEBIAN = Path("/usr/share/zoneinfo")
WEEKS = [datetime(1969, 12, 31, tzinfo=UTC) - timedelta(weeks=back) for back in range(52 * 140)]


def differs(name: str) -> bool:
    with (DEBIAN / name).open("rb") as file:
        own, merged = ZoneInfo.from_file(file), packaged_rules(name)
    return any(at.astimezone(own).utcoffset() != at.astimezone(merged).utcoffset() for at in WEEKS)


def main() -> None:
    if "backzone" not in (DEBIAN / "tzdata.zi").read_text("ascii")[:200]:
        raise SystemExit(f"{DEBIAN} was not built with backzone. Run this on Debian.")
    places = [name for name in zone_names().values() if "/" in name and (DEBIAN / name).is_file()]
    with zipfile.ZipFile(HISTORY_PATH, "w") as archive:
        for name in filter(differs, sorted(places)):
            content = (DEBIAN / name).read_bytes()
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        print(f"{len(archive.namelist())} zones")


if __name__ == "__main__":
    main()
