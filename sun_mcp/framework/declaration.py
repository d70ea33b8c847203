"""A tool, declared once, and one call of it.

Its schemas, subcommand, Python function and exports all come from the declaration.
"""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple, TypeVar, get_type_hints

from sun_mcp import limits
from sun_mcp.framework.allowance import Allowance
from sun_mcp.framework.arguments import Cleaning
from sun_mcp.framework.kinds import Request
from sun_mcp.framework.results import Reply, Result
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.event_words import EventWords
from sun_mcp.inputs.files.opening import Files
from sun_mcp.inputs.site import Site
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render.answer import Answer, Format
from sun_mcp.render.formats import picture_of
from sun_mcp.settings import Settings, Toolset


class RowLimit(NamedTuple):
    """The most rows that the answer's destination takes."""

    rows: int
    destination: str
    way_round: str


_MOST_NAMED = 5
_SHOWS_THE_PACE = 0.05
IN_AN_ANSWER = RowLimit(limits.ANSWER_ROWS, "an answer", "or save a CSV with export_result")


class NeedsWorker(Exception):
    """The call is sound but heavy, and is to be made again off the server's event loop."""


@dataclass
class Call:
    """One run of a tool: its settings, its clock, its limits and the notes gathered so far."""

    settings: Settings = field(default_factory=Settings)
    now_s: float = field(default_factory=time.time)
    must_be_quick: bool = False
    row_limit: RowLimit = IN_AN_ANSWER
    wants_picture: bool = True
    notes: list[str] = field(default_factory=list)
    allowance: Allowance | None = None
    """Set for a file, which may hold the answers of several calls."""
    wanted_events: EventWords | None = None
    """Set where a calendar is to hold only some events."""
    places: dict[str, str] = field(default_factory=dict)
    """The coordinates of each place that the answer may name, by that name."""
    is_drawn: bool = False
    """Whether the answer is for a picture or a PDF, whose charts need findings of their own."""
    shade_steps: int = 0

    @property
    def is_export(self) -> bool:
        return self.row_limit is not IN_AN_ANSWER

    @property
    def files(self) -> Files:
        return Files(self.settings.data_dir, self.settings.is_local)

    def placed(self, site: Site) -> Site:
        """Return the same site, after recording what can stand for its name in print."""
        if site.name:
            self.places[site.name] = site.coordinates
        return site

    def compass(self, site: Site, day: date | None = None) -> Compass:
        """Return the reader of directions for a place, on the date asked about or else today."""
        today = site.zone.local(self.now_s).date()
        return Compass(site, day or today, today, self.notes)

    def check_rows(self, rows: int, fewer: str) -> None:
        """Refuse too many rows. `fewer` says how to ask for fewer."""
        limit = self.row_limit
        if rows > limit.rows:
            raise Refusal(
                f"That is {rows:,} rows, over the limit of {limit.rows:,} for {limit.destination}. "
                f"{fewer}, {limit.way_round}."
            )
        self.share(rows, limit.rows, "rows")

    def share(self, amount: float, limit: float, unit: str) -> None:
        """Count an amount against a limit that the answers of one PDF share."""
        if self.allowance:
            self.allowance.take(amount, limit, unit)

    def spend_on_shade(self, steps: int, to_follow: int) -> None:
        """Count some of the engine's work, and refuse the call once its pace shows it too long."""
        self.shade_steps += steps
        share = self.shade_steps / limits.SHADE_STEPS
        if share > _SHOWS_THE_PACE and (times := share + to_follow / limits.SHADE_STEPS) > 1.0:
            raise Refusal(
                f"Among these shapes, that is {times:.1f} times the limit of work or more. Give "
                "fewer days, spots or shapes, or for a map a larger cell_m or a smaller area."
            )
        self.share(100.0 * share, 100.0, "units of work among shapes")

    def begin_work(self, *, is_heavy: bool) -> None:
        """Mark the end of the checks, so that what they refuse does not wait for a worker."""
        if is_heavy and self.must_be_quick:
            raise NeedsWorker


