"""Start the server as an MCP client does, and print a day in Tokyo."""

import asyncio
import sys

from mcp import Client, StdioServerParameters

SERVER = StdioServerParameters(command=sys.executable, args=["-m", "sun_mcp"])


async def main() -> None:
    async with Client(SERVER) as client:
        result = await client.call_tool(
            "daily_sun_table", {"latitude": 35.6544, "longitude": 139.7447, "date": "2024-06-15"}
        )
    print(result.content[0].text)


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    asyncio.run(main())
