"""The floor for our protocol figures: the SDK's usual server, with one tool that does nothing."""

from mcp.server.mcpserver import MCPServer

server = MCPServer("empty", log_level="WARNING")


@server.tool()
def echo(number: float) -> float:
    return number


if __name__ == "__main__":
    server.run()