Q = TypeVar("Q", bound=Request)
F = TypeVar("F")


@dataclass(frozen=True)
class Tool:
    """Everything that is known about a tool."""

    name: str
    title: str
    description: str
    toolset: Toolset
    request: type[Request]
    result: type[Result]
    find: Callable[[Any, Call], Any]
    """Computes the findings, from which `result_of` and `present` make the figures and words."""
    result_of: Callable[[Any], Result]
    present: Callable[[Any, Any], Answer]
    formats: tuple[Format, ...]
    picture: Literal["none", "beside", "alone"]
    """Alone, it goes with no structured content, since some clients would then drop it."""
    has_view: bool
    is_read_only: bool
    is_destructive: bool
    """Whether it may replace something, and does not only add."""
    lock: Callable[[Any, Call], AbstractContextManager[object]] | None
    """Gives what must be held from before a saved site is read until the findings are made."""

    def parse(self, arguments: dict[str, Any], *, is_scripted: bool = False) -> Request:
        """Read the arguments, and refuse anything that does not fit the schema."""
        return Cleaning(zero_is_filler=not is_scripted).request(arguments, self.request)

    def check_offered(self, call: Call) -> None:
        """Refuse a tool whose set is switched off."""
        if self.toolset not in call.settings.toolsets:
            raise Refusal(
                f"{self.name} cannot be called. The user can add {self.toolset} to --toolsets."
            )

    def answer(self, request: Request, call: Call) -> tuple[Any, Answer]:
        """Compute the findings, and put them into words. A file needs no more than this."""
        self.check_offered(call)
        with self.lock(request, call) if self.lock else nullcontext():
            request = request.completed(call)
            found = self.find(request, call)
        answer = self.present(found, request)
        answer.notes = list(dict.fromkeys(_mixed_units(request) + call.notes + answer.notes))
        answer.places = call.places
        return found, answer

    def run(self, request: Request, call: Call) -> Reply:
        """Answer a request in words, in figures and, where the tool has one, with a picture."""
        found, answer = self.answer(request, call)
        wants_picture = self.picture != "none" and call.wants_picture
        return Reply(self.result_of(found), answer, picture_of(answer) if wants_picture else None)


def _mixed_units(request: Request) -> list[str]:
    """Write a note if a call gives feet, and also lengths with no unit, which may be feet too."""
    _, in_feet, bare = request.written
    if not (in_feet and bare):
        return []
    named = ", ".join(bare[:_MOST_NAMED]) + (" and more" if len(bare) > _MOST_NAMED else "")
    note = f'With no unit, these were read as metres: {named}. If they are feet, add "ft".'
    return [for_caller(note)]


def tool(
    title: str,
    toolset: Toolset,
    formats: tuple[Format, ...],
    *,
    words: Callable[[F, Q], Answer],
    result: Callable[[F], Result],
    picture: Literal["none", "beside", "alone"] = "none",
    has_view: bool = False,
    is_read_only: bool = True,
    is_destructive: bool = False,
    lock: Callable[[Q, Call], AbstractContextManager[object]] | None = None,
) -> Callable[[Callable[[Q, Call], F]], Tool]:
    """Declare a function that computes a tool's findings.

    The model reads its docstring. The type of its `request` gives the input schema, and the return
    type of `result` the output schema.
    """

    def declare(function: Callable[[Q, Call], F]) -> Tool:
        return Tool(
            name=function.__name__,
            title=title,
            description=" ".join((function.__doc__ or title).split()),
            toolset=toolset,
            request=get_type_hints(function)["request"],
            result=get_type_hints(result)["return"],
            find=function,
            result_of=result,
            present=words,
            formats=formats,
            picture=picture,
            has_view=has_view,
            is_read_only=is_read_only,
            is_destructive=is_destructive,
            lock=lock,
        )

    return declare
