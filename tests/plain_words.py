"""What must never be in a document, whose reader has not heard of the tools."""

import re

from sun_mcp.notes import as_read, for_reader

_JARGON = re.compile(
    r"(?<![\w/.\\-])[a-z]+(?:_[a-z0-9]+)+\b(?![./\\]\w)"  # An argument, a field or a tool.
    r"|(?<!\S)--[a-z]|\b(?:True|False|None|null|NaN)\b|\w\[\d+\]|\d{4}-\d\d-\d\dT\d\d"
    r"|\b(?:Give|give|Set|set) (?:an? |the )?(?:place|time|timezone|horizon|facing|spot|twilight)\b"
    r"|\btimezone\b|\bx,y\b"
)


def jargon_in(text):
    """What a user wrote is passed over, where it stands in quotes."""
    return _JARGON.findall(re.sub(r'"[^"]*"', "", text))


def readers_words(answer):
    return [as_read(answer.headline), *for_reader(answer.notes + answer.assumptions)]
