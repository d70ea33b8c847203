"""One file a tool, with its request model, result model and function, and the parts they share."""

from sun_mcp.tools.catalogue import ANSWERING
from sun_mcp.tools.export_result import export_result as _export

TOOLS = ANSWERING | {_export.name: _export}
