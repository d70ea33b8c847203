"""A tool's arguments as flags, and their values back as its arguments."""

import argparse
import sys
from typing import Any

from sun_mcp import limits
from sun_mcp.framework.kinds import Argument, Document, FileName, Request, arguments_of
from sun_mcp.inputs.files.opening import FileKind, Files
from sun_mcp.inputs.files.text import decode
from sun_mcp.refusal import Refusal


def dashed(name: str) -> str:
    """Spell a tool's or an argument's name as the command line does."""
    return name.replace("_", "-")


def add_flags(parser: argparse.ArgumentParser, request: type[Request], heading: str) -> None:
    """Give the parser a flag for each of a request's arguments, under a heading.

    Values stay text here, so that the command and the server refuse in the same words.
    """
    group = parser.add_argument_group(heading)
    for name, argument in arguments_of(request).items():
        about = _about(argument) + (" Required." if argument.is_required else "")
        flag, about = f"--{dashed(name)}", about.replace("%", "%%")
        if argument.rule["type"] == "boolean":
            group.add_argument(flag, action=argparse.BooleanOptionalAction, help=about)
        else:
            group.add_argument(flag, metavar=_placeholder(argument), help=about)


def arguments_from(options: argparse.Namespace, request: type[Request]) -> dict[str, Any]:
    """Turn the flags' values into a tool's arguments.

    A list of objects, and some documents, may be given as the file that holds them.
    """
    values = {}
    for name, argument in arguments_of(request).items():
        value = getattr(options, name)
        is_list_file = argument.item_model and value and value.lstrip()[:1] not in "[{"
        is_document_file = value and value != "flat" and _file_help(argument)
        values[name] = _read(name, value) if is_list_file or is_document_file else value
    return values


def _file_help(argument: Argument) -> str | None:
    return argument.kind.file_help if isinstance(argument.kind, Document) else None


def _about(argument: Argument) -> str:
    about = _file_help(argument) or str(argument.rule.get("description", ""))
    if argument.item_model:
        about += (
            f" JSON, or a file of it: objects with {', '.join(argument.item_model.model_fields)}."
        )
    return about


def _placeholder(argument: Argument) -> str:
    rule = argument.rule
    if "enum" in rule and len(rule["enum"]) <= 5:
        return "|".join(rule["enum"])
    if isinstance(argument.kind, FileName) or _file_help(argument):
        return "FILE"
    return {"array": "JSON", "string": "TEXT"}.get(rule["type"], "N")


def _read(name: str, path: str) -> str:
    """Read the file that a flag names, or standard input for `-`."""
    most = limits.REQUEST_BODY_BYTES
    if path != "-":
        content = Files(anywhere=True).read(f"--{name}", path, FileKind((), most))
    elif len(content := sys.stdin.buffer.read(most + 1)) > most:
        raise Refusal(f"--{name} on standard input is over the limit of {most // 1000:,} KB.")
    if not (text := decode(content)).strip():
        raise Refusal(f"--{name} is empty.")
    return text
