"""One set of sites for a user, whichever of their programs has XDG_DATA_HOME.

A shell may set that variable, and MCP clients seldom pass it on to a server. So a process that has
it leaves a link to its folder in the usual one, and every process looks in all of them.
"""

import os
import zlib
from contextlib import suppress
from pathlib import Path

from sun_mcp.settings import Settings

_LINK = ".linked-"


def folders_of(settings: Settings) -> list[Path]:
    """List the folders that may hold sites, with the one that takes new sites first."""
    own, usual = settings.sites_dir, settings.usual_sites_dir
    if own is None or usual is None:
        return [own] if own else []
    if own != usual and os.path.isdir(own):  # noqa: PTH112 - Path's raises if it may not look.
        with suppress(OSError):  # The link is there already, or the home folder is read-only.
            usual.mkdir(mode=0o700, parents=True, exist_ok=True)
            (usual / f"{_LINK}{zlib.crc32(os.fsencode(own)):08x}").symlink_to(own)
    links = [path for path in entries_of(usual) if path.name.startswith(_LINK)]
    if own == usual and not links:
        return [own]
    by_real_path: dict[str, Path] = {}
    for folder in (own, usual, *(Path(os.path.realpath(link)) for link in links)):
        by_real_path.setdefault(os.path.realpath(folder), folder)
    return list(by_real_path.values())


def entries_of(folder: Path) -> list[Path]:
    """List a folder in order. It is empty if it is not there, as before the first save."""
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []
