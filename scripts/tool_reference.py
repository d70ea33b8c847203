"""Rewrites docs/tools.md from the tools' declarations: `make docs`."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from sun_mcp.common.solar_days import Day
from sun_mcp.framework.declaration import Tool
from sun_mcp.framework.results import Result
from sun_mcp.framework.schema import Schema, input_schema, output_schema
from sun_mcp.tools import TOOLS

PATH = Path(__file__).parent.parent / "docs" / "tools.md"
SHARED_BY = 3
DAY_FIELDS = list(Day.model_fields)
OPENING = """\
# Tools

<!-- Generated from the declarations in sun_mcp/tools by `make docs`. -->

Each tool is also a subcommand, with dashes for underscores: `sun-mcp sun-events --place Oslo`.
[Conventions](conventions.md) says what the values mean and which forms of input are read.

Null or empty text is the same as leaving an argument out. An unknown argument is refused. Every
structured result has `headline`, `notes` and `assumptions`, and all the fields listed for its tool.
"""


def argument_rows(schema: Schema, prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, rule in schema["properties"].items():
        kind = ", ".join(f"`{choice}`" for choice in rule.get("enum", ())) or rule["type"]
        if "minimum" in rule:
            kind += f", {rule['minimum']:,.10g} to {rule['maximum']:,.10g}"
        if name in schema.get("required", ()):
            kind += "; **required**"
        yield prefix + name, f"| `{prefix}{name}` | {kind} | {rule.get('description', '')} |"
        if "properties" in rule.get("items", ()):
            yield from argument_rows(rule["items"], f"{name}[].")


def field_lines(schema: Schema, depth: int = 0) -> Iterator[str]:
    """A line for each field that has a description or parts, then one for the rest."""
    plain = []
    for name, rule in schema["properties"].items():
        inner = rule.get("items", rule)
        label = f"`{name}{'[]' if 'items' in rule else ''}`"
        about = rule.get("description") or inner.get("description", "")
        choices = ", ".join(f"`{choice}`" for choice in rule.get("enum", ()) if choice)
        parts = list(inner.get("properties", ()))
        if depth == 0 and name in Result.model_fields:
            continue
        if parts == DAY_FIELDS:
            about, parts = f"A [day](#a-day). {about}", []
        if not (about or choices or parts):
            plain.append(label)
            continue
        text = " ".join(filter(None, (about.strip(), choices and f"One of {choices}.")))
        yield f"{'  ' * depth}- {label}{': ' * bool(text)}{text}"
        if parts:
            yield from field_lines(inner, depth + 1)
    if plain:
        yield f"{'  ' * depth}- {', '.join(plain)}"


def table(rows: list[str]) -> list[str]:
    return ["| Argument | Values | Meaning |", "|---|---|---|", *rows, ""] if rows else []


def section(tool: Tool, shared: list[str]) -> Iterator[str]:
    rows = list(argument_rows(input_schema(tool.request)))
    yield from (f"## `{tool.name}`", "", tool.description, "", f"Toolset: `{tool.toolset}`.", "")
    if names := [f"`{name}`" for name, row in rows if row in shared and "[" not in name]:
        yield from (f"[Shared arguments](#shared-arguments): {', '.join(names)}.", "")
    yield from table([row for _, row in rows if row not in shared])
    if tool.picture != "alone":
        yield from ("Returns:", "", *field_lines(output_schema(tool.result)), "")
    if tool.formats:
        yield from (f"Exports as {', '.join(tool.formats)}.", "")


def page() -> str:
    uses = Counter(
        row for tool in TOOLS.values() for _, row in argument_rows(input_schema(tool.request))
    )
    shared = [row for row, count in uses.items() if count >= SHARED_BY]
    lines = [OPENING, "## Shared arguments", "", *table(shared)]
    lines += ["## A day", "", *field_lines(output_schema(Day)), ""]
    for tool in TOOLS.values():
        lines += section(tool, shared)
    return "\n".join(lines)


if __name__ == "__main__":
    PATH.write_text(page(), "utf-8")
