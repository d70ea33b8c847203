"""XML as a stream of tags. Entities are refused, since they can name other files or multiply."""

from collections.abc import Callable, Iterable, Iterator
from xml.parsers import expat

from sun_mcp.core.progress import checkpoint
from sun_mcp.refusal import Refusal

Tag = tuple[str, dict[str, str] | None, str, int]
"""A tag's name without its prefix, its attributes, the text before it, and its line.

A closing tag has None for its attributes, and its text is the element's content.
"""


def tags(pieces: Iterable[str], argument: str) -> Iterator[Tag]:
    """Yield each opening and closing tag. The text is already decoded, whatever it declares."""
    parser, found, text = expat.ParserCreate("utf-8"), list[Tag](), list[str]()

    def record(name: str, attributes: dict[str, str] | None = None) -> None:
        found.append((name.rpartition(":")[2], attributes, "".join(text), parser.CurrentLineNumber))
        text.clear()

    def refuse(*_: object) -> None:
        raise Refusal(f"{argument} declares XML entities, which are not read. Remove its DOCTYPE.")

    handler: Callable[..., None] = record
    parser.StartElementHandler = parser.EndElementHandler = handler
    parser.CharacterDataHandler, parser.EntityDeclHandler = text.append, refuse
    try:
        for index, piece in enumerate(pieces):
            checkpoint()
            parser.Parse(piece if index else piece.lstrip("\ufeff \t\r\n"))
            yield from found
            found.clear()
        parser.Parse("", True)
        yield from found
    except expat.ExpatError as error:
        raise Refusal(f"{argument} is broken or cut short XML: {error}. Save it again.") from None
