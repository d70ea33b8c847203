"""The options that the server and the subcommands share."""

import argparse

from sun_mcp.settings import OPTIONS, Options, variable


def add_settings(parser: argparse.ArgumentParser, defaults: Options) -> None:
    """One flag for each option that has a default given, even of None."""
    for option, default in defaults.items():
        placeholder, about = OPTIONS[option]
        flag, about = f"--{option.replace('_', '-')}", f"{about} ({variable(option)})"
        parser.add_argument(flag, default=default, metavar=placeholder, help=about)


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
