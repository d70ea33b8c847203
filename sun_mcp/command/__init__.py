"""A tool as a subcommand. Nothing here imports mcp."""
