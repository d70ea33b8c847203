"""Pydantic's JSON schemas, flattened to what every client accepts."""

from functools import cache
from typing import Any

from pydantic import BaseModel

Schema = dict[str, Any]

# Gemini rejects, and Claude strips, most of the rest.
_KEPT = ("type", "description", "enum", "minimum", "maximum", "required", "default")


@cache
def input_schema(model: type[BaseModel]) -> Schema:
    """Return the schema of a request.

    An optional argument is left out, never null, so each has one type.
    """
    schema = model.model_json_schema()
    return _flat(schema, schema.get("$defs", {}), keep_null=False)


@cache
def output_schema(model: type[BaseModel]) -> Schema:
    """Return the schema of a result.

    Every field is always present. One that can be null says so in its type.
    """
    schema = model.model_json_schema(mode="serialization")
    return _flat(schema, schema.get("$defs", {}), keep_null=True)


def _flat(node: Schema, definitions: Schema, keep_null: bool) -> Schema:
    if "anyOf" in node:
        (inner,) = (option for option in node["anyOf"] if option.get("type") != "null")
        outer = {key: value for key, value in node.items() if key != "anyOf"}
        flat = _flat(inner | outer, definitions, keep_null)
        if keep_null:
            flat["type"] = [flat["type"], "null"]
            flat |= {"enum": [*flat["enum"], None]} if "enum" in flat else {}
        return flat
    if "properties" in node:
        node = node | {"description": None}  # A model's docstring is for programmers.
    if "$ref" in node:
        target = _flat(definitions[node["$ref"].rpartition("/")[2]], definitions, keep_null)
        return target | {key: node[key] for key in _KEPT if node.get(key) is not None}
    flat = {key: node[key] for key in _KEPT if node.get(key) is not None}
    if keep_null:
        flat.pop("default", None)  # Every field of a result is present.
    if "items" in node:
        flat["items"] = _flat(node["items"], definitions, keep_null)
    if "properties" in node:
        flat["properties"] = {
            name: _flat(child, definitions, keep_null) for name, child in node["properties"].items()
        }
    return flat
