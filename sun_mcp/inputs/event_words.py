"""The words that choose a calendar's events, such as "golden hour, sunrise"."""

import re
from typing import NamedTuple

from sun_mcp.refusal import Refusal, quoted

_BETWEEN_CHOICES = re.compile(r"[,;&/|+]|\b(?:and|or)\b")


class EventWords(NamedTuple):
    """The choices of events that a user asked to keep in a calendar.

    A title fits a choice if it holds every word of it, in any letter case.
    """

    choices: list[str]

    def fitting(self, title: str) -> list[str]:
        """Return the choices that a title fits. A word may be written in the plural."""
        title = title.casefold()
        return [
            choice for choice in self.choices if all(_is_in(word, title) for word in choice.split())
        ]


def parse_event_words(text: str) -> EventWords:
    """Read choices that are set apart by commas, or by "and" or "or"."""
    parts = _BETWEEN_CHOICES.split(text.casefold())
    choices = [" ".join(words) for part in parts if (words := re.findall(r"[^\W_]+", part))]
    if not choices:
        raise Refusal(f'events {quoted(text)} has no words. Give some, such as "sunset".')
    return EventWords(list(dict.fromkeys(choices)))


def _is_in(word: str, title: str) -> bool:
    singulars = [word.removesuffix(ending) for ending in ("s", "es")] if len(word) > 3 else []
    return any(form in title for form in (word, *singulars))
