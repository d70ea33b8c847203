"""A tool, declared once. Its schemas, subcommand, exports and reference page all come from this."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar, get_type_hints

from sun_mcp.inputs.site import Site
from sun_mcp.render.answer import Answer
from sun_mcp.render.formats import Format
from sun_mcp.render.table import Table, records
from sun_mcp.toolkit.arguments import clean
from sun_mcp.toolkit.call import Call
from sun_mcp.toolkit.requests import Request
from sun_mcp.toolkit.results import Result

R = TypeVar("R", bound=Request)


class Attachment(NamedTuple):
    """A file that travels inside the result."""

    name: str
    format: Format
    content: bytes


@dataclass
class Reply:
    """What a tool's function returns."""

    answer: Answer
    site: Site | None = None
    fields: dict[str, Any] = field(default_factory=dict)
    """The result's own fields. A table stands for its rows, which only `structured` builds."""
    picture: bytes | None = None
    attachment: Attachment | None = None

    def structured(self) -> dict[str, Any]:
        """The fields, with those that every result has."""
        answer, site = self.answer, self.site
        whole: dict[str, Any] = {"headline": answer.headline}
        if site:
            whole["location"] = {
                "name": site.name,
                "latitude": round(site.latitude, 8),
                "longitude": round(site.longitude, 8),
                "timezone": site.zone.name,
            }
        for name, value in self.fields.items():
            whole[name] = records(value.columns) if isinstance(value, Table) else value
        return whole | {"assumptions": answer.assumptions, "notes": answer.notes}


@dataclass(frozen=True)
class Tool:
    """Everything that is known about a tool."""

    name: str
    title: str
    description: str
    request: type[Request]
    result: type[Result] | None
    function: Callable[[Any, Call], Reply]
    formats: tuple[Format, ...]
    has_view: bool
    is_read_only: bool

    def parse(self, arguments: dict[str, Any]) -> Request:
        """Raises `Refusal` for anything that does not fit the schema."""
        return self.request.model_validate(clean(arguments, self.request))

    def run(self, request: Request, call: Call) -> Reply:
        reply = self.function(request, call)
        reply.answer.notes = list(dict.fromkeys(call.notes))
        return reply

    def structured(self, reply: Reply) -> dict[str, Any] | None:
        """The result as JSON values, checked against the result model."""
        if self.result is None:
            return None
        return self.result.model_validate(reply.structured()).model_dump()


def tool(
    title: str,
    description: str,
    *,
    result: type[Result] | None,
    formats: tuple[Format, ...],
    has_view: bool = False,
    is_read_only: bool = True,
) -> Callable[[Callable[[R, Call], Reply]], Tool]:
    """Declare a function as a tool. The type of its `request` is the request model."""

    def declare(function: Callable[[R, Call], Reply]) -> Tool:
        request = get_type_hints(function)["request"]
        name = function.__name__
        return Tool(
            name, title, description, request, result, function, formats, has_view, is_read_only
        )

    return declare
