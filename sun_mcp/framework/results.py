"""The parts that results share, and the way between their rows and a table's columns."""

import base64
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, GetPydanticSchema, TypeAdapter
from pydantic_core import core_schema

from sun_mcp.framework.kinds import parts_of
from sun_mcp.render.answer import Answer
from sun_mcp.render.table import Columns, Spans, Stamps, Table, records
from sun_mcp.render.text import as_text

T = TypeVar("T")
P = TypeVar("P", bound="Part")

Stamp = Annotated[str, Stamps]
Timestamp = Annotated[Stamp, Field(description="ISO 8601, with its UTC offset.")]
Unlisted = Annotated[T, GetPydanticSchema(lambda *_: core_schema.any_schema())]
"""What words and pictures need beyond the result's fields. Its default is `unlisted()`."""


def unlisted() -> Any:
    """Keeps a field out of the schema and the structured result."""
    return Field(default=None, exclude=True, repr=False)


class Part(BaseModel):
    """No NaN leaves the server, and a field that is left unset goes out as null."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        json_schema_serialization_defaults_required=True,
    )


class Result(Part):
    """What every tool returns. The fields here are filled in once it has been presented."""

    headline: str = Field(default="", description="The answer in a sentence.")
    notes: list[str] = Field(
        default_factory=list, description="What was guessed, missing or doubtful. Pass these on."
    )
    assumptions: list[str] = Field(default_factory=list)
    answer: Unlisted[Answer] = unlisted()
    text: Unlisted[str] = unlisted()
    """The whole answer as Markdown, in a result of the Python API."""
    png: Unlisted[bytes | None] = unlisted()

    def told(self, answer: Answer, png: bytes | None = None) -> Self:
        """With its words."""
        words = {"headline": answer.headline, "notes": answer.notes}
        return self.model_copy(
            update=words | {"assumptions": answer.assumptions, "answer": answer, "png": png}
        )

    def detached(self) -> Self:
        """Plain data, text and picture alone, so that it can be kept, compared and pickled."""
        hidden = [name for name, field in type(self).model_fields.items() if field.exclude]
        kept = {"text": as_text(self.answer), "png": self.png}
        return self.model_copy(update=dict.fromkeys(hidden) | kept)

    def __str__(self) -> str:
        return self.text or self.headline

    def _repr_markdown_(self) -> str:
        """A notebook shows one form only, so the picture goes inside the text."""
        if not self.png:
            return str(self)
        return f"{self}\n\n![](data:image/png;base64,{base64.b64encode(self.png).decode()})"

    def _repr_png_(self) -> bytes | None:
        return self.png


class Period(Part):
    """A stretch of time."""

    start: Stamp
    end: Stamp


def rows_of(row: type[P], **columns: Sequence[Any]) -> list[P]:
    """Rows from columns of equal length."""
    rows: list[P] = _list_of(row).validate_python(records(columns))
    return rows


def columns_of(row: type[P], rows: Sequence[P], without: Sequence[str] = ()) -> Columns:
    """The other way. Times and periods are marked, so that a page can shorten them."""
    columns: Columns = {}
    for name, column in _column_types(row).items():
        if name not in without:
            cells = [getattr(each, name) for each in rows]
            columns[name] = column(
                [list(map(dict, cell)) for cell in cells] if column is Spans else cells
            )
    return columns


def table_of(title: str, row: type[P], rows: Sequence[P], without: Sequence[str] = ()) -> Table:
    """A column for each field."""
    return Table.of(title, columns_of(row, rows, without))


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


@cache
def _column_types(row: type[Part]) -> dict[str, type[list[Any]]]:
    types: dict[str, type[list[Any]]] = {}
    for name, field in row.model_fields.items():
        parts = [*field.metadata, *parts_of(field.annotation)]
        types[name] = Stamps if Stamps in parts else Spans if Period in parts else list
    return types
