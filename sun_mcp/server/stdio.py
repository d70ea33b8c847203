"""Serving one client over standard input and output."""

import anyio
from mcp.server.stdio import stdio_server

from sun_mcp.server import pipes
from sun_mcp.server.app import build_server
from sun_mcp.settings import Settings


def serve_stdio(settings: Settings) -> None:
    """Returns when the client closes its end."""

    async def serve() -> None:
        server = build_server(settings)
        streams = (pipes.PipeIn(), pipes.PipeOut()) if pipes.are_pipes() else ()
        async with stdio_server(*streams) as (incoming, outgoing):
            await server.run(incoming, outgoing, server.create_initialization_options())

    anyio.run(serve)
