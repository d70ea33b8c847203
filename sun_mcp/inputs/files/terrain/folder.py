"""The files of heights in a folder of terrain, zipped or not."""

import os
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from sun_mcp.inputs.files.text import decode

# No ground lies outside these heights, so a value beyond them marks a void.
LOWEST_GROUND_M, HIGHEST_GROUND_M = -11_500.0, 9_000.0
# Only these readers are tried, so a file cannot turn out to be one that points at others.
_DRIVERS = {".tif": "GTiff", ".tiff": "GTiff", ".hgt": "SRTMHGT"}
_SIDECAR_BYTES = 1 << 16
_CORNER = re.compile(r"([NS])(\d\d)([EW])(\d{3})", re.I)


class RasterFile(NamedTuple):
    """A file of heights, which may lie in an archive.

    `address` is the path by which GDAL opens it. `changed_ns` is when it was last written, so that
    what is remembered of a file is not used once it has changed.
    """

    name: str
    address: str
    driver: str
    changed_ns: int

    def is_far_from(self, latitude: float, longitude: float, reach_deg: float) -> bool:
        """Say whether the file's name shows that it is out of reach.

        An SRTM tile's name gives its corner, so thousands need not be opened.
        """
        if self.driver != "SRTMHGT" or not (corner := _CORNER.match(Path(self.address).name)):
            return False
        south = int(corner[2]) * (-1 if corner[1] in "Ss" else 1)
        west = int(corner[4]) * (-1 if corner[3] in "Ww" else 1)
        apart_deg = abs((west + 0.5 - longitude + 180.0) % 360.0 - 180.0)
        return abs(south + 0.5 - latitude) > 1.0 or apart_deg > 0.5 + reach_deg

    def sidecar(self, *suffixes: str) -> str:
        """Read the first of some small files beside this one, such as its .prj, or else nothing."""
        zipped = re.fullmatch(r"/vsizip/(.*?\.zip)/(.*)", self.address, re.IGNORECASE)
        own = zipped[2] if zipped else self.address.removeprefix("/vsigzip/")
        stems = own.rpartition(".")[0], own
        for name in (
            stem + end for end in (*suffixes, *map(str.upper, suffixes)) for stem in stems
        ):
            path = zipfile.Path(zipped[1], name) if zipped else Path(name)
            if path.is_file():
                with path.open("rb") as file:
                    return decode(file.read(_SIDECAR_BYTES))
        return ""


def raster_files(folder: Path, unread: list[str]) -> Iterator[RasterFile]:
    """List the files of heights in a folder and its subfolders.

    The name of each file that cannot be opened is added to `unread`.
    """
    for top, _, names in os.walk(folder):
        for path in (Path(top, name) for name in sorted(names) if not name.startswith(".")):
            try:
                for address in _addresses(path):
                    suffix = Path(address.lower().removesuffix(".gz")).suffix
                    if driver := _DRIVERS.get(suffix):
                        yield RasterFile(path.name, address, driver, path.stat().st_mtime_ns)
            except (OSError, zipfile.BadZipFile):
                unread.append(path.name)


def _addresses(path: Path) -> list[str]:
    """List the paths by which GDAL can open a file, or each member of a zip archive."""
    if path.suffix.lower() == ".zip":
        with zipfile.ZipFile(path) as archive:
            members = [name for name in archive.namelist() if not Path(name).name.startswith(".")]
        return [f"/vsizip/{path.as_posix()}/{member}" for member in members]
    return [f"/vsigzip/{path.as_posix()}" if path.suffix.lower() == ".gz" else str(path)]
