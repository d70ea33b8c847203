"""The parts that results share, and the way between their rows and a table's columns."""

import base64
import re
from collections.abc import Sequence
from datetime import date, datetime
from functools import cache
from typing import Annotated, Any, NamedTuple, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, GetPydanticSchema, TypeAdapter
from pydantic_core import core_schema

from sun_mcp.core.localtime import Zone
from sun_mcp.core.periods import Periods
from sun_mcp.core.units import Floats
from sun_mcp.render.answer import Answer
from sun_mcp.render.table import Columns, Interval, Table, TimeColumn, intervals, printed, records

T = TypeVar("T")
P = TypeVar("P", bound="Part")

Stamp = Annotated[str, "stamp"]
Timestamp = Annotated[Stamp, Field(description="ISO 8601, with its UTC offset.")]
Unlisted = Annotated[T, GetPydanticSchema(lambda *_: core_schema.any_schema())]
"""What words and pictures need beyond the result's fields. Its default is `unlisted()`."""


def unlisted() -> Any:
    """Keeps a field out of the schema and the structured result."""
    return Field(default=None, exclude=True, repr=False)


class Part(BaseModel):
    """A piece of a structured result. It holds no NaN, and a field left unset goes out as null."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        json_schema_serialization_defaults_required=True,
    )

    @classmethod
    def made_of(cls, found: object = None, /, **figures: object) -> Self:
        """Fill each field from `figures`, or else from the attribute of that name in the findings.

        Times become text, and tables become lists of rows.
        """
        own = {name: getattr(found, name) for name in cls.model_fields if hasattr(found, name)}
        return cls.model_validate(printed(own | figures))


class Result(Part):
    """What every tool returns. `Reply` fills in the fields that are declared here."""

    headline: str = Field(default="", description="The answer in a sentence.")
    notes: list[str] = Field(
        default_factory=list, description="What was guessed, missing or doubtful. Pass these on."
    )
    assumptions: list[str] = Field(default_factory=list)
    text: str = Field(default="", exclude=True, repr=False)
    """The whole answer as Markdown. Like `png`, it is for Python's users, and is not sent."""
    png: bytes | None = Field(default=None, exclude=True, repr=False)

    def __str__(self) -> str:
        return self.text or self.headline

    def _repr_markdown_(self) -> str:
        """A notebook shows one form only, so the picture goes inside the text."""
        if not self.png:
            return str(self)
        return f"{self}\n\n![](data:image/png;base64,{base64.b64encode(self.png).decode()})"

    def _repr_png_(self) -> bytes | None:
        return self.png


class Reply(NamedTuple):
    """The two things that are made from a tool's findings, and its picture if it has one."""

    figures: Result
    answer: Answer
    png: bytes | None = None

    @property
    def result(self) -> Result:
        """The structured result: the figures, with the answer's headline, notes and assumptions."""
        told = {name: getattr(self.answer, name) for name in ("headline", "notes", "assumptions")}
        return self.figures.model_copy(update=told | {"png": self.png})


class Period(Part):
    """A stretch of time."""

    start: Stamp
    end: Stamp


def rows_of(row: type[P], **columns: Sequence[Any]) -> list[P]:
    """Rows from columns of equal length."""
    rows: list[P] = _list_of(row).validate_python(records(columns))
    return rows


def columns_of(row: type[P], rows: Sequence[P], without: Sequence[str] = ()) -> Columns:
    """Turn rows back into columns, with their times as times."""

    def cell(name: str, value: Any) -> Any:
        if isinstance(value, list):
            return [Interval(cell("start", p.start), cell("end", p.end)) for p in value]
        is_time = isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d(T.*)?", value)
        return (datetime if "T" in value else date).fromisoformat(value) if is_time else value

    names = [name for name in row.model_fields if name not in without]
    return {name: [cell(name, getattr(each, name)) for each in rows] for name in names}


def stamps(zone: Zone, utc_s: Floats) -> Any:
    """Print a column of times."""
    return TimeColumn(zone, utc_s).stamps()


def spans(zone: Zone, periods: Periods, starts_s: Floats, ends_s: Floats) -> Any:
    """Print the periods of some days."""
    return printed(
        [intervals(zone, periods.within(*day)) for day in zip(starts_s, ends_s, strict=True)]
    )


def sliced(columns: Columns, rows: slice) -> Columns:
    """Take some rows of each column."""
    return {name: cells[rows] for name, cells in columns.items()}


def table_of(title: str, row: type[P], rows: Sequence[P], without: Sequence[str] = ()) -> Table:
    """A column for each field."""
    return Table.of(title, **columns_of(row, rows, without))


def own_fields(result: Result, without: Sequence[str] = ()) -> dict[str, Any]:
    """The listed fields that are the tool's own."""
    return {name: getattr(result, name) for name in _own_names(type(result)) if name not in without}


@cache
def _own_names(result: type[Result]) -> list[str]:
    fields, shared = result.model_fields, [*Result.model_fields, "location"]
    return [name for name, field in fields.items() if name not in shared and not field.exclude]


@cache
def _list_of(row: Any) -> TypeAdapter[Any]:
    return TypeAdapter(list[row])
