"""The one error that callers are meant to read."""

import json
from collections.abc import Iterator
from contextlib import contextmanager


class Refusal(ValueError):
    """Input that cannot be answered. The message names the value, the cause and the way out."""


class Unreadable(Refusal):
    """A parser's complaint about a text. `reading` adds which argument and value it was."""

    def __init__(self, cause: str, way_out: str = "") -> None:
        super().__init__(f"{cause}. {way_out}".strip())
        self.cause, self.way_out = cause, way_out


class Unrecognised(Unreadable):
    """A text in no known form. Which forms would work depends on where it was given."""


@contextmanager
def reading(argument: str, value: object, forms: str = "") -> Iterator[None]:
    """Refuse what a parser cannot read, by its argument, value, cause and way out."""
    try:
        yield
    except Unreadable as fault:
        advice = forms if isinstance(fault, Unrecognised) else ""
        parts = f"{argument} {quoted(value)} {fault.cause}.", fault.way_out, advice
        raise Refusal(" ".join(filter(None, parts))) from None


def quoted(value: object, limit: int = 60) -> str:
    """Show a caller's value in a message: on one line, and short however long it was."""
    if isinstance(value, int) and value.bit_length() > 64:
        return "(a huge number)"
    if isinstance(value, list | dict):
        return "(a list)" if isinstance(value, list) else "(an object)"
    if isinstance(value, str) and len(value) > limit:
        value = value[:limit] + "…"
    return json.dumps(value, ensure_ascii=False, default=str).encode(errors="replace").decode()
