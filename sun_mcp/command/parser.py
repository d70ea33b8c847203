"""argparse, with help that is made on demand and a suggestion for a mistyped flag."""

import argparse
from collections.abc import Callable
from typing import Any

from sun_mcp.settings import OPTIONS, Options, variable


class Parser(argparse.ArgumentParser):
    """A parser of the command line.

    `more_help` is put off until help is asked for, since it may need slow imports.
    """

    def __init__(self, more_help: Callable[[], str] = str, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        self._more_help = more_help

    def print_help(self, file: object = None) -> None:
        print(f"{self.format_help()}\n{self._more_help()}".rstrip())

    def read(self, argv: list[str]) -> argparse.Namespace:
        """Parse the words, and exit with status 2 at one that is not known."""
        options, unknown = self.parse_known_args(_with_negative_values(argv))
        if unknown:
            from sun_mcp.framework.arguments import likeliest

            known = [flag.lstrip("-").replace("-", "_") for flag in self._option_string_actions]
            written = unknown[0].partition("=")[0]
            meant = likeliest(written.lstrip("-").replace("-", "_"), known)
            hint = f" Did you mean --{meant.replace('_', '-')}?" if meant else " See --help."
            self.error(f"{written} is not a flag.{hint}")
        return options


def _with_negative_values(argv: list[str]) -> list[str]:
    """Join `--place -33.9,151.2` into one word, or argparse would take the value for a flag."""
    words: list[str] = []
    for word in argv:
        follows_flag = bool(words) and words[-1].startswith("--") and "=" not in words[-1]
        if follows_flag and word[:1] == "-" and word[1:2] in tuple("0123456789."):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def add_settings(parser: argparse.ArgumentParser, defaults: Options) -> None:
    """Add a flag for each setting that is named in `defaults`."""
    for option, default in defaults.items():
        placeholder, about = OPTIONS[option]
        flag, about = f"--{option.replace('_', '-')}", f"{about} ({variable(option)})"
        parser.add_argument(flag, default=default, metavar=placeholder, help=about)
