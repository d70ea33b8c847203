"""The options that the server and the subcommands share."""

import argparse

from sun_mcp.settings import OPTIONS, Options, variable


def add_settings(parser: argparse.ArgumentParser, defaults: Options) -> None:
    """One flag for each option that has a default given, even of None."""
    for option, default in defaults.items():
        placeholder, about = OPTIONS[option]
        flag, about = f"--{option.replace('_', '-')}", f"{about} ({variable(option)})"
        parser.add_argument(flag, default=default, metavar=placeholder, help=about)
