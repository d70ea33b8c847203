"""A tool as the tool list gives it.

Making every schema from its types would add a seventh to the start, so `make docs` stores them.
"""

import json
from pathlib import Path
from typing import Any

from mcp import types

from sun_mcp.framework.declaration import Tool
from sun_mcp.framework.schema import input_schema, output_schema
from sun_mcp.server.offer import Offer
from sun_mcp.server.resources import VIEW_URI

SNAPSHOTS = Path(__file__).with_name("snapshots")


def snapshot_of(tool: Tool) -> dict[str, Any]:
    """From its declaration, for a server with the default settings."""
    return types.Tool(
        name=tool.name,
        title=tool.title,
        description=tool.description,
        input_schema=input_schema(tool.request),
        output_schema=None if tool.picture == "alone" else output_schema(tool.result),
        annotations=types.ToolAnnotations(
            read_only_hint=tool.is_read_only,
            destructive_hint=False,
            idempotent_hint=tool.is_read_only,
            open_world_hint=False,
        ),
        _meta={"ui": {"resourceUri": VIEW_URI}} if tool.has_view else None,
    ).model_dump(by_alias=True, exclude_none=True)


def listed(tool: Tool, offer: Offer, uses_network: bool) -> types.Tool:
    """A new tool is listed before it has a snapshot."""
    path = SNAPSHOTS / f"{tool.name}.json"
    entry = json.loads(path.read_bytes()) if path.exists() else snapshot_of(tool)
    entry["description"] = offer.marked(entry["description"])
    entry["inputSchema"] = offer.schema(entry["inputSchema"])
    may_read_terrain = "horizon" in tool.request.model_fields or not tool.formats
    entry["annotations"]["openWorldHint"] = uses_network and may_read_terrain
    return types.Tool.model_validate(entry)
