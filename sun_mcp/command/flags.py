"""A tool's input schema as flags, and their values back as its arguments."""

import argparse
import sys
from pathlib import Path
from typing import Any

from sun_mcp import limits
from sun_mcp.inputs.files.decoding import decode
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.toolkit.declaration import Tool
from sun_mcp.toolkit.schema import Schema, input_schema

_HORIZON_HELP = "A terrain profile's file: PVGIS CSV or JSON, azimuth and elevation, or elevations."


def dashed(name: str) -> str:
    """A tool's or an argument's name on the command line."""
    return name.replace("_", "-")


def add_flags(parser: argparse.ArgumentParser, tool: Tool) -> None:
    """Values stay text here, so that the command and the server refuse in the same words."""
    schema = input_schema(tool.request)
    group = parser.add_argument_group("arguments")
    for name, rule in schema["properties"].items():
        about = _about(name, rule) + (" Required." if name in schema.get("required", ()) else "")
        flag, about = f"--{dashed(name)}", about.replace("%", "%%")
        if rule["type"] == "boolean":
            group.add_argument(flag, action=argparse.BooleanOptionalAction, help=about)
        else:
            group.add_argument(flag, metavar=_placeholder(name, rule), help=about)


def arguments_from(options: argparse.Namespace, tool: Tool) -> dict[str, Any]:
    """Only here is an argument ever a path."""
    arguments = {}
    for name, rule in input_schema(tool.request)["properties"].items():
        value = getattr(options, name)
        is_list_file = rule["type"] == "array" and value and value.lstrip()[:1] not in "[{"
        arguments[name] = (
            _read(name, value) if is_list_file or (name == "horizon" and value) else value
        )
    return arguments


def _about(name: str, rule: Schema) -> str:
    if name == "horizon":
        return _HORIZON_HELP
    about = str(rule.get("description", ""))
    if rule["type"] == "array":
        about += f" JSON, or a file of it: objects with {', '.join(rule['items']['properties'])}."
    return about


def _placeholder(name: str, rule: Schema) -> str:
    if "enum" in rule and len(rule["enum"]) <= 5:
        return "|".join(rule["enum"])
    kinds = {"array": "JSON", "string": "FILE" if name == "horizon" else "TEXT"}
    return kinds.get(rule["type"], "N")


def _read(name: str, path: str) -> str:
    """`-` is standard input."""
    most = limits.REQUEST_BODY_BYTES
    try:
        with sys.stdin.buffer if path == "-" else Path(path).expanduser().open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise Refusal(f"--{name} {quoted(path, 200)} cannot be read: {error.strerror}.") from None
    if len(data) > most:
        limit = limits.HORIZON_BYTES if name == "horizon" else most
        raise Refusal(f"--{name} {quoted(path, 200)} is over the limit of {limit // 1000:,} KB.")
    if not (text := decode(data)).strip():
        raise Refusal(f"--{name} {quoted(path, 200)} is empty.")
    return text
