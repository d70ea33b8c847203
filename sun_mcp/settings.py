"""How the server, the command or a script was started."""

import os
import re
import sys
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from sun_mcp.refusal import Refusal, quoted

Toolset = Literal["angles", "times", "shade", "panels", "files"]
TOOLSETS: tuple[Toolset, ...] = get_args(Toolset)

# Each is a flag, with dashes, and a variable, in capitals after SUN_MCP_.
OPTIONS = {
    "home": ("PLACE", "the place to use when a call gives none"),
    "export_dir": ("FOLDER", "where export_result saves; by default your Downloads folder"),
    "data_dir": ("FOLDER", "the one folder whose files MCP clients may name"),
    "sites_dir": ("FOLDER", "where saved sites are kept; by default in your data folder"),
    "terrain": ("SOURCE", "for horizons: a folder of elevation files, or a URL of Terrarium tiles"),
    "toolsets": ("LIST", f"the tools to offer, with commas: {', '.join(TOOLSETS)}; by default all"),
    "public_url": ("URL", "with --http: the address that export links start with"),
}
Options = Mapping[str, str | None]
_BASE_URL = re.compile(r"https?://([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d+)?(/[\w./~-]*)?", re.ASCII)
_TILE_URL = re.compile(r"https?://([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d{1,5})?/[!-~]+", re.ASCII)


class Settings(NamedTuple):
    """The settings that every call shares."""

    home: str | None = None
    export_dir: Path | None = None
    """None where files are sent with the result instead of saved."""
    data_dir: Path | None = None
    is_local: bool = False
    """For the command and Python, whose user is at the machine, and may read any path."""
    toolsets: tuple[str, ...] = TOOLSETS
    public_url: str | None = None
    """Set where exports are links."""
    link_key: bytes = b""
    terrain: Path | str | None = None
    """A folder, or a URL with {z}, {x} and {y}."""
    sites_dir: Path | None = None
    """None where saved sites are off."""
    usual_sites_dir: Path | None = None
    """The default folder of a process with no XDG_DATA_HOME. It is None if a folder was chosen."""
    are_sites_shared: bool = False
    """Over HTTP they are, so they can be used but not saved."""


def variable(option: str) -> str:
    """Name the environment variable of an option."""
    return f"SUN_MCP_{option.upper()}"


def options_from_environment() -> dict[str, str | None]:
    """Read each option's variable. An empty variable counts as unset."""
    return {option: os.environ.get(variable(option)) or None for option in OPTIONS}


def settings_from(options: Options, *, saves_files: bool, is_local: bool = False) -> Settings:
    """Check the options, and turn them into settings.

    Folders become absolute, because a result's path must make sense from any other.
    """
    data_dir = _folder(options["data_dir"]) if options["data_dir"] and not is_local else None
    if data_dir and not data_dir.is_dir():
        raise Refusal(f"--data-dir {quoted(str(data_dir), 200)} is not a folder.")
    return Settings(
        home=options["home"],
        export_dir=_export_dir(options["export_dir"]) if saves_files else None,
        data_dir=data_dir,
        is_local=is_local,
        toolsets=TOOLSETS if is_local else _toolsets(options["toolsets"] or ""),
        public_url=None if saves_files else _public_url(options["public_url"]),
        link_key=b"" if saves_files else token(),
        terrain=_terrain(options["terrain"]) if options["terrain"] else None,
        sites_dir=_sites_dir(options["sites_dir"], saves_files),
        usual_sites_dir=_usual_sites_dir() if saves_files and not options["sites_dir"] else None,
        are_sites_shared=not saves_files,
    )


def token() -> bytes:
    """Read the bearer token, if there is one.

    It is no flag, since others can see a command line.
    """
    return os.fsencode(os.environ.get("SUN_MCP_TOKEN", "").strip())


def _public_url(url: str | None) -> str | None:
    if url and not _BASE_URL.fullmatch(url):
        raise Refusal(f"--public-url {quoted(url)} must be like https://sun.example.com.")
    return url and url.rstrip("/").removesuffix("/mcp")


def _export_dir(given: str | None) -> Path:
    if given:
        return _folder(given)
    from platformdirs import user_downloads_path

    return user_downloads_path()


def _usual_sites_dir() -> Path | None:
    if sys.platform == "win32":  # It has no such variable.
        return None
    data = "Library/Application Support" if sys.platform == "darwin" else ".local/share"
    return Path.home() / data / "sun-mcp" / "sites"


def _sites_dir(given: str | None, has_default: bool) -> Path | None:
    if given:
        return _folder(given)
    if not has_default:
        return None
    from platformdirs import user_data_path

    return user_data_path("sun-mcp", appauthor=False) / "sites"


def _terrain(source: str) -> Path | str:
    if "://" in source:
        if not _TILE_URL.fullmatch(source) or not all(f"{{{axis}}}" in source for axis in "zxy"):
            raise Refusal("--terrain's URL must be like https://example.com/{z}/{x}/{y}.png.")
        return source
    if not _folder(source).is_dir():
        raise Refusal(f"--terrain {quoted(source, 200)} is neither a folder nor a URL of tiles.")
    if not find_spec("rasterio"):
        raise Refusal("--terrain with a folder needs rasterio. Install sun-mcp[terrain].")
    return _folder(source)


def _toolsets(listed: str) -> tuple[str, ...]:
    names = listed.lower().replace(",", " ").split()
    for name in names:
        if name not in (*TOOLSETS, "all"):
            raise Refusal(f"--toolsets {quoted(name)} is not one of: {', '.join(TOOLSETS)}.")
    return TOOLSETS if not names or "all" in names else tuple(names)


def _folder(given: str) -> Path:
    return Path(given).expanduser().absolute()
