"""sun-mcp in the OpenAI Agents SDK: python with_openai_agents.py /path/to/sun-mcp

Needs openai-agents, in an environment apart from the server's.
"""

import asyncio
import sys

from agents import Agent, Runner
from agents.mcp import MCPServerStdio


async def ask(question: str, command: str, model: object = None) -> str:
    # The default of 5 seconds is too short for a first chart or a long export.
    async with MCPServerStdio({"command": command}, client_session_timeout_seconds=60) as sun:
        agent = Agent(name="Sun", model=model, mcp_servers=[sun])
        return (await Runner.run(agent, question)).final_output


if __name__ == "__main__":
    print(asyncio.run(ask("When does the Sun set in Oslo on 21 June?", sys.argv[1])))
