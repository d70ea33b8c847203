"""Rebuild sun_mcp/data/airports.tsv.gz from releases of the airportsdata package.

    python -m scripts.build_airports

pip fetches each release. The later ones install only on newer Pythons, so as a dependency the
package would give each Python other codes. A later release wins, but a code that it drops is kept,
since tickets and users' programs still have it. To update, add a release to the list.
"""

import csv
import gzip
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from sun_mcp.inputs.places.airports import PATH

RELEASES = ("20260905", "20261229")
INSTALL = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--ignore-requires-python"]


def rows_of(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def listed_in(folder: Path) -> dict[str, list[str]]:
    """Give each code its name, its place, its zone, and for a city's code that city's name."""
    airports = {}
    for row in rows_of(folder / "airports.csv"):
        where = ", ".join(filter(None, (row["city"], row["country"])))
        fields = [f"{row['name']} ({where})", row["lat"], row["lon"], row["tz"], ""]
        codes = (code for code in (row["icao"], row["iata"]) if re.fullmatch("[A-Z]{3,4}", code))
        airports |= dict.fromkeys(codes, fields)
    cities = {
        row["City Code"]: [
            f"{row['City Name']}, {row['Country']}",
            *airports[row["Airport Code"]][1:4],
            row["City Name"],
        ]
        for row in rows_of(folder / "iata_macs.csv")
    }
    return cities | airports


def main() -> None:
    by_code: dict[str, list[str]] = {}
    for release in RELEASES:
        with TemporaryDirectory() as folder:
            subprocess.run([*INSTALL, "--target", folder, f"airportsdata=={release}"], check=True)
            by_code |= listed_in(Path(folder, "airportsdata"))
    lines = ("\t".join([code, *fields]) + "\n" for code, fields in sorted(by_code.items()))
    PATH.write_bytes(gzip.compress("".join(lines).encode(), mtime=0))
    print(f"{len(by_code):,} codes")


if __name__ == "__main__":
    main()
