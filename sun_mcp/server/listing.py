"""Which tools a server offers, and how the tool list gives them.

`make docs` stores each tool's entry, so that the list needs no tool imported and no schema made.
"""

import json
import re
from pathlib import Path
from typing import Any

from mcp import types
from pydantic import BaseModel

from sun_mcp.framework.declaration import Tool
from sun_mcp.framework.kinds import Items, arguments_of
from sun_mcp.framework.schema import Schema, input_schema, output_schema
from sun_mcp.server.resources import VIEW_URI
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS


class Offer:
    """The tools that a server offers.

    Texts are written for all tools, and marked on their way out.
    """

    def __init__(self, settings: Settings) -> None:
        stored = {name: _stored(name) for name in TOOLS}
        self.tools = {n: each for n, each in stored.items() if each["toolset"] in settings.toolsets}
        self.switched_off = [name for name in TOOLS if name not in self.tools]
        self._names = re.compile(rf"\b(?:{'|'.join(self.switched_off)})\b")

    def marked(self, text: str) -> str:
        """Mark each tool that is switched off, so that no text sends the model to it."""
        return self._names.sub(r"\g<0> (switched off)", text) if self.switched_off else text

    def schema(self, node: Any) -> Any:
        """Mark a schema's descriptions, and drop any choice of a tool that is off."""
        if isinstance(node, dict):
            return {key: self.schema(part) for key, part in node.items()}
        if isinstance(node, list):
            return [part for part in node if part not in self.switched_off]
        return self.marked(node) if isinstance(node, str) else node


SNAPSHOTS = Path(__file__).with_name("snapshots")
# A share that ends at 1 is no percentage, and a bearing that ends at 360 has no sign. Other bounds
# only catch slips.
_TELLING_MAXIMA = (1, 360)
_LEAD_TO_TERRAIN = {"horizon", "target", "tool"}  # An export's tool may be any other.


def snapshot_of(tool: Tool) -> dict[str, Any]:
    """Make a tool's entry in the list from its declaration, for the default settings.

    Beside the protocol's fields it has the toolset, which is not sent.
    """
    entry = types.Tool(
        name=tool.name,
        title=tool.title,
        description=tool.description,
        input_schema=_listed_schema(tool.request),
        output_schema=None if tool.picture == "alone" else output_schema(tool.result),
        annotations=types.ToolAnnotations(
            read_only_hint=tool.is_read_only,
            destructive_hint=tool.is_destructive,
            idempotent_hint=tool.is_read_only,
            open_world_hint=False,
        ),
        _meta={"ui": {"resourceUri": VIEW_URI}} if tool.has_view else None,
    )
    return entry.model_dump(by_alias=True, exclude_none=True) | {"toolset": tool.toolset}


def listed(name: str, offer: Offer, uses_network: bool) -> types.Tool:
    """Return a tool's entry for this server."""
    entry = _without(offer.tools[name], "toolset")
    entry["description"] = offer.marked(entry["description"])
    entry["inputSchema"] = offer.schema(entry["inputSchema"])
    may_read_terrain = bool(_LEAD_TO_TERRAIN & entry["inputSchema"]["properties"].keys())
    entry["annotations"] = entry["annotations"] | {
        "openWorldHint": uses_network and may_read_terrain
    }
    return types.Tool.model_validate(entry)


def _stored(name: str) -> dict[str, Any]:
    """Read a tool's snapshot, or for a new tool make one."""
    path = SNAPSHOTS / f"{name}.json"
    return json.loads(path.read_bytes()) if path.exists() else snapshot_of(TOOLS[name])


def _listed_schema(model: type[BaseModel]) -> Schema:
    """Return a request's schema without what would only fill the model's context.

    The server still enforces the bounds that are left out, and descriptions give the defaults.
    """
    properties = {}
    for name, argument in arguments_of(model).items():
        rule = dict(argument.rule)
        if argument.item_model:
            rule["items"] = _listed_schema(argument.item_model)
        elif "items" in rule:
            rule["items"] = _without(rule["items"], "minimum", "maximum")
        if isinstance(argument.kind, Items) and argument.kind.is_described_elsewhere:
            fields = rule["items"]["properties"]
            rule["items"]["properties"] = {
                key: _without(fields[key], "description", "minimum", "maximum") for key in fields
            }
        if rule.get("maximum") not in _TELLING_MAXIMA:
            rule = _without(rule, "minimum", "maximum")
        if not rule.get("default") or "Default" in rule.get("description", ""):
            rule = _without(rule, "default")
        properties[name] = rule
    return input_schema(model) | {"properties": properties}


def _without(rule: Schema, *keys: str) -> Schema:
    return {key: part for key, part in rule.items() if key not in keys}
