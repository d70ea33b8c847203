"""A tool, declared once. Its schemas, subcommand, Python function and exports come from this."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar, get_type_hints

from sun_mcp.framework.arguments import clean
from sun_mcp.framework.call import Call
from sun_mcp.framework.kinds import Request
from sun_mcp.framework.results import Result
from sun_mcp.refusal import Refusal
from sun_mcp.render.answer import Answer, Format
from sun_mcp.render.formats import picture_of
from sun_mcp.settings import Toolset

Q = TypeVar("Q", bound=Request)
R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Tool:
    """Everything that is known about a tool."""

    name: str
    title: str
    description: str
    toolset: Toolset
    request: type[Request]
    result: type[Result]
    function: Callable[[Any, Call], Result]
    present: Callable[[Any, Any], Answer]
    formats: tuple[Format, ...]
    picture: Literal["none", "beside", "alone"]
    """Alone, it goes with no structured content, since some clients would then drop it."""
    has_view: bool
    is_read_only: bool

    def parse(self, arguments: dict[str, Any]) -> Request:
        """Raises `Refusal` for anything that does not fit the schema."""
        return self.request.model_validate(clean(arguments, self.request))

    def check_offered(self, call: Call) -> None:
        """Refuse a tool whose set is switched off."""
        if self.toolset not in call.settings.toolsets:
            raise Refusal(
                f"{self.name} cannot be called. The user can add {self.toolset} to --toolsets."
            )

    def run(self, request: Request, call: Call) -> Result:
        """Compute, then present."""
        self.check_offered(call)
        result = self.function(request, call)
        answer = self.present(result, request)
        answer = replace(answer, notes=list(dict.fromkeys(call.notes + answer.notes)))
        wants_picture = self.picture != "none" and call.wants_picture
        return result.told(answer, picture_of(answer) if wants_picture else None)


def tool(
    title: str,
    *,
    toolset: Toolset,
    formats: tuple[Format, ...],
    presented_by: Callable[[R, Q], Answer],
    picture: Literal["none", "beside", "alone"] = "none",
    has_view: bool = False,
    is_read_only: bool = True,
) -> Callable[[Callable[[Q, Call], R]], Tool]:
    """The function's types give the schemas, and the model reads its docstring."""

    def declare(function: Callable[[Q, Call], R]) -> Tool:
        types = get_type_hints(function)
        return Tool(
            name=function.__name__,
            title=title,
            description=" ".join((function.__doc__ or title).split()),
            toolset=toolset,
            request=types["request"],
            result=types["return"],
            function=function,
            present=presented_by,
            formats=formats,
            picture=picture,
            has_view=has_view,
            is_read_only=is_read_only,
        )

    return declare
