"""The one error that callers are meant to read."""

import json


class Refusal(ValueError):
    """Input that cannot be answered. The message names the value, the cause and the way out."""


def quoted(value: object, limit: int = 60) -> str:
    """A caller's value as it appears in a message: on one line, and short however long it was."""
    if isinstance(value, int) and value.bit_length() > 64:
        return "(a huge number)"
    if isinstance(value, list | dict):
        return "(a list)" if isinstance(value, list) else "(an object)"
    if isinstance(value, str) and len(value) > limit:
        value = value[:limit] + "…"
    return json.dumps(value, ensure_ascii=False, default=str).encode(errors="replace").decode()
