"""Rewrites the tools' snapshots, which the server lists and a reviewer reads: `make docs`."""

import json

from sun_mcp.server.listing import SNAPSHOTS, snapshot_of
from sun_mcp.tools import TOOLS


def snapshots() -> dict[str, str]:
    """By file name."""
    return {
        f"{name}.json": json.dumps(snapshot_of(tool), indent=1, ensure_ascii=False) + "\n"
        for name, tool in TOOLS.items()
    }


if __name__ == "__main__":
    for file_name, text in snapshots().items():
        (SNAPSHOTS / file_name).write_text(text, "utf-8")
