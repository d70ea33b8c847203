"""How an argument is read is part of its type: `Annotated[str, Document(max_bytes=1000)]`."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    Literal,
    NamedTuple,
    Self,
    Union,
    get_args,
    get_origin,
)

from pydantic import BaseModel, ConfigDict, Field

from sun_mcp.framework.schema import Schema, input_schema
from sun_mcp.notes import for_caller
from sun_mcp.render.ruler import FEET, METRES, Ruler

if TYPE_CHECKING:
    from sun_mcp.framework.declaration import Call


class Written(NamedTuple):
    """How a call's arguments were written, where their values no longer show it."""

    zeros: tuple[str, ...] = ()
    """The arguments whose 0 was passed over, though it could have been meant."""
    in_feet: tuple[str, ...] = ()
    with_no_unit: tuple[str, ...] = ()
    """The lengths that are metres only by default."""


class Request(BaseModel):
    """The base of every tool's arguments.

    Validators are built on first use, which keeps them out of the server's start.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    # Any other default would be copied for each call.
    _written: Written | None = None

    @property
    def written(self) -> Written:
        return self._written or Written()

    @property
    def ruler(self) -> Ruler:
        """The unit for the answer's lengths: feet if the call gave any, and otherwise metres."""
        return FEET if self.written.in_feet else METRES

    def completed(self, call: "Call") -> Self:
        """Return the request with whatever it takes from a saved site. Most take nothing."""
        return self

    def zero_note(self, name: str, instead: str) -> list[str]:
        """Write a note if a 0 that could be meant was passed over, with how to ask for none."""
        if name not in self.written.zeros:
            return []
        return [for_caller(f"{name} 0 was taken as not given, so {instead}. For none, give 0.001.")]


def optional(
    about: str, low: float | None = None, high: float | None = None, default: Any = None
) -> Any:
    """Declare an argument that may be left out: its description, its bounds and its default."""
    return Field(default, description=about, ge=low, le=high)


def required(about: str, low: float | None = None, high: float | None = None) -> Any:
    """Declare an argument that must be given: its description and its bounds."""
    return Field(description=about, ge=low, le=high)


@dataclass(frozen=True)
class Kind:
    """A mark on an argument's type that says how it is read.

    Unmarked, text is one short line, and a number, flag or list is what its schema says.
    """

    python_type: str | None = None
    """What the Python API takes, where that is more than the schema's type."""


@dataclass(frozen=True, kw_only=True)
class Document(Kind):
    """Long text that keeps its lines. A client may have parsed it as JSON."""

    max_bytes: int
    file_help: str | None = None
    """Set where the command's flag names a file that holds the text."""


@dataclass(frozen=True, kw_only=True)
class PlanPoints(Document):
    """A text of points on a plan, which may carry a unit of length."""


@dataclass(frozen=True)
class Prose(Kind):
    """A few paragraphs of the user's own, which keep their lines."""


@dataclass(frozen=True)
class Label(Kind):
    """The user's own words, even if they spell "null"."""


@dataclass(frozen=True)
class Numeral(Kind):
    """Text that may be a bare number, as a bearing, an offset or an hour may. Its 0 is meant."""


@dataclass(frozen=True)
class FileName(Kind):
    """The name of a file. It is kept to the letter, spaces included."""

    python_type: str = "str | PathLike[str]"


@dataclass(frozen=True, kw_only=True)
class Coordinate(Kind):
    """A latitude or a longitude, which may come with minutes or a hemisphere."""

    axis: Literal["y", "x"]


@dataclass(frozen=True)
class NeverZero(Kind):
    """A number for which 0 makes no sense, so that a 0 counts as omitted."""


@dataclass(frozen=True)
class RarelyZero(Kind):
    """A number whose 0 a script means, but a model more often gives only to fill the argument."""


@dataclass(frozen=True, kw_only=True)
class Items(Kind):
    """A list with a limit of its own."""

    most: int
    way_round: str = "Give fewer."
    is_described_elsewhere: bool = False
    """Whether the tool list gives only the names and types of its items' fields."""


@dataclass(frozen=True)
class Argument:
    """One field of a request model."""

    name: str
    rule: Schema
    kind: Kind
    is_required: bool
    item_model: type[BaseModel] | None
    """For a list of objects."""

    @property
    def unit_m(self) -> float | None:
        """The unit of a length, which its name ends in. Other arguments have none."""
        return {"m": 1.0, "mm": 0.001}.get(self.name.rpartition("_")[2])

    @property
    def is_tilt(self) -> bool:
        return self.name.endswith("tilt_deg")


@cache
def arguments_of(model: type[BaseModel]) -> dict[str, Argument]:
    """List a request's arguments, in the order of its schema."""
    arguments = {}
    for name, rule in input_schema(model)["properties"].items():
        field = model.model_fields[name]
        parts = [*field.metadata, *parts_of(field.annotation)]
        kind = next((part for part in parts if isinstance(part, Kind)), Kind())
        models = [part for part in parts if isinstance(part, type) and issubclass(part, BaseModel)]
        arguments[name] = Argument(name, rule, kind, field.is_required(), next(iter(models), None))
    return arguments


def parts_of(annotation: Any) -> Iterator[Any]:
    """Yield the types and marks within an annotation, outermost first."""
    if get_origin(annotation) in (Annotated, Union, UnionType, list):
        for part in get_args(annotation):
            yield from parts_of(part)
    elif annotation is not NoneType:
        yield annotation
