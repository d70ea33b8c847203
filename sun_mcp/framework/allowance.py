"""The limits of one call, shared among the answers of one PDF."""

from collections import Counter

from sun_mcp.refusal import Refusal


class Allowance:
    """How much of each limit the earlier answers took, and what this one takes.

    An answer that is over a limit by itself is refused by its own tool, which knows the way out.
    """

    def __init__(self) -> None:
        self._earlier: Counter[str] = Counter()
        self._own: dict[str, float] = {}

    def take(self, amount: float, limit: float, unit: str) -> None:
        """Count an amount against a limit. Of several for one answer, the greatest counts."""
        self._own[unit] = max(self._own.get(unit, 0.0), amount)
        if self._earlier[unit] and (together := self._earlier[unit] + amount) > limit:
            raise Refusal(
                f"With the answers before it, that is {together:,.0f} {unit}, over the limit of "
                f"{limit:,.0f} for one call. Ask for less, or make two PDFs."
            )

    def next_answer(self) -> None:
        """Start the account of another answer."""
        self._earlier.update(self._own)
        self._own = {}
