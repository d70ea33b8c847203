"""How the server, the command or a script was started."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from sun_mcp.refusal import Refusal, quoted

# Each is a flag, with dashes, and a variable, in capitals after SUN_MCP_.
OPTIONS = {
    "home": ("PLACE", "the place to use when a call gives none"),
    "export_dir": ("FOLDER", "where export_result saves; by default your Downloads folder"),
    "data_dir": ("FOLDER", "the one folder whose files MCP clients may name"),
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
    )


def _folder(given: str) -> Path:
    return Path(given).expanduser().absolute()
