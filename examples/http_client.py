"""Ask a running server for a sunrise. Start one with `sun-mcp --http`, then:

python examples/http_client.py [URL]

If the server has a token, set SUN_MCP_TOKEN here too.
"""

import asyncio
import os
import sys

import httpx2
from mcp import Client
from mcp.client.streamable_http import streamable_http_client


async def main(url: str = "http://127.0.0.1:8000/mcp") -> None:
    token = os.environ.get("SUN_MCP_TOKEN")
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    async with (
        httpx2.AsyncClient(headers=headers, timeout=60) as http,
        Client(streamable_http_client(url, http_client=http)) as client,
    ):
        result = await client.call_tool(
            "sun_events", {"place": "Reykjavik", "start_date": "2026-06-21"}
        )
    day = result.structured_content["days"][0]
    print(f"Sunrise {day['sunrise']}, sunset {day['sunset']}")


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
