"""`python -m sun_mcp` is the `sun-mcp` command."""

import sys

from sun_mcp.cli import main

if __name__ == "__main__":
    sys.exit(main())
