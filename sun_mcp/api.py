"""The tools as Python functions. `__init__.pyi` gives their types."""

import os
import textwrap
from collections.abc import Callable, Iterator, Mapping
from datetime import date, time, timezone, tzinfo
from functools import cache
from inspect import Parameter, Signature
from typing import Any

import numpy as np
from pydantic import BaseModel

from sun_mcp.core.localtime import offset_text
from sun_mcp.framework.declaration import Call, Tool
from sun_mcp.framework.kinds import arguments_of
from sun_mcp.framework.results import Result
from sun_mcp.render.text import as_text
from sun_mcp.settings import options_from_environment, settings_from
from sun_mcp.tools import TOOLS

_HELP_WIDTH = 92


@cache
def function_for(name: str) -> Callable[..., Result]:
    """Make the function of a tool. Like the command, it takes settings from the environment."""
    tool = TOOLS[name]

    def function(**arguments: object) -> Result:
        settings = settings_from(options_from_environment(), saves_files=True, is_local=True)
        reply = tool.run(tool.parse(_plain(arguments), is_scripted=True), Call(settings))
        return reply.result.model_copy(update={"text": as_text(reply.answer)})

    parameters = [
        Parameter(key, Parameter.KEYWORD_ONLY, default=Parameter.empty if it.is_required else None)
        for key, it in arguments_of(tool.request).items()
    ]
    function.__name__ = function.__qualname__ = name
    function.__module__, function.__doc__ = "sun_mcp", help_of(tool)
    vars(function)["__signature__"] = Signature(parameters, return_annotation=tool.result)
    return function


def help_of(tool: Tool) -> str:
    """Write a function's docstring, from the descriptions in its tool's schema."""
    arguments = _described(tool.request, indent="    ")
    return "\n".join([textwrap.fill(tool.description, _HELP_WIDTH), "", "Arguments:", *arguments])


def _described(model: type[BaseModel], indent: str) -> Iterator[str]:
    for name, argument in arguments_of(model).items():
        choices = f" One of: {', '.join(argument.rule['enum'])}." if "enum" in argument.rule else ""
        line = f"{indent}{name}: {argument.rule.get('description', '')}{choices}"
        yield textwrap.fill(line, _HELP_WIDTH, subsequent_indent=indent + "  ")
        if argument.item_model:
            yield from _described(argument.item_model, indent + "    ")


def _plain(value: Any) -> Any:
    """Convert a Python value to what an MCP client would have sent."""
    if isinstance(value, Mapping):
        return {key: _plain(part) for key, part in value.items()}
    if isinstance(value, np.datetime64):  # UTC, as everywhere in this package.
        is_date = np.datetime_data(value.dtype)[0] == "D"
        return str(value) if is_date else f"{np.datetime_as_string(value, 'us')}Z"
    if isinstance(value, list | tuple | range):
        return [_plain(part) for part in value]
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, time) and value.tzinfo and value.utcoffset() is None:
        return f"{value.isoformat()} {value.tzinfo}"
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timezone):
        return offset_text(value.utcoffset(None).total_seconds())
    if isinstance(value, tzinfo):
        return str(value)
    return os.fspath(value) if isinstance(value, os.PathLike) else value
