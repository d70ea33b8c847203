"""The tools as Python functions. `__init__.pyi` gives their types."""

import os
from collections.abc import Callable, Mapping
from datetime import date, time, timezone, tzinfo
from functools import cache
from inspect import Parameter, Signature
from typing import Any

import numpy as np

from sun_mcp.core.localtime import offset_text
from sun_mcp.framework.call import Call
from sun_mcp.framework.results import Result
from sun_mcp.render.text import as_text
from sun_mcp.settings import options_from_environment, settings_from
from sun_mcp.tools import TOOLS


@cache
def function_for(name: str) -> Callable[..., Result]:
    """It reads its settings from the environment at each call, as the command does."""
    tool = TOOLS[name]

    def function(**arguments: object) -> Result:
        settings = settings_from(options_from_environment(), saves_files=True, is_local=True)
        reply = tool.run(tool.parse(_plain(arguments)), Call(settings))
        return reply.result.model_copy(update={"text": as_text(reply.answer)})

    parameters = [
        Parameter(key, Parameter.KEYWORD_ONLY, default=Parameter.empty if needed else None)
        for key, needed in ((k, f.is_required()) for k, f in tool.request.model_fields.items())
    ]
    function.__name__ = function.__qualname__ = name
    function.__module__, function.__doc__ = "sun_mcp", tool.description
    vars(function)["__signature__"] = Signature(parameters, return_annotation=tool.result)
    return function


def _plain(value: Any) -> Any:
    """The value as an MCP client would have sent it."""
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
