"""Rewrites sun_mcp/__init__.pyi from the tools' declarations: `make docs`."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

import sun_mcp
from sun_mcp.api import help_of
from sun_mcp.framework.declaration import Tool
from sun_mcp.framework.kinds import Argument, arguments_of
from sun_mcp.tools import TOOLS

PATH = Path(__file__).parent.parent / "sun_mcp" / "__init__.pyi"
TYPES = {"string": "str", "number": "float", "integer": "int", "boolean": "bool"}
OPENING = """\
# Generated from the declarations in sun_mcp/tools by `make docs`.
from collections.abc import Mapping, Sequence
from datetime import date as Date
from datetime import datetime as DateTime
from datetime import time as Time
from datetime import tzinfo
from os import PathLike
from typing import Literal, Required, TypedDict
"""


def type_of(argument: Argument) -> str:
    rule = argument.rule
    if argument.kind.python_type:
        return argument.kind.python_type
    if argument.unit_m or argument.is_tilt:
        return "float | str"
    if argument.item_model:
        return f"Sequence[{argument.item_model.__name__} | Mapping[str, object]]"
    if "enum" in rule:
        return f"Literal{rule['enum']}"
    return f"Sequence[{TYPES[rule['items']['type']]}]" if "items" in rule else TYPES[rule["type"]]


def function(tool: Tool) -> Iterator[str]:
    yield from (f"def {tool.name}(", "    *,")
    for name, argument in arguments_of(tool.request).items():
        yield f"    {name}: {type_of(argument)}{'' if argument.is_required else ' | None = ...'},"
    yield f") -> {tool.result.__name__}:"
    yield textwrap.indent(f'"""{help_of(tool)}\n"""', "    ")


def items() -> Iterator[str]:
    """The objects of list arguments, so that an editor completes their keys."""
    arguments = (a for tool in TOOLS.values() for a in arguments_of(tool.request).values())
    for model in dict.fromkeys(a.item_model for a in arguments if a.item_model):
        yield f"class {model.__name__}(TypedDict, total=False):"
        for name, part in arguments_of(model).items():
            kind = f"Required[{type_of(part)}]" if part.is_required else type_of(part)
            yield f"    {name}: {kind}"


def stub() -> str:
    lines = [OPENING]
    lines += [f"from {home} import {name} as {name}" for name, home in sun_mcp._HOMES.items()]
    lines += [f"from {t.result.__module__} import {t.result.__name__}" for t in TOOLS.values()]
    lines += ["", "__version__: str", "", *items()]
    for tool in TOOLS.values():
        lines += ["", *function(tool)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PATH.write_text(stub(), "utf-8")
