"""Sentences that read differently in a document, whose reader did not make the call."""


class _Note(str):
    """The caller's text, which carries the reader's."""

    for_reader = ""


def for_caller(text: str, in_a_report: str = "") -> str:
    """Mark a text that only its caller can use. A report has the other words, or leaves it out."""
    note = _Note(text)
    note.for_reader = in_a_report
    return note


def advised(fact: str, advice: str) -> str:
    """Join a fact and what the caller can do about it. A report has only the fact."""
    return for_caller(f"{fact} {advice}", fact)


def joined(*sentences: str) -> str:
    """Join sentences, leaving out empty ones. Each keeps its words for a report."""
    in_a_report = " ".join(filter(None, map(as_read, sentences)))
    return for_caller(" ".join(filter(None, sentences)), in_a_report)


def as_read(text: str) -> str:
    """Return a text as a report gives it, which may be not at all."""
    return text.for_reader if isinstance(text, _Note) else text


def for_reader(notes: list[str]) -> list[str]:
    """Return some notes or assumptions as a report gives them."""
    return list(dict.fromkeys(filter(None, map(as_read, notes))))
