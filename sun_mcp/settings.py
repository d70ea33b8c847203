"""How the server, the command or a script was started."""

import os
from collections.abc import Mapping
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
    "toolsets": ("LIST", f"the tools to offer, with commas: {', '.join(TOOLSETS)}; by default all"),
}
Options = Mapping[str, str | None]


class Settings(NamedTuple):
    """What every call shares."""

    home: str | None = None
    export_dir: Path | None = None
    """None where files are sent with the result instead of saved."""
    data_dir: Path | None = None
    reads_any_path: bool = False
    """For the command and Python, whose user is at the machine."""
    toolsets: tuple[str, ...] = TOOLSETS


def variable(option: str) -> str:
    """The environment variable of an option."""
    return f"SUN_MCP_{option.upper()}"


def options_from_environment() -> dict[str, str | None]:
    """An empty variable counts as unset."""
    return {option: os.environ.get(variable(option)) or None for option in OPTIONS}


def settings_from(options: Options, *, saves_files: bool, is_local: bool = False) -> Settings:
    """Folders become absolute, because a result's path must make sense from any other."""
    data_dir = _folder(options["data_dir"]) if options["data_dir"] and not is_local else None
    if data_dir and not data_dir.is_dir():
        raise Refusal(f"--data-dir {quoted(str(data_dir), 200)} is not a folder.")
    return Settings(
        home=options["home"],
        export_dir=_folder(options["export_dir"] or "~/Downloads") if saves_files else None,
        data_dir=data_dir,
        reads_any_path=is_local,
        toolsets=TOOLSETS if is_local else _toolsets(options["toolsets"] or ""),
    )


def _toolsets(listed: str) -> tuple[str, ...]:
    names = listed.lower().replace(",", " ").split()
    for name in names:
        if name not in (*TOOLSETS, "all"):
            raise Refusal(f"--toolsets {quoted(name)} is not one of: {', '.join(TOOLSETS)}.")
    return TOOLSETS if not names or "all" in names else tuple(names)


def _folder(given: str) -> Path:
    return Path(given).expanduser().absolute()
