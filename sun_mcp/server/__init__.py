"""The only code that imports mcp: what is registered, and the two transports."""
