"""The structured result: the parts that every tool shares, and how findings fill them."""

import base64
from typing import Annotated, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field

from sun_mcp.render.answer import Answer
from sun_mcp.render.table import printed

Timestamp = Annotated[str, Field(description="ISO 8601, with its UTC offset.")]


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
        """Show the answer in a notebook.

        A notebook shows one form only, so the picture goes inside the text.
        """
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
        answer = self.answer
        # A note may carry a report's words too. A caller gets plain text.
        told = {"notes": [*map(str, answer.notes)], "assumptions": [*map(str, answer.assumptions)]}
        headline = str(answer.headline)
        return self.figures.model_copy(update=told | {"headline": headline, "png": self.png})


class Period(Part):
    """A stretch of time."""

    start: str
    end: str
