"""Which tools a server offers, and how it speaks of the others."""

import re
from typing import Any

from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS


class Offer:
    """Texts are written for all the tools, and marked on their way out."""

    def __init__(self, settings: Settings) -> None:
        self.tools = {n: tool for n, tool in TOOLS.items() if tool.toolset in settings.toolsets}
        self.switched_off = [name for name in TOOLS if name not in self.tools]
        self._names = re.compile(rf"\b(?:{'|'.join(self.switched_off)})\b")

    def marked(self, text: str) -> str:
        """So that no text sends the model to a tool that is not there."""
        return self._names.sub(r"\g<0> (switched off)", text) if self.switched_off else text

    def schema(self, node: Any) -> Any:
        """With its descriptions marked, and no choice of a tool that is off."""
        if isinstance(node, dict):
            return {key: self.schema(part) for key, part in node.items()}
        if isinstance(node, list):
            return [part for part in node if part not in self.switched_off]
        return self.marked(node) if isinstance(node, str) else node
