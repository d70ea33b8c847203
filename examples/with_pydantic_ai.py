"""sun-mcp in pydantic-ai: python with_pydantic_ai.py /path/to/sun-mcp PROVIDER:MODEL

Needs pydantic-ai, in an environment apart from the server's.
"""

import asyncio
import sys

from fastmcp.client.transports import StdioTransport
from pydantic_ai import Agent
from pydantic_ai.mcp import MCPToolset


async def ask(question: str, command: str, model: object) -> str:
    # By default, a second refusal in a row ends the run.
    sun = MCPToolset(StdioTransport(command, [], keep_alive=False), max_retries=3, init_timeout=60)
    return (await Agent(model, toolsets=[sun]).run(question)).output


if __name__ == "__main__":
    print(asyncio.run(ask("When does the Sun set in Oslo on 21 June?", *sys.argv[1:3])))
