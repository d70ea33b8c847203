"""Lists the tools, makes the calls it is given as JSON, and prints both. Runs on mcp 1.x."""

import asyncio
import json
import sys

from mcp import ClientSession, StdioServerParameters, stdio_client
from mcp.client.streamable_http import streamable_http_client


async def main(calls, target, *words):
    if target.startswith("http:"):
        transport = streamable_http_client(target)
    else:
        transport = stdio_client(StdioServerParameters(command=target, args=list(words)))
    async with transport as streams, ClientSession(*streams[:2]) as session:
        await session.initialize()
        tools = (await session.list_tools()).tools
        results = {name: await session.call_tool(name, a) for name, a in json.loads(calls).items()}
    seen = {"tools": tools, "results": results}
    print(json.dumps(seen, default=lambda model: model.model_dump(mode="json")))


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
