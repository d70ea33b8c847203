"""Rewrites server/snapshots, so that a change to what clients see shows in review: `make docs`."""

import json
from pathlib import Path

import anyio
from mcp import Client

from sun_mcp.server.app import build_server
from sun_mcp.settings import Settings

FOLDER = Path(__file__).parent.parent / "sun_mcp" / "server" / "snapshots"


async def snapshots() -> dict[str, str]:
    """Each tool as a client receives it, by file name."""
    async with Client(build_server(Settings())) as client:
        tools = (await client.list_tools()).tools
    listed = {tool.name: tool.model_dump(by_alias=True, exclude_none=True) for tool in tools}
    return {
        f"{name}.json": json.dumps(tool, indent=1, ensure_ascii=False, sort_keys=True) + "\n"
        for name, tool in listed.items()
    }


if __name__ == "__main__":
    for file_name, text in anyio.run(snapshots).items():
        (FOLDER / file_name).write_text(text, "utf-8")
