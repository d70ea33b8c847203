"""An answer as Markdown."""

import re
from collections.abc import Iterable

from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import readable

# What could turn a user's label into a tag, a link, emphasis, a formula or another cell. An
# underscore within a word cannot, so the names of arguments stay as they are.
_MARKUP = re.compile(r"[|<\[\]*`~$_](?:(?<![^\W_]_)|(?![^\W_]))")
# A backslash matters only before one of those, and is left alone in a Windows path.
_BACKSLASHES = re.compile(rf"\\+(?={_MARKUP.pattern})")
# A web address is copied as it stands, so a backslash in it would break it.
_ADDRESS = re.compile(r"(\bhttps?://[\w.:/%~-]+)", re.ASCII)


def as_text(answer: Answer) -> str:
    """Write the headline, the notes and the assumptions, and then the facts and tables.

    Clients cut long results, and a lost row matters less than a lost warning.
    """
    parts = [_escaped(answer.headline)]
    for title, lines in (("Notes", answer.notes), ("Assumptions", answer.assumptions)):
        if lines:
            parts.append("\n- ".join([f"{title}:", *map(_escaped, lines)]))
    if answer.facts:
        parts.append(_table(("Quantity", "Value"), answer.facts.items()))
    for table in answer.tables:
        if table.size:
            cells = readable(table.columns)
            parts += [f"{table.title}:", _table(cells, zip(*cells.values(), strict=True))]
    return "\n\n".join(parts)


def _table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    names = list(headings)
    # Cells hold no control characters, so the whole table can be escaped in one pass.
    lines = "\n".join("\t".join(row) for row in (names, ["---"] * len(names), *rows))
    return "| " + _escaped(lines).replace("\t", " | ").replace("\n", " |\n| ") + " |"


def _escaped(text: str) -> str:
    if "://" not in text:
        return _escaped_words(text)
    parts = _ADDRESS.split(text)
    parts[::2] = map(_escaped_words, parts[::2])
    return "".join(parts)


def _escaped_words(text: str) -> str:
    doubled = _BACKSLASHES.sub(lambda run: run[0] * 2, text) if "\\" in text else text
    return _MARKUP.sub(lambda mark: f"\\{mark[0]}", doubled)
