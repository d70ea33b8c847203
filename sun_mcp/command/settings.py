"""The two options that the server and the subcommands share."""

import argparse
from pathlib import Path


def add_settings(parser: argparse.ArgumentParser, home: str | None, export_dir: str | None) -> None:
    """The last two arguments are the defaults."""
    parser.add_argument(
        "--home",
        default=home,
        metavar="PLACE",
        help="the place to use when a call gives none (SUN_MCP_HOME)",
    )
    parser.add_argument(
        "--export-dir",
        default=export_dir,
        metavar="FOLDER",
        help="where export_result saves (SUN_MCP_EXPORT_DIR; default: your Downloads folder)",
    )


def export_folder(given: str | None) -> Path:
    """Absolute, because a result's path must make sense to a client in another folder."""
    return Path(given or "~/Downloads").expanduser().absolute()


def with_negative_values(argv: list[str]) -> list[str]:
    """Join `--place -33.9,151.2` into one word, or argparse would take the value for a flag."""
    words: list[str] = []
    for word in argv:
        follows_flag = bool(words) and words[-1].startswith("--") and "=" not in words[-1]
        if follows_flag and word[:1] == "-" and word[1:2] in tuple("0123456789."):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
