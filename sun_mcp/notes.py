"""Notes that read differently in a report, whose reader did not make the call."""


class _Note(str):
    """The caller's text, which carries the reader's."""

    for_reader = ""


def for_caller(text: str, in_a_report: str = "") -> str:
    """Mark a note that only its caller can use. A report has the other words, or leaves it out."""
    note = _Note(text)
    note.for_reader = in_a_report
    return note


def advised(fact: str, advice: str) -> str:
    """Join a fact and what the caller can do about it. A report has only the fact."""
    return for_caller(f"{fact} {advice}", fact)


def for_reader(notes: list[str]) -> list[str]:
    """Return some notes or assumptions as a report gives them."""
    told = (note.for_reader if isinstance(note, _Note) else note for note in notes)
    return list(filter(None, told))
